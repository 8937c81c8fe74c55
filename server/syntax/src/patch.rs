//! How a unit differs from the one before an edit.

use glsl_lens_base::{Diagnostic, FileId, Span, Splice};

/// One stretch of one file changed, and with it one stretch of the tokens. The other tokens have
/// only moved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Patch {
    pub file: FileId,
    pub bytes: Splice,
    pub tokens: Splice,
}

impl Patch {
    /// Where a span is now, if both its ends are outside the changed bytes.
    #[inline]
    pub fn span(&self, span: Span) -> Span {
        let is_before = span.start < self.bytes.old_end && span.end <= self.bytes.old_end;
        if span.file != self.file || is_before {
            return span;
        }
        Span::new(span.file, self.bytes.moved(span.start), self.bytes.moved(span.end))
    }

    pub(crate) fn diagnostic(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let mut moved = diagnostic.clone();
        moved.spans_mut().for_each(|span| *span = self.span(*span));
        moved
    }
}
