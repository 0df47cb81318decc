//! Four intervals at once, with the rounding in the instruction.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::kernel::{Lanes, intrinsics};
use super::{Operation, in_chunks};
use crate::{InstructionPath, Interval};

const UP: i32 = _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC;
const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;

#[target_feature(enable = "avx512f")]
pub(super) fn run<O: Operation<N>, const N: usize>(
    operands: [&[Interval]; N],
    output: &mut [Interval],
) {
    in_chunks::<O, Register, N, 4>(InstructionPath::Avx512, operands, output);
}

#[derive(Clone, Copy)]
struct Register(__m512d);

impl Lanes for Register {
    type Chunk = [Interval; 4];

    intrinsics! {
        fn load(intervals: Self::Chunk) -> Self { Self(transmute::<Self::Chunk, __m512d>(intervals)) }
        fn store(self) -> Self::Chunk { transmute::<__m512d, Self::Chunk>(self.0) }
        fn pairs(lo: f64, hi: f64) -> Self { Self(_mm512_setr_pd(lo, hi, lo, hi, lo, hi, lo, hi)) }
        fn swapped(self) -> Self { Self(_mm512_permute_pd::<0b0101_0101>(self.0)) }
        fn lows(self) -> Self { Self(_mm512_movedup_pd(self.0)) }
        fn highs(self) -> Self { Self(_mm512_permute_pd::<0b1111_1111>(self.0)) }
        fn xor(self, other: Self) -> Self {
            let bits = _mm512_xor_si512(_mm512_castpd_si512(self.0), _mm512_castpd_si512(other.0));
            Self(_mm512_castsi512_pd(bits))
        }
        fn lesser(self, other: Self) -> Self { Self(_mm512_min_pd(self.0, other.0)) }
        fn greater(self, other: Self) -> Self { Self(_mm512_max_pd(self.0, other.0)) }
        fn if_negative(self, then: Self, otherwise: Self) -> Self {
            let negative = _mm512_cmp_pd_mask::<_CMP_LT_OQ>(self.0, _mm512_setzero_pd());
            Self(_mm512_mask_blend_pd(negative, otherwise.0, then.0))
        }
        fn if_at_most(self, other: Self, then: Self, otherwise: Self) -> Self {
            let holds = _mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0);
            Self(_mm512_mask_blend_pd(holds, otherwise.0, then.0))
        }
        fn with_highs_of(self, other: Self) -> Self { Self(_mm512_mask_blend_pd(0b1010_1010, self.0, other.0)) }
        fn either_has_nan(self, other: Self) -> bool {
            _mm512_cmp_pd_mask::<_CMP_UNORD_Q>(self.0, other.0) != 0
        }
        fn add_up(self, other: Self) -> Self { Self(_mm512_add_round_pd::<UP>(self.0, other.0)) }
        fn mul_up(self, other: Self) -> Self { Self(_mm512_mul_round_pd::<UP>(self.0, other.0)) }
        fn div_up(self, other: Self) -> Self { Self(_mm512_div_round_pd::<UP>(self.0, other.0)) }
        fn sqrt_outward(self) -> Self {
            let up = _mm512_sqrt_round_pd::<UP>(self.0);
            // The root is inexact if its square, rounded up, is above the operand.
            let square = _mm512_mul_round_pd::<UP>(up, up);
            let inexact_lows = _mm512_mask_cmp_pd_mask::<_CMP_GT_OQ>(0b0101_0101, square, self.0);
            let least = _mm512_set1_pd(f64::MIN_POSITIVE);
            Self(_mm512_mask_sub_round_pd::<DOWN>(up, inexact_lows, up, least))
        }
    }
}
