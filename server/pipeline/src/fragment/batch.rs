//! The quads that one run of the fragment shader takes. They may come from many pieces.

use std::ops::Range;

use glam::Vec4;
use glsl_lens_vm::{Isa, LANES, Mask, Row};

use crate::framebuffer::{BLOCK, lane};
use crate::raster::Coverage;

pub(super) const QUADS: usize = LANES / 4;

/// A value for each lane.
pub(super) type Quads = [Vec4; QUADS];

#[inline]
pub(super) fn quads(row: &Row) -> &Quads {
    bytemuck::cast_ref(row)
}

#[inline]
pub(super) fn quads_mut(row: &mut Row) -> &mut Quads {
    bytemuck::cast_mut(row)
}

/// The four lanes of one quad, in the low bits.
#[inline]
pub(super) fn quad_mask(mask: Mask, quad: usize) -> u32 {
    (mask >> (4 * quad)) as u32 & 0xf
}

/// The quads that have a lane in a mask.
#[inline]
pub(super) fn quads_of(mask: Mask) -> impl Iterator<Item = usize> {
    glsl_lens_vm::lanes_of(first_lanes_of_quads(mask)).map(|lane| lane / 4)
}

const EACH_FIRST_LANE: Mask = Mask::MAX / 0xf;

#[inline]
fn first_lanes_of_quads(mask: Mask) -> Mask {
    (mask | mask >> 1 | mask >> 2 | mask >> 3) & EACH_FIRST_LANE
}

#[inline]
pub(super) fn touches_every_quad(mask: Mask) -> bool {
    first_lanes_of_quads(mask) == EACH_FIRST_LANE
}

/// The pixels that have any sample covered.
#[inline]
pub(super) fn pixels(coverage: &Coverage) -> Mask {
    coverage.iter().fold(0, |all, mask| all | mask)
}

/// Stores the lanes of `new` that a quad's mask picks.
#[inline]
pub(super) fn store(to: &mut Vec4, new: Vec4, mask: u32) {
    const PICKS: [[u32; 4]; 16] = {
        let (mut picks, mut bit) = ([[0; 4]; 16], 0);
        while bit < 64 {
            picks[bit / 4][bit % 4] = if (bit / 4) >> (bit % 4) & 1 == 1 { u32::MAX } else { 0 };
            bit += 1;
        }
        picks
    };
    let (old, new): ([u32; 4], [u32; 4]) = (bytemuck::cast(*to), bytemuck::cast(new));
    let pick = PICKS[mask as usize % 16];
    let merged: [u32; 4] = std::array::from_fn(|it| new[it] & pick[it] | old[it] & !pick[it]);
    *to = bytemuck::cast(merged);
}

/// The x and the y of each lane's pixel within its block.
static OFFSETS: [Row; 2] = {
    let (mut offsets, mut pixel) = ([Row::ZERO; 2], 0);
    while pixel < LANES {
        let (x, y) = (pixel % BLOCK, pixel / BLOCK);
        offsets[0].0[lane(x, y)] = (x as f32).to_bits();
        offsets[1].0[lane(x, y)] = (y as f32).to_bits();
        pixel += 1;
    }
    offsets
};

/// A block of a band.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) index: usize,
    /// Its lowest line of pixels.
    pub(super) y: i32,
}

impl Block {
    pub(super) fn corner(self) -> [i32; 2] {
        [(self.index * BLOCK) as i32, self.y]
    }

    /// The x and y of the bottom left corners of a quad's pixels.
    #[inline]
    pub(super) fn pixels(self, quad: usize) -> [Vec4; 2] {
        let [x, y] = OFFSETS.each_ref().map(|row| quads(row)[quad % QUADS]);
        let corner = self.corner();
        [x + corner[0] as f32, y + corner[1] as f32]
    }
}

#[inline(always)]
fn shifted(row: &Row, by: f32) -> [f32; LANES] {
    let mut floats = *row.floats();
    for float in &mut floats {
        *float += by;
    }
    floats
}

/// Where a quad of a batch belongs.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) block: u16,
    pub(super) quad: u8,
    /// The one that is shaded, if the shader runs for each sample.
    pub(super) sample: u8,
}

#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Batch {
    /// The bottom left corner of each lane's pixel.
    pub(super) x: Quads,
    pub(super) y: Quads,
    pub(super) len: usize,
    pub(super) places: [Place; QUADS],
    pub(super) coverage: Coverage,
    /// Each piece, with its quads.
    pub(super) runs: Vec<(u32, Range<usize>)>,
    /// Whether it is one block, with each quad in its own place.
    pub(super) is_block: bool,
}

impl Batch {
    pub(super) fn clear(&mut self) {
        (self.len, self.coverage) = Default::default();
        self.runs.clear();
    }

    /// Whether it has no quads but this piece's, which never overlap each other.
    #[inline]
    pub(super) fn has_only(&self, piece: u32) -> bool {
        self.runs.first().is_none_or(|run| run.0 == piece)
    }

    #[inline]
    pub(super) fn set_block(&mut self, isa: Isa, piece: u32, block: Block, coverage: Coverage) {
        isa.widen(
            #[inline(always)]
            || {
                let [x, y] = block.corner();
                self.x = bytemuck::cast(shifted(&OFFSETS[0], x as f32));
                self.y = bytemuck::cast(shifted(&OFFSETS[1], y as f32));
                for (quad, place) in (0..).zip(&mut self.places) {
                    *place = Place { block: block.index as u16, quad, sample: 0 };
                }
            },
        );
        (self.len, self.coverage, self.is_block) = (QUADS, coverage, true);
        self.runs.clear();
        self.runs.push((piece, 0..QUADS));
    }

    /// Adds one quad of a block with this coverage. There must be room.
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        piece: u32,
        block: Block,
        quad: usize,
        coverage: &Coverage,
        sample: usize,
    ) {
        let at = self.len % QUADS;
        [self.x[at], self.y[at]] = block.pixels(quad);
        self.places[at] =
            Place { block: block.index as u16, quad: quad as u8, sample: sample as u8 };
        for (to, &from) in self.coverage.iter_mut().zip(coverage) {
            *to |= Mask::from(quad_mask(from, quad)) << (4 * at);
        }
        self.len += 1;
        match self.runs.last_mut() {
            Some(run) if run.0 == piece => run.1.end = self.len,
            _ => self.runs.push((piece, at..self.len)),
        }
    }
}
