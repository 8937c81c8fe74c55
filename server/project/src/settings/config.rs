//! `glsl-lens.toml`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use globset::{GlobBuilder, GlobMatcher};
use glsl_lens_base::{Code, Diagnostic, FileId, Fix, Span, lookalike};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, Deserializer};

use super::Settings;
use crate::files::{Document, ReadResult, lock};
use crate::normalize_path;

pub const CONFIG_NAME: &str = "glsl-lens.toml";

#[derive(Debug)]
pub(crate) struct Config {
    folder: PathBuf,
    settings: Settings,
    /// In the order they are written; later ones win.
    by_glob: Vec<(GlobMatcher, Settings)>,
    /// The files of each program, with the places that name them.
    pub(crate) programs: Vec<Vec<(PathBuf, Span)>>,
}

/// The keys that only the top level has.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Tables {
    files: BTreeMap<Spanned<String>, Settings>,
    programs: BTreeMap<String, Vec<Spanned<String>>>,
}

type Parsed = Result<Arc<Config>, Box<Diagnostic>>;

/// The last parse of each configuration file.
#[derive(Debug, Default)]
pub(crate) struct Configs(Mutex<FxHashMap<FileId, (Arc<Document>, Parsed)>>);

impl Configs {
    pub(crate) fn parse(&self, file: FileId, folder: &Path, read: ReadResult) -> Parsed {
        let document = read.map_err(|error| fault(file, 0..0, &error.to_string()))?;
        let mut known = lock(&self.0);
        if let Some((_, parsed)) = known.get(&file).filter(|it| Arc::ptr_eq(&it.0, &document)) {
            return parsed.clone();
        }
        let parsed = Config::parse(file, folder, &document.text).map(Arc::new);
        known.insert(file, (document, parsed.clone()));
        parsed
    }
}

fn span_of(file: FileId, range: Range<usize>) -> Span {
    Span::new(file, range.start as u32, range.end as u32)
}

fn fault(file: FileId, range: Range<usize>, message: &str) -> Box<Diagnostic> {
    let message = message.trim().replace('\n', "; ").replace("unknown field", "unknown setting");
    // The list of settings has the camel-case spellings too, which are there for editors.
    let is_alias = |part: &&str| part.starts_with('`') && part.contains(char::is_uppercase);
    let message = message.split(", ").filter(|it| !is_alias(it)).collect::<Vec<&str>>().join(", ");
    let error = Diagnostic::error(Code::Config, span_of(file, range), message);
    Box::new(error.with_help("the defaults are in force until this is mended"))
}

/// Names the pasted character on the line of a syntax error, which looks right to the eye.
fn pasted_character(file: FileId, text: &str, error: &toml::de::Error) -> Option<Box<Diagnostic>> {
    let start = text.get(..error.span()?.start)?.rfind('\n').map_or(0, |at| at + 1);
    let mut code = text[start..].split(['\n', '#']).next()?.char_indices();
    let (at, character, (name, meant)) =
        code.find_map(|(at, it)| Some((at, it, lookalike(it)?)))?;
    let message = format!("{name} (U+{:04X}) cannot stand here", character as u32);
    let mut error = fault(file, start + at..start + at + character.len_utf8(), &message);
    error.fixes.push(Fix::replace("Replace it with the plain character", error.span, meant));
    Some(error)
}

impl Config {
    fn parse(file: FileId, folder: &Path, text: &str) -> Result<Config, Box<Diagnostic>> {
        let from_toml = |it: toml::de::Error| fault(file, it.span().unwrap_or(0..0), it.message());
        // TOML has no lone CR as a line end, but shaders beside this file may.
        let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
        let mut top = DeTable::parse(&text).map_err(|error| {
            pasted_character(file, &text, &error).unwrap_or_else(|| from_toml(error))
        })?;
        let tables = Tables::deserialize(Deserializer::from(top.clone())).map_err(from_toml)?;
        top.get_mut().remove("files");
        top.get_mut().remove("programs");
        let settings = Settings::deserialize(Deserializer::from(top)).map_err(from_toml)?;

        let mut files: Vec<_> = tables.files.into_iter().collect();
        files.sort_by_key(|(glob, _)| glob.span().start);
        let by_glob = files.into_iter().map(|(glob, settings)| match matcher(glob.get_ref()) {
            Ok(matcher) => Ok((matcher, settings.anchored(folder))),
            Err(error) => Err(fault(file, glob.span(), &error.to_string())),
        });
        let member = |name: &Spanned<String>| {
            let path = folder.join(name.get_ref().replace('\\', "/"));
            (normalize_path(&path), span_of(file, name.span()))
        };
        Ok(Config {
            folder: folder.to_owned(),
            settings: settings.anchored(folder),
            by_glob: by_glob.collect::<Result<_, _>>()?,
            programs: tables.programs.values().map(|it| it.iter().map(member).collect()).collect(),
        })
    }

    pub(crate) fn settings_for(&self, path: &Path) -> Settings {
        let relative = path.strip_prefix(&self.folder).unwrap_or(path);
        let mut settings = self.settings.clone();
        for (glob, upper) in &self.by_glob {
            if relative.ancestors().any(|it| glob.is_match(it)) {
                settings.overlay(upper);
            }
        }
        settings
    }
}

/// As in `.gitignore`, a pattern with no `/` matches at any depth, and a folder covers its files.
fn matcher(pattern: &str) -> Result<GlobMatcher, globset::Error> {
    let pattern = pattern.replace('\\', "/");
    let pattern = pattern.trim_end_matches('/');
    let anchored = pattern.trim_start_matches("./").trim_start_matches('/');
    let pattern = if pattern.contains('/') { anchored.to_owned() } else { format!("**/{pattern}") };
    let glob = GlobBuilder::new(&pattern).literal_separator(true).case_insensitive(true).build()?;
    Ok(glob.compile_matcher())
}
