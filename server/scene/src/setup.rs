//! What the user chooses for a scene. It wins over `glsl-lens.toml`, which wins over the shader's
//! own directives.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use crate::asset::suffix;
use crate::{Mesh, Pattern, Picture, Shape};

#[derive(Clone, Debug, Default)]
pub struct Setup {
    pub size: Option<[u32; 2]>,
    pub samples: Option<u32>,
    pub mesh: Option<MeshSource>,
    pub uniforms: BTreeMap<String, UniformValue>,
    pub textures: BTreeMap<String, TextureSource>,
    /// Whether a single file brings the other stages that have its name.
    pub guess_partners: bool,
    /// Which of the shaders in a host language's file to draw, with its partners. By default it is
    /// the first of each stage.
    pub embedded: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged)]
pub enum UniformValue {
    /// One number fills a vector, or a matrix's diagonal.
    Numbers(Vec<f64>),
    /// What a uniform of this name would be given: `mvp`, `time`.
    Like(String),
}

#[derive(Clone, Debug)]
pub enum MeshSource {
    Shape(Shape),
    File(PathBuf),
    /// With what to call it.
    Loaded(String, Arc<Mesh>),
}

#[derive(Clone, Debug)]
pub enum TextureSource {
    Pattern(Pattern),
    File(PathBuf),
    /// With what to call it.
    Loaded(String, Arc<Picture>),
    /// The output of another shader, which becomes a pass.
    Shader(PathBuf),
    /// The last frame of the pass that reads it.
    Feedback,
}

/// Reads `640x360`.
pub fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let size =
        text.split_once(['x', 'X']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    size.ok_or_else(|| format!("`{text}` is no size: write a width and a height, as in 640x360"))
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl MeshSource {
    /// A built-in mesh's name, or a path.
    pub fn parse(text: &str) -> Result<MeshSource, String> {
        match Shape::from_name(text) {
            Some(shape) => Ok(MeshSource::Shape(shape)),
            None if text.contains('.') => Ok(MeshSource::File(text.into())),
            None => Err(format!(
                "there is no mesh `{text}`: use {}, or an OBJ or glTF file",
                Shape::ALL.map(Shape::name).join(", ")
            )),
        }
    }

    pub(crate) fn name(&self) -> String {
        match self {
            MeshSource::Shape(shape) => shape.name().to_owned(),
            MeshSource::File(path) => file_name(path),
            MeshSource::Loaded(name, _) => name.clone(),
        }
    }
}

impl TextureSource {
    /// A built-in texture's name, `self`, or the path of a picture or a shader.
    pub fn parse(path: &Path) -> TextureSource {
        let is_shader = matches!(&*suffix(path), "glsl" | "frag" | "fs" | "fsh" | "shadertoy");
        match path.to_str().and_then(Pattern::from_name) {
            Some(pattern) => TextureSource::Pattern(pattern),
            None if path == Path::new("self") => TextureSource::Feedback,
            None if is_shader => TextureSource::Shader(path.to_owned()),
            None => TextureSource::File(path.to_owned()),
        }
    }

    pub(crate) fn name(&self) -> String {
        match self {
            TextureSource::Pattern(pattern) => pattern.name().to_owned(),
            TextureSource::File(path) | TextureSource::Shader(path) => file_name(path),
            TextureSource::Loaded(name, _) => name.clone(),
            TextureSource::Feedback => "self".to_owned(),
        }
    }
}
