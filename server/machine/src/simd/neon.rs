//! Vectors of 4 words, which every 64-bit ARM processor has.

use std::arch::aarch64::*;

use glsl_lens_ir::{Op, SIGN};

use super::{Kernel, Register, Vector};
use crate::Mask;

/// Each lane's bit in a mask.
const BITS: [u32; 4] = [1, 2, 4, 8];

#[derive(Clone, Copy)]
pub(super) struct Neon(uint32x4_t);

impl Register for Neon {
    unsafe fn enter<K: Kernel>(input: *const K::Input, memory: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { K::run::<Self>(&*input, memory) }
    }
}

impl Vector for Neon {
    const WIDTH: usize = 4;

    #[inline(always)]
    unsafe fn load(words: *const u32) -> Self {
        // SAFETY: the caller's promise.
        Neon(unsafe { vld1q_u32(words) })
    }

    #[inline(always)]
    unsafe fn store(self, words: *mut u32) {
        // SAFETY: the caller's promise.
        unsafe { vst1q_u32(words, self.0) }
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        // SAFETY: see `Vector`.
        Neon(unsafe { vdupq_n_u32(word) })
    }

    #[inline(always)]
    fn apply(op: Op, [Neon(a), Neon(b), Neon(c)]: [Self; 3]) -> Self {
        // SAFETY: see `Vector`.
        unsafe {
            let (x, y) = (vreinterpretq_f32_u32(a), vreinterpretq_f32_u32(b));
            let (i, j) = (vreinterpretq_s32_u32(a), vreinterpretq_s32_u32(b));
            Neon(match op {
                Op::Sqrt => vreinterpretq_u32_f32(vsqrtq_f32(x)),
                Op::Floor => vreinterpretq_u32_f32(vrndmq_f32(x)),
                Op::Ceil => vreinterpretq_u32_f32(vrndpq_f32(x)),
                Op::Trunc => vreinterpretq_u32_f32(vrndq_f32(x)),
                Op::RoundEven => vreinterpretq_u32_f32(vrndnq_f32(x)),
                Op::IntToFloat => vreinterpretq_u32_f32(vcvtq_f32_s32(i)),
                Op::FloatToInt => {
                    let fits = vcaltq_f32(x, vdupq_n_f32(2_147_483_648.0));
                    vbslq_u32(fits, vreinterpretq_u32_s32(vcvtq_s32_f32(x)), vdupq_n_u32(SIGN))
                }
                Op::FAdd => vreinterpretq_u32_f32(vaddq_f32(x, y)),
                Op::FSub => vreinterpretq_u32_f32(vsubq_f32(x, y)),
                Op::FMul => vreinterpretq_u32_f32(vmulq_f32(x, y)),
                Op::FDiv => vreinterpretq_u32_f32(vdivq_f32(x, y)),
                // ARM's own minimum and maximum treat NaN and zeros otherwise.
                Op::FMin => vbslq_u32(vcltq_f32(x, y), a, b),
                Op::FMax => vbslq_u32(vcgtq_f32(x, y), a, b),
                Op::Fma => vreinterpretq_u32_f32(vfmaq_f32(vreinterpretq_f32_u32(c), x, y)),
                Op::IAdd => vaddq_u32(a, b),
                Op::ISub => vsubq_u32(a, b),
                Op::IMul => vmulq_u32(a, b),
                Op::IMin => vreinterpretq_u32_s32(vminq_s32(i, j)),
                Op::IMax => vreinterpretq_u32_s32(vmaxq_s32(i, j)),
                Op::UMin => vminq_u32(a, b),
                Op::UMax => vmaxq_u32(a, b),
                Op::And => vandq_u32(a, b),
                Op::Or => vorrq_u32(a, b),
                Op::Xor => veorq_u32(a, b),
                Op::Shl => vshlq_u32(a, j),
                Op::ShrU => vshlq_u32(a, vnegq_s32(j)),
                Op::ShrS => vreinterpretq_u32_s32(vshlq_s32(i, vnegq_s32(j))),
                Op::QuadLeft => vtrn1q_u32(a, a),
                Op::QuadRight => vtrn2q_u32(a, a),
                Op::QuadBottom => vcombine_u32(vget_low_u32(a), vget_low_u32(a)),
                Op::QuadTop => vcombine_u32(vget_high_u32(a), vget_high_u32(a)),
                _ => a,
            })
        }
    }

    #[inline(always)]
    fn compare(test: Op, a: Self, b: Self) -> Mask {
        // SAFETY: see `Vector`.
        unsafe { vaddvq_u32(vandq_u32(ones_where(test, a, b), vld1q_u32(BITS.as_ptr()))) }.into()
    }

    #[inline(always)]
    fn select(mask: Mask, then: Self, otherwise: Self) -> Self {
        // SAFETY: see `Vector`.
        unsafe {
            let ones = vtstq_u32(vdupq_n_u32(mask as u32), vld1q_u32(BITS.as_ptr()));
            Neon(vbslq_u32(ones, then.0, otherwise.0))
        }
    }

    #[inline(always)]
    fn choose(test: Op, [a, b]: [Self; 2], [then, otherwise]: [Self; 2]) -> Self {
        // SAFETY: see `Vector`.
        Neon(unsafe { vbslq_u32(ones_where(test, a, b), then.0, otherwise.0) })
    }
}

#[inline(always)]
fn ones_where(test: Op, Neon(a): Neon, Neon(b): Neon) -> uint32x4_t {
    // SAFETY: see `Vector`.
    unsafe {
        let (x, y) = (vreinterpretq_f32_u32(a), vreinterpretq_f32_u32(b));
        match test {
            Op::FEq => vceqq_f32(x, y),
            Op::FNe => vmvnq_u32(vceqq_f32(x, y)),
            Op::FLt => vcltq_f32(x, y),
            Op::FLe => vcleq_f32(x, y),
            Op::IEq => vceqq_u32(a, b),
            Op::INe => vmvnq_u32(vceqq_u32(a, b)),
            _ => vcltq_s32(vreinterpretq_s32_u32(a), vreinterpretq_s32_u32(b)),
        }
    }
}
