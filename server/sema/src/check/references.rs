//! Buffer references: what they point at, and arithmetic on them.

use glsl_lens_base::{Code, Span};

use super::Checker;
use crate::constant::Values;
use crate::hir::{BinaryOp, ExprId, ExprKind, Storage, StructId, Type, Value};
use crate::memory::{self, Packing};

/// What `buffer_reference_align` is unless it is written.
const DEFAULT_ALIGN: u32 = 16;

impl Checker<'_> {
    /// Whether a place has one of these storages. What a reference points at lies in a buffer.
    pub(super) fn lies_in(&self, place: ExprId, storages: &[Storage]) -> bool {
        let storage_of = |part: ExprId| match self.module[part].kind {
            ExprKind::Variable(id) => Some(self.module[id].storage),
            ExprKind::Field { base, .. } => {
                matches!(self.module[base].ty, Type::Reference(_)).then_some(Storage::Buffer)
            }
            _ => None,
        };
        self.module.access_path(place).find_map(storage_of).is_some_and(|it| storages.contains(&it))
    }

    /// Arithmetic steps by whole blocks, so the block needs a size.
    pub(super) fn check_referent_size(&mut self, block: StructId, span: Span) {
        let block = &self.module[block];
        if block.fields.last().is_some_and(|it| self.module.types.is_unsized(it.ty)) {
            let message = format!(
                "`{}` ends in an array without a size, so its references have no arithmetic",
                block.name
            );
            self.error(Code::Operator, span, message);
        }
    }

    /// The value of `+` or `-` with a constant reference.
    pub(super) fn fold_reference(
        &self,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    ) -> Option<Values> {
        let value = |expr: ExprId| Some(self.module.value(expr)?.first()?.to_i128());
        let (a, b) = (value(left)?, value(right)?);
        let sign = if op == BinaryOp::Subtract { -1 } else { 1 };
        let result = match (self.module[left].ty, self.module[right].ty) {
            (Type::Reference(block), Type::Reference(_)) => {
                Value::Int((a - b).checked_div(self.referent_size(block))? as i64)
            }
            (Type::Reference(block), _) => {
                Value::Uint((a + sign * b * self.referent_size(block)) as u64)
            }
            (_, Type::Reference(block)) => Value::Uint((b + a * self.referent_size(block)) as u64),
            _ => return None,
        };
        Some(Values::from_elem(result, 1))
    }

    fn referent_size(&self, id: StructId) -> i128 {
        let block = &self.module[id];
        let layout = &block.qualifiers.layout;
        let last = memory::place_fields(
            &self.module.types,
            id,
            Packing::of(block),
            layout.has("row_major"),
        )
        .last();
        let end = last.map_or(0, |it| u64::from(it.offset) + u64::from(it.layout.size));
        let align = layout.value("buffer_reference_align").unwrap_or(DEFAULT_ALIGN).max(1);
        end.next_multiple_of(align.into()).into()
    }
}
