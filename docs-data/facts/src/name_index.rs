//! Finds a table's row by name. The checker asks for nearly every word of a shader, and a binary
//! search of strings took a sixth of its time.

use rustc_hash::FxHashMap;

pub(crate) struct NameIndex(FxHashMap<&'static str, usize>);

impl NameIndex {
    pub(crate) fn new(names: impl Iterator<Item = &'static str>) -> NameIndex {
        NameIndex(names.zip(0..).collect())
    }

    pub(crate) fn row(&self, name: &str) -> Option<usize> {
        self.0.get(name).copied()
    }
}
