//! Where a built-in or a feature exists.

mod display;

use crate::version::Versions;
use crate::{Dialect, Extension, Profile, Stages, Target, Version, tables};

/// Holds when any of its alternatives does.
#[derive(Debug)]
pub struct Availability {
    pub(crate) alternatives: &'static [Alternative],
}

/// Holds when all of its conditions do.
#[derive(Debug)]
pub(crate) struct Alternative {
    /// Never more than those that can enable `extensions`.
    pub(crate) versions: Versions,
    pub(crate) stages: Stages,
    pub(crate) target: Option<Target>,
    pub(crate) extensions: &'static [Extension],
}

/// Changes to a dialect, each of which alone would make something available.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Remedies {
    /// The lowest later version of the same family; failing that the compatibility profile;
    /// failing that the latest earlier version.
    pub version: Option<Version>,
    pub extensions: Vec<Extension>,
    pub target: Option<Target>,
}

impl Availability {
    pub fn allows(&self, dialect: &Dialect) -> bool {
        let stages = self.stages(dialect);
        dialect.stage.map_or(!stages.is_empty(), |stage| stages.contains(stage))
    }

    /// Where it exists under this version, target and extensions, whatever the dialect's stage.
    pub fn stages(&self, dialect: &Dialect) -> Stages {
        let version = effective_version(dialect);
        let holds = |alternative: &&Alternative| {
            alternative.target.is_none_or(|target| target == dialect.target)
                && version.is_none_or(|version| {
                    alternative.versions.contains(version)
                        && alternative.extensions.iter().all(|&it| dialect.extensions.contains(it))
                })
        };
        self.alternatives.iter().filter(holds).fold(Stages::NONE, |all, it| all.union(it.stages))
    }

    /// Where it exists under any version, target or extension.
    pub fn all_stages(&self) -> Stages {
        self.alternatives.iter().fold(Stages::NONE, |all, it| all.union(it.stages))
    }

    /// The extensions that have a part in it, in alphabetical order.
    pub fn extensions(&self) -> Vec<Extension> {
        let mut extensions: Vec<Extension> =
            self.alternatives.iter().flat_map(|it| it.extensions).copied().collect();
        extensions.sort_unstable();
        extensions.dedup();
        extensions
    }

    /// What would make it allowed in the dialect's stage. Empty when it is allowed already.
    pub fn remedies(&self, dialect: &Dialect) -> Remedies {
        if self.allows(dialect) {
            return Remedies::default();
        }
        let helps = |&extension: &Extension| {
            let mut changed = *dialect;
            changed.extensions.enable(extension);
            extension.availability().allows(dialect) && self.allows(&changed)
        };
        let mut extensions = self.extensions();
        if !extensions.contains(&tables::ARB_COMPATIBILITY) {
            extensions.push(tables::ARB_COMPATIBILITY);
        }
        extensions.retain(helps);
        let target = [Target::OpenGl, Target::Vulkan]
            .into_iter()
            .find(|&target| self.allows(&Dialect { target, ..*dialect }));
        Remedies { version: self.version_remedy(dialect), extensions, target }
    }

    fn version_remedy(&self, dialect: &Dialect) -> Option<Version> {
        let current = dialect.version?;
        let names_profile = |version: Version| !version.is_es() && version.profile_word().is_some();
        Version::all()
            .filter(|version| version.is_es() == current.is_es())
            .filter(|it| dialect.target == Target::OpenGl || it.profile != Profile::Compatibility)
            .filter(|&version| self.allows(&Dialect { version: Some(version), ..*dialect }))
            .min_by_key(|&version| {
                let changes_profile = names_profile(version) != names_profile(current);
                let distance = version.number.abs_diff(current.number);
                (version.number < current.number, changes_profile, distance)
            })
    }
}

/// `GL_ARB_compatibility` turns a core version into its compatibility profile.
fn effective_version(dialect: &Dialect) -> Option<Version> {
    let version = dialect.version?;
    let restored =
        version.profile == Profile::Core && dialect.extensions.contains(tables::ARB_COMPATIBILITY);
    Some(if restored { Version::compatibility(version.number) } else { version })
}
