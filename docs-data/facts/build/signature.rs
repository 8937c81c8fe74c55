//! Reads one signature, whose types may still be generic.

use std::fmt;

use crate::Result;
use crate::condition::Condition;
use crate::context::Context;
use crate::source::{self, split_off};

#[derive(Clone)]
pub(crate) struct Signature {
    pub(crate) result: String,
    pub(crate) name: String,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) condition: Condition,
}

#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    pub(crate) type_name: String,
    /// For an array, its length if it has one.
    pub(crate) length: Option<Option<i64>>,
    /// A variant of `Direction`.
    pub(crate) direction: &'static str,
    /// For a `const` parameter, where it is not constant after all.
    pub(crate) varying_in: Option<Condition>,
}

/// Reads `type name(parameters[, optional if availability]) | availability`.
/// An optional parameter makes a second signature.
pub(crate) fn read(context: &Context, text: &str, section: &Condition) -> Result<Vec<Signature>> {
    const SHAPE: &str = "expected `type name(parameters)`";
    let (text, narrower) = split_off(text, "|");
    let (head, list) = text.strip_suffix(')').and_then(|it| it.split_once('(')).ok_or(SHAPE)?;
    let (result, name) = head.split_once(' ').ok_or(SHAPE)?;
    let (required, optional) = split_off(list, "[,");
    let short = Signature {
        result: result.to_owned(),
        name: source::name(name.trim())?,
        parameters: parameters(context, required)?,
        condition: context.narrow(section, narrower)?,
    };
    let Some(optional) = optional else { return Ok(vec![short]) };
    let optional = optional.strip_suffix(']').ok_or("a `[,` is not closed")?;
    let (optional, narrower) = split_off(optional, " if ");
    let mut long = short.clone();
    long.parameters.push(parameter(context, optional)?);
    long.condition = context.narrow(&short.condition, narrower)?;
    Ok(vec![short, long])
}

/// Reads a list in which a `$name` may stand for some of the parameters.
fn parameters(context: &Context, list: &str) -> Result<Vec<Parameter>> {
    let mut all = Vec::new();
    for text in list.split(',').map(str::trim).filter(|it| !it.is_empty()) {
        if text.starts_with('$') {
            all.extend(parameters(context, context.definition(text)?)?);
        } else {
            all.push(parameter(context, text)?);
        }
    }
    Ok(all)
}

/// Reads `qualifier type name[length] unless availability`.
fn parameter(context: &Context, text: &str) -> Result<Parameter> {
    let (text, unless) = split_off(text, " unless ");
    let (text, length) = split_off(text, "[");
    let (qualifier, type_name, name) = match *text.split_whitespace().collect::<Vec<&str>>() {
        [type_name, name] => ("in", type_name, name),
        [qualifier, type_name, name] => (qualifier, type_name, name),
        _ => return Err(format!("`{text}` is not `type name`")),
    };
    let direction = match qualifier {
        "in" | "const" => "In",
        "out" => "Out",
        "inout" => "InOut",
        _ => return Err(format!("`{qualifier}` is not `const`, `out` or `inout`")),
    };
    let varying_in = match (qualifier, unless) {
        ("const", _) => Some(context.condition(unless.unwrap_or("never"))?),
        (_, Some(_)) => return Err("only a `const` parameter takes `unless`".to_owned()),
        (_, None) => None,
    };
    let size =
        |text: &str| (text != "]").then(|| source::number(text.trim_end_matches(']'))).transpose();
    let length = length.map(size).transpose()?;
    let (name, type_name) = (source::name(name)?, type_name.to_owned());
    Ok(Parameter { name, type_name, length, direction, varying_in })
}

/// As the specifications write it.
impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let declare = |Parameter { name, type_name, length, direction, .. }: &Parameter| {
            let length = match length {
                Some(Some(length)) => format!("[{length}]"),
                Some(None) => "[]".to_owned(),
                None => String::new(),
            };
            match *direction {
                "In" => format!("{type_name} {name}{length}"),
                _ => format!("{} {type_name} {name}{length}", direction.to_lowercase()),
            }
        };
        let parameters: Vec<String> = self.parameters.iter().map(declare).collect();
        write!(f, "{} {}({})", self.result, self.name, parameters.join(", "))
    }
}
