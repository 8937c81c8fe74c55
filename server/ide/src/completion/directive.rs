//! Directives, and their versions, extensions, paths and macros.

use std::path::{Path, PathBuf};

use glsl_lens_facts::{Extension, Stage, Version};
use glsl_lens_manual as manual;
use rustc_hash::FxHashSet;

use super::candidate::{Candidate, Rank, Source};
use super::code;
use crate::cursor::Cursor;
use crate::kind::Kind;
use crate::names::Meaning;
use crate::scope;

const PRAGMAS: [&str; 4] = ["once", "shader_stage", "optimize", "debug"];
const PRAGMA_STAGES: [(Stage, &str); 2] =
    [(Stage::TessControl, "tesscontrol"), (Stage::TessEvaluation, "tesseval")];
const BEHAVIOURS: [&str; 4] = ["enable", "require", "warn", "disable"];

/// Versions and paths, which are more than one word. Gives the offset where they start too.
pub(super) fn with_own_start(
    cursor: &Cursor<'_>,
    include_folders: &dyn Fn() -> Vec<PathBuf>,
) -> Option<(u32, Vec<Candidate<'static>>)> {
    let name = cursor.directive()?;
    let typed =
        cursor.text.get(cursor.before[1].end() as usize..cursor.offset as usize)?.trim_start();
    let start_of = |rest: &str| cursor.offset - rest.len() as u32;
    match name {
        "version" if !cursor.in_comment => {
            let mut versions: Vec<Version> = Version::all().collect();
            versions.sort_by_key(|it| {
                (it.directive().ends_with("compatibility"), std::cmp::Reverse(it.number))
            });
            let candidate =
                |it: Version| Candidate::new(it.directive(), Rank::Own, Source::Version(it));
            Some((start_of(typed), versions.into_iter().map(candidate).collect()))
        }
        "include" => {
            let path = typed.strip_prefix(['"', '<']).filter(|it| !it.contains(['"', '>']))?;
            let (folder, name) = path.split_at(path.rfind(['/', '\\']).map_or(0, |at| at + 1));
            let folder = folder.replace('\\', "/");
            Some((
                start_of(name),
                entries(&include_folders(), Path::new(folder.trim_start_matches('/'))),
            ))
        }
        _ => None,
    }
}

/// The shaders and folders in `relative` under each of `roots`.
fn entries(roots: &[PathBuf], relative: &Path) -> Vec<Candidate<'static>> {
    let mut seen: FxHashSet<String> = FxHashSet::default();
    let listings = roots.iter().filter_map(|root| std::fs::read_dir(root.join(relative)).ok());
    let mut found: Vec<Candidate<'static>> = Vec::new();
    for entry in listings.flatten().flatten() {
        let Ok(name) = entry.file_name().into_string() else { continue };
        let (rank, kind) = match entry.path() {
            path if path.is_dir() => (Rank::Common, Kind::Folder),
            path if glsl_lens_project::is_shader(&path) || name.ends_with(".h") => {
                (Rank::Own, Kind::File)
            }
            _ => continue,
        };
        if !name.starts_with('.') && seen.insert(name.clone()) {
            found.push(Candidate::new(name, rank, Source::Plain(kind)));
        }
    }
    found.sort_by(|a, b| a.label.cmp(&b.label));
    found
}

pub(super) fn candidates<'a>(cursor: &Cursor<'a>) -> Vec<Candidate<'a>> {
    let words = |words: &[&'static str]| -> Vec<Candidate<'a>> {
        words
            .iter()
            .map(|&it| Candidate::new(it, Rank::Own, Source::Plain(Kind::Keyword)))
            .collect()
    };
    let written: Vec<&str> = cursor.before.iter().skip(1).map(|it| it.text).collect();
    match written[..] {
        [] => {
            let entries = manual::all_entries().filter(|it| it.kind() == manual::Kind::Directive);
            let named = entries.filter_map(|entry| Some((entry.name().strip_prefix('#')?, entry)));
            named
                .map(|(name, entry)| Candidate::new(name, Rank::Own, Source::Directive(entry)))
                .collect()
        }
        ["extension"] => extensions(cursor).chain(words(&["all"])).collect(),
        ["extension", "all", ":"] => words(&BEHAVIOURS[2..]),
        ["extension", _, ":"] => words(&BEHAVIOURS),
        ["pragma"] => words(&PRAGMAS),
        ["pragma", "optimize" | "debug", "("] => words(&["on", "off"]),
        ["pragma", "shader_stage", "("] => {
            let name = |stage: Stage| {
                PRAGMA_STAGES.iter().find(|it| it.0 == stage).map_or(stage.name(), |it| it.1)
            };
            words(
                &Stage::all().take_while(|&it| it <= Stage::Compute).map(name).collect::<Vec<_>>(),
            )
        }
        ["ifdef" | "ifndef" | "undef"] => macros(cursor).collect(),
        ["if" | "elif", ..] => macros(cursor).chain(words(&["defined"])).collect(),
        ["define", _, ..] => code::candidates(cursor),
        _ => Vec::new(),
    }
}

fn extensions<'a>(cursor: &Cursor<'a>) -> impl Iterator<Item = Candidate<'a>> {
    let dialect = cursor.dialect();
    let usable = Extension::all().filter(move |it| it.availability().allows(&dialect));
    usable.map(|it| Candidate::new(it.name(), Rank::Own, Source::Extension(it)))
}

fn macros<'a>(cursor: &Cursor<'a>) -> impl Iterator<Item = Candidate<'a>> {
    let bindings = scope::visible(cursor.analysis, cursor.token).into_iter();
    let defined = bindings
        .filter(|it| {
            matches!(it.meaning, Meaning::Macro(_)) && Extension::from_name(it.name).is_none()
        })
        .map(|it| {
            let rank =
                if it.meaning.is_builtin(cursor.analysis) { Rank::Common } else { Rank::Own };
            Candidate::new(it.name, rank, Source::Own(it.meaning))
        });
    defined.chain(extensions(cursor).map(|it| Candidate { rank: Rank::Rare, ..it }))
}
