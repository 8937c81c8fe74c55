//! Our own page for each name.

mod declarations;
mod forms;
mod generics;
mod versions;

pub use versions::{VersionRow, VersionTable};

use crate::markdown::{code_block, escape_markdown};
use crate::table;

/// A name can be of several kinds: `shared` is a keyword and a layout name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// Also constants, built-in blocks and built-in structs.
    Variable,
    Function,
    /// Types, qualifiers and statements.
    Keyword,
    Layout,
    /// `#version`, and also `defined` and the predefined macros.
    Directive,
}

/// The prose that a family of names shares.
struct Topic {
    description: &'static str,
    see_also: &'static [&'static str],
}

#[derive(Debug)]
struct Row {
    name: &'static str,
    kind: Kind,
    summary: &'static str,
    /// How a directive is written. Everything else is declared in the facts.
    usage: &'static [&'static str],
    /// What people call it who do not know its name.
    search_phrases: &'static [&'static str],
    topic: usize,
}

include!(concat!(env!("OUT_DIR"), "/pages.rs"));

#[derive(Clone, Copy, Debug)]
pub struct Entry(&'static Row);

pub fn entry(name: &str, kind: Kind) -> Option<Entry> {
    entries(name).find(|it| it.kind() == kind)
}

/// In the order of [`Kind`].
pub fn entries(name: &str) -> impl Iterator<Item = Entry> + use<> {
    let rest = &ROWS[ROWS.partition_point(|row| row.name < name)..];
    rest[..rest.iter().take_while(|row| row.name == name).count()].iter().map(Entry)
}

/// Sorted by name.
pub fn all_entries() -> impl Iterator<Item = Entry> {
    ROWS.iter().map(Entry)
}

impl Entry {
    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub fn kind(self) -> Kind {
        self.0.kind
    }

    /// One line of plain text, with no full stop.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    /// Markdown.
    pub fn description(self) -> &'static str {
        TOPICS[self.0.topic].description
    }

    pub fn see_also(self) -> impl Iterator<Item = &'static str> {
        TOPICS[self.0.topic].see_also.iter().copied().filter(move |&it| it != self.name())
    }

    /// Those of every version.
    pub fn declarations(self) -> Vec<String> {
        match self.0.usage {
            [] => declarations::of(self.name(), self.kind()),
            usage => usage.iter().map(|&it| it.to_owned()).collect(),
        }
    }

    pub fn versions(self) -> VersionTable {
        VersionTable::new(forms::of(self.name(), self.kind()))
    }

    /// The whole page.
    pub fn markdown(self) -> String {
        let mut parts = vec![format!(
            "**{}** — {}",
            escape_markdown(self.name()),
            escape_markdown(self.summary())
        )];
        let declarations = match self.kind() {
            Kind::Function => declarations::abridged(self.name()),
            _ => self.declarations(),
        };
        if declarations != [self.name()] {
            parts.push(code_block(&declarations.join("\n")));
        }
        let table = if self.kind() == Kind::Function {
            parts.extend(generics::legend(self.name()));
            versions::abridged_markdown(forms::of(self.name(), self.kind()))
        } else {
            self.versions().markdown()
        };
        parts.push(self.body_markdown(table));
        parts.join("\n\n")
    }

    /// The description, the given version table and what to see also.
    pub fn body_markdown(self, versions: Option<String>) -> String {
        let mut parts = vec![table::line_up(self.description())];
        parts.extend(versions);
        let see_also: Vec<String> = self.see_also().map(|it| format!("`{it}`")).collect();
        if !see_also.is_empty() {
            parts.push(format!("See also: {}", see_also.join(", ")));
        }
        parts.join("\n\n")
    }

    pub(crate) fn search_phrases(self) -> &'static [&'static str] {
        self.0.search_phrases
    }

    /// False for a limit, and for what only an extension or the compatibility profile has.
    pub(crate) fn is_everyday(self) -> bool {
        self.kind() == Kind::Directive
            || !self.name().starts_with("gl_Max")
                && forms::of(self.name(), self.kind()).iter().any(forms::Form::is_current)
    }

    /// The same for all names that share a description.
    pub(crate) fn family(self) -> usize {
        self.0.topic
    }
}

/// Groups values by key, in the order in which the keys first appear.
fn grouped<K: PartialEq, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.iter_mut().find(|it| it.0 == key) {
            Some(group) => group.1.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}

fn without_repeats<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut unique = Vec::new();
    for item in items {
        if !unique.contains(&item) {
            unique.push(item);
        }
    }
    unique
}
