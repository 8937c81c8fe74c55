//! Reading a declaration's qualifiers: which exist, which repeat, and their order.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};
use glsl_lens_facts::{self as facts, Feature, Precision, Stage};
use glsl_lens_syntax::ast::{self, TokenRef};
use smallvec::SmallVec;

use super::Checker;
use crate::hir::{Interpolation, Qualifiers, Sampling, Storage};

/// The kinds before `Layout` are in the order that the older versions demand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Precise,
    Invariant,
    Interpolation,
    /// `centroid`, `sample`, `patch` and the like.
    Auxiliary,
    Const,
    Storage,
    Precision,
    Layout,
    Memory,
    Subroutine,
    /// A hint that any declaration may carry, such as `nonuniformEXT`.
    Hint,
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) kind: Kind,
    pub(super) span: Span,
}

/// The qualifiers of one declaration, as they were written.
#[derive(Default)]
pub(super) struct Written<'a> {
    pub(super) qualifiers: Qualifiers,
    pub(super) words: SmallVec<[Word<'a>; 2]>,
    /// The types of `subroutine(A, B)`.
    pub(super) subroutine_types: Vec<TokenRef>,
}

impl<'a> Written<'a> {
    /// The last word of a kind.
    pub(super) fn word(&self, kind: Kind) -> Option<Word<'a>> {
        self.words.iter().rev().copied().find(|word| word.kind == kind)
    }

    pub(super) fn named(&self, text: &str) -> Option<Word<'a>> {
        self.words.iter().copied().find(|word| word.text == text)
    }
}

pub(super) fn precision_named(word: &str) -> Option<Precision> {
    match word {
        "lowp" => Some(Precision::Low),
        "mediump" => Some(Precision::Medium),
        "highp" => Some(Precision::High),
        _ => None,
    }
}

/// Records what a word says, and tells its kind.
fn apply(word: &str, qualifiers: &mut Qualifiers) -> Kind {
    fn set<T>(place: &mut T, value: T, kind: Kind) -> Kind {
        *place = value;
        kind
    }
    let Qualifiers { interpolation, sampling, memory, .. } = qualifiers;
    match word {
        "const" => set(&mut qualifiers.is_const, true, Kind::Const),
        "precise" => set(&mut qualifiers.precise, true, Kind::Precise),
        "invariant" => set(&mut qualifiers.invariant, true, Kind::Invariant),
        "smooth" => set(interpolation, Some(Interpolation::Smooth), Kind::Interpolation),
        "flat" => set(interpolation, Some(Interpolation::Flat), Kind::Interpolation),
        "noperspective" => {
            set(interpolation, Some(Interpolation::NoPerspective), Kind::Interpolation)
        }
        "pervertexEXT" => set(&mut qualifiers.per_vertex, true, Kind::Interpolation),
        "centroid" => set(sampling, Some(Sampling::Centroid), Kind::Auxiliary),
        "sample" => set(sampling, Some(Sampling::Sample), Kind::Auxiliary),
        "patch" => set(&mut qualifiers.patch, true, Kind::Auxiliary),
        "perprimitiveEXT" => set(&mut qualifiers.per_primitive, true, Kind::Auxiliary),
        "volatile" => set(&mut memory.volatile, true, Kind::Memory),
        "restrict" => set(&mut memory.restrict, true, Kind::Memory),
        "readonly" => set(&mut memory.readonly, true, Kind::Memory),
        "writeonly" => set(&mut memory.writeonly, true, Kind::Memory),
        "nonprivate" | "nontemporal" => Kind::Memory,
        _ if word.ends_with("coherent") => set(&mut memory.coherent, true, Kind::Memory),
        "lowp" | "mediump" | "highp" => {
            set(&mut qualifiers.precision, precision_named(word), Kind::Precision)
        }
        "layout" => Kind::Layout,
        "subroutine" => Kind::Subroutine,
        _ if storage_named(word, None).is_some() => Kind::Storage,
        _ => Kind::Hint,
    }
}

/// What a storage qualifier means at file scope.
fn storage_named(word: &str, stage: Option<Stage>) -> Option<Storage> {
    Some(match word {
        "in" | "attribute" => Storage::In,
        "varying" if stage == Some(Stage::Fragment) => Storage::In,
        "out" | "inout" | "varying" => Storage::Out,
        "uniform" => Storage::Uniform,
        "buffer" => Storage::Buffer,
        "shared" => Storage::Shared,
        "taskPayloadSharedEXT" => Storage::TaskPayload,
        "rayPayloadEXT" => Storage::RayPayload,
        "rayPayloadInEXT" => Storage::IncomingRayPayload,
        "hitAttributeEXT" => Storage::HitAttribute,
        "callableDataEXT" => Storage::CallableData,
        "callableDataInEXT" => Storage::IncomingCallableData,
        "hitObjectAttributeEXT" => Storage::HitObjectAttribute,
        "tileImageEXT" => Storage::TileImage,
        _ => return None,
    })
}

