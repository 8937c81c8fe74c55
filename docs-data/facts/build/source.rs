//! Reads data files as lines.

use std::fs;

use crate::Result;

/// The names of the files in a folder of `data/`, as paths from `data/`, in order.
pub(crate) fn files_in(folder: &str) -> Result<Vec<String>> {
    let failed = |error: std::io::Error| format!("data/{folder}: {error}");
    let mut files = Vec::new();
    for entry in fs::read_dir(format!("data/{folder}")).map_err(failed)? {
        let name = entry.map_err(failed)?.file_name();
        files.push(format!("{folder}{}", name.to_string_lossy()));
    }
    files.retain(|file| file.ends_with(".txt"));
    files.sort();
    Ok(files)
}

/// Calls `read` with each line that says something, and gives its errors their place.
/// A line that ends with a backslash goes on in the next one.
pub(crate) fn each_line(file: &str, mut read: impl FnMut(&str) -> Result<()>) -> Result<()> {
    let path = format!("data/{file}");
    let text = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let mut pending = String::new();
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        pending.push_str(line.trim_end_matches('\\'));
        if !line.ends_with('\\') {
            read(&pending).map_err(|message| format!("{path}:{}: {message}", index + 1))?;
            pending.clear();
        }
    }
    if pending.is_empty() { Ok(()) } else { Err(format!("{path}: the last line is unfinished")) }
}

/// Splits a line at its bars. `shape` names the columns, for the error.
pub(crate) fn columns<'a, const N: usize>(line: &'a str, shape: &str) -> Result<[&'a str; N]> {
    let columns: Vec<&str> = line.splitn(N, '|').map(str::trim).collect();
    columns.try_into().map_err(|_| format!("expected `{shape}`"))
}

/// The text of a `[heading]` line.
pub(crate) fn heading(line: &str) -> Option<&str> {
    line.strip_prefix('[')?.strip_suffix(']')
}

/// Splits at the first `separator`, if there is one.
pub(crate) fn split_off<'a>(text: &'a str, separator: &str) -> (&'a str, Option<&'a str>) {
    match text.split_once(separator) {
        Some((before, after)) => (before.trim(), Some(after.trim())),
        None => (text.trim(), None),
    }
}

/// Expands braces as a shell does: `vec{2,3}` gives `vec2` and `vec3`.
pub(crate) fn expand_braces(text: &str) -> Result<Vec<String>> {
    let Some((before, rest)) = text.split_once('{') else { return Ok(vec![text.to_owned()]) };
    let (choices, after) = rest.split_once('}').ok_or("a `{` is not closed")?;
    let endings = expand_braces(after)?;
    let with = |choice: &str| -> Vec<String> {
        endings.iter().map(|ending| format!("{before}{choice}{ending}")).collect()
    };
    Ok(choices.split(',').flat_map(with).collect())
}

/// The words of a list, with their braces expanded.
pub(crate) fn words(text: &str) -> Result<Vec<String>> {
    let groups: Result<Vec<Vec<String>>> = text.split_whitespace().map(expand_braces).collect();
    Ok(groups?.concat())
}

/// Replaces the whole words for which `replacement` has something.
pub(crate) fn replace_words<'a>(
    text: &str,
    replacement: impl Fn(&str) -> Option<&'a str>,
) -> String {
    let mut result = String::new();
    for piece in text.split_inclusive(|it: char| !is_word_character(it)) {
        let word = piece.trim_end_matches(|it: char| !is_word_character(it));
        result.push_str(replacement(word).unwrap_or(word));
        result.push_str(&piece[word.len()..]);
    }
    result
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Checks that a word is an identifier.
pub(crate) fn name(word: &str) -> Result<String> {
    let starts_well = word.starts_with(|it: char| !it.is_ascii_digit());
    if starts_well && word.chars().all(is_word_character) {
        Ok(word.to_owned())
    } else {
        Err(format!("`{word}` is not a name"))
    }
}

pub(crate) fn number(word: &str) -> Result<i64> {
    let parsed = match word.strip_prefix("0x") {
        Some(digits) => i64::from_str_radix(digits, 16),
        None => word.parse(),
    };
    parsed.map_err(|_| format!("`{word}` is not a number"))
}

/// `ray-data` gives `RayData`.
pub(crate) fn camel_case(name: &str) -> String {
    let capitalise = |word: &str| -> String {
        let mut letters = word.chars();
        letters.next().map(|it| it.to_ascii_uppercase()).into_iter().chain(letters).collect()
    };
    name.split('-').map(capitalise).collect()
}
