//! What flags, the editor and `glsl-lens.toml` can say, and how they stack.

mod config;
pub(crate) mod values;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use config::CONFIG_NAME;
pub(crate) use config::{Config, Configs};
use glsl_lens_base::{Code, Severity};
use glsl_lens_facts::{Stage, Target, Version};
use serde::Deserialize;
pub use values::{parse_define, parse_host, parse_stage, parse_target, parse_version};

use crate::normalize_path;

/// One layer of settings. What it leaves unsaid comes from the layer below, or is guessed.
///
/// Keys are in kebab case; camel case is read too, for editors.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    #[serde(deserialize_with = "values::stage")]
    pub stage: Option<Stage>,
    #[serde(deserialize_with = "values::target")]
    pub target: Option<Target>,
    #[serde(deserialize_with = "values::version", alias = "defaultVersion")]
    pub default_version: Option<Version>,
    #[serde(alias = "includeDirs")]
    pub include_dirs: Vec<PathBuf>,
    #[serde(deserialize_with = "values::defines")]
    pub defines: BTreeMap<String, String>,
    #[serde(deserialize_with = "values::host")]
    pub host: Option<HostChoice>,
    pub strict: Option<bool>,
    /// A file of declarations that the user's own engine puts before each shader.
    pub prelude: Option<PathBuf>,
    /// `None` turns a code off.
    #[serde(deserialize_with = "values::severities")]
    pub severity: BTreeMap<Code, Option<Severity>>,
    #[serde(alias = "manPages")]
    pub man_pages: Vec<PathBuf>,
    pub format: glsl_lens_format::Settings,
    pub preview: PreviewSettings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostChoice {
    None,
    Named(&'static str),
}

/// The scene that `render`, `trace` and the preview draw.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct PreviewSettings {
    /// `640x360`
    pub size: Option<String>,
    /// The name of a built-in mesh, or the path of a file.
    pub mesh: Option<String>,
    pub samples: Option<u32>,
    #[serde(deserialize_with = "values::uniforms")]
    pub uniforms: BTreeMap<String, Vec<f64>>,
    pub textures: BTreeMap<String, PathBuf>,
}

impl Settings {
    pub fn is_strict(&self) -> bool {
        self.strict == Some(true)
    }

    /// Lets `upper` win wherever it speaks. Its folders are searched before ours.
    pub fn overlay(&mut self, upper: &Settings) {
        let upper = upper.clone();
        overlay(&mut self.stage, upper.stage);
        overlay(&mut self.target, upper.target);
        overlay(&mut self.default_version, upper.default_version);
        overlay(&mut self.host, upper.host);
        overlay(&mut self.strict, upper.strict);
        overlay(&mut self.prelude, upper.prelude);
        self.include_dirs.splice(..0, upper.include_dirs);
        self.man_pages.splice(..0, upper.man_pages);
        self.defines.extend(upper.defines);
        self.severity.extend(upper.severity);
        overlay(&mut self.format.indent, upper.format.indent);
        overlay(&mut self.format.braces, upper.format.braces);
        overlay(&mut self.preview.size, upper.preview.size);
        overlay(&mut self.preview.mesh, upper.preview.mesh);
        overlay(&mut self.preview.samples, upper.preview.samples);
        self.preview.uniforms.extend(upper.preview.uniforms);
        self.preview.textures.extend(upper.preview.textures);
    }

    /// Makes every relative path start from `folder`.
    pub fn anchored(mut self, folder: &Path) -> Settings {
        let anchor = |path: &Path| match path.to_str() {
            Some(text) => normalize_path(&folder.join(text.replace('\\', "/"))),
            None => normalize_path(&folder.join(path)),
        };
        // A name with no suffix is a built-in texture or mesh.
        let textures = self.preview.textures.values_mut().filter(|it| it.extension().is_some());
        let folders = self.include_dirs.iter_mut().chain(&mut self.man_pages);
        for path in folders.chain(&mut self.prelude).chain(textures) {
            *path = anchor(path);
        }
        if let Some(mesh) = self.preview.mesh.as_mut().filter(|mesh| mesh.contains('.')) {
            *mesh = anchor(Path::new(mesh)).to_string_lossy().into_owned();
        }
        self
    }
}

fn overlay<T>(lower: &mut Option<T>, upper: Option<T>) {
    if upper.is_some() {
        *lower = upper;
    }
}
