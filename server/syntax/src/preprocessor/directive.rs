//! Reads a directive's line and runs it. `#line`, `#pragma` and `#error` are here too.

use glsl_lens_base::{Code, Diagnostic, Fix, Severity, Span};
use glsl_lens_facts::Feature;

use super::Preprocessor;
use crate::report::{closest, excerpt};
use crate::{Directive, DirectiveKind, Token, TokenKind};

const DIRECTIVES: [(&str, DirectiveKind); 15] = [
    ("define", DirectiveKind::Define),
    ("undef", DirectiveKind::Undef),
    ("if", DirectiveKind::If),
    ("ifdef", DirectiveKind::If),
    ("ifndef", DirectiveKind::If),
    ("elif", DirectiveKind::Elif),
    ("else", DirectiveKind::Else),
    ("endif", DirectiveKind::Endif),
    ("include", DirectiveKind::Include),
    ("moj_import", DirectiveKind::Include),
    ("version", DirectiveKind::Version),
    ("extension", DirectiveKind::Extension),
    ("line", DirectiveKind::Line),
    ("pragma", DirectiveKind::Pragma),
    ("error", DirectiveKind::Error),
];

pub(super) fn directive_kind(name: &str) -> DirectiveKind {
    DIRECTIVES.iter().find(|it| it.0 == name).map_or(DirectiveKind::Other, |it| it.1)
}

/// One directive, as it is written.
pub(super) struct Line {
    pub(super) kind: DirectiveKind,
    pub(super) span: Span,
    pub(super) name: Token,
    pub(super) arguments: Vec<Token>,
}

impl Line {
    /// Empty, after the name, when there are no arguments.
    pub(super) fn arguments_span(&self) -> Span {
        match self.arguments.first() {
            Some(first) => Span { end: self.span.end, ..first.span },
            None => self.span.after(),
        }
    }
}

