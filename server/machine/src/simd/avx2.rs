//! Vectors of 8 words.

use std::arch::x86_64::*;

use glsl_lens_ir::Op;

use super::{Kernel, Register, Vector, spill};
use crate::Mask;

#[derive(Clone, Copy)]
pub(super) struct Avx2(__m256i);

impl Register for Avx2 {
    #[target_feature(enable = "avx2,fma")]
    unsafe fn enter<K: Kernel>(input: *const K::Input, memory: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { K::run::<Self>(&*input, memory) }
    }
}

impl Vector for Avx2 {
    const WIDTH: usize = 8;

    #[inline(always)]
    unsafe fn load(words: *const u32) -> Self {
        // SAFETY: the caller's promise.
        Avx2(unsafe { words.cast::<__m256i>().read_unaligned() })
    }

    #[inline(always)]
    unsafe fn store(self, words: *mut u32) {
        // SAFETY: the caller's promise.
        unsafe { words.cast::<__m256i>().write_unaligned(self.0) }
    }

    #[inline(always)]
    unsafe fn gather(words: *const u32, indices: Self) -> Self {
        if let Some(index) = shared_index(indices) {
            // SAFETY: the caller's promise.
            return Self::splat(unsafe { words.add(index).read() });
        }
        // SAFETY: the caller's promise.
        Avx2(unsafe { _mm256_castps_si256(eight_words(words, &spill(indices), 0)) })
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
            let (low, high) =
                (four_pairs(words, at, [0, 1, 4, 5]), four_pairs(words, at, [2, 3, 6, 7]));
            [
                Avx2(_mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(low, high))),
                Avx2(_mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(low, high))),
            ]
        }
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        // SAFETY: see `Vector`.
        Avx2(unsafe { _mm256_set1_epi32(word as i32) })
    }

    #[inline(always)]
    fn apply(op: Op, [Avx2(a), Avx2(b), Avx2(c)]: [Self; 3]) -> Self {
        // SAFETY: see `Vector`.
        unsafe {
            let (x, y, z) =
                (_mm256_castsi256_ps(a), _mm256_castsi256_ps(b), _mm256_castsi256_ps(c));
            let floats = match op {
                Op::Sqrt => _mm256_sqrt_ps(x),
                Op::Floor => _mm256_round_ps::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(x),
                Op::Ceil => _mm256_round_ps::<{ _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC }>(x),
                Op::Trunc => _mm256_round_ps::<{ _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC }>(x),
                Op::RoundEven => _mm256_round_ps::<_MM_FROUND_NO_EXC>(x),
                Op::IntToFloat => _mm256_cvtepi32_ps(a),
                Op::FAdd => _mm256_add_ps(x, y),
                Op::FSub => _mm256_sub_ps(x, y),
                Op::FMul => _mm256_mul_ps(x, y),
                Op::FDiv => _mm256_div_ps(x, y),
                Op::FMin => _mm256_min_ps(x, y),
                Op::FMax => _mm256_max_ps(x, y),
                Op::Fma => _mm256_fmadd_ps(x, y, z),
                Op::FloatToInt => return Avx2(_mm256_cvttps_epi32(x)),
                Op::IAdd => return Avx2(_mm256_add_epi32(a, b)),
                Op::ISub => return Avx2(_mm256_sub_epi32(a, b)),
                Op::IMul => return Avx2(_mm256_mullo_epi32(a, b)),
                Op::IMin => return Avx2(_mm256_min_epi32(a, b)),
                Op::IMax => return Avx2(_mm256_max_epi32(a, b)),
                Op::UMin => return Avx2(_mm256_min_epu32(a, b)),
                Op::UMax => return Avx2(_mm256_max_epu32(a, b)),
                Op::And => return Avx2(_mm256_and_si256(a, b)),
                Op::Or => return Avx2(_mm256_or_si256(a, b)),
                Op::Xor => return Avx2(_mm256_xor_si256(a, b)),
                Op::Shl => return Avx2(_mm256_sllv_epi32(a, b)),
                Op::ShrU => return Avx2(_mm256_srlv_epi32(a, b)),
                Op::ShrS => return Avx2(_mm256_srav_epi32(a, b)),
                Op::QuadLeft => _mm256_permute_ps::<0b10_10_00_00>(x),
                Op::QuadRight => _mm256_permute_ps::<0b11_11_01_01>(x),
                Op::QuadBottom => _mm256_permute_ps::<0b01_00_01_00>(x),
                Op::QuadTop => _mm256_permute_ps::<0b11_10_11_10>(x),
                _ => x,
            };
            Avx2(_mm256_castps_si256(floats))
        }
    }

    #[inline(always)]
    fn compare(test: Op, a: Self, b: Self) -> Mask {
        // SAFETY: see `Vector`.
        Mask::from(unsafe { _mm256_movemask_ps(signs_where(test, a, b)) } as u8)
    }

    #[inline(always)]
    fn select(mask: Mask, then: Self, otherwise: Self) -> Self {
        // SAFETY: see `Vector`.
        let signs = unsafe {
            let shifts = _mm256_setr_epi32(31, 30, 29, 28, 27, 26, 25, 24);
            _mm256_castsi256_ps(_mm256_sllv_epi32(_mm256_set1_epi32(mask as i32), shifts))
        };
        blend(signs, then, otherwise)
    }

    #[inline(always)]
    fn choose(test: Op, [a, b]: [Self; 2], [then, otherwise]: [Self; 2]) -> Self {
        blend(signs_where(test, a, b), then, otherwise)
    }
}

