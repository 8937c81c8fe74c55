//! Vectors of 4 words, for x86-64 processors without AVX2.
//!
//! SSE2 cannot round, fuse a multiplication or shift each lane by its own count. Rust would call a
//! function for each lane there, so those are made of other instructions, with the same bits.

use std::arch::x86_64::*;

use bytemuck::cast;
use glsl_lens_ir::{Op, SIGN};

use super::{Kernel, Register, Vector};
use crate::Mask;

#[derive(Clone, Copy)]
pub(super) struct Sse2(__m128i);

impl Register for Sse2 {
    unsafe fn enter<K: Kernel>(input: *const K::Input, memory: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { K::run::<Self>(&*input, memory) }
    }
}

impl Vector for Sse2 {
    const WIDTH: usize = 4;

    #[inline(always)]
    unsafe fn load(words: *const u32) -> Self {
        // SAFETY: the caller's promise.
        Sse2(unsafe { words.cast::<__m128i>().read_unaligned() })
    }

    #[inline(always)]
    unsafe fn store(self, words: *mut u32) {
        // SAFETY: the caller's promise.
        unsafe { words.cast::<__m128i>().write_unaligned(self.0) }
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        // SAFETY: see `Vector`.
        Sse2(unsafe { _mm_set1_epi32(word as i32) })
    }

    #[inline(always)]
    fn apply(op: Op, [Sse2(a), Sse2(b), Sse2(c)]: [Self; 3]) -> Self {
        // SAFETY: see `Vector`.
        unsafe {
            let (x, y, z) = (_mm_castsi128_ps(a), _mm_castsi128_ps(b), _mm_castsi128_ps(c));
            let floats = match op {
                Op::Sqrt => _mm_sqrt_ps(x),
                Op::Floor | Op::Ceil | Op::Trunc | Op::RoundEven => round(op, x),
                Op::IntToFloat => _mm_cvtepi32_ps(a),
                Op::FAdd => _mm_add_ps(x, y),
                Op::FSub => _mm_sub_ps(x, y),
                Op::FMul => _mm_mul_ps(x, y),
                Op::FDiv => _mm_div_ps(x, y),
                Op::FMin => _mm_min_ps(x, y),
                Op::FMax => _mm_max_ps(x, y),
                Op::Fma => multiply_add(x, y, z),
                Op::FloatToInt => return Sse2(_mm_cvttps_epi32(x)),
                Op::IAdd => return Sse2(_mm_add_epi32(a, b)),
                Op::ISub => return Sse2(_mm_sub_epi32(a, b)),
                Op::IMul => return Sse2(multiply(a, b)),
                Op::IMin | Op::IMax | Op::UMin | Op::UMax => return Sse2(extreme(op, a, b)),
                Op::And => return Sse2(_mm_and_si128(a, b)),
                Op::Or => return Sse2(_mm_or_si128(a, b)),
                Op::Xor => return Sse2(_mm_xor_si128(a, b)),
                Op::Shl | Op::ShrU | Op::ShrS => return Sse2(shift(op, a, b)),
                Op::QuadLeft => _mm_shuffle_ps::<0b10_10_00_00>(x, x),
                Op::QuadRight => _mm_shuffle_ps::<0b11_11_01_01>(x, x),
                Op::QuadBottom => _mm_movelh_ps(x, x),
                Op::QuadTop => _mm_movehl_ps(x, x),
                _ => x,
            };
            Sse2(_mm_castps_si128(floats))
        }
    }

    #[inline(always)]
    fn compare(test: Op, a: Self, b: Self) -> Mask {
        // SAFETY: see `Vector`.
        Mask::from(unsafe { _mm_movemask_ps(_mm_castsi128_ps(ones_where(test, a, b))) } as u8)
    }

    #[inline(always)]
    fn select(mask: Mask, then: Self, otherwise: Self) -> Self {
        // SAFETY: see `Vector`.
        unsafe {
            let bits = _mm_setr_epi32(1, 2, 4, 8);
            let ones = _mm_cmpeq_epi32(_mm_and_si128(_mm_set1_epi32(mask as i32), bits), bits);
            Sse2(blend(ones, then.0, otherwise.0))
        }
    }

    #[inline(always)]
    fn choose(test: Op, [a, b]: [Self; 2], [then, otherwise]: [Self; 2]) -> Self {
        // SAFETY: see `Vector`.
        Sse2(unsafe { blend(ones_where(test, a, b), then.0, otherwise.0) })
    }
}

#[inline]
#[target_feature(enable = "sse2")]
fn ones_where(test: Op, Sse2(a): Sse2, Sse2(b): Sse2) -> __m128i {
    let (x, y) = (_mm_castsi128_ps(a), _mm_castsi128_ps(b));
    match test {
        Op::FEq => _mm_castps_si128(_mm_cmpeq_ps(x, y)),
        Op::FNe => _mm_castps_si128(_mm_cmpneq_ps(x, y)),
        Op::FLt => _mm_castps_si128(_mm_cmplt_ps(x, y)),
        Op::FLe => _mm_castps_si128(_mm_cmple_ps(x, y)),
        Op::IEq => _mm_cmpeq_epi32(a, b),
        Op::INe => _mm_xor_si128(_mm_cmpeq_epi32(a, b), _mm_set1_epi32(-1)),
        _ => _mm_cmplt_epi32(a, b),
    }
}

