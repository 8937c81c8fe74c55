//! One forgiving element tree for DocBook, XHTML and HTML.
//!
//! An XML parser rejects saved web pages, and an HTML parser misreads `<script/>` and can be made
//! to build trees far larger than its input. So we take only the tokenizer, whose named characters
//! include the ISO and MathML entities that DocBook pages use.

use std::cell::{Cell, RefCell};

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer,
};

use super::ReadError;

pub(super) const MAX_DEPTH: usize = 100;
/// The tokenizer's work grows with the square of a tag's attributes.
pub(super) const MAX_TOKEN_BYTES: usize = 256 << 10;
const CHUNK_BYTES: usize = 16 << 10;

#[derive(Clone, Debug)]
pub(super) enum Node {
    Text(String),
    Element(Element),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Element {
    /// In lower case, without its namespace prefix.
    pub(super) name: String,
    pub(super) children: Vec<Node>,
    /// Whether the text ended inside it.
    pub(super) is_cut_short: bool,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|it| it.0 == name).map(|it| it.1.as_str())
    }

    pub(super) fn has_class(&self, class: &str) -> bool {
        self.attribute("class").is_some_and(|it| it.split_whitespace().any(|it| it == class))
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Element> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    /// The first element below this one that `wanted` accepts.
    pub(super) fn find(&self, wanted: &dyn Fn(&Element) -> bool) -> Option<&Element> {
        self.elements().find_map(|it| if wanted(it) { Some(it) } else { it.find(wanted) })
    }
}

/// Returns a nameless element that holds the whole document.
pub(super) fn parse(mut text: &str) -> Result<Element, ReadError> {
    let builder = Builder { open: RefCell::new(vec![Element::default()]), pending: Cell::new(0) };
    let tokenizer = Tokenizer::new(builder, Default::default());
    let builder = &tokenizer.sink;
    let input = BufferQueue::default();
    while !text.is_empty() {
        let (chunk, rest) = text.split_at(text.floor_char_boundary(CHUNK_BYTES));
        text = rest;
        input.push_back(StrTendril::from_slice(chunk));
        builder.pending.set(builder.pending.get() + chunk.len());
        let _ = tokenizer.feed(&input);
        if builder.pending.get() > MAX_TOKEN_BYTES {
            return Err(ReadError::LongToken);
        }
        if builder.is_too_deep() {
            return Err(ReadError::TooDeep);
        }
    }
    tokenizer.end();
    let mut open = builder.open.take();
    open.iter_mut().for_each(|it| it.is_cut_short = true);
    close_down_to(&mut open, 1);
    Ok(open.pop().unwrap_or_default())
}

struct Builder {
    open: RefCell<Vec<Element>>,
    /// The bytes fed since the last token came out.
    pending: Cell<usize>,
}

impl Builder {
    fn is_too_deep(&self) -> bool {
        self.open.borrow().len() > MAX_DEPTH
    }
}

impl TokenSink for Builder {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        if self.is_too_deep() || matches!(token, Token::ParseError(_)) {
            return TokenSinkResult::Continue;
        }
        self.pending.set(0);
        let open = &mut *self.open.borrow_mut();
        match token {
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => return start(open, &tag),
            Token::TagToken(tag) => {
                if let Some(index) = open.iter().rposition(|it| it.name == local_name(&tag)) {
                    close_down_to(open, index.max(1));
                }
            }
            Token::CharacterTokens(text) => add_text(open, &text),
            _ => {}
        }
        TokenSinkResult::Continue
    }

    /// This makes `<![CDATA[` text, as in XML.
    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        true
    }
}

fn add_text(open: &mut [Element], text: &str) {
    let Some(parent) = open.last_mut() else { return };
    match parent.children.last_mut() {
        Some(Node::Text(last)) => last.push_str(text),
        _ => parent.children.push(Node::Text(text.to_owned())),
    }
}

fn local_name(tag: &Tag) -> &str {
    tag.name.rsplit(':').next().unwrap_or_default()
}

fn start(open: &mut Vec<Element>, tag: &Tag) -> TokenSinkResult<()> {
    let name = local_name(tag);
    while open.last().is_some_and(|it| ends_without_tag(&it.name, name)) {
        close_down_to(open, open.len() - 1);
    }
    let attributes =
        tag.attrs.iter().map(|it| (it.name.local.to_string(), it.value.to_string())).collect();
    let element = Element { name: name.to_owned(), attributes, ..Element::default() };
    // DocBook's <link> has content; HTML's has `rel`.
    let is_void = matches!(name, "br" | "col" | "hr" | "img" | "input" | "meta" | "wbr")
        || (name == "link" && element.attribute("rel").is_some());
    open.push(element);
    if tag.self_closing || is_void {
        close_down_to(open, open.len() - 1);
    } else if matches!(name, "script" | "style") {
        return TokenSinkResult::RawData(RawKind::Rawtext);
    }
    TokenSinkResult::Continue
}

/// HTML may leave out the end tag of `open` when `next` follows.
fn ends_without_tag(open: &str, next: &str) -> bool {
    match open {
        "head" => next == "body",
        "p" => matches!(next, "p" | "li" | "dt" | "dd" | "td" | "th" | "tr"),
        "li" => next == "li",
        "dt" | "dd" => matches!(next, "dt" | "dd"),
        "td" | "th" => matches!(next, "td" | "th" | "tr"),
        "tr" => next == "tr",
        _ => false,
    }
}

fn close_down_to(open: &mut Vec<Element>, depth: usize) {
    while open.len() > depth {
        if let (Some(element), Some(parent)) = (open.pop(), open.last_mut()) {
            parent.children.push(Node::Element(element));
        }
    }
}
