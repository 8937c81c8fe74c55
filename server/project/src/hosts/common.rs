//! Shadertoy's Common tab, saved as a file beside the passes.

use std::sync::Arc;

use glsl_lens_base::FileId;

use crate::files::Document;
use crate::reader::Reader;
use crate::scan::{Role, seen, words};
use crate::survey::Survey;

/// A `common.glsl` may belong to other shaders of the folder, so it counts only when it declares
/// something that this shader lacks.
pub(crate) fn find_common_tab(
    reader: &mut Reader<'_>,
    file: FileId,
    survey: &Survey,
) -> Option<(FileId, Arc<Document>)> {
    let path = reader.workspace.path(file)?;
    let name = path.file_name()?.to_str()?;
    let stem = name.split('.').next()?;
    let project = stem.rsplit_once(['_', '-']).map_or(stem, |(project, _)| project);
    let mut stems: Vec<String> =
        ["_", "-", "."].map(|mark| format!("{project}{mark}common")).into();
    stems.extend([
        format!("{stem}.common"),
        format!("{stem}_common"),
        "common".into(),
        "Common".into(),
    ]);
    let suffix = name.rsplit_once('.').map_or("glsl", |(_, suffix)| suffix);

    let supplies = |common: &Document| {
        words(&common.text).any(|word| {
            let flags = common.scan().seen(Role::Name, word);
            flags & seen::GLOBAL != 0
                && glsl_lens_facts::keyword(word).is_none()
                && survey.has(word, seen::ANYWHERE)
                && !survey.has(word, seen::GLOBAL)
        })
    };
    let is_pass = |it: &Document| {
        ["main", "mainImage"]
            .iter()
            .any(|name| it.scan().seen(Role::Name, name) & seen::DEFINED != 0)
    };
    (stems.iter().flat_map(|stem| [format!("{stem}.glsl"), format!("{stem}.{suffix}")]))
        .filter_map(|name| reader.read_path(&path.with_file_name(name)).ok())
        .find(|(id, common)| !survey.has_file(*id) && !is_pass(common) && supplies(common))
}
