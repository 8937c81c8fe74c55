//! Writes markdown in which other people's text stays text.

/// One line of markdown that shows `text` and nothing else: no link, picture, HTML or formula.
///
/// It escapes no more than it must, because some editors show the backslashes.
pub fn escape_markdown(text: &str) -> String {
    let text = text.trim();
    let list_marker = text.find(|it: char| !it.is_ascii_digit());
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let is_markup = match character {
            '\\' | '`' | '*' | '[' | ']' | '<' | '&' | '|' | '~' | '$' | '@' => true,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            '#' | '>' | '-' | '+' | '=' => at == 0,
            ':' => after.starts_with("//"),
            '.' | ')' if at > 0 && list_marker == Some(at) => !after.starts_with(char::is_numeric),
            '.' => before.ends_with("www"),
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}

/// A block of GLSL, behind a fence that nothing in it can close.
pub(crate) fn code_block(code: &str) -> String {
    let longest_run = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}glsl\n{code}\n{fence}")
}
