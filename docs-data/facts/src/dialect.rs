//! The variety of GLSL that a shader is written in.

use crate::Stage;

/// Desktop versions before 1.40 have everything that was later removed: they are `Compatibility`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    Core,
    Compatibility,
    Es,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Version {
    /// As in `#version`: 330.
    pub number: u16,
    pub profile: Profile,
}

impl Version {
    pub fn is_es(self) -> bool {
        self.profile == Profile::Es
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Target {
    #[default]
    OpenGl,
    Vulkan,
}

/// An extension that the data models.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Extension(pub(crate) u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ExtensionSet([u64; 5]);

impl ExtensionSet {
    pub fn contains(&self, extension: Extension) -> bool {
        self.0[usize::from(extension.0 / 64)] & (1 << (extension.0 % 64)) != 0
    }

    pub fn insert(&mut self, extension: Extension) {
        self.0[usize::from(extension.0 / 64)] |= 1 << (extension.0 % 64);
    }

    pub fn remove(&mut self, extension: Extension) {
        self.0[usize::from(extension.0 / 64)] &= !(1 << (extension.0 % 64));
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dialect {
    /// `None` allows what any version offers.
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
