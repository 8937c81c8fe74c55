//! Tests of the lookups, and of what every table must keep to.

mod availability;
mod builtins;
mod invariants;
mod words;

use crate::{Dialect, Extension, Stage, Target, Version};

/// Reads words in any order: `330 compatibility frag vulkan GL_ARB_foo`.
fn dialect(text: &str) -> Dialect {
    let mut dialect = Dialect::default();
    let profile = text.split(' ').find(|word| ["es", "compatibility"].contains(word));
    for word in text.split_whitespace().filter(|&word| Some(word) != profile) {
        if let Ok(number) = word.parse() {
            dialect.version = Some(Version::from_directive(number, profile).unwrap());
        } else if let Some(extension) = Extension::from_name(word) {
            dialect.extensions.enable(extension);
        } else if word == "vulkan" {
            dialect.target = Target::Vulkan;
        } else {
            dialect.stage = Some(Stage::from_name(word).expect(word));
        }
    }
    dialect
}
