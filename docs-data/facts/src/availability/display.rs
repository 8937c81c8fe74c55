//! An availability in words.

use std::fmt;

use super::{Alternative, Availability, versions_that_enable};
use crate::version::Versions;
use crate::{Extension, Stage, Target, Version};

impl Availability {
    /// Like `Display`, but for one stage: `gl_Layer` came to fragment shaders later than to others.
    pub fn describe_in(&self, stage: Stage) -> String {
        describe(self.alternatives.iter().filter(|it| it.stages.contains(stage)))
    }
}

/// `GLSL 1.30, GLSL ES 3.00 or GL_EXT_gpu_shader4`. A lone version stands for the later ones too.
/// Combinations of extensions are left out when there is a simpler way.
impl fmt::Display for Availability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&describe(self.alternatives.iter()))
    }
}

/// The alternatives that differ only in version and stage, as one.
struct Way {
    versions: Versions,
    target: Option<Target>,
    extensions: &'static [Extension],
}

fn describe<'a>(alternatives: impl Iterator<Item = &'a Alternative>) -> String {
    let mut ways: Vec<Way> = Vec::new();
    for &Alternative { versions, target, extensions, .. } in alternatives {
        match ways.iter_mut().find(|way| way.target == target && way.extensions == extensions) {
            Some(way) => way.versions = way.versions.union(versions),
            None => ways.push(Way { versions, target, extensions }),
        }
    }
    ways.sort_by_key(|way| way.extensions.len());
    let fewest = ways.first().map_or(0, |way| way.extensions.len());
    ways.retain(|way| way.extensions.len() <= fewest.max(1));
    one_of(ways.iter().flat_map(Way::phrases).collect())
}

impl Way {
    fn phrases(&self) -> Vec<String> {
        let mut phrases = version_phrases(self.versions);
        if !self.extensions.is_empty() {
            let names: Vec<&str> = self.extensions.iter().map(|it| it.name()).collect();
            let mut phrase = names.join(" with ");
            if self.versions != versions_that_enable(self.extensions) {
                phrase += &format!(" (in {})", one_of(phrases));
            }
            phrases = vec![phrase];
        } else if let Some(target) = self.target
            && self.versions == Versions::matching(|_| true)
        {
            return vec![format!("GLSL for {target}")];
        }
        // OpenGL goes without saying.
        if self.target == Some(Target::Vulkan) {
            phrases.iter_mut().for_each(|phrase| phrase.push_str(" for Vulkan"));
        }
        phrases
    }
}

fn version_phrases(versions: Versions) -> Vec<String> {
    let plain = || Version::all().filter(|&it| it == Version::desktop(it.number));
    let mut phrases: Vec<String> = range_phrase(plain(), versions).into_iter().collect();
    let mut only_in_compatibility = plain()
        .filter(|&it| !versions.contains(it))
        .map(|it| Version::compatibility(it.number))
        .filter(|&it| it.profile_word().is_some() && versions.contains(it));
    match only_in_compatibility.next() {
        Some(first) if phrases.is_empty() => phrases.push(first.to_string()),
        Some(_) => phrases.push("the compatibility profile".to_owned()),
        None => {}
    }
    phrases.extend(range_phrase(Version::all().filter(|it| it.is_es()), versions));
    phrases
}

/// The span of `versions` within one family.
fn range_phrase(family: impl Iterator<Item = Version>, versions: Versions) -> Option<String> {
    let family: Vec<Version> = family.collect();
    let first = family.iter().find(|&&it| versions.contains(it))?;
    let last = family.iter().rfind(|&&it| versions.contains(it))?;
    Some(if Some(last) == family.last() {
        first.to_string()
    } else if first == last {
        format!("{first} only")
    } else {
        format!("{first} to {}", last.decimal())
    })
}

fn one_of(mut phrases: Vec<String>) -> String {
    match phrases.pop() {
        None => "no version of GLSL".to_owned(),
        Some(last) if phrases.is_empty() => last,
        Some(last) => format!("{} or {last}", phrases.join(", ")),
    }
}
