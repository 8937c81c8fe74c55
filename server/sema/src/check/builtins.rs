//! Built-in variables: bringing them into the module, and saying why one is not here.

use glsl_lens_base::{Code, Diagnostic, Edit, Fix, Span};
use glsl_lens_facts::{
    self as facts, ArraySize, Availability, BuiltinStruct, BuiltinType, Role, Stage, Stages,
};
use glsl_lens_syntax::TokenKind;
use glsl_lens_syntax::ast::TokenRef;
use rustc_hash::FxHashMap;

use super::Checker;
use super::scope::Meaning;
use crate::constant::Values;
use crate::hir::{
    ExprKind, Field, Length, Qualifiers, Storage, Struct, StructId, Type, Value, Variable,
    VariableId,
};
use crate::limits;

#[derive(Default)]
pub(super) struct Builtins {
    pub(super) variables: FxHashMap<&'static str, VariableId>,
    /// By address: the blocks of `gl_in` and `gl_out` share a name.
    structs: FxHashMap<*const BuiltinStruct, StructId>,
    /// Those that a redeclaration of their block left out, with that redeclaration.
    pub(super) left_out: FxHashMap<&'static str, Span>,
}

pub(super) fn storage_of(role: Role) -> Storage {
    match role {
        Role::In => Storage::In,
        Role::Out => Storage::Out,
        Role::Uniform => Storage::Uniform,
        Role::Constant(_) => Storage::Global,
    }
}

