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
    HitObjectAttribute,
    TileImage,
}

impl Storage {
    /// What to call one: "a uniform".
    pub fn noun(self) -> &'static str {
        match self {
            Storage::Local => "a local variable",
            Storage::Parameter(_) => "a parameter",
            Storage::Global => "a global variable",
            Storage::In => "an input",
            Storage::Out => "an output",
            Storage::Uniform => "a uniform",
            Storage::Buffer => "a buffer variable",
            Storage::Shared => "a shared variable",
            Storage::TaskPayload => "a task payload",
            Storage::RayPayload | Storage::IncomingRayPayload => "a ray payload",
            Storage::HitAttribute => "a hit attribute",
            Storage::CallableData | Storage::IncomingCallableData => "callable data",
            Storage::HitObjectAttribute => "a hit object's attribute",
            Storage::TileImage => "a tile image",
        }
    }

    /// The payloads and attributes of ray tracing and of task shaders.
    pub(crate) fn is_payload(self) -> bool {
        use Storage::*;
        matches!(
            self,
            TaskPayload
                | RayPayload
                | IncomingRayPayload
                | HitAttribute
                | CallableData
                | IncomingCallableData
                | HitObjectAttribute
        )
    }

    pub fn is_stage_interface(self) -> bool {
        matches!(self, Storage::In | Storage::Out)
    }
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

impl Memory {
    pub fn union(self, other: Memory) -> Memory {
        Memory {
            coherent: self.coherent || other.coherent,
            volatile: self.volatile || other.volatile,
            restrict: self.restrict || other.restrict,
            readonly: self.readonly || other.readonly,
            writeonly: self.writeonly || other.writeonly,
        }
    }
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
    /// What it has in common with its rivals, or else its name.
    pub group: &'static str,
    pub value: Option<u32>,
    pub span: Span,
}

impl std::fmt::Display for LayoutEntry {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.value {
            Some(value) => write!(formatter, "{} = {value}", self.name),
            None => formatter.write_str(self.name),
        }
    }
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

    /// Whichever of a group of rivals is here.
    pub fn of_group(&self, group: &str) -> Option<&LayoutEntry> {
        self.entries.iter().find(|entry| entry.group == group)
    }

    pub(crate) fn set(&mut self, entry: LayoutEntry) {
        self.entries.retain(|old| old.group != entry.group);
        self.entries.push(entry);
    }

    /// Takes over those of `outer`'s entries that pass the test and have no rival here.
    pub(crate) fn inherit(&mut self, outer: &Layout, test: impl Fn(&LayoutEntry) -> bool) {
        for entry in outer.entries.iter().filter(|entry| test(entry)) {
            if self.of_group(entry.group).is_none() {
                self.entries.push(*entry);
            }
        }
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
