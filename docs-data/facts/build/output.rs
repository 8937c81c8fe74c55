//! Writes Rust. What repeats is written once, to keep the tables small and quick to compile.

use std::collections::HashMap;

use crate::condition::{Alternative, Condition};
use crate::types::{BasicType, Numeric, Sampler};

#[derive(Default)]
pub(crate) struct Output {
    items: Vec<String>,
    /// The name of the item that holds each value.
    shared: HashMap<String, String>,
}

impl Output {
    pub(crate) fn item(&mut self, item: String) {
        self.items.push(item);
    }

    pub(crate) fn table(&mut self, name: &str, row_type: &str, rows: &[String]) {
        let (length, rows) = (rows.len(), rows.join(",\n"));
        self.item(format!("pub(crate) static {name}: [{row_type}; {length}] = [\n{rows}\n];"));
    }

    /// The name of a `const` or `static` with this value.
    pub(crate) fn share(&mut self, keyword: &str, ty: &str, value: String) -> String {
        let count = self.shared.len();
        let name = self.shared.entry(value).or_insert_with_key(|value| {
            self.items.push(format!("{keyword} V{count}: {ty} = {value};"));
            format!("V{count}")
        });
        name.clone()
    }

    /// An expression of type `&'static Availability`.
    pub(crate) fn availability(&mut self, condition: &Condition) -> String {
        let alternatives = list(condition.alternatives.iter().map(alternative));
        let value = format!("Availability {{ alternatives: &{alternatives} }}");
        format!("&{}", self.share("static", "Availability", value))
    }

    /// An expression of type `BuiltinType`.
    pub(crate) fn builtin_type(&mut self, ty: BasicType) -> String {
        self.share("const", "BuiltinType", format!("BuiltinType::Basic({})", basic_type(ty)))
    }

    pub(crate) fn finish(self) -> String {
        self.items.join("\n")
    }
}

/// The rows of a table, each once.
#[derive(Default)]
pub(crate) struct Distinct {
    pub(crate) rows: Vec<String>,
    indices: HashMap<String, usize>,
}

impl Distinct {
    pub(crate) fn index(&mut self, row: String) -> usize {
        *self.indices.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() - 1
        })
    }
}

pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<String>>().join(", "))
}

pub(crate) fn option(value: Option<String>) -> String {
    value.map_or("None".to_owned(), |value| format!("Some({value})"))
}

pub(crate) fn extensions<'a>(indices: impl IntoIterator<Item = &'a usize>) -> String {
    list(indices.into_iter().map(|index| format!("Extension({index})")))
}

pub(crate) fn basic_type(ty: BasicType) -> String {
    match ty {
        BasicType::Void => "BasicType::Void".to_owned(),
        BasicType::Handle(handle) => format!("BasicType::Handle(Handle::{handle:?})"),
        BasicType::Numeric(Numeric { scalar, columns, rows }) => {
            format!("BasicType::Numeric(Numeric::matrix(Scalar::{scalar:?}, {columns}, {rows}))")
        }
        BasicType::Sampler(Sampler { kind, scalar, dimension, arrayed, multisample, shadow }) => {
            format!(
                "BasicType::Sampler(Sampler {{ kind: SamplerKind::{kind:?}, \
                 scalar: Scalar::{scalar:?}, dimension: Dimension::{dimension:?}, \
                 arrayed: {arrayed}, multisample: {multisample}, shadow: {shadow} }})"
            )
        }
    }
}

fn alternative(alternative: &Alternative) -> String {
    let Alternative { versions, stages, target, extensions: indices } = alternative;
    format!(
        "Alternative {{ versions: {versions:?}, stages: {stages:?}, target: {}, extensions: &{} }}",
        option(target.map(|target| format!("Target::{target}"))),
        extensions(indices),
    )
}
