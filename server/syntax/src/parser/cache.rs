//! The trees of earlier runs, by the kinds of their tokens.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::slot::Slot;
use crate::ast::Item;

/// A tree that this many runs in a row did not use is forgotten. One file takes several runs when
/// it holds several stages, or is linked with others.
const KEPT_RUNS: u64 = 8;

/// Lets an edit parse only the declarations whose shape it changed.
#[derive(Debug, Default)]
pub struct ParseCache {
    /// With the run that last used each.
    trees: FxHashMap<Box<[u16]>, (Arc<Item>, u64)>,
    run: u64,
    /// The key of the last lookup.
    key: Vec<u16>,
}

impl ParseCache {
    pub(super) fn start_run(&mut self) {
        self.run += 1;
        self.trees.retain(|_, (_, used)| *used + KEPT_RUNS >= self.run);
    }

    pub(super) fn get(&mut self, slots: &[Slot]) -> Option<Arc<Item>> {
        self.key.clear();
        self.key.extend(slots.iter().map(|slot| (slot.role as u16) << 8 | slot.kind as u16));
        let (tree, used) = self.trees.get_mut(&self.key[..])?;
        *used = self.run;
        Some(tree.clone())
    }

    /// Keeps the tree of the slots that `get` has just missed.
    pub(super) fn insert(&mut self, tree: Arc<Item>) {
        self.trees.insert(self.key[..].into(), (tree, self.run));
    }

    #[cfg(test)]
    pub(crate) fn len(&self) -> usize {
        self.trees.len()
    }
}
