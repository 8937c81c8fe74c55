//! The versions of the language, and sets of them.

use std::fmt;

const DESKTOP: [u16; 13] = [110, 120, 130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460];
const ES: [u16; 4] = [100, 300, 310, 320];
/// The version that removed the fixed-function built-ins.
const FIRST_CORE: u16 = 140;
/// The first version whose `#version` may name a profile.
const FIRST_WITH_PROFILES: u16 = 150;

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

/// Why a `#version` names no version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VersionError {
    UnknownNumber,
    UnknownProfile,
    /// The number exists, but not with that profile. This is what was probably meant.
    WrongProfile(Version),
}

impl Version {
    /// What `#version` gives with no profile.
    pub const fn desktop(number: u16) -> Version {
        let profile = if number < FIRST_CORE { Profile::Compatibility } else { Profile::Core };
        Version { number, profile }
    }

    pub const fn compatibility(number: u16) -> Version {
        Version { number, profile: Profile::Compatibility }
    }

    pub const fn es(number: u16) -> Version {
        Version { number, profile: Profile::Es }
    }

    pub fn is_es(self) -> bool {
        self.profile == Profile::Es
    }

    /// Every version that `#version` can name: desktop, oldest first and core before
    /// compatibility, then ES.
    pub fn all() -> impl Iterator<Item = Version> {
        let profiles = |number: u16| {
            let compatibility =
                (number >= FIRST_WITH_PROFILES).then_some(Version::compatibility(number));
            [Version::desktop(number)].into_iter().chain(compatibility)
        };
        DESKTOP.into_iter().flat_map(profiles).chain(ES.map(Version::es))
    }

    pub fn from_directive(number: u32, profile: Option<&str>) -> Result<Version, VersionError> {
        let plain = Version::all()
            .find(|version| u32::from(version.number) == number)
            .ok_or(VersionError::UnknownNumber)?;
        let has_profiles = !plain.is_es() && plain.number >= FIRST_WITH_PROFILES;
        match profile {
            _ if profile == plain.profile_word() => Ok(plain),
            Some("core") if has_profiles => Ok(plain),
            Some("compatibility") if has_profiles => Ok(Version::compatibility(plain.number)),
            None | Some("core" | "compatibility" | "es") => Err(VersionError::WrongProfile(plain)),
            Some(_) => Err(VersionError::UnknownProfile),
        }
    }

    /// What follows `#version`: `330`, `300 es`, `150 compatibility`.
    pub fn directive(self) -> String {
        match self.profile_word() {
            Some(word) => format!("{} {word}", self.number),
            None => self.number.to_string(),
        }
    }

    /// The word that `#version` needs after the number.
    pub(crate) fn profile_word(self) -> Option<&'static str> {
        match self.profile {
            Profile::Es if self.number > ES[0] => Some("es"),
            Profile::Compatibility if self.number >= FIRST_WITH_PROFILES => Some("compatibility"),
            _ => None,
        }
    }

    /// As in prose: `3.30`.
    pub fn decimal(self) -> String {
        format!("{}.{:02}", self.number / 100, self.number % 100)
    }

    /// Its bit in [`Versions`].
    fn slot(self) -> usize {
        let rank = |numbers: &[u16]| numbers[1..].iter().filter(|&&it| it <= self.number).count();
        match self.profile {
            Profile::Es => 2 * DESKTOP.len() + rank(&ES),
            Profile::Core if self.number >= FIRST_CORE => 2 * rank(&DESKTOP),
            Profile::Core | Profile::Compatibility => 2 * rank(&DESKTOP) + 1,
        }
    }
}

/// `GLSL 3.30`, `GLSL 1.50 compatibility`, `GLSL ES 3.00`.
impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.profile_word() {
            _ if self.is_es() => write!(f, "GLSL ES {}", self.decimal()),
            Some(word) => write!(f, "GLSL {} {word}", self.decimal()),
            None => write!(f, "GLSL {}", self.decimal()),
        }
    }
}

impl fmt::Display for VersionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            VersionError::UnknownNumber => f.write_str("there is no such version of GLSL"),
            VersionError::UnknownProfile => {
                f.write_str("the profile must be `core`, `compatibility` or `es`")
            }
            VersionError::WrongProfile(meant) => {
                write!(f, "{meant} is written `#version {}`", meant.directive())
            }
        }
    }
}

impl std::error::Error for VersionError {}

/// A set of versions. It can hold 1.40 with `GL_ARB_compatibility`, which no `#version` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Versions(pub(crate) u32);

impl Versions {
    pub(crate) fn matching(mut keep: impl FnMut(Version) -> bool) -> Versions {
        let versions = Version::all().chain([Version::compatibility(FIRST_CORE)]);
        Versions(versions.filter(|&it| keep(it)).fold(0, |bits, it| bits | 1 << it.slot()))
    }

    pub(crate) fn contains(self, version: Version) -> bool {
        self.0 & (1 << version.slot()) != 0
    }

    pub(crate) fn union(self, other: Versions) -> Versions {
        Versions(self.0 | other.0)
    }

    pub(crate) fn intersection(self, other: Versions) -> Versions {
        Versions(self.0 & other.0)
    }
}
