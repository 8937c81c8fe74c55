//! Shapes that wait to be shaded, sorted into the bands that they touch.

use std::ops::{Add, Mul};

use glam::DVec2;

use super::shape::Shape;
use crate::Corner;
use crate::framebuffer::BLOCK;

/// A piece's index is that of its part, shifted by this, plus its number in the part.
const PART_SHIFT: u32 = 24;

/// A value that is linear over the window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    at_origin: f32,
    slope: [f32; 2],
}

impl Plane {
    /// At one point or four, measured from [`Interpolation::origin`].
    #[inline(always)]
    pub(crate) fn at<T>(self, x: T, y: T) -> T
    where
        T: Mul<f32, Output = T> + Add<T, Output = T> + Add<f32, Output = T>,
    {
        x * self.slope[0] + y * self.slope[1] + self.at_origin
    }
}

/// How values vary between three vertices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interpolation {
    /// A corner of the shape's bounds. Measuring from nearby keeps the precision.
    pub(crate) origin: [f32; 2],
    /// The weights of the second and third vertices, without perspective.
    pub(crate) weights: [Plane; 2],
    /// The same, each over its vertex's w.
    pub(crate) weights_over_w: [Plane; 2],
    pub(crate) inverse_w: Plane,
    pub(crate) depth: Plane,
}

impl Interpolation {
    pub(super) fn new(
        origin: [i32; 2],
        [a, b, c]: [DVec2; 3],
        depths: [f64; 3],
        inverse_ws: [f64; 3],
    ) -> Interpolation {
        let scale = (b - a).perp_dot(c - a).recip();
        let slopes = [(a - c).perp() * scale, (b - a).perp() * scale];
        let to_origin = DVec2::from(origin.map(f64::from)) - a;
        let plane = |[first, second, third]: [f64; 3]| {
            let slope = slopes[0] * (second - first) + slopes[1] * (third - first);
            Plane {
                at_origin: (first + slope.dot(to_origin)) as f32,
                slope: slope.as_vec2().into(),
            }
        };
        Interpolation {
            origin: origin.map(|it| it as f32),
            weights: [plane([0.0, 1.0, 0.0]), plane([0.0, 0.0, 1.0])],
            weights_over_w: [plane([0.0, inverse_ws[1], 0.0]), plane([0.0, 0.0, inverse_ws[2]])],
            inverse_w: plane(inverse_ws),
            depth: plane(depths),
        }
    }
}

/// A point, a line or a triangle, or one piece of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) shape: Shape,
    pub(crate) interpolation: Interpolation,
    first_word: u32,
    /// The first of its layer.
    first_band: u32,
}

/// The primitive that a piece came from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) id: u32,
    pub(crate) front_facing: bool,
    pub(crate) corners: Vec<Corner>,
}

/// Pieces in drawing order.
#[derive(Default)]
pub(super) struct Pieces {
    list: Vec<Piece>,
    /// For each piece, what its fragments' inputs are made from.
    words: Vec<u32>,
    /// For each piece, when a pixel is inspected.
    pub(super) origins: Vec<Origin>,
}

impl Pieces {
    /// Returns where the piece's words go.
    pub(super) fn add(
        &mut self,
        shape: Shape,
        interpolation: Interpolation,
        first_band: usize,
    ) -> &mut Vec<u32> {
        let (first_word, first_band) = (self.words.len() as u32, first_band as u32);
        self.list.push(Piece { shape, interpolation, first_word, first_band });
        &mut self.words
    }
}

/// The pieces of a run of primitives, which one thread has set up.
pub(super) struct Part {
    pieces: Pieces,
    /// For each band, the numbers of its pieces.
    bins: Vec<Vec<u32>>,
}

impl Part {
    pub(super) fn new(bands: usize) -> Part {
        Part { pieces: Pieces::default(), bins: vec![Vec::new(); bands] }
    }

    /// Other cores have this memory in their caches from the last scene. Writing it in one go is
    /// several times faster than setting pieces up in it.
    pub(super) fn append(&mut self, new: &mut Pieces) {
        let Pieces { list, words, origins } = &mut self.pieces;
        for (number, piece) in (list.len() as u32..).zip(&mut new.list) {
            let bounds = piece.shape.bounds;
            let bands = bounds.min[1] as usize / BLOCK..(bounds.max[1] as usize).div_ceil(BLOCK);
            self.bins[piece.first_band as usize..][bands]
                .iter_mut()
                .for_each(|bin| bin.push(number));
            piece.first_word += words.len() as u32;
        }
        list.append(&mut new.list);
        words.append(&mut new.words);
        origins.append(&mut new.origins);
    }

    pub(super) fn clear(&mut self) {
        self.pieces.list.clear();
        self.pieces.words.clear();
        self.pieces.origins.clear();
        self.bins.iter_mut().for_each(Vec::clear);
    }
}

#[derive(Default)]
pub(crate) struct Scene {
    /// In drawing order.
    pub(super) parts: Vec<Part>,
}

impl Scene {
    /// The indices of a band's pieces, in drawing order.
    #[inline]
    pub(crate) fn bin(&self, band: usize) -> impl Iterator<Item = u32> {
        (0u32..).zip(&self.parts).flat_map(move |(number, part)| {
            part.bins[band].iter().map(move |piece| number << PART_SHIFT | piece)
        })
    }

    #[inline]
    fn locate(&self, index: u32) -> (&Pieces, usize) {
        (&self.parts[index as usize >> PART_SHIFT].pieces, index as usize % (1 << PART_SHIFT))
    }

    #[inline]
    pub(crate) fn piece(&self, index: u32) -> &Piece {
        let (pieces, number) = self.locate(index);
        &pieces.list[number]
    }

    /// The piece's words, and those of some pieces after it.
    #[inline]
    pub(crate) fn words(&self, index: u32) -> &[u32] {
        let (pieces, number) = self.locate(index);
        &pieces.words[pieces.list[number].first_word as usize..]
    }

    pub(crate) fn origin(&self, index: u32) -> &Origin {
        let (pieces, number) = self.locate(index);
        &pieces.origins[number]
    }
}
