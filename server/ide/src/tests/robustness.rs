//! Every feature answers, with places inside the text, wherever typing stops.

use glsl_lens_base::Span;
use glsl_lens_manual::PageIndex;
use glsl_lens_project::{Settings, Workspace};

use crate::Cursor;

const SHADER: &str = "#version 450\r\n#extension GL_ARB_gpu_shader_int64 : enable
#include \"gone/é.glsl\"
#define MIX(a, b) mix(a, b, vec3(0.5)) /* 海 😀 */
struct Lamp { vec3 tint[2]; }; // A lamp.
layout(std140, binding = 0) uniform Scene { Lamp lamps[2]; } scene;
#if 0\nint skipped;\n#endif
vec3 f(in vec3 p, out float d) { d = p.zx.y; return MIX(p, scene.lamps[1].tint[0]).bgr; }
void main() { float d; for (int i = 0; i < 2; i++) { vec3 color = f(vec3(1, 0, 0), d); } }";

#[test]
fn half_typed_and_half_deleted_code_gets_answers() {
    let mut workspace = Workspace::new(Settings::default(), None).interactive();
    let file = workspace.virtual_id("a.frag");
    for (offset, character) in SHADER.char_indices() {
        let (before, after) = (&SHADER[..offset], &SHADER[offset + character.len_utf8()..]);
        for text in [before.to_owned(), format!("{before}{after}")] {
            workspace.set_buffer(file, text.as_str());
            let spans = all_spans(&workspace, file, offset as u32);
            assert!(spans.iter().all(|it| text.get(it.range()).is_some()), "{text}");
        }
    }
}

fn all_spans(workspace: &Workspace, file: glsl_lens_base::FileId, offset: u32) -> Vec<Span> {
    let analysis = workspace.analyze(file).unwrap();
    let cursor = Cursor::at(&analysis, offset).unwrap();
    let pages = PageIndex::default();
    let hover =
        crate::with_branch_taken(&cursor, &analysis, workspace, |it| crate::hover(it, &pages));
    let reach = crate::Reach { workspace, is_cancelled: &|| false };
    let mut spans = vec![crate::complete(&cursor, &Vec::new).replaces];
    spans.extend(hover.map(|it| it.span));
    spans.extend(crate::definition(&cursor, workspace));
    spans.extend(crate::rename(&cursor, "other", reach).into_iter().flatten().map(|it| it.span));
    spans.extend(crate::selection_ranges(&cursor));
    spans.extend(crate::document_symbols(&analysis).iter().map(|it| it.span));
    spans.extend(crate::semantic_tokens(&analysis).iter().map(|it| it.span));
    spans.extend(crate::colors(&analysis).iter().map(|it| it.span));
    spans.extend(crate::inactive_regions(&analysis));
    spans.extend(
        crate::parameter_hints(&analysis, 0..u32::MAX)
            .iter()
            .map(|it| Span::new(file, it.offset, it.offset)),
    );
    if let Some(help) = crate::signature_help(&cursor) {
        assert!(help.active_signature < help.signatures.len());
    }
    assert!(
        crate::folds(&workspace.text(file).unwrap()).iter().all(|it| it.first_line < it.last_line)
    );
    spans
}
