//! Cutting a file into the texts that a compiler would be given.

use std::ops::Range;
use std::sync::Arc;

use glsl_lens_base::FileId;
use glsl_lens_facts::{Stage, Target};

use crate::embedded::{Language, Snippet};
use crate::files::Document;
use crate::guess::{self, Guess};
use crate::{Settings, Workspace};

/// Each piece is a copy of the file up to its own end, so their sum needs a bound.
const MAX_TOTAL_SIZE: usize = 256 << 20;
const MAX_PIECES: usize = 1000;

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

/// The pieces, and where the first one starts that a limit left out.
pub(super) fn cut(
    workspace: &Workspace,
    file: FileId,
    document: &Arc<Document>,
    settings: &Settings,
) -> (Vec<Piece>, Option<u32>) {
    let (name, text) = (workspace.name(file), &*document.text);
    let whole = Piece {
        document: document.clone(),
        region: 0..text.len(),
        embedded: false,
        holes: Vec::new(),
        stage: None,
        suffix: guess::stage_from_suffix(&name),
        hint: guess::stage_from_file_name(&name),
        target: None,
    };
    let language = workspace.language(file);
    let snippets = language.map(|it| it.snippets(text)).unwrap_or_default();
    // Engines share `.h` files between C++ and GLSL.
    let is_glsl = language.is_none()
        || language == Some(Language::Cpp)
            && snippets.is_empty()
            && (settings.stage.is_some() || whole.is_glsl_header());
    let pieces: Box<dyn Iterator<Item = Piece>> = if !is_glsl {
        Box::new(snippets.into_iter().map(|snippet| whole.embedded(snippet)))
    } else if settings.is_strict() && (settings.stage.is_some() || whole.suffix.is_some()) {
        return (vec![whole], None);
    } else {
        whole.sections(settings.stage)
    };

    let (mut kept, mut total) = (Vec::new(), 0);
    for piece in pieces {
        total += piece.document.text.len();
        if total > MAX_TOTAL_SIZE || kept.len() == MAX_PIECES {
            return (kept, Some(piece.region.start as u32));
        }
        kept.push(piece);
    }
    (kept, None)
}

impl Piece {
    fn is_glsl_header(&self) -> bool {
        self.suffix.is_some()
            && self.document.text.contains("gl_")
            && !self.document.text.contains('"')
            || self.document.text.starts_with("#version")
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
    fn sections(&self, wanted: Option<Stage>) -> Box<dyn Iterator<Item = Piece> + '_> {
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
