//! Parts of the language that have no name to look up: features and stages.

use crate::{Availability, Feature, Stage, tables};

impl Feature {
    pub fn availability(self) -> &'static Availability {
        tables::FEATURES[self as usize].0
    }

    /// A noun phrase for messages: `an array of arrays`.
    pub fn description(self) -> &'static str {
        tables::FEATURES[self as usize].1
    }
}

impl Stage {
    pub fn availability(self) -> &'static Availability {
        tables::STAGES[self as usize]
    }
}
