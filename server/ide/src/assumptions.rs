//! What was assumed about a file: its stage, version, target and host.

use glsl_lens_facts::Target;
use glsl_lens_manual as manual;
use glsl_lens_project::{Analysis, FileAnalysis};

use crate::markdown::inline_code;

/// A few words for a status bar: `fragment · GLSL ES 3.00 · Shadertoy`.
pub fn dialect_label(file: &FileAnalysis) -> String {
    let Some(first) = file.shaders.first() else { return String::new() };
    let mut stages: Vec<_> = file.shaders.iter().filter_map(|it| it.unit.dialect.stage).collect();
    stages.sort();
    stages.dedup();
    let stages: Vec<&str> = stages.into_iter().map(|stage| stage.name()).collect();
    let dialect = first.unit.dialect;
    let mut parts: Vec<String> = vec![
        if stages.is_empty() { "any stage".to_owned() } else { stages.join(", ") },
        dialect.version.map_or("any version".to_owned(), |version| version.to_string()),
    ];
    parts.extend((dialect.target == Target::Vulkan).then(|| dialect.target.to_string()));
    parts.extend(first.host.map(|host| host.title.clone()));
    parts.join(" · ")
}

/// What was assumed about a shader and why, as a markdown list.
pub fn assumptions(analysis: &Analysis) -> String {
    let lines = analysis.assumptions.iter().map(|it| {
        format!("- **{}:** {}, because {}", it.subject, with_code(&it.value), with_code(&it.reason))
    });
    lines.collect::<Vec<String>>().join("\n")
}

/// Our own sentences put code between backticks, but they also quote file names.
fn with_code(text: &str) -> String {
    let pieces = text.split('`').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.replacen(piece.trim(), &manual::escape_markdown(piece), 1),
        _ => inline_code(piece),
    });
    pieces.collect()
}
