//! The folder that paths start at, in the reports that a code host reads.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use glsl_lens_project::normalize_path;

pub(super) struct Root(PathBuf);

impl Root {
    /// GitHub takes paths to start at the top of the repository, whatever folder a step runs in.
    pub(super) fn find() -> Root {
        let here = normalize_path(Path::new("."));
        let on_github = std::env::var_os("GITHUB_ACTIONS").is_some();
        let top = here.ancestors().find(|it| on_github && it.join(".git").exists());
        Root(top.unwrap_or(&here).to_owned())
    }

    pub(super) fn path(&self) -> &Path {
        &self.0
    }

    /// With forward slashes. `None` for a file outside. GitHub shows nothing on a symbolic link,
    /// so links are followed as long as they stay inside.
    pub(super) fn relative(&self, file: &str) -> Option<String> {
        let inside = |path: &Path, root: &Path| {
            Some(path.strip_prefix(root).ok()?.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
        };
        let real = Path::new(file).canonicalize().ok().zip(self.0.canonicalize().ok());
        real.and_then(|(path, root)| inside(&path, &root))
            .or_else(|| inside(&normalize_path(Path::new(file)), &self.0))
    }
}
