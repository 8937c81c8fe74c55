//! `#version`.

use glsl_lens_base::{Code, Diagnostic, Edit, Fix, SourceKind, Span};
use glsl_lens_facts::{ExtensionSet, Version};

use super::Preprocessor;
use super::directive::Line;
use crate::TokenKind;

impl Preprocessor<'_> {
    /// Reads the root's `#version` if it comes first, and fixes the dialect.
    pub(super) fn settle_version(&mut self, assumed: Option<Version>) {
        let oldest = Version::desktop(110);
        let default = self.options.default_version.or(self.options.strict.then_some(oldest));
        self.dialect.version = assumed.or(default);
        let hash = self.take_leading_directive("version");
        if let Some(line) = hash.and_then(|hash| self.read_directive(hash)) {
            self.unit.version_span = Some(line.span);
            // After a wrong one, what any version offers is allowed: one mistake, one error.
            self.dialect.version = self.read_version(&line);
            self.check_first_line(&line);
        }
        self.dialect.extensions = ExtensionSet::initial(self.dialect.version);
        self.extensions.named = self.dialect.extensions;
        self.unit.dialect = self.dialect;
    }

    fn read_version(&mut self, line: &Line) -> Option<Version> {
        if let [name] = line.arguments[..]
            && !self.options.strict
            && self.text(name).bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
        {
            let message = format!(
                "{} is no version, so this file is taken to be a template",
                self.quoted(name)
            );
            let help = "what any version offers is allowed, and unknown names are no errors";
            self.report(Diagnostic::warning(Code::Version, name.span, message).with_help(help));
            self.unit.incomplete = true;
            return None;
        }
        let mut arguments = line.arguments.iter().copied();
        let number = arguments.next().filter(|token| token.kind == TokenKind::IntLiteral);
        let profile = arguments.next().filter(|token| token.kind == TokenKind::Name);
        let digits = number.map(|token| self.text(token)).filter(|it| !it.starts_with('0'));
        let number: Option<u16> = digits.and_then(|digits| digits.parse().ok());
        let word = profile.map(|token| self.text(token));
        let message = match number.map(|number| Version::from_directive(number.into(), word)) {
            Some(Ok(version)) => {
                if let Some(error) = self.excess_arguments(line, 1 + usize::from(word.is_some())) {
                    self.report(Diagnostic { code: Code::Version, ..error });
                }
                return Some(version);
            }
            Some(Err(error)) => error.to_string(),
            None => "`#version` needs a version's number, such as `330` or `300 es`".to_owned(),
        };
        let mut error = Diagnostic::error(Code::Version, line.span, message);
        let written = self.reader.text(line.arguments_span());
        let digits: String = written.chars().filter(char::is_ascii_digit).take(4).collect();
        let is_meant = |version: &Version| format!("{digits:0<3}") == version.number.to_string();
        if let Some(meant) = Version::all().find(is_meant) {
            let text = format!("#version {}", meant.directive());
            error = error.with_fix(Fix::replace(format!("Write `{text}`"), line.span, text));
        }
        self.report(error);
        None
    }

    /// GLSL ES 3 allows not even a comment or an empty line above the directive.
    fn check_first_line(&mut self, line: &Line) {
        let is_es3 = self.dialect.version.is_some_and(|it| it.is_es() && it.number >= 300);
        let above = self.reader.text(Span { start: 0, ..line.span.before() });
        // Embedded shaders are cut out of their host file with blank lines above them.
        if is_es3 && above.contains(['\n', '\r']) && (self.options.strict || above.contains('/')) {
            let message = "in GLSL ES 3, `#version` must be on the very first line";
            let error = Diagnostic::warning(Code::Version, line.span, message);
            self.report(error.with_fix(self.move_to_top(line)));
        }
    }

    fn move_to_top(&self, line: &Line) -> Fix {
        let start = if self.reader.source.text.starts_with('\u{feff}') { 3 } else { 0 };
        let whole = Span { end: self.reader.offset, ..line.span };
        let ending = if self.reader.text(whole).ends_with(['\n', '\r']) { "" } else { "\n" };
        let text = format!("{}{ending}", self.reader.text(whole));
        let edits = vec![
            Edit { span: self.reader.span(start, start), text },
            Edit { span: whole, text: String::new() },
        ];
        Fix { title: "Move `#version` to the top".to_owned(), edits, safe: false }
    }

    /// A `#version` that is not the first thing in the root.
    pub(super) fn misplaced_version(&mut self, line: &Line) {
        if self.reader.source.kind == SourceKind::Host {
            return;
        }
        let is_in_root = self.outer_readers.is_empty();
        let first = self.unit.version_span.or(self.late_version_span);
        if first.is_none() {
            self.late_version_span = Some(line.span);
            self.late_version = self.read_version(line);
            self.unit.version_span = is_in_root.then_some(line.span);
        }
        // Hosts that join files drop the directive of an included one, or hoist it.
        if !is_in_root && !self.options.strict {
            return;
        }
        let error = |message: &str| Diagnostic::error(Code::Version, line.span, message);
        let misplaced = error("`#version` must come before everything but comments");
        match first {
            Some(first) if first.file != line.span.file && !self.options.strict => {}
            Some(first) => {
                self.report(error("a shader has one `#version`").with_related(first, "the first"));
            }
            None if !self.reader.conditionals.is_empty() => self.pedantic(misplaced),
            None => self.report(misplaced.with_fix(self.move_to_top(line))),
        }
    }
}
