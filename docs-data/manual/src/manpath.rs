//! Finds the GLSL pages that are installed for `man`.

use std::path::{Path, PathBuf};

use crate::index::{page_suffix, sorted_entries};

const DEFAULT_ROOTS: [&str; 3] =
    ["/usr/local/share/man", "/usr/share/man", "/opt/homebrew/share/man"];

/// The pages of section 3G under `MANPATH`. As for `man`, an unset variable or an empty part of
/// it stands for the system's folders.
pub fn manpath_pages() -> Vec<PathBuf> {
    let manpath = std::env::var_os("MANPATH").unwrap_or_default();
    let roots = std::env::split_paths(&manpath).flat_map(|root| {
        if root.as_os_str().is_empty() {
            DEFAULT_ROOTS.map(PathBuf::from).into()
        } else {
            vec![root]
        }
    });
    roots
        .flat_map(|root| ["man3", "man3G", "man3g"].map(|section| root.join(section)))
        .flat_map(|folder| sorted_entries(&folder).unwrap_or_default())
        .filter(|path| page_suffix(path).as_deref() == Some("3g") && !is_c_function(path))
        .collect()
}

/// Section 3G also documents OpenGL's C API: `glClear`, `gluLookAt`, `glXSwapBuffers`, `eglGetError`.
fn is_c_function(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    ["gl", "glu", "glut", "egl"].iter().any(|prefix| {
        name.strip_prefix(prefix).is_some_and(|it| it.starts_with(char::is_uppercase))
    })
}
