//! Reading the files of meshes and textures.

use std::path::Path;

use crate::limits::MAX_ASSET_BYTES;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot read the {kind} `{name}`: {cause}")]
pub struct AssetError {
    pub kind: &'static str,
    pub name: String,
    pub cause: String,
}

impl AssetError {
    pub(crate) fn new(kind: &'static str, path: &Path, cause: String) -> AssetError {
        AssetError { kind, name: path.display().to_string(), cause }
    }
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, String> {
    glsl_lens_project::read_bytes(path, MAX_ASSET_BYTES).map_err(|error| error.to_string())
}

/// The suffix in lower case, without its dot.
pub(crate) fn suffix(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
