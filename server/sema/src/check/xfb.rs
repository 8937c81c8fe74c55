//! Transform feedback and vertex streams.

use std::collections::BTreeMap;

use glsl_lens_base::{Code, Diagnostic, Span};

use super::Checker;
use crate::hir::{Layout, LayoutEntry, Storage, Type, VariableId};
use crate::limits;
use crate::memory::captured_size;

/// By buffer.
pub(super) type Captures = BTreeMap<u32, Buffer>;

#[derive(Default)]
pub(super) struct Buffer {
    stride: Option<LayoutEntry>,
    outputs: Vec<Captured>,
}

struct Captured {
    start: u32,
    end: u32,
    align: u32,
    span: Span,
}

impl Checker<'_> {
    pub(super) fn check_stream(&mut self, layout: &Layout) {
        for (name, limit) in
            [("stream", "MAX_VERTEX_STREAMS"), ("xfb_buffer", "gl_MaxTransformFeedbackBuffers")]
        {
            if let Some(&LayoutEntry { value: Some(value), span, .. }) = layout.entry(name) {
                self.check_at_most(
                    name,
                    value.into(),
                    u64::from(limits::implementation(limit)) - 1,
                    span,
                );
            }
        }
    }

    pub(super) fn record_stride(&mut self, layout: &Layout) {
        let Some(&stride) = layout.entry("xfb_stride") else { return };
        let buffer = layout.value("xfb_buffer").unwrap_or(0);
        let first = *self.defaults.captures.entry(buffer).or_default().stride.get_or_insert(stride);
        if first.value != stride.value {
            let message =
                format!("`{stride}` contradicts the earlier `{first}` of buffer {buffer}");
            self.report(
                Diagnostic::error(Code::Layout, stride.span, message)
                    .with_related(first.span, "declared here"),
            );
        }
    }

    pub(super) fn record_captures(&mut self, id: VariableId) {
        let variable = self.module[id].clone();
        let layout = &variable.qualifiers.layout;
        if variable.storage != Storage::Out {
            return;
        }
        self.check_stream(layout);
        self.record_stride(layout);
        let Some(block) = self.module.block_of(id) else {
            self.capture(layout, variable.ty, layout.entry("xfb_offset").copied());
            return;
        };
        let mut next = layout.entry("xfb_offset").copied();
        if let Some(entry) = next {
            self.check_capture_alignment(entry, Type::Struct(block));
        }
        for field in self.module[block].fields.clone() {
            let own = &field.qualifiers.layout;
            self.record_stride(own);
            let align = self.capture_alignment(field.ty);
            let aligned = |it: LayoutEntry| LayoutEntry {
                value: it.value.and_then(|it| it.checked_next_multiple_of(align)),
                span: field.span,
                ..it
            };
            let end =
                self.capture(own, field.ty, own.entry("xfb_offset").copied().or(next.map(aligned)));
            next = next.map(|entry| LayoutEntry { value: end, ..entry });
        }
    }

    fn capture_alignment(&self, ty: Type) -> u32 {
        let has = |bits: u32| self.module.types.contains_scalar(ty, |it| it.bits() == bits);
        [64, 32, 16].into_iter().find(|&bits| has(bits)).unwrap_or(8) / 8
    }

    fn check_capture_alignment(&mut self, offset: LayoutEntry, ty: Type) {
        let align = self.capture_alignment(ty);
        if offset.value.is_some_and(|value| value % align != 0) {
            self.error(
                Code::Layout,
                offset.span,
                format!("`xfb_offset` must be a multiple of {align} here"),
            );
        }
    }

    /// Returns where the captured bytes end.
    fn capture(&mut self, layout: &Layout, ty: Type, offset: Option<LayoutEntry>) -> Option<u32> {
        let (offset, start) = (offset?, offset?.value?);
        self.check_capture_alignment(offset, ty);
        if self.module.types.is_unsized(ty) {
            self.error(Code::Layout, offset.span, "an array without a size cannot be captured");
        }
        let end = start.saturating_add(captured_size(&self.module.types, ty));
        let captured =
            Captured { start, end, align: self.capture_alignment(ty), span: offset.span };
        self.defaults
            .captures
            .entry(layout.value("xfb_buffer").unwrap_or(0))
            .or_default()
            .outputs
            .push(captured);
        Some(end)
    }

    pub(super) fn check_xfb_buffers(&mut self) {
        for (number, mut buffer) in std::mem::take(&mut self.defaults.captures) {
            buffer.outputs.sort_by_key(|it| it.start);
            if let Some([first, second]) =
                buffer.outputs.array_windows().find(|[first, second]| second.start < first.end)
            {
                let message = format!(
                    "two outputs overlap at offset {} of transform feedback buffer {number}",
                    second.start
                );
                self.report(
                    Diagnostic::error(Code::Layout, second.span, message)
                        .with_related(first.span, "the other one"),
                );
            }
            let Some(LayoutEntry { value: Some(stride), span, .. }) = buffer.stride else {
                continue;
            };
            let align = buffer.outputs.iter().map(|it| it.align).max().unwrap_or(4);
            let most =
                u64::from(limits::implementation("gl_MaxTransformFeedbackInterleavedComponents"))
                    * 4;
            if let Some(last) = buffer.outputs.iter().find(|it| it.end > stride) {
                let message = format!(
                    "this output ends at byte {}, past the `xfb_stride` of {stride}",
                    last.end
                );
                self.report(
                    Diagnostic::error(Code::Layout, last.span, message)
                        .with_related(span, "declared here"),
                );
            } else if stride % align != 0 {
                self.error(
                    Code::Layout,
                    span,
                    format!("`xfb_stride` must be a multiple of {align} here"),
                );
            } else {
                self.check_at_most("xfb_stride", stride.into(), most, span);
            }
        }
    }
}
