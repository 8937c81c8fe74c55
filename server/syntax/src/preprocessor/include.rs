//! `#include` and `#moj_import`.

use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, Edit, Fix, SourceFile, Span, checkpoint};

use super::Preprocessor;
use super::directive::Line;
use super::glslify::ModuleScope;
use super::reader::Reader;
use super::resume::Load;
use crate::report::excerpt;
use crate::{Include, IncludeError, IncludeRequest, IncludeStyle, TokenKind, limits};

/// A path as it is written in a directive.
pub(super) struct Path {
    pub(super) text: String,
    pub(super) span: Span,
    pub(super) style: IncludeStyle,
}

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, line: &Line) {
        let is_import = self.text(line.name) == "moj_import";
        if self.options.strict && (is_import || !self.extensions.allow_paths) {
            let message = match is_import {
                true => "`#moj_import` is Minecraft's, not GLSL's",
                false => {
                    "`#include` needs GL_GOOGLE_include_directive or GL_ARB_shading_language_include"
                }
            };
            self.report(Diagnostic::error(Code::Version, line.name.span, message));
        }
        let Some(mut path) = self.read_path(line) else {
            self.unit.incomplete = true;
            let message = "the path must stand between quotes, or between `<` and `>`";
            return self.report(Diagnostic::error(Code::Include, line.span, message));
        };
        if is_import && path.style == IncludeStyle::Angle {
            path.style = IncludeStyle::MojImport;
        }
        let Some(file) = self.load(path, line.span) else { return };
        let id = file.id;
        let is_new =
            if is_import { self.read_once.insert(id) } else { !self.read_once.contains(&id) };
        if is_new {
            self.read_nested(file, line.span, None);
        }
    }

    fn read_path(&mut self, line: &Line) -> Option<Path> {
        let first = *line.arguments.first()?;
        // moderngl-window and other loaders take a path with no quotes.
        let span = line.arguments_span();
        let written = &self.reader.source.text[span.range()];
        let is_bare = |it: char| it.is_alphanumeric() || "_-./:".contains(it);
        if !self.options.strict && written.contains('.') && written.chars().all(is_bare) {
            return Some(Path { text: written.to_owned(), span, style: IncludeStyle::Quoted });
        }
        if first.kind == TokenKind::Name {
            let [path] = self.expand_condition(&line.arguments)[..] else { return None };
            let text = self.text(path).strip_prefix('"')?.strip_suffix('"')?.to_owned();
            return Some(Path { text, span, style: IncludeStyle::Quoted });
        }
        // The path is text, not tokens: `//` in it starts no comment, and `\` escapes nothing.
        let rest = &self.reader.source.text[first.span.start as usize..];
        let rest = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
        let open = rest.chars().next()?;
        let (closers, style): (&[char], _) = match open {
            '<' => (&['>'], IncludeStyle::Angle),
            '"' | '“' | '”' => (&['"', '“', '”'], IncludeStyle::Quoted),
            '\'' if !self.options.strict => (&['\''], IncludeStyle::Quoted),
            _ => return None,
        };
        let inside = &rest[open.len_utf8()..];
        let (length, close) = inside.char_indices().find(|it| closers.contains(&it.1))?;
        let text = inside[..length].to_owned();
        let start = first.span.start + open.len_utf8() as u32;
        let span = self.reader.span(start, start + length as u32);
        let whole = self.reader.span(first.span.start, span.end + close.len_utf8() as u32);
        if let Some(curly) = [open, close].into_iter().find(|quote| !quote.is_ascii()) {
            let message =
                format!("a curly quote (U+{:04X}) cannot stand in GLSL code", curly as u32);
            let edits = vec![Edit { span: whole, text: format!("\"{text}\"") }];
            let fix = Fix { title: "Use straight quotes".to_owned(), edits, safe: true };
            self.report(Diagnostic::error(Code::Encoding, whole, message).with_fix(fix));
        }
        self.forbid_excess(line, line.arguments.partition_point(|it| it.span.start < whole.end));
        Some(Path { text, span, style })
    }

    /// Finds a file, and records the directive that asks for it.
    pub(super) fn load(&mut self, path: Path, directive: Span) -> Option<SourceFile> {
        checkpoint();
        self.spent.includes += 1;
        if self.spent.includes > limits::INCLUDE_COUNT {
            let limit = limits::INCLUDE_COUNT;
            self.halt(directive, format!("the shader includes files more than {limit} times"));
            return None;
        }
        let Path { text, span, style } = path;
        let loaded = self.includes.load(IncludeRequest { from: span.file, path: &text, style });
        if let Err(error) = &loaded {
            self.report_missing(error, &text, span);
        }
        let result = loaded.as_ref().map(|file| file.id).map_err(Clone::clone);
        let load = Load { from: span.file, path: text.clone(), style, result };
        Arc::make_mut(&mut self.unit.trail.loads).push(load);
        let file = loaded.ok();
        let id = file.as_ref().map(|file| file.id);
        let is_this = |known: &Include| known.span == directive;
        if self.reader.is_first_read || !self.unit.includes.iter().any(is_this) {
            let include = Include { style, path: text, path_span: span, span: directive, file: id };
            self.unit.includes.push(include);
        }
        file
    }

    fn report_missing(&mut self, error: &IncludeError, path: &str, span: Span) {
        self.unit.incomplete = true;
        let path = excerpt(path, 200);
        let error = match error {
            IncludeError::HostSupplied => return,
            IncludeError::Unreadable(cause) => {
                Diagnostic::error(Code::Include, span, format!("cannot read `{path}`: {cause}"))
            }
            IncludeError::NotFound { searched } => {
                let error = Diagnostic::error(Code::Include, span, format!("cannot find `{path}`"));
                let places: Vec<String> = searched.iter().map(|it| excerpt(it, 300)).collect();
                match places.is_empty() {
                    true => error,
                    false => error.with_help(format!("looked in: {}", places.join(", "))),
                }
            }
        };
        self.report(error);
    }

    /// Reads a file at this point. With a scope it is a glslify module, and that scope comes back.
    pub(super) fn read_nested(
        &mut self,
        file: SourceFile,
        directive: Span,
        module: Option<ModuleScope>,
    ) -> Option<ModuleScope> {
        if !self.may_enter(&file, directive) {
            return None;
        }
        let mut reader = Reader::new(file.clone(), self.unit.sources.get(file.id).is_none());
        reader.entered_at = self.macro_generation;
        reader.scope = module.unwrap_or_default();
        self.unit.sources.insert(file);
        self.outer_readers.push(std::mem::replace(&mut self.reader, reader));
        let start = self.unit.tokens.len();
        self.read_to_end();
        self.apply_aliases(start);
        if !self.reader.is_first_read && self.unit.tokens.len() > start {
            self.unit.trail.repeated_files.insert(self.reader.source.id);
        }
        let outer = self.outer_readers.pop()?;
        Some(std::mem::replace(&mut self.reader, outer).scope)
    }

    fn may_enter(&mut self, file: &SourceFile, directive: Span) -> bool {
        // With the same macros as last time, the file would come to this directive again.
        let repeats = |reader: &Reader| {
            reader.source.id == file.id && reader.entered_at == self.macro_generation
        };
        if self.outer_readers.iter().chain([&self.reader]).any(repeats) {
            let message = format!("`{}` includes itself without end", excerpt(&file.name, 200));
            let help = "give it an include guard or `#pragma once`";
            self.report(Diagnostic::error(Code::Include, directive, message).with_help(help));
            return false;
        }
        if self.outer_readers.len() == limits::INCLUDE_DEPTH {
            let limit = limits::INCLUDE_DEPTH;
            self.halt(directive, format!("includes are nested more than {limit} deep"));
        }
        self.spend_bytes(file.text.len(), directive);
        !self.halted
    }
}
