//! The options, and where they come from.

use std::fmt;
use std::path::Path;

use ec4rs::property::{FinalNewline, IndentSize, IndentStyle};
use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};

const WIDEST_INDENT: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    Tabs,
    Spaces(u8),
}

/// Where the `{` of a block of several lines goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Braces {
    #[default]
    Keep,
    SameLine,
    NextLine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub indent: Indent,
    pub braces: Braces,
    /// Whether a last line that lacks its line break gets one.
    pub final_newline: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { indent: Indent::Spaces(4), braces: Braces::Keep, final_newline: true }
    }
}

/// The `[format]` table of `glsl-lens.toml`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub indent: Option<Indent>,
    pub braces: Option<Braces>,
}

impl Options {
    /// These options, overridden by the file's `.editorconfig` and then by the settings.
    pub fn for_file(mut self, path: &Path, settings: &Settings) -> Options {
        if let Ok(mut properties) = ec4rs::properties_of(path) {
            properties.use_fallbacks();
            let size = match properties.get::<IndentSize>() {
                Ok(IndentSize::Value(size)) => Some(size.clamp(1, WIDEST_INDENT.into()) as u8),
                _ => None,
            };
            self.indent = match (properties.get::<IndentStyle>(), self.indent) {
                (Ok(IndentStyle::Tabs), _) | (Err(_), Indent::Tabs) => Indent::Tabs,
                (_, Indent::Spaces(own)) => Indent::Spaces(size.unwrap_or(own)),
                (Ok(IndentStyle::Spaces), Indent::Tabs) => Indent::Spaces(size.unwrap_or(4)),
            };
            if let Ok(FinalNewline::Value(wanted)) = properties.get::<FinalNewline>() {
                self.final_newline = wanted;
            }
        }
        self.with(settings)
    }

    /// These options, overridden by the settings.
    pub fn with(self, settings: &Settings) -> Options {
        let indent = settings.indent.unwrap_or(self.indent);
        Options { indent, braces: settings.braces.unwrap_or(self.braces), ..self }
    }
}

impl<'de> Deserialize<'de> for Indent {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Indent, D::Error> {
        deserializer.deserialize_any(IndentVisitor)
    }
}

struct IndentVisitor;

impl Visitor<'_> for IndentVisitor {
    type Value = Indent;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a number of spaces from 1 to {WIDEST_INDENT}, or \"tab\"")
    }

    fn visit_i64<E: de::Error>(self, count: i64) -> Result<Indent, E> {
        let spaces = u8::try_from(count).ok().filter(|it| (1..=WIDEST_INDENT).contains(it));
        spaces.map(Indent::Spaces).ok_or_else(|| E::invalid_value(Unexpected::Signed(count), &self))
    }

    fn visit_u64<E: de::Error>(self, count: u64) -> Result<Indent, E> {
        self.visit_i64(count.try_into().unwrap_or(i64::MAX))
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Indent, E> {
        match word {
            "tab" => Ok(Indent::Tabs),
            _ => Err(E::invalid_value(Unexpected::Str(word), &self)),
        }
    }
}
