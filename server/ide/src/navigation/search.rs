//! Finds all places that must be spelt like the name under the cursor.
//!
//! One place can have several meanings: a header has one in each includer, and a macro's body one
//! for each use. So the search goes from places to meanings and back until nothing is added.
//! A skipped branch that holds the name joins in as one more shader.

use std::sync::Arc;

use glsl_lens_base::{FileId, Span};
use glsl_lens_project::{Analysis, FileAnalysis};
use glsl_lens_sema::hir::Access;
use glsl_lens_syntax::TokenKind;
use rustc_hash::FxHashSet;

use super::counterpart::{counterpart, linked_shaders};
use super::{Reach, Usage};
use crate::cursor::Cursor;
use crate::lexeme::lexemes;
use crate::names::{Meaning, Occurrence, occurrences_named};
use crate::skipped::{Branch, Choice};

/// Each costs an analysis. In further ones, the scope around the branch decides what a name means.
const MAX_BRANCHES: usize = 64;

pub(super) struct Search<'a> {
    name: &'a str,
    reach: Reach<'a>,
    loaded: FxHashSet<FileId>,
    shaders: Vec<Shader>,
    places: FxHashSet<Span>,
    /// The files whose skipped branches were looked through.
    explored: FxHashSet<FileId>,
    branches: Vec<Choice>,
}

/// One shader whose text holds the name.
struct Shader {
    file: Arc<FileAnalysis>,
    index: usize,
    /// The file as it really is. It differs from `file` when that has a skipped branch taken.
    real: Arc<FileAnalysis>,
    occurrences: Vec<Occurrence>,
    matched: FxHashSet<Meaning>,
}

impl Shader {
    fn analysis(&self) -> &Analysis {
        &self.file.shaders[self.index]
    }

    fn matches(&self) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(|it| self.matched.contains(&it.meaning))
    }

    /// The text in which the name can mean the same: for a local, only its function.
    fn reach(&self) -> Vec<Span> {
        let unit = &self.analysis().unit;
        if self.matched.iter().any(|it| !it.is_local(self.analysis())) {
            return unit
                .sources
                .iter()
                .map(|it| Span::new(it.id, 0, it.text.len() as u32))
                .collect();
        }
        let items = unit.items.iter().filter_map(|item| {
            let tokens = unit.tokens.get(item.tokens.start as usize..item.tokens.end as usize)?;
            Some(tokens.first()?.span.cover(tokens.last()?.span))
        });
        items.filter(|item| self.matches().any(|it| item.contains(it.span))).collect()
    }
}

