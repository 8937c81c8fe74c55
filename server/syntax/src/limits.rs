//! How much input is read. Each limit is far above real use, and passing one is a `limit` error.

/// Brackets inside brackets, in code and in `#if`.
pub const NESTING: usize = 256;

/// The height of a tree: operators in one chain, or `else if`s in one chain.
pub const TREE_HEIGHT: usize = 5_000;

/// Macro uses inside the arguments of macro uses.
pub const MACRO_NESTING: usize = 256;

/// Tokens that all macro uses of a shader read and produce.
pub const MACRO_EXPANSION: usize = 10_000_000;

/// Bytes in a name, also in one that `##` makes.
pub const NAME_LENGTH: usize = 1 << 16;

/// GLSL ES has this limit itself.
pub const ES_NAME_LENGTH: usize = 1024;

/// Tokens after preprocessing, and also in one directive.
pub const TOKENS: usize = 4_000_000;

/// Tokens in one function or other declaration. Its tree is large while it is being parsed.
pub const ITEM_TOKENS: usize = 2_000_000;

/// Files inside files.
pub const INCLUDE_DEPTH: usize = 100;

/// `#include`s that one shader runs through.
pub const INCLUDE_COUNT: usize = 20_000;

/// Bytes of a shader and its includes. A file counts each time it is included.
pub const SOURCE_BYTES: usize = 128 << 20;

/// Errors that reading one shader reports, and likewise warnings. Later ones are left out.
pub const DIAGNOSTICS: usize = 100;
