//! A camera that circles a mesh.

use glam::camera::rh::{proj, view};
use glam::{Mat4, Vec3, vec3};
use serde::{Deserialize, Serialize};

use crate::mesh::Bounds;

const FIELD_OF_VIEW: f32 = 40.0_f32.to_radians();

/// Where the user has moved the camera to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Orbit {
    /// Radians around the y axis.
    pub yaw: f32,
    /// Radians above the horizon.
    pub pitch: f32,
    /// At 1 the mesh just fits the picture.
    pub distance: f32,
}

impl Orbit {
    pub(crate) const FRONT: Orbit = Orbit { yaw: 0.0, pitch: 0.0, distance: 1.0 };
    pub(crate) const THREE_QUARTERS: Orbit = Orbit { yaw: 0.55, pitch: 0.6, distance: 1.2 };
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Camera {
    pub(crate) position: Vec3,
    pub(crate) target: Vec3,
    pub(crate) view: Mat4,
    pub(crate) projection: Mat4,
    pub(crate) near: f32,
    pub(crate) far: f32,
    /// A place above the mesh, to the right of the first view.
    pub(crate) light: Vec3,
}

impl Camera {
    pub(crate) fn new(orbit: Orbit, bounds: Bounds, aspect: f32, is_vulkan: bool) -> Camera {
        let Bounds { center, radius } = bounds;
        let fitting = radius / ((FIELD_OF_VIEW / 2.0).tan() * aspect.min(1.0));
        let distance = fitting * orbit.distance.clamp(0.02, 50.0);
        let pitch = orbit.pitch.clamp(-1.55, 1.55);
        let direction =
            vec3(orbit.yaw.sin() * pitch.cos(), pitch.sin(), orbit.yaw.cos() * pitch.cos());
        let position = center + direction * distance;
        let (near, far) = (distance / 50.0, distance + radius * 50.0);
        let perspective =
            if is_vulkan { proj::vulkan::perspective } else { proj::opengl::perspective };
        Camera {
            position,
            target: center,
            view: view::look_at_mat4(position, center, Vec3::Y),
            projection: perspective(FIELD_OF_VIEW, aspect, near, far),
            near,
            far,
            light: center + vec3(3.0, 4.0, 2.0) * radius,
        }
    }
}
