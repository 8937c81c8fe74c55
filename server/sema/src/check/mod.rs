//! The checker: one pass over the declarations, in order, with the rules in modules by topic.

mod arrayed;
mod availability;
mod bindings;
mod blocks;
mod builtin_blocks;
mod builtins;
mod conversions;
mod cooperative;
mod defaults;
mod expr;
mod functions;
mod interface;
mod layout;
mod locations;
mod members;
mod names;
mod precision;
mod qualifiers;
mod recursion;
mod redeclarations;
mod references;
mod relocation;
mod report;
mod requalify;
mod reuse;
mod scope;
mod signatures;
mod small_types;
mod specialization;
mod statements;
mod storage_classes;
mod structs;
mod subroutines;
mod switches;
mod types;
mod usage;
mod variable_rules;
mod variables;
mod xfb;

use glsl_lens_base::{Code, SourceKind, Span, checkpoint};
use glsl_lens_facts::{Dialect, Feature, Stage, Target};
use glsl_lens_syntax::ast::{self, TokenRange, TokenRef};
use glsl_lens_syntax::{Symbol, Token, Unit, UnitItem};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::arrayed::{is_arrayed, vertices_in};
pub(crate) use self::locations::{Slot, interface_slots, location_overlaps};
pub(crate) use self::names::suggest;
pub(crate) use self::recursion::find_cycles;
use self::scope::Scopes;
use crate::hir::{Access, Definition, Module, Reference, StructId, Type, VariableId};
use crate::limits::MAX_STEPS;
use crate::{Earlier, Options};

struct Checker<'a> {
    unit: &'a Unit,
    options: Options,
    module: Module,
    /// As it stands at the text being checked.
    dialect: Dialect,
    /// The first token of the declaration being checked. The tree counts from it.
    first_token: u32,
    /// Whether that declaration is a host's, not the user's.
    in_host: bool,
    scopes: Scopes,
    reporter: report::Reporter,
    builtins: builtins::Builtins,
    defaults: defaults::Defaults,
    precisions: precision::DefaultPrecisions,
    specialization: specialization::Specialization,
    body: Option<statements::Body>,
    /// The globals that code has used so far.
    used: FxHashSet<VariableId>,
    reuse: reuse::Reuse<'a>,
    /// How deep each struct nests, and how many members it has at all depths.
    struct_sizes: FxHashMap<StructId, (usize, usize)>,
    /// See [`MAX_STEPS`].
    steps: usize,
}

/// The module, and whether all of the text was understood and free of errors.
pub(crate) fn run<'a>(
    unit: &'a Unit,
    options: Options,
    earlier: Option<Earlier<'a>>,
) -> (Module, bool) {
    let options = Options { open_world: options.open_world || unit.incomplete, ..options };
    let mut checker = Checker {
        unit,
        options,
        module: Module::sized_for(unit.tokens.len()),
        dialect: unit.dialect,
        first_token: 0,
        in_host: false,
        scopes: Scopes::new(unit.symbol_count()),
        reporter: Default::default(),
        builtins: Default::default(),
        defaults: Default::default(),
        precisions: Default::default(),
        specialization: Default::default(),
        body: None,
        used: Default::default(),
        reuse: reuse::Reuse::new(earlier.filter(|it| it.module.record.options == options)),
        struct_sizes: Default::default(),
        steps: 0,
    };
    checker.check_stage_exists();
    for item in &unit.items {
        if checker.has_steps_left() {
            checkpoint();
            checker.recorded(item, |checker| checker.item(item));
        }
    }
    checker.finish()
}

