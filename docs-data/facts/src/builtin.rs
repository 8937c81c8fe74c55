//! Built-in variables and functions.

use std::fmt;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use crate::name_index::NameIndex;
use crate::{Availability, BasicType, tables};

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

#[derive(Clone, Copy, Debug)]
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

/// An [`Overload`] as it is stored. The loader must adjust each pointer in a static table at every
/// start of the program, and there are thousands of these, so they hold indices instead.
pub(crate) struct OverloadRow {
    pub(crate) result: BasicType,
    pub(crate) parameters: Range<u32>,
    pub(crate) availability: u16,
    pub(crate) generic: u16,
}

impl OverloadRow {
    fn unpack(&self, name: &'static str) -> Overload {
        let list =
            &tables::PARAMETER_LISTS[self.parameters.start as usize..self.parameters.end as usize];
        let parameters = list.iter().map(|&index| tables::PARAMETERS[usize::from(index)]);
        Overload {
            name,
            result: BuiltinType::Basic(self.result),
            parameters: Box::leak(parameters.collect()),
            availability: tables::AVAILABILITIES[usize::from(self.availability)],
            generic: tables::GENERIC_SIGNATURES[usize::from(self.generic)],
        }
    }
}

/// The declarations of a built-in variable or constant. At most one applies to a stage and version.
pub fn variables(name: &str) -> &'static [Variable] {
    let start = tables::VARIABLES.partition_point(|variable| variable.name < name);
    let rest = &tables::VARIABLES[start..];
    &rest[..rest.iter().take_while(|variable| variable.name == name).count()]
}

/// Sorted by name.
pub fn all_variables() -> &'static [Variable] {
    &tables::VARIABLES
}

/// The signatures of a built-in function. No dialect has two with the same parameter types.
pub fn overloads(name: &str) -> &'static [Overload] {
    static INDEX: LazyLock<NameIndex> = LazyLock::new(|| NameIndex::new(function_names()));
    static UNPACKED: [OnceLock<Box<[Overload]>>; tables::FUNCTIONS.len()] =
        [const { OnceLock::new() }; tables::FUNCTIONS.len()];
    let Some(index) = INDEX.row(name) else { return &[] };
    let (name, rows) = &tables::FUNCTIONS[index];
    let unpack = || tables::OVERLOADS[rows.clone()].iter().map(|row| row.unpack(name)).collect();
    UNPACKED[index].get_or_init(unpack)
}

/// In alphabetical order.
pub fn function_names() -> impl Iterator<Item = &'static str> {
    tables::FUNCTIONS.iter().map(|row| row.0)
}

pub fn builtin_struct(name: &str) -> Option<&'static BuiltinStruct> {
    all_builtin_structs().find(|it| it.name == name)
}

pub fn all_builtin_structs() -> impl Iterator<Item = &'static BuiltinStruct> {
    tables::STRUCTS.iter().copied()
}

/// An implementation limit, by the name of its constant (`gl_MaxDrawBuffers`) or, where GLSL has
/// none, by OpenGL's name for it (`MAX_VERTEX_STREAMS`). The values are llvmpipe's.
pub fn limit(name: &str) -> Option<i64> {
    match variables(name).first().map(|variable| variable.role) {
        Some(Role::Constant(&[value])) => Some(value),
        _ => tables::LIMITS.iter().find(|row| row.0 == name).map(|row| row.1),
    }
}

impl BuiltinType {
    /// Writes a declaration, with the array size after the name.
    fn declare(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BuiltinType::Array(element, size) => write!(f, "{element} {name}[{size}]"),
            _ => write!(f, "{self} {name}"),
        }
    }
}

impl fmt::Display for Precision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Precision::Low => "lowp",
            Precision::Medium => "mediump",
            Precision::High => "highp",
        })
    }
}

/// What stands between the brackets.
impl fmt::Display for ArraySize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ArraySize::Unsized => Ok(()),
            ArraySize::Fixed(size) => size.fmt(f),
            ArraySize::Constant(name) => f.write_str(name),
        }
    }
}

impl fmt::Display for BuiltinType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BuiltinType::Basic(basic) => basic.fmt(f),
            BuiltinType::Struct(it) => f.write_str(it.name),
            BuiltinType::Array(element, size) => write!(f, "{element}[{size}]"),
        }
    }
}

/// `out vec4 gl_Position`. The alternate form, `{:#}`, adds the precision that GLSL ES gives it.
impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.patch {
            f.write_str("patch ")?;
        }
        f.write_str(match self.role {
            Role::In => "in ",
            Role::Out => "out ",
            Role::Uniform => "uniform ",
            Role::Constant(_) => "const ",
        })?;
        if let Some(precision) = self.precision.filter(|_| f.alternate()) {
            write!(f, "{precision} ")?;
        }
        self.ty.declare(self.name, f)
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.direction {
            Direction::In => "",
            Direction::Out => "out ",
            Direction::InOut => "inout ",
        })?;
        self.ty.declare(self.name, f)
    }
}

/// `vec2 sin(vec2 angle)`.
impl fmt::Display for Overload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}(", self.result, self.name)?;
        for (index, parameter) in self.parameters.iter().enumerate() {
            write!(f, "{}{parameter}", if index == 0 { "" } else { ", " })?;
        }
        f.write_str(")")
    }
}