impl Preprocessor<'_> {
    /// Reads the directive whose `#` was just taken. `None` when the `#` is alone.
    pub(super) fn read_directive(&mut self, hash: Span) -> Option<Line> {
        use DirectiveKind::{Error, Include, Other, Pragma};
        self.reader.at_line_start = false;
        let name = self.next_in_line()?;
        let kind = directive_kind(self.text(name));
        let was_quiet = self.reader.quiet;
        self.reader.quiet |= matches!(kind, Pragma | Error | Include | Other);
        let arguments = self.rest_of_line();
        self.reader.quiet = was_quiet;
        let span = hash.cover(arguments.last().unwrap_or(&name).span);
        let line = Line { kind, span, name, arguments };
        if self.reader.is_first_read {
            self.unit.directives.push(Directive { kind, span, arguments: line.arguments_span() });
        }
        Some(line)
    }

    pub(super) fn directive(&mut self, hash: Span) {
        let Some(line) = self.read_directive(hash) else { return };
        match line.kind {
            DirectiveKind::Define => self.define(&line),
            DirectiveKind::Undef => self.undefine(&line),
            DirectiveKind::If
            | DirectiveKind::Elif
            | DirectiveKind::Else
            | DirectiveKind::Endif => {
                self.conditional(&line);
                self.skip_inactive();
            }
            DirectiveKind::Include => self.include(&line),
            DirectiveKind::Version => self.misplaced_version(&line),
            DirectiveKind::Extension => self.extension(&line),
            DirectiveKind::Line => self.line(&line),
            DirectiveKind::Pragma => self.pragma(&line),
            DirectiveKind::Error => self.user_error(&line),
            DirectiveKind::Other => self.unknown_directive(&line),
        }
    }

    /// The error for arguments past the first `count`, if there are any.
    pub(super) fn excess_arguments(&self, line: &Line, count: usize) -> Option<Diagnostic> {
        let first = *line.arguments.get(count)?;
        let span = Span { end: line.span.end, ..first.span };
        let message =
            format!("unexpected {} at the end of `#{}`", self.quoted(first), self.text(line.name));
        let fix = Fix::replace("Remove it", span, "");
        let fix = Fix { safe: self.reader.text(span) == ";", ..fix };
        Some(Diagnostic::error(Code::Preprocessor, span, message).with_fix(fix))
    }

    /// The macro name that a directive starts with.
    pub(super) fn macro_name(&mut self, line: &Line) -> Option<Token> {
        let first = line.arguments.first();
        let name = first.filter(|token| token.kind == TokenKind::Name).copied();
        if name.is_none() {
            let message = format!("`#{}` needs the name of a macro", self.text(line.name));
            self.error(first.map_or(line.span, |token| token.span), message);
        }
        name
    }

    fn line(&mut self, line: &Line) {
        let mut tokens = self.expand_condition(&line.arguments);
        if let Some(path) = tokens.pop_if(|token| token.kind == TokenKind::StringLiteral)
            && self.options.strict
            && !self.extensions.allow_paths
        {
            let message = "a file name in `#line` needs GL_GOOGLE_cpp_style_line_directive \
                           or GL_ARB_shading_language_include";
            self.report(Diagnostic::error(Code::Version, path.span, message));
        }
        let Some((number, rest)) = self.evaluate_prefix(&tokens, line, true) else { return };
        if !rest.is_empty() {
            let Some((file, rest)) = self.evaluate_prefix(rest, line, true) else { return };
            if let Some(&extra) = rest.first() {
                return self.error(extra.span, "`#line` takes a line and at most a file number");
            }
            self.reader.file_number = file;
        }
        let next = number.saturating_add(i64::from(!self.allows(Feature::LineNamesNextLine)));
        let real = self.reader.line_of(self.reader.offset);
        self.reader.line_shift = next.saturating_sub(real);
    }

    fn pragma(&mut self, line: &Line) {
        let words: Vec<&str> = line.arguments.iter().take(6).map(|it| self.text(*it)).collect();
        match words[..] {
            ["once"] => {
                self.read_once.insert(self.reader.source.id);
            }
            ["STDGL", "invariant", "(", "all", ")"] => {
                self.unit.invariant_all.get_or_insert(line.span);
            }
            ["optimize" | "debug", "(", "on" | "off", ")"] => self.check_pragma_place(line),
            // As openFrameworks and Panda3D write it.
            ["include", _, ..] if !self.options.strict => {
                let (name, arguments) = (line.arguments[0], line.arguments[1..].to_vec());
                self.include(&Line { name, arguments, ..*line });
            }
            ["glslify", ":", ..] if !self.options.strict => self.glslify(line),
            _ => {}
        }
    }

    fn check_pragma_place(&mut self, line: &Line) {
        if !self.dialect.is_es() && self.is_inside_braces() {
            let message =
                format!("`#pragma {}` must stand outside functions", self.text(line.arguments[0]));
            self.pedantic(Diagnostic::error(Code::Preprocessor, line.span, message));
        }
    }

    fn is_inside_braces(&mut self) -> bool {
        let (counted, depth) = &mut self.brace_depth;
        for token in &self.unit.tokens[std::mem::replace(counted, self.unit.tokens.len())..] {
            *depth += token.kind.brace_step();
        }
        *depth > 0
    }

    fn user_error(&mut self, line: &Line) {
        let text = self.reader.text(line.arguments_span());
        let message = format!("#error {}", excerpt(text, 300));
        let mut error = Diagnostic::error(Code::Preprocessor, line.span, message.trim_end());
        if self.unit.incomplete && !self.options.strict {
            // What could not be read might have defined the macro that it asks for.
            error.severity = Severity::Warning;
        }
        self.report(error);
    }

    fn unknown_directive(&mut self, line: &Line) {
        let name = self.text(line.name);
        let is_hosts = |pattern: &String| match pattern.strip_suffix('*') {
            Some(prefix) => name.starts_with(prefix),
            None => name == pattern,
        };
        if self.options.host_directives.iter().any(is_hosts) {
            return;
        }
        let message = format!("there is no directive `#{}`", excerpt(name, 60));
        let mut error = Diagnostic::error(Code::Preprocessor, line.name.span, message);
        let meant = match name {
            "elseif" | "elsif" => Some("elif"),
            "import" => Some("include"),
            _ => closest(name, DIRECTIVES.iter().map(|it| it.0)),
        };
        if let Some(meant) = meant {
            let fix = Fix::replace(format!("Write `#{meant}`"), line.name.span, meant);
            error = error.with_help(format!("did you mean `#{meant}`?")).with_fix(fix);
        }
        // Do what was surely meant, so that the slip has no further errors.
        let meant = meant.map(directive_kind);
        // A line such as Godot's `#VERSION_DEFINES` marks where an engine puts its own text.
        let is_marker = meant.is_none()
            && name.len() > 2
            && name.bytes().all(|it| it.is_ascii_uppercase() || it == b'_')
            && directive_kind(&name.to_ascii_lowercase()) == DirectiveKind::Other
            && line.arguments.is_empty();
        if is_marker && !self.options.strict {
            error.severity = Severity::Warning;
            self.unit.incomplete = true;
            self.report(error.with_help("an engine may replace it, so unknown names are no errors"))
        } else if name == "warning" {
            self.pedantic(error)
        } else {
            self.report(error)
        }
        match meant {
            Some(DirectiveKind::Define) => self.define(line),
            Some(DirectiveKind::Include) => self.unit.incomplete = true,
            Some(DirectiveKind::If | DirectiveKind::Endif) => {
                self.reader.conditionals_in_doubt = true
            }
            _ => {}
        }
    }
}
