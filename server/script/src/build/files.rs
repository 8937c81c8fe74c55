//! Each section is a file of its own to the compiler, so that `#version` comes first and `__LINE__`
//! counts from the section's start. Findings are moved back into the script afterwards.

use glsl_lens_base::{FileId, SourceFile, Span};
use glsl_lens_syntax::{IncludeError, IncludeRequest, Includes};

use crate::command::Script;

/// Where a text of the compiler's stands in the script.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Offset(u32),
    /// Our own text, which this line asks for.
    Line(Span),
}

pub(super) struct Files<'a> {
    script: FileId,
    /// Their ids count down from the highest.
    places: Vec<Place>,
    /// By their absolute paths. Of two with one path, the later counts.
    named: Vec<SourceFile>,
    search_paths: &'a [&'a str],
    outside: &'a mut dyn Includes,
}

impl<'a> Files<'a> {
    pub(super) fn new(script: &'a Script, outside: &'a mut dyn Includes) -> Files<'a> {
        let (places, named) = Default::default();
        let mut files = Files {
            script: script.file,
            places,
            named,
            search_paths: &script.include_paths,
            outside,
        };
        for (path, section) in &script.named_includes {
            let file = files.add(&resolve("", path), section.body, Place::Offset(section.offset));
            files.named.push(file);
        }
        files
    }

    pub(super) fn add(&mut self, name: &str, text: &str, place: Place) -> SourceFile {
        let id = FileId(u32::MAX - self.places.len() as u32);
        self.places.push(place);
        SourceFile::new(id, name, text)
    }

    pub(super) fn place(&self, file: FileId) -> Option<Place> {
        self.places.get((u32::MAX - file.0) as usize).copied()
    }

    pub(super) fn relocate(&self, span: Span) -> Span {
        match self.place(span.file) {
            Some(Place::Offset(offset)) => {
                Span::new(self.script, offset + span.start, offset + span.end)
            }
            Some(Place::Line(line)) => line,
            None => span,
        }
    }
}

impl Includes for Files<'_> {
    fn load(&mut self, request: IncludeRequest<'_>) -> Result<SourceFile, IncludeError> {
        let includer = self.named.iter().find(|file| file.id == request.from);
        let own_folder = includer.and_then(|file| Some(file.name.rsplit_once('/')?.0));
        let folders = own_folder.into_iter().chain(self.search_paths.iter().copied()).chain([""]);
        let mut paths = folders.map(|folder| resolve(folder, request.path));
        match paths.find_map(|path| self.named.iter().rfind(|file| *file.name == path)) {
            Some(file) => Ok(file.clone()),
            None => {
                let from = self.place(request.from).map_or(request.from, |_| self.script);
                self.outside.load(IncludeRequest { from, ..request })
            }
        }
    }
}

/// An absolute path without `.` and `..`.
fn resolve(folder: &str, path: &str) -> String {
    let folder = if path.starts_with('/') { "" } else { folder };
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    format!("/{}", parts.join("/"))
}
