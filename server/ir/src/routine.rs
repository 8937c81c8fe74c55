//! The rare and complex operations, which every back end leaves to the machine's Rust code.

use glsl_lens_facts::{Dimension, Sampler};

use crate::LaneFunction;

/// A buffer address is the buffer's index shifted by this, plus an offset in words.
pub const BUFFER_SHIFT: u32 = 24;

/// Memory, addressed in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Uniform,
    Input,
    /// Each lane's own.
    Local,
    /// One for all lanes of a work group or a patch.
    Shared,
    UniformBuffer,
    StorageBuffer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atomic {
    Add,
    AddFloat,
    MinSigned,
    MinUnsigned,
    MaxSigned,
    MaxUnsigned,
    And,
    Or,
    Xor,
    Exchange,
    /// It takes the expected word after the new one.
    CompareSwap,
}

/// How a lookup chooses its level of detail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// From the coordinates of the quad, plus a bias.
    Implicit,
    Explicit,
    Gradient,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LookupKind {
    Color,
    /// The outcome of a shadow comparison, without the sampler's swizzle.
    Comparison,
    /// One component, whose number stands in place of the level, of four texels.
    Gather,
    /// The level that would be read, and the level of detail.
    QueryLod,
}

/// A filtered read. Its arguments are the handle, which is the texture's index; the coordinates,
/// with any layer last; the level or bias; a shadow sampler's reference; any gradients in x, then
/// in y; and any offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lookup {
    pub sampler: Sampler,
    pub kind: LookupKind,
    pub level: Level,
    pub has_offset: bool,
    /// How many of the four results are needed.
    pub components: u8,
}

/// The coordinates of a lookup, without the layer.
pub fn spatial_axes(sampler: Sampler) -> usize {
    match sampler.dimension {
        Dimension::D1 | Dimension::Buffer => 1,
        Dimension::D2 | Dimension::Rect | Dimension::External => 2,
        Dimension::D3 | Dimension::Cube => 3,
    }
}

/// The coordinates of a lookup, with the layer.
pub fn coordinate_count(sampler: Sampler) -> usize {
    spatial_axes(sampler) + usize::from(sampler.arrayed)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    Lane(LaneFunction),
    /// (address) gives so many words.
    Load(Space, u32),
    /// (address, words…)
    Store(Space),
    /// Makes zero so many local words from `start`.
    Clear {
        start: u32,
        count: u32,
    },
    /// (address, word, expected) gives the word that was there.
    Atomic(Space, Atomic),
    /// (address) gives the words from there to the end of its buffer.
    BufferRest,
    Lookup(Lookup),
    /// (handle, x, y, z, level, sample) gives a texel, of which so many components are needed.
    Fetch(Sampler, u8),
    /// (handle, level) gives three sizes, the count of levels and the count of samples.
    TextureSize,
    /// (handle, x, y, z, sample) gives a texel.
    ImageLoad,
    /// (handle, x, y, z, sample, four words)
    ImageStore,
    /// (handle, x, y, z, sample, word, expected) gives the word that was there.
    ImageAtomic(Atomic),
    /// (word) gives 1 if it is not zero in some lane of the mask.
    Any,
    /// (word) gives it as the first lane of the mask has it.
    First,
    /// Makes the lanes helpers.
    Demote,
    /// Gives 1 in helper lanes.
    IsHelper,
    /// (stream) emits the output rows as a vertex.
    EmitVertex,
    /// (stream)
    EndPrimitive,
    /// Suspends the run until the other batches of the work group are there. Only work groups of
    /// several batches have it, and back ends do it themselves.
    Barrier,
    /// (words…) are noted for the traced lane, with the number of their site.
    Record {
        site: u32,
        once: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Its results depend only on its arguments, and on what is fixed for the draw.
    None,
    /// It reads what may change, so it keeps its place. It may be dropped when unused.
    Reads,
    Writes,
}

impl Routine {
    pub fn effect(self) -> Effect {
        use Routine::*;
        match self {
            Load(Space::Uniform | Space::UniformBuffer, _) => Effect::None,
            Lane(_) | BufferRest | Lookup(_) | Fetch(..) | TextureSize => Effect::None,
            Load(..) | ImageLoad | Any | First | IsHelper => Effect::Reads,
            Store(_) | Clear { .. } | Atomic(..) | ImageStore | ImageAtomic(_) => Effect::Writes,
            Demote | EmitVertex | EndPrimitive | Barrier | Record { .. } => Effect::Writes,
        }
    }

    pub fn result_count(self) -> usize {
        use Routine::*;
        match self {
            Lane(function) => function.result_words(),
            Load(_, count) => count as usize,
            Lookup(_) | Fetch(..) | ImageLoad => 4,
            TextureSize => 5,
            Atomic(..) | BufferRest | ImageAtomic(_) | Any | First | IsHelper => 1,
            Store(_) | Clear { .. } | ImageStore | Demote | EmitVertex | EndPrimitive => 0,
            Barrier | Record { .. } => 0,
        }
    }

    /// Roughly, in additions.
    pub fn cost(self) -> u32 {
        match self {
            Routine::Lookup(_) => 500,
            Routine::Clear { count, .. } | Routine::Load(_, count) => 30 + 10 * count,
            _ => 100,
        }
    }
}
