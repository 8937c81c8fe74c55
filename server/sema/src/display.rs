//! Types, signatures and values as GLSL text.

use std::fmt::Write;

use glsl_lens_facts::{self as facts, BasicType, Direction, Role, Scalar};

use crate::hir::{
    CooperativeMatrix, ExprId, FunctionId, Length, Module, Storage, Type, Value, VariableId,
};

/// Longer arrays are cut short in the text of a value.
const SHOWN_ELEMENTS: usize = 16;

impl Module {
    pub fn type_name(&self, ty: Type) -> String {
        match ty {
            Type::Error => "?".to_owned(),
            Type::Void => "void".to_owned(),
            Type::String => "string".to_owned(),
            Type::Numeric(numeric) => numeric.to_string(),
            Type::Sampler(sampler) => sampler.to_string(),
            Type::Handle(handle) => BasicType::Handle(handle).to_string(),
            Type::Struct(id) | Type::Reference(id) if self[id].name.is_empty() => "struct".into(),
            Type::Struct(id) | Type::Reference(id) => self[id].name.to_string(),
            Type::Subroutine(id) => self[id].name.to_string(),
            Type::Cooperative(matrix) => cooperative_name(matrix),
            Type::Array(_) => {
                let mut name = self.type_name(self.types.innermost(ty));
                for length in self.types.dimensions(ty) {
                    match length {
                        Length::Fixed(length) => _ = write!(name, "[{length}]"),
                        Length::Implicit | Length::Runtime => name.push_str("[]"),
                    }
                }
                name
            }
        }
    }

    /// `vec3 shade(vec3 normal, out float depth)`
    pub fn signature(&self, function: FunctionId) -> String {
        let function = &self[function];
        let parameters: Vec<String> =
            function.parameters.iter().map(|&id| self.parameter_text(id)).collect();
        format!("{} {}({})", self.type_name(function.result), function.name, parameters.join(", "))
    }

    fn parameter_text(&self, parameter: VariableId) -> String {
        let parameter = &self[parameter];
        let qualifier = match parameter.storage {
            Storage::Parameter(Direction::Out) => "out ",
            Storage::Parameter(Direction::InOut) => "inout ",
            _ if parameter.qualifiers.is_const => "const ",
            _ => "",
        };
        let text = format!("{qualifier}{} {}", self.type_name(parameter.ty), parameter.name);
        text.trim_end().to_owned()
    }

    /// The value of a constant expression, as a literal or a constructor.
    pub fn value_text(&self, expr: ExprId) -> Option<String> {
        Some(self.constant_text(self[expr].ty, self.value(expr)?))
    }

    fn constant_text(&self, ty: Type, values: &[Value]) -> String {
        let parts: Vec<String> = match ty {
            Type::Numeric(numeric) => {
                let parts: Vec<String> =
                    values.iter().map(|&value| literal(value, numeric.scalar)).collect();
                if numeric.is_scalar() {
                    return parts.concat();
                }
                parts
            }
            Type::Array(id) => {
                let element = self[id].element;
                let elements = values.chunks(self.types.components(element).max(1));
                let more = (elements.len() > SHOWN_ELEMENTS).then(|| "…".to_owned());
                let shown = elements.take(SHOWN_ELEMENTS).map(|it| self.constant_text(element, it));
                shown.chain(more).collect()
            }
            Type::Struct(id) => {
                let mut rest = values;
                let fields = self[id].fields.iter().map(|field| {
                    let count = self.types.components(field.ty).min(rest.len());
                    let (own, after) = rest.split_at(count);
                    rest = after;
                    self.constant_text(field.ty, own)
                });
                fields.collect()
            }
            Type::Cooperative(matrix) => {
                values.iter().map(|&value| literal(value, matrix.component)).collect()
            }
            _ => Vec::new(),
        };
        format!("{}({})", self.type_name(ty), parts.join(", "))
    }
}

fn cooperative_name(matrix: CooperativeMatrix) -> String {
    let CooperativeMatrix { component, scope, rows, columns, role } = matrix;
    let constant = |prefix: &str, value: u8| {
        let mut all = facts::all_variables().iter().filter(|it| it.name.starts_with(prefix));
        let found =
            all.find(|it| matches!(it.role, Role::Constant(&[own]) if own == i64::from(value)));
        found.map_or(value.to_string(), |it| it.name.to_owned())
    };
    let (scope, role) = (constant("gl_Scope", scope), constant("gl_MatrixUse", role));
    format!("coopmat<{component}, {scope}, {rows}, {columns}, {role}>")
}

fn literal(value: Value, scalar: Scalar) -> String {
    match value {
        Value::Bool(value) => value.to_string(),
        Value::Int(value) => value.to_string(),
        Value::Uint(value) => format!("{value}u"),
        Value::Float(value) if scalar == Scalar::Double => format!("{value:?}"),
        Value::Float(value) => format!("{:?}", value as f32),
    }
}

/// "a, b or c"
pub(crate) fn list<T: AsRef<str>>(items: impl IntoIterator<Item = T>, last: &str) -> String {
    let items: Vec<T> = items.into_iter().collect();
    let mut text = String::new();
    for (index, item) in items.iter().enumerate() {
        if index + 1 == items.len() && index > 0 {
            _ = write!(text, " {last} ");
        } else if index > 0 {
            text.push_str(", ");
        }
        text.push_str(item.as_ref());
    }
    text
}

/// "1 argument", "2 arguments"
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
