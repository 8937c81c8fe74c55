//! Memory that holds code. It is writable first and executable afterwards, never both.

#![allow(unsafe_code)]

use std::sync::LazyLock;

use region::{Allocation, Protection};

pub(crate) struct Pages(Allocation);

// SAFETY: the memory belongs to no thread, and nothing changes it once it is filled.
unsafe impl Send for Pages {}
// SAFETY: as for `Send`.
unsafe impl Sync for Pages {}

impl std::fmt::Debug for Pages {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} bytes of code", self.0.len())
    }
}

impl Pages {
    pub(crate) fn new(code: &[u8]) -> region::Result<Pages> {
        let mut memory = region::alloc(code.len().max(1), Protection::READ_WRITE)?;
        // SAFETY: the memory is new, ours alone, and at least as long as the code.
        unsafe {
            memory.as_mut_ptr::<u8>().copy_from_nonoverlapping(code.as_ptr(), code.len());
            region::protect(memory.as_ptr::<u8>(), memory.len(), Protection::READ_EXECUTE)?;
        }
        Ok(Pages(memory))
    }

    /// Hardened systems forbid making memory executable.
    pub(crate) fn are_allowed() -> bool {
        static ALLOWED: LazyLock<bool> = LazyLock::new(|| Pages::new(&[]).is_ok());
        *ALLOWED
    }

    #[inline]
    pub(crate) fn at(&self, offset: usize) -> *const u8 {
        assert!(offset < self.0.len());
        self.0.as_ptr::<u8>().wrapping_add(offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_is_not_writable() {
        let Ok(pages) = Pages::new(&[0xc3]) else { return assert!(!Pages::are_allowed()) };
        assert_eq!(region::query(pages.at(0)).unwrap().protection(), Protection::READ_EXECUTE);
    }
}
