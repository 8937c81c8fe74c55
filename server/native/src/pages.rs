//! Memory that holds code. It is writable first and executable afterwards, never both.

use std::io;
use std::sync::LazyLock;

use memmap2::{Mmap, MmapMut};

#[derive(Debug)]
pub(crate) struct Pages(Mmap);

impl Pages {
    pub(crate) fn new(code: &[u8]) -> io::Result<Pages> {
        let mut writable = MmapMut::map_anon(code.len().max(1))?;
        writable[..code.len()].copy_from_slice(code);
        writable.make_exec().map(Pages)
    }

    /// Hardened systems forbid making memory executable.
    pub(crate) fn are_allowed() -> bool {
        static ALLOWED: LazyLock<bool> = LazyLock::new(|| Pages::new(&[]).is_ok());
        *ALLOWED
    }

    #[inline]
    pub(crate) fn at(&self, offset: usize) -> *const u8 {
        self.0[offset..].as_ptr()
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn code_is_not_writable() {
        let Ok(pages) = Pages::new(&[0xc3]) else { return assert!(!Pages::are_allowed()) };
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        let permissions = maps.lines().find_map(|line| {
            let (start, rest) = line.split_once('-')?;
            let (end, rest) = rest.split_once(' ')?;
            let [start, end] = [start, end].map(|it| usize::from_str_radix(it, 16).unwrap());
            (start..end).contains(&pages.at(0).addr()).then(|| &rest[..3])
        });
        assert_eq!(permissions, Some("r-x"));
    }
}
