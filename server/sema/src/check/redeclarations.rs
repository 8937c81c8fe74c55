//! Redeclaring a built-in variable.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, BuiltinType, Feature, Interface, Subject};
use glsl_lens_syntax::ast::{self};

use super::Checker;
use super::layout::interface_of;
use super::qualifiers::Written;
use crate::hir::{
    Access, Definition, Length, Qualifiers, Storage, StructId, Type, Variable, VariableId,
};
use crate::limits;

/// What lets a built-in be declared again, other than to give an array its size.
fn redeclaration_feature(name: &str) -> Option<Feature> {
    Some(match name {
        "gl_FragCoord" => Feature::RedeclareFragCoord,
        "gl_FragDepth" => Feature::RedeclareFragDepth,
        "gl_FragStencilRefARB" => Feature::RedeclareStencilReference,
        "gl_LastFragData" => Feature::FramebufferFetch,
        "gl_Position" | "gl_PointSize" | "gl_ClipVertex" | "gl_FogFragCoord" => {
            Feature::RedeclareVertexOutputs
        }
        _ if name.ends_with("Color") && name != "gl_FragColor" => Feature::RedeclareColors,
        _ => return None,
    })
}

impl Checker<'_> {
    pub(super) fn redeclaration_error(&mut self, span: Span, message: String) {
        self.error(Code::BuiltinRedeclaration, span, message);
    }

    /// Returns false when the name is no built-in's.
    pub(super) fn redeclare_builtin(
        &mut self,
        declarator: &ast::Declarator,
        new: &Variable,
        written: &Written<'_>,
    ) -> bool {
        let (name, span) = (&*new.name, new.span);
        if facts::variables(name).is_empty() {
            return self.unit.incomplete;
        }
        let was_known = self.builtins.variables.get(name).copied();
        let Some(id) = self.use_builtin(declarator.name) else { return true };
        self.refer(declarator.name, Definition::Variable(id), Access::Declare);
        let old = self.module[id].clone();
        let is_its_block = |&&block: &&StructId| {
            self.module[block].block == Some(old.storage)
                && old.builtin.is_some_and(|it| it.block == Some(&self.module[block].name))
        };
        if let Some(&block) = self.module.redeclared_blocks.iter().find(is_its_block) {
            let error = Diagnostic::error(
                Code::BuiltinRedeclaration,
                span,
                format!("`{name}` cannot be redeclared outside its redeclared block"),
            );
            self.report(error.with_related(self.module[block].span, "change it here"));
            return true;
        }
        let is_sizable = matches!(
            old.builtin.map(|it| it.ty),
            Some(BuiltinType::Array(_, facts::ArraySize::Unsized))
        );
        match redeclaration_feature(name) {
            Some(feature) if !self.has(feature) => {
                self.report(self.unavailable(
                    Code::BuiltinVersion,
                    feature.description(),
                    feature.availability(),
                    span,
                ));
                return true;
            }
            None if !is_sizable && self.dialect.version.is_some() => {
                self.redeclaration_error(span, format!("`{name}` cannot be redeclared"));
                return true;
            }
            _ => {}
        }
        // `gl_LastFragData` is declared with no storage qualifier, and an unknown stage leaves `varying` open.
        let same_storage = new.storage == old.storage || self.dialect.stage.is_none();
        if !(if name == "gl_LastFragData" { new.storage == Storage::Global } else { same_storage })
        {
            self.redeclaration_error(
                span,
                format!("`{name}` is {}, and must be redeclared as one", old.storage.noun()),
            );
        } else if declarator.initializer.is_some() {
            self.redeclaration_error(span, format!("`{name}` cannot have an initialiser"));
        } else if self.check_redeclared_type(name, new.ty, old.ty, old.builtin, span) {
            let mut qualifiers = new.qualifiers.clone();
            let interface = interface_of(old.storage)
                .filter(|_| name != "gl_LastFragData")
                .unwrap_or(Interface::Out);
            self.place_layout(&mut qualifiers.layout, Ok((interface, Subject::Variable)), name);
            self.check_interface_qualifiers(written, old.storage);
            if !is_sizable && let Some(known) = was_known {
                self.check_not_late(known, &qualifiers, span);
            }
            self.apply_redeclaration(id, new.ty, qualifiers, span);
        }
        true
    }

    fn check_not_late(&mut self, id: VariableId, qualifiers: &Qualifiers, span: Span) {
        let old = &self.module[id];
        let names = |it: &Qualifiers| {
            let mut names: Vec<&str> = it.layout.entries().iter().map(|entry| entry.name).collect();
            names.sort_unstable();
            names
        };
        let (message, other) = match old.redeclared {
            true if names(&old.qualifiers) == names(qualifiers) => return,
            true => ("is redeclared twice, with different layouts", "first redeclared here"),
            false if old.name.ends_with("Color") || !self.used.contains(&id) => return,
            false => ("must be redeclared before its first use", "used here"),
        };
        let error = Diagnostic::error(
            Code::BuiltinRedeclaration,
            span,
            format!("`{}` {message}", old.name),
        );
        self.report(error.with_related(old.span, other));
    }

    /// The type must be the built-in's own, but may give its array a size.
    pub(super) fn check_redeclared_type(
        &mut self,
        name: &str,
        new: Type,
        old: Type,
        builtin: Option<&facts::Variable>,
        span: Span,
    ) -> bool {
        let types = &self.module.types;
        let fits = match (types.array(new), types.array(old)) {
            (Some(new), Some(old)) => {
                new.element == old.element
                    && (old.length == Length::Implicit
                        || new.length.fixed().is_none()
                        || new.length == old.length)
            }
            _ => new == old || new == Type::Error,
        };
        if !fits {
            self.redeclaration_error(
                span,
                format!("`{name}` is a `{}`, not a `{}`", self.name_of(old), self.name_of(new)),
            );
            return false;
        }
        let length = types.array(new).and_then(|array| array.length.fixed());
        if let (Some(length), Some(limit)) = (length, builtin.and_then(|it| it.size_limit))
            && length > limits::implementation(limit)
        {
            self.redeclaration_error(
                span,
                format!(
                    "`{name}` may have at most `{limit}` ({}) elements",
                    limits::implementation(limit)
                ),
            );
            return false;
        }
        true
    }

    pub(super) fn apply_redeclaration(
        &mut self,
        id: VariableId,
        ty: Type,
        mut qualifiers: Qualifiers,
        span: Span,
    ) {
        let variable = &mut self.module.variables[id];
        qualifiers.invariant |= variable.qualifiers.invariant;
        qualifiers.patch |= variable.qualifiers.patch;
        qualifiers.precision = qualifiers.precision.or(variable.qualifiers.precision);
        variable.qualifiers = qualifiers;
        if !std::mem::replace(&mut variable.redeclared, true) {
            variable.span = span;
        }
        if ty.is_array() && !self.module.types.is_unsized(ty) {
            self.set_array_length(id, ty, span);
        }
    }
}
