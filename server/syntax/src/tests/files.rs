use glsl_lens_base::{FileId, SourceFile, SourceKind};

use super::{strict, tokens};
use crate::{IncludeError, IncludeRequest, Includes, Options, Unit, preprocess};

struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Includes for Files<'_> {
    fn load(&mut self, request: IncludeRequest<'_>) -> Result<SourceFile, IncludeError> {
        let index = self.0.iter().position(|file| file.0 == request.path);
        let index = index.ok_or(IncludeError::NotFound { searched: vec!["here".to_owned()] })?;
        Ok(SourceFile::new(FileId(index as u32), self.0[index].0, self.0[index].1))
    }
}

/// The first file is the root.
pub(super) fn read(files: &[(&str, &str)], options: &Options) -> Unit {
    preprocess(SourceFile::new(FileId(0), files[0].0, files[0].1), options, &mut Files(files))
}

#[track_caller]
fn check(files: &[(&str, &str)], expected: &str, errors: &[&str]) -> Unit {
    let unit = read(files, &Options::default());
    assert_eq!(unit.diagnostics.iter().map(|it| &it.message).collect::<Vec<_>>(), errors);
    assert_eq!(tokens(&unit), expected);
    unit
}

#[test]
fn every_way_to_name_a_file() {
    let root = "#include \"a\\b\"\n#include <c//d> // e\n#moj_import <n:f>\n#moj_import <n:f>\n#define P \"a\\b\"\n#include P";
    let unit = check(
        &[("root", root), ("a\\b", "one"), ("c//d", "two"), ("n:f", "#version 150\nthree")],
        "one two three one",
        &[],
    );
    assert_eq!(unit.sources.text(unit.includes[1].path_span), "c//d");
    check(
        &[("root", "#include “a”"), ("a", "one")],
        "one",
        &["a curly quote (U+201C) cannot stand in GLSL code"],
    );
}

#[test]
fn guards_end_cycles() {
    let guarded = "#ifndef A\n#define A\n#include \"b\"\na\n#endif";
    let once = "#pragma once\n#include \"a\"\n#include \"b\"\nb";
    let unit = check(
        &[("root", "#include \"a\"\n#include \"a\""), ("a", guarded), ("b", once)],
        "b a",
        &[],
    );
    assert_eq!(unit.inactive, []);
    check(
        &[("root", "#include \"a\""), ("a", "#include \"a\"\na")],
        "a",
        &["`a` includes itself without end"],
    );
}

#[test]
fn a_missing_file_is_one_error() {
    let unit = check(
        &[("root", "#include \"a\"\n#include \"a\""), ("a", "#include <gone>")],
        "",
        &["cannot find `gone`"],
    );
    assert!(unit.incomplete);
    assert_eq!(unit.diagnostics[0].help, ["looked in: here"]);
}

#[test]
fn the_specification_needs_an_extension() {
    let errors = |root| read(&[("root", root), ("a", "")], &strict()).diagnostics.len();
    assert_eq!(errors("#version 450\n#include \"a\""), 1);
    assert_eq!(
        errors("#version 450\n#extension GL_GOOGLE_include_directive : require\n#include \"a\""),
        0
    );
}

#[test]
fn each_file_has_its_own_lines_and_conditionals() {
    check(
        &[("root", "#line 200\n#include \"a\"\n__LINE__"), ("a", "__LINE__\n#if 1")],
        "1 201",
        &["this has no `#endif`"],
    );
}

#[test]
fn a_host_s_text_goes_around_the_shader() {
    let host = |id, text: &str| SourceFile {
        kind: SourceKind::Host,
        ..SourceFile::new(FileId(id), "host", text)
    };
    let options = Options {
        prelude: vec![host(8, "#define A 1\n__VERSION__")],
        epilogue: vec![host(9, "A")],
        ..Options::default()
    };
    let unit = read(&[("root", "#version 100\n#define A 2\n#extension all : warn\nown")], &options);
    assert_eq!((&*tokens(&unit), unit.diagnostics.len()), ("100 own 2", 0));
}

#[test]
fn glslify_modules_keep_their_names_apart() {
    let root = "#pragma glslify: one = require('./m')\n#pragma glslify: two = require(./m)\nfloat helper = one() + two();";
    let module = "float helper;\nfloat f() { return helper; }\n#pragma glslify: export(f)";
    let unit = read(&[("root", root), ("./m", module)], &Options::default());
    assert_eq!(unit.diagnostics, []);
    let symbols = |text| {
        unit.tokens
            .iter()
            .map(|it| it.symbol)
            .filter(|&it| unit.text(it) == text)
            .collect::<Vec<_>>()
    };
    let (helpers, exports) = (symbols("helper"), symbols("two"));
    assert!(helpers[0] == helpers[1] && helpers[1] != helpers[2]);
    assert_eq!(exports, [exports[0]; 3]);
}
