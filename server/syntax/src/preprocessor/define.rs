//! `#define` and `#undef`.

use glsl_lens_base::{Code, Diagnostic, SourceKind, Span};
use glsl_lens_facts::Feature;
use rustc_hash::FxHashMap;

use super::Preprocessor;
use super::directive::Line;
use crate::{Macro, MacroDefinition, MacroUse, Symbol, Token, TokenKind, report};

/// What only the preprocessor needs to know about a macro.
#[derive(Clone, Debug, Default)]
pub(super) struct MacroState {
    pub(super) origin: MacroOrigin,
    /// Its expansion is being read, so its name is not expanded again.
    pub(super) busy: bool,
    /// For each token of the body, the parameter that it names. Empty without parameters.
    pub(super) parameter_at: Vec<Option<u32>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum MacroOrigin {
    #[default]
    User,
    /// From the options or a host's text. The shader may define it anew.
    Host,
    Predefined,
    Line,
    File,
}

impl Preprocessor<'_> {
    pub(super) fn define(&mut self, line: &Line) {
        let Some(name) = self.macro_name(line) else { return };
        self.check_name_length(name);
        if !self.may_change(name, "defined") {
            return;
        }
        let Some((parameters, body)) = self.split_parameters(&line.arguments) else { return };
        self.check_body(body, parameters.is_some());
        if let Some(old) = self.definition_of(name.symbol)
            && self.macros[old as usize].origin == MacroOrigin::User
        {
            if self.is_same_macro(old, &parameters, body) {
                return self.record_mention(old, name);
            }
            self.report_redefinition(old, name);
        }
        let origin = match self.reader.source.kind {
            SourceKind::User => MacroOrigin::User,
            SourceKind::Host => MacroOrigin::Host,
        };
        let place = MacroDefinition { name: name.span, directive: line.span };
        self.add_macro(name.symbol, Some(place), parameters, body, origin);
    }

    pub(super) fn undefine(&mut self, line: &Line) {
        let Some(name) = self.macro_name(line) else { return };
        self.forbid_excess(line, 1);
        if self.may_change(name, "undefined") && self.is_defined(name) {
            self.end_macro(name.symbol);
        }
    }

    /// Whether a name is a macro's. If so, this place is recorded as a use.
    pub(super) fn is_defined(&mut self, name: Token) -> bool {
        let definition = self.definition_of(name.symbol);
        definition.inspect(|&definition| self.record_mention(definition, name)).is_some()
    }

    fn record_mention(&mut self, definition: u32, name: Token) {
        self.record_use(definition, name, name.span);
    }

    /// Returns the index of the record when the use is written in the file itself.
    pub(super) fn record_use(&mut self, definition: u32, name: Token, span: Span) -> Option<usize> {
        let (position, origin) = (self.position(), name.origin);
        let (name, span, is_direct) = if name.is_from_macro() {
            let written = self.unit.macro_tokens[name.origin as usize - 1];
            let is_own = written.symbol == name.symbol && written.span.start < written.span.end;
            if !is_own || !self.recorded_body_uses.insert(name.origin) {
                return None;
            }
            (written.span, written.span, false)
        } else if self.reader.is_first_read {
            (name.span, span, true)
        } else {
            return None;
        };
        self.unit.macro_uses.push(MacroUse {
            definition,
            name,
            span,
            expansion: None,
            position,
            origin,
        });
        is_direct.then(|| self.unit.macro_uses.len() - 1)
    }

    pub(super) fn add_macro(
        &mut self,
        name: Symbol,
        definition: Option<MacroDefinition>,
        parameters: Option<Vec<Symbol>>,
        body: &[Token],
        origin: MacroOrigin,
    ) {
        self.end_macro(name);
        let mut state = MacroState { origin, ..MacroState::default() };
        if let Some(parameters) = &parameters {
            let indices: FxHashMap<Symbol, u32> = parameters.iter().copied().zip(0..).collect();
            state.parameter_at = body.iter().map(|it| indices.get(&it.symbol).copied()).collect();
        }
        let start = self.unit.macro_tokens.len() as u32;
        self.unit.macro_tokens.extend_from_slice(body);
        let (scope, body) = (self.position()..u32::MAX, start..start + body.len() as u32);
        self.word(name).definition = Some(self.macros.len() as u32);
        self.macros.push(state);
        self.unit.macros.push(Macro { name, definition, parameters, scope, body });
    }

    fn end_macro(&mut self, name: Symbol) {
        self.macro_generation += 1;
        if let Some(old) = self.word(name).definition.take() {
            self.unit.macros[old as usize].scope.end = self.position();
        }
    }

