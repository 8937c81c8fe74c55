//! The parts that a man page has, and its first line.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Name,
    Declaration,
    Parameters,
    Description,
    /// Notes, examples and whatever else continues the description.
    Further,
    Versions,
    SeeAlso,
    Colophon,
}

impl Section {
    pub(crate) fn titled(title: &str) -> Option<Section> {
        Some(match title.trim_matches([' ', '#', ':']).to_lowercase().as_str() {
            "name" => Section::Name,
            "declaration" | "declarations" | "synopsis" | "c specification" => Section::Declaration,
            "parameters" => Section::Parameters,
            "description" => Section::Description,
            "notes" | "errors" | "example" | "examples" => Section::Further,
            "version support" | "api version support" | "versions" => Section::Versions,
            "see also" => Section::SeeAlso,
            "copyright" | "author" | "authors" | "colophon" => Section::Colophon,
            _ => return None,
        })
    }
}

/// Reads `dFdx, dFdy - the summary`.
pub(crate) fn name_line(line: &str) -> Option<(Vec<&str>, &str)> {
    let (names, summary) = line.split_once(['-', '‐', '–', '—', '−']).or(line.split_once("â€”"))?;
    let is_hyphen = !names.ends_with(' ') && line[names.len()..].starts_with(['-', '‐']);
    let names: Vec<&str> = names.split(',').map(str::trim).collect();
    let summary = summary.trim_start_matches('-').trim();
    (!is_hyphen && !summary.is_empty() && names.iter().all(|it| is_identifier(it)))
        .then_some((names, summary))
}

pub(crate) fn is_identifier(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

pub(super) fn identifiers(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').filter(|it| is_identifier(it))
}
