//! Keywords and reserved words.

use std::sync::LazyLock;

use crate::name_index::NameIndex;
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
    static INDEX: LazyLock<NameIndex> =
        LazyLock::new(|| NameIndex::new(all_keywords().iter().map(|it| it.name)));
    Some(&tables::KEYWORDS[INDEX.row(name)?])
}

/// Sorted by name.
pub fn all_keywords() -> &'static [Keyword] {
    &tables::KEYWORDS
}
