//! Raising findings: one for each slip, with the way out where there is one.

use glsl_lens_base::{Code, Diagnostic, Fix, Severity, Span};
use glsl_lens_facts::{Availability, Dialect, Feature, Stages, Target};
use glsl_lens_syntax::ast::{TokenRange, TokenRef};
use glsl_lens_syntax::{DirectiveKind, TokenKind, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::display::list;
use crate::hir::Type;
use crate::limits::MAX_DIAGNOSTICS;

#[derive(Default)]
pub(super) struct Reporter {
    diagnostics: Vec<Diagnostic>,
    /// The statements of the current declaration that the parser had to repair.
    distrusted: Vec<Span>,
    /// All the declarations so far that it had to repair.
    repaired: Vec<Span>,
    reported: FxHashSet<(Code, Span)>,
    /// How many findings were raised, with those that were held back.
    pub(super) raised: usize,
    /// How often something was wrong or not understood.
    pub(super) doubts: usize,
    /// The stage does not exist in this version, which explains every other such error.
    stage_is_missing: bool,
}

impl Reporter {
    pub(super) fn count(&self) -> usize {
        self.diagnostics.len()
    }

    pub(super) fn is_clean(&self) -> bool {
        self.doubts == 0
    }

    /// Notes that something was not understood, though it may be right.
    pub(super) fn note_doubt(&mut self) {
        self.doubts += 1;
    }

    pub(super) fn has_repairs(&self) -> bool {
        !self.distrusted.is_empty()
    }

    /// Whether the declaration around a place was repaired.
    pub(super) fn was_repaired(&self, place: Span) -> bool {
        self.repaired.iter().any(|declaration| declaration.contains(place))
    }

    pub(super) fn trust_everything(&mut self) {
        self.distrusted.clear();
    }

    pub(super) fn finish(mut self, unit: &Unit) -> Vec<Diagnostic> {
        if self.diagnostics.is_empty() {
            return Vec::new();
        }
        let in_code = unit.macro_uses.iter().filter(|it| it.expansion.is_some());
        let macro_at: FxHashMap<Span, u32> = in_code.map(|it| (it.span, it.definition)).collect();
        for diagnostic in &mut self.diagnostics {
            let Some(&index) = macro_at.get(&diagnostic.span) else { continue };
            let used = &unit.macros[index as usize];
            let body = unit.macro_body(used);
            if let (Some(_), [first, ..], [.., last]) = (used.definition, body, body) {
                let message = format!("in the macro `{}`", unit.text(used.name));
                *diagnostic = diagnostic.clone().with_related(first.span.cover(last.span), message);
            }
            // An edit there would replace the macro's name, not the text at fault.
            let span = diagnostic.span;
            diagnostic.fixes.retain(|fix| !fix.edits.iter().any(|edit| edit.span == span));
        }
        self.diagnostics
    }
}

/// The kinds of rule that vendors' extensions relax.
fn extensions_may_lift(code: Code) -> bool {
    use Code::*;
    matches!(
        code,
        Version
            | StageVersion
            | BuiltinVersion
            | BuiltinRedeclaration
            | Qualifier
            | Layout
            | ArraySize
    )
}

impl Checker<'_> {
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        let has_stopped = !self.has_steps_left();
        let may_be_allowed =
            self.unit.has_unmodelled_extension && extensions_may_lift(diagnostic.code);
        let reporter = &mut self.reporter;
        reporter.raised += 1;
        reporter.doubts += usize::from(diagnostic.is_error());
        let Span { file, start, end } = diagnostic.span;
        let overlaps = |it: &Span| it.file == file && it.start <= end && start <= it.end;
        let is_explained = reporter.stage_is_missing && diagnostic.code == Code::BuiltinStage;
        if is_explained
            || may_be_allowed
            || has_stopped
            || reporter.count() > MAX_DIAGNOSTICS
            || reporter.distrusted.iter().any(overlaps)
        {
            return;
        }
        if reporter.count() == MAX_DIAGNOSTICS {
            let message = format!("more than {MAX_DIAGNOSTICS} findings: the rest are not shown");
            reporter.diagnostics.push(Diagnostic::error(Code::Limit, diagnostic.span, message));
        } else if reporter.reported.insert((diagnostic.code, diagnostic.span)) {
            reporter.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(code, span, message));
    }

    /// A breach that common drivers and tools let pass: an error only when strict.
    pub(super) fn pedantic(&mut self, diagnostic: Diagnostic) {
        let severity = if self.options.strict { Severity::Error } else { Severity::Warning };
        self.report(Diagnostic { severity, ..diagnostic });
    }

    pub(super) fn name_of(&self, ty: Type) -> String {
        self.module.type_name(ty)
    }

    /// Holds back findings in the statements around repairs: the repair may be the wrong one.
    pub(super) fn distrust_repairs(&mut self, repairs: &[TokenRef], length: u32) {
        let ends_statement = |token: &u32| {
            let kind = self.token(TokenRef(*token)).kind;
            matches!(kind, TokenKind::Semicolon | TokenKind::LeftBrace | TokenKind::RightBrace)
        };
        let around = |repair: &TokenRef| {
            let start = (0..repair.0).rev().find(ends_statement).map_or(0, |token| token + 1);
            let is_last = |token: &u32| {
                ends_statement(token) || (*token == repair.0 && self.ends_line(*repair))
            };
            let end = (repair.0..length).find(is_last).map_or(length, |token| token + 1);
            self.span(TokenRange { start, end })
        };
        self.reporter.distrusted = repairs.iter().map(around).collect();
        if self.reporter.has_repairs() {
            self.reporter.note_doubt();
            self.reporter.repaired.push(self.span(TokenRange { start: 0, end: length }));
        }
    }

    fn ends_line(&self, token: TokenRef) -> bool {
        let gap = self.span(token).after().cover(self.span(TokenRef(token.0 + 1)).before());
        self.unit.sources.text(gap).contains(['\n', '\r'])
    }

    pub(super) fn check_stage_exists(&mut self) {
        let Some(stage) = self.dialect.stage else { return };
        let exists = |dialect: &Dialect| stage.availability().allows(dialect);
        let mut changes = self.unit.extension_changes.iter();
        if exists(&self.dialect)
            || changes.any(|it| exists(&Dialect { extensions: it.1, ..self.dialect }))
        {
            return;
        }
        let span = self.unit.version_span.unwrap_or(Span::new(self.unit.root, 0, 0));
        let message = format!("{} has no {} shaders", self.dialect_name(), stage.name());
        let error = Diagnostic::error(Code::StageVersion, span, message);
        self.report(self.with_remedies(error, stage.availability()));
        self.reporter.stage_is_missing = true;
        self.dialect.version = None;
    }

    /// Reports a feature that this dialect lacks. Returns whether it has it.
    pub(super) fn require(&mut self, feature: Feature, span: Span) -> bool {
        let allowed = self.has(feature);
        if !allowed {
            self.report(self.unavailable(
                Code::Version,
                feature.description(),
                feature.availability(),
                span,
            ));
        }
        allowed
    }

    /// Says that `subject` is not in this stage, or not in this version, and where it is.
    pub(super) fn unavailable(
        &self,
        code: Code,
        subject: &str,
        availability: &Availability,
        span: Span,
    ) -> Diagnostic {
        if self.dialect.stage.is_some_and(|stage| !availability.all_stages().contains(stage))
            && !availability.all_stages().is_empty()
        {
            return self.wrong_stage(code, subject, availability.all_stages(), span);
        }
        let remedies = availability.remedies(&self.dialect);
        let only_target = remedies.target.is_some()
            && remedies.version.is_none()
            && remedies.extensions.is_empty();
        let (code, place) = match code {
            Code::Version if only_target => (Code::Target, self.target_name().to_owned()),
            _ if only_target => (code, self.target_name().to_owned()),
            _ => (code, self.dialect_name()),
        };
        let error = Diagnostic::error(code, span, format!("{subject} is not available in {place}"));
        self.with_remedies(error, availability)
    }

    pub(super) fn wrong_stage(
        &self,
        code: Code,
        subject: &str,
        stages: Stages,
        span: Span,
    ) -> Diagnostic {
        let here = self.dialect.stage.map_or("these", |stage| stage.name());
        let elsewhere = list(stages.iter().map(|stage| stage.name()), "and");
        let code = if code == Code::Version { Code::Qualifier } else { code };
        Diagnostic::error(code, span, format!("{subject} does not exist in {here} shaders"))
            .with_help(format!("it exists in {elsewhere} shaders"))
    }

    fn target_name(&self) -> &'static str {
        if self.is_vulkan() { "GLSL for Vulkan" } else { "GLSL for OpenGL" }
    }

    pub(super) fn dialect_name(&self) -> String {
        self.dialect
            .version
            .map_or_else(|| self.target_name().to_owned(), |version| version.to_string())
    }

    /// Adds what would make the thing available, as help and as fixes.
    pub(super) fn with_remedies(
        &self,
        mut diagnostic: Diagnostic,
        availability: &Availability,
    ) -> Diagnostic {
        let remedies = availability.remedies(&self.dialect);
        let mut ways: Vec<String> = Vec::new();
        let top = Span::new(self.unit.root, self.text_start(), self.text_start());
        if let Some(version) = remedies.version {
            let directive = format!("#version {}", version.directive());
            ways.push(format!("`{directive}`"));
            diagnostic.fixes.push(match self.unit.version_span {
                Some(span) => Fix::replace(format!("Change to `{directive}`"), span, directive),
                None => {
                    Fix::replace(format!("Add `{directive}`"), top, directive + self.line_break())
                }
            });
        }
        for extension in remedies.extensions.iter().take(2) {
            ways.push(format!("the extension `{}`", extension.name()));
            let directive = format!("#extension {} : require", extension.name());
            let title = format!("Enable `{}`", extension.name());
            diagnostic.fixes.push(self.insert_after_header(title, &directive, false));
        }
        match remedies.target {
            Some(Target::Vulkan) => ways.push("the Vulkan target".to_owned()),
            Some(Target::OpenGl) => ways.push("the OpenGL target".to_owned()),
            None => {}
        }
        match ways.is_empty() {
            true if availability.all_stages().is_empty() => diagnostic,
            true => diagnostic.with_help(format!("it exists in {availability}")),
            false => diagnostic.with_help(format!("it needs {}", list(ways, "or"))),
        }
    }

    /// A fix that adds a line after `#version`, or after the `#extension`s too.
    pub(super) fn insert_after_header(
        &self,
        title: String,
        line: &str,
        after_extensions: bool,
    ) -> Fix {
        let in_root = self.unit.directives.iter().filter(|it| it.span.file == self.unit.root);
        let (mut open_conditionals, mut pending, mut anchor) =
            (0_u32, false, self.unit.version_span);
        for directive in in_root.filter(|_| after_extensions) {
            match directive.kind {
                DirectiveKind::If => open_conditionals += 1,
                DirectiveKind::Endif => open_conditionals = open_conditionals.saturating_sub(1),
                DirectiveKind::Extension => pending = true,
                _ => {}
            }
            if pending && open_conditionals == 0 {
                (anchor, pending) = (Some(directive.span), false);
            }
        }
        let line_break = self.line_break();
        match anchor {
            Some(span) => Fix::replace(title, span.after(), format!("{line_break}{line}")),
            None => {
                let top = Span::new(self.unit.root, self.text_start(), self.text_start());
                Fix::replace(title, top, format!("{line}{line_break}"))
            }
        }
    }

    fn root_text(&self) -> &str {
        self.unit.sources.get(self.unit.root).map_or("", |file| &file.text)
    }

    /// Where the shader's text begins. A shader embedded in another file has blanks before it.
    fn text_start(&self) -> u32 {
        let text = self.root_text();
        (text.len()
            - text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}').len())
            as u32
    }

    fn line_break(&self) -> &'static str {
        let first_line = self.root_text().split_inclusive('\n').next().unwrap_or_default();
        if first_line.ends_with("\r\n") { "\r\n" } else { "\n" }
    }
}
