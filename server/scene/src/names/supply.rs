//! The uniforms that a host fills in.

use std::ops::RangeInclusive;

use glsl_lens_facts::Numeric;

use super::{Matrix, stem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Supply {
    Time,
    TimeDelta,
    Frame,
    FrameRate,
    SampleRate,
    Date,
    /// Goes from 0 to 1 in the first second, back in the next, and so on.
    Progress,
    PassIndex,
    /// Width, height and 1.
    Resolution,
    /// 0, 0, width and height.
    Viewport,
    Aspect,
    /// That of the texture in this channel of the pass.
    TextureSize(usize),
    /// GLSL Sandbox's: the aspect ratio and 1.
    SurfaceSize,
    /// In pixels.
    Pointer,
    /// From 0 to 1.
    RelativePointer,
    /// Shadertoy's: where a drag is, and where it began.
    Drag,
    Button,
    Matrix(Matrix),
    CameraPosition,
    CameraDirection,
    CameraDistance,
    Near,
    Far,
    LightPosition,
    LightDirection,
    /// A light's colour or strength, or a pixel ratio.
    One,
}

/// Names whose spelling tells which host's convention they follow.
const EXACT: &[(&str, Supply)] = &[
    ("iMouse", Supply::Drag),
    ("iMouseButton", Supply::Button),
    ("iSampleRate", Supply::SampleRate),
    ("mouse", Supply::RelativePointer),
    ("PASSINDEX", Supply::PassIndex),
    ("surfaceSize", Supply::SurfaceSize),
    ("transitionResolution", Supply::Resolution),
    ("u_light", Supply::LightPosition),
    ("u_pixelDensity", Supply::One),
];

/// Each supply with the numbers of components that it can have, and its stems.
const STEMS: &[(Supply, RangeInclusive<usize>, &[&str])] = &[
    (
        Supply::Time,
        1..=1,
        &["time", "globaltime", "elapsedtime", "currenttime", "seconds", "frametimecounter"],
    ),
    (Supply::TimeDelta, 1..=1, &["timedelta", "deltatime", "delta", "dt"]),
    (Supply::Frame, 1..=1, &["frame", "frameindex", "framecount", "framecounter"]),
    (Supply::FrameRate, 1..=1, &["framerate"]),
    (Supply::Date, 4..=4, &["date"]),
    (
        Supply::Resolution,
        2..=3,
        &["resolution", "rendersize", "screensize", "viewportsize", "windowsize", "viewport"],
    ),
    (Supply::Viewport, 4..=4, &["viewport"]),
    (Supply::Aspect, 1..=1, &["aspect", "aspectratio"]),
    (Supply::Pointer, 2..=2, &["mouse", "trails"]),
    (Supply::Drag, 4..=4, &["mouse"]),
    (
        Supply::CameraPosition,
        3..=4,
        &[
            "camera",
            "cameraposition",
            "camerapos",
            "campos",
            "eye",
            "eyepos",
            "eyeposition",
            "viewpos",
            "viewposition",
        ],
    ),
    (Supply::CameraDirection, 3..=4, &["cameradir", "cameradirection"]),
    (Supply::CameraDistance, 1..=1, &["cameradistance"]),
    (Supply::Near, 1..=1, &["cameranear", "cameranearclip", "znear", "nearplane"]),
    (Supply::Far, 1..=1, &["camerafar", "camerafarclip", "zfar", "farplane"]),
    (Supply::LightPosition, 3..=4, &["lightpos", "lightposition"]),
    (Supply::LightDirection, 3..=4, &["lightdir", "lightdirection"]),
    (Supply::One, 1..=4, &["lightcolor", "lightcolour", "lightintensity", "pixelratio"]),
];

impl Supply {
    /// For names that are too common to mean anything without their host.
    pub(crate) fn of_host(host: &str, name: &str) -> Option<Supply> {
        match (host, name) {
            ("gl-transitions", "progress") => Some(Supply::Progress),
            ("gl-transitions", "ratio") => Some(Supply::Aspect),
            _ => None,
        }
    }

    pub(crate) fn of(name: &str, ty: Numeric) -> Option<Supply> {
        if ty.is_matrix() {
            return Matrix::of(name).filter(|_| ty.rows > 2).map(Supply::Matrix);
        }
        let plain = name.split('[').next().unwrap_or(name);
        if let Some(&(_, supply)) = EXACT.iter().find(|(exact, _)| *exact == plain) {
            let is_drag = supply == Supply::RelativePointer && ty.rows == 4;
            return Some(if is_drag { Supply::Drag } else { supply });
        }
        // `light.position` and `lights[0].color` mean what `lightPosition` and `lightColor` do.
        let whole = stem(&name.replace('.', "_")).replace("lights", "light");
        [stem(name), whole].iter().find_map(|stem| {
            let mut fitting = STEMS.iter().filter(|(_, sizes, _)| sizes.contains(&ty.components()));
            fitting.find(|(.., stems)| stems.contains(&stem.as_str())).map(|(supply, ..)| *supply)
        })
    }

    /// Whether it is only a first guess, which gives way to an initialiser and gets a control.
    pub(crate) fn is_guess(self) -> bool {
        matches!(self, Supply::LightPosition | Supply::LightDirection | Supply::One)
    }

    pub(crate) fn follows_time(self) -> bool {
        matches!(self, Supply::Time | Supply::Frame | Supply::Date | Supply::Progress)
    }

    pub(crate) fn follows_mouse(self) -> bool {
        matches!(self, Supply::Pointer | Supply::RelativePointer | Supply::Drag | Supply::Button)
    }

    pub(crate) fn follows_camera(self) -> bool {
        match self {
            Supply::Matrix(matrix) => matrix.from < matrix.to && matrix.to > super::Space::World,
            _ => matches!(self, Supply::CameraPosition | Supply::CameraDirection),
        }
    }
}
