//! Two intervals at once, by the error-free transforms of the portable path.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::kernel::{Lanes, intrinsics};
use super::{Operation, in_chunks};
use crate::double::emulated::SAFE_FROM_UNDERFLOW;
use crate::{InstructionPath, Interval};

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<O: Operation<N>, const N: usize>(
    operands: [&[Interval]; N],
    output: &mut [Interval],
) {
    in_chunks::<O, Register, N, 2>(InstructionPath::Fma, operands, output);
}

/// One interval, with both bounds at once.
#[inline]
#[target_feature(enable = "avx2,fma")]
pub(in crate::double) fn one_with_fma<O: Operation<2>>(
    x: Interval,
    y: Interval,
) -> Option<Interval> {
    let (x, y) = (Register::pairs(x.lo, x.hi), Register::pairs(y.lo, y.hi));
    Some(O::packed([x, y], x)?.store()[0])
}

#[derive(Clone, Copy)]
struct Register(__m256d);

impl Register {
    intrinsics! {
        fn below(self, other: Self) -> Self { Self(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0)) }
        fn next_up_where(self, mask: Self) -> Self {
            let bits = _mm256_castpd_si256(self.0);
            let negative = _mm256_cmpgt_epi64(_mm256_setzero_si256(), bits);
            let upward = _mm256_or_si256(negative, _mm256_set1_epi64x(1));
            let step = _mm256_and_si256(upward, _mm256_castpd_si256(mask.0));
            Self(_mm256_castsi256_pd(_mm256_add_epi64(bits, step)))
        }
        // NaN where `product`, which is about `a * b`, is too small to have an exact residual.
        fn unless_underflow(self, a: Self, b: Self, product: Self) -> Self {
            let magnitude = _mm256_andnot_pd(_mm256_set1_pd(-0.0), product.0);
            let tiny = _mm256_cmp_pd::<_CMP_LT_OQ>(magnitude, _mm256_set1_pd(SAFE_FROM_UNDERFLOW));
            let a_counts = _mm256_cmp_pd::<_CMP_NEQ_OQ>(a.0, _mm256_setzero_pd());
            let b_counts = _mm256_cmp_pd::<_CMP_NEQ_OQ>(b.0, _mm256_setzero_pd());
            Self(_mm256_or_pd(self.0, _mm256_and_pd(tiny, _mm256_and_pd(a_counts, b_counts))))
        }
    }

    #[inline(always)]
    fn is_positive(self) -> Self {
        Self::pairs(0.0, 0.0).below(self)
    }
}

impl Lanes for Register {
    type Chunk = [Interval; 2];

    intrinsics! {
        fn load(intervals: Self::Chunk) -> Self { Self(transmute::<Self::Chunk, __m256d>(intervals)) }
        fn store(self) -> Self::Chunk { transmute::<__m256d, Self::Chunk>(self.0) }
        fn pairs(lo: f64, hi: f64) -> Self { Self(_mm256_setr_pd(lo, hi, lo, hi)) }
        fn swapped(self) -> Self { Self(_mm256_permute_pd::<0b0101>(self.0)) }
        fn lows(self) -> Self { Self(_mm256_movedup_pd(self.0)) }
        fn highs(self) -> Self { Self(_mm256_permute_pd::<0b1111>(self.0)) }
        fn xor(self, other: Self) -> Self { Self(_mm256_xor_pd(self.0, other.0)) }
        fn lesser(self, other: Self) -> Self { Self(_mm256_min_pd(self.0, other.0)) }
        fn greater(self, other: Self) -> Self { Self(_mm256_max_pd(self.0, other.0)) }
        fn if_negative(self, then: Self, otherwise: Self) -> Self {
            Self(_mm256_blendv_pd(otherwise.0, then.0, self.below(Self::pairs(0.0, 0.0)).0))
        }
        fn if_at_most(self, other: Self, then: Self, otherwise: Self) -> Self {
            Self(_mm256_blendv_pd(otherwise.0, then.0, _mm256_cmp_pd::<_CMP_LE_OQ>(self.0, other.0)))
        }
        fn with_highs_of(self, other: Self) -> Self { Self(_mm256_blend_pd::<0b1010>(self.0, other.0)) }
        fn either_has_nan(self, other: Self) -> bool {
            _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_UNORD_Q>(self.0, other.0)) != 0
        }
        fn add_up(self, other: Self) -> Self {
            let sum = _mm256_add_pd(self.0, other.0);
            let short_of_other = Self(_mm256_sub_pd(sum, self.0)).below(other);
            let short_of_self = Self(_mm256_sub_pd(sum, other.0)).below(self);
            Self(sum).next_up_where(Self(_mm256_or_pd(short_of_other.0, short_of_self.0)))
        }
        fn mul_up(self, other: Self) -> Self {
            let product = Self(_mm256_mul_pd(self.0, other.0));
            let excess = Self(_mm256_fmsub_pd(self.0, other.0, product.0));
            product.next_up_where(excess.is_positive()).unless_underflow(self, other, product)
        }
        fn div_up(self, other: Self) -> Self {
            let quotient = Self(_mm256_div_pd(self.0, other.0));
            let remainder = Self(_mm256_fnmadd_pd(quotient.0, other.0, self.0));
            let excess = remainder.xor(Self(_mm256_and_pd(other.0, _mm256_set1_pd(-0.0))));
            quotient.next_up_where(excess.is_positive()).unless_underflow(quotient, other, self)
        }
        fn sqrt_outward(self) -> Self {
            let root = Self(_mm256_sqrt_pd(self.0));
            let excess = Self(_mm256_fnmadd_pd(root.0, root.0, self.0)).lows_negated();
            let outward = root.lows_negated().next_up_where(excess.is_positive()).lows_negated();
            outward.unless_underflow(root, root, self)
        }
    }
}
