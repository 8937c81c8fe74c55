//! How tokens lie in the text, which tells what the author of broken code meant.

use glsl_lens_base::Span;

use super::message::Reporter;
use super::slot::Slot;

impl Reporter<'_> {
    /// The width of the blanks before a slot that is the first on its line.
    pub(super) fn indent(&self, slot: Slot) -> Option<u32> {
        let (before, rest) = self.unit.tokens.split_at(slot.token as usize);
        let span = rest.first().filter(|_| slot.is_written())?.span;
        if before.last().is_some_and(|last| last.span == span) {
            return None;
        }
        let mut width = 0;
        for byte in self.unit.sources.text(Span { start: 0, ..span.before() }).bytes().rev() {
            match byte {
                b' ' => width += 1,
                b'\t' => width += self.tab_width(),
                b'\n' | b'\r' => break,
                _ => return None,
            }
        }
        Some(width)
    }

    /// The width of the text before a slot on its line, unless that line is very long.
    pub(super) fn column(&self, slot: Slot) -> Option<u32> {
        const WIDEST: usize = 200;
        let span = self.unit.tokens.get(slot.token as usize).filter(|_| slot.is_written())?.span;
        let before = self.unit.sources.text(Span { start: 0, ..span.before() }).as_bytes();
        let length = before.iter().rev().take(WIDEST).position(|it| matches!(it, b'\n' | b'\r'))?;
        let width = |&byte: &u8| if byte == b'\t' { self.tab_width() } else { 1 };
        Some(before[before.len() - length..].iter().map(width).sum())
    }

    fn tab_width(&self) -> u32 {
        let text = || self.unit.sources.get(self.unit.root).map_or("", |file| &file.text);
        *self.tab_width.get_or_init(|| if has_wide_tabs(text()) { 8 } else { 4 })
    }

    /// The end of a token's line if only a comment follows it, else the end of the token.
    pub(super) fn line_end(&self, token: Span) -> Span {
        let text = self.unit.sources.get(token.file).map_or("", |file| &file.text);
        let rest = text[token.end as usize..].split(['\n', '\r']).next().unwrap_or_default();
        let length = if rest.trim_start().starts_with("//") { rest.len() as u32 } else { 0 };
        Span { end: token.end + length, ..token }.after()
    }
}

/// Whether a tab is seen to be deeper than four spaces, or as deep as eight, as Emacs writes it.
fn has_wide_tabs(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    lines().zip(lines().skip(1)).any(|(above, line)| {
        let [outer, inner] = [above, line].map(|it| &it[..it.len() - it.trim_start().len()]);
        let last = above.trim_end().chars().next_back();
        matches!((outer, last, inner), ("    ", Some('{'), "\t") | ("\t", Some(';'), "        "))
    })
}
