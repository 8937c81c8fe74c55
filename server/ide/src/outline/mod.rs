//! The shape of a file: its symbols, and the ranges that fold and that selections grow through.

mod folding;
mod selection;
mod symbols;

pub use folding::{Fold, FoldKind, folds};
pub use selection::selection_ranges;
pub use symbols::{Symbol, document_symbols, symbols_of_text};