impl<'a> Search<'a> {
    pub(super) fn run(cursor: &Cursor<'a>, reach: Reach<'a>) -> Option<Search<'a>> {
        let (name, meaning) = (cursor.word_text(), cursor.meaning()?);
        let own = occurrences_named(cursor.analysis, name).filter(|it| it.meaning == meaning);
        let places = own.filter(|it| !it.is_pasted).map(|it| it.span).collect();
        let (loaded, shaders, explored, branches) = Default::default();
        let mut search = Search { name, reach, loaded, shaders, places, explored, branches };
        search.load(cursor.file());
        if !search.is_read(cursor.word) {
            search.load_branch(&reach.workspace.analyze(cursor.file()).ok()?, cursor.word);
        }
        let mut searched_users: FxHashSet<FileId> = FxHashSet::default();
        let stays_here = meaning.is_builtin(cursor.analysis);
        loop {
            let size = search.size();
            search.spread();
            for file in search.files_with_shared_names() {
                if !stays_here && searched_users.insert(file) {
                    search.load(file);
                    reach.workspace.users(file).into_iter().for_each(|user| search.load(user));
                }
            }
            search.follow_links();
            if search.size() == size {
                search.explore_branches();
            }
            if search.size() == size {
                return (!(reach.is_cancelled)()).then_some(search);
            }
        }
    }

    /// Each shader that has the name, with each meaning that it has there.
    pub(super) fn meanings(&self) -> impl Iterator<Item = (&Analysis, Meaning)> {
        self.shaders
            .iter()
            .flat_map(|shader| shader.matched.iter().map(|&it| (shader.analysis(), it)))
    }

    /// Whether only skipped code declares it.
    pub(super) fn is_only_skipped(&self) -> bool {
        self.shaders.iter().all(|it| it.matched.is_empty() || !Arc::ptr_eq(&it.file, &it.real))
    }

    pub(super) fn is_pasted_somewhere(&self) -> bool {
        self.shaders.iter().flat_map(Shader::matches).any(|it| it.is_pasted)
    }

    pub(super) fn usages(&self) -> Vec<Usage> {
        let matches = self.shaders.iter().flat_map(Shader::matches).filter(|it| !it.is_pasted);
        let mut usages: Vec<Usage> =
            matches.map(|it| Usage { span: it.span, access: it.access }).collect();
        usages.extend(
            self.unread_places().into_iter().map(|span| Usage { span, access: Access::Read }),
        );
        super::sorted(usages)
    }

    fn size(&self) -> usize {
        self.places.len() + self.shaders.iter().map(|it| 1 + it.matched.len()).sum::<usize>()
    }

    fn load(&mut self, file: FileId) {
        if (self.reach.is_cancelled)() || !self.loaded.insert(file) {
            return;
        }
        let Ok(file) = self.reach.workspace.analyze(file) else { return };
        (0..file.shaders.len()).for_each(|index| self.add(&file, index, &file));
    }

    fn add(&mut self, file: &Arc<FileAnalysis>, index: usize, real: &Arc<FileAnalysis>) {
        let occurrences: Vec<Occurrence> =
            occurrences_named(&file.shaders[index], self.name).collect();
        if !occurrences.is_empty() {
            let (file, real, matched) = (file.clone(), real.clone(), FxHashSet::default());
            self.shaders.push(Shader { file, index, real, occurrences, matched });
        }
    }

    fn is_read(&self, place: Span) -> bool {
        self.shaders.iter().flat_map(|it| &it.occurrences).any(|it| it.span == place)
    }

    /// Takes the skipped branches that hold the name, where it may mean the same.
    fn explore_branches(&mut self) {
        for at in 0..self.shaders.len() {
            let (real, mut reach) = (self.shaders[at].real.clone(), self.shaders[at].reach());
            reach.retain(|it| !self.explored.contains(&it.file));
            self.explored.extend(reach.iter().map(|it| it.file));
            let regions = real.shaders.iter().flat_map(|shader| &shader.unit.inactive);
            for region in regions.filter(|it| reach.iter().any(|wide| wide.file == it.file)) {
                let text = real.sources.get(region.file).map_or("", |it| &it.text);
                let words = lexemes(text, region.start).take_while(|it| it.start < region.end);
                let name = self.name;
                for place in words.filter(|it| it.text == name).map(|it| it.span(region.file)) {
                    if self.branches.len() == MAX_BRANCHES || (self.reach.is_cancelled)() {
                        return;
                    }
                    if reach.iter().any(|it| it.contains(place)) && !self.is_read(place) {
                        self.load_branch(&real, place);
                    }
                }
            }
        }
    }

    fn load_branch(&mut self, real: &Arc<FileAnalysis>, place: Span) {
        let branch = Branch::at(real, place).filter(|it| !self.branches.contains(&it.choice));
        let Some(branch) = branch else { return };
        if let Some((file, index)) = branch.take(self.reach.workspace) {
            self.add(&file, index, real);
        }
        self.branches.push(branch.choice);
    }

    fn spread(&mut self) {
        for shader in &mut self.shaders {
            let is_macro = |meaning: &Meaning| matches!(meaning, Meaning::Macro(_));
            // A macro that is defined again is still one name.
            let has_macro = shader.matched.iter().any(is_macro);
            for it in shader.occurrences.iter().filter(|it| !it.is_pasted) {
                if self.places.contains(&it.span) || (has_macro && is_macro(&it.meaning)) {
                    shader.matched.insert(it.meaning);
                }
            }
            self.places.extend(shader.matches().filter(|it| !it.is_pasted).map(|it| it.span));
        }
    }

    /// The files whose includers may use the name too.
    fn files_with_shared_names(&self) -> FxHashSet<FileId> {
        let mut files = FxHashSet::default();
        for shader in &self.shaders {
            let shared = shader.matches().filter(|it| !it.meaning.is_local(shader.analysis()));
            files.extend(shared.map(|it| it.span.file));
        }
        files
    }

    fn follow_links(&mut self) {
        for at in 0..self.shaders.len() {
            let shader = &self.shaders[at];
            let is_shared = shader.matched.iter().any(|&it| !it.is_local(shader.analysis()));
            if !is_shared || linked_shaders(&shader.file).is_empty() {
                continue;
            }
            let own = shader.file.file;
            let files = self.reach.workspace.program(own).map_or_else(|| vec![own], |it| it.files);
            files.iter().for_each(|&file| self.load(file));
            for other in 0..self.shaders.len() {
                let (from, to) = (&self.shaders[at], &self.shaders[other]);
                if files.contains(&to.file.file) {
                    let found = from
                        .matched
                        .iter()
                        .filter_map(|&it| counterpart(from.analysis(), it, to.analysis()));
                    let found: Vec<Meaning> = found.collect();
                    self.shaders[other].matched.extend(found);
                }
            }
        }
    }

    /// The places that no shader read, in unused macros and broken statements, where
    /// the name would mean the same.
    fn unread_places(&self) -> Vec<Span> {
        let mut decided: FxHashSet<Span> =
            self.shaders.iter().flat_map(|it| &it.occurrences).map(|it| it.span).collect();
        let mut scanned: FxHashSet<(FileId, *const u8)> = FxHashSet::default();
        let mut found: Vec<Span> = Vec::new();
        for shader in self.shaders.iter().filter(|it| !it.matched.is_empty()) {
            let has_field = shader.matched.iter().any(|it| matches!(it, Meaning::Field(..)));
            for source in shader.analysis().unit.sources.iter() {
                if !source.text.contains(self.name)
                    || !scanned.insert((source.id, source.text.as_ptr()))
                {
                    continue;
                }
                let mut follows_dot = false;
                for lexeme in lexemes(&source.text, 0) {
                    let span = lexeme.span(source.id);
                    if lexeme.text == self.name
                        && (has_field || !follows_dot)
                        && decided.insert(span)
                    {
                        let guess = Cursor::new(shader.analysis(), source.id, span.start)
                            .and_then(|it| it.guess_meaning());
                        found.extend(guess.filter(|it| shader.matched.contains(it)).map(|_| span));
                    }
                    follows_dot = lexeme.kind == TokenKind::Dot;
                }
            }
        }
        found
    }
}
