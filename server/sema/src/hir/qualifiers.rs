//! What qualifiers say about a declaration, and about the whole stage.

use glsl_lens_base::Span;
use glsl_lens_facts::{Direction, Precision};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    Local,
    Parameter(Direction),
    /// At file scope, with no storage qualifier or with `const`.
    Global,
    /// Also `attribute`, and `varying` in a fragment shader.
    In,
    /// Also `varying` in a vertex shader.
    Out,
    Uniform,
    Buffer,
    Shared,
    TaskPayload,
    RayPayload,
    IncomingRayPayload,
    HitAttribute,
    CallableData,
    IncomingCallableData,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    Smooth,
    Flat,
    NoPerspective,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampling {
    Centroid,
    Sample,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    pub coherent: bool,
    pub volatile: bool,
    pub restrict: bool,
    pub readonly: bool,
    pub writeonly: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Qualifiers {
    pub is_const: bool,
    pub invariant: bool,
    pub precise: bool,
    pub patch: bool,
    pub per_primitive: bool,
    pub per_vertex: bool,
    pub interpolation: Option<Interpolation>,
    pub sampling: Option<Sampling>,
    /// As written, or else the default that was in force.
    pub precision: Option<Precision>,
    pub memory: Memory,
    pub layout: Layout,
}

/// Layout qualifiers by their lower-case names: `location = 1`, `std430`, `rgba8`.
///
/// A name replaces its rivals, so `row_major` and `column_major` are never both here.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub(crate) entries: Vec<LayoutEntry>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayoutEntry {
    pub name: &'static str,
    pub value: Option<u32>,
    pub span: Span,
}

impl Layout {
    pub fn entries(&self) -> &[LayoutEntry] {
        &self.entries
    }

    pub fn entry(&self, name: &str) -> Option<&LayoutEntry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub fn value(&self, name: &str) -> Option<u32> {
        self.entry(name)?.value
    }
}

/// What the declarations without a name say: `layout(triangles) in;`.
#[derive(Clone, Debug, Default)]
pub struct StageLayout {
    /// The input primitive, spacing, winding, `invocations`, `local_size_x` and so on.
    pub input: Layout,
    /// The output primitive, `vertices`, `max_vertices` and so on.
    pub output: Layout,
}
