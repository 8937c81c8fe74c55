//! Constants that look like colours: `vec3 skyColor = vec3(0.4, 0.6, 1.0)`.

use glsl_lens_base::Span;
use glsl_lens_project::FileAnalysis;
use glsl_lens_syntax::{NumberValue, TokenKind, number};

use crate::lexeme::{Lexeme, lexemes};

/// A word of a name that starts like one of these speaks of colour.
const STEMS: [&str; 15] = [
    "color",
    "colour",
    "rgb",
    "tint",
    "albedo",
    "diffuse",
    "specular",
    "ambient",
    "emissi",
    "background",
    "foreground",
    "palette",
    "paint",
    "glow",
    "fog",
];
const WORDS: [&str; 24] = [
    "col", "cols", "clr", "bg", "fg", "sky", "ink", "red", "green", "blue", "cyan", "magenta",
    "yellow", "orange", "purple", "violet", "pink", "brown", "black", "white", "gray", "grey",
    "gold", "teal",
];
/// The last word of a name such as `skyDirection` overrules the others.
const GEOMETRY: [&str; 8] =
    ["dir", "direction", "pos", "position", "normal", "offset", "scale", "axis"];
/// The calls whose arguments are still colours when the result is one.
const BLENDS: [&str; 6] = ["mix", "vec3", "vec4", "max", "min", "return"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    /// The whole constructor.
    pub span: Span,
    pub rgba: [f32; 4],
}

pub fn colors(file: &FileAnalysis) -> Vec<Color> {
    let mut found: Vec<Color> = Vec::new();
    for shader in &file.shaders {
        let Some(source) = shader.unit.sources.get(file.file) else { continue };
        let in_region = lexemes(&source.text, shader.region.start)
            .take_while(|it| it.start <= shader.region.end);
        let code: Vec<Lexeme<'_>> =
            in_region.filter(|it| !it.kind.is_comment() && it.kind != TokenKind::Newline).collect();
        let statements =
            code.chunk_by(|a, b| a.directive == b.directive && !matches!(a.text, ";" | "{" | "}"));
        // The name of the function that a `return` is in.
        let mut function = "";
        for statement in statements {
            if let [ty, name, open, .., last] = statement
                && matches!((ty.kind.is_word(), open.text, last.text), (true, "(", "{"))
                && TokenKind::of_keyword(name.text).is_none()
            {
                function = name.text;
            }
            scan(statement, function, |start, end, rgba| {
                found.push(Color { span: Span::new(file.file, start, end), rgba })
            });
        }
    }
    found.sort_by_key(|color| color.span);
    found.dedup();
    found
}

fn scan(statement: &[Lexeme<'_>], function: &str, mut found: impl FnMut(u32, u32, [f32; 4])) {
    let mut is_about_color = false;
    // For each open bracket, whether what is in it can be a colour.
    let mut brackets: Vec<bool> = Vec::new();
    for (index, lexeme) in statement.iter().enumerate() {
        let previous = index.checked_sub(1).map(|it| &statement[it]);
        if lexeme.kind.is_opener() {
            let callee = previous.filter(|it| it.kind.is_word() && index > 2);
            brackets.push(
                callee.is_none_or(|it| BLENDS.contains(&it.text) || names_color(it.text))
                    && brackets.last() != Some(&false),
            );
        } else if lexeme.kind.is_closer() {
            brackets.pop();
        } else if lexeme.text == "return" {
            is_about_color = names_color(function);
        } else if brackets.is_empty() && names_color(lexeme.text) {
            is_about_color = true;
        } else if is_about_color
            && brackets.last() != Some(&false)
            && let Some((end, rgba)) = constant(&statement[index..])
        {
            found(lexeme.start, end, rgba);
        }
    }
}

/// The end and the value of a `vec3` or `vec4` of literals from 0 to 1 at the start of `lexemes`.
fn constant(lexemes: &[Lexeme<'_>]) -> Option<(u32, [f32; 4])> {
    let size = match (lexemes.first()?.text, lexemes.get(1)?.text) {
        ("vec3", "(") => 3,
        ("vec4", "(") => 4,
        _ => return None,
    };
    let mut values: Vec<f32> = Vec::new();
    for pair in lexemes[2..].chunks_exact(2).take(size) {
        let value = match number(Some(pair[0]).filter(|it| it.kind.is_number())?.text).ok()?.value {
            NumberValue::Integer(value) => value as f32,
            NumberValue::Float(value) => value as f32,
        };
        values.push(Some(value).filter(|it| (0.0..=1.0).contains(it))?);
        match (pair[1].text, &values[..]) {
            (",", _) => {}
            (")", &[all]) => {
                return Some((pair[1].end(), [all, all, all, if size == 4 { all } else { 1.0 }]));
            }
            (")", &[red, green, blue]) if size == 3 => {
                return Some((pair[1].end(), [red, green, blue, 1.0]));
            }
            (")", &[red, green, blue, alpha]) => {
                return Some((pair[1].end(), [red, green, blue, alpha]));
            }
            _ => return None,
        }
    }
    None
}

fn names_color(name: &str) -> bool {
    let bytes = name.as_bytes();
    let pieces = bytes.chunk_by(|a, b| {
        a.is_ascii_alphabetic()
            && b.is_ascii_alphabetic()
            && !(a.is_ascii_lowercase() && b.is_ascii_uppercase())
    });
    let mut words = pieces.filter(|it| it[0].is_ascii_alphabetic());
    let is_among =
        |word: &[u8], list: &[&str]| list.iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()));
    let has_stem = |word: &[u8]| {
        STEMS.iter().any(|stem| word.get(..stem.len()).is_some_and(|it| is_among(it, &[stem])))
    };
    words.clone().any(|word| is_among(word, &WORDS) || has_stem(word))
        && !words.next_back().is_some_and(|it| is_among(it, &GEOMETRY))
}

/// How to write a picked colour in place of `written`. A `vec3` stays one.
pub fn color_text(written: &str, rgba: [f32; 4]) -> String {
    let size = if written.starts_with("vec4") { 4 } else { 3 };
    let literal = |value: &f32| format!("{:?}", (value * 1000.0).round() / 1000.0);
    format!("vec{size}({})", rgba[..size].iter().map(literal).collect::<Vec<String>>().join(", "))
}
