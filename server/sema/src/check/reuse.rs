//! After an edit, copying the function bodies that it cannot have changed.
//!
//! Declarations are always checked, so each body is met in the right state. All before the edit is
//! as it was. So is all after it, if the edit stayed inside one body and left nothing behind that
//! later code can see. At the first doubt the copying ends, and the rest is checked.

use std::ops::Range;

use glsl_lens_base::Splice;
use glsl_lens_syntax::UnitItem;
use glsl_lens_syntax::ast::ItemKind;
use la_arena::{Arena, Idx};

use super::Checker;
use super::relocation::Relocation;
use crate::Earlier;
use crate::hir::{ExprKind, FunctionId, Module, Stmt, Storage, Struct};
use crate::limits::{MAX_CONSTANT_COMPONENTS, MAX_STEPS};
use crate::record::{BodyRecord, ItemRecord, Sizes};

pub(super) struct Reuse<'a> {
    /// `None` once the two checks may have parted.
    earlier: Option<Earlier<'a>>,
    relocation: Relocation,
    /// The earlier record of the item being checked, if the edit did not touch it.
    untouched: Option<&'a ItemRecord>,
    body: Option<BodyRecord>,
    has_lasting_effect: bool,
}

/// Where an item stands to the edit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Before,
    /// The edit is in this function's body.
    Around,
    After,
}

impl<'a> Reuse<'a> {
    pub(super) fn new(earlier: Option<Earlier<'a>>) -> Reuse<'a> {
        let relocation = Relocation::default();
        Reuse { earlier, relocation, untouched: None, body: None, has_lasting_effect: false }
    }
}

fn place_of(old: &UnitItem, new: &UnitItem, edit: Splice) -> Option<Place> {
    let Range { start, end } = old.tokens;
    if end <= edit.start {
        return (old.tokens == new.tokens && old.ast == new.ast).then_some(Place::Before);
    }
    let keeps_its_end = end >= edit.old_end && new.tokens.end == edit.moved(end);
    if start >= edit.old_end {
        let has_moved = keeps_its_end && new.tokens.start == edit.moved(start);
        return (has_moved && old.ast == new.ast).then_some(Place::After);
    }
    let (ItemKind::Function(old_header, _), ItemKind::Function(header, _)) =
        (&old.ast.kind, &new.ast.kind)
    else {
        return None;
    };
    let keeps_its_header = old_header == header && start + header.range.end < edit.start;
    (keeps_its_end && new.tokens.start == start && keeps_its_header).then_some(Place::Around)
}

fn slice<T>(arena: &Arena<T>, range: Range<u32>) -> impl Iterator<Item = &T> {
    range.map(|index| &arena[Idx::from_raw(index.into())])
}

/// Whether the edited item added the same built-ins and types as before, so that their ids hold.
fn shares_the_same(old: &Module, was: &ItemRecord, new: &Module, is: &ItemRecord) -> bool {
    let (start, end) = (is.start.shared, is.end.shared);
    let structs = |module| {
        slice(module, start.structs..end.structs).map(|it: &Struct| (&it.name, it.is_builtin))
    };
    let globals = start.globals as usize..end.globals as usize;
    let arrays = start.arrays..end.arrays;
    was.end.shared == end
        && !(was.has_lasting_effect || is.has_lasting_effect)
        && globals.into_iter().all(|at| old[old.globals[at]].name == new[new.globals[at]].name)
        && structs(&old.types.structs).eq(structs(&new.types.structs))
        && slice(&old.types.arrays, arrays.clone()).eq(slice(&new.types.arrays, arrays))
}

impl<'a> Checker<'a> {
    /// Every rule that lets a function body change what is outside it must call this. Adding a
    /// variable or a type, using a name, and writing to a place need not.
    pub(super) fn note_lasting_effect(&mut self) {
        self.reuse.has_lasting_effect = true;
    }

