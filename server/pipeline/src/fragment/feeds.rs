//! What each of a fragment shader's inputs takes from its primitive.

use glam::DVec3;
use glsl_lens_facts::Scalar;
use glsl_lens_sema::hir::{Interpolation, Sampling};
use glsl_lens_vm::{Interface, Varying, word_count};

use crate::State;
use crate::framebuffer::saturate;
use crate::stages::producer;

/// Each colour input, with the outputs for front and back faces.
const COLORS: [(&str, &str, &str); 2] = [
    ("gl_Color", "gl_FrontColor", "gl_BackColor"),
    ("gl_SecondaryColor", "gl_FrontSecondaryColor", "gl_BackSecondaryColor"),
];

/// A primitive before clipping.
pub(crate) struct Source<'a> {
    /// A point or a line repeats its first.
    pub(crate) vertices: [&'a [u32]; 3],
    pub(crate) provoking: &'a [u32],
    pub(crate) id: u32,
    pub(crate) front_facing: bool,
}

impl Source<'_> {
    /// A value between the vertices.
    pub(crate) fn mix(&self, weights: DVec3, read: impl Fn(&[u32]) -> f32) -> f32 {
        mix(self.vertices.map(read), weights)
    }
}

/// Exact at the vertices, and where they agree.
#[inline]
fn mix(values: [f32; 3], weights: DVec3) -> f32 {
    if let Some(corner) = weights.to_array().iter().position(|&weight| weight == 1.0) {
        return values[corner];
    }
    let step = |to: f32, weight: f64| f64::from(difference(values[0], to)) * weight;
    (f64::from(values[0]) + step(values[1], weights.y) + step(values[2], weights.z)) as f32
}

/// Zero between equal infinities too.
#[inline]
fn difference(from: f32, to: f32) -> f32 {
    if from == to { 0.0 } else { to - from }
}

/// How the three corners of a piece are made of its primitive's vertices.
pub(crate) struct CornerWeights {
    pub(crate) weights: [DVec3; 3],
    /// The w of each of the primitive's vertices.
    pub(crate) ws: DVec3,
}

impl CornerWeights {
    /// The weights of values that are linear in the window, and not in clip space.
    fn in_window(&self) -> [DVec3; 3] {
        self.weights.map(|weights| weights * self.ws / weights.dot(self.ws))
    }
}

#[derive(Clone, Copy, Debug)]
enum Value {
    Output(usize),
    /// Clamped to 0..1.
    Color {
        front: usize,
        back: usize,
    },
    PointCoord(usize),
    FrontFacing,
    PrimitiveId,
}

impl Value {
    #[inline]
    fn at(self, vertex: &[u32], source: &Source) -> u32 {
        match self {
            Value::Output(slot) => vertex[slot],
            Value::Color { front, back } => {
                let slot = if source.front_facing { front } else { back };
                saturate(f32::from_bits(vertex[slot])).to_bits()
            }
            Value::FrontFacing => source.front_facing.into(),
            Value::PrimitiveId => source.id,
            Value::PointCoord(_) => 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Feed {
    pub(super) slot: usize,
    value: Value,
}

/// Inputs that are interpolated alike.
pub(super) struct Group {
    pub(super) perspective: bool,
    pub(super) sampling: Option<Sampling>,
    pub(super) feeds: Vec<Feed>,
}

/// A piece has a word for each flat feed. Then it has three for each other feed: the value at its
/// first corner, and the differences to the others.
#[derive(Default)]
pub(crate) struct Feeds {
    pub(super) flat: Vec<Feed>,
    pub(super) groups: Vec<Group>,
}

impl Feeds {
    pub(super) fn new(before: &Interface, fragment: &Interface, state: &State) -> Feeds {
        let mut feeds = Feeds::default();
        for input in fragment.inputs.iter().filter(|input| input.used) {
            let is_color = COLORS.iter().any(|color| color.0 == input.name);
            let interpolation = match input.interpolation {
                _ if !matches!(input.ty.scalar, Scalar::Float | Scalar::Float16) => {
                    Interpolation::Flat
                }
                None if is_color && state.flat_colors => Interpolation::Flat,
                written => written.unwrap_or(Interpolation::Smooth),
            };
            for word in 0..word_count(input.ty) {
                if let Some(value) = value(before, input, word, state) {
                    let feed = Feed { slot: input.slot + word, value };
                    feeds.list(interpolation, input.sampling).push(feed);
                }
            }
        }
        feeds
    }

    fn list(&mut self, interpolation: Interpolation, sampling: Option<Sampling>) -> &mut Vec<Feed> {
        if interpolation == Interpolation::Flat {
            return &mut self.flat;
        }
        let perspective = interpolation == Interpolation::Smooth;
        let alike = |group: &Group| (group.perspective, group.sampling) == (perspective, sampling);
        let index = self.groups.iter().position(alike).unwrap_or_else(|| {
            self.groups.push(Group { perspective, sampling, feeds: Vec::new() });
            self.groups.len() - 1
        });
        &mut self.groups[index].feeds
    }

    /// How many words each piece has.
    pub(crate) fn words(&self) -> usize {
        self.flat.len() + self.groups.iter().map(|group| 3 * group.feeds.len()).sum::<usize>()
    }

    /// Appends the words of one piece.
    pub(crate) fn gather(&self, source: &Source, corners: &CornerWeights, words: &mut Vec<u32>) {
        words.extend(self.flat.iter().map(|feed| feed.value.at(source.provoking, source)));
        let whole = corners.weights == DVec3::AXES;
        for group in &self.groups {
            let weights =
                if group.perspective || whole { corners.weights } else { corners.in_window() };
            for feed in &group.feeds {
                let values = source.vertices.map(|it| f32::from_bits(feed.value.at(it, source)));
                let [a, b, c] = match feed.value {
                    // A point's corners are its bottom left, bottom right and top left.
                    Value::PointCoord(axis) => [[0.0, 1.0, 0.0], [1.0, 1.0, 0.0]][axis],
                    _ if whole => values,
                    _ => weights.map(|weights| mix(values, weights)),
                };
                words.extend([a, difference(a, b), difference(a, c)].map(f32::to_bits));
            }
        }
    }
}

/// `None` for what the primitive does not give, which stays zero or is set for each pixel.
fn value(before: &Interface, input: &Varying, word: usize, state: &State) -> Option<Value> {
    if let Some(&(_, front, back)) = COLORS.iter().find(|color| color.0 == input.name) {
        let slot = |name: &str| Some(before.output(name).filter(|it| it.used)?.slot + word);
        let (front, back) = (slot(front), slot(back).filter(|_| state.two_sided_colors));
        return Some(Value::Color { front: front.or(back)?, back: back.or(front)? });
    }
    match (input.name.as_str(), producer(before, input).filter(|output| output.used)) {
        (_, Some(output)) => {
            (word < word_count(output.ty)).then_some(Value::Output(output.slot + word))
        }
        ("gl_PointCoord", _) => Some(Value::PointCoord(word)),
        ("gl_FrontFacing", _) => Some(Value::FrontFacing),
        ("gl_PrimitiveID", _) => Some(Value::PrimitiveId),
        _ => None,
    }
}
