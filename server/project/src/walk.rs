//! Finding the shaders in a folder.

use std::path::{Path, PathBuf};

use glsl_lens_syntax::{TokenKind, lex};
use ignore::WalkBuilder;

use crate::embedded::Language;
use crate::guess::{SuffixKind, suffix_kind};
use crate::read_text;

/// The GLSL files under a folder, sorted, and what went wrong on the way. It leaves out hidden
/// files, `node_modules` and what `.gitignore` names. With `embedded`, it adds the files of other
/// languages that may hold GLSL.
pub fn find_shaders(folder: &Path, embedded: bool) -> (Vec<PathBuf>, Vec<String>) {
    find_files(folder, |path| is_shader(path) || embedded && Language::from_path(path).is_some())
}

/// As [`find_shaders`], for the files that `keep` picks.
pub fn find_files(folder: &Path, keep: impl Fn(&Path) -> bool) -> (Vec<PathBuf>, Vec<String>) {
    walk(folder, keep, usize::MAX)
}

/// Gives up after `limit` entries.
pub(crate) fn walk(
    folder: &Path,
    keep: impl Fn(&Path) -> bool,
    limit: usize,
) -> (Vec<PathBuf>, Vec<String>) {
    let mut builder = WalkBuilder::new(folder);
    builder.require_git(false).follow_links(true).sort_by_file_name(Ord::cmp);
    builder.filter_entry(|entry| entry.file_name() != "node_modules");
    let (mut paths, mut errors) = (Vec::new(), Vec::new());
    for entry in builder.build().take(limit) {
        match entry {
            Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                let path = entry.into_path();
                if keep(&path) {
                    paths.push(path);
                }
            }
            Ok(_) => {}
            Err(error) => {
                // A link that loops or leads nowhere hides no shader.
                if error
                    .io_error()
                    .is_some_and(|it| it.kind() == std::io::ErrorKind::PermissionDenied)
                {
                    errors.push(error.to_string());
                }
            }
        }
    }
    (paths, errors)
}

/// Whether a file is GLSL, by its suffix and, where that is not enough, its content.
pub fn is_shader(path: &Path) -> bool {
    match path.file_name().and_then(|name| suffix_kind(&name.to_string_lossy())) {
        Some(SuffixKind::Glsl) => true,
        Some(SuffixKind::Shared) => read_text(path).is_ok_and(|it| looks_like_glsl(&it.text)),
        None => false,
    }
}

/// Tells GLSL from F#, HLSL, PHP, Pascal and the other users of the same suffixes.
fn looks_like_glsl(text: &str) -> bool {
    let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
    let is_glsl =
        has(&["#version", "gl_", "vec2 ", "vec3 ", "vec4 ", "mat4 "]) && has(&[";", "#include"]);
    let first = lex(text).find(|it| !it.kind.is_trivia()).map(|it| it.kind);
    is_glsl
        && matches!(first, Some(TokenKind::Name | TokenKind::Hash))
        && !has(&[
            "\nopen ",
            "<?php",
            "shader_type ",
            "SubShader",
            "\nnamespace ",
            "\ntemplate",
            "SV_Position",
            "SV_Target",
        ])
}
