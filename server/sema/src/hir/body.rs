//! Statements and expressions.

use glsl_lens_base::Span;
use glsl_lens_facts::Overload;
pub use glsl_lens_syntax::ast::{BinaryOp, UnaryOp};
use la_arena::Idx;

use super::{FunctionId, Type, VariableId};

pub type ExprId = Idx<Expr>;

#[derive(Clone, Debug)]
pub enum Stmt {
    /// A local comes into being, with its initialiser if it has one.
    Declare(VariableId),
    Expr(ExprId),
    Block(Vec<Stmt>),
    If {
        condition: ExprId,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    Switch {
        selector: ExprId,
        cases: Vec<Case>,
    },
    /// Any loop. The first clause of a `for` stands before it.
    Loop(Box<Loop>),
    Return {
        value: Option<ExprId>,
        span: Span,
    },
    Break,
    Continue,
    /// Ends the invocation: `discard`, `terminateInvocation`, `terminateRayEXT` and the like.
    Discard,
    /// Turns the invocation into a helper, which runs on.
    Demote,
}

/// One label and the statements up to the next. They fall through.
#[derive(Clone, Debug)]
pub struct Case {
    /// A constant of the selector's type, or `None` for `default`.
    pub label: Option<ExprId>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug)]
pub struct Loop {
    /// `while (bool b = f())` declares `b` before the loop, and assigns it here.
    pub condition: Option<ExprId>,
    /// False for `do … while`, where `continue` goes to the condition.
    pub tests_first: bool,
    pub step: Option<ExprId>,
    pub body: Vec<Stmt>,
    /// The keyword.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    /// Where the user wrote it. For text from a macro's body, the macro's use.
    pub span: Span,
    pub(crate) value: Option<ValueRange>,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Error,
    /// [`Module::value`](super::Module::value) has it.
    Literal,
    Variable(VariableId),
    /// A member of a block without an instance name has that block's variable as its base.
    Field {
        base: ExprId,
        index: u32,
    },
    /// The base is a vector or a scalar.
    Swizzle {
        base: ExprId,
        lanes: Lanes,
    },
    /// The base is an array, a vector or a matrix.
    Index {
        base: ExprId,
        index: ExprId,
    },
    Unary(UnaryOp, ExprId),
    /// The operands have one scalar type, except in shifts, but may differ in shape: `vec3 * float`,
    /// `mat4 * vec4`. `==` compares whole values of any type. `&&` and `||` short-circuit.
    Binary(BinaryOp, ExprId, ExprId),
    /// With an `op`, the value is converted as for [`ExprKind::Binary`].
    Assign {
        op: Option<BinaryOp>,
        target: ExprId,
        value: ExprId,
    },
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Comma(ExprId, ExprId),
    /// An implicit conversion of each component to this expression's scalar type.
    Convert(ExprId),
    /// A constructor or an initialiser list. For an array or a struct, each argument has its
    /// element's type. For a numeric type, the arguments are as written, in any scalar type.
    Construct(Box<[ExprId]>),
    /// `in` arguments have their parameter's type. The others are places as written, whose scalar
    /// type may differ: the value is converted as it is copied back.
    Call {
        callee: Callee,
        arguments: Box<[ExprId]>,
    },
    /// `array.length()`. It has a value unless the array is sized at link time or by its buffer.
    Length(ExprId),
}

impl ExprKind {
    /// Visits the expressions that this one is made of, in the order in which they run.
    pub fn for_each_operand(&self, visit: impl FnMut(ExprId)) {
        let operands: &[ExprId] = match *self {
            ExprKind::Error | ExprKind::Literal | ExprKind::Variable(_) => &[],
            ExprKind::Field { base: only, .. }
            | ExprKind::Swizzle { base: only, .. }
            | ExprKind::Unary(_, only)
            | ExprKind::Convert(only)
            | ExprKind::Length(only) => &[only],
            ExprKind::Index { base: first, index: second }
            | ExprKind::Binary(_, first, second)
            | ExprKind::Assign { target: first, value: second, .. }
            | ExprKind::Comma(first, second) => &[first, second],
            ExprKind::Conditional { condition, then, otherwise } => &[condition, then, otherwise],
            ExprKind::Construct(ref arguments) | ExprKind::Call { ref arguments, .. } => arguments,
        };
        operands.iter().copied().for_each(visit);
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Callee {
    Function(FunctionId),
    Builtin(&'static Overload),
    /// An expression of a subroutine type.
    Subroutine(ExprId),
}

/// The components that a swizzle picks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lanes {
    pub(crate) picked: [u8; 4],
    pub(crate) count: u8,
}

impl Lanes {
    pub fn as_slice(&self) -> &[u8] {
        &self.picked[..usize::from(self.count)]
    }
}

/// One component of a constant, already wrapped or rounded to its scalar type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Uint(u64),
    Float(f64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ValueRange {
    pub(crate) start: u32,
    pub(crate) end: u32,
}
