//! DocBook, and the XHTML and HTML made from it, docs.gl's included.

use std::path::Path;

use super::tree::{Element, Node};
use super::{ReadError, include};
use crate::page::Block;

pub(super) fn blocks(text: &str, folder: &Path) -> Result<Vec<Block>, ReadError> {
    let document = include::parse(text, folder)?;
    let is_html = |it: &Element| matches!(it.name.as_str(), "html" | "body" | "div" | "p");
    let root = match document.find(&|it| it.name == "refentry" || it.has_class("refentry")) {
        Some(entry) if entry.name == "refentry" && entry.is_cut_short => {
            return Err(ReadError::CutShort);
        }
        Some(entry) => entry,
        None if document.find(&is_html).is_some() => &document,
        None if document.elements().any(|it| !it.is_cut_short) => return Err(ReadError::Fragment),
        None => return Err(ReadError::NoName),
    };
    let mut writer = Writer::default();
    writer.children(root);
    writer.end_paragraph();
    Ok(writer.blocks)
}

#[derive(Default)]
struct Writer {
    blocks: Vec<Block>,
    paragraph: String,
    /// The next paragraph is the first of a list's item.
    starts_item: bool,
}

impl Writer {
    fn children(&mut self, parent: &Element) {
        for node in &parent.children {
            match node {
                Node::Text(text) => self.paragraph.push_str(text),
                Node::Element(element) => self.element(element, parent),
            }
        }
    }

    fn element(&mut self, element: &Element, parent: &Element) {
        match element.name.as_str() {
            "head" | "script" | "style" | "nav" | "footer" | "info" | "refentryinfo"
            | "refmeta" => {}
            "title" | "h1" | "h2" | "h3" | "h4" => self.push(Block::Heading(text(element))),
            "programlisting" | "screen" | "synopsis" | "pre" => {
                self.push(Block::Code(text(element)))
            }
            "refnamediv" => self.push(Block::Paragraph(name_line(element))),
            "refsynopsisdiv" => {
                self.push(Block::Heading("Declaration".to_owned()));
                self.children(element);
            }
            "funcprototype" => self.push(Block::Code(prototype(element))),
            "fieldsynopsis" => self.push(Block::Code(joined(element.elements(), " ") + ";")),
            "informaltable" | "table" => self.push(Block::Table(rows(element))),
            "math" => self.paragraph.push_str(&formula(element)),
            "superscript" | "sup" => self.paragraph.push_str(&script('^', element)),
            "subscript" | "sub" => self.paragraph.push_str(&script('_', element)),
            "br" => self.paragraph.push('\n'),
            "para" | "simpara" | "term" | "listitem" | "p" | "div" | "li" | "dt" | "dd" => {
                self.end_paragraph();
                self.starts_item |= element.name == "li"
                    || matches!(parent.name.as_str(), "itemizedlist" | "orderedlist");
                self.children(element);
                self.end_paragraph();
            }
            _ if element.has_class("fieldsynopsis") => self.push(Block::Code(text(element))),
            _ => self.children(element),
        }
    }

    fn push(&mut self, block: Block) {
        self.end_paragraph();
        self.blocks.push(block);
    }

    fn end_paragraph(&mut self) {
        let text = std::mem::take(&mut self.paragraph);
        if !text.trim().is_empty() {
            let is_item = std::mem::take(&mut self.starts_item);
            self.blocks.push(if is_item { Block::Item(text) } else { Block::Paragraph(text) });
        }
    }
}

fn text(element: &Element) -> String {
    let part = |node: &Node| match node {
        Node::Text(text) => text.clone(),
        Node::Element(it) if it.name == "br" => "\n".to_owned(),
        Node::Element(it) if it.name == "math" => formula(it),
        Node::Element(it) => text(it),
    };
    element.children.iter().map(part).collect()
}

fn joined<'a>(elements: impl Iterator<Item = &'a Element>, separator: &str) -> String {
    elements.map(text).collect::<Vec<_>>().join(separator)
}

fn named<'a>(parent: &'a Element, name: &'a str) -> impl Iterator<Item = &'a Element> {
    parent.elements().filter(move |it| it.name == name)
}

fn name_line(element: &Element) -> String {
    let names = joined(named(element, "refname"), ", ");
    format!("{names} - {}", joined(named(element, "refpurpose"), " "))
}

fn prototype(element: &Element) -> String {
    let parameters = joined(named(element, "paramdef"), ", ");
    format!("{}({parameters});", joined(named(element, "funcdef"), " ").trim())
}

fn rows(element: &Element) -> Vec<Vec<String>> {
    let rows_of = |it: &Element| match it.name.as_str() {
        "row" | "tr" => vec![it.elements().map(text).collect()],
        _ => rows(it),
    };
    element.elements().flat_map(rows_of).collect()
}

fn script(mark: char, element: &Element) -> String {
    match text(element) {
        ordinal if matches!(ordinal.as_str(), "st" | "nd" | "rd" | "th") => ordinal,
        text => format!("{mark}{text}"),
    }
}

/// MathML on one line.
fn formula(element: &Element) -> String {
    let parts: Vec<String> = element.elements().map(formula).filter(|it| !it.is_empty()).collect();
    let grouped = |it: &String| if it.contains(' ') { format!("({it})") } else { it.clone() };
    match (element.name.as_str(), &parts[..]) {
        ("annotation", _) => String::new(),
        (_, []) => text(element).trim().to_owned(),
        ("mfrac", [above, below]) => format!("{} / {}", grouped(above), grouped(below)),
        ("msup", [base, power]) => format!("{}^{}", grouped(base), grouped(power)),
        ("msub", [base, index]) => format!("{}_{}", grouped(base), grouped(index)),
        ("msubsup", [base, index, power]) => {
            format!("{base}_{}^{}", grouped(index), grouped(power))
        }
        ("msqrt", _) => format!("√({})", parts.join(" ")),
        ("mtable", _) => parts.join("; "),
        ("mfenced", _) => {
            let (open, close) = (element.attribute("open"), element.attribute("close"));
            format!("{}{}{}", open.unwrap_or("("), parts.join(", "), close.unwrap_or(")"))
        }
        _ => parts.join(" "),
    }
}
