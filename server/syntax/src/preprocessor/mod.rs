//! The preprocessor: files in, a unit's tokens and directives out.

mod arguments;
mod characters;
mod condition;
mod conditional;
mod define;
mod directive;
mod expand;
mod extension;
mod glslify;
mod include;
mod keywords;
mod literal;
mod predefined;
mod reader;
mod resume;
mod version;

use glsl_lens_base::{
    Code, Diagnostic, FileId, Severity, SourceFile, SourceKind, Span, checkpoint,
};
use glsl_lens_facts::{Dialect, Feature, Version};
use rustc_hash::{FxHashMap, FxHashSet};

use self::define::MacroState;
use self::expand::Pending;
use self::extension::Extensions;
use self::keywords::Spelling;
use self::reader::Reader;
pub(crate) use self::resume::{Trail, resume};
use crate::{Includes, Options, Symbol, Token, TokenKind, Unit, limits, report};

const TOKENS_PER_CHECKPOINT: usize = 1024;

pub(crate) fn run(root: SourceFile, options: &Options, includes: &mut dyn Includes) -> Unit {
    let (unit, late_version) = Preprocessor::new(root.clone(), options, includes).run(None);
    match late_version {
        // A misplaced `#version` is one mistake, so the text above it is read in that version too.
        Some(_) => Preprocessor::new(root, options, includes).run(late_version).0,
        None => unit,
    }
}

/// What is known about one symbol.
#[derive(Clone, Copy, Default)]
struct Word {
    /// The macro that it names now, as an index into the unit's.
    definition: Option<u32>,
    /// What it is as a word of the language, and the `Extensions::generation` for which that holds.
    spelling: Option<(Spelling, u32)>,
    /// It needs no more checks: it is a good literal, or its fault has been reported.
    checked: bool,
}

/// How much has been used of what [`limits`] allows.
#[derive(Default)]
struct Spent {
    expansion: usize,
    includes: usize,
    bytes: usize,
    errors: usize,
    warnings: usize,
}

struct Preprocessor<'a> {
    options: &'a Options,
    includes: &'a mut dyn Includes,
    unit: Unit,
    /// With the extensions that are enabled now.
    dialect: Dialect,
    extensions: Extensions,
    reader: Reader,
    /// The files that wait for `reader` to end, outermost first.
    outer_readers: Vec<Reader>,
    /// By symbol. It grows on demand.
    words: Vec<Word>,
    /// Beside `unit.macros`.
    macros: Vec<MacroState>,
    /// Counts the changes of which macros are defined.
    macro_generation: u32,
    /// What macros have produced, to be read before the file. The next token is the last.
    pending: Vec<Pending>,
    argument_depth: usize,
    /// The macro uses inside bodies that are recorded, by their `Token::origin`.
    recorded_body_uses: FxHashSet<u32>,
    /// The tokens that only their neighbours make keywords, with the kind they would have.
    soft_keywords: Vec<(u32, TokenKind)>,
    read_once: FxHashSet<FileId>,
    /// What each glslify module that was read exports.
    modules: FxHashMap<FileId, Option<Symbol>>,
    /// Whether the user's text has had a token outside directives.
    seen_code: bool,
    /// A number of tokens, and the braces that are open after them. It is counted on demand.
    brace_depth: (usize, isize),
    late_version: Option<Version>,
    late_version_span: Option<Span>,
    spent: Spent,
    /// A limit was passed, and nothing more is read.
    halted: bool,
}

impl<'a> Preprocessor<'a> {
    fn new(root: SourceFile, options: &'a Options, includes: &'a mut dyn Includes) -> Self {
        let mut unit = Unit { root: root.id, ..Unit::default() };
        unit.sources.insert(root.clone());
        unit.tokens.reserve((root.text.len() / 3).min(limits::TOKENS));
        Preprocessor {
            options,
            includes,
            unit,
            dialect: Dialect { stage: options.stage, target: options.target, ..Dialect::default() },
            extensions: Extensions::default(),
            reader: Reader::new(root, true),
            outer_readers: Vec::new(),
            words: Vec::new(),
            macros: Vec::new(),
            macro_generation: 0,
            pending: Vec::new(),
            argument_depth: 0,
            recorded_body_uses: FxHashSet::default(),
            soft_keywords: Vec::new(),
            read_once: FxHashSet::default(),
            modules: FxHashMap::default(),
            seen_code: false,
            brace_depth: (0, 0),
            late_version: None,
            late_version_span: None,
            spent: Spent::default(),
            halted: false,
        }
    }