/// Sets the sign bit of the lanes where a comparison holds.
#[inline(always)]
fn signs_where(test: Op, Avx2(a): Avx2, Avx2(b): Avx2) -> __m256 {
    // SAFETY: see `Vector`.
    unsafe {
        let (x, y) = (_mm256_castsi256_ps(a), _mm256_castsi256_ps(b));
        let equal = _mm256_castsi256_ps(_mm256_cmpeq_epi32(a, b));
        match test {
            Op::FEq => _mm256_cmp_ps::<_CMP_EQ_OQ>(x, y),
            Op::FNe => _mm256_cmp_ps::<_CMP_NEQ_UQ>(x, y),
            Op::FLt => _mm256_cmp_ps::<_CMP_LT_OQ>(x, y),
            Op::FLe => _mm256_cmp_ps::<_CMP_LE_OQ>(x, y),
            Op::IEq => equal,
            Op::INe => _mm256_xor_ps(equal, _mm256_set1_ps(-0.0)),
            _ => _mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a)),
        }
    }
}

#[inline(always)]
fn blend(signs: __m256, Avx2(then): Avx2, Avx2(otherwise): Avx2) -> Avx2 {
    // SAFETY: see `Vector`.
    unsafe {
        let (then, otherwise) = (_mm256_castsi256_ps(then), _mm256_castsi256_ps(otherwise));
        Avx2(_mm256_castps_si256(_mm256_blendv_ps(otherwise, then, signs)))
    }
}

/// Neighbouring pixels are often in one cell of a noise texture. Then one load serves them all.
#[inline(always)]
pub(super) fn shared_index<V: Vector>(indices: V) -> Option<usize> {
    let first = spill(indices)[0];
    (V::compare(Op::INe, indices, V::splat(first)) == 0).then_some(first as usize)
}

/// The two words from the index of each of four lanes. Plain loads beat the gather instructions
/// on AMD's processors, and on Intel's with current microcode.
///
/// # Safety
/// As for [`Vector::gather_pairs`], and the processor must have AVX2.
#[inline(always)]
pub(super) unsafe fn four_pairs(
    words: *const u32,
    indices: &[u32; 16],
    lanes: [usize; 4],
) -> __m256 {
    let mut pairs = [0i64; 4];
    // SAFETY: the caller's promise. Volatile reads keep the indices in memory, from where they
    // are cheaper to get than out of a vector.
    unsafe {
        for (pair, lane) in pairs.iter_mut().zip(lanes) {
            let index = (&raw const indices[lane]).read_volatile();
            *pair = words.add(index as usize).cast::<i64>().read_unaligned();
        }
        _mm256_castsi256_ps(_mm256_setr_epi64x(pairs[0], pairs[1], pairs[2], pairs[3]))
    }
}

/// The word at the index of each of eight lanes.
///
/// # Safety
/// As for [`Vector::gather`], and the processor must have AVX2.
#[inline(always)]
pub(super) unsafe fn eight_words(words: *const u32, indices: &[u32; 16], first: usize) -> __m256 {
    let mut found = [0f32; 8];
    // SAFETY: as in `four_pairs`.
    unsafe {
        for (word, index) in found.iter_mut().zip(&indices[first..]) {
            *word = words.add(std::ptr::read_volatile(index) as usize).cast::<f32>().read();
        }
        _mm256_loadu_ps(found.as_ptr())
    }
}
