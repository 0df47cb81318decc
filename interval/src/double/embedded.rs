//! Directed rounding written in the instruction, as AVX-512 allows.
//!
//! Assembly inlines into callers built for any x86-64, which intrinsics do not. It is not marked
//! `pure`, lest the compiler move it ahead of the test for AVX-512.

use std::arch::asm;

use super::kernel::Rounding;
use crate::Round::{self, Down, Up};

/// Proof that the processor has AVX-512F.
#[derive(Clone, Copy)]
pub(super) struct Embedded(());

impl Embedded {
    /// # Safety
    /// The processor must have AVX-512F.
    #[inline(always)]
    pub(super) unsafe fn assume() -> Self {
        Self(())
    }
}

macro_rules! rounded {
    ($instruction:literal, $a:expr, $b:expr, $round:expr) => {
        match $round {
            Down => rounded!(@with $instruction, "rd", $a, $b),
            Up => rounded!(@with $instruction, "ru", $a, $b),
        }
    };
    (@with $instruction:literal, $mode:literal, $a:expr, $b:expr) => {{
        let result: f64;
        // SAFETY: an `Embedded` exists, so the instruction does; it touches only its registers.
        unsafe {
            asm!(
                concat!($instruction, " {}, {}, {}, {{", $mode, "-sae}}"),
                lateout(xmm_reg) result,
                in(xmm_reg) $a,
                in(xmm_reg) $b,
                options(nomem, nostack, preserves_flags),
            );
        }
        result
    }};
}

impl Rounding for Embedded {
    #[inline(always)]
    fn add(self, a: f64, b: f64, round: Round) -> f64 {
        rounded!("vaddsd", a, b, round)
    }
    #[inline(always)]
    fn mul(self, a: f64, b: f64, round: Round) -> f64 {
        rounded!("vmulsd", a, b, round)
    }
    #[inline(always)]
    fn div(self, a: f64, b: f64, round: Round) -> f64 {
        rounded!("vdivsd", a, b, round)
    }
    #[inline(always)]
    fn sqrt(self, a: f64, round: Round) -> f64 {
        rounded!("vsqrtsd", a, a, round)
    }
}
