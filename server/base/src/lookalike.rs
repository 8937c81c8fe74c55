//! Characters that are pasted from a web page or a word processor in place of plain ones.

/// The name of a character that is easily taken for an ASCII one, and what it stands for.
pub fn lookalike(character: char) -> Option<(&'static str, String)> {
    let (name, meant) = match character {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("a no-break space", " "),
        '\u{3000}' => ("an ideographic space", " "),
        '\u{2028}' | '\u{2029}' | '\u{85}' => ("a Unicode line separator", " "),
        _ if character.is_whitespace() && !character.is_ascii() => ("a typographic space", " "),
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("a zero-width character", ""),
        '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("a text direction mark", "")
        }
        '\u{feff}' => ("a byte order mark", ""),
        '\u{ad}' => ("a soft hyphen", ""),
        '“' | '”' | '„' => ("a curly quote", "\""),
        '‘' | '’' => ("a curly quote", "'"),
        '−' => ("a typographic minus sign", "-"),
        '‐' | '‑' | '‒' | '–' | '—' => ("a dash", "-"),
        '×' | '∗' | '·' | '⋅' => ("a multiplication sign", "*"),
        '÷' | '∕' | '⁄' => ("a division sign", "/"),
        '≤' => ("a less-or-equal sign", "<="),
        '≥' => ("a greater-or-equal sign", ">="),
        '≠' => ("a not-equal sign", "!="),
        '\u{37e}' => ("a Greek question mark", ";"),
        '！'..='～' if !character.is_alphanumeric() => {
            let ascii = char::from_u32(character as u32 - '！' as u32 + '!' as u32)?;
            return Some(("a full-width character", ascii.to_string()));
        }
        _ => return None,
    };
    Some((name, meant.to_owned()))
}
