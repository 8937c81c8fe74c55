//! Reads a script's sections.

mod commands;
mod probes;
mod textures;
mod vertex_data;
mod words;

use std::iter::once;

use glsl_lens_base::{Code, Diagnostic, FileId, SourceFile, Span};
use glsl_lens_facts::{Stage, Version};

use self::words::{Parsed, Words};
use crate::command::{Linking, Requirements, Script, Section, ShaderSection};
use crate::limits;

pub(crate) fn script(file: &SourceFile) -> Result<Script<'_>, Vec<Diagnostic>> {
    let mut script = Script { file: file.id, ..Script::default() };
    let mut errors = Vec::new();
    let sections = sections(file);
    for &(name, section) in &sections {
        let mut lines = lines(file.id, section.body, section.offset)
            .map(|(span, line)| Words::new(span, line))
            .filter(|words| !words.is_empty());
        let mut read = |outcomes: &mut dyn Iterator<Item = Parsed<()>>| {
            let room = limits::FINDINGS - errors.len();
            errors.extend(outcomes.filter_map(Result::err).take(room).map(|error| *error));
        };
        match name {
            "require" => read(&mut lines.map(|line| require(line, &mut script.requirements))),
            "vertex data" => {
                read(&mut once(vertex_data::columns(lines).map(|it| script.columns = it)))
            }
            "test" => read(&mut lines.map(|mut line| {
                commands::command(&mut line)
                    .map(|command| script.commands.push((line.span(), command)))
            })),
            "shader include" => {
                script.named_includes.extend(lines.next().map(|it| named(section, it)))
            }
            "shader include paths" => script.include_paths.extend(lines.map(|line| line.text())),
            // The same shader is also there as GLSL, unless `[require]` says `SPIRV ONLY`.
            _ if name.ends_with(" spirv") => {}
            _ => read(&mut once(shader(name, section).map(|it| script.shaders.push(it)))),
        }
        let counts = [
            (sections.len(), limits::SECTIONS, "sections"),
            (script.shaders.len(), limits::SHADERS, "shaders"),
            (script.include_paths.len(), limits::INCLUDE_PATHS, "include paths"),
            (script.commands.len(), limits::COMMANDS, "commands"),
        ];
        if let Some((_, most, what)) = counts.into_iter().find(|(count, most, _)| count > most) {
            let message = format!("a script may have at most {most} {what}");
            return Err(vec![Diagnostic::error(Code::Limit, section.header, message)]);
        }
    }
    if !sections.iter().any(|section| section.0 == "test") && script.shaders.is_empty() {
        let message = "this is no shader test: it has no shader and no `[test]` section";
        errors.push(Diagnostic::error(Code::Script, Span::new(file.id, 0, 0), message));
    }
    if errors.is_empty() { Ok(script) } else { Err(errors) }
}

/// Each line, without its ending. A CRLF also gives an empty one.
fn lines(file: FileId, text: &str, mut offset: u32) -> impl Iterator<Item = (Span, &str)> {
    text.split_inclusive(['\n', '\r']).map(move |whole| {
        let (start, line) = (offset, whole.trim_end());
        offset += whole.len() as u32;
        (Span::new(file, start, start + line.len() as u32), line)
    })
}

fn after_first_line(text: &str) -> &str {
    let rest = text.trim_start_matches(|it| !matches!(it, '\n' | '\r'));
    rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default()
}

/// With their names. What comes before the first is a comment.
fn sections(file: &SourceFile) -> Vec<(&str, Section<'_>)> {
    let text: &str = &file.text;
    let headers: Vec<(Span, &str)> = lines(file.id, text, 0)
        .filter_map(|(span, line)| Some((span, header_name(line)?)))
        .collect();
    let ends = headers.iter().skip(1).map(|next| next.0.start as usize).chain([text.len()]);
    let section = |(&(header, name), end): (&(Span, _), usize)| {
        let body = after_first_line(&text[header.end as usize..end]);
        (name, Section { header, body, offset: (end - body.len()) as u32 })
    };
    headers.iter().zip(ends).map(section).collect()
}

/// A line of GLSL may start with a bracket too, but more follows it than a comment.
fn header_name(line: &str) -> Option<&str> {
    let (name, rest) = line.strip_prefix('[')?.split_once(']')?;
    let is_words = name.len() > 3 && name.bytes().all(|it| it.is_ascii_lowercase() || it == b' ');
    (is_words && (rest.is_empty() || rest.trim_start().starts_with('#'))).then_some(name)
}

fn shader<'a>(name: &str, section: Section<'a>) -> Parsed<ShaderSection<'a>> {
    let is_passthrough = name == "vertex shader passthrough";
    let stage = match name.strip_suffix(" shader") {
        _ if is_passthrough => Some(Stage::Vertex),
        stage => stage.and_then(Stage::from_name),
    };
    let unknown = || words::error(section.header, format!("unknown section `[{name}]`"));
    Ok(ShaderSection { stage: stage.ok_or_else(unknown)?, section, is_passthrough })
}

/// An include's path, which is its first line, and the rest.
fn named<'a>(section: Section<'a>, path: Words<'a>) -> (&'a str, Section<'a>) {
    let offset = path.span().end;
    (
        path.text(),
        Section { body: &section.body[(offset - section.offset) as usize..], offset, ..section },
    )
}

/// Extensions and limits need no line here: the checker knows what a shader may use. All other
/// lines are comments, as they are to piglit.
fn require(mut line: Words, requirements: &mut Requirements) -> Parsed<()> {
    if line.eat("SIZE") {
        requirements.size = Some((line.counts()?, line.span()));
    } else if line.eat("GL COMPAT") {
        requirements.compatibility = true;
    } else if line.eat("SSO ENABLED") {
        requirements.linking = Linking::EachStage;
    } else if line.eat("SEPARABLE PROGRAM ENABLED") {
        requirements.linking = Linking::Separable;
    } else if line.eat("SPIRV ONLY") {
        return Err(line.error("SPIR-V shaders cannot be run"));
    } else if line.eat("GLSL") {
        let is_es = line.eat("ES");
        if line.eat(">=") || line.eat("==") {
            let number = (line.number()? * 100.0).round() as u32;
            let version = Version::from_directive(number, (is_es && number > 100).then_some("es"));
            requirements.version = Some(version.map_err(|error| line.error(error.to_string()))?);
        }
    }
    Ok(())
}
