//! After an edit, reading only the tokens around it again.
//!
//! The stretch that is read runs between two marks such as `;` and `{`, and holds no directive. So
//! nothing in it changes the meaning of what follows. Wherever that is in doubt, or there is
//! something to report, the answer is `None` and the caller reads everything.

use std::ops::Range;
use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, FileId, SourceFile, Sources, Span, Splice};
use rustc_hash::FxHashSet;

use super::Preprocessor;
use super::define::MacroState;
use crate::TokenKind::{self, *};
use crate::{
    IncludeError, IncludeRequest, IncludeStyle, Includes, MacroUse, NoIncludes, Options, Patch,
    Token, Unit, limits,
};

/// Each resumption keeps the symbols of the text that it replaces. A whole run forgets them.
const MAX_RESUMPTIONS: u32 = 500;

/// What a run leaves for the next one, beside the unit's own fields.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    pub(super) options: Options,
    pub(super) loads: Arc<Vec<Load>>,
    /// Beside the unit's macros.
    pub(super) macros: Vec<MacroState>,
    pub(super) soft_keywords: Vec<(u32, TokenKind)>,
    /// For each of the unit's comments, the number of tokens before it.
    pub(super) comment_positions: Vec<u32>,
    /// The files that gave tokens again when they were included again.
    pub(super) repeated_files: FxHashSet<FileId>,
    /// Whether `__LINE__` or `__FILE__` was expanded.
    pub(super) reads_its_place: bool,
    /// How many of the unit's diagnostics are the preprocessor's. They come first.
    pub(super) diagnostics: usize,
    pub(super) spent_bytes: usize,
    pub(super) spent_expansion: usize,
    resumptions: u32,
}

/// A file that was asked for, and the answer.
#[derive(Clone, Debug)]
pub(super) struct Load {
    pub(super) from: FileId,
    pub(super) path: String,
    pub(super) style: IncludeStyle,
    pub(super) result: Result<FileId, IncludeError>,
}

/// The old tokens that are read again, with both marks.
struct Stretch {
    tokens: Range<u32>,
    span: Span,
}

pub(crate) fn resume(
    old: &Unit,
    root: &SourceFile,
    options: &Options,
    includes: &mut dyn Includes,
) -> Option<(Unit, Patch)> {
    let trail = &old.trail;
    let is_fault = |it: &Diagnostic| it.is_error() && it.code != Code::Include;
    if trail.options != *options
        || trail.reads_its_place
        || trail.resumptions == MAX_RESUMPTIONS
        || old.diagnostics[..trail.diagnostics].iter().any(is_fault)
    {
        return None;
    }
    let edited = edited_file(old, root, includes)?;
    let bytes = Splice::between(&old.sources.get(edited.id)?.text, &edited.text);
    let stretch = stretch_around(old, edited.id, bytes)?;
    let mut patch = Patch { file: edited.id, bytes, ..Patch::default() };

    let mut no_includes = NoIncludes;
    let mut preprocessor = Preprocessor::new(edited.clone(), options, &mut no_includes);
    preprocessor.go_back_to(old, &stretch);
    preprocessor.spend_bytes(bytes.new_end.saturating_sub(bytes.old_end) as usize, stretch.span);
    preprocessor.read_through(patch.span(old.tokens[stretch.tokens.end as usize - 1].span))?;
    let Range { start, end } = stretch.tokens;
    patch.tokens = Splice { start, old_end: end, new_end: preprocessor.position() };
    if !preprocessor.has_the_effects_of(old, &stretch) {
        return None;
    }
    preprocessor.take_the_rest(old, &patch);
    preprocessor.unit.sources = with_file(&old.sources, edited);
    let (unit, _) = preprocessor.finish();

    let keeps_its_kind = |&(at, _): &(u32, TokenKind)| {
        stretch.tokens.contains(&at)
            || old.tokens[at as usize].kind == unit.tokens[patch.tokens.moved(at) as usize].kind
    };
    (unit.tokens.len() < limits::TOKENS && trail.soft_keywords.iter().all(keeps_its_kind))
        .then(|| narrowed(patch, old, &unit))
        .map(|patch| (unit, patch))
}

