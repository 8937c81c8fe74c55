//! Which of the shaders in another language's strings are drawn together.

use glsl_lens_facts::Stage;
use glsl_lens_project::{Analysis, FileAnalysis};

use super::shaders::stands_alone;

/// The chosen shader with its partners. `None` unless the file has an embedded one of that index.
pub(super) fn program(file: &FileAnalysis, chosen: usize) -> Option<Vec<&Analysis>> {
    let own = file.shaders.get(chosen).filter(|it| it.embedded)?;
    let stages = Stage::all().filter(|&it| it != stage(own) && !stands_alone(own));
    let partners = stages.filter_map(|wanted| {
        let found = partner(file, chosen, wanted)?;
        // Programs may share a vertex or a fragment shader, but do not borrow an optional stage.
        let is_ours = matches!(wanted, Stage::Vertex | Stage::Fragment)
            || wanted <= Stage::Geometry && partner(file, found, stage(own)) == Some(chosen);
        is_ours.then(|| &file.shaders[found])
    });
    Some(partners.chain([own]).collect())
}

/// Stages with equal numbers pair up in order. Otherwise earlier stages are written first.
fn partner(file: &FileAnalysis, of: usize, wanted: Stage) -> Option<usize> {
    let all = |wanted: Stage| -> Vec<usize> {
        let fits = |it: &Analysis| stage(it) == wanted && !it.is_header && !stands_alone(it);
        (0..file.shaders.len()).filter(|&index| fits(&file.shaders[index])).collect()
    };
    let own = stage(&file.shaders[of]);
    let (siblings, candidates) = (all(own), all(wanted));
    let found = match siblings.iter().position(|&it| it == of) {
        Some(rank) if siblings.len() == candidates.len() => candidates.get(rank),
        _ if wanted < own => candidates.iter().rfind(|&&it| it < of).or(candidates.first()),
        _ => candidates.iter().find(|&&it| it > of).or(candidates.last()),
    };
    found.copied()
}

fn stage(shader: &Analysis) -> Stage {
    shader.module.dialect.stage.unwrap_or(Stage::Fragment)
}