#[inline]
#[target_feature(enable = "sse2")]
fn blend(ones: __m128i, then: __m128i, otherwise: __m128i) -> __m128i {
    _mm_or_si128(_mm_and_si128(ones, then), _mm_andnot_si128(ones, otherwise))
}

#[inline]
#[target_feature(enable = "sse2")]
fn extreme(op: Op, a: __m128i, b: __m128i) -> __m128i {
    let bias = _mm_set1_epi32(if matches!(op, Op::UMin | Op::UMax) { SIGN as i32 } else { 0 });
    let is_less = _mm_cmplt_epi32(_mm_xor_si128(a, bias), _mm_xor_si128(b, bias));
    if matches!(op, Op::IMin | Op::UMin) { blend(is_less, a, b) } else { blend(is_less, b, a) }
}

#[inline]
#[target_feature(enable = "sse2")]
fn multiply(a: __m128i, b: __m128i) -> __m128i {
    let even = _mm_castsi128_ps(_mm_mul_epu32(a, b));
    let odd = _mm_castsi128_ps(_mm_mul_epu32(_mm_srli_epi64::<32>(a), _mm_srli_epi64::<32>(b)));
    _mm_shuffle_epi32::<0b11_01_10_00>(_mm_castps_si128(_mm_shuffle_ps::<0b10_00_10_00>(even, odd)))
}

/// For a count that is one word, the compiler drops the test.
#[inline(always)]
fn shift(op: Op, words: __m128i, counts: __m128i) -> __m128i {
    let [first, second, third, fourth]: [i32; 4] = cast(counts);
    if first != second || first != third || first != fourth {
        return each_lane(op, cast([words, counts, counts]));
    }
    // SAFETY: see `Vector`.
    unsafe {
        match op {
            Op::Shl => _mm_sll_epi32(words, _mm_cvtsi32_si128(first)),
            Op::ShrU => _mm_srl_epi32(words, _mm_cvtsi32_si128(first)),
            _ => _mm_sra_epi32(words, _mm_cvtsi32_si128(first)),
        }
    }
}

#[inline]
#[target_feature(enable = "sse2")]
fn round(op: Op, x: __m128) -> __m128 {
    // From 2²³ on, all floats are whole. So adding it to a smaller one rounds that.
    let (whole, one) = (_mm_set1_ps(8_388_608.0), _mm_set1_ps(1.0));
    let sign = _mm_and_ps(x, _mm_set1_ps(-0.0));
    let size = _mm_xor_ps(x, sign);
    let rounder = _mm_and_ps(_mm_cmplt_ps(size, whole), whole);
    let nearest_size = _mm_sub_ps(_mm_add_ps(size, rounder), rounder);
    let nearest = _mm_or_ps(nearest_size, sign);
    let rounded = match op {
        Op::Floor => return _mm_sub_ps(nearest, _mm_and_ps(_mm_cmplt_ps(x, nearest), one)),
        Op::Ceil => _mm_add_ps(nearest, _mm_and_ps(_mm_cmplt_ps(nearest, x), one)),
        Op::Trunc => _mm_sub_ps(nearest_size, _mm_and_ps(_mm_cmplt_ps(size, nearest_size), one)),
        _ => return nearest,
    };
    _mm_or_ps(rounded, sign)
}

/// With doubles the product is exact, and the sum is rounded twice. That can differ from rounding
/// once only when the first result is just halfway between two floats.
#[inline(always)]
fn multiply_add(x: __m128, y: __m128, z: __m128) -> __m128 {
    // SAFETY: see `Vector`.
    unsafe {
        let low = _mm_add_pd(_mm_mul_pd(_mm_cvtps_pd(x), _mm_cvtps_pd(y)), _mm_cvtps_pd(z));
        let (u, v, w) = (_mm_movehl_ps(x, x), _mm_movehl_ps(y, y), _mm_movehl_ps(z, z));
        let high = _mm_add_pd(_mm_mul_pd(_mm_cvtps_pd(u), _mm_cvtps_pd(v)), _mm_cvtps_pd(w));
        let tails = _mm_shuffle_ps::<0b10_00_10_00>(_mm_castpd_ps(low), _mm_castpd_ps(high));
        let dropped = _mm_slli_epi32::<3>(_mm_castps_si128(tails));
        if _mm_movemask_epi8(_mm_cmpeq_epi32(dropped, _mm_set1_epi32(SIGN as i32))) != 0 {
            return _mm_castsi128_ps(each_lane(Op::Fma, cast([x, y, z])));
        }
        _mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high))
    }
}

#[cold]
#[inline(never)]
fn each_lane(op: Op, operands: [[u32; 4]; 3]) -> __m128i {
    cast([0, 1, 2, 3].map(|lane| op.evaluate_primitive(operands.map(|words| words[lane]))))
}
