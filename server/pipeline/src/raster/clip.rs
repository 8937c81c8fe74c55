//! Clips primitives to the view volume and to the shader's own planes.
//!
//! The sides of the view volume only reject: what crosses them is cut at a far wider guard band,
//! and the viewport's bounds do the rest.

use glam::{DVec3, DVec4, Vec4};

use crate::{BoundShader, ClipPlane, MAX_CLIP_DISTANCES, State};

/// In half viewports from the centre.
const GUARD_BAND: f32 = 16.0;

/// A bit for each thing that a vertex is outside of. The first are those of [`ClipPlane`].
pub(super) type Outside = u32;
const BEYOND_GUARD_BAND: Outside = 1 << 7;
const FIRST_CLIP_DISTANCE: usize = 8;
const FIRST_CULL_DISTANCE: usize = 16;
pub(super) const NOT_FINITE: Outside = 1 << 24;
/// Primitives with such a vertex have to be cut.
pub(super) const CUTS: Outside = 0b111 | BEYOND_GUARD_BAND | 0xff << FIRST_CLIP_DISTANCE;

/// The plane that removes a primitive whose vertices have these bits in common.
pub(super) fn rejecting_plane(shared: Outside) -> Option<ClipPlane> {
    let bits = shared & !BEYOND_GUARD_BAND;
    (bits != 0)
        .then(|| *ClipPlane::ALL.get(bits.trailing_zeros() as usize).unwrap_or(&ClipPlane::User))
}

/// A vertex of a clipped primitive.
#[derive(Clone, Copy, Debug)]
pub(super) struct ClipVertex {
    pub(super) position: DVec4,
    /// How much it has of each of the primitive's own vertices.
    pub(super) weights: DVec3,
    /// Whether a wireframe shows the edge from here to the next vertex.
    pub(super) starts_edge: bool,
}

enum Distance {
    Output(usize),
    /// A plane, and the slot of the position that it applies to.
    Plane(Vec4, usize),
}

impl Distance {
    fn of(&self, vertex: &[u32]) -> f32 {
        match *self {
            Distance::Output(slot) => f32::from_bits(vertex[slot]),
            Distance::Plane(plane, slot) => plane.dot(read_vec4(vertex, slot)),
        }
    }
}

fn read_vec4(vertex: &[u32], slot: usize) -> Vec4 {
    Vec4::from_slice(bytemuck::cast_slice(&vertex[slot..]))
}

pub(super) struct Clipper {
    position_slot: Option<usize>,
    /// The z of the near plane, where w is 1.
    near: f32,
    clip_distances: Vec<Distance>,
    cull_slots: Vec<usize>,
    spare: Vec<ClipVertex>,
}

