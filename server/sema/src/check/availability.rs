//! What this stage, version or target lacks, and the `#version` or `#extension` that would bring it.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};
use glsl_lens_facts::{Availability, Dialect, Feature, Stages, Target};
use glsl_lens_syntax::DirectiveKind;

use super::Checker;
use crate::display::list;

impl Checker<'_> {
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
