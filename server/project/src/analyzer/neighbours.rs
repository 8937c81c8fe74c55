//! The headers beside a shader, one of which an engine may put before it.

use std::path::PathBuf;
use std::sync::Arc;

use crate::files::Document;
use crate::guess::{SuffixKind, suffix_kind};
use crate::includes::Resolver;

/// How many entries of the folder are looked at.
const MAX_ENTRIES: usize = 300;

pub(super) fn headers(resolver: &mut Resolver<'_, '_>) -> Vec<Arc<Document>> {
    let path = resolver.reader.workspace.path(resolver.root);
    let entries = path.and_then(|it| it.parent()?.read_dir().ok()).into_iter().flatten();
    let is_glsl = |path: &PathBuf| {
        let kind = path.file_name().and_then(|it| suffix_kind(&it.to_string_lossy()));
        matches!(kind, Some(SuffixKind::Glsl))
    };
    let paths = entries.flatten().take(MAX_ENTRIES).map(|it| it.path()).filter(is_glsl);
    let documents = paths.filter_map(|path| Some(resolver.reader.read_path(&path).ok()?.1));
    documents.filter(|it| it.scan().main_count == 0).collect()
}
