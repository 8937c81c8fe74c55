//! Redeclaring a built-in block, such as `gl_PerVertex`.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, BuiltinType};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::builtins::storage_of;
use crate::hir::{Access, Definition, Field, Storage, StructId, Type, Variable};

impl Checker<'_> {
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
}