    /// Checks an item, records what that did, and compares it with the earlier check.
    pub(super) fn recorded(&mut self, item: &UnitItem, check: impl FnOnce(&mut Self)) {
        let index = self.module.record.items.len();
        let known = self.reuse.earlier.take().and_then(|earlier| {
            let place = place_of(earlier.unit.items.get(index)?, item, earlier.patch.tokens)?;
            Some((earlier, earlier.module.record.items.get(index)?, place))
        });
        self.reuse.earlier = known.map(|it| it.0);
        self.reuse.untouched = known.filter(|it| it.2 != Place::Around).map(|it| it.1);
        if let Some((earlier, _, Place::After)) = known {
            self.reuse.relocation.patch = earlier.patch;
        }

        let (start, raised) = (Sizes::of(&self.module), self.reporter.raised);
        check(self);
        let record = ItemRecord {
            start,
            end: Sizes::of(&self.module),
            findings: self.reporter.raised - raised,
            has_lasting_effect: std::mem::take(&mut self.reuse.has_lasting_effect),
            body: self.reuse.body.take(),
        };
        self.module.record.items.push(record);

        let Some((earlier, old, place)) = known else { return };
        let agrees = match place {
            Place::Around => shares_the_same(earlier.module, old, &self.module, &record),
            // A declaration may be refused because the edited body now uses its name.
            _ => {
                old.findings == record.findings
                    && self.reuse.relocation.explains(old.end, record.end)
            }
        };
        if !agrees {
            self.reuse.earlier = None;
        } else if place == Place::Around {
            self.reuse.relocation = Relocation::past(earlier.module, old, &self.module, &record);
        }
    }

    /// The statements of the function being checked.
    pub(super) fn reuse_body_or(
        &mut self,
        check: impl FnOnce(&mut Self) -> Vec<Stmt>,
    ) -> Vec<Stmt> {
        let Some(function) = self.body.as_ref().map(|it| it.function) else { return check(self) };
        let (start, steps) = (Sizes::of(&self.module), self.steps);
        let (raised, doubts) = (self.reporter.raised, self.reporter.doubts);
        let statements = self.copy_body(function).unwrap_or_else(|| check(self));
        let end = Sizes::of(&self.module);
        let has_layout = slice(&self.module.variables, start.variables..end.variables)
            .any(|it| !it.qualifiers.layout.entries().is_empty());
        let stands_alone = self.reporter.raised == raised
            && end.shared == start.shared
            && !(self.reuse.has_lasting_effect || self.reporter.has_repairs() || has_layout);
        self.reuse.body = stands_alone.then(|| BodyRecord {
            function,
            start,
            steps: self.steps - steps,
            has_return: self.body.as_ref().is_some_and(|it| it.has_return),
            has_doubts: self.reporter.doubts > doubts,
        });

        statements
    }

    fn copy_body(&mut self, function: FunctionId) -> Option<Vec<Stmt>> {
        let (old, item) = (self.reuse.earlier?.module, self.reuse.untouched?);
        let (body, end, relocation) = (item.body?, item.end, &self.reuse.relocation);
        let (start, definition) = (body.start, &old[body.function]);
        let values = &old.values[start.values as usize..end.values as usize];
        // The user's definition of a host's function takes its place.
        let is_still_there =
            relocation.patch.span(definition.extent) == self.module[function].extent;
        if !(is_still_there && relocation.explains(start, Sizes::of(&self.module)))
            || self.steps.saturating_add(body.steps) > MAX_STEPS
            || self.module.values.len() + values.len() > MAX_CONSTANT_COMPONENTS
        {
            return None;
        }
        let statements = relocation.statements(definition.body.as_deref()?);

        let module = &mut self.module;
        module.values.extend_from_slice(values);
        for variable in slice(&old.variables, start.variables..end.variables) {
            module.variables.alloc(relocation.local(variable));
        }
        for expr in slice(&old.exprs, start.exprs..end.exprs).map(|it| relocation.expr(it)) {
            if let ExprKind::Variable(id) = expr.kind
                && !matches!(module[id].storage, Storage::Local | Storage::Parameter(_))
            {
                self.used.insert(id);
            }
            module.exprs.alloc(expr);
        }
        let references = &old.references[start.references as usize..end.references as usize];
        module.references.extend(references.iter().map(|&it| relocation.reference(it)));
        let writes = &old.record.writes[start.writes as usize..end.writes as usize];
        module.record.writes.extend(writes.iter().map(|it| (relocation.expr_id(it.0), it.1)));
        let calls = definition.calls.iter().map(|it| (it.0, relocation.patch.span(it.1)));
        module.functions[function].calls = calls.collect();
        module.reused_bodies += 1;
        self.steps += body.steps;
        self.reporter.doubts += usize::from(body.has_doubts);
        self.body.as_mut()?.has_return = body.has_return;
        Some(statements)
    }
}
