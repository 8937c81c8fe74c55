//! The options that every command takes.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use glsl_lens_facts::{Stage, Target, Version};
use glsl_lens_project::settings::{self, HostChoice, Settings};
use glsl_lens_project::{Workspace, read_text};

use crate::outcome::Failure;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Shader options")]
pub(crate) struct Options {
    /// vert, tesc, tese, geom, frag, comp, mesh, task, rgen, rint, rahit, rchit, rmiss, rcall, or
    /// the long name [default: from the file's name or content]
    #[arg(long, global = true, value_parser = settings::parse_stage)]
    stage: Option<Stage>,
    /// opengl or vulkan [default: vulkan when the file uses something that only Vulkan has]
    #[arg(long, global = true, value_parser = settings::parse_target)]
    target: Option<Target>,
    /// The version of files with no #version: 100, 330, 300es, 150compatibility
    #[arg(long, global = true, value_name = "VERSION", value_parser = settings::parse_version)]
    default_version: Option<Version>,
    /// Look for included files in this folder
    #[arg(short = 'I', global = true, value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_dirs: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', global = true, value_name = "NAME[=VALUE]", value_parser = settings::parse_define)]
    defines: Vec<(String, String)>,
    /// shadertoy, glslviewer, sandbox, threejs, isf, gl-transitions, cesium or none [default: from the
    /// content]
    #[arg(long, global = true, value_parser = settings::parse_host)]
    host: Option<HostChoice>,
    /// The specification alone: no host, no guessed target, and no #version means 1.10
    #[arg(long, global = true)]
    strict: bool,
    /// Read settings from this file [default: the nearest glsl-lens.toml above each file]
    #[arg(long, global = true, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
}

impl Options {
    pub(crate) fn workspace(&self) -> Result<Workspace, Failure> {
        if let Some(path) = &self.config {
            read_text(path).map_err(|error| Failure::at(path, error))?;
        }
        Ok(Workspace::new(self.settings(), self.config.clone()))
    }

    /// The top layer of settings.
    pub(crate) fn settings(&self) -> Settings {
        let settings = Settings {
            stage: self.stage,
            target: self.target,
            default_version: self.default_version,
            include_dirs: self.include_dirs.clone(),
            defines: self.defines.iter().cloned().collect(),
            host: self.host,
            strict: self.strict.then_some(true),
            ..Settings::default()
        };
        settings.anchored(Path::new("."))
    }
}
