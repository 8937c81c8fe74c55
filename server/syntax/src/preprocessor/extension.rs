//! `#extension`.

use glsl_lens_base::{Code, Diagnostic, Fix, Severity, SourceKind};
use glsl_lens_facts::{Extension, ExtensionSet, Target};

use super::Preprocessor;
use super::directive::Line;
use crate::report::closest;
use crate::{Token, TokenKind, limits};

/// The prefixes that Khronos has registered and that shaders use, after `GL_`.
const VENDORS: [&str; 34] = [
    "3DL", "AMD", "AMDX", "ANDROID", "ANGLE", "APPLE", "ARB", "ARM", "ATI", "CHROMIUM", "DMP",
    "EXT", "FJ", "GOOGLE", "HUAWEI", "IBM", "IMG", "INTEL", "KHR", "KHX", "MESA", "MESAX", "NV",
    "NVX", "OES", "OML", "OVR", "QCOM", "SEC", "SGIS", "SGIX", "VALVE", "VIV", "WEBGL",
];

/// They only change the preprocessor, and `#line` and `#include` ask for one of them.
const PATH_EXTENSIONS: [&str; 3] = [
    "GL_GOOGLE_include_directive",
    "GL_GOOGLE_cpp_style_line_directive",
    "GL_ARB_shading_language_include",
];

#[derive(Default)]
pub(super) struct Extensions {
    /// Those that are on by themselves, and not because another implies them.
    pub(super) named: ExtensionSet,
    warned: ExtensionSet,
    pub(super) allow_paths: bool,
    /// Counts the changes, each of which may change the keywords.
    pub(super) generation: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Behaviour {
    Require,
    Enable,
    Warn,
    Disable,
}

const BEHAVIOURS: [(&str, Behaviour); 4] = [
    ("require", Behaviour::Require),
    ("enable", Behaviour::Enable),
    ("warn", Behaviour::Warn),
    ("disable", Behaviour::Disable),
];

impl Preprocessor<'_> {
    pub(super) fn extension(&mut self, line: &Line) {
        let Some((name, behaviour)) = self.read_extension(line) else { return };
        self.check_extension_place(line);
        let text = self.text(name);
        let is_about_paths = PATH_EXTENSIONS.contains(&text);
        let known = Extension::from_name(text);
        if text == "all" {
            return self.set_all(name, behaviour);
        }
        self.extensions.allow_paths |= is_about_paths && behaviour != Behaviour::Disable;
        match known {
            Some(extension) if extension.availability().allows(&self.dialect) => {
                self.set_behaviour(extension, behaviour);
            }
            _ if is_about_paths => return,
            Some(extension) => self.unavailable_extension(extension, name, behaviour),
            None => return self.unknown_extension(name, behaviour),
        }
        self.extensions_changed();
    }

    fn read_extension(&mut self, line: &Line) -> Option<(Token, Behaviour)> {
        let (name, word) = match line.arguments[..] {
            [name, colon, word, ..]
                if name.kind == TokenKind::Name && colon.kind == TokenKind::Colon =>
            {
                (name, word)
            }
            _ => {
                let message = "write `#extension NAME : BEHAVIOUR`";
                let help = "the behaviour is `require`, `enable`, `warn` or `disable`";
                self.report(Diagnostic::error(Code::Extension, line.span, message).with_help(help));
                self.unit.incomplete = true;
                return None;
            }
        };
        if let Some(error) = self.excess_arguments(line, 3) {
            self.report(Diagnostic { code: Code::Extension, ..error });
        }
        if let Some(&(_, behaviour)) = BEHAVIOURS.iter().find(|it| it.0 == self.text(word)) {
            return Some((name, behaviour));
        }
        let found = self.quoted(word);
        let message = format!("expected `require`, `enable`, `warn` or `disable`, found {found}");
        let mut error = Diagnostic::error(Code::Extension, word.span, message);
        if let Some(meant) = closest(self.text(word), BEHAVIOURS.iter().map(|it| it.0)) {
            error = error.with_fix(Fix::replace(format!("Write `{meant}`"), word.span, meant));
        }
        self.report(error);
        (self.text(name) != "all").then_some((name, Behaviour::Enable))
    }

