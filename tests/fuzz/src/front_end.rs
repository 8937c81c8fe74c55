//! The targets that read GLSL.

use std::fmt::Debug;

use glsl_lens_base::{Code, Diagnostic, Edit, FileId, SourceFile, Sources, decode};
use glsl_lens_format::{Braces, FormatError, Indent};
use glsl_lens_project::{Settings, Workspace};
use glsl_lens_syntax::{
    IncludeError, IncludeRequest, Includes, Options, ParseCache, lex, parse, preprocess,
};

/// Stands between the files of one input.
const FILE_BREAK: char = '\x1c';

/// Stands around text that is typed later.
const EDIT_MARK: char = '\x1d';

/// The first line of a file may be one of these.
#[rustfmt::skip]
const NAMES: [&str; 19] = [
    "a.glsl", "b.glsl", "a.vert", "b.vert", "a.tesc", "a.tese", "a.geom", "a.frag", "b.frag",
    "a.comp", "a.mesh", "a.rgen", "a.fs", "a.js", "a.html", "a.cpp", "a.rs", "a.py",
    "glsl-lens.toml",
];

fn is_strict(text: &str) -> bool {
    text.contains("strict")
}

/// Every place is in a file, and between characters.
pub(crate) fn assert_sound(diagnostics: &[Diagnostic], sources: &Sources) {
    for diagnostic in diagnostics {
        assert_ne!(diagnostic.code, Code::Internal, "{diagnostic:?}");
        let related = diagnostic.related.iter().map(|it| it.span);
        let edited = diagnostic.fixes.iter().flat_map(|it| &it.edits).map(|it| it.span);
        for span in related.chain(edited).chain([diagnostic.span]) {
            let text = sources.get(span.file).and_then(|file| file.text.get(span.range()));
            assert!(text.is_some(), "{span:?} is no place: {diagnostic:?}");
        }
    }
}

/// The length of an included path chooses the file.
struct Parts(Vec<SourceFile>);

impl Parts {
    fn new(text: &str) -> Parts {
        let file = |(id, part): (u32, &str)| SourceFile::new(FileId(id), "part", part);
        Parts((0..).zip(text.split(FILE_BREAK)).map(file).collect())
    }
}

impl Includes for Parts {
    fn load(&mut self, request: IncludeRequest<'_>) -> Result<SourceFile, IncludeError> {
        self.0.get(request.path.len()).cloned().ok_or(IncludeError::HostSupplied)
    }
}

pub(crate) fn preprocessor(bytes: &[u8]) {
    let Ok(decoded) = decode(bytes) else { return };
    let text = decoded.text;
    assert_eq!(lex(&text).map(|it| &text[it.range()]).collect::<String>(), text);
    let (mut parts, options) =
        (Parts::new(&text), Options { strict: is_strict(&text), ..Options::default() });
    let unit = preprocess(parts.0[0].clone(), &options, &mut parts);
    assert_sound(&unit.diagnostics, &unit.sources);
    for macro_use in unit.macro_uses.iter().take(10) {
        unit.expansion_text(macro_use);
    }
}

/// A parse from the cache must give the findings of a fresh one.
pub(crate) fn repair(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (mut parts, options) =
        (Parts::new(&text), Options { strict: is_strict(&text), ..Options::default() });
    let mut cache = ParseCache::default();
    let [fresh, cached] =
        [(); 2].map(|()| parse(parts.0[0].clone(), &options, &mut parts, &mut cache));
    assert_sound(&fresh.diagnostics, &fresh.sources);
    assert_eq!(fresh.diagnostics, cached.diagnostics);
    for fix in fresh.diagnostics.iter().flat_map(|it| &it.fixes) {
        let file = fix.edits[0].span.file;
        Edit::apply(&parts.0[file.0 as usize].text, &fix.edits);
    }
}

