//! What the page and the server say to each other. The page's side is `page/protocol.d.ts`.
//!
//! Text messages are JSON. A binary one is the length of a JSON header (32 bits, little-endian),
//! that header, and then the pixels of a frame or the bytes of an upload.

use glsl_lens_scene::{Blank, Finding, Inspection, Orbit, Outline, UniformValue};
use serde::{Deserialize, Serialize};

use crate::hub::Urgency;

pub(crate) const MAX_COMMAND_BYTES: usize = 16 << 10;
pub(crate) const MAX_UPLOAD_BYTES: usize = 32 << 20;

/// A file's id, and a range of its bytes.
pub(crate) type WireSpan = [u32; 3];

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Command {
    /// The page has shown the last frame that it got.
    Ack,
    Restart,
    Step,
    Save,
    Playing(bool),
    Seek(f64),
    Resize {
        size: [u32; 2],
        fit: bool,
    },
    Rate(u32),
    Pass(Option<usize>),
    Toggle(Toggle, bool),
    Mouse {
        position: [f64; 2],
        down: bool,
    },
    Orbit(Option<Orbit>),
    /// The name of a built-in mesh, never a path.
    Mesh(Option<String>),
    Uniform(String, Option<UniformValue>),
    /// A sampler and the name of a built-in texture, never a path.
    Texture(String, Option<String>),
    Inspect(Option<[u32; 2]>),
    Watch(Option<Watch>),
    Reveal(WireSpan),
    /// The local year, month (from 0), day and seconds.
    Date([f64; 4]),
}

impl Command {
    pub(crate) fn urgency(&self) -> Urgency {
        match self {
            Command::Ack | Command::Reveal(_) | Command::Date(_) => Urgency::None,
            Command::Mouse { .. } | Command::Orbit(_) | Command::Uniform(..) | Command::Seek(_) => {
                Urgency::Continuous
            }
            _ => Urgency::Discrete,
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Toggle {
    Alpha,
    Highlight,
    Wireframe,
    Cull,
    Depth,
    Multisample,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Upload {
    /// `None` for the mesh.
    pub(crate) sampler: Option<String>,
    /// Only a label.
    pub(crate) name: String,
    /// The page left the bytes out.
    pub(crate) too_large: bool,
}

/// A variable that is drawn in place of the picture.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Watch {
    pub(crate) name: String,
    pub(crate) span: WireSpan,
}

/// What the user has chosen in the page, apart from the scene's own setup.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct View {
    pub(crate) playing: bool,
    pub(crate) size: [u32; 2],
    /// Whether the page sets the size to that of its panel.
    pub(crate) fit: bool,
    pub(crate) rate: u32,
    pub(crate) pass: Option<usize>,
    pub(crate) alpha: bool,
    pub(crate) highlight: bool,
    pub(crate) wireframe: bool,
    pub(crate) cull: bool,
    pub(crate) depth: bool,
    pub(crate) multisample: bool,
    pub(crate) pixel: Option<[u32; 2]>,
    pub(crate) watch: Option<Watch>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(crate) enum Update<'a> {
    Status {
        title: &'a str,
        outline: Option<&'a Outline>,
        errors: Vec<&'a Finding>,
        warnings: &'a [String],
        view: &'a View,
        shapes: Vec<&'static str>,
        patterns: Vec<&'static str>,
        has_editor: bool,
    },
    Inspection(Option<&'a Inspection>),
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Frame {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// Larger than the width and the height when this is a draft.
    pub(crate) size: [u32; 2],
    pub(crate) time: f64,
    pub(crate) milliseconds: f64,
    pub(crate) blank: Option<Blank>,
    pub(crate) non_finite: Option<NonFinite>,
    pub(crate) scale: Option<Scale>,
    pub(crate) save: bool,
}

#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct NonFinite {
    pub(crate) nan: usize,
    pub(crate) infinite: usize,
    pub(crate) example: [u32; 2],
}

/// How a watched variable's values became colours.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Scale {
    pub(crate) range: [f32; 2],
    /// Blue below zero and orange above it, in place of black to white.
    pub(crate) signed: bool,
}

impl Frame {
    pub(crate) fn encode(&self, pixels: &[[u8; 4]]) -> Vec<u8> {
        let header = serde_json::to_vec(self).unwrap_or_default();
        [&(header.len() as u32).to_le_bytes(), &header[..], pixels.as_flattened()].concat()
    }
}

impl Upload {
    /// The header, and where the file's bytes start.
    pub(crate) fn decode(message: &[u8]) -> Option<(Upload, usize)> {
        let (length, rest) = message.split_first_chunk()?;
        let header = rest.get(..u32::from_le_bytes(*length) as usize)?;
        let upload =
            serde_json::from_slice(header).ok().filter(|_| header.len() <= MAX_COMMAND_BYTES)?;
        Some((upload, length.len() + header.len()))
    }
}
