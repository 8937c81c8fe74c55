//! The samplers of a pass, and what each one reads.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glsl_lens_facts::{Dimension, Sampler};
use glsl_lens_pipeline::Program;
use glsl_lens_vm::{Filter, Sampling, Texture, TextureUniform, Wrap};

use super::{Loader, Role, Shaders};
use crate::names::words;
use crate::setup::file_name;
use crate::{Pattern, SceneError, TextureSource};

#[derive(Debug)]
pub(crate) struct Channel {
    pub(crate) name: String,
    pub(crate) ty: Sampler,
    pub(crate) feed: Feed,
    pub(crate) sampling: Sampling,
    /// What to call its source.
    pub(crate) label: String,
    pub(crate) is_chosen: bool,
    /// Whether the shader samples it. Otherwise only its size is wanted.
    pub(crate) is_used: bool,
}

#[derive(Debug)]
pub(crate) enum Feed {
    Texture(Arc<Texture>),
    Pass(Role),
}

pub(super) fn channels(
    loader: &mut Loader,
    role: &Role,
    shaders: &Shaders,
    program: &Program,
) -> Result<Vec<Channel>, SceneError> {
    let mut samplers: Vec<&TextureUniform> =
        program.stages().iter().flat_map(|it| &it.interface().textures).collect();
    samplers.sort_by_key(|it| !it.used);
    let configured = shaders.settings().preview.textures;
    let path = loader.workspace.path(role.files[0]);
    let wants_sizes = shaders.mentions("iChannelResolution") || shaders.mentions("0Resolution");

    let mut channels: Vec<Channel> = Vec::new();
    for &TextureUniform { ref name, ty, used, .. } in samplers {
        let chosen = loader.setup.textures.get(name).cloned();
        if channels.iter().any(|it| it.name == *name)
            || ty.multisample
            || !used && !wants_sizes && chosen.is_none()
        {
            continue;
        }
        let is_chosen = chosen.is_some();
        let mut own = || {
            let configured = configured.get(name).map(|it| TextureSource::parse(it));
            configured.or_else(|| directed_source(shaders, name, path.as_deref(), loader.warnings))
        };
        // A flag is about the files that were named. The shaders that they read only fall back on it.
        let source =
            if role.files == loader.files { chosen.or_else(own) } else { own().or(chosen) };
        let by_convention =
            source.is_none().then(|| role.conventional_input(shaders, name)).flatten();
        let source = source.or_else(|| {
            sibling_buffer(path.as_deref()?, name).filter(|_| used).map(TextureSource::Shader)
        });
        let source = source.unwrap_or(TextureSource::Pattern(default_pattern(name, ty)));
        let feed = match (by_convention, &source) {
            (Some(role), _) => Feed::Pass(role),
            (_, TextureSource::Shader(path)) => {
                Feed::Pass(Role::of(vec![loader.workspace.file_id(path)]))
            }
            _ => {
                loader.assets.texture(&source, ty)?.map_or(Feed::Pass(role.clone()), Feed::Texture)
            }
        };
        let label = match &feed {
            Feed::Pass(_) if ty.dimension != Dimension::D2 || ty.arrayed => {
                return Err(SceneError::Setup(format!(
                    "`{name}` is a {ty}, and so cannot read the output of a pass"
                )));
            }
            Feed::Pass(role) => role.name(loader.workspace),
            Feed::Texture(_) => source.name(),
        };
        let sampling = sampling(shaders, name, ty, &feed);
        channels.push(Channel {
            name: name.clone(),
            ty,
            feed,
            sampling,
            label,
            is_chosen,
            is_used: used,
        });
    }
    Ok(channels)
}

fn directive<'a>(shaders: &'a Shaders, name: &str) -> Option<&'a glsl_lens_project::Channel> {
    shaders.analyses().flat_map(|it| &it.inputs.channels).find(|it| it.name == name)
}

