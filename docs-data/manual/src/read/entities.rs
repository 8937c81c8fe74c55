//! Expands the entities that an XML document declares. The tokenizer knows the standard ones.

use std::path::Path;

use html5ever::data::NAMED_ENTITIES;
use rustc_hash::FxHashMap;

use super::{ReadError, file};

const MAX_FILES: usize = 16;
const MAX_NESTING: usize = 16;
const MAX_EXPANSIONS: usize = 50_000;

/// Returns what follows the document type's declarations, with their entities expanded.
pub(super) fn expand(text: &str, folder: &Path) -> Result<String, ReadError> {
    let Some((subset, body)) = internal_subset(text) else { return Ok(text.to_owned()) };
    let mut entities = Entities::default();
    if body.split('&').skip(1).any(|it| custom_reference(it).is_some()) {
        entities.declare(subset, folder);
    }
    let mut expanded = String::with_capacity(body.len());
    entities.substitute(body, 0, &mut 0, &mut expanded)?;
    Ok(expanded)
}

/// Splits `<!DOCTYPE refentry [ subset ]> body`.
fn internal_subset(text: &str) -> Option<(&str, &str)> {
    let doctype = &text[text.find("<!DOCTYPE")?..];
    let subset = doctype[doctype.find(['[', '>'])?..].strip_prefix('[')?;
    subset.match_indices(']').find_map(|(end, _)| {
        Some((&subset[..end], subset[end + 1..].trim_start().strip_prefix('>')?))
    })
}

/// Splits `name;rest`, unless the name is a standard one.
fn custom_reference(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|it: char| !it.is_alphanumeric() && !"_-.".contains(it))?;
    let rest = text[end..].strip_prefix(';')?;
    (!NAMED_ENTITIES.contains_key(&text[..=end])).then_some((&text[..end], rest))
}

#[derive(Default)]
struct Entities {
    values: FxHashMap<String, String>,
    files_read: usize,
}

impl Entities {
    fn declare(&mut self, declarations: &str, folder: &Path) {
        for declaration in declarations.split("<!ENTITY").skip(1) {
            let Some((head, mut literal, rest)) = quoted(declaration) else { continue };
            let words: Vec<&str> = head.split_whitespace().collect();
            if words.last() == Some(&"PUBLIC") {
                literal = quoted(rest).map_or("", |it| it.1);
            }
            let value = match words[..] {
                [.., "SYSTEM" | "PUBLIC"] => self.read(folder, literal),
                _ => Some(literal.to_owned()),
            };
            match (&words[..], value) {
                (["%", _, _], Some(more)) => self.declare(&more, folder),
                ([name, ..], Some(value)) if *name != "%" => {
                    self.values.entry((*name).to_owned()).or_insert(value);
                }
                _ => {}
            }
        }
    }

    fn read(&mut self, folder: &Path, reference: &str) -> Option<String> {
        self.files_read += 1;
        let path = file::companion(folder, reference).filter(|_| self.files_read <= MAX_FILES)?;
        file::read_text(&path).ok()
    }

    fn substitute(
        &self,
        text: &str,
        nesting: usize,
        expansions: &mut usize,
        out: &mut String,
    ) -> Result<(), ReadError> {
        *expansions += 1;
        if nesting > MAX_NESTING || *expansions > MAX_EXPANSIONS || out.len() > file::MAX_BYTES {
            return Err(ReadError::EntityBomb);
        }
        let mut parts = text.split('&');
        out.extend(parts.next());
        for part in parts {
            match custom_reference(part).and_then(|it| Some((self.values.get(it.0)?, it.1))) {
                Some((value, rest)) => {
                    self.substitute(value, nesting + 1, expansions, out)?;
                    out.push_str(rest);
                }
                None => out.extend(["&", part]),
            }
        }
        Ok(())
    }
}

/// Splits at the first quoted literal: before, inside, after.
fn quoted(text: &str) -> Option<(&str, &str, &str)> {
    let start = text.find(['"', '\''])?;
    let (inside, after) = text[start + 1..].split_once(&text[start..=start])?;
    Some((&text[..start], inside, after))
}
