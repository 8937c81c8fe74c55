//! Adding a qualifier to a name that exists: `invariant a, b;`.

use glsl_lens_base::Code;
use glsl_lens_facts::{self as facts};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::names::Wanted;
use super::qualifiers::{Kind, Written};
use super::scope::Meaning;
use crate::hir::{Access, Definition, Storage};

impl Checker<'_> {
    /// `invariant a, b;`, `precise a;`, `layout(constant_id = 1) gl_X;` or `layout(buffer_reference) buffer B;`
    pub(super) fn requalify(&mut self, list: &[ast::Qualifier], names: &[TokenRef]) {
        let written = self.read_qualifiers(list);
        if let (true, &[name]) = (written.qualifiers.layout.has("buffer_reference"), names) {
            let id = self.reference_type(name);
            return self.refer(name, Definition::Struct(id), Access::Declare);
        }
        let is_specialization = written.qualifiers.layout.has("constant_id") && self.is_vulkan();
        let allowed: &[Kind] =
            if is_specialization { &[Kind::Layout] } else { &[Kind::Invariant, Kind::Precise] };
        for &name in names {
            if let Some(word) =
                written.words.iter().find(|it| it.kind != Kind::Hint && !allowed.contains(&it.kind))
            {
                // `uniform Light;` declares nothing, with a type's name.
                if self.lookup_type(name).is_none() {
                    self.error(
                        Code::Declaration,
                        self.span(name),
                        format!("`{} {}` lacks a type or a name", word.text, self.text(name)),
                    );
                    self.assume_declared(name.into());
                }
                continue;
            }
            self.requalify_variable(name, &written);
        }
    }

    fn requalify_variable(&mut self, name: TokenRef, written: &Written<'_>) {
        let (text, span) = (self.text(name), self.span(name));
        let (id, member) = match self.scopes.meaning(self.symbol(name)) {
            Some(Meaning::Variable(id)) => (id, None),
            Some(Meaning::Member(block, index)) => (block, Some(index as usize)),
            Some(Meaning::Unknown) => return,
            None if !facts::variables(text).is_empty() => match self.use_builtin(name) {
                Some(id) => (id, None),
                None => return,
            },
            _ => return self.unknown_name(name, Wanted::Variable),
        };
        self.refer(name, Definition::Variable(id), Access::Read);
        if written.qualifiers.layout.has("constant_id") {
            return self.specialize_builtin(id, &written.qualifiers.layout, span);
        }
        let Some(word) = written.word(Kind::Invariant).or(written.word(Kind::Precise)) else {
            return;
        };
        let variable = &self.module[id];
        let is_local_here = self.scopes.here(self.symbol(name)).next().is_some();
        let is_system_value = variable.builtin.is_some()
            && variable.storage == Storage::In
            && !self.module.types.contains_scalar(variable.ty, facts::Scalar::is_float);
        if !self.scopes.is_global() && (word.kind == Kind::Invariant || !is_local_here) {
            self.error(
                Code::Qualifier,
                word.span,
                format!("`{} {text};` belongs in the scope that declares it", word.text),
            );
        } else if word.kind == Kind::Invariant
            && (!self.may_be_invariant(variable.storage) || is_system_value)
        {
            self.refuse(word, &self.interface_noun(variable.storage));
        } else if self.used.contains(&id) && member.is_none() {
            self.error(
                Code::Qualifier,
                span,
                format!("`{text}` must be made `{}` before its first use", word.text),
            );
        }
        let qualifiers = match (member, self.module.block_of(id)) {
            (Some(index), Some(block)) => {
                &mut self.module.types.structs[block].fields[index].qualifiers
            }
            _ => &mut self.module.variables[id].qualifiers,
        };
        qualifiers.invariant |= written.qualifiers.invariant;
        qualifiers.precise |= written.qualifiers.precise;
    }
}
