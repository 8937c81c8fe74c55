//! The depth test.

use glam::Vec4;
use glsl_lens_vm::Compare;

use super::batch::store;
use crate::raster::Interpolation;

/// A piece's depth at one offset within four pixels.
#[inline]
pub(super) fn interpolate(piece: &Interpolation, [x, y]: [Vec4; 2], offset: [f32; 2]) -> Vec4 {
    piece.depth.at(x + (offset[0] - piece.origin[0]), y + (offset[1] - piece.origin[1]))
}

/// Tests the lanes of `mask`. Writes those that pass, and returns them.
#[inline]
pub(super) fn test(compare: Compare, depth: Vec4, stored: &mut Vec4, mask: u32) -> u32 {
    let depth = depth.max(Vec4::ZERO).min(Vec4::ONE);
    let passed = mask
        & match compare {
            Compare::Never => 0,
            Compare::Less => depth.cmplt(*stored).bitmask(),
            Compare::Equal => depth.cmpeq(*stored).bitmask(),
            Compare::LessOrEqual => depth.cmple(*stored).bitmask(),
            Compare::Greater => depth.cmpgt(*stored).bitmask(),
            Compare::NotEqual => depth.cmpne(*stored).bitmask(),
            Compare::GreaterOrEqual => depth.cmpge(*stored).bitmask(),
            Compare::Always => mask,
        };
    store(stored, depth, passed);
    passed
}
