//! What became of a draw's vertices, primitives and fragments.

use std::ops::AddAssign;

/// A bound of the view volume, or the shader's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClipPlane {
    /// The plane where w is zero. What it removes is at or behind the eye.
    Eye,
    Near,
    Far,
    Left,
    Right,
    Bottom,
    Top,
    /// `gl_ClipDistance`, `gl_CullDistance` or `gl_ClipVertex`.
    User,
}

impl ClipPlane {
    /// A primitive that is outside several counts for the first of them.
    pub const ALL: [ClipPlane; 8] = [
        ClipPlane::Eye,
        ClipPlane::Near,
        ClipPlane::Far,
        ClipPlane::Left,
        ClipPlane::Right,
        ClipPlane::Bottom,
        ClipPlane::Top,
        ClipPlane::User,
    ];
}

/// Enough to say why a picture is blank. Fragments are counted by pixel, or by sample when the
/// shader runs for each sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    /// The primitives or patches that the draw's own vertices make.
    pub assembled: u64,
    /// The vertices that left the last stage before clipping.
    pub vertices: u64,
    /// Those whose `gl_Position` is all zero, as it is when nothing writes it.
    pub zero_positions: u64,
    /// Those with w zero, and something else in x, y or z.
    pub zero_w: u64,
    /// Those with NaN or infinity in `gl_Position`. Their primitives are dropped.
    pub non_finite_positions: u64,
    /// The primitives that left the last stage before clipping.
    pub primitives: u64,
    /// Those that were clipped away whole, in the order of [`ClipPlane::ALL`].
    pub clipped: [u64; 8],
    pub culled: u64,
    /// Triangles without area and lines without length.
    pub degenerate: u64,
    /// The fragments that the rest covered.
    pub fragments: u64,
    pub discarded: u64,
    pub depth_failed: u64,
    pub written: u64,
}

impl Counters {
    pub fn clipped_by(&self, plane: ClipPlane) -> u64 {
        self.clipped[plane as usize]
    }
}

impl AddAssign for Counters {
    fn add_assign(&mut self, other: Counters) {
        self.assembled += other.assembled;
        self.vertices += other.vertices;
        self.zero_positions += other.zero_positions;
        self.zero_w += other.zero_w;
        self.non_finite_positions += other.non_finite_positions;
        self.primitives += other.primitives;
        for (sum, count) in self.clipped.iter_mut().zip(other.clipped) {
            *sum += count;
        }
        self.culled += other.culled;
        self.degenerate += other.degenerate;
        self.fragments += other.fragments;
        self.discarded += other.discarded;
        self.depth_failed += other.depth_failed;
        self.written += other.written;
    }
}
