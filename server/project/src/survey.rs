//! The scans of a shader and of all that it may include.

use std::sync::Arc;

use glsl_lens_base::FileId;
use glsl_lens_syntax::{IncludeRequest, IncludeStyle};
use rustc_hash::FxHashSet;

use crate::Workspace;
use crate::files::Document;
use crate::includes::{Resolver, is_chunk};
use crate::reader::Reader;
use crate::scan::{Directive, Role, seen, split_word};

/// Past this many includes the guesses make do with what they have.
const MAX_INCLUDES: usize = 2000;

pub(crate) struct Survey {
    /// The shader's own text comes first.
    documents: Vec<(FileId, Arc<Document>)>,
    /// An include such as `<common>` that names no file.
    pub(crate) chunk: Option<String>,
}

impl Survey {
    pub(crate) fn new(resolver: &mut Resolver<'_, '_>, root: Arc<Document>) -> Survey {
        let mut survey = Survey { documents: vec![(resolver.root, root)], chunk: None };
        let mut known = FxHashSet::from_iter([resolver.root]);
        let (mut next, mut budget) = (0, MAX_INCLUDES);
        while let Some((from, document)) = survey.documents.get(next).cloned() {
            let directives = document.scan().directives.iter();
            let includes = directives.filter_map(|it| include(it.split(&document.text)));
            for (style, path) in includes.take(budget) {
                budget -= 1;
                match resolver.find(IncludeRequest { from, path, style }) {
                    Ok(found) if known.insert(found.0) => survey.documents.push(found),
                    Err(_) if is_chunk(style, path) => survey.chunk = Some(path.to_owned()),
                    _ => {}
                }
            }
            next += 1;
        }
        survey
    }

    pub(crate) fn of_file(reader: &mut Reader<'_>, file: FileId) -> Option<Survey> {
        let (document, settings) = (reader.read(file).ok()?, reader.settings(file));
        Some(Survey::new(&mut Resolver::new(reader, &settings, file), document))
    }

    pub(crate) fn add(&mut self, file: FileId, document: Arc<Document>) {
        self.documents.push((file, document));
    }

    pub(crate) fn root(&self) -> &Document {
        &self.documents[0].1
    }

    pub(crate) fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.iter().map(|(_, document)| &**document)
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (FileId, &Document)> {
        self.documents.iter().map(|(file, document)| (*file, &**document))
    }

    pub(crate) fn has_file(&self, file: FileId) -> bool {
        self.documents.iter().any(|(id, _)| *id == file)
    }

    /// Like [`Survey::has_file`], through symbolic links too.
    pub(crate) fn reaches(&self, workspace: &Workspace, file: FileId) -> bool {
        let real_path = |id: FileId| workspace.shared.files.real_path(id);
        let wanted = real_path(file);
        self.has_file(file)
            || wanted.is_some() && self.documents.iter().any(|it| real_path(it.0) == wanted)
    }

    /// Whether any of the texts has the word in one of these [`seen`] ways.
    pub(crate) fn has(&self, word: &str, flags: u8) -> bool {
        self.documents().any(|it| it.scan().seen(Role::Name, word) & flags != 0)
    }

    pub(crate) fn uses_undeclared(&self, word: &str) -> bool {
        self.has(word, seen::ANYWHERE) && !self.has(word, seen::DECLARED)
    }

    pub(crate) fn has_main(&self) -> bool {
        self.has("main", seen::DEFINED | seen::DECLARED)
    }

    pub(crate) fn has_version(&self) -> bool {
        self.directives().any(|(name, ..)| name == "version")
    }

    /// The name and the rest of every directive.
    pub(crate) fn directives(&self) -> impl Iterator<Item = (&str, &str, &Directive)> {
        self.documents().flat_map(Document::directives)
    }
}

impl Document {
    pub(crate) fn directives(&self) -> impl Iterator<Item = (&str, &str, &Directive)> {
        self.scan().directives.iter().map(|directive| {
            let (name, rest) = directive.split(&self.text);
            (name, rest, directive)
        })
    }
}

fn include<'t>((name, rest): (&str, &'t str)) -> Option<(IncludeStyle, &'t str)> {
    let between = |open: char, close: char| Some(rest.strip_prefix(open)?.split_once(close)?.0);
    let angle = match name {
        "include" => IncludeStyle::Angle,
        "moj_import" => IncludeStyle::MojImport,
        "pragma" if split_word(rest).0 == "include" => {
            return include(("include", split_word(rest).1.trim_start()));
        }
        "pragma" if rest.starts_with("glslify") => {
            let arguments = rest.split_once("require")?.1.trim_start().strip_prefix('(')?;
            let path = arguments.split([',', ')']).next()?.trim().trim_matches(['"', '\'']);
            return Some((IncludeStyle::Glslify, path));
        }
        _ => return None,
    };
    let bare = Some(rest).filter(|it| it.contains('.') && !it.starts_with('<'));
    let quoted = between('"', '"').or_else(|| between('\'', '\'')).or(bare);
    let quoted = quoted.map(|path| (IncludeStyle::Quoted, path));
    quoted.or_else(|| Some((angle, between('<', '>')?)))
}
