//! Turns the `$…$` formulas of pages that were written for MathJax into plain characters.

const SYMBOLS: [(&str, &str); 19] = [
    ("begin", ""),
    ("end", ""),
    ("left", ""),
    ("right", ""),
    ("cdot", "·"),
    ("delta", "δ"),
    ("dots", "…"),
    ("ge", "≥"),
    ("geq", "≥"),
    ("infty", "∞"),
    ("lambda", "λ"),
    ("le", "≤"),
    ("leq", "≤"),
    ("ne", "≠"),
    ("neq", "≠"),
    ("over", "/"),
    ("pi", "π"),
    ("sqrt", "√"),
    ("times", "×"),
];

pub(super) fn spell_out(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('$') {
        out.push_str(before);
        rest = match after.split_once('$') {
            // A space before the second sign means two prices or shell variables.
            Some((formula, after)) if formula.contains('\\') || !formula.ends_with(' ') => {
                out.push_str(plain_formula(formula).trim());
                after
            }
            _ => {
                out.push('$');
                after
            }
        };
    }
    out + rest
}

fn plain_formula(formula: &str) -> String {
    let formula = formula.replace("{pmatrix}", "").replace("\\\\", ",");
    let mut parts = formula.split('\\');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|it: char| it.is_ascii_alphabetic());
        let command = &part[..part.len() - rest.len()];
        plain.push_str(SYMBOLS.iter().find(|it| it.0 == command).map_or(command, |it| it.1));
        plain.push_str(rest);
    }
    super::block::one_line(&plain.replace('{', "(").replace('}', ")"))
        .replace("( ", "(")
        .replace(" )", ")")
}
