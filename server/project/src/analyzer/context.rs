//! Checking a header where it is used: inside a shader that includes it.

use glsl_lens_base::{Code, FileId};

use super::{History, Shaders, shaders};
use crate::reader::Reader;
use crate::survey::Survey;
use crate::{Assumption, Workspace};

/// How many files are looked at, and how many of them analysed, before a header stands alone.
const MAX_CANDIDATES: usize = 24;
const MAX_ATTEMPTS: usize = 3;

/// Besides headers, a file with `main` but no `#version` may be the tail of another one. That is
/// only worth a search when it has errors alone.
pub(super) fn may_need_one(alone: &Shaders) -> bool {
    let has_errors =
        alone.diagnostics.iter().any(|it| it.is_error() || it.code == Code::UnknownName);
    !alone.analyses.is_empty()
        && alone.analyses.iter().all(|it| {
            let may_be_tail = has_errors && it.host.is_none() && it.unit.version_span.is_none();
            !it.embedded && (it.is_header || may_be_tail)
        })
}

pub(super) fn in_an_includer(
    reader: &mut Reader<'_>,
    header: FileId,
    history: &mut History,
) -> Option<Shaders> {
    let workspace = reader.workspace;
    if workspace.setup.documents.get(&header).is_some_and(|it| it.stage.is_some()) {
        return None;
    }
    workspace.path(header)?;
    let root = reader.consult_index(header);
    let candidates = workspace.possible_contexts(header, &root).into_iter().take(MAX_CANDIDATES);
    let mut includers =
        candidates.filter(|&it| is_shader_that_includes(workspace, it, header)).take(MAX_ATTEMPTS);
    includers.find_map(|includer| inside(reader, includer, header, history))
}

fn is_shader_that_includes(workspace: &Workspace, file: FileId, header: FileId) -> bool {
    Survey::of_file(&mut Reader::new(workspace), file).is_some_and(|survey| {
        let has_entry =
            survey.has_main() || crate::Host::all().iter().any(|it| it.has_entry(&survey));
        has_entry && survey.has_file(header)
    })
}

fn inside(
    reader: &mut Reader<'_>,
    includer: FileId,
    header: FileId,
    history: &mut History,
) -> Option<Shaders> {
    let (document, settings) = (reader.read(includer).ok()?, reader.settings(includer));
    let mut found = shaders(reader, includer, &document, &settings, true, history);
    found.analyses.retain(|it| it.unit.sources.get(header).is_some());
    let length = reader.read(header).ok()?.text.len() as u32;
    let name = reader.workspace.name(includer);
    for analysis in &mut found.analyses {
        (analysis.region, analysis.is_header) = (0..length, true);
        analysis.assumptions.push(Assumption::new(
            "Context",
            format!("`{name}`"),
            "it includes this file",
        ));
    }
    let own = Survey::of_file(reader, header)?;
    found.diagnostics.retain(|it| it.span.file != includer && own.has_file(it.span.file));
    (!found.analyses.is_empty()).then_some(found)
}