    /// Reports a name that is not the shader's to define. Returns whether to go on.
    fn may_change(&mut self, name: Token, action: &str) -> bool {
        let text = self.text(name);
        let reason = match text {
            "defined" => "it is an operator",
            "__LINE__" | "__FILE__" | "__VERSION__" => "it is predefined",
            _ if text.starts_with("GL_") => "names that start with `GL_` are reserved",
            _ => return true,
        };
        let is_operator = text == "defined";
        if self.reader.source.kind == SourceKind::User {
            let message = format!("{} cannot be {action}: {reason}", self.quoted(name));
            let error = Diagnostic::error(Code::ReservedName, name.span, message);
            if is_operator { self.report(error) } else { self.pedantic(error) }
        }
        !is_operator
    }

    /// Splits `NAME(a, b) body` into the parameters and the body.
    pub(super) fn split_parameters<'t>(
        &mut self,
        tokens: &'t [Token],
    ) -> Option<(Option<Vec<Symbol>>, &'t [Token])> {
        let (name, mut rest) = tokens.split_first()?;
        let is_adjacent = |next: &&Token| self.is_adjacent(*name, **next);
        let Some(&open) =
            rest.first().filter(is_adjacent).filter(|it| it.kind == TokenKind::LeftParen)
        else {
            return Some((None, rest));
        };
        rest = &rest[1..];
        let mut parameters: Vec<Symbol> = Vec::new();
        if let [close, body @ ..] = rest
            && close.kind == TokenKind::RightParen
        {
            return Some((Some(parameters), body));
        }
        let mut places: FxHashMap<Symbol, Span> = FxHashMap::default();
        while let [parameter, separator, tail @ ..] = rest {
            if parameter.kind != TokenKind::Name {
                let found = self.quoted(*parameter);
                self.error(parameter.span, format!("expected a parameter's name, found {found}"));
                return None;
            }
            if places.insert(parameter.symbol, parameter.span).is_some() {
                let shown = self.quoted(*parameter);
                self.error(parameter.span, format!("the macro has two parameters named {shown}"));
            }
            parameters.push(parameter.symbol);
            match separator.kind {
                TokenKind::Comma => rest = tail,
                TokenKind::RightParen => return Some((Some(parameters), tail)),
                _ => break,
            }
        }
        self.error(open.span, "the macro's parameters must be names and commas, and end with `)`");
        None
    }

    /// Whether no blank stands between two tokens. A line continuation is no blank.
    fn is_adjacent(&self, first: Token, second: Token) -> bool {
        let gap = Span { start: first.span.end, end: second.span.start, ..first.span };
        gap.start == gap.end || matches!(self.unit.sources.text(gap), "\\\n" | "\\\r\n" | "\\\r")
    }

    fn check_body(&mut self, body: &[Token], has_parameters: bool) {
        for (index, token) in body.iter().enumerate() {
            match token.kind {
                TokenKind::HashHash if index == 0 || index + 1 == body.len() => {
                    self.error(token.span, "`##` needs a token on each side");
                }
                // Desktop compilers paste in every version.
                TokenKind::HashHash
                    if (self.options.strict || self.dialect.is_es())
                        && !self.allows(Feature::TokenPasting) =>
                {
                    self.pedantic(report::needs(Feature::TokenPasting, token.span));
                }
                TokenKind::Hash if has_parameters => {
                    let message = "GLSL has no `#` operator, as it has no strings";
                    self.pedantic(Diagnostic::error(Code::Preprocessor, token.span, message));
                }
                _ => {}
            }
        }
    }

    fn is_same_macro(&self, old: u32, parameters: &Option<Vec<Symbol>>, body: &[Token]) -> bool {
        let old = &self.unit.macros[old as usize];
        let old_body = self.unit.macro_body(old);
        let spacing = |pair: &[Token]| self.is_adjacent(pair[0], pair[1]);
        old.parameters == *parameters
            && old_body.iter().map(|it| it.symbol).eq(body.iter().map(|it| it.symbol))
            && (!self.options.strict
                || old_body.windows(2).map(spacing).eq(body.windows(2).map(spacing)))
    }

    fn report_redefinition(&mut self, old: u32, name: Token) {
        let shown = self.quoted(name);
        let message = format!("the macro {shown} is already defined, and differently");
        let mut error = Diagnostic::error(Code::Redefinition, name.span, message)
            .with_help("remove the first definition with `#undef`");
        if let Some(first) = self.unit.macros[old as usize].definition {
            error = error.with_related(first.name, "the first definition");
        }
        self.report(error);
    }
}
