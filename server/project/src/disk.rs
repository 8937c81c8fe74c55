//! Reading files that cannot hang us, and writing files that cannot be lost.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};

use glsl_lens_base::{DecodeError, Decoded, decode};

/// The largest source file that is read, in bytes.
pub const MAX_FILE_SIZE: u64 = 16 << 20;

/// Why a file has no text. The message does not name the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("no such file")]
    NotFound,
    #[error("this is a folder, not a file")]
    Folder,
    #[error("this is a device or a pipe, not a file")]
    Special,
    #[error("this file is larger than the limit of {} MiB", .0 >> 20)]
    TooLarge(u64),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error("{0}")]
    Io(String),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> ReadError {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => ReadError::NotFound,
            io::ErrorKind::PermissionDenied => ReadError::Io("permission denied".to_owned()),
            _ => ReadError::Io(error.to_string()),
        }
    }
}

/// Reads and decodes a source file.
pub fn read_text(path: &Path) -> Result<Decoded, ReadError> {
    Ok(decode(&read_bytes(path, MAX_FILE_SIZE)?)?)
}

/// Reads and decodes standard input.
pub fn read_stdin() -> Result<Decoded, ReadError> {
    Ok(decode(&read_up_to(io::stdin().lock(), 0, MAX_FILE_SIZE)?)?)
}

/// Reads a regular file of at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, ReadError> {
    // Opening a pipe blocks until it has a writer, so look first.
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        Err(ReadError::Folder)
    } else if !metadata.is_file() {
        Err(ReadError::Special)
    } else if metadata.len() > limit {
        Err(ReadError::TooLarge(limit))
    } else if metadata.len() == 0 {
        // The kernel's pseudo-files claim to be empty, and reading some of them blocks.
        Ok(Vec::new())
    } else {
        read_up_to(File::open(path)?, metadata.len(), limit)
    }
}

fn read_up_to(reader: impl Read, expected: u64, limit: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit { Err(ReadError::TooLarge(limit)) } else { Ok(bytes) }
}

/// Replaces a file's content all at once: an interruption leaves the old file. It keeps the
/// permissions, writes through a symbolic link, and refuses a read-only file.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Ok(metadata) = fs::metadata(path) else { return fs::write(path, bytes) };
    if !metadata.is_file() {
        return fs::write(path, bytes);
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let path = fs::canonicalize(path)?;
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut temporary = tempfile::Builder::new().prefix(".glsl-lens-").tempfile_in(folder)?;
    temporary.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but anyone may choose among their own groups.
        let _ = fchown(temporary.as_file(), Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(temporary.as_file(), None, Some(metadata.gid())));
    }
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}

/// Makes a path absolute and folds its `.` and `..`, without asking the disk.
pub fn normalize_path(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut result = PathBuf::new();
    for component in absolute.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(result.pop()),
            other => result.push(other),
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_regular_files_within_the_limit_are_read() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.frag");
        assert_eq!(read_text(&path), Err(ReadError::NotFound));
        assert_eq!(read_text(folder.path()), Err(ReadError::Folder));
        fs::write(&path, "12345").unwrap();
        assert_eq!(read_bytes(&path, 5).unwrap(), b"12345");
        assert_eq!(read_bytes(&path, 4), Err(ReadError::TooLarge(4)));
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_is_refused_without_blocking() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("pipe.glsl");
        assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
        assert_eq!(read_text(&path), Err(ReadError::Special));
    }

    #[cfg(unix)]
    #[test]
    fn writing_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o754)).unwrap();
        symlink(&real, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o754);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);

        fs::set_permissions(&real, fs::Permissions::from_mode(0o444)).unwrap();
        assert!(write_atomically(&real, b"newer").is_err());
    }
}
