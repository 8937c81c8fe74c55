//! A name that fits at the cursor. It is cheap: text is made only for those that are shown.

use std::borrow::Cow;

use glsl_lens_facts as facts;
use glsl_lens_facts::{Availability, Dialect, Extension, Profile, Role, Version};
use glsl_lens_manual as manual;
use glsl_lens_manual::PageIndex;
use glsl_lens_sema::hir::Type;

use super::Completion;
use crate::cursor::Cursor;
use crate::describe;
use crate::hover::{builtin::Here, describe_meaning};
use crate::kind::Kind;
use crate::names::Meaning;
use crate::shape::value_type;

/// The likeliest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Local,
    Own,
    Host,
    Common,
    Builtin,
    Rare,
}

#[derive(Debug)]
pub(super) struct Candidate<'a> {
    pub(super) label: Cow<'a, str>,
    pub(super) rank: Rank,
    pub(super) source: Source,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    Own(Meaning),
    Variable(&'static facts::Variable),
    /// With its first overload that exists here.
    Function(&'static facts::Overload),
    Keyword(&'static facts::Keyword),
    Layout(&'static facts::LayoutName),
    Directive(manual::Entry),
    Extension(Extension),
    Version(Version),
    Swizzle(Type),
    Length,
    /// A word with nothing more to say about it.
    Plain(Kind),
}

impl<'a> Candidate<'a> {
    pub(super) fn new(label: impl Into<Cow<'a, str>>, rank: Rank, source: Source) -> Candidate<'a> {
        Candidate { label: label.into(), rank, source }
    }

    pub(super) fn into_completion(self, cursor: &Cursor<'_>) -> Completion {
        let summary = |kind: manual::Kind| manual::entry(&self.label, kind).map(|it| it.summary());
        let (kind, detail, summary) = match self.source {
            Source::Own(meaning) => {
                (Kind::of(cursor.analysis, meaning), own_detail(cursor, meaning), None)
            }
            Source::Variable(it) => {
                let (kind, prefix) = match it.role {
                    _ if cursor.before_dot().is_some() => (Kind::Field, ""),
                    Role::Constant(_) => (Kind::Constant, "const "),
                    Role::In => (Kind::Variable, "in "),
                    Role::Out => (Kind::Variable, "out "),
                    Role::Uniform => (Kind::Variable, "uniform "),
                };
                (kind, Some(format!("{prefix}{}", it.ty)), summary(manual::Kind::Variable))
            }
            Source::Function(it) => {
                (Kind::Function, Some(it.generic.to_owned()), summary(manual::Kind::Function))
            }
            Source::Keyword(it) => {
                let is_type = matches!(it.kind, facts::KeywordKind::Type(_));
                (
                    if is_type { Kind::Type } else { Kind::Keyword },
                    None,
                    summary(manual::Kind::Keyword),
                )
            }
            Source::Layout(it) => {
                let detail = it.takes_value.then(|| format!("{} = N", it.name));
                (Kind::LayoutName, detail, summary(manual::Kind::Layout))
            }
            Source::Directive(entry) => (Kind::Keyword, None, Some(entry.summary())),
            Source::Extension(_) => (Kind::Extension, None, None),
            Source::Version(version) => (Kind::Constant, Some(version.to_string()), None),
            Source::Swizzle(ty) => (Kind::Field, Some(cursor.analysis.module.type_name(ty)), None),
            Source::Length => (Kind::Function, Some("int length()".to_owned()), None),
            Source::Plain(kind) => (kind, None, None),
        };
        let is_deprecated =
            self.availability().is_some_and(|it| is_deprecated(it, &cursor.dialect()));
        Completion { label: self.label.into_owned(), kind, detail, summary, is_deprecated }
    }

    pub(super) fn documentation(&self, cursor: &Cursor<'_>, pages: &PageIndex) -> Option<String> {
        let here = Here::new(cursor, pages);
        match self.source {
            Source::Own(meaning) => describe_meaning(cursor, meaning),
            Source::Variable(_) | Source::Function(_) | Source::Keyword(_) => {
                here.page(&self.label, None)
            }
            Source::Layout(_) => here.layout_page(&self.label),
            Source::Directive(entry) => Some(entry.markdown()),
            Source::Extension(extension) => Some(here.extension_page(extension)),
            Source::Version(_) | Source::Swizzle(_) | Source::Length | Source::Plain(_) => None,
        }
    }

    fn availability(&self) -> Option<&'static Availability> {
        match self.source {
            Source::Variable(it) => Some(it.availability),
            Source::Function(it) => Some(it.availability),
            Source::Keyword(it) => Some(it.availability),
            _ => None,
        }
    }
}

/// GLSL 1.30 deprecated all that the core profile lacks.
fn is_deprecated(availability: &Availability, dialect: &Dialect) -> bool {
    let Some(Version { number: 130.., profile: Profile::Compatibility }) = dialect.version else {
        return false;
    };
    !availability.allows(&Dialect { version: Some(Version::desktop(460)), ..*dialect })
}

fn own_detail(cursor: &Cursor<'_>, meaning: Meaning) -> Option<String> {
    let (unit, module) = (&cursor.analysis.unit, &cursor.analysis.module);
    match meaning {
        Meaning::Function(id) => Some(module.signature(id)),
        Meaning::Struct(_) => Some("struct".to_owned()),
        Meaning::Macro(index) => {
            let definition = &unit.macros[index as usize];
            let body = unit.macro_body(definition);
            let is_short = definition.parameters.is_none() && (1..=12).contains(&body.len());
            Some(if is_short { unit.spell(body) } else { describe::macro_head(unit, definition) })
        }
        _ => Some(module.type_name(value_type(cursor.analysis, meaning)?)),
    }
}
