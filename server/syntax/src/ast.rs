//! The tree of one top-level declaration.
//!
//! It holds no text, only positions of tokens counted from the declaration's first token. So it
//! depends on the kinds of the tokens alone, and stays valid when the declaration moves.
//! Positions name tokens that were really written, never those that a repair made up.

/// One token: a name, a keyword, a literal or an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TokenRef(pub u32);

/// The tokens `start..end`. It is empty for something that a repair made up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenRange {
    pub start: u32,
    pub end: u32,
}

impl From<TokenRef> for TokenRange {
    fn from(token: TokenRef) -> TokenRange {
        TokenRange { start: token.0, end: token.0 + 1 }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: ItemKind,
    /// The tokens at which the text was repaired. Other errors near them are not to be trusted.
    pub repairs: Vec<TokenRef>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ItemKind {
    Declaration(Declaration),
    Function(Prototype, Block),
    /// A lone `;`.
    Empty,
    /// No repair worked. Any name in it may have been declared by it.
    Broken,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Declaration {
    /// `uniform vec3 a, b[2];`. There may be no declarators: `struct S { … };`.
    Variables {
        ty: QualifiedType,
        declarators: Vec<Declarator>,
    },
    Prototype(Prototype),
    /// `precision highp float;`
    Precision {
        precision: TokenRef,
        ty: TypeSpec,
    },
    Block(InterfaceBlock),
    /// `layout(triangles) in;`
    Defaults(Vec<Qualifier>),
    /// `invariant a, b;`, `layout(constant_id = 1) gl_X;` or `layout(buffer_reference) buffer B;`
    Requalify {
        qualifiers: Vec<Qualifier>,
        names: Vec<TokenRef>,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub struct InterfaceBlock {
    pub qualifiers: Vec<Qualifier>,
    pub name: TokenRef,
    pub members: Vec<Member>,
    pub instance: Option<Declarator>,
}

/// One line of a struct or a block.
#[derive(Debug, PartialEq, Eq)]
pub struct Member {
    pub ty: QualifiedType,
    pub declarators: Vec<Declarator>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Declarator {
    pub name: TokenRef,
    pub dimensions: Vec<ArrayDimension>,
    /// It alone may be, or hold, an [`ExprKind::List`].
    pub initializer: Option<Expr>,
}

/// `[size]` or `[]`. The outermost comes first.
#[derive(Debug, PartialEq, Eq)]
pub struct ArrayDimension {
    pub size: Option<Expr>,
    pub range: TokenRange,
}

#[derive(Debug, PartialEq, Eq)]
pub struct QualifiedType {
    /// In the order written.
    pub qualifiers: Vec<Qualifier>,
    pub spec: TypeSpec,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Qualifier {
    pub keyword: TokenRef,
    pub arguments: QualifierArguments,
}

#[derive(Debug, PartialEq, Eq)]
pub enum QualifierArguments {
    None,
    Layout(Vec<LayoutItem>),
    /// The types of `subroutine(A, B)`.
    Subroutine(Vec<TokenRef>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct LayoutItem {
    pub name: TokenRef,
    pub value: Option<Expr>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct TypeSpec {
    pub name: TypeName,
    pub dimensions: Vec<ArrayDimension>,
    pub range: TokenRange,
}

#[derive(Debug, PartialEq, Eq)]
pub enum TypeName {
    /// A built-in type, `void` included, or a user's.
    Named(TokenRef),
    Struct {
        name: Option<TokenRef>,
        members: Vec<Member>,
    },
    /// `coopmat<float, scope, rows, columns, use>`
    Parameterized {
        name: TokenRef,
        component: Box<TypeSpec>,
        arguments: Vec<Expr>,
    },
    /// A type that is not modelled, such as `coopvecNV<…>`, or one that a repair made up.
    Unknown,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Prototype {
    pub result: QualifiedType,
    pub name: TokenRef,
    /// `(void)` is one parameter without a name.
    pub parameters: Vec<Parameter>,
    pub range: TokenRange,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Parameter {
    pub ty: QualifiedType,
    pub name: Option<TokenRef>,
    pub dimensions: Vec<ArrayDimension>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Block {
    pub statements: Vec<Stmt>,
    /// With the braces.
    pub range: TokenRange,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub range: TokenRange,
}

#[derive(Debug, PartialEq, Eq)]
pub enum StmtKind {
    Empty,
    Declaration(Box<Declaration>),
    Expr(Expr),
    Block(Block),
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    Switch {
        selector: Expr,
        body: Block,
    },
    /// `case value:`, or `default:` with no value.
    Label(Option<Expr>),
    While {
        condition: Condition,
        body: Box<Stmt>,
    },
    DoWhile {
        body: Box<Stmt>,
        condition: Expr,
    },
    For {
        init: Box<Stmt>,
        condition: Option<Condition>,
        step: Option<Expr>,
        body: Box<Stmt>,
    },
    Return(Option<Expr>),
    Break,
    Continue,
    /// `discard`, or an extension's one-word statement, such as `demote` or `ignoreIntersectionEXT`.
    Discard(TokenRef),
    /// No repair worked. Any name in it may have been declared by it.
    Broken,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Condition {
    Expr(Expr),
    /// `while (bool more = next())`
    Declaration(Box<(QualifiedType, Declarator)>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Expr {
    pub kind: ExprKind,
    /// It need not hold the parentheses around the expression.
    pub range: TokenRange,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ExprKind {
    Name(TokenRef),
    /// A number, `true`, `false` or a string.
    Literal(TokenRef),
    Unary(UnaryOp, Box<Expr>),
    Binary {
        op: BinaryOp,
        operator: TokenRef,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `=`, or `+=` and the like with their `op`.
    Assign {
        op: Option<BinaryOp>,
        operator: TokenRef,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Comma(Box<Expr>, Box<Expr>),
    Index {
        base: Box<Expr>,
        index: Box<Expr>,
    },
    /// A member or a swizzle. The name is missing in half-typed `base.`.
    Member {
        base: Box<Expr>,
        name: Option<TokenRef>,
    },
    /// `f(void)` has no arguments.
    Call {
        callee: Callee,
        arguments: Vec<Expr>,
    },
    /// `{ a, b }`
    List(Vec<Expr>),
    /// An operand that a repair made up.
    Missing,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Callee {
    /// A function, a type or a subroutine uniform: `f(…)`, `vec3(…)`, `float[2](…)`, `S[](…)`,
    /// `routines[i](…)`. Only the scope tells which.
    Named(Box<TypeSpec>),
    /// `base.length()`
    Method { base: Box<Expr>, name: TokenRef },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Plus,
    Negate,
    Not,
    Complement,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Xor,
}
