//! The spellings of settings' values, shared by flags, the editor and `glsl-lens.toml`.

use std::collections::BTreeMap;

use glsl_lens_base::{Code, Severity};
use glsl_lens_facts::{Stage, Target, Version};
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::HostChoice;
use crate::Host;

pub fn parse_stage(text: &str) -> Result<Stage, String> {
    Stage::from_name(text)
        .ok_or_else(|| unknown("stage", text, Stage::all().map(Stage::short_name)))
}

pub fn parse_target(text: &str) -> Result<Target, String> {
    match text.to_ascii_lowercase().as_str() {
        "opengl" => Ok(Target::OpenGl),
        "vulkan" => Ok(Target::Vulkan),
        _ => Err(unknown("target", text, ["opengl", "vulkan"])),
    }
}

/// Reads `330`, `300es` or `150 compatibility`.
pub fn parse_version(text: &str) -> Result<Version, String> {
    let digits = text.find(|it: char| !it.is_ascii_digit()).unwrap_or(text.len());
    let number: u16 = text[..digits].parse().map_err(|_| format!("`{text}` is no GLSL version"))?;
    let profile = Some(text[digits..].trim()).filter(|word| !word.is_empty());
    Version::from_directive(number.into(), profile).map_err(|error| error.to_string())
}

pub fn parse_host(text: &str) -> Result<HostChoice, String> {
    let names = Host::all().iter().map(|host| host.name.as_str());
    match Host::named(text) {
        Some(host) => Ok(HostChoice::Named(&host.name)),
        None if text == "none" => Ok(HostChoice::None),
        None => Err(unknown("host", text, names.chain(["none"]))),
    }
}

/// Reads `NAME`, which stands for 1, or `NAME=VALUE`.
pub fn parse_define(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    Ok((macro_name(name.trim())?, value.to_owned()))
}

/// A name, perhaps with parameters.
fn macro_name(text: &str) -> Result<String, String> {
    let name = text.split_once('(').map_or(text, |(name, _)| name);
    let is_name = name.starts_with(|it: char| !it.is_ascii_digit())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if is_name {
        Ok(text.to_owned())
    } else {
        Err(format!("`{text}` cannot be the name of a macro"))
    }
}

fn unknown<'a>(what: &str, text: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    format!("unknown {what} `{text}`; expected one of {}", known.join(", "))
}

/// A value that may be written with or without quotes.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string, a number or a boolean")]
enum Scalar {
    Text(String),
    Bool(bool),
    Integer(i64),
    Float(f64),
}

impl Scalar {
    fn into_text(self) -> String {
        match self {
            Scalar::Text(text) => text,
            Scalar::Bool(value) => u8::from(value).to_string(),
            Scalar::Integer(value) => value.to_string(),
            Scalar::Float(value) => format!("{value:?}"),
        }
    }
}

/// Editors have no way to leave a choice out, so `auto` and the empty string do that.
fn choice<'de, D: Deserializer<'de>, T>(
    input: D,
    parse: fn(&str) -> Result<T, String>,
) -> Result<Option<T>, D::Error> {
    let text = Option::<Scalar>::deserialize(input)?.map(Scalar::into_text);
    let text = text.filter(|text| !matches!(text.as_str(), "" | "auto"));
    text.map(|text| parse(&text)).transpose().map_err(D::Error::custom)
}

pub(crate) fn stage<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Stage>, D::Error> {
    choice(input, parse_stage)
}

pub(super) fn target<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Target>, D::Error> {
    choice(input, parse_target)
}

pub(crate) fn version<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Version>, D::Error> {
    choice(input, parse_version)
}

pub(super) fn host<'de, D: Deserializer<'de>>(input: D) -> Result<Option<HostChoice>, D::Error> {
    choice(input, parse_host)
}

pub(super) fn defines<'de, D: Deserializer<'de>>(
    input: D,
) -> Result<BTreeMap<String, String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a table of macros, or a list of \"NAME=VALUE\"")]
    enum Defines {
        Table(BTreeMap<String, Scalar>),
        List(Vec<String>),
    }
    let defines: Result<_, String> = match Defines::deserialize(input)? {
        Defines::Table(table) => table
            .into_iter()
            .map(|(name, value)| Ok((macro_name(&name)?, value.into_text())))
            .collect(),
        Defines::List(list) => list.iter().map(|text| parse_define(text)).collect(),
    };
    defines.map_err(D::Error::custom)
}

pub(super) fn severities<'de, D: Deserializer<'de>>(
    input: D,
) -> Result<BTreeMap<Code, Option<Severity>>, D::Error> {
    #[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
    #[serde(try_from = "String")]
    struct Key(Code);

    impl TryFrom<String> for Key {
        type Error = String;

        fn try_from(name: String) -> Result<Key, String> {
            let unknown = || format!("unknown code `{name}`; `glsl-lens explain` lists the codes");
            Code::from_name(&name).map(Key).ok_or_else(unknown)
        }
    }

    #[derive(Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Level {
        Error,
        Warning,
        Note,
        Off,
    }

    let severity = |level: Level| match level {
        Level::Error => Some(Severity::Error),
        Level::Warning => Some(Severity::Warning),
        Level::Note => Some(Severity::Note),
        Level::Off => None,
    };
    let table = BTreeMap::<Key, Level>::deserialize(input)?;
    Ok(table.into_iter().map(|(key, level)| (key.0, severity(level))).collect())
}

pub(super) fn uniforms<'de, D: Deserializer<'de>>(
    input: D,
) -> Result<BTreeMap<String, Vec<f64>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a number, a boolean or a list of numbers")]
    enum Value {
        Bool(bool),
        One(f64),
        Many(Vec<f64>),
    }
    let numbers = |value: Value| match value {
        Value::Bool(value) => vec![f64::from(value)],
        Value::One(value) => vec![value],
        Value::Many(values) => values,
    };
    let table = BTreeMap::<String, Value>::deserialize(input)?;
    Ok(table.into_iter().map(|(name, value)| (name, numbers(value))).collect())
}
