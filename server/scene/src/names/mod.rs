//! What a variable is for, going by the names that people and hosts give to such things.

mod attribute;
mod matrix;
mod supply;
#[cfg(test)]
mod tests;

pub(crate) use attribute::Attribute;
pub(crate) use matrix::{Matrix, Space};
pub(crate) use supply::Supply;

/// Prefixes and suffixes that say where a variable lives, and nothing of its meaning.
const DECORATIONS: &[&str] = &[
    "a",
    "attr",
    "attrib",
    "attribute",
    "es",
    "ex",
    "f",
    "frag",
    "fs",
    "g",
    "geom",
    "gl",
    "gs",
    "i",
    "in",
    "input",
    "o",
    "osg",
    "out",
    "pass",
    "tc",
    "tcs",
    "te",
    "tes",
    "u",
    "uni",
    "uniform",
    "v",
    "var",
    "varying",
    "vert",
    "vertex",
    "vs",
    "vtx",
];

/// The words of a name's last member, in lower case and without numbers: `ubo.uMVPMatrix2` gives
/// `u`, `mvp`, `matrix`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let member = name.rsplit('.').next().unwrap_or(name).as_bytes();
    let mut words: Vec<String> = Vec::new();
    for (at, letter) in member.iter().enumerate().filter(|(_, it)| it.is_ascii_alphabetic()) {
        let before = at.checked_sub(1).map_or(b'_', |before| member[before]);
        let lower_follows = member.get(at + 1).is_some_and(u8::is_ascii_lowercase);
        let is_hump = letter.is_ascii_uppercase() && (before.is_ascii_lowercase() || lower_follows);
        match words.last_mut() {
            Some(word) if before.is_ascii_alphabetic() && !is_hump => {
                word.push(letter.to_ascii_lowercase().into());
            }
            _ => words.push(char::from(letter.to_ascii_lowercase()).into()),
        }
    }
    words
}

/// The words that carry meaning, run together: `u_cameraPos` gives `camerapos`.
fn stem(name: &str) -> String {
    words(name).into_iter().filter(|word| !DECORATIONS.contains(&word.as_str())).collect()
}

/// Whether a `vec3` or `vec4` of this name is best edited with a colour picker.
pub(crate) fn is_color(name: &str) -> bool {
    const WORDS: &[&str] = &[
        "albedo",
        "ambient",
        "background",
        "bg",
        "col",
        "color",
        "colors",
        "colour",
        "colours",
        "diffuse",
        "emission",
        "emissive",
        "fg",
        "ka",
        "kd",
        "ks",
        "rgb",
        "rgba",
        "specular",
        "tint",
    ];
    let is_color_word = |word: &String| WORDS.contains(&word.as_str()) || word.ends_with("color");
    words(name).last().is_some_and(is_color_word) || stem(name).starts_with("colo")
}
