//! The variety of GLSL that a shader is written in.

use std::fmt;

use crate::{ExtensionSet, Stage, Version};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Target {
    #[default]
    OpenGl,
    Vulkan,
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Target::OpenGl => "OpenGL",
            Target::Vulkan => "Vulkan",
        })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dialect {
    /// `None` allows what any version or extension offers.
    pub version: Option<Version>,
    /// `None` allows what any stage offers.
    pub stage: Option<Stage>,
    pub target: Target,
    /// Those that are enabled, with the ones that they imply.
    pub extensions: ExtensionSet,
}

impl Dialect {
    pub fn is_es(&self) -> bool {
        self.version.is_some_and(Version::is_es)
    }
}