impl<'a> Checker<'a> {
    pub(super) fn read_qualifiers(&mut self, list: &[ast::Qualifier]) -> Written<'a> {
        let mut written = Written::default();
        for qualifier in list {
            let (text, span) = (self.text(qualifier.keyword), self.span(qualifier.keyword));
            let word = Word { text, kind: apply(text, &mut written.qualifiers), span };
            if self.check_qualifier_exists(word) {
                self.check_qualifier_position(word, &written);
            } else if matches!(word.kind, Kind::Interpolation | Kind::Auxiliary | Kind::Memory) {
                continue; // Where it stands no longer matters.
            }
            written.words.push(word);
            match &qualifier.arguments {
                ast::QualifierArguments::None => {}
                ast::QualifierArguments::Layout(items) => {
                    self.read_layout(items, &mut written.qualifiers.layout)
                }
                ast::QualifierArguments::Subroutine(types) => {
                    written.subroutine_types.clone_from(types)
                }
            }
        }
        written
    }

    fn check_qualifier_exists(&mut self, word: Word<'_>) -> bool {
        // Each name inside `layout(…)` says what it needs, which is the more useful message.
        let keyword =
            facts::keyword(word.text).filter(|_| word.kind != Kind::Layout && !self.in_host);
        let Some(keyword) = keyword.filter(|it| !it.availability.allows(&self.dialect)) else {
            return true;
        };
        let mut error = self.unavailable(
            Code::Version,
            &format!("`{}`", word.text),
            keyword.availability,
            word.span,
        );
        let modern = match (word.text, self.dialect.stage) {
            ("attribute", Some(Stage::Vertex)) | ("varying", Some(Stage::Fragment)) => Some("in"),
            ("varying", Some(Stage::Vertex)) => Some("out"),
            _ => None,
        };
        if let Some(modern) = modern {
            error.help.insert(0, format!("write `{modern}` here"));
            error
                .fixes
                .insert(0, Fix::replace(format!("Change to `{modern}`"), word.span, modern).safe());
        }
        self.report(error);
        false
    }

    fn check_qualifier_position(&mut self, word: Word<'_>, before: &Written<'_>) {
        let any_order = self.has(Feature::QualifiersInAnyOrder);
        let is_other_scope = |it: &Word<'_>| {
            word.text.ends_with("coherent") && it.text.ends_with("coherent") && it.text != word.text
        };
        let other_scope = before.words.iter().copied().find(is_other_scope);
        if let Some(rival) = other_scope.or(before.word(word.kind)) {
            let may_repeat = match word.kind {
                Kind::Memory | Kind::Hint => other_scope.is_none(),
                Kind::Layout => any_order,
                Kind::Storage => {
                    rival.text == "varying"
                        && matches!(word.text, "in" | "out")
                        && self.has(Feature::VaryingWithDirection)
                }
                _ => false,
            };
            if word.kind == Kind::Layout && !may_repeat {
                self.require(Feature::SeveralLayouts, word.span);
            } else if !may_repeat {
                let message = match rival.text == word.text {
                    true => format!("`{}` is written twice", word.text),
                    false => format!(
                        "`{}` and `{}` cannot both be on one declaration",
                        rival.text, word.text
                    ),
                };
                self.error(Code::Qualifier, word.span, message);
            }
            return;
        }
        let comes_after = |earlier: &&Word<'_>| match word.kind {
            Kind::Layout => (Kind::Auxiliary..=Kind::Precision).contains(&earlier.kind),
            Kind::Interpolation
                if self.has(Feature::VaryingWithDirection) && earlier.kind == Kind::Auxiliary =>
            {
                false
            }
            _ => earlier.kind < Kind::Layout && earlier.kind > word.kind,
        };
        if !any_order && let Some(earlier) = before.words.iter().find(comes_after) {
            let message = format!(
                "`{}` must come before `{}` in {}",
                word.text,
                earlier.text,
                self.dialect_name()
            );
            let error = Diagnostic::error(Code::Qualifier, word.span, message);
            self.report(self.with_remedies(error, Feature::QualifiersInAnyOrder.availability()));
        }
    }

    /// Reports the qualifiers that are of none of the allowed kinds.
    pub(super) fn allow_only(&mut self, written: &Written<'_>, allowed: &[Kind], subject: &str) {
        for word in
            written.words.iter().filter(|it| it.kind != Kind::Hint && !allowed.contains(&it.kind))
        {
            self.refuse(*word, subject);
        }
    }

    pub(super) fn refuse(&mut self, word: Word<'_>, subject: &str) {
        self.error(
            Code::Qualifier,
            word.span,
            format!("`{}` is not allowed on {subject}", word.text),
        );
    }

    /// The storage that the qualifiers give at file scope, if they give one.
    pub(super) fn written_storage(&self, written: &Written<'_>) -> Option<Storage> {
        storage_named(written.word(Kind::Storage)?.text, self.dialect.stage)
    }
}
