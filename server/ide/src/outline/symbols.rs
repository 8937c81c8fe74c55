//! What a file declares at its top level.

use glsl_lens_base::{FileId, Span};
use glsl_lens_project::FileAnalysis;
use glsl_lens_syntax::ast::{
    Declaration, Declarator, ItemKind, Member, Prototype, Qualifier, TokenRef, TypeName, TypeSpec,
};
use glsl_lens_syntax::{Options, Token, Unit, parse_text};

use crate::describe;
use crate::kind::Kind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// Its type or signature.
    pub detail: String,
    /// The whole declaration. It holds `name_span`.
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Symbol>,
}

/// In the order of the text, from all of the file's stages.
pub fn document_symbols(file: &FileAnalysis) -> Vec<Symbol> {
    in_order(file.shaders.iter().flat_map(|shader| of_unit(&shader.unit, file.file)).collect())
}

/// A quick look at a file that is not open: it follows no includes and checks nothing. Only the
/// offsets of its spans mean anything.
pub fn symbols_of_text(text: &str) -> Vec<Symbol> {
    let unit = parse_text(text, &Options::default());
    in_order(of_unit(&unit, unit.root))
}

fn in_order(mut symbols: Vec<Symbol>) -> Vec<Symbol> {
    symbols.sort_by_key(|symbol| symbol.name_span);
    symbols.dedup_by(|a, b| a.name_span == b.name_span && a.name == b.name);
    symbols
}

fn of_unit(unit: &Unit, file: FileId) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = Vec::new();
    for definition in &unit.macros {
        if let Some(place) = definition.definition.filter(|it| it.name.file == file) {
            let name = unit.text(definition.name).to_owned();
            let detail = describe::macro_head(unit, definition)[name.len()..].to_owned();
            let (span, name_span) = (place.directive, place.name);
            symbols.push(Symbol {
                name,
                kind: Kind::Macro,
                detail,
                span,
                name_span,
                children: Vec::new(),
            });
        }
    }
    for item in &unit.items {
        let tokens = &unit.tokens[item.tokens.start as usize..item.tokens.end as usize];
        if let Some((first, last)) =
            tokens.first().zip(tokens.last()).filter(|it| it.0.span.file == file)
        {
            let reader = ItemReader { unit, tokens, span: first.span.cover(last.span) };
            symbols.extend(
                reader.item(&item.ast.kind).into_iter().filter(|it| it.name_span.file == file),
            );
        }
    }
    symbols
}

struct ItemReader<'a> {
    unit: &'a Unit,
    tokens: &'a [Token],
    span: Span,
}

impl ItemReader<'_> {
    fn item(&self, kind: &ItemKind) -> Vec<Symbol> {
        match kind {
            ItemKind::Function(prototype, _)
            | ItemKind::Declaration(Declaration::Prototype(prototype)) => {
                self.function(prototype).into_iter().collect()
            }
            ItemKind::Declaration(Declaration::Variables { ty, declarators }) => {
                let is_const = ty.qualifiers.iter().any(|it| self.text(it.keyword) == "const");
                let kind = if is_const { Kind::Constant } else { Kind::Variable };
                let detail = self.qualifiers(&ty.qualifiers) + &self.type_name(&ty.spec);
                let structure = match &ty.spec.name {
                    TypeName::Struct { name: Some(name), members } => {
                        self.container(*name, Kind::Struct, "struct", members)
                    }
                    _ => None,
                };
                let variables =
                    declarators.iter().filter_map(|it| self.declarator(it, kind, &detail));
                // Alone, a variable is its whole declaration. Siblings may not overlap.
                let is_alone = structure.is_none() && declarators.len() == 1;
                let variables = variables.map(|it| Symbol {
                    span: if is_alone { it.span.cover(self.span) } else { it.span },
                    ..it
                });
                structure.into_iter().chain(variables).collect()
            }
            ItemKind::Declaration(Declaration::Block(block)) => {
                let detail = self.qualifiers(&block.qualifiers) + "block";
                let symbol = self.container(block.name, Kind::Block, &detail, &block.members);
                let instance = block
                    .instance
                    .iter()
                    .filter_map(|it| self.declarator(it, Kind::Variable, self.text(block.name)));
                symbol.into_iter().chain(instance).collect()
            }
            _ => Vec::new(),
        }
    }

    fn function(&self, prototype: &Prototype) -> Option<Symbol> {
        let parameters = self.spell(prototype.name.0 + 1, prototype.range.end);
        let detail =
            self.type_name(&prototype.result.spec) + " " + parameters.trim_end_matches(';');
        self.symbol(prototype.name, Kind::Function, detail, self.span)
    }

    fn container(
        &self,
        name: TokenRef,
        kind: Kind,
        detail: &str,
        members: &[Member],
    ) -> Option<Symbol> {
        let mut symbol = self.symbol(name, kind, detail.to_owned(), self.span)?;
        for member in members {
            let detail = self.type_name(&member.ty.spec);
            let fields = member
                .declarators
                .iter()
                .filter_map(|it| self.declarator(it, Kind::Field, &detail));
            symbol.children.extend(fields.filter(|it| symbol.span.contains(it.span)));
        }
        Some(symbol)
    }

    fn declarator(&self, declarator: &Declarator, kind: Kind, detail: &str) -> Option<Symbol> {
        let dimensions =
            declarator.dimensions.iter().map(|it| self.spell(it.range.start, it.range.end));
        let span = self.tokens.get(declarator.name.0 as usize)?.span;
        self.symbol(
            declarator.name,
            kind,
            format!("{detail}{}", dimensions.collect::<String>()),
            span,
        )
    }

    fn symbol(&self, name: TokenRef, kind: Kind, detail: String, span: Span) -> Option<Symbol> {
        let name_span = self.tokens.get(name.0 as usize)?.span;
        let (name, span) = (self.text(name).to_owned(), name_span.cover(span));
        Some(Symbol { name, kind, detail, span, name_span, children: Vec::new() })
    }

    fn qualifiers(&self, qualifiers: &[Qualifier]) -> String {
        let words = qualifiers.iter().map(|it| self.text(it.keyword));
        words.filter(|&word| word != "layout").flat_map(|word| [word, " "]).collect()
    }

    fn type_name(&self, spec: &TypeSpec) -> String {
        match spec.name {
            TypeName::Struct { name, .. } => name.map_or("struct", |it| self.text(it)).to_owned(),
            _ => self.spell(spec.range.start, spec.range.end),
        }
    }

    fn text(&self, token: TokenRef) -> &str {
        self.tokens.get(token.0 as usize).map_or("", |it| self.unit.text(it.symbol))
    }

    fn spell(&self, start: u32, end: u32) -> String {
        self.unit.spell(self.tokens.get(start as usize..end as usize).unwrap_or_default())
    }
}
