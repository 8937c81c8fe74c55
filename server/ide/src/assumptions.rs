//! What was assumed about a file: its stage, version, target and host.

use glsl_lens_facts::Target;
use glsl_lens_project::{Analysis, FileAnalysis};

use crate::markdown::prose;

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
        format!("- **{}:** {}, because {}", it.subject, prose(&it.value), prose(&it.reason))
    });
    lines.collect::<Vec<String>>().join("\n")
}
