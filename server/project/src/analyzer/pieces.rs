//! Cutting a file into the texts that a compiler would be given.

use std::ops::Range;
use std::sync::Arc;

use glsl_lens_facts::{Stage, Target};

use crate::Settings;
use crate::embedded::{Language, Snippet};
use crate::files::Document;
use crate::guess::{self, Guess};

/// A text with the file's byte offsets, and what its place in the file says about it.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) document: Arc<Document>,
    pub(super) region: Range<usize>,
    pub(super) embedded: bool,
    pub(super) holes: Vec<Range<usize>>,
    pub(super) stage: Option<Guess<Stage>>,
    /// The stage by the file's suffix, which a pragma overrules.
    pub(super) suffix: Option<Guess<Stage>>,
    /// The stage by a name, which the content overrules.
    pub(super) hint: Option<Guess<Stage>>,
    pub(super) target: Option<Guess<Target>>,
}

type Pieces<'a> = Box<dyn Iterator<Item = Piece> + 'a>;

impl Piece {
    pub(super) fn whole(name: &str, document: &Arc<Document>) -> Piece {
        Piece {
            document: document.clone(),
            region: 0..document.text.len(),
            embedded: false,
            holes: Vec::new(),
            stage: None,
            suffix: guess::stage_from_suffix(name),
            hint: guess::stage_from_file_name(name),
            target: None,
        }
    }

    /// The file with its `$name`s as holes, if it has any.
    pub(super) fn as_template(&self) -> Option<Piece> {
        let holes = self.document.scan().placeholders.clone();
        holes.first()?;
        let snippet = Snippet { body: self.region.clone(), holes, ..Snippet::default() };
        let document = Document::new(snippet.glsl(&self.document.text));
        Some(Piece { document, holes: snippet.holes, ..self.clone() })
    }

    pub(super) fn cut(&self, language: Option<Language>, settings: &Settings) -> Pieces<'_> {
        let text = &*self.document.text;
        if let Some(language) =
            language.filter(|&it| it != Language::Cpp || !is_glsl_in_c_file(text))
        {
            Box::new(language.snippets(text).into_iter().map(|snippet| self.embedded(snippet)))
        } else if settings.is_strict() && (settings.stage.is_some() || self.suffix.is_some()) {
            Box::new(std::iter::once(self.clone()))
        } else {
            self.sections(settings.stage)
        }
    }

    fn embedded(&self, snippet: Snippet) -> Piece {
        Piece {
            document: Document::new(snippet.glsl(&self.document.text)),
            region: snippet.body,
            embedded: true,
            holes: snippet.holes,
            stage: snippet.stage,
            suffix: None,
            hint: snippet.stage_hint,
            target: snippet.target,
        }
    }

    /// Splits at `#shader vertex` and its kin. With `wanted`, only that stage's parts are kept.
    fn sections(&self, wanted: Option<Stage>) -> Pieces<'_> {
        let text = &*self.document.text;
        let directives = self.document.directives().filter(|(.., it)| !it.is_conditional);
        let marks: Vec<(Stage, Range<usize>)> = directives
            .filter_map(|(name, rest, it)| {
                Some((guess::section_stage(name, rest)?, it.line.clone()))
            })
            .collect();
        let Some(shared_end) = marks.first().map(|(_, line)| line.start) else {
            return Box::new(std::iter::once(self.clone()));
        };
        let wanted = wanted.filter(|&wanted| marks.iter().any(|(stage, _)| *stage == wanted));
        Box::new((0..marks.len()).filter_map(move |index| {
            let (stage, line) = marks[index].clone();
            if wanted.is_some_and(|wanted| wanted != stage) {
                return None;
            }
            let end = marks.get(index + 1).map_or(text.len(), |(_, next)| next.start);
            let own = text[line.end..end].trim_start();
            let shared = if own.contains("#version") { "" } else { &text[..shared_end] };
            let blank = " ".repeat(end - own.len() - shared.len());
            let mark = text[line.clone()].trim();
            Some(Piece {
                document: Document::new([shared, &blank, own].concat()),
                region: line.start..end,
                stage: Some(Guess::new(stage, format!("this part follows `{mark}`"))),
                target: mark
                    .starts_with("#[")
                    .then(|| Guess::new(Target::Vulkan, "Godot compiles it")),
                ..self.clone()
            })
        }))
    }
}

/// Engines give shaders the suffix `.h` too.
fn is_glsl_in_c_file(text: &str) -> bool {
    let starts = ["#version", "uniform ", "varying ", "precision ", "layout(", "layout ("];
    let is_c =
        ["R\"", "__cplusplus", "\\\n", "\\\r", "char"].iter().any(|sign| text.contains(sign));
    let mut lines = text.split(['\n', '\r']);
    text.starts_with("#version")
        || !is_c && lines.any(|line| starts.iter().any(|start| line.starts_with(start)))
}
