//! What tells the passes of a scene apart, and how each host names them.

use std::path::Path;

use glsl_lens_base::FileId;
use glsl_lens_project::Workspace;
use serde_json::Value;

use super::Shaders;
use super::channels::buffer_of;
use crate::setup::file_name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Role {
    pub(crate) files: Vec<FileId>,
    pub(crate) variant: Variant,
}

/// One of several passes that share their files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Variant {
    Plain,
    /// glslViewer's: the text with this macro defined.
    Define(String),
    /// An index into ISF's `PASSES`.
    Isf(usize),
}

/// ISF's description of each pass.
pub(crate) fn isf_passes(shaders: &Shaders) -> &[Value] {
    let passes = shaders.analyses().find_map(|it| it.inputs.isf.as_ref()?["PASSES"].as_array());
    passes.map_or(&[], Vec::as_slice)
}

impl Role {
    pub(crate) fn of(files: Vec<FileId>) -> Role {
        Role { files, variant: Variant::Plain }
    }

    pub(crate) fn with(&self, variant: Variant) -> Role {
        Role { files: self.files.clone(), variant }
    }

    pub(crate) fn name(&self, workspace: &Workspace) -> String {
        match &self.variant {
            Variant::Plain => file_name(Path::new(&*workspace.name(self.files[0]))),
            Variant::Define(name) => name.clone(),
            Variant::Isf(index) => format!("pass {index}"),
        }
    }

    /// Its place in the order that its host draws passes in, where the host has one.
    pub(crate) fn rank(&self, workspace: &Workspace) -> Option<usize> {
        match &self.variant {
            Variant::Plain => Some(buffer_of(&workspace.path(self.files[0])?)?.1 as usize),
            Variant::Isf(index) => Some(*index),
            Variant::Define(name) => {
                let (kind, number) = name.rsplit_once('_')?;
                Some(number.parse::<u8>().ok()? as usize + if kind == "BUFFER" { 0 } else { 256 })
            }
        }
    }

    /// The pass that a host feeds to a sampler of this name.
    pub(super) fn conventional_input(&self, shaders: &Shaders, sampler: &str) -> Option<Role> {
        let defined = |prefix: &str, name: &str| {
            let name = format!("{name}{}", sampler.strip_prefix(prefix)?.parse::<u8>().ok()?);
            shaders.mentions(&name).then_some(Variant::Define(name))
        };
        let variant = match sampler {
            "backbuffer" | "u_backbuffer" => Some(self.variant.clone()),
            "u_scene" if shaders.mentions("POSTPROCESSING") => Some(Variant::Plain),
            _ => (isf_passes(shaders)
                .iter()
                .rposition(|it| it["TARGET"] == sampler)
                .map(Variant::Isf))
            .or_else(|| defined("u_buffer", "BUFFER_"))
            .or_else(|| defined("u_doubleBuffer", "DOUBLE_BUFFER_")),
        };
        variant.map(|variant| self.with(variant))
    }
}

/// ISF's `WIDTH` or `HEIGHT` of a pass: a number, or `$WIDTH` or `$HEIGHT` times or over a number,
/// perhaps in `floor` or `max`. `None` for anything else.
pub(super) fn isf_side(side: &Value, [width, height]: [u32; 2]) -> Option<u32> {
    let evaluate = |text: &str| -> Option<f64> {
        let text =
            text.replace("$WIDTH", &width.to_string()).replace("$HEIGHT", &height.to_string());
        let inner = text.rsplit('(').next()?.split([')', ',']).next()?;
        let number = |text: &str| text.trim().parse::<f64>().ok();
        match (inner.split_once('/'), inner.split_once('*')) {
            (Some((top, bottom)), _) => Some(number(top)? / number(bottom)?),
            (_, Some((left, right))) => Some(number(left)? * number(right)?),
            _ => number(inner),
        }
    };
    let value = side.as_f64().or_else(|| evaluate(side.as_str()?))?;
    Some((value as u32).clamp(1, crate::limits::MAX_SIDE))
}
