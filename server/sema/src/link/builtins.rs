//! Built-in variables across the shaders of a program.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Stage, Target};

use super::matching::{self, Rule};
use super::{Global, Link, StageShaders};
use crate::hir::{Module, Storage, Struct, Variable};

fn layout_names(variable: &Variable) -> Vec<&'static str> {
    let mut names: Vec<&'static str> =
        variable.qualifiers.layout.entries().iter().map(|entry| entry.name).collect();
    names.sort_unstable();
    names
}

fn redeclared_block(module: &Module, storage: Storage) -> Option<&Struct> {
    module
        .redeclared_blocks
        .iter()
        .map(|&id| &module[id])
        .find(|it| it.block == Some(storage) && it.name == "gl_PerVertex")
}

/// The members of `gl_PerVertex` that a shader uses on one side, each with a use.
fn used_members(module: &Module, storage: Storage) -> Vec<(&str, Span)> {
    let globals = module
        .globals
        .iter()
        .map(|&id| Global { module, id })
        .filter(|it| it.variable().storage == storage);
    let mut used: Vec<(&str, Span)> = Vec::new();
    for global in globals {
        if let Some(block) = global.block().filter(|it| it.is_builtin && it.name == "gl_PerVertex")
        {
            used.extend(
                block
                    .fields
                    .iter()
                    .filter_map(|it| Some((&*it.name, it.first_read.or(it.first_write)?))),
            );
        } else if global.variable().builtin.is_some_and(|it| it.block == Some("gl_PerVertex")) {
            used.extend(global.variable().first_use().map(|span| (global.name(), span)));
        }
    }
    used
}

impl<'a> StageShaders<'a> {
    fn sides(&self, storage: Storage) -> impl Iterator<Item = (&'a Module, Storage)> + Clone {
        self.shaders.iter().map(move |it| (it.module, storage))
    }
}

impl Link {
    pub(super) fn check_stage_builtins(&mut self, stage: &StageShaders<'_>) {
        self.check_same_redeclaration(
            stage,
            "gl_FragCoord",
            Code::LinkFragcoord,
            Variable::first_use,
        );
        self.check_same_redeclaration(stage, "gl_FragDepth", Code::LinkLayout, |it| it.first_write);
        for storage in [Storage::In, Storage::Out] {
            self.check_same_block(stage.sides(storage));
        }
        for pair in [
            ["gl_ClipVertex", "gl_ClipDistance"],
            ["gl_ClipVertex", "gl_CullDistance"],
            ["gl_FragColor", "gl_FragData"],
        ] {
            let [first, second] =
                pair.map(|name| stage.named(name).find_map(|it| it.variable().first_write));
            if let (Some(first), Some(second), true) = (first, second, stage.is_whole()) {
                self.conflict(
                    Code::BuiltinUsage,
                    second,
                    format!("a stage cannot write both `{}` and `{}`", pair[0], pair[1]),
                    first,
                );
            }
        }
    }

    /// Once one shader redeclares it, every shader that uses it must, in the same way.
    fn check_same_redeclaration(
        &mut self,
        stage: &StageShaders<'_>,
        name: &str,
        code: Code,
        used: fn(&Variable) -> Option<Span>,
    ) {
        let Some(first) = stage.named(name).map(Global::variable).find(|it| it.redeclared) else {
            return;
        };
        for variable in stage.named(name).map(Global::variable) {
            if variable.redeclared && layout_names(variable) != layout_names(first) {
                self.conflict(
                    code,
                    variable.span,
                    format!("`{name}` is redeclared with another layout in another shader"),
                    first.span,
                );
            } else if let Some(span) = used(variable).filter(|_| !variable.redeclared) {
                let error = Diagnostic::error(
                    code,
                    span,
                    format!("another shader redeclares `{name}`, so this one must too"),
                );
                self.diagnostics.push(error.with_related(first.span, "repeat this redeclaration"));
            }
        }
    }