/// What `#iChannel0`, or ISF's `IMPORTED`, names.
fn directed_source(
    shaders: &Shaders,
    name: &str,
    file: Option<&Path>,
    warnings: &mut Vec<String>,
) -> Option<TextureSource> {
    let imported = || {
        shaders.analyses().find_map(|it| it.inputs.isf.as_ref()?["IMPORTED"][name]["PATH"].as_str())
    };
    let text = directive(shaders, name).and_then(|it| it.source.as_deref()).or_else(imported)?;
    let path = text.strip_prefix("file://").unwrap_or(text);
    let is_sound =
        ["mp3", "wav", "ogg", "mp4", "webm"].contains(&&*crate::asset::suffix(Path::new(path)));
    if path.contains("://") || is_sound {
        warnings.push(format!(
            "`{name}` gets a built-in texture: `{text}` is not a picture on this machine"
        ));
        return None;
    }
    let folder =
        file.and_then(Path::parent).filter(|_| path.contains('.')).unwrap_or(Path::new(""));
    Some(TextureSource::parse(&folder.join(path.replace('\\', "/"))))
}

/// The letters and digits of a file's name before its suffixes, in lower case.
fn plain_stem(path: &Path) -> String {
    let name = file_name(path).to_lowercase();
    let stem = [".glsl", ".frag", ".fs"]
        .iter()
        .fold(name.as_str(), |name, suffix| name.trim_end_matches(suffix));
    stem.chars().filter(|it| it.is_alphanumeric()).collect()
}

/// For a file named after one of Shadertoy's buffers: its project, and 0 for A to 3 for D.
pub(crate) fn buffer_of(path: &Path) -> Option<(String, u32)> {
    let stem = plain_stem(path);
    let index = ['a', 'b', 'c', 'd'].iter().position(|&letter| stem.ends_with(letter))?;
    let rest = &stem[..stem.len() - 1];
    Some((rest.strip_suffix("buffer").or(rest.strip_suffix("buf"))?.to_owned(), index as u32))
}

/// `iChannel0` reads `buffer-a.glsl` beside `image.glsl`, and `fire.bufferA.glsl` beside `fire.glsl`.
fn sibling_buffer(path: &Path, sampler: &str) -> Option<PathBuf> {
    let index: u32 = sampler.strip_prefix("iChannel")?.parse().ok()?;
    let stem = plain_stem(path);
    let project =
        buffer_of(path).map_or(stem.strip_suffix("image").unwrap_or(&stem).to_owned(), |it| it.0);
    let siblings = std::fs::read_dir(path.parent()?).ok()?.flatten().map(|entry| entry.path());
    siblings
        .filter(|it| {
            it.extension() == path.extension() && buffer_of(it) == Some((project.clone(), index))
        })
        .min()
}

fn default_pattern(name: &str, ty: Sampler) -> Pattern {
    let words = words(name);
    let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
    if ty.shadow || has(&["shadow", "ao", "occlusion"]) {
        Pattern::White
    } else if has(&["keyboard", "emissive", "emission"]) {
        Pattern::Black
    } else if has(&["normal", "normals", "normalmap"]) {
        Pattern::Flat
    } else if has(&["noise", "random"]) || ty.dimension == Dimension::D3 {
        Pattern::Noise
    } else if has(&["height", "heightmap", "displacement", "bump"]) {
        Pattern::Clouds
    } else if ty.dimension == Dimension::Cube || has(&["to", "end", "sky", "env", "environment"]) {
        Pattern::Sky
    } else {
        Pattern::Grid
    }
}

fn sampling(shaders: &Shaders, name: &str, ty: Sampler, feed: &Feed) -> Sampling {
    let mut sampling = Sampling::default();
    if matches!(feed, Feed::Pass(_)) || ty.dimension == Dimension::Rect {
        (sampling.wrap, sampling.mipmap) = ([Wrap::ClampToEdge; 3], None);
    }
    if ty.scalar.is_integer() {
        (sampling.minify, sampling.magnify, sampling.mipmap) =
            (Filter::Nearest, Filter::Nearest, None);
    }
    let filter =
        |value: &str| if value.starts_with("Nearest") { Filter::Nearest } else { Filter::Linear };
    for (option, value) in directive(shaders, name).into_iter().flat_map(|it| &it.options) {
        match (option.as_str(), value.as_str()) {
            ("WrapMode", "Repeat") => sampling.wrap = [Wrap::Repeat; 3],
            ("WrapMode", "Clamp") => sampling.wrap = [Wrap::ClampToEdge; 3],
            ("WrapMode", "Mirror") => sampling.wrap = [Wrap::MirroredRepeat; 3],
            ("MagFilter", value) => sampling.magnify = filter(value),
            ("MinFilter", value) => {
                sampling.minify = filter(value);
                sampling.mipmap = value.split_once("MipMap").map(|(_, between)| filter(between));
            }
            _ => {}
        }
    }
    sampling
}
