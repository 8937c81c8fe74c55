//! What a file's name and content say about its stage and target.

mod content;
mod names;
mod pragmas;
mod stage_macros;

pub(crate) use content::{stage_from_content, vulkan_signs};
pub(crate) use names::{
    SuffixKind, names_of_other_stages, stage_from_file_name, stage_from_identifier,
    stage_from_suffix, suffix_kind,
};
pub(crate) use pragmas::{pragma_stage, section_stage};
pub(crate) use stage_macros::{StageMacro, stage_macros};

/// A value, with what follows "because".
#[derive(Clone, Debug)]
pub(crate) struct Guess<T> {
    pub(crate) value: T,
    pub(crate) reason: String,
}

impl<T> Guess<T> {
    pub(crate) fn new(value: T, reason: impl Into<String>) -> Guess<T> {
        Guess { value, reason: reason.into() }
    }

    pub(crate) fn from_settings(value: Option<T>) -> Option<Guess<T>> {
        value.map(|value| Guess::new(value, "the settings say so"))
    }
}
