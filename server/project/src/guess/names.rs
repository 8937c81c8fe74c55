//! The stage that a file name or an identifier names.

use glsl_lens_facts::Stage;

use super::Guess;

/// Other spellings than [`Stage::from_name`] knows.
const ALIASES: [(Stage, &[&str]); 6] = [
    (Stage::Vertex, &["vs", "vsh", "vp", "vshader", "glslv", "vtx"]),
    (Stage::Fragment, &["fs", "fsh", "fp", "fshader", "glslf", "frg", "pixel"]),
    (Stage::Geometry, &["gs", "gsh", "gshader", "glslg", "geo"]),
    (Stage::Compute, &["cs", "csh"]),
    (Stage::TessControl, &["tcs", "tessctrl"]),
    (Stage::TessEvaluation, &["tes"]),
];

/// Suffixes that say GLSL and nothing of the stage.
const PLAIN_SUFFIXES: [&str; 3] = ["glsl", "essl", "glslinc"];

/// Suffixes that other languages and formats have too.
const SHARED_SUFFIXES: [&str; 22] = [
    "inc", "vs", "fs", "gs", "vp", "fp", "vsh", "fsh", "gsh", "csh", "vtx", "frg", "geo", "tcs",
    "tes", "mesh", "task", "vertex", "fragment", "geometry", "compute", "shader",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SuffixKind {
    Glsl,
    /// The content must tell.
    Shared,
}

pub(crate) fn stage_from_word(word: &str) -> Option<Stage> {
    let word = word.to_ascii_lowercase();
    let alias = ALIASES.iter().find(|(_, aliases)| aliases.contains(&word.as_str()));
    let is_letters = word.bytes().all(|it| it.is_ascii_alphabetic() || b"_ -".contains(&it));
    alias.map(|row| row.0).or_else(|| Stage::from_name(&word).filter(|_| is_letters))
}

pub(crate) fn suffix_kind(file_name: &str) -> Option<SuffixKind> {
    let suffix = file_name.rsplit_once('.')?.1.to_ascii_lowercase();
    let suffix = suffix.as_str();
    if SHARED_SUFFIXES.contains(&suffix) {
        Some(SuffixKind::Shared)
    } else {
        let names_stage = suffix != "cs" && stage_from_word(suffix).is_some();
        (names_stage || PLAIN_SUFFIXES.contains(&suffix)).then_some(SuffixKind::Glsl)
    }
}

/// The file's name without its folders and without a suffix such as `.glsl`.
fn bare_name(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let is_plain = |suffix: &str| {
        PLAIN_SUFFIXES.iter().chain(&["in", "txt"]).any(|it| it.eq_ignore_ascii_case(suffix))
    };
    name.rsplit_once('.').filter(|(_, suffix)| is_plain(suffix)).map_or(name, |(stem, _)| stem)
}

/// `a.vert`, `a.vert.glsl`, `a_vs.glsl` and `SkyFS.glsl`: conventions that leave no doubt.
pub(crate) fn stage_from_suffix(path: &str) -> Option<Guess<Stage>> {
    let name = bare_name(path);
    let by_dot = name
        .rsplit_once('.')
        .and_then(|(_, suffix)| Some((stage_from_word(suffix)?, suffix.len() + 1)));
    let by_ending = || {
        let last = *split_identifier(name).last()?;
        let last = if last.ends_with("VS") || last.ends_with("FS") {
            &last[last.len() - 2..]
        } else {
            last
        };
        let is_sure = ["vs", "fs", "gs", "cs", "tcs", "tes", "vert", "frag", "tesc", "tese"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(last));
        Some((stage_from_word(last).filter(|_| is_sure && name.ends_with(last))?, last.len()))
    };
    let (stage, length) = by_dot.or_else(by_ending)?;
    let file_name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let ending = &file_name[name.len() - length..];
    Some(Guess::new(stage, format!("the file's name ends in `{ending}`")))
}

/// The names that this file would have in each stage, in pipeline order. Its own is among them.
pub(crate) fn names_of_other_stages(file_name: &str) -> Vec<String> {
    const FAMILIES: [&[&str]; 5] = [
        &["vert", "tesc", "tese", "geom", "task", "mesh", "frag"],
        &["vs", "tcs", "tes", "gs", "fs"],
        &["vsh", "gsh", "fsh"],
        &["vertex", "geometry", "fragment"],
        &["vp", "fp"],
    ];
    let name = bare_name(file_name);
    let Some(own) = split_identifier(name).pop().filter(|it| name.ends_with(it)) else {
        return Vec::new();
    };
    let (start, end) = (&name[..name.len() - own.len()], &file_name[name.len()..]);
    let family = FAMILIES.into_iter().find(|it| it.contains(&own.to_ascii_lowercase().as_str()));
    // `mesh.glsl` is no stage of `frag.glsl`.
    let fits = |word: &&&str| start.ends_with('.') || !matches!(**word, "mesh" | "task");
    let in_own_case = |word: &&str| match own.bytes().filter(u8::is_ascii_uppercase).count() {
        0 => word.to_string(),
        1 => word[..1].to_ascii_uppercase() + &word[1..],
        _ => word.to_ascii_uppercase(),
    };
    let names: Vec<String> = family
        .into_iter()
        .flatten()
        .filter(fits)
        .map(|it| [start, &in_own_case(it), end].concat())
        .collect();
    if names.iter().any(|it| it == file_name) { names } else { Vec::new() }
}

/// `vertex.glsl` or `fragment_shader.glsl`, which the content may overrule.
pub(crate) fn stage_from_file_name(path: &str) -> Option<Guess<Stage>> {
    let stage = stage_from_identifier(bare_name(path))?;
    Some(Guess::new(stage, "the file's name says so"))
}

/// `vertexShader`, `FS_SOURCE`. Words such as `mesh` and `geometry` mean too many other things.
pub(crate) fn stage_from_identifier(name: &str) -> Option<Stage> {
    let words = split_identifier(name);
    let stage_at = |index: usize| {
        let stage = stage_from_word(words[index])?;
        let before_shader =
            words.get(index + 1).is_some_and(|it| it.eq_ignore_ascii_case("shader"));
        let is_plain = matches!(stage, Stage::Vertex | Stage::Fragment)
            && !words[index].eq_ignore_ascii_case("pixel");
        (is_plain || before_shader && matches!(stage, Stage::Geometry | Stage::Compute))
            .then_some(stage)
    };
    let mut stages = (0..words.len()).filter_map(stage_at);
    stages.next().filter(|&first| stages.all(|other| other == first))
}

/// Splits at punctuation and where a capital follows a small letter or a digit.
fn split_identifier(name: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for part in name.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()) {
        let (bytes, mut start) = (part.as_bytes(), 0);
        for at in 1..bytes.len() {
            if bytes[at].is_ascii_uppercase() && !bytes[at - 1].is_ascii_uppercase() {
                words.push(&part[std::mem::replace(&mut start, at)..at]);
            }
        }
        words.push(&part[start..]);
    }
    words
}