/// The one file whose text has changed, when every include still finds what it found.
fn edited_file(old: &Unit, root: &SourceFile, includes: &mut dyn Includes) -> Option<SourceFile> {
    let has_changed = |file: &SourceFile| old.sources.get(file.id).is_none_or(|it| it != file);
    let mut edited = Some(root.clone()).filter(has_changed);
    for Load { from, path, style, result } in old.trail.loads.iter() {
        match (includes.load(IncludeRequest { from: *from, path, style: *style }), result) {
            _ if *style == IncludeStyle::Glslify => return None,
            (Err(error), Err(known)) if error == *known => {}
            (Ok(file), Ok(known)) if file.id == *known => {
                if has_changed(&file) && *edited.get_or_insert_with(|| file.clone()) != file {
                    return None;
                }
            }
            _ => return None,
        }
    }
    edited.filter(|it| root.id == old.root && !old.trail.repeated_files.contains(&it.id))
}

fn stretch_around(old: &Unit, file: FileId, edit: Splice) -> Option<Stretch> {
    // No text beside one of these can become a part of it.
    let is_mark = |token: &Token| {
        matches!(token.kind, Semicolon | Comma | LeftBrace | RightBrace | LeftParen | RightParen)
            && token.span.file == file
            && !token.expanded
    };
    let last = old.tokens.iter().position(|it| it.span.start >= edit.old_end && is_mark(it))?;
    let first =
        old.tokens[..last].iter().rposition(|it| it.span.end <= edit.start && is_mark(it))?;
    let span = old.tokens[first].span.cover(old.tokens[last].span);
    let directives = old.directives.iter().map(|it| it.span);
    let mut obstacles = directives.chain(own_diagnostics(old).flat_map(Diagnostic::spans));
    (!obstacles.any(|it| it.file == file && it.start <= span.end && span.start <= it.end))
        .then_some(Stretch { tokens: first as u32..last as u32 + 1, span })
}

fn own_diagnostics(unit: &Unit) -> impl Iterator<Item = &Diagnostic> {
    unit.diagnostics[..unit.trail.diagnostics].iter()
}

fn with_file(sources: &Sources, file: SourceFile) -> Sources {
    let mut sources = sources.clone();
    sources.insert(file);
    sources
}

/// The records up to a token, of a list in reading order.
fn up_to<T>(records: &[T], token: u32, position: impl Fn(&T) -> u32) -> &[T] {
    &records[..records.partition_point(|it| position(it) <= token)]
}

/// Those from a token on.
fn from<T>(records: &[T], token: u32, position: impl Fn(&T) -> u32) -> &[T] {
    &records[records.partition_point(|it| position(it) < token)..]
}

/// Leaves out the tokens at both ends that came out as they were.
fn narrowed(mut patch: Patch, old: &Unit, new: &Unit) -> Patch {
    let Splice { start, old_end, new_end } = patch.tokens;
    let mut before = &old.tokens[start as usize..old_end as usize];
    let mut after = &new.tokens[start as usize..new_end as usize];
    let kept_start = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    (before, after) = (&before[kept_start..], &after[kept_start..]);
    let has_moved = |(a, b): &(&Token, &Token)| Token { span: patch.span(a.span), ..**a } == **b;
    let kept_end = before.iter().rev().zip(after.iter().rev()).take_while(has_moved).count() as u32;
    patch.tokens = Splice {
        start: start + kept_start as u32,
        old_end: old_end - kept_end,
        new_end: new_end - kept_end,
    };
    patch
}