impl Clipper {
    pub(super) fn new(shader: &BoundShader, state: &State) -> Clipper {
        let slots = |array: &str| -> Vec<usize> {
            let slot = |index: usize| shader.output_slot(&format!("{array}[{index}]"));
            (0..MAX_CLIP_DISTANCES).map_while(slot).collect()
        };
        let position_slot = shader.output_slot("gl_Position");
        let written = slots("gl_ClipDistance");
        let plane_slot = shader.output_slot("gl_ClipVertex").or(position_slot);
        let distance = |index: usize| match written.is_empty() {
            false => written.get(index).copied().map(Distance::Output),
            true => Some(Vec4::from(state.clip_planes[index]))
                .filter(|&plane| plane != Vec4::ZERO)
                .and_then(|plane| Some(Distance::Plane(plane, plane_slot?))),
        };
        let enabled =
            (0..MAX_CLIP_DISTANCES).filter(|index| state.clip_distances >> index & 1 == 1);
        Clipper {
            position_slot,
            near: if state.zero_to_one_depth { 0.0 } else { -1.0 },
            clip_distances: enabled.filter_map(distance).collect(),
            cull_slots: slots("gl_CullDistance"),
            spare: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn position(&self, vertex: &[u32]) -> Vec4 {
        self.position_slot.map_or(Vec4::ZERO, |slot| read_vec4(vertex, slot))
    }

    pub(super) fn classify(&self, vertex: &[u32]) -> Outside {
        let position = self.position(vertex);
        if !position.is_finite() {
            return NOT_FINITE;
        }
        let [x, y, z, w] = position.to_array();
        let guard = x.abs().max(y.abs()) > GUARD_BAND * w;
        let view = [w <= 0.0, z < self.near * w, z > w, x < -w, x > w, y < -w, y > w, guard];
        let clipped = self.clip_distances.iter().map(|it| !is_inside(it.of(vertex).into()));
        let culled = self.cull_slots.iter().map(|&slot| f32::from_bits(vertex[slot]) < 0.0);
        bits(view.into_iter())
            | bits(clipped) << FIRST_CLIP_DISTANCE
            | bits(culled) << FIRST_CULL_DISTANCE
    }

    /// Cuts a line or a triangle whose `vertices` have the bits `outside` between them. If
    /// nothing is left, returns the plane that took the last of it.
    pub(super) fn cut(
        &mut self,
        outline: &mut Vec<ClipVertex>,
        vertices: [&[u32]; 3],
        outside: Outside,
    ) -> Result<(), ClipPlane> {
        let (closed, guard) = (outline.len() > 2, f64::from(GUARD_BAND));
        let planes = [
            (ClipPlane::Near, DVec4::new(0.0, 0.0, 1.0, -f64::from(self.near))),
            (ClipPlane::Far, DVec4::new(0.0, 0.0, -1.0, 1.0)),
            (ClipPlane::Left, DVec4::new(1.0, 0.0, 0.0, guard)),
            (ClipPlane::Right, DVec4::new(-1.0, 0.0, 0.0, guard)),
            (ClipPlane::Bottom, DVec4::new(0.0, 1.0, 0.0, guard)),
            (ClipPlane::Top, DVec4::new(0.0, -1.0, 0.0, guard)),
        ];
        for (name, plane) in planes {
            keep_inside(outline, &mut self.spare, closed, |it| plane.dot(it.position))
                .ok_or(name)?;
        }
        for (index, distance) in self.clip_distances.iter().enumerate() {
            if outside >> (FIRST_CLIP_DISTANCE + index) & 1 == 1 {
                let distances = DVec3::from(vertices.map(|it| f64::from(distance.of(it))));
                keep_inside(outline, &mut self.spare, closed, |it| distances.dot(it.weights))
                    .ok_or(ClipPlane::User)?;
            }
        }
        if outline.iter().all(|it| it.position.w > 0.0) { Ok(()) } else { Err(ClipPlane::Eye) }
    }
}

fn bits(flags: impl Iterator<Item = bool>) -> Outside {
    flags.enumerate().fold(0, |bits, (index, flag)| bits | Outside::from(flag) << index)
}

/// NaN is outside.
fn is_inside(distance: f64) -> bool {
    distance >= 0.0
}

/// One step of Sutherland and Hodgman's algorithm. `None` when nothing is left.
fn keep_inside(
    outline: &mut Vec<ClipVertex>,
    kept: &mut Vec<ClipVertex>,
    closed: bool,
    distance: impl Fn(&ClipVertex) -> f64,
) -> Option<()> {
    // Always from the inside out, so that both triangles at an edge get the very same point.
    let crossing = |inside: &ClipVertex, outside: &ClipVertex, starts_edge: bool| {
        let part = distance(inside) / (distance(inside) - distance(outside));
        let position = inside.position.lerp(outside.position, part);
        ClipVertex { position, weights: inside.weights.lerp(outside.weights, part), starts_edge }
    };
    kept.clear();
    for (index, vertex) in outline.iter().enumerate() {
        let inside = is_inside(distance(vertex));
        kept.extend(inside.then_some(*vertex));
        let next = outline.get(index + 1).or(outline.first().filter(|_| closed));
        match next.filter(|next| is_inside(distance(next)) != inside) {
            Some(next) if inside => kept.push(crossing(vertex, next, false)),
            Some(next) => kept.push(crossing(next, vertex, vertex.starts_edge)),
            None => {}
        }
    }
    std::mem::swap(outline, kept);
    (!outline.is_empty()).then_some(())
}
