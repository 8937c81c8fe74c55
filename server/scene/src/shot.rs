//! What may differ from one frame of a scene to the next.

use glsl_lens_base::Span;

use crate::Orbit;

/// The time between frames when no clock is running.
pub const FRAME_SECONDS: f64 = 1.0 / 60.0;

#[derive(Clone, Debug)]
pub struct Shot {
    pub size: [u32; 2],
    pub samples: u32,
    pub time: f64,
    pub delta: f64,
    pub frame: u32,
    /// The year, the month from 0, the day, and the seconds since midnight.
    pub date: [f64; 4],
    pub mouse: Mouse,
    /// `None` is the view that suits the mesh.
    pub orbit: Option<Orbit>,
    pub wireframe: bool,
    pub cull: bool,
    /// Of meshes. A fragment shader alone has none.
    pub depth_test: bool,
    /// The pass to show in place of the last.
    pub pass: Option<usize>,
    /// A traced step's place, to draw what is stored there in place of the colour.
    pub watch: Option<Span>,
    /// Keeps the colours as the shader gave them, NaN too. Otherwise they have eight bits.
    pub floats: bool,
}

/// In pixels from the bottom left.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mouse {
    pub(crate) position: [f64; 2],
    pub(crate) is_down: bool,
    /// Where the last drag began, and where it is or ended.
    pub(crate) drag: [[f64; 2]; 2],
    /// Whether the drag began in this frame.
    pub(crate) is_new: bool,
}

impl Default for Shot {
    fn default() -> Shot {
        Shot {
            size: [640, 360],
            samples: 1,
            time: 0.0,
            delta: FRAME_SECONDS,
            frame: 0,
            date: [0.0; 4],
            mouse: Mouse::default(),
            orbit: None,
            wireframe: false,
            cull: false,
            depth_test: true,
            pass: None,
            watch: None,
            floats: false,
        }
    }
}

impl Shot {
    /// Goes on to the next frame.
    pub fn advance(&mut self, seconds: f64) {
        self.time += seconds;
        self.date[3] += seconds;
        self.delta = seconds;
        self.frame = self.frame.wrapping_add(1);
    }

    /// The same view with fewer pixels.
    pub fn scaled(&self, scale: f64) -> Shot {
        let point = |point: [f64; 2]| point.map(|it| it * scale);
        let Mouse { position, drag, .. } = self.mouse;
        Shot {
            size: self.size.map(|side| (f64::from(side) * scale).ceil() as u32),
            mouse: Mouse { position: point(position), drag: drag.map(point), ..self.mouse },
            ..self.clone()
        }
    }
}

impl Mouse {
    pub fn move_to(&mut self, position: [f64; 2], is_down: bool) {
        if is_down && !self.is_down {
            (self.drag[0], self.is_new) = (position, true);
        }
        if is_down {
            self.drag[1] = position;
        }
        (self.position, self.is_down) = (position, is_down);
    }

    /// Call it once a frame has seen the mouse.
    pub fn settle(&mut self) {
        self.is_new = false;
    }

    /// Shadertoy's `iMouse`: z is negative once the button is up, and w after the first frame.
    pub(crate) fn as_drag(&self) -> [f64; 4] {
        let [[start_x, start_y], [x, y]] = self.drag;
        let signed = |value: f64, is_positive: bool| if is_positive { value } else { 0.0 - value };
        [x, y, signed(start_x, self.is_down), signed(start_y, self.is_new)]
    }
}