    fn check_extension_place(&mut self, line: &Line) {
        // Vulkan's compilers, and most desktop drivers, take the directive anywhere.
        let is_enforced = self.dialect.target == Target::OpenGl
            && (self.options.strict || self.dialect.is_es())
            && self.reader.source.kind == SourceKind::User;
        if self.seen_code && is_enforced {
            let message = "`#extension` must come before all declarations";
            self.pedantic(Diagnostic::error(Code::Extension, line.span, message));
        }
    }

    fn set_all(&mut self, name: Token, behaviour: Behaviour) {
        if matches!(behaviour, Behaviour::Require | Behaviour::Enable) {
            let message = "`all` only goes with `warn` or `disable`";
            return self.report(Diagnostic::error(Code::Extension, name.span, message));
        }
        let dialect = self.unit.dialect;
        for extension in Extension::all().filter(|it| it.availability().allows(&dialect)) {
            self.set_behaviour(extension, behaviour);
        }
        self.extensions.allow_paths = behaviour == Behaviour::Warn;
        self.extensions_changed();
    }

    fn set_behaviour(&mut self, extension: Extension, behaviour: Behaviour) {
        let Extensions { named, warned, .. } = &mut self.extensions;
        if behaviour == Behaviour::Disable {
            named.remove(extension)
        } else {
            named.insert(extension)
        }
        if behaviour == Behaviour::Warn {
            warned.insert(extension)
        } else {
            warned.remove(extension)
        }
    }

    fn extensions_changed(&mut self) {
        let position = self.position();
        self.dialect.extensions = ExtensionSet::default();
        for extension in self.extensions.named.iter() {
            self.dialect.extensions.enable(extension);
        }
        self.extensions.generation += 1;
        for (changes, initial, set) in [
            (
                &mut self.unit.extension_changes,
                self.unit.dialect.extensions,
                self.dialect.extensions,
            ),
            (
                &mut self.unit.warned_extension_changes,
                ExtensionSet::default(),
                self.extensions.warned,
            ),
        ] {
            changes.pop_if(|last| last.0 == position);
            if changes.last().map_or(initial, |last| last.1) != set {
                changes.push((position, set));
            }
        }
    }

    fn unavailable_extension(&mut self, extension: Extension, name: Token, behaviour: Behaviour) {
        let message = format!("`{}` needs {}", extension.name(), extension.availability());
        let error = Diagnostic::error(Code::Extension, name.span, message);
        if behaviour == Behaviour::Require {
            self.pedantic(error);
        } else {
            self.report(Diagnostic { severity: Severity::Warning, ..error });
        }
        // Drivers offer extensions in more versions than their specifications name.
        if behaviour == Behaviour::Require || !self.options.strict {
            self.set_behaviour(extension, behaviour);
        }
    }

    fn unknown_extension(&mut self, name: Token, behaviour: Behaviour) {
        let (text, shown) = (self.text(name).to_owned(), self.quoted(name));
        let vendor = text.strip_prefix("GL_").and_then(|rest| rest.split_once('_'));
        let could_exist = vendor.is_some_and(|(vendor, _)| VENDORS.contains(&vendor));
        let prefixed = format!("GL_{}", text.trim_start_matches("GL_"));
        let mut diagnostic = if could_exist {
            if behaviour == Behaviour::Disable
                || std::mem::replace(&mut self.word(name.symbol).checked, true)
            {
                return;
            }
            (self.unit.incomplete, self.unit.has_unmodelled_extension) = (true, true);
            self.predefine_integer(&text, "1");
            let message =
                format!("{shown} is not modelled, so what it might allow is not reported");
            Diagnostic::new(Severity::Note, Code::Extension, name.span, message)
        } else {
            let severity =
                if behaviour == Behaviour::Require { Severity::Error } else { Severity::Warning };
            Diagnostic::new(
                severity,
                Code::Extension,
                name.span,
                format!("there is no extension {shown}"),
            )
        };
        // Looking for the spelling is slow, and of no use once messages are left out.
        let is_heard = self.spent.errors.max(self.spent.warnings) < limits::DIAGNOSTICS;
        let names = Extension::all().map(Extension::name);
        if is_heard && let Some(meant) = closest(&prefixed, names) {
            let fix = Fix::replace(format!("Write `{meant}`"), name.span, meant);
            diagnostic = diagnostic.with_help(format!("did you mean `{meant}`?")).with_fix(fix);
        }
        self.report(diagnostic);
    }
}