impl<'a> Checker<'a> {
    fn item(&mut self, item: &UnitItem) {
        self.first_token = item.tokens.start;
        let length = item.tokens.len() as u32;
        let source = self.unit.sources.get(self.token(TokenRef(0)).span.file);
        self.in_host = source.is_some_and(|source| source.kind == SourceKind::Host);
        self.follow_extensions(TokenRef(0));
        self.distrust_repairs(&item.ast.repairs, length);
        match &item.ast.kind {
            ast::ItemKind::Declaration(declaration) => {
                self.declaration(declaration, &mut Vec::new())
            }
            ast::ItemKind::Function(prototype, body) => self.function_definition(prototype, body),
            ast::ItemKind::Empty => self.empty_declaration(),
            ast::ItemKind::Broken => self.assume_declared(TokenRange { start: 0, end: length }),
        }
    }

    fn finish(mut self) -> (Module, bool) {
        self.reporter.trust_everything();
        self.dialect.extensions = self.unit.dialect_at(u32::MAX).extensions;
        self.module.dialect = self.dialect;
        self.module.record.options = self.options;
        self.record_uses();
        self.check_recursion();
        self.check_exclusive_outputs();
        self.check_distance_counts();
        self.check_invariant_pragma();
        self.check_last_frag_data();
        if self.has(Feature::EarlyOverlapErrors) {
            location_overlaps(&self.module).into_iter().for_each(|error| self.report(error));
        }
        self.check_xfb_buffers();
        self.check_storage_classes();
        self.check_coverage_has_early_tests();
        self.check_depth_after_early_tests();
        self.module.dialect.version = self.unit.dialect.version;
        let is_understood = self.reporter.is_clean();
        self.module.diagnostics = self.reporter.finish(self.unit);
        (self.module, is_understood)
    }

    fn has_steps_left(&self) -> bool {
        self.steps <= MAX_STEPS
    }

    /// Counts work that does not shrink with the text. Past the limit, checking stops.
    fn spend(&mut self, steps: usize, span: Span) {
        let total = self.steps.saturating_add(steps);
        if total > MAX_STEPS {
            let message = "checking stops here: the shader's structs, overloads or constants are too large for how often it uses them";
            self.error(Code::Limit, span, message);
        }
        self.steps = total;
    }

    /// The rules about a value go through all the members of its type.
    fn spend_on_type(&mut self, ty: Type, span: Span) {
        if let Type::Struct(id) | Type::Reference(id) = self.module.types.innermost(ty) {
            self.spend(self.struct_sizes.get(&id).map_or(0, |size| size.1), span);
        }
    }

    /// Takes up the `#extension` directives that stand before a token.
    fn follow_extensions(&mut self, token: TokenRef) {
        if !self.unit.extension_changes.is_empty() {
            self.dialect.extensions = self.unit.dialect_at(self.index(token)).extensions;
        }
    }

    fn has(&self, feature: Feature) -> bool {
        feature.availability().allows(&self.dialect)
    }

    fn is_es(&self) -> bool {
        self.dialect.is_es()
    }

    fn is_vulkan(&self) -> bool {
        self.dialect.target == Target::Vulkan
    }

    fn in_stage(&self, stage: Stage) -> bool {
        self.dialect.stage == Some(stage)
    }

    /// A token's position in the whole unit.
    fn index(&self, token: TokenRef) -> u32 {
        self.first_token + token.0
    }

    fn token(&self, token: TokenRef) -> &'a Token {
        let tokens = &self.unit.tokens;
        &tokens[(self.index(token) as usize).min(tokens.len() - 1)]
    }

    fn symbol(&self, token: TokenRef) -> Symbol {
        self.token(token).symbol
    }

    fn text(&self, token: TokenRef) -> &'a str {
        self.unit.text(self.symbol(token))
    }

    fn span(&self, range: impl Into<TokenRange>) -> Span {
        let TokenRange { start, end } = range.into();
        if start >= end {
            return self.token(TokenRef(start.saturating_sub(1))).span.after();
        }
        self.token(TokenRef(start)).span.cover(self.token(TokenRef(end - 1)).span)
    }

    fn refer(&mut self, token: TokenRef, target: Definition, access: Access) {
        self.module.references.push(Reference { token: self.index(token), target, access });
    }
}
