//! Where a built-in or a feature exists.

mod display;

use crate::version::Versions;
use crate::{Dialect, Extension, ExtensionSet, Profile, Stages, Target, Version, tables};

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
                && version.is_none_or(|version| alternative.holds_in(version, &dialect.extensions))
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
        extensions.push(tables::ARB_COMPATIBILITY);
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

impl Alternative {
    fn holds_in(&self, version: Version, enabled: &ExtensionSet) -> bool {
        if !self.extensions.iter().all(|&extension| enabled.contains(extension)) {
            return false;
        }
        if self.versions.contains(version) {
            return true;
        }
        // Some drivers enable an extension in a version that is too old for it. That is reported
        // once, at the directive; the shader then gets what the oldest fit version would.
        let fit = versions_that_enable(self.extensions);
        !fit.contains(version)
            && Version::all()
                .find(|&it| it.is_es() == version.is_es() && fit.contains(it))
                .is_some_and(|oldest| self.versions.contains(oldest))
    }
}

/// The versions that can enable all of these.
fn versions_that_enable(extensions: &[Extension]) -> Versions {
    let versions = |extension: &Extension| {
        let alternatives = extension.availability().alternatives.iter();
        alternatives.fold(Versions(0), |all, it| all.union(it.versions))
    };
    extensions.iter().map(versions).fold(Versions(u32::MAX), Versions::intersection)
}

/// 1.40 has no profiles: there, `GL_ARB_compatibility` brings back what was removed.
fn effective_version(dialect: &Dialect) -> Option<Version> {
    let version = dialect.version?;
    let restored = version.number == 140 && dialect.extensions.contains(tables::ARB_COMPATIBILITY);
    Some(if restored { Version::compatibility(version.number) } else { version })
}
