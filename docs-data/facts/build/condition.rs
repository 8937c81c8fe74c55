//! Availabilities while they are being put together: `and`, `or` and simplification.

use std::collections::BTreeSet;

use crate::stage::Stages;
use crate::version::Versions;

/// Holds when any alternative does. The default never holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Condition {
    pub(crate) alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Alternative {
    pub(crate) versions: Versions,
    pub(crate) stages: Stages,
    /// A variant of `Target`.
    pub(crate) target: Option<&'static str>,
    /// Indices into the table of extensions.
    pub(crate) extensions: BTreeSet<usize>,
}

impl Alternative {
    pub(crate) fn always() -> Alternative {
        let versions = Versions::matching(|_| true);
        Alternative { versions, stages: Stages::ALL, target: None, extensions: BTreeSet::new() }
    }

    fn and(&self, other: &Alternative) -> Option<Alternative> {
        let both = Alternative {
            versions: self.versions.intersection(other.versions),
            stages: self.stages.intersection(other.stages),
            target: self.target.or(other.target),
            extensions: &self.extensions | &other.extensions,
        };
        let targets_agree = other.target.is_none() || other.target == both.target;
        (targets_agree && both.versions.0 != 0 && !both.stages.is_empty()).then_some(both)
    }

    /// Whether this holds wherever `other` does.
    fn covers(&self, other: &Alternative) -> bool {
        self.versions.union(other.versions) == self.versions
            && self.stages.union(other.stages) == self.stages
            && (self.target.is_none() || self.target == other.target)
            && self.extensions.is_subset(&other.extensions)
    }

    /// One alternative that says the same as the two, if there is one.
    fn merged(&self, other: &Alternative) -> Option<Alternative> {
        if self.covers(other) {
            return Some(self.clone());
        }
        if other.covers(self) {
            return Some(other.clone());
        }
        let differ_in_one_set = self.target == other.target
            && self.extensions == other.extensions
            && (self.versions == other.versions || self.stages == other.stages);
        differ_in_one_set.then(|| Alternative {
            versions: self.versions.union(other.versions),
            stages: self.stages.union(other.stages),
            ..self.clone()
        })
    }
}

impl From<Alternative> for Condition {
    fn from(alternative: Alternative) -> Condition {
        Condition { alternatives: vec![alternative] }
    }
}

impl Condition {
    pub(crate) fn always() -> Condition {
        Alternative::always().into()
    }

    pub(crate) fn is_never(&self) -> bool {
        self.alternatives.is_empty()
    }

    pub(crate) fn or(&self, other: &Condition) -> Condition {
        let mut either = self.clone();
        other.alternatives.iter().for_each(|alternative| either.add(alternative.clone()));
        either
    }

    pub(crate) fn and(&self, other: &Condition) -> Condition {
        let mut both = Condition::default();
        for left in &self.alternatives {
            other.alternatives.iter().filter_map(|it| left.and(it)).for_each(|it| both.add(it));
        }
        both
    }

    pub(crate) fn versions(&self) -> Versions {
        self.alternatives.iter().fold(Versions(0), |all, it| all.union(it.versions))
    }

    fn add(&mut self, new: Alternative) {
        let mut existing = self.alternatives.iter().enumerate();
        match existing.find_map(|(index, old)| Some((index, old.merged(&new)?))) {
            Some((index, merged)) if merged == self.alternatives[index] => {}
            Some((index, merged)) => {
                self.alternatives.remove(index);
                self.add(merged);
            }
            None => self.alternatives.push(new),
        }
    }
}
