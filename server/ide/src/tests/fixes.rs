use glsl_lens_base::Edit;

use super::Fixture;

/// The file after its first finding's fix.
fn fixed(text: &str) -> Option<String> {
    let fixture = Fixture::new(&format!("//- a.js\n{text}"));
    let edits = crate::fix_edits(&fixture.analysis, &fixture.analysis.diagnostics[0].fixes[0])?;
    Some(Edit::apply(text, &edits))
}

#[test]
fn a_new_line_is_written_as_the_string_writes_its_own() {
    for (quote, line_end) in [("`", "\n"), ("'", "\\n")] {
        let text = |precision: &str| {
            let shader =
                format!("#version 300 es\n{precision}float a; void main() {{ gl_FragCoord; }}");
            format!("let s = /* glsl */ {quote}{}{quote};", shader.replace('\n', line_end))
        };
        assert_eq!(fixed(&text("")), Some(text("precision highp float;\n")));
    }
}
