//! The names that go inside `layout(...)`.

use crate::{Availability, Scalar, tables};

/// The storage of the declaration that a layout name qualifies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Interface {
    In,
    Out,
    Uniform,
    Buffer,
    Shared,
    /// A specialisation constant.
    Constant,
    /// A function with the `subroutine` qualifier, or a subroutine uniform.
    Subroutine,
    /// A ray payload, callable data or the attributes of a hit object.
    RayData,
    TileImage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// A declaration without a name: `layout(std140) uniform;`.
    Default,
    Variable,
    Block,
    Member,
}

#[derive(Debug)]
pub struct LayoutUse {
    pub interface: Interface,
    pub subject: Subject,
    pub availability: &'static Availability,
}

#[derive(Debug)]
pub struct LayoutName {
    /// As the specification spells it, which is in lower case but for `shaderRecordEXT`.
    pub name: &'static str,
    pub takes_value: bool,
    /// Names of one group are rivals: the later replaces the earlier.
    pub group: Option<&'static str>,
    /// For an image format, the type of its components.
    pub image_format: Option<Scalar>,
    /// At most one for each interface and subject.
    pub uses: &'static [LayoutUse],
}

/// Ignores case, as desktop GLSL does. GLSL ES wants the spelling of [`LayoutName::name`].
pub fn layout_name(name: &str) -> Option<&'static LayoutName> {
    tables::LAYOUT_NAMES.iter().find(|layout| layout.name.eq_ignore_ascii_case(name))
}

/// Sorted by name.
pub fn all_layout_names() -> &'static [LayoutName] {
    &tables::LAYOUT_NAMES
}
