//! The names that are written in a shader's files, and what each one means.

use glsl_lens_base::{SourceKind, Span};
use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::{
    Access, Definition, Expr, ExprKind, FunctionId, Reference, Storage, StructId, VariableId,
};
use glsl_lens_syntax::{Macro, Symbol, Unit};

use crate::cursor::Cursor;
use crate::scope;
use crate::shape::Shape;

/// What a name stands for, within one analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    Variable(VariableId),
    Function(FunctionId),
    Struct(StructId),
    Field(StructId, u32),
    /// Any overload of the built-in function that is spelt like the name.
    BuiltinFunction,
    /// An index into the unit's macros.
    Macro(u32),
    MacroParameter(u32, Symbol),
}

impl From<Definition> for Meaning {
    fn from(definition: Definition) -> Meaning {
        match definition {
            Definition::Variable(id) => Meaning::Variable(id),
            Definition::Function(id) => Meaning::Function(id),
            Definition::Struct(id) => Meaning::Struct(id),
            Definition::Field(id, index) => Meaning::Field(id, index),
            Definition::BuiltinFunction(_) => Meaning::BuiltinFunction,
        }
    }
}

impl Meaning {
    /// Whether the language, and no file, gives it its name.
    pub(crate) fn is_builtin(self, analysis: &Analysis) -> bool {
        let module = &analysis.module;
        match self {
            Meaning::Variable(id) => module[id].builtin.is_some(),
            Meaning::Struct(id) | Meaning::Field(id, _) => module[id].is_builtin,
            Meaning::BuiltinFunction => true,
            Meaning::Macro(index) => analysis.unit.macros[index as usize].definition.is_none(),
            Meaning::Function(_) | Meaning::MacroParameter(..) => false,
        }
    }

    pub(crate) fn is_local(self, analysis: &Analysis) -> bool {
        match self {
            Meaning::Variable(id) => {
                matches!(analysis.module[id].storage, Storage::Local | Storage::Parameter(_))
            }
            Meaning::MacroParameter(..) => true,
            _ => false,
        }
    }

    /// Its name in the declaration that counts: a function's definition, and the shader's own
    /// where its host has one too. For a name from a macro's body, the macro's use.
    pub(crate) fn span(self, analysis: &Analysis) -> Option<Span> {
        let module = &analysis.module;
        match self {
            Meaning::Variable(id) => Some(module[id].span),
            Meaning::Function(id) => Some(module[id].span),
            Meaning::Struct(id) => Some(module[id].span),
            Meaning::Field(id, index) => Some(module[id].fields.get(index as usize)?.span),
            Meaning::Macro(index) => Some(analysis.unit.macros[index as usize].definition?.name),
            Meaning::BuiltinFunction | Meaning::MacroParameter(..) => None,
        }
    }

    /// The unit's token at [`Meaning::span`].
    pub(crate) fn declaring_token(self, analysis: &Analysis) -> Option<u32> {
        let span = self.span(analysis)?;
        self.declaring_tokens(analysis)
            .find(|&token| analysis.unit.tokens[token as usize].span == span)
    }

    pub(crate) fn declaring_tokens(self, analysis: &Analysis) -> impl Iterator<Item = u32> {
        let references = analysis.module.references.iter();
        references
            .filter(move |it| it.access == Access::Declare && Meaning::from(it.target) == self)
            .map(|reference| reference.token)
    }
}

/// Whether the span is in the text that a host puts around the shader.
pub(crate) fn is_hosts(analysis: &Analysis, span: Span) -> bool {
    analysis.unit.sources.get(span.file).is_some_and(|it| it.kind == SourceKind::Host)
}

/// One place where a name is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Occurrence {
    /// For a name in a macro's body, its place in the `#define`.
    pub(crate) span: Span,
    pub(crate) meaning: Meaning,
    pub(crate) access: Access,
    /// `##` made the name, so the text under `span` is something else.
    pub(crate) is_pasted: bool,
}

/// Every name that was understood. A place in a macro's body comes once for each use of the macro.
pub(crate) fn occurrences(analysis: &Analysis) -> impl Iterator<Item = Occurrence> {
    let references = analysis.module.references.iter();
    of_macros(&analysis.unit).chain(references.filter_map(|it| of_reference(&analysis.unit, it)))
}

