//! The editor features: byte offsets in, plain structs out.
//!
//! It knows no LSP types and no columns, and only folds count lines. Texts and analyses come from
//! the project crate.

mod assumptions;
mod colors;
mod completion;
mod cursor;
mod describe;
mod doc_comment;
mod fixes;
mod highlighting;
mod hover;
mod inlay;
mod kind;
mod lexeme;
mod markdown;
mod names;
mod navigation;
mod outline;
mod scope;
mod shape;
mod signature;
mod skipped;
#[cfg(test)]
mod tests;

pub use assumptions::{assumptions, dialect_label};
pub use colors::{Color, color_text, colors};
pub use completion::{
    Completion, Completions, Match, complete, completion_documentation, invites_completion,
    match_quality,
};
pub use cursor::Cursor;
pub use fixes::fix_edits;
pub use glsl_lens_sema::hir::Access;
pub use highlighting::{SemanticToken, inactive_regions, semantic_tokens};
pub use hover::{Hover, hover};
pub use inlay::{ParameterHint, parameter_hints};
pub use kind::Kind;
pub use navigation::{
    Reach, RenameError, Usage, declaration, definition, highlights, include_links, prepare_rename,
    references, rename, type_definition,
};
pub use outline::{
    Fold, FoldKind, Symbol, document_symbols, folds, selection_ranges, symbols_of_text,
};
pub use signature::{Signature, SignatureHelp, signature_help};
pub use skipped::with_branch_taken;
