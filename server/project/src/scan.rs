//! One quick pass over a text, with no preprocessing: the evidence for guesses.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// How a word appears. A word collects all that apply.
pub(crate) mod seen {
    pub(crate) const ANYWHERE: u8 = 1;
    /// Outside every `#if` but an include guard, and outside macros' bodies.
    pub(crate) const ALWAYS: u8 = 2;
    /// After a type, or as a macro's name.
    pub(crate) const DECLARED: u8 = 4;
    /// Declared outside all brackets.
    pub(crate) const GLOBAL: u8 = 8;
    /// Defined as a function or a macro.
    pub(crate) const DEFINED: u8 = 16;
    /// As the first word of a statement outside all brackets.
    pub(crate) const STARTS_GLOBAL: u8 = 32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Name,
    /// Directly inside `layout(…)`.
    Layout,
    /// Before a declared name.
    Type,
}

#[derive(Debug, Default)]
pub(crate) struct Scan {
    /// By the hash of a word and its role.
    words: FxHashMap<u64, u8>,
    /// The first place of each `gl_` name, layout name and type.
    pub(crate) notable: Vec<(Role, Range<usize>)>,
    pub(crate) directives: Vec<Directive>,
    /// `$name`, `$name$` and `${name}`, outside comments.
    pub(crate) placeholders: Vec<Range<usize>>,
    pub(crate) main_count: u32,
    pub(crate) defines_functions: bool,
    /// Whether a statement stands outside all braces, as in a piece of a function's body.
    pub(crate) has_loose_statements: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Directive {
    /// From the `#` to the line's end.
    pub(crate) line: Range<usize>,
    pub(crate) is_conditional: bool,
    name: Range<usize>,
    rest: Range<usize>,
}

impl Directive {
    fn new(text: &str, line: Range<usize>, is_conditional: bool) -> Directive {
        let (name, rest) = split_word(text[line.start + 1..line.end].trim_start());
        let quoted = rest.find('"').and_then(|open| Some(open + 2 + rest[open + 1..].find('"')?));
        let comment =
            |from: usize| ["//", "/*"].iter().filter_map(|it| rest[from..].find(it)).min();
        let from =
            quoted.filter(|_| comment(0).is_none_or(|at| rest[..at].contains('"'))).unwrap_or(0);
        let rest = rest[..comment(from).map_or(rest.len(), |at| from + at)].trim();
        Directive { line, is_conditional, name: range_in(text, name), rest: range_in(text, rest) }
    }

    /// Its name, and what follows it up to a comment.
    pub(crate) fn split<'t>(&self, text: &'t str) -> (&'t str, &'t str) {
        (&text[self.name.clone()], &text[self.rest.clone()])
    }
}

pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The word that a text starts with, and the rest.
pub(crate) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().position(|byte| !is_word_byte(byte)).unwrap_or(text.len()))
}

pub(crate) fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|it: char| !it.is_ascii() || !is_word_byte(it as u8)).filter(|it| !it.is_empty())
}

/// Where a slice of a text lies in it.
pub(crate) fn range_in(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

fn key(role: Role, word: &[u8]) -> u64 {
    FxBuildHasher.hash_one((role as u8, word))
}

impl Scan {
    pub(crate) fn new(text: &str) -> Scan {
        let mut scanner = Scanner { text, at_statement: true, ..Scanner::default() };
        scanner.run();
        scanner.scan
    }

    /// The [`seen`] flags of a word.
    pub(crate) fn seen(&self, role: Role, word: &str) -> u8 {
        self.words.get(&key(role, word.as_bytes())).copied().unwrap_or(0)
    }
}

#[derive(Default)]
struct Scanner<'t> {
    text: &'t str,
    scan: Scan,
    /// For each open `#if`, whether it is a real condition rather than an include guard.
    conditions: Vec<bool>,
    real_conditions: u32,
    braces: u32,
    parentheses: u32,
    /// The last token, if it was a word.
    previous_word: Option<Range<usize>>,
    previous_mark: u8,
    in_layout: bool,
    /// Inside `float a, b;`, where a comma is followed by a declared name.
    in_declaration: bool,
    at_statement: bool,
    /// The global name before the last `(`, which a `{` would make a function.
    function: Option<Range<usize>>,
}

