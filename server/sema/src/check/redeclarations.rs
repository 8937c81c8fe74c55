//! Declaring again what exists: built-in variables, built-in blocks, and `invariant a;`.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, BuiltinType, Feature, Interface, Subject};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::builtins::storage_of;
use super::layout::interface_of;
use super::qualifiers::{Kind, Written};
use super::scope::Meaning;
use crate::hir::{
    Access, Definition, Field, Length, Qualifiers, Storage, StructId, Type, Variable, VariableId,
};
use crate::limits;

/// What lets a built-in be declared again, other than to give an array its size.
fn redeclaration_feature(name: &str) -> Option<Feature> {
    Some(match name {
        "gl_FragCoord" => Feature::RedeclareFragCoord,
        "gl_FragDepth" => Feature::RedeclareFragDepth,
        "gl_LastFragData" => Feature::FramebufferFetch,
        "gl_Position" | "gl_PointSize" | "gl_ClipVertex" | "gl_FogFragCoord" => {
            Feature::RedeclareVertexOutputs
        }
        _ if name.ends_with("Color") && name != "gl_FragColor" => Feature::RedeclareColors,
        _ => return None,
    })
}

impl Checker<'_> {
    fn redeclaration_error(&mut self, span: Span, message: String) {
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
    fn check_redeclared_type(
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

    fn apply_redeclaration(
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

    /// Returns false when the name is no built-in block's.
    pub(super) fn redeclare_builtin_block(
        &mut self,
        block: &ast::InterfaceBlock,
        id: StructId,
        fields: &[(TokenRef, Field)],
    ) -> bool {
        let (name, span) = (self.text(block.name), self.span(block.name));
        let storage = self.module[id].block.unwrap_or(Storage::In);
        let element_of = |it: &facts::Variable| match it.ty {
            BuiltinType::Array(&BuiltinType::Struct(element), _) if element.name == name => {
                Some(element)
            }
            _ => None,
        };
        let all = facts::all_variables()
            .iter()
            .filter(|it| it.block == Some(name) || element_of(it).is_some());
        let Some(_) = all.clone().next() else { return self.unit.incomplete };
        let here: Vec<&'static facts::Variable> = all
            .filter(|it| storage_of(it.role) == storage && it.availability.allows(&self.dialect))
            .collect();
        if here.is_empty() {
            let message = format!("{} is never the block `{name}`", self.interface_noun(storage));
            self.redeclaration_error(span, message);
            return true;
        }
        let module = &self.module;
        if let Some(&first) = module
            .redeclared_blocks
            .iter()
            .find(|&&it| module[it].name == name && module[it].block == Some(storage))
        {
            let error = Diagnostic::error(
                Code::BuiltinRedeclaration,
                span,
                format!("`{name}` is redeclared twice"),
            );
            self.report(error.with_related(self.module[first].span, "first redeclared here"));
            return true;
        }
        // With no known stage, either form may be the right one.
        let written_instance = block.instance.as_ref().map(|it| self.text(it.name));
        let arrays = || here.iter().copied().filter(|it| element_of(it).is_some());
        let array = arrays().find(|it| Some(it.name) == written_instance).or(arrays().next());
        let array = array
            .filter(|_| written_instance.is_some() || here.iter().all(|it| it.block.is_none()));
        let members: Vec<&'static facts::Variable> = match array.and_then(element_of) {
            Some(element) => {
                element.members.iter().filter(|it| it.availability.allows(&self.dialect)).collect()
            }
            None => here.iter().copied().filter(|it| it.block.is_some()).collect(),
        };
        let instance = self.block_instance(block, id, storage);
        if written_instance != array.map(|it| it.name)
            || instance.ty != Type::Error
                && self.module.types.dimensions(instance.ty).count() != usize::from(array.is_some())
        {
            let wanted = array
                .map_or("with no instance name".to_owned(), |it| format!("as `{}[]`", it.name));
            self.redeclaration_error(
                instance.span,
                format!("`{name}` must be redeclared {wanted} here"),
            );
            block.instance.iter().for_each(|it| self.assume_declared(it.name.into()));
            return true;
        }
        let touched = array
            .map_or(members.clone(), |it| vec![it])
            .into_iter()
            .find_map(|it| self.builtins.variables.get(it.name));
        if let Some(&earlier) = touched {
            let earlier = &self.module[earlier];
            let error = Diagnostic::error(
                Code::BuiltinRedeclaration,
                span,
                format!("`{name}` must be redeclared before any use of `{}`", earlier.name),
            );
            self.report(error.with_related(earlier.span, "used here"));
            return true;
        }

        let kept = self.redeclared_members(name, fields, &members);
        self.module.types.structs[id].is_builtin = true;
        self.module.redeclared_blocks.push(id);
        match array {
            Some(array) => self.replace_block_array(array, instance, id, kept),
            None => self.replace_block_variables(id, kept, &members, span),
        }
        true
    }

    /// The members that are the built-in block's own. A wrong type is reported, and then put right.
    fn redeclared_members(
        &mut self,
        block: &str,
        fields: &[(TokenRef, Field)],
        members: &[&'static facts::Variable],
    ) -> Vec<(TokenRef, Field)> {
        let mut kept: Vec<(TokenRef, Field)> = Vec::new();
        for (token, field) in fields {
            let Some(&member) = members.iter().find(|it| it.name == field.name) else {
                let elsewhere =
                    facts::variables(&field.name).iter().filter(|it| it.block == Some(block));
                match elsewhere
                    .map(|it| it.availability)
                    .find(|it| it.stages(&self.dialect).is_empty())
                {
                    Some(availability) => self.report(self.with_remedies(
                        Diagnostic::error(
                            Code::BuiltinVersion,
                            field.span,
                            format!("`{}` is not available in {}", field.name, self.dialect_name()),
                        ),
                        availability,
                    )),
                    None => self.redeclaration_error(
                        field.span,
                        format!("`{block}` has no member `{}`", field.name),
                    ),
                }
                self.assume_declared((*token).into());
                continue;
            };
            let own_type = self.builtin_type(member.ty);
            let ty = if self.check_redeclared_type(
                member.name,
                field.ty,
                own_type,
                Some(member),
                field.span,
            ) {
                field.ty
            } else {
                own_type
            };
            if let Some(entry) = field.qualifiers.layout.entry("location") {
                self.redeclaration_error(
                    entry.span,
                    "a built-in cannot have a `location`".to_owned(),
                );
            }
            kept.push((*token, Field { ty, builtin: Some(member), ..field.clone() }));
        }
        kept
    }

    fn replace_block_array(
        &mut self,
        array: &'static facts::Variable,
        instance: Variable,
        id: StructId,
        kept: Vec<(TokenRef, Field)>,
    ) {
        self.set_fields(id, kept);
        let qualifiers = self.module[id].qualifiers.clone();
        let variable = self.module.variables.alloc(Variable {
            builtin: Some(array),
            redeclared: true,
            qualifiers,
            ..instance
        });
        self.builtins.variables.insert(array.name, variable);
        self.module.globals.push(variable);
        self.size_arrayed(variable);
    }

    fn replace_block_variables(
        &mut self,
        id: StructId,
        kept: Vec<(TokenRef, Field)>,
        members: &[&'static facts::Variable],
        span: Span,
    ) {
        for member in members.iter().filter(|member| kept.iter().all(|it| it.1.name != member.name))
        {
            self.builtins.left_out.insert(member.name, span);
        }
        for (token, field) in kept {
            let Some(member) = field.builtin else { continue };
            let variable = self.builtin_variable(member, field.span);
            self.apply_redeclaration(variable, field.ty, field.qualifiers.clone(), field.span);
            self.record_captures(variable);
            self.refer(token, Definition::Variable(variable), Access::Declare);
            self.module.types.structs[id].fields.push(field);
        }
    }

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
            _ => return self.unknown_name(name, super::names::Wanted::Variable),
        };
        self.refer(name, Definition::Variable(id), Access::Read);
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