    /// Also returns the version of a misplaced `#version` in a shader that has no other.
    fn run(mut self, assumed: Option<Version>) -> (Unit, Option<Version>) {
        let start = Span::new(self.unit.root, 0, 0);
        self.spend_bytes(self.reader.source.text.len(), start);
        self.settle_version(assumed);
        self.predefine();
        while let Some(hash) = self.take_leading_directive("extension") {
            self.directive(hash);
        }
        for file in &self.options.prelude {
            self.read_nested(file.clone(), start, None);
        }
        self.read_to_end();
        self.apply_aliases(0);
        for file in &self.options.epilogue {
            self.read_nested(file.clone(), start, None);
        }
        self.finish()
    }

    fn finish(mut self) -> (Unit, Option<Version>) {
        if self.halted {
            // Half a shader would only give errors that are not there.
            self.unit.tokens.clear();
            self.unit.macro_uses.clear();
            self.soft_keywords.clear();
            self.unit.incomplete = true;
            self.late_version = None;
        }
        keywords::resolve_soft(&mut self.unit, &self.soft_keywords);
        let end = self.unit.tokens.len() as u32;
        for definition in &mut self.unit.macros {
            definition.scope = definition.scope.start.min(end)..definition.scope.end.min(end);
        }
        let trail = &mut self.unit.trail;
        (trail.options, trail.diagnostics) = (self.options.clone(), self.unit.diagnostics.len());
        (trail.macros, trail.soft_keywords) = (self.macros, self.soft_keywords);
        (trail.spent_bytes, trail.spent_expansion) = (self.spent.bytes, self.spent.expansion);
        (self.unit, self.late_version)
    }

    fn read_to_end(&mut self) {
        let is_user = self.reader.source.kind == SourceKind::User;
        while let Some(token) = self.next_from_file() {
            self.seen_code |= is_user;
            self.code(token);
        }
        self.close_conditionals();
    }

    /// Takes a token of the file that is in no directive.
    #[inline]
    fn code(&mut self, token: Token) {
        if token.kind == TokenKind::Name && self.definition_of(token.symbol).is_some() {
            self.expand_in_code(token);
        } else {
            self.emit(token);
        }
    }

    #[inline]
    fn emit(&mut self, mut token: Token) {
        match token.kind {
            TokenKind::Name => self.classify(&mut token),
            TokenKind::IntLiteral | TokenKind::FloatLiteral => self.check_number(token),
            TokenKind::StringLiteral => self.check_string(token),
            TokenKind::Unknown | TokenKind::Hash | TokenKind::HashHash => self.stray(&mut token),
            _ => {}
        }
        if self.unit.tokens.len() == limits::TOKENS {
            self.halt(token.span, format!("the shader has more than {} tokens", limits::TOKENS));
        } else if self.unit.tokens.len().is_multiple_of(TOKENS_PER_CHECKPOINT) {
            checkpoint();
        }
        self.unit.tokens.push(token);
    }

    #[inline]
    fn word(&mut self, symbol: Symbol) -> &mut Word {
        if symbol.index() >= self.words.len() {
            self.words.resize(self.unit.symbols.len() + 64, Word::default());
        }
        &mut self.words[symbol.index()]
    }

    #[inline]
    fn definition_of(&self, symbol: Symbol) -> Option<u32> {
        self.words.get(symbol.index())?.definition
    }

    fn text(&self, token: Token) -> &str {
        self.unit.text(token.symbol)
    }

    fn quoted(&self, token: Token) -> String {
        report::quoted(self.text(token))
    }

    fn position(&self) -> u32 {
        self.unit.tokens.len() as u32
    }

    fn allows(&self, feature: Feature) -> bool {
        feature.availability().allows(&self.dialect)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let count = match diagnostic.severity {
            Severity::Error => &mut self.spent.errors,
            _ => &mut self.spent.warnings,
        };
        let is_same = |it: &Diagnostic| it.span == diagnostic.span && it.code == diagnostic.code;
        let known = &mut self.unit.diagnostics;
        if self.halted || *count == limits::DIAGNOSTICS {
            return;
        }
        if !known.iter().any(|it| is_same(it) && it.severity <= diagnostic.severity) {
            *count += 1;
            known.push(diagnostic);
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(Code::Preprocessor, span, message));
    }

    /// Reports what the specification forbids and some compilers accept.
    fn pedantic(&mut self, mut diagnostic: Diagnostic) {
        if !self.options.strict {
            diagnostic.severity = Severity::Warning;
        }
        self.report(diagnostic);
    }

    #[cold]
    fn halt(&mut self, span: Span, message: String) {
        if !self.halted {
            self.unit.diagnostics.push(Diagnostic::error(Code::Limit, span, message));
        }
        self.halted = true;
    }

    fn spend_bytes(&mut self, bytes: usize, span: Span) {
        self.spent.bytes += bytes;
        if self.spent.bytes > limits::SOURCE_BYTES {
            let limit = limits::SOURCE_BYTES >> 20;
            self.halt(span, format!("the shader and its includes are larger than {limit} MiB"));
        }
    }
}