impl Checker<'_> {
    /// The declaration of a built-in variable that holds here. With no known stage, an output wins.
    pub(super) fn builtin_declaration(&self, name: &str) -> Option<&'static facts::Variable> {
        let allowed =
            facts::variables(name).iter().filter(|it| it.availability.allows(&self.dialect));
        allowed.min_by_key(|it| it.role != Role::Out)
    }

    /// The built-in variable that a use names. `None` after reporting that it is not here.
    pub(super) fn use_builtin(&mut self, name: TokenRef) -> Option<VariableId> {
        let (text, span) = (self.text(name), self.span(name));
        let Some(declaration) = self.builtin_declaration(text) else {
            self.report_missing_builtin(
                text,
                facts::variables(text).iter().map(|it| it.availability),
                span,
            );
            return None;
        };
        if let Some(&redeclaration) = self.builtins.left_out.get(text) {
            self.report_left_out(text, span, redeclaration);
            return None;
        }
        if text == "gl_WorkGroupSize" {
            return self.work_group_size(declaration, span);
        }
        Some(self.builtin_variable(declaration, span))
    }

    pub(super) fn report_left_out(&mut self, name: &str, span: Span, redeclaration: Span) {
        let message = format!("`{name}` was left out when its block was redeclared");
        let error = Diagnostic::error(Code::BuiltinRedeclaration, span, message);
        self.report(error.with_related(redeclaration, "add it to this block"));
    }

    pub(super) fn builtin_variable(
        &mut self,
        declaration: &'static facts::Variable,
        span: Span,
    ) -> VariableId {
        if let Some(&known) = self.builtins.variables.get(declaration.name) {
            return known;
        }
        let (ty, storage) = (self.builtin_type(declaration.ty), storage_of(declaration.role));
        let mut variable = Variable::new(declaration.name, ty, storage, span);
        variable.builtin = Some(declaration);
        variable.qualifiers = builtin_qualifiers(declaration);
        if let (Role::Constant(values @ [_, ..]), Some(numeric)) = (declaration.role, ty.numeric())
        {
            let values: Values =
                values.iter().map(|&it| Value::Int(it).convert(numeric.scalar)).collect();
            self.note_lasting_effect();
            variable.initializer = Some(self.constant(ExprKind::Literal, ty, span, &values));
        }
        if let Type::Struct(id) = self.module.types.innermost(ty) {
            let definition = &mut self.module.types.structs[id];
            definition.block = definition.block.and(Some(storage));
        }
        let id = self.module.variables.alloc(variable);
        self.module.globals.push(id);
        self.builtins.variables.insert(declaration.name, id);
        self.size_arrayed(id);
        id
    }

    fn work_group_size(
        &mut self,
        declaration: &'static facts::Variable,
        span: Span,
    ) -> Option<VariableId> {
        let layout = &self.module.layout.input;
        let is_declared =
            layout.entries().iter().any(|entry| entry.name.starts_with("local_size_"));
        if !is_declared && self.dialect.stage.is_some() && !self.options.open_world {
            let error = Diagnostic::error(
                Code::BuiltinUsage,
                span,
                "`gl_WorkGroupSize` is used before the size is declared",
            );
            self.report(error.with_help("put `layout(local_size_x = …) in;` above this use"));
            return None;
        }
        let size = ["local_size_x", "local_size_y", "local_size_z"]
            .map(|axis| Value::Uint(layout.value(axis).unwrap_or(1).into()));
        let is_specialized = layout.entries().iter().any(|entry| entry.name.ends_with("_id"));
        let id = self.builtin_variable(declaration, span);
        if is_specialized {
            self.mark_specialized(id);
        }
        self.note_lasting_effect();
        let value = self.constant(ExprKind::Literal, self.module[id].ty, span, &size);
        self.module.variables[id].initializer = Some(value);
        Some(id)
    }

    pub(super) fn builtin_type(&mut self, ty: BuiltinType) -> Type {
        match ty {
            BuiltinType::Basic(basic) => basic.into(),
            BuiltinType::Struct(definition) => Type::Struct(self.builtin_struct(definition)),
            BuiltinType::Array(element, size) => {
                let element = self.builtin_type(*element);
                let length = match size {
                    ArraySize::Unsized => Length::Implicit,
                    ArraySize::Fixed(length) => Length::Fixed(length),
                    ArraySize::Constant(name) => Length::Fixed(limits::implementation(name)),
                };
                self.module.types.array_of(element, length)
            }
        }
    }

    fn builtin_struct(&mut self, definition: &'static BuiltinStruct) -> StructId {
        // Each use of a block makes a type of its own: inputs and outputs are sized and read apart.
        let key = std::ptr::from_ref(definition);
        if let Some(&known) = self.builtins.structs.get(&key).filter(|_| !definition.is_block) {
            return known;
        }
        let nowhere = Span::new(self.unit.root, 0, 0);
        let mut fields: Vec<Field> = Vec::new();
        for member in definition.members {
            if member.availability.allows(&self.dialect)
                && fields.iter().all(|it| it.name != member.name)
            {
                let field = Field::new(
                    member.name,
                    self.builtin_type(member.ty),
                    builtin_qualifiers(member),
                    nowhere,
                );
                fields.push(Field { builtin: Some(member), ..field });
            }
        }
        let id = self.module.types.structs.alloc(Struct {
            name: definition.name.into(),
            fields,
            block: definition.is_block.then_some(Storage::In),
            qualifiers: Qualifiers::default(),
            is_builtin: true,
            span: nowhere,
            visible: 0..u32::MAX,
        });
        self.builtins.structs.insert(key, id);
        id
    }

    /// Says why no declaration of a built-in holds here: the stage or the version.
    pub(super) fn report_missing_builtin(
        &mut self,
        name: &str,
        declarations: impl Iterator<Item = &'static Availability> + Clone,
        span: Span,
    ) {
        let subject = format!("`{name}`");
        let in_this_stage = |it: &&Availability| {
            self.dialect.stage.is_none_or(|stage| it.all_stages().contains(stage))
        };
        let distance = |it: &&Availability| {
            let remedies = it.remedies(&self.dialect);
            (
                remedies.version.map_or(u16::MAX, |version| version.number),
                remedies.extensions.is_empty(),
            )
        };
        let nearest = declarations.clone().filter(in_this_stage).min_by_key(distance);
        let mut error = match nearest {
            Some(availability) => {
                self.unavailable(Code::BuiltinVersion, &subject, availability, span)
            }
            None => {
                let here = declarations
                    .clone()
                    .map(|it| it.stages(&self.dialect))
                    .fold(Stages::NONE, Stages::union);
                let anywhere =
                    declarations.map(|it| it.all_stages()).fold(Stages::NONE, Stages::union);
                self.wrong_stage(
                    Code::BuiltinStage,
                    &subject,
                    if here.is_empty() { anywhere } else { here },
                    span,
                )
            }
        };
        if let Some((help, fix)) = self.what_to_write(name, span, nearest.is_some()) {
            error.help.insert(0, help);
            error.fixes.splice(0..0, fix);
        }
        self.report(error);
    }

    /// What this stage or version has in place of a missing built-in.
    fn what_to_write(
        &self,
        name: &str,
        span: Span,
        in_right_stage: bool,
    ) -> Option<(String, Option<Fix>)> {
        let change =
            |text: &str| Some(Fix::replace(format!("Change to `{text}`"), span, text).safe());
        let is_per_vertex =
            facts::variables(name).iter().any(|it| it.block == Some("gl_PerVertex"));
        if is_per_vertex && self.in_stage(Stage::TessControl) {
            let place = format!("gl_out[gl_InvocationID].{name}");
            return Some((
                format!("in a tessellation control shader, write `{place}`"),
                change(&place),
            ));
        }
        if name == "gl_Position" && self.in_stage(Stage::Fragment) {
            let help = "read `gl_FragCoord` for the window position, or pass the value on as an input of your own";
            return Some((help.to_owned(), None));
        }
        if !in_right_stage {
            return None;
        }
        if name == "gl_FragColor" {
            return Some((
                "declare an output, such as `out vec4 fragColor;`, and write that".to_owned(),
                self.own_output(name, ["fragColor", "outColor", "colorOut"], ""),
            ));
        }
        if name == "gl_FragData" {
            let help =
                "declare an output for each index, such as `layout(location = 0) out vec4 color;`";
            let names = ["fragData", "outColors", "colorsOut"];
            let length = self.frag_data_length().map(|length| format!("[{length}]"));
            return Some((
                help.to_owned(),
                length.and_then(|it| self.own_output(name, names, &it)),
            ));
        }
        let successor = facts::successor(name)?;
        let variables = facts::variables(successor).iter().map(|it| it.availability);
        let mut declarations =
            variables.chain(facts::overloads(successor).iter().map(|it| it.availability));
        // The old shadow lookups return a vector, and their successors a scalar.
        let fix = change(successor).map(|fix| Fix { safe: !name.starts_with("shadow"), ..fix });
        // Old shaders often have a sampler named `texture`.
        let meaning = self.unit.symbol(successor).and_then(|it| self.scopes.meaning(it));
        let advice = match meaning {
            Some(Meaning::Variable(id)) if self.module[id].builtin.is_none() => {
                (format!("rename your variable `{successor}`, and write `{successor}` here"), None)
            }
            _ => (format!("write `{successor}` here"), fix),
        };
        declarations.any(|it| it.allows(&self.dialect)).then_some(advice)
    }

    /// One more than the highest index of `gl_FragData`, if each is a plain number.
    fn frag_data_length(&self) -> Option<u32> {
        let name = self.unit.symbol("gl_FragData")?;
        let mut uses = self.unit.tokens.windows(4).filter(|it| it[0].symbol == name);
        uses.try_fold(0, |length: u32, tokens| {
            let index: u8 = self.unit.text(tokens[2].symbol).parse().ok()?;
            (tokens[3].kind == TokenKind::RightBracket).then(|| length.max(u32::from(index) + 1))
        })
    }

    /// Declares an output under the first free name, and puts it in the place of a built-in one.
    fn own_output(&self, builtin: &str, names: [&str; 3], dimension: &str) -> Option<Fix> {
        let is_free = |name: &&str| !self.unit.sources.iter().any(|it| it.text.contains(name));
        let name = names.into_iter().find(is_free)?;
        let old = self.unit.symbol(builtin)?;
        let uses = (0..).zip(&self.unit.tokens).filter(|(_, token)| token.symbol == old);
        let mut spans: Vec<Span> = uses
            .map(|(index, token)| self.unit.macro_origin(index).unwrap_or(token.span))
            .collect();
        spans.sort();
        spans.dedup();
        let precision = if self.is_es() { "mediump " } else { "" };
        let title = format!("Declare the output `{name}` and use it");
        let mut fix = self.insert_after_header(
            title,
            &format!("out {precision}vec4 {name}{dimension};"),
            true,
        );
        fix.safe = self.module.globals.iter().all(|&id| {
            self.module[id].storage != Storage::Out || self.module[id].builtin.is_some()
        });
        fix.edits.extend(spans.into_iter().map(|span| Edit { span, text: name.to_owned() }));
        Some(fix)
    }
}

fn builtin_qualifiers(declaration: &facts::Variable) -> Qualifiers {
    let is_const = matches!(declaration.role, Role::Constant(_));
    Qualifiers {
        is_const,
        patch: declaration.patch,
        precision: declaration.precision,
        ..Qualifiers::default()
    }
}
