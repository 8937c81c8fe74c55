//! Gives blocks their meaning, in the same way for every format.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::block::{Block, one_line};
use super::section::{Section, identifiers, is_identifier, name_line};
use super::{Page, Ticks};
use crate::read::ReadError;

pub(crate) fn assemble(source: PathBuf, blocks: Vec<Block>) -> Result<Page, ReadError> {
    let blocks: Vec<Block> = blocks.into_iter().filter_map(Block::tidied).collect();
    // Whatever stands before the name is a site's menus, or the header that `man` prints.
    let is_name_heading =
        |it: &Block| matches!(it, Block::Heading(it) if Section::titled(it) == Some(Section::Name));
    let start = blocks.iter().position(is_name_heading).unwrap_or(0);
    let mut blocks = blocks.into_iter().skip(start);
    let mut page = blocks.find_map(|it| title(&it)).ok_or(ReadError::NoName)?;
    page.source = source;

    let mut section = Section::Name;
    let mut blocks = blocks.peekable();
    while let Some(block) = blocks.next() {
        if let Block::Heading(title) = &block {
            section = Section::titled(title).unwrap_or(Section::Further);
            if section != Section::Further {
                continue;
            }
        }
        // Text copied from some sites has no headings between the name and the table.
        if section == Section::Name {
            let leads_to_code = matches!(blocks.peek(), Some(Block::Code(_)))
                && page.declarations.is_empty()
                && block.text().ends_with(':');
            if !leads_to_code && !matches!(block, Block::Code(_)) {
                section = Section::Description;
            }
        }
        match (section, block) {
            (Section::Name | Section::Declaration, block) => {
                page.declarations.extend(declarations(&block));
            }
            (Section::Parameters, Block::Paragraph(name)) if is_identifier(&name) => {
                let meaning = blocks.next_if(|it| matches!(it, Block::Paragraph(_)));
                let meaning = meaning.map(|it| it.text()).unwrap_or_default();
                page.parameters.push(Block::Item(format!("{name}: {meaning}")));
            }
            (Section::Parameters, block) => page.parameters.push(block),
            (Section::Description | Section::Further, block) => page.body.push(block),
            (Section::Versions, Block::Table(rows)) => {
                page.versions.push(Ticks::from_rows(&rows).unwrap_or_default());
            }
            (Section::Versions, block) => page.notes.push(block.text()),
            (Section::SeeAlso, block) => page.see_also.extend(references(&block.text())),
            (Section::Colophon, _) => {}
        }
    }
    if page.declarations.is_empty() && page.body.is_empty() {
        return Err(ReadError::NoContent);
    }
    add_declared_names(&mut page);
    Ok(page)
}

fn title(block: &Block) -> Option<Page> {
    let (Block::Paragraph(line) | Block::Heading(line)) = block else { return None };
    let (names, summary) = name_line(line)?;
    let names = names.into_iter().map(str::to_owned).collect();
    Some(Page { names, summary: summary.to_owned(), ..Page::default() })
}

fn declarations(block: &Block) -> Vec<String> {
    let text = block.text();
    let code = match block {
        Block::Code(_) if text.contains(['{', '#']) || text.contains("//") => return vec![text],
        Block::Code(_) | Block::Table(_) => &text,
        // "In fragment shaders it is declared as: in float gl_ClipDistance[];"
        _ if text.ends_with([';', ')']) => text.rsplit(": ").next().unwrap_or_default(),
        _ => "",
    };
    let tidy =
        |it: String| format!("{};", it.replace("( ", "(").replace(" )", ")").replace(" ,", ","));
    code.split(';').map(one_line).filter(|it| !it.is_empty()).map(tidy).collect()
}

fn add_declared_names(page: &mut Page) {
    for declaration in &page.declarations {
        let names = if declaration.contains('{') { &mut page.members } else { &mut page.names };
        let lines = declaration.lines().filter_map(|line| line.split("//").next());
        names.extend(lines.filter_map(declared_name).map(str::to_owned));
    }
    let mut seen: FxHashSet<String> = FxHashSet::default();
    page.names.retain(|it| seen.insert(it.clone()));
    page.members.retain(|it| seen.insert(it.clone()));
}

/// The last word before a parameter list, an array size, a value or the end.
fn declared_name(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let line = if line.starts_with("layout") { line.split_once(')')?.1 } else { line };
    identifiers(&line[..line.find(['(', '[', '{', '=', ';'])?]).next_back()
}

/// The names in `floor(), mod(3G)`.
fn references(text: &str) -> Vec<String> {
    let first_word = |item: &str| identifiers(item).next().map(str::to_owned);
    text.split([',', '\n']).filter_map(first_word).collect()
}
