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

    /// 8 where a tab is seen to be deeper than four spaces, as Emacs and Vim write it. Else 4.
    fn tab_width(&self) -> u32 {
        *self.tab_width.get_or_init(|| {
            let text = self.unit.sources.get(self.unit.root).map_or("", |file| &file.text);
            let has_four = |line: &str| {
                line.strip_prefix("    ").is_some_and(|it| !it.starts_with([' ', '\t']))
            };
            let has_one_tab =
                |line: &str| line.strip_prefix('\t').is_some_and(|it| !it.starts_with([' ', '\t']));
            let mut pairs = text.lines().zip(text.lines().skip(1));
            let is_deeper = pairs.any(|(above, line)| {
                has_four(above) && above.trim_end().ends_with('{') && has_one_tab(line)
            });
            if is_deeper { 8 } else { 4 }
        })
    }

    /// The end of a token's line if only a comment follows it, else the end of the token.
    pub(super) fn line_end(&self, token: Span) -> Span {
        let text = self.unit.sources.get(token.file).map_or("", |file| &file.text);
        let rest = text[token.end as usize..].split(['\n', '\r']).next().unwrap_or_default();
        let length = if rest.trim_start().starts_with("//") { rest.len() as u32 } else { 0 };
        Span { end: token.end + length, ..token }.after()
    }
}
