//! Shapes that wait to be shaded, sorted into the bands that they touch.

use glam::{DVec2, Vec4};

use super::shape::Shape;
use crate::Corner;
use crate::framebuffer::BLOCK;

/// A scene is shaded and emptied at about this size, which bounds memory and suits the caches.
const FULL_BYTES: usize = 1 << 20;

/// A value that is linear over the window.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    at_origin: f32,
    slope: [f32; 2],
}

impl Plane {
    /// At four points, measured from [`Interpolation::origin`].
    #[inline]
    pub(crate) fn at(self, x: Vec4, y: Vec4) -> Vec4 {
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
    first_word: usize,
}

/// The primitive that a piece came from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) id: u32,
    pub(crate) front_facing: bool,
    pub(crate) corners: Vec<Corner>,
}

pub(crate) struct Scene {
    pieces: Vec<Piece>,
    /// For each piece, what its fragments' inputs are made from.
    words: Vec<u32>,
    /// For each band, its pieces in drawing order.
    bins: Vec<Vec<u32>>,
    binned: usize,
    /// For each piece, when a pixel is inspected.
    pub(super) origins: Vec<Origin>,
}

impl Scene {
    pub(super) fn new(bands: usize) -> Scene {
        let (pieces, words, origins) = Default::default();
        Scene { pieces, words, bins: vec![Vec::new(); bands], binned: 0, origins }
    }

    /// Returns where the piece's words go.
    pub(super) fn add(
        &mut self,
        shape: Shape,
        interpolation: Interpolation,
        first_band: usize,
    ) -> &mut Vec<u32> {
        let (low, high) = (shape.bounds.min[1] as usize, shape.bounds.max[1] as usize);
        let bins = &mut self.bins[first_band..][low / BLOCK..high.div_ceil(BLOCK)];
        bins.iter_mut().for_each(|bin| bin.push(self.pieces.len() as u32));
        self.binned += bins.len();
        self.pieces.push(Piece { shape, interpolation, first_word: self.words.len() });
        &mut self.words
    }

    pub(super) fn is_full(&self) -> bool {
        size_of_val(&self.pieces[..]) + 4 * (self.words.len() + self.binned) > FULL_BYTES
    }

    pub(super) fn clear(&mut self) {
        self.pieces.clear();
        self.words.clear();
        self.origins.clear();
        self.bins.iter_mut().for_each(Vec::clear);
        self.binned = 0;
    }

    pub(crate) fn bin(&self, band: usize) -> &[u32] {
        &self.bins[band]
    }

    #[inline]
    pub(crate) fn piece(&self, index: u32) -> &Piece {
        &self.pieces[index as usize]
    }

    /// The piece's words, and those of the pieces after it.
    #[inline]
    pub(crate) fn words(&self, piece: &Piece) -> &[u32] {
        &self.words[piece.first_word..]
    }

    pub(crate) fn origin(&self, index: u32) -> &Origin {
        &self.origins[index as usize]
    }
}
