//! Keywords and reserved words.

use crate::{Availability, BasicType, tables};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordKind {
    /// `if`, `struct`, `precision`, `true`.
    Control,
    /// `uniform`, `layout`, `highp`.
    Qualifier,
    Type(BasicType),
    /// A keyword in no version.
    Reserved,
}

#[derive(Debug)]
pub struct Keyword {
    pub name: &'static str,
    pub kind: KeywordKind,
    pub availability: &'static Availability,
    /// Where it may not be used as a name even though `availability` does not hold.
    pub reserved: &'static Availability,
}

pub fn keyword(name: &str) -> Option<&'static Keyword> {
    let index = tables::KEYWORDS.binary_search_by_key(&name, |keyword| keyword.name).ok()?;
    Some(&tables::KEYWORDS[index])
}

/// Sorted by name.
pub fn all_keywords() -> &'static [Keyword] {
    &tables::KEYWORDS
}
