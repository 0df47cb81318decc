//! The basic operations on several intervals at once.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod kernel;

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::one_with_fma;
#[cfg(target_arch = "x86_64")]
use kernel::Lanes;

use super::InstructionPath;
use crate::Interval;

/// An operation of two operands; one of a single operand ignores the second.
pub(crate) trait Operation {
    fn single(path: InstructionPath, x: Interval, y: Interval) -> Interval;

    /// `None` leaves these intervals to [`single`](Self::single).
    #[cfg(target_arch = "x86_64")]
    fn packed<V: Lanes>(x: V, y: V) -> Option<V>;
}

macro_rules! operation {
    ($name:ident, |$path:ident, $x:ident, $y:ident| $single:expr, $packed:expr) => {
        pub(crate) struct $name;

        impl Operation for $name {
            #[inline]
            fn single($path: InstructionPath, $x: Interval, $y: Interval) -> Interval {
                $single
            }

            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            fn packed<V: Lanes>($x: V, $y: V) -> Option<V> {
                $packed
            }
        }
    };
}

operation!(
    Add,
    |on, x, y| super::interval_add::run_on(on, x, y),
    Some(kernel::add(x, y))
);
operation!(
    Sub,
    |on, x, y| super::interval_add::run_on(on, x, -y),
    Some(kernel::add(x, kernel::neg(y)))
);
operation!(
    Mul,
    |on, x, y| super::interval_mul::run_on(on, x, y),
    kernel::mul(x, y)
);
operation!(
    Div,
    |on, x, y| super::interval_div::run_on(on, x, y),
    kernel::div(x, y)
);
operation!(
    Sqr,
    |on, x, _y| super::interval_sqr::run_on(on, x),
    kernel::sqr(x)
);
operation!(
    Sqrt,
    |on, x, _y| super::interval_sqrt::run_on(on, x),
    kernel::sqrt(x)
);

/// Runs on `path`, or on the best one if the processor lacks it. The slices have one length.
pub(crate) fn run_on<O: Operation>(
    path: InstructionPath,
    x: &[Interval],
    y: &[Interval],
    output: &mut [Interval],
) {
    match path.min(InstructionPath::best()) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the path is at most the detected one.
        InstructionPath::Avx512 => unsafe { avx512::run::<O>(x, y, output) },
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above.
        InstructionPath::Fma => unsafe { avx2::run::<O>(x, y, output) },
        path => one_by_one::<O>(path, x, y, output),
    }
}

#[inline(never)]
fn one_by_one<O: Operation>(
    path: InstructionPath,
    x: &[Interval],
    y: &[Interval],
    output: &mut [Interval],
) {
    for ((x, y), output) in x.iter().zip(y).zip(output) {
        *output = O::single(path, *x, *y);
    }
}

/// The loop of a vector path, whose registers `V` hold `N` intervals.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn in_chunks<O: Operation, V: Lanes<Chunk = [Interval; N]>, const N: usize>(
    path: InstructionPath,
    x: &[Interval],
    y: &[Interval],
    output: &mut [Interval],
) {
    let ((x, x_rest), (y, y_rest)) = (x.as_chunks::<N>(), y.as_chunks::<N>());
    let (output, output_rest) = output.as_chunks_mut::<N>();
    for ((x, y), output) in x.iter().zip(y).zip(output) {
        match O::packed(V::load(*x), V::load(*y)) {
            Some(result) => *output = result.store(),
            None => one_by_one::<O>(path, x, y, output),
        }
    }
    one_by_one::<O>(path, x_rest, y_rest, output_rest);
}
