//! Our own reference pages, and an index of the man pages that a user has.
//!
//! The prose lives in `pages/`, and becomes a static table at build time. Declarations and version
//! tables come from the facts crate, so they are what the checker enforces. This crate knows no
//! shader text and no editor.

mod entry;
mod index;
mod manpath;
mod markdown;
mod page;
mod read;
mod search;
mod table;
mod text;
mod words;

pub use entry::{Entry, Kind, VersionRow, VersionTable, all_entries, entries, entry};
pub use index::{PageIndex, Warning};
pub use manpath::manpath_pages;
pub use markdown::escape_markdown;
pub use page::{Page, Support, Ticks};
pub use search::{Hit, search, similar_names};
pub use text::markdown_to_text;
