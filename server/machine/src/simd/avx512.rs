//! Vectors of 16 words.

use std::arch::x86_64::*;

use glsl_lens_ir::Op;

use super::avx2::{eight_words, four_pairs, shared_index};
use super::{Kernel, Register, Vector, spill};
use crate::Mask;

#[derive(Clone, Copy)]
pub(super) struct Avx512(__m512i);

impl Register for Avx512 {
    #[target_feature(enable = "avx512f,avx512dq")]
    unsafe fn enter<K: Kernel>(input: *const K::Input, memory: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { K::run::<Self>(&*input, memory) }
    }
}

impl Vector for Avx512 {
    const WIDTH: usize = 16;

    #[inline(always)]
    unsafe fn load(words: *const u32) -> Self {
        // SAFETY: the caller's promise.
        Avx512(unsafe { words.cast::<__m512i>().read_unaligned() })
    }

    #[inline(always)]
    unsafe fn store(self, words: *mut u32) {
        // SAFETY: the caller's promise.
        unsafe { words.cast::<__m512i>().write_unaligned(self.0) }
    }

    #[inline(always)]
    unsafe fn gather(words: *const u32, indices: Self) -> Self {
        if let Some(index) = shared_index(indices) {
            // SAFETY: the caller's promise.
            return Self::splat(unsafe { words.add(index).read() });
        }
        // SAFETY: the caller's promise.
        unsafe {
            let at = &spill(indices);
            Avx512(_mm512_castps_si512(join(eight_words(words, at, 0), eight_words(words, at, 8))))
        }
    }

    #[inline(always)]
    unsafe fn gather_pairs(words: *const u32, indices: Self) -> [Self; 2] {
        if let Some(index) = shared_index(indices) {
            // SAFETY: the caller's promise.
            let [first, second] = unsafe { words.add(index).cast::<[u32; 2]>().read() };
            return [Self::splat(first), Self::splat(second)];
        }
        // SAFETY: the caller's promise.
        unsafe {
            let at = &spill(indices);
            let low =
                join(four_pairs(words, at, [0, 1, 4, 5]), four_pairs(words, at, [8, 9, 12, 13]));
            let high =
                join(four_pairs(words, at, [2, 3, 6, 7]), four_pairs(words, at, [10, 11, 14, 15]));
            [
                Avx512(_mm512_castps_si512(_mm512_shuffle_ps::<0b10_00_10_00>(low, high))),
                Avx512(_mm512_castps_si512(_mm512_shuffle_ps::<0b11_01_11_01>(low, high))),
            ]
        }
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        // SAFETY: see `Vector`.
        Avx512(unsafe { _mm512_set1_epi32(word as i32) })
    }

    #[inline(always)]
    fn apply(op: Op, [Avx512(a), Avx512(b), Avx512(c)]: [Self; 3]) -> Self {
        // SAFETY: see `Vector`.
        unsafe {
            let (x, y, z) =
                (_mm512_castsi512_ps(a), _mm512_castsi512_ps(b), _mm512_castsi512_ps(c));
            let floats = match op {
                Op::Sqrt => _mm512_sqrt_ps(x),
                Op::Floor => {
                    _mm512_roundscale_ps::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(x)
                }
                Op::Ceil => {
                    _mm512_roundscale_ps::<{ _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC }>(x)
                }
                Op::Trunc => _mm512_roundscale_ps::<{ _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC }>(x),
                Op::RoundEven => _mm512_roundscale_ps::<_MM_FROUND_NO_EXC>(x),
                Op::IntToFloat => _mm512_cvtepi32_ps(a),
                Op::FAdd => _mm512_add_ps(x, y),
                Op::FSub => _mm512_sub_ps(x, y),
                Op::FMul => _mm512_mul_ps(x, y),
                Op::FDiv => _mm512_div_ps(x, y),
                Op::FMin => _mm512_min_ps(x, y),
                Op::FMax => _mm512_max_ps(x, y),
                Op::Fma => _mm512_fmadd_ps(x, y, z),
                Op::FloatToInt => return Avx512(_mm512_cvttps_epi32(x)),
                Op::IAdd => return Avx512(_mm512_add_epi32(a, b)),
                Op::ISub => return Avx512(_mm512_sub_epi32(a, b)),
                Op::IMul => return Avx512(_mm512_mullo_epi32(a, b)),
                Op::IMin => return Avx512(_mm512_min_epi32(a, b)),
                Op::IMax => return Avx512(_mm512_max_epi32(a, b)),
                Op::UMin => return Avx512(_mm512_min_epu32(a, b)),
                Op::UMax => return Avx512(_mm512_max_epu32(a, b)),
                Op::And => return Avx512(_mm512_and_si512(a, b)),
                Op::Or => return Avx512(_mm512_or_si512(a, b)),
                Op::Xor => return Avx512(_mm512_xor_si512(a, b)),
                Op::Shl => return Avx512(_mm512_sllv_epi32(a, b)),
                Op::ShrU => return Avx512(_mm512_srlv_epi32(a, b)),
                Op::ShrS => return Avx512(_mm512_srav_epi32(a, b)),
                Op::QuadLeft => _mm512_permute_ps::<0b10_10_00_00>(x),
                Op::QuadRight => _mm512_permute_ps::<0b11_11_01_01>(x),
                Op::QuadBottom => _mm512_permute_ps::<0b01_00_01_00>(x),
                Op::QuadTop => _mm512_permute_ps::<0b11_10_11_10>(x),
                _ => x,
            };
            Avx512(_mm512_castps_si512(floats))
        }
    }

    #[inline(always)]
    fn compare(test: Op, Avx512(a): Self, Avx512(b): Self) -> Mask {
        // SAFETY: see `Vector`.
        Mask::from(unsafe {
            let (x, y) = (_mm512_castsi512_ps(a), _mm512_castsi512_ps(b));
            match test {
                Op::FEq => _mm512_cmp_ps_mask::<_CMP_EQ_OQ>(x, y),
                Op::FNe => _mm512_cmp_ps_mask::<_CMP_NEQ_UQ>(x, y),
                Op::FLt => _mm512_cmp_ps_mask::<_CMP_LT_OQ>(x, y),
                Op::FLe => _mm512_cmp_ps_mask::<_CMP_LE_OQ>(x, y),
                Op::IEq => _mm512_cmpeq_epi32_mask(a, b),
                Op::INe => _mm512_cmpneq_epi32_mask(a, b),
                _ => _mm512_cmplt_epi32_mask(a, b),
            }
        })
    }

    #[inline(always)]
    fn select(mask: Mask, then: Self, otherwise: Self) -> Self {
        // SAFETY: see `Vector`.
        Avx512(unsafe { _mm512_mask_blend_epi32(mask as u16, otherwise.0, then.0) })
    }
}

#[inline(always)]
fn join(low: __m256, high: __m256) -> __m512 {
    // SAFETY: see `Vector`.
    unsafe { _mm512_insertf32x8::<1>(_mm512_castps256_ps512(low), high) }
}