impl Preprocessor<'_> {
    /// Takes up the state that the old run had at the stretch's first token.
    fn go_back_to(&mut self, old: &Unit, stretch: &Stretch) {
        let (start, trail) = (stretch.tokens.start, &old.trail);
        self.dialect = old.dialect_at(start);
        (self.reader.offset, self.reader.at_line_start) = (stretch.span.start, false);
        (self.spent.bytes, self.spent.expansion) = (trail.spent_bytes, trail.spent_expansion);
        self.macros = trail.macros.clone();
        self.soft_keywords.extend(trail.soft_keywords.iter().take_while(|it| it.0 < start));

        let unit = &mut self.unit;
        unit.symbols = old.symbols.clone();
        unit.macros = old.macros.clone();
        unit.macro_tokens = old.macro_tokens.clone();
        unit.tokens.reserve(old.tokens.len());
        unit.tokens.extend_from_slice(&old.tokens[..start as usize]);
        unit.macro_uses = up_to(&old.macro_uses, start, |it| it.position).to_vec();
        unit.trail.comment_positions = up_to(&trail.comment_positions, start, |&it| it).to_vec();
        unit.comments = old.comments[..unit.trail.comment_positions.len()].to_vec();
        self.recorded_body_uses.extend(unit.macro_uses.iter().map(|it| it.origin));
        for (definition, index) in old.macros.iter().zip(0..) {
            if definition.scope.contains(&start) {
                self.word(definition.name).definition = Some(index);
            }
        }
    }

    /// Reads up to the mark that is now at `end`. `None` if the new text hides it or has faults.
    fn read_through(&mut self, end: Span) -> Option<()> {
        while self.reader.offset < end.end {
            let token = self.next_from_file()?;
            self.code(token);
        }
        let (unit, last) = (&self.unit, self.unit.tokens.last()?);
        let is_plain = unit.directives.is_empty() && unit.diagnostics.is_empty();
        (last.span == end && !last.expanded && is_plain && !unit.trail.reads_its_place)
            .then_some(())
    }

    /// Later text depends on the depth of braces, and on which uses inside macros are on record.
    fn has_the_effects_of(&self, old: &Unit, stretch: &Stretch) -> bool {
        let Range { start, end } = stretch.tokens;
        let depth = |tokens: &[Token]| tokens.iter().map(|it| it.kind.brace_step()).sum::<isize>();
        let inner_uses = |uses: &[MacroUse]| -> Vec<u32> {
            let later = from(uses, start + 1, |it| it.position);
            later.iter().map(|it| it.origin).filter(|&origin| origin != 0).collect()
        };
        depth(&old.tokens[start as usize..end as usize])
            == depth(&self.unit.tokens[start as usize..])
            && inner_uses(up_to(&old.macro_uses, end - 1, |it| it.position))
                == inner_uses(&self.unit.macro_uses)
    }

    /// Adds all that the old run found outside the stretch, in its new places.
    fn take_the_rest(&mut self, old: &Unit, patch: &Patch) {
        let (end, trail) = (patch.tokens.old_end, &old.trail);
        let position = |it: u32| patch.tokens.moved(it);
        let range = |it: &Range<u32>| position(it.start)..position(it.end);
        let token = |it: &Token| Token { span: patch.span(it.span), ..*it };
        let changes = |list: &[(u32, _)]| list.iter().map(|it| (position(it.0), it.1)).collect();

        let soft_keywords = from(&trail.soft_keywords, end, |it| it.0);
        self.soft_keywords.extend(soft_keywords.iter().map(|it| (position(it.0), it.1)));
        let unit = &mut self.unit;
        unit.tokens.extend(old.tokens[end as usize..].iter().map(token));
        self.soft_keywords.iter().for_each(|it| unit.tokens[it.0 as usize].kind = Name);
        let comments = from(&trail.comment_positions, end, |&it| it);
        unit.trail.comment_positions.extend(comments.iter().map(|&it| position(it)));
        let comments = &old.comments[old.comments.len() - comments.len()..];
        unit.comments.extend(comments.iter().map(|&it| patch.span(it)));
        unit.macro_uses.extend(from(&old.macro_uses, end, |it| it.position).iter().map(|it| {
            MacroUse {
                name: patch.span(it.name),
                span: patch.span(it.span),
                expansion: it.expansion.as_ref().map(range),
                position: position(it.position),
                ..*it
            }
        }));
        unit.macro_tokens = old.macro_tokens.iter().map(token).collect();
        for definition in &mut unit.macros {
            definition.scope = range(&definition.scope);
            if let Some(place) = &mut definition.definition {
                (place.name, place.directive) =
                    (patch.span(place.name), patch.span(place.directive));
            }
        }
        unit.directives = old.directives.clone();
        for it in &mut unit.directives {
            (it.span, it.arguments) = (patch.span(it.span), patch.span(it.arguments));
        }
        unit.includes = old.includes.clone();
        for it in &mut unit.includes {
            (it.span, it.path_span) = (patch.span(it.span), patch.span(it.path_span));
        }
        unit.inactive = old.inactive.iter().map(|&it| patch.span(it)).collect();
        unit.diagnostics = own_diagnostics(old).map(|it| patch.diagnostic(it)).collect();
        unit.version_span = old.version_span.map(|it| patch.span(it));
        unit.invariant_all = old.invariant_all.map(|it| patch.span(it));
        unit.extension_changes = changes(&old.extension_changes);
        unit.warned_extension_changes = changes(&old.warned_extension_changes);
        (unit.root, unit.dialect, unit.incomplete) = (old.root, old.dialect, old.incomplete);
        unit.has_unmodelled_extension = old.has_unmodelled_extension;
        unit.trail.loads = trail.loads.clone();
        unit.trail.repeated_files = trail.repeated_files.clone();
        unit.trail.resumptions = trail.resumptions + 1;
    }
}
