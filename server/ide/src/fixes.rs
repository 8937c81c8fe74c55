//! Fits a fix to the string of another language that its shader stands in.

use glsl_lens_base::{Edit, Fix, Span};
use glsl_lens_project::FileAnalysis;

/// The edits, with line breaks written as the string writes them. `None` if it has none to go by,
/// since a wrong guess would break the host's code.
pub fn fix_edits(file: &FileAnalysis, fix: &Fix) -> Option<Vec<Edit>> {
    let fit = |edit: &Edit| {
        let shader = file.shader_at(edit.span.start).filter(|it| it.embedded);
        let Some(shader) =
            shader.filter(|_| edit.span.file == file.file && edit.text.contains('\n'))
        else {
            return Some(edit.clone());
        };
        let region = Span::new(file.file, shader.region.start, shader.region.end);
        let (written, read) = (file.sources.text(region), shader.unit.sources.text(region));
        let mut escapes = written.match_indices("\\n");
        if escapes.any(|(at, _)| read.get(at..at + 2).is_some_and(|it| it.contains('\n'))) {
            return Some(Edit { span: edit.span, text: edit.text.replace('\n', "\\n") });
        }
        written.contains(['\n', '\r']).then(|| edit.clone())
    };
    fix.edits.iter().map(fit).collect()
}