    /// Once one side of an interface redeclares the block, all that use its members must, alike.
    fn check_same_block<'a>(&mut self, sides: impl Iterator<Item = (&'a Module, Storage)> + Clone) {
        let Some(first) = sides
            .clone()
            .find_map(|(module, storage)| Some((module, redeclared_block(module, storage)?)))
        else {
            return;
        };
        for (module, storage) in sides {
            let used = used_members(module, storage);
            // Vulkan matches member by member.
            let is_missing = |name: &str| {
                module.dialect.target == Target::OpenGl
                    || first.1.fields.iter().all(|it| it.name != name)
            };
            if let Some(block) = redeclared_block(module, storage) {
                self.compare_redeclarations((module, block), first);
            } else if let Some(&(_, span)) = used.iter().find(|it| is_missing(it.0)) {
                let message =
                    "another shader redeclares `gl_PerVertex`, so this one must too".to_owned();
                self.conflict(Code::LinkInterface, span, message, first.1.span);
            }
        }
    }

    fn compare_redeclarations(&mut self, own: (&Module, &Struct), other: (&Module, &Struct)) {
        if let Some(why) = matching::member_difference(own, other, Rule::WithinStage, |_, _| None) {
            self.conflict(
                Code::LinkInterface,
                own.1.span,
                format!("`gl_PerVertex` is redeclared in two ways: {why}"),
                other.1.span,
            );
        }
    }

    pub(super) fn check_builtins_between(
        &mut self,
        before: &StageShaders<'_>,
        after: &StageShaders<'_>,
    ) {
        if after.stage == Stage::Fragment {
            self.check_color_interpolation(before, after);
            return self.check_invariance(before, after);
        }
        self.check_same_block(before.sides(Storage::Out).chain(after.sides(Storage::In)));
        let mut inputs = after.shaders.iter().flat_map(|it| used_members(it.module, Storage::In));
        let reads_position = inputs.any(|it| it.0 == "gl_Position") || !after.is_whole();
        let warnings = before
            .shaders
            .iter()
            .flat_map(|it| &it.module.diagnostics)
            .filter(|it| it.code == Code::PositionUnwritten);
        self.silenced.extend(warnings.filter(|_| !reads_position).map(|it| it.span));
    }

    fn check_color_interpolation(&mut self, before: &StageShaders<'_>, after: &StageShaders<'_>) {
        const COLORS: [(&str, [&str; 2]); 2] = [
            ("gl_Color", ["gl_FrontColor", "gl_BackColor"]),
            ("gl_SecondaryColor", ["gl_FrontSecondaryColor", "gl_BackSecondaryColor"]),
        ];
        for (name, sources) in
            COLORS.into_iter().filter(|_| !after.has(Feature::MixedInterpolation))
        {
            let Some(input) =
                after.named(name).map(Global::variable).find(|it| it.first_read.is_some())
            else {
                continue;
            };
            let mut outputs =
                sources.iter().flat_map(|name| before.named(name)).map(Global::variable);
            if let Some(output) = outputs.find(|it| {
                it.first_write.is_some()
                    && it.qualifiers.interpolation != input.qualifiers.interpolation
            }) {
                self.conflict(
                    Code::LinkInterface,
                    input.span,
                    format!("`{name}` and `{}` differ in their interpolation", output.name),
                    output.span,
                );
            }
        }
    }

    /// In GLSL ES 1.00, these inputs are invariant only if what they come from is.
    fn check_invariance(&mut self, before: &StageShaders<'_>, after: &StageShaders<'_>) {
        for (name, source) in [("gl_FragCoord", "gl_Position"), ("gl_PointCoord", "gl_PointSize")] {
            let input = after
                .named(name)
                .find(|it| it.variable().qualifiers.invariant && it.module.dialect.is_es());
            if let Some(input) = input.filter(|_| {
                !before.is_all_invariant()
                    && !before.named(source).any(|it| it.variable().qualifiers.invariant)
            }) {
                self.conflict(
                    Code::LinkInterface,
                    input.span(),
                    format!("`{name}` can only be `invariant` if `{source}` is"),
                    before.place(),
                );
            }
        }
    }
}