/// The files are unsaved buffers in the working folder, which `run` keeps empty.
pub(crate) fn checker(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    if may_leave_the_folder(&text) {
        return;
    }
    let flags = Settings { strict: is_strict(&text).then_some(true), ..Settings::default() };
    let mut workspace = workspace_here(flags);
    let mut files: Vec<FileId> = Vec::new();
    for part in text.split(FILE_BREAK).take(4) {
        let named = part.split_once('\n').filter(|(name, _)| NAMES.contains(name));
        let (name, body) = named.unwrap_or((NAMES[0], part));
        let file = workspace.file_id(name.as_ref());
        workspace.set_buffer(file, body);
        files.push(file);
    }
    let analyses: Vec<_> = files.iter().filter_map(|&it| workspace.analyze(it).ok()).collect();
    for analysis in &analyses {
        assert_sound(&analysis.diagnostics, &analysis.sources);
    }
    let report = workspace.link(&analyses);
    assert_sound(&report.diagnostics, &report.sources);
}

/// Types the marked pieces in turn, and then deletes them. Each analysis, which reuses the one
/// before, must equal a fresh one.
pub(crate) fn edits(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    if may_leave_the_folder(&text) {
        return;
    }
    let pieces: Vec<&str> = text.splitn(7, EDIT_MARK).collect();
    let count = pieces.len() / 2;
    let fresh = || workspace_here(Settings::default());
    let mut editor = fresh().interactive();
    for step in 0..=2 * count {
        let typed = step.saturating_sub(count)..step;
        let is_there = |at: &usize| at % 2 == 0 || typed.contains(&(at / 2));
        let state: String = (0..pieces.len()).filter(is_there).map(|at| pieces[at]).collect();
        assert_eq!(outcome(&mut editor, &state), outcome(&mut fresh(), &state), "{state}");
    }
}

/// The findings, the tokens and what the names refer to.
fn outcome(workspace: &mut Workspace, text: &str) -> impl PartialEq + Debug + use<> {
    let file = workspace.file_id("a.frag".as_ref());
    workspace.set_buffer(file, text);
    let analysis = workspace.analyze(file).expect("a buffer can be read");
    assert_sound(&analysis.diagnostics, &analysis.sources);
    let tokens = analysis.shaders.iter().flat_map(|it| &it.unit.tokens);
    let references = analysis.shaders.iter().flat_map(|it| &it.module.references);
    (
        analysis.diagnostics.clone(),
        tokens.map(|it| (it.kind, it.span.range())).collect::<Vec<_>>(),
        references.map(|it| format!("{it:?}")).collect::<Vec<_>>(),
    )
}

fn workspace_here(flags: Settings) -> Workspace {
    let mut workspace = Workspace::new(flags, None);
    workspace.set_roots(vec![".".into()]);
    workspace
}

fn may_leave_the_folder(text: &str) -> bool {
    let names_files =
        ["include", "import", "require", "prelude"].iter().any(|it| text.contains(it));
    let escapes = ["..", "\"/", "'/", "</", "(/", "\"\\", "'\\", "<\\", "(\\"];
    names_files && escapes.iter().any(|it| text.contains(it))
}

pub(crate) fn formatter(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let choice = bytes.last().map_or(0, |&it| usize::from(it));
    let options = glsl_lens_format::Options {
        braces: [Braces::Keep, Braces::SameLine, Braces::NextLine][choice % 3],
        indent: [Indent::Spaces(4), Indent::Tabs][choice / 3 % 2],
        final_newline: choice < 128,
    };
    let formatted = match glsl_lens_format::format(&text, &options) {
        Err(FormatError::TooDeep | FormatError::TooLarge) => return,
        other => other.expect("any text can be formatted"),
    };
    assert_eq!(tokens(&text), tokens(&formatted));
    assert_eq!(glsl_lens_format::format(&formatted, &options).as_ref(), Ok(&formatted));
    let range = Some(choice..choice * 2).filter(|_| choice >= 64);
    let edits =
        glsl_lens_format::edits(&text, range.clone(), &options).expect("edits keep the code");
    let mut edited = text.into_owned();
    edits.iter().rev().for_each(|it| edited.replace_range(it.range.clone(), &it.text));
    assert!(range.is_some() || edited == formatted, "the edits give another text");
}

fn tokens(text: &str) -> Vec<&str> {
    lex(text).filter(|it| !it.kind.is_trivia()).map(|it| &text[it.range()]).collect()
}