pub(crate) fn occurrences_named<'a>(
    analysis: &'a Analysis,
    name: &'a str,
) -> impl Iterator<Item = Occurrence> {
    let unit = &analysis.unit;
    let is_named = move |it: &&Reference| {
        unit.tokens.get(it.token as usize).is_some_and(|token| unit.text(token.symbol) == name)
    };
    let references = analysis.module.references.iter().filter(is_named);
    let macros = of_macros(unit).filter(move |it| unit.sources.text(it.span) == name);
    macros.chain(references.filter_map(|it| of_reference(unit, it)))
}

fn of_macros(unit: &Unit) -> impl Iterator<Item = Occurrence> {
    let definitions = unit.macros.iter().zip(0..).flat_map(|(it, index)| in_macro(unit, it, index));
    let uses = unit.macro_uses.iter().map(|it| Occurrence {
        span: it.name,
        meaning: Meaning::Macro(it.definition),
        access: Access::Read,
        is_pasted: false,
    });
    definitions.chain(uses)
}

fn of_reference(unit: &Unit, reference: &Reference) -> Option<Occurrence> {
    let token = unit.tokens.get(reference.token as usize)?;
    let span = unit.macro_origin(reference.token).unwrap_or(token.span);
    let is_pasted = unit.sources.text(span) != unit.text(token.symbol);
    Some(Occurrence { span, meaning: reference.target.into(), access: reference.access, is_pasted })
}

/// A macro's own name, and its parameters wherever they stand.
fn in_macro(unit: &Unit, definition: &Macro, index: u32) -> Vec<Occurrence> {
    let Some(place) = definition.definition else { return Vec::new() };
    let occurrence = |span, meaning, access| Occurrence { span, meaning, access, is_pasted: false };
    let mut found = vec![occurrence(place.name, Meaning::Macro(index), Access::Declare)];
    let Some(parameters) = &definition.parameters else { return found };
    let text = unit.sources.get(place.name.file).map_or("", |file| &file.text);
    let mut access = Access::Declare;
    let lexemes = crate::lexeme::lexemes(text, place.name.end);
    for lexeme in lexemes.take_while(|it| it.start < place.directive.end) {
        if lexeme.text == ")" {
            access = Access::Read;
        } else if let Some(&symbol) = parameters.iter().find(|&&it| unit.text(it) == lexeme.text) {
            let meaning = Meaning::MacroParameter(index, symbol);
            found.push(occurrence(lexeme.span(place.name.file), meaning, access));
        }
    }
    found
}

impl Cursor<'_> {
    /// What the word means. Where the checker did not read it (in a skipped branch, a macro that is
    /// never used or a broken statement), this is what the name would mean here.
    pub(crate) fn meaning(&self) -> Option<Meaning> {
        if self.word_text().is_empty() || self.in_comment {
            return None;
        }
        let mut named = occurrences_named(self.analysis, self.word_text());
        let exact = named.find(|it| it.span == self.word && !it.is_pasted);
        exact.map(|it| it.meaning).or_else(|| self.guess_meaning())
    }

    pub(crate) fn guess_meaning(&self) -> Option<Meaning> {
        let (analysis, name) = (self.analysis, self.word_text());
        if self.layout_list().is_some() {
            return None;
        }
        if let Some(base) = self.before_dot() {
            return Shape::of(self, base)?.field(analysis, name);
        }
        let at_end = || scope::lookup(analysis, analysis.unit.tokens.len() as u32, name);
        match self.directive() {
            None if self.in_directive => None,
            None => scope::lookup(analysis, self.token, name),
            // A macro's body may name what is declared after it.
            Some("define") => scope::lookup(analysis, self.token, name).or_else(at_end),
            Some("if" | "ifdef" | "ifndef" | "elif" | "undef") => {
                let macros = &analysis.unit.macros;
                let index = macros.iter().position(|it| analysis.unit.text(it.name) == name)?;
                Some(Meaning::Macro(index as u32))
            }
            Some(_) => None,
        }
    }
}

/// What the call whose name is written at `span` resolves to. A call that failed has nothing,
/// although its name still refers to some overload.
pub(crate) fn callee_at(analysis: &Analysis, span: Span) -> Option<Definition> {
    let (unit, module) = (&analysis.unit, &analysis.module);
    let is_there = |it: &&Reference| of_reference(unit, it).is_some_and(|it| it.span == span);
    let reference = module.references.iter().find(is_there)?;
    let start = unit.tokens[reference.token as usize].span.before();
    let is_call = |it: &Expr| it.span.before() == start && matches!(it.kind, ExprKind::Call { .. });
    module.exprs.values().any(is_call).then_some(reference.target)
}
