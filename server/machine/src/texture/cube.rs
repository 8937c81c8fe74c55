//! Directions, and places on the faces of a cube map.

/// For each face, the axis and the sign of its s and of its t. Its own axis is half its number.
const FACES: [[(usize, f32); 2]; 6] = [
    [(2, -1.0), (1, -1.0)],
    [(2, 1.0), (1, -1.0)],
    [(0, 1.0), (2, 1.0)],
    [(0, 1.0), (2, -1.0)],
    [(0, 1.0), (1, -1.0)],
    [(0, -1.0), (1, -1.0)],
];

/// The face that a direction points at, and the place on it, from 0 to 1.
pub(super) fn project(direction: [f32; 3]) -> (usize, [f32; 2]) {
    let [x, y, z] = direction.map(f32::abs);
    let axis = if z >= x && z >= y { 2 } else { usize::from(y >= x) };
    let face = axis * 2 + usize::from(direction[axis] < 0.0);
    let scale = 0.5 / direction[axis].abs();
    (face, FACES[face].map(|(axis, sign)| direction[axis] * sign * scale + 0.5))
}

/// How far the place on a face moves when the direction changes by `change`.
pub(super) fn project_change(face: usize, direction: [f32; 3], change: [f32; 3]) -> [f32; 3] {
    let major = direction[face / 2];
    let [s, t] = FACES[face].map(|(axis, _)| {
        0.5 * (change[axis] * major - direction[axis] * change[face / 2]) / (major * major)
    });
    [s, t, 0.0]
}

/// The face and position of a texel that may lie just past the edge of `face`.
pub(super) fn across_edge(face: usize, position: [i32; 2], side: u32) -> (usize, [u32; 2]) {
    if position.iter().all(|&at| (at as u32) < side) {
        return (face, position.map(|at| at as u32));
    }
    let mut direction = [if face.is_multiple_of(2) { 1.0 } else { -1.0 }; 3];
    for ((axis, sign), at) in FACES[face].into_iter().zip(position) {
        direction[axis] = sign * ((at as f32 + 0.5) / side as f32 * 2.0 - 1.0);
    }
    let (face, place) = project(direction);
    (face, place.map(|at| ((at * side as f32) as u32).min(side - 1)))
}
