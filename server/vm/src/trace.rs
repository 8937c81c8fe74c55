//! What one invocation did.

use glsl_lens_base::Span;
use glsl_lens_facts::Numeric;
use glsl_lens_machine::Recorder;
use glsl_lens_sema::hir::Value;

use crate::shape::{decode, scalar_words};
use crate::word_count;

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// The first time that each operation made NaN or infinity out of finite numbers, in order.
    pub problems: Vec<Problem>,
    /// Whether there were more steps than a trace keeps.
    pub truncated: bool,
}

/// One stored scalar, vector or matrix. A struct or an array gives a step for each of its parts.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// What was stored to: `uv`, `light.color`, `weights[2]`. After a store to some components of a
    /// vector, the step has the whole vector. A function's result is `return`.
    pub name: String,
    /// The assignment's target, the declared name or the `return`.
    pub span: Span,
    /// The declared name of the variable.
    pub declaration: Span,
    pub ty: Numeric,
    pub value: Vec<Value>,
    /// The iteration, from 0, of each loop that is running, outermost first.
    pub iterations: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub span: Span,
    /// "sqrt of a negative number gives NaN"
    pub message: String,
    /// How many steps came before it.
    pub step: usize,
}

/// Stands for an index in the name of a [`Site::Store`].
pub(crate) const INDEX_MARK: char = '#';

/// A place in the code that records.
#[derive(Clone, Debug)]
pub(crate) enum Site {
    /// It records the value, the indices of the name, and the iterations.
    Store { name: String, span: Span, declaration: Span, ty: Numeric },
    /// It records whether the result is NaN, whether an operand is infinite, and whether the last
    /// operand is zero.
    Operation { name: &'static str, span: Span },
}

impl Trace {
    pub(crate) fn read(recorder: &Recorder, sites: &[Site]) -> Trace {
        let mut trace = Trace { truncated: recorder.truncated, ..Trace::default() };
        for record in &recorder.records {
            match sites[record.site as usize] {
                Site::Store { ref name, span, declaration, ty } => {
                    let (value, rest) = record.words.split_at(word_count(ty));
                    let (indices, iterations) = rest.split_at(name.matches(INDEX_MARK).count());
                    let fill = |name: String, index: &u32| {
                        name.replacen(INDEX_MARK, &index.to_string(), 1)
                    };
                    let value = value.chunks(scalar_words(ty.scalar) as usize);
                    trace.steps.push(Step {
                        name: indices.iter().fold(name.clone(), fill),
                        span,
                        declaration,
                        ty,
                        value: value.map(|words| decode(ty.scalar, words)).collect(),
                        iterations: iterations.to_vec(),
                    });
                }
                // A function has sites of its own wherever it is inlined.
                Site::Operation { name, span } => {
                    let message =
                        explain(name, std::array::from_fn(|fact| record.words[fact] != 0));
                    if !trace.problems.iter().any(|it| it.span == span && it.message == message) {
                        trace.problems.push(Problem { span, message, step: trace.steps.len() });
                    }
                }
            }
        }
        trace
    }
}

fn explain(name: &str, [is_nan, has_infinity, ends_in_zero]: [bool; 3]) -> String {
    let is_operator = !name.starts_with(char::is_alphabetic);
    let name = if is_operator { &format!("`{name}`") } else { name };
    let cause = match (name, is_nan) {
        _ if has_infinity => format!("{name} with an infinite operand"),
        ("`/`", true) => "zero divided by zero".into(),
        ("`/`", false) if ends_in_zero => "division by zero".into(),
        ("sqrt" | "inversesqrt" | "log" | "log2" | "pow", true) => {
            format!("{name} of a negative number")
        }
        ("inversesqrt" | "log" | "log2", false) => format!("{name} of zero"),
        ("asin" | "acos" | "atanh", true) => format!("{name} of a number outside -1 to 1"),
        ("acosh", true) => "acosh of a number below 1".into(),
        ("normalize", _) => "normalize of a vector of length zero".into(),
        ("mod", _) if ends_in_zero => "mod by zero".into(),
        ("inverse", _) => "inverse of a matrix whose determinant is zero".into(),
        (_, true) => name.into(),
        (_, false) => return format!("{name} overflows to infinity"),
    };
    format!("{cause} gives {}", if is_nan { "NaN" } else { "infinity" })
}
