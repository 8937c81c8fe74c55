//! XInclude, with the XPointer paths by which Khronos's pages pick rows of a version table.

use std::path::Path;

use super::tree::{self, Element, Node};
use super::{ReadError, entities, file};

const MAX_NESTING: usize = 4;
const MAX_INCLUDES: usize = 200;

/// Parses a document and fills in its includes.
pub(super) fn parse(text: &str, folder: &Path) -> Result<Element, ReadError> {
    Includer::default().parse(text, folder, 0)
}

#[derive(Default)]
struct Includer {
    includes: usize,
    bytes: usize,
}

impl Includer {
    fn parse(&mut self, text: &str, folder: &Path, nesting: usize) -> Result<Element, ReadError> {
        let text = entities::expand(text, folder)?;
        self.bytes += text.len();
        if nesting > MAX_NESTING || self.bytes > 2 * file::MAX_BYTES {
            return Err(ReadError::IncludeBomb);
        }
        let mut document = tree::parse(&text)?;
        self.fill(&mut document, folder, nesting)?;
        Ok(document)
    }

    fn fill(
        &mut self,
        parent: &mut Element,
        folder: &Path,
        nesting: usize,
    ) -> Result<(), ReadError> {
        for mut node in std::mem::take(&mut parent.children) {
            if let Node::Element(element) = &mut node {
                self.fill(element, folder, nesting)?;
                if element.name == "include" {
                    // When the file is missing, what stays is the element's fallback, if any.
                    if let Some(included) = self.included(element, folder, nesting)? {
                        parent.children.extend(included);
                        continue;
                    }
                }
            }
            parent.children.push(node);
        }
        Ok(())
    }

    fn included(
        &mut self,
        include: &Element,
        folder: &Path,
        nesting: usize,
    ) -> Result<Option<Vec<Node>>, ReadError> {
        self.includes += 1;
        if self.includes > MAX_INCLUDES {
            return Err(ReadError::IncludeBomb);
        }
        let path = include.attribute("href").and_then(|it| file::companion(folder, it));
        let Some((Ok(text), path)) = path.map(|it| (file::read_text(&it), it)) else {
            return Ok(None);
        };
        let document = self.parse(&text, path.parent().unwrap_or(folder), nesting + 1)?;
        let selected = select(&document, include.attribute("xpointer").unwrap_or("xpointer(/*)"));
        Ok(Some(selected.into_iter().cloned().map(Node::Element).collect()))
    }
}

/// Follows an id, or a path such as `xpointer(/*/*[@role='11']/*)`.
fn select<'a>(document: &'a Element, pointer: &str) -> Vec<&'a Element> {
    let Some((_, path)) = pointer.split_once("xpointer(/") else {
        let has_id = |it: &Element| it.attribute("xml:id").or(it.attribute("id")) == Some(pointer);
        return document.find(&has_id).into_iter().collect();
    };
    path.trim_end_matches(')').split('/').fold(vec![document], |parents, step| {
        let (name, condition) = step.split_once("[@").unwrap_or((step, ""));
        let name = name.rsplit(':').next().unwrap_or(name);
        let condition = condition.split_once('=');
        let passes = |it: &&Element| {
            (name == "*" || it.name == name)
                && condition.is_none_or(|(attribute, value)| {
                    it.attribute(attribute) == Some(value.trim_matches(['\'', '"', ']']))
                })
        };
        parents.into_iter().flat_map(Element::elements).filter(passes).collect()
    })
}
