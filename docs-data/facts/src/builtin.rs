//! Built-in variables and functions.

use crate::{Availability, BasicType};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Precision {
    Low,
    Medium,
    High,
}

/// The type of a built-in variable, member, parameter or result.
#[derive(Clone, Copy, Debug)]
pub enum BuiltinType {
    Basic(BasicType),
    Struct(&'static BuiltinStruct),
    Array(&'static BuiltinType, ArraySize),
}

#[derive(Clone, Copy, Debug)]
pub enum ArraySize {
    /// `[]`: the shader, or its layout, gives the size.
    Unsized,
    Fixed(u32),
    /// The name of a built-in constant: `gl_MaxDrawBuffers`.
    Constant(&'static str),
}

/// A built-in struct, such as `gl_DepthRangeParameters`, or the block type of `gl_in`.
#[derive(Debug)]
pub struct BuiltinStruct {
    pub name: &'static str,
    pub is_block: bool,
    /// The members of every version. Each has its own availability.
    pub members: &'static [Variable],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    In,
    Out,
    Uniform,
    /// With one value for each component. `gl_WorkGroupSize` has none: the layout gives them.
    Constant(&'static [i64]),
}

/// One declaration of a built-in variable. A name has several when its type or direction varies.
#[derive(Debug)]
pub struct Variable {
    pub name: &'static str,
    pub ty: BuiltinType,
    pub role: Role,
    pub patch: bool,
    /// In GLSL ES.
    pub precision: Option<Precision>,
    /// The block without an instance name that holds it: `gl_PerVertex` for `gl_Position`.
    pub block: Option<&'static str>,
    /// The built-in constant that bounds an unsized array: `gl_MaxClipDistances`.
    pub size_limit: Option<&'static str>,
    pub availability: &'static Availability,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    In,
    Out,
    InOut,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub ty: BuiltinType,
    pub direction: Direction,
    /// Where the argument may be other than a constant expression. `None` means everywhere.
    pub varying_in: Option<&'static Availability>,
}

/// One signature of a built-in function, with its generic types filled in.
#[derive(Debug)]
pub struct Overload {
    pub name: &'static str,
    pub result: BuiltinType,
    pub parameters: &'static [Parameter],
    pub availability: &'static Availability,
    /// The signature that it came from: `genFType sin(genFType angle)`.
    pub generic: &'static str,
}
