//! Denormal results become zero while a shader runs.
//!
//! GPUs do the same, GLSL allows it, and many processors take a hundred times longer over them.
//!
//! Rust assumes the default floating-point environment, so the language gives no leave for this.
//! The change is therefore confined to one call, where the compiler's assumption can do no harm:
//!
//! - No arithmetic of the caller can move into it. [`run_flushing_denormals`] has none itself and
//!   is never inlined, and it restores the setting on every way out, a panic included.
//! - Within it, the compiler may fold a float to a denormal that the processor would have flushed.
//!   That changes a number, and never what memory is touched: back ends and routines clamp or
//!   check each index as an integer, after any float that it came from.

#![allow(unsafe_code)]

use std::hint::black_box;

use crate::{Code, Environment, Frame, Progress, Stop};

/// [`Code::run`], with the processor set to flush denormal results.
#[inline(never)]
pub fn run_flushing_denormals(
    code: &dyn Code,
    environment: &mut Environment,
    frame: &mut Frame,
) -> Result<Progress, Stop> {
    struct Restore(control::Word);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            control::write(self.0);
        }
    }

    let before = Restore(control::read());
    control::write(before.0 | control::FLUSH);
    black_box(code).run(environment, frame)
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
