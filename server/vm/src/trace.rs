//! What one invocation did.

use glsl_lens_base::Span;
use glsl_lens_facts::Numeric;
use glsl_lens_sema::hir::Value;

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
