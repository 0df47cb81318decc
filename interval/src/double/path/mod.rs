//! The choice of instructions, made once at run time.

pub(crate) mod vector;

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[cfg(target_arch = "x86_64")]
use super::embedded::Embedded;
use super::kernel::{self, Emulated, Rounding};
use crate::{Interval, Round};

/// The instructions that round doubles. Every path gives the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum InstructionPath {
    /// Error-free transforms in plain Rust.
    Portable = 1,
    /// The same transforms on FMA and AVX2 instructions.
    Fma,
    /// AVX-512, which has the rounding in the instruction.
    Avx512,
}

/// The path in use as a number, or 0 until it is first asked for.
static BEST: AtomicU8 = AtomicU8::new(0);

impl InstructionPath {
    /// The path in use: the fastest of this processor, unless another was [selected](Self::select).
    #[inline]
    pub fn best() -> Self {
        match BEST.load(Relaxed) {
            1 => Self::Portable,
            2 => Self::Fma,
            3 => Self::Avx512,
            _ => Self::Avx512.select(),
        }
    }

    /// The paths that this processor has, the slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let paths = [Self::Portable, Self::Fma, Self::Avx512].into_iter();
        paths.filter(|&path| path <= Self::detect())
    }

    /// Puts every thread on this path, or on the fastest if the processor lacks it, and returns
    /// which. It is for measuring: no result changes.
    #[cold]
    pub fn select(self) -> Self {
        let path = self.min(Self::detect());
        BEST.store(path as u8, Relaxed);
        path
    }

    fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        let best = if !(is_x86_feature_detected!("fma") && is_x86_feature_detected!("avx2")) {
            Self::Portable
        } else if is_x86_feature_detected!("avx512f") {
            Self::Avx512
        } else {
            Self::Fma
        };
        #[cfg(not(target_arch = "x86_64"))]
        let best = Self::Portable;
        best
    }
}

/// Defines a module whose `run` does an operation on the best path: inline after one test with
/// AVX-512, and by a call otherwise. With FMA, a `packed` form does both bounds at once if it can.
macro_rules! operation {
    (
        $name:ident($($argument:ident: $kind:ty),*) -> $output:ty,
        |$with:ident| $body:expr
        $(, packed $packed:ident($x:ident, $y:ident))?
    ) => {
        pub(super) mod $name {
            use super::*;

            #[inline(always)]
            fn body($with: impl Rounding, $($argument: $kind),*) -> $output {
                $body
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn with_fma($($argument: $kind),*) -> $output {
                $(if let Some(result) = vector::one_with_fma::<vector::$packed>($x, $y) {
                    return result;
                })?
                body(Emulated, $($argument),*)
            }

            #[cfg_attr(target_arch = "x86_64", inline(never))]
            #[cfg_attr(not(target_arch = "x86_64"), inline)]
            fn portable($($argument: $kind),*) -> $output {
                body(Emulated, $($argument),*)
            }

            #[cfg(not(target_arch = "x86_64"))]
            #[inline(always)]
            pub fn run($($argument: $kind),*) -> $output {
                portable($($argument),*)
            }

            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            pub fn run($($argument: $kind),*) -> $output {
                if BEST.load(Relaxed) == InstructionPath::Avx512 as u8 {
                    // SAFETY: `BEST` names only a path that was detected.
                    return body(unsafe { Embedded::assume() }, $($argument),*);
                }
                without_avx512($($argument),*)
            }

            // Cold, so that callers keep their values in registers across the inline form.
            #[cfg(target_arch = "x86_64")]
            #[cold]
            #[inline(never)]
            fn without_avx512($($argument: $kind),*) -> $output {
                if BEST.load(Relaxed) == InstructionPath::Fma as u8 {
                    // SAFETY: `BEST` names only a path that was detected.
                    return unsafe { with_fma($($argument),*) };
                }
                run_on(InstructionPath::Avx512, $($argument),*)
            }

            /// Runs on `path`, or on the best one if the processor lacks it.
            #[cfg_attr(target_arch = "x86_64", inline(never))]
            #[cfg_attr(not(target_arch = "x86_64"), inline, allow(dead_code))]
            pub fn run_on(path: InstructionPath, $($argument: $kind),*) -> $output {
                match path.min(InstructionPath::best()) {
                    #[cfg(target_arch = "x86_64")]
                    // SAFETY: the path is at most the detected one.
                    InstructionPath::Avx512 => body(unsafe { Embedded::assume() }, $($argument),*),
                    #[cfg(target_arch = "x86_64")]
                    // SAFETY: as above.
                    InstructionPath::Fma => unsafe { with_fma($($argument),*) },
                    _ => portable($($argument),*),
                }
            }
        }
    };
}

operation!(add(a: f64, b: f64, round: Round) -> f64, |with| with.add(a, b, round));
operation!(mul(a: f64, b: f64, round: Round) -> f64, |with| with.mul(a, b, round));
operation!(div(a: f64, b: f64, round: Round) -> f64, |with| with.div(a, b, round));
operation!(sqrt(a: f64, round: Round) -> f64, |with| with.sqrt(a, round));
operation!(
    interval_add(x: Interval, y: Interval) -> Interval,
    |with| kernel::add(with, x, y),
    packed Add(x, y)
);
operation!(
    interval_mul(x: Interval, y: Interval) -> Interval,
    |with| kernel::mul(with, x, y),
    packed Mul(x, y)
);
operation!(
    interval_div(x: Interval, y: Interval) -> Interval,
    |with| kernel::div(with, x, y),
    packed Div(x, y)
);
operation!(
    interval_sqr(x: Interval) -> Interval,
    |with| kernel::sqr(with, x),
    packed Sqr(x, x)
);
operation!(
    interval_sqrt(x: Interval) -> Interval,
    |with| kernel::sqrt(with, x),
    packed Sqrt(x, x)
);
