//! Denormal results become zero while a shader runs.
//!
//! GPUs do the same, GLSL allows it, and many processors take a hundred times longer over them.

#![allow(unsafe_code)]

/// Runs `work` with the processor set to flush denormal results.
///
/// The compiler does not know of the setting, so `work` must be right with or without it, and must
/// reach its arithmetic through a call that cannot be inlined, as [`Code::run`](crate::Code::run) is.
#[inline]
pub fn flushing_denormals<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(control::Word);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            control::write(self.0);
        }
    }

    let before = Restore(control::read());
    control::write(before.0 | control::FLUSH);
    work()
}

#[cfg(target_arch = "x86_64")]
mod control {
    use std::arch::asm;

    pub(super) type Word = u32;
    pub(super) const FLUSH: Word = 1 << 15;

    #[inline]
    pub(super) fn read() -> Word {
        let mut word: Word = 0;
        // SAFETY: it writes only `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub(super) fn write(word: Word) {
        // SAFETY: the word is one that was read, with at most the flush bit added.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    pub(super) type Word = u64;
    pub(super) const FLUSH: Word = 1 << 24;

    #[inline]
    pub(super) fn read() -> Word {
        let word: Word;
        // SAFETY: it only reads a register.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    #[inline]
    pub(super) fn write(word: Word) {
        // SAFETY: the word is one that was read, with at most the flush bit added.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod control {
    pub(super) type Word = u32;
    pub(super) const FLUSH: Word = 0;

    pub(super) fn read() -> Word {
        0
    }

    pub(super) fn write(_: Word) {}
}
