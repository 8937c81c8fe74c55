//! Extensions, and sets of them.

use std::fmt;

use crate::{Availability, Version, tables};

/// An extension that the data models.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Extension(pub(crate) u16);

pub(crate) struct ExtensionFacts {
    pub(crate) name: &'static str,
    pub(crate) availability: &'static Availability,
    pub(crate) implies: &'static [Extension],
}

impl Extension {
    /// Takes the full name: `GL_ARB_gpu_shader5`.
    pub fn from_name(name: &str) -> Option<Extension> {
        let index = tables::EXTENSIONS.binary_search_by_key(&name, |facts| facts.name).ok()?;
        Some(Extension(index as u16))
    }

    /// In alphabetical order.
    pub fn all() -> impl Iterator<Item = Extension> {
        (0..tables::EXTENSIONS.len() as u16).map(Extension)
    }

    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// Where it can be enabled, and its macro is defined.
    pub fn availability(self) -> &'static Availability {
        self.facts().availability
    }

    /// Every extension that enabling it enables too, directly or not.
    pub fn implies(self) -> &'static [Extension] {
        self.facts().implies
    }

    fn facts(self) -> &'static ExtensionFacts {
        &tables::EXTENSIONS[usize::from(self.0)]
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Debug for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ExtensionSet([u64; tables::EXTENSION_COUNT.div_ceil(64)]);

impl ExtensionSet {
    /// Those that are enabled before any `#extension`.
    pub fn initial(version: Option<Version>) -> ExtensionSet {
        let mut set = ExtensionSet::default();
        if !version.is_some_and(Version::is_es) {
            set.insert(tables::ARB_TEXTURE_RECTANGLE);
        }
        set
    }

    pub fn contains(&self, extension: Extension) -> bool {
        self.0[usize::from(extension.0 / 64)] & (1 << (extension.0 % 64)) != 0
    }

    pub fn insert(&mut self, extension: Extension) {
        self.0[usize::from(extension.0 / 64)] |= 1 << (extension.0 % 64);
    }

    /// Inserts it with those that it implies.
    pub fn enable(&mut self, extension: Extension) {
        self.insert(extension);
        extension.implies().iter().for_each(|&implied| self.insert(implied));
    }

    pub fn remove(&mut self, extension: Extension) {
        self.0[usize::from(extension.0 / 64)] &= !(1 << (extension.0 % 64));
    }

    pub fn iter(&self) -> impl Iterator<Item = Extension> + use<> {
        let set = *self;
        Extension::all().filter(move |&extension| set.contains(extension))
    }
}

impl fmt::Debug for ExtensionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
