//! Reads a page in any format. The content decides which, never the suffix.

mod entities;
mod file;
mod include;
mod markup;
mod plain;
mod roff;
mod roff_escape;
mod tree;

use std::path::{Path, PathBuf};

use crate::page::{Block, Page, assemble};

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("{0}")]
    Io(#[from] std::io::Error),
    #[error("it is a device or a pipe, not a file")]
    NotAFile,
    #[error("it is larger than {} MB, which no man page is", file::MAX_BYTES >> 20)]
    TooLarge,
    #[error("its gzip data is damaged: {0}")]
    Gzip(std::io::Error),
    #[error("{0}")]
    NotText(String),
    #[error("it is empty")]
    Empty,
    #[error("it has no line of the form `name - summary`")]
    NoName,
    #[error("it has neither a declaration nor a description")]
    NoContent,
    #[error("it is XML with no <refentry> in it")]
    Fragment,
    #[error("it is cut short: <refentry> is never closed")]
    CutShort,
    #[error("its elements are nested more than {} deep", tree::MAX_DEPTH)]
    TooDeep,
    #[error("it has a tag or comment of more than {} KB", tree::MAX_TOKEN_BYTES >> 10)]
    LongToken,
    #[error("its entities refer to themselves, or expand without bound")]
    EntityBomb,
    #[error("its includes form a cycle, or expand without bound")]
    IncludeBomb,
    #[error("it redirects to `{0}`, which cannot be read: {1}")]
    Redirect(String, Box<ReadError>),
}

/// Also returns the size of the text that the page was made from.
pub(crate) fn read_page(path: &Path) -> Result<(Page, usize), ReadError> {
    let mut source = path.to_owned();
    let mut text = file::read_text(path)?;
    if let Some(target) = roff::redirection(&text).map(str::to_owned) {
        source = redirected(path, &target);
        text = file::read_text(&source).map_err(|it| ReadError::Redirect(target, Box::new(it)))?;
    }
    let blocks = blocks(&text, source.parent().unwrap_or(Path::new("")))?;
    let size = blocks.iter().map(|it| it.text().len() + size_of::<Block>()).sum();
    Ok((assemble(source, blocks)?, size))
}

fn blocks(text: &str, folder: &Path) -> Result<Vec<Block>, ReadError> {
    match text.trim_start().chars().next() {
        None => Err(ReadError::Empty),
        Some('<' | '{') => markup::blocks(text, folder),
        _ if roff::is_roff(text) => Ok(roff::blocks(text)),
        _ => Ok(plain::blocks(text)),
    }
}

/// `.so man3/dFdx.3G` names a page of the same section, and leaves out `.gz`.
fn redirected(path: &Path, target: &str) -> PathBuf {
    let name = target.rsplit('/').next().unwrap_or(target);
    let plain = path.with_file_name(name);
    if plain.exists() { plain } else { path.with_file_name(format!("{name}.gz")) }
}