impl Scanner<'_> {
    fn run(&mut self) {
        let bytes = self.text.as_bytes();
        let mut at = 0;
        while let Some(&byte) = bytes.get(at) {
            at = match byte {
                ..=b' ' | 0x80.. => at + 1,
                b'/' if bytes.get(at + 1) == Some(&b'/') => self.line_end(at),
                b'/' if bytes.get(at + 1) == Some(&b'*') => self.comment_end(at),
                b'#' => self.directive(at),
                b'$' => self.placeholder(at),
                _ if is_word_byte(byte) => {
                    let end = at + split_word(&self.text[at..]).0.len();
                    if byte.is_ascii_digit() {
                        self.mark(byte)
                    } else {
                        self.word(at..end)
                    }
                    end
                }
                _ => {
                    self.mark(byte);
                    at + 1
                }
            };
        }
    }

    fn line_end(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(distance) = memchr::memchr2(b'\n', b'\r', &bytes[at..]) {
            at += distance;
            if !bytes[..at].ends_with(b"\\") {
                return at;
            }
            at += 1 + usize::from(bytes[at..].starts_with(b"\r\n"));
        }
        bytes.len()
    }

    fn comment_end(&self, at: usize) -> usize {
        self.text[at + 2..].find("*/").map_or(self.text.len(), |distance| at + distance + 4)
    }

    /// Returns where the scan goes on.
    fn placeholder(&mut self, start: usize) -> usize {
        let rest = &self.text[start + 1..];
        let braced = rest.strip_prefix('{');
        let (name, rest) = split_word(braced.unwrap_or(rest));
        let rest = match braced {
            Some(_) => rest.strip_prefix('}'),
            None => rest.strip_prefix('$').or(Some(rest)),
        };
        let Some(rest) = rest.filter(|_| !name.is_empty()) else { return start + 1 };
        let end = self.text.len() - rest.len();
        self.scan.placeholders.push(start..end);
        end
    }

    fn note(&mut self, role: Role, word: Range<usize>, flags: u8) {
        let text = &self.text.as_bytes()[word.clone()];
        let known = self.scan.words.entry(key(role, text)).or_default();
        if *known == 0 && (role != Role::Name || text.starts_with(b"gl_")) {
            self.scan.notable.push((role, word));
        }
        *known |= flags | seen::ANYWHERE;
    }

    fn word(&mut self, word: Range<usize>) {
        let always = if self.real_conditions == 0 { seen::ALWAYS } else { 0 };
        let is_global = self.braces == 0 && self.parentheses == 0;
        let mut flags = always;
        if is_global && self.at_statement {
            flags |=
                if always != 0 && self.previous_word.is_none() { seen::STARTS_GLOBAL } else { 0 };
            let text = &self.text[word.clone()];
            self.scan.has_loose_statements |=
                matches!(text, "if" | "for" | "while" | "return" | "discard");
        }
        let previous = self.previous_word.replace(word.clone());
        let is_first = previous.is_none();
        let ty = previous
            .filter(|it| !matches!(&self.text[it.clone()], "return" | "else" | "case" | "do"));
        let follows_comma = is_first && self.previous_mark == b',' && self.parentheses == 0;
        if ty.is_some() || (follows_comma && self.in_declaration) {
            flags |= seen::DECLARED | if is_global { seen::GLOBAL } else { 0 };
            self.in_declaration |= self.parentheses == 0;
            self.at_statement = false;
        }
        if let Some(ty) = ty {
            self.note(Role::Type, ty, always);
        }
        match self.previous_mark {
            b'.' if is_first => {}
            b'(' | b',' if self.in_layout && is_first => self.note(Role::Layout, word, flags),
            _ => self.note(Role::Name, word, flags),
        }
    }

    fn mark(&mut self, byte: u8) {
        let word = self.previous_word.take();
        let is_global = self.braces == 0 && self.parentheses == 0;
        if is_global && self.at_statement && word.is_some() {
            self.scan.has_loose_statements |= b"=.+-*/".contains(&byte);
        }
        match byte {
            b'(' => {
                self.in_layout |= word.clone().is_some_and(|it| &self.text[it] == "layout");
                if is_global {
                    self.function = word.filter(|_| !self.at_statement);
                }
                self.parentheses += 1;
            }
            b')' => {
                (self.parentheses, self.in_layout) = (self.parentheses.saturating_sub(1), false)
            }
            b'{' => {
                let follows_parameters = word.is_none() && self.previous_mark == b')';
                if let Some(name) = self.function.take().filter(|_| follows_parameters) {
                    self.define_function(name);
                }
                (self.braces, self.parentheses) = (self.braces + 1, 0);
            }
            b'}' => self.braces = self.braces.saturating_sub(1),
            _ => {}
        }
        self.at_statement = matches!(byte, b';' | b'{' | b'}');
        self.in_declaration &= !self.at_statement;
        self.previous_mark = byte;
    }

    fn define_function(&mut self, name: Range<usize>) {
        self.scan.defines_functions |= !matches!(&self.text[name.clone()], "if" | "for" | "while");
        self.scan.main_count += u32::from(&self.text[name.clone()] == "main");
        self.note(Role::Name, name, seen::DEFINED);
    }

    /// Returns where the scan goes on.
    fn directive(&mut self, start: usize) -> usize {
        let text = self.text;
        let line_end = self.line_end(start);
        let comment = text[start..line_end].rfind("/*").map(|at| start + at);
        let end = (comment.filter(|&at| !text[start..at].contains("//")))
            .map_or(line_end, |at| self.comment_end(at).max(line_end));
        let directive = Directive::new(text, start..line_end, self.real_conditions > 0);
        let (name, rest) = directive.split(text);
        if matches!(name, "version" | "define" | "if" | "elif") {
            let mut at = range_in(text, rest).start;
            while let Some(distance) =
                text.get(at..range_in(text, rest).end).and_then(|it| it.find('$'))
            {
                at = self.placeholder(at + distance);
            }
        }
        match name {
            "if" | "ifdef" | "ifndef" => {
                let next = text[end..].trim_start().strip_prefix("#define");
                let is_guard = name == "ifndef"
                    && next.is_some_and(|it| split_word(it.trim_start()).0 == rest);
                self.conditions.push(!is_guard);
                self.real_conditions += u32::from(!is_guard);
            }
            "endif" => self.real_conditions -= u32::from(self.conditions.pop() == Some(true)),
            "define" => {
                let mut flags = seen::DECLARED | seen::GLOBAL | seen::DEFINED;
                for word in words(rest) {
                    self.note(Role::Name, range_in(text, word), std::mem::take(&mut flags));
                }
            }
            _ => {}
        }
        self.scan.directives.push(directive);
        end
    }
}
