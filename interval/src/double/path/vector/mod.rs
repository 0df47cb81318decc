//! The basic operations on several intervals at once.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub(crate) mod inner;
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
mod kernel;
mod single;

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::one_with_fma;
use kernel::Lanes;

use super::InstructionPath;
use crate::Interval;

/// An operation on `N` operands. It may also read `old`, the interval that its result replaces.
pub(crate) trait Operation<const N: usize> {
    fn single(path: InstructionPath, operands: [Interval; N], old: Interval) -> Interval;

    /// `None` leaves these intervals to [`single`](Self::single).
    #[cfg(target_arch = "x86_64")]
    fn packed<V: Lanes>(operands: [V; N], old: V) -> Option<V>;
}

macro_rules! operation {
    ($name:ident, |$path:ident, $x:ident, $y:ident| $single:expr, $packed:expr) => {
        operation!($name, |$path, $x, $y, _old| $single, $packed);
    };
    ($name:ident, |$path:ident, $x:ident, $y:ident, $old:ident| $single:expr, $packed:expr) => {
        pub(crate) struct $name;

        impl Operation<2> for $name {
            #[inline]
            fn single($path: InstructionPath, [$x, $y]: [Interval; 2], $old: Interval) -> Interval {
                $single
            }

            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            fn packed<V: Lanes>([$x, $y]: [V; 2], $old: V) -> Option<V> {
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
operation!(Hull, |_on, x, y| x.hull(&y), kernel::hull(x, y));
operation!(
    MeetAdd,
    |on, x, y, old| old.intersection(&Add::single(on, [x, y], old)),
    Some(kernel::meet(old, kernel::add(x, y)))
);
operation!(
    MeetSub,
    |on, x, y, old| old.intersection(&Sub::single(on, [x, y], old)),
    Some(kernel::meet(old, kernel::add(x, kernel::neg(y))))
);
operation!(
    MeetMul,
    |on, x, y, old| old.intersection(&Mul::single(on, [x, y], old)),
    Some(kernel::meet(old, kernel::mul(x, y)?))
);
operation!(SqrRev, |_on, z, _y, x| z.sqr_rev(&x), kernel::sqr_rev(z, x));
operation!(
    MulRev,
    |_on, z, other, x| z.mul_rev(&other, &x),
    kernel::mul_rev(z, other, x)
);

/// Runs on `path`, or on the best one if the processor lacks it. The slices have one length.
pub(crate) fn run_on<O: Operation<N>, const N: usize>(
    path: InstructionPath,
    operands: [&[Interval]; N],
    output: &mut [Interval],
) {
    match path.min(InstructionPath::best()) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the path is at most the detected one.
        InstructionPath::Avx512 => unsafe { avx512::run::<O, N>(operands, output) },
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above.
        InstructionPath::Fma => unsafe { avx2::run::<O, N>(operands, output) },
        path => one_by_one::<O, N>(path, &operands, 0, output),
    }
}

/// `output` goes with the operands from `start` on.
#[inline(never)]
fn one_by_one<O: Operation<N>, const N: usize>(
    path: InstructionPath,
    operands: &[&[Interval]; N],
    start: usize,
    output: &mut [Interval],
) {
    for (index, result) in (start..).zip(output) {
        *result = O::single(path, operands.map(|operand| operand[index]), *result);
    }
}

/// The loop of a vector path, whose registers `V` hold `W` intervals.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn in_chunks<O: Operation<N>, V: Lanes<Chunk = [Interval; W]>, const N: usize, const W: usize>(
    path: InstructionPath,
    operands: [&[Interval]; N],
    output: &mut [Interval],
) {
    let (chunks, rest) = output.as_chunks_mut::<W>();
    let inputs = operands.map(|operand| &operand.as_chunks::<W>().0[..chunks.len()]);
    for (index, chunk) in chunks.iter_mut().enumerate() {
        let old = V::load(*chunk);
        // A closure would not be compiled for the caller's instructions.
        let mut registers = [old; N];
        for (register, input) in registers.iter_mut().zip(inputs) {
            *register = V::load(input[index]);
        }
        match O::packed(registers, old) {
            Some(result) => *chunk = result.store(),
            None => one_by_one::<O, N>(path, &operands, index * W, chunk),
        }
    }
    if !rest.is_empty() {
        one_by_one::<O, N>(path, &operands, chunks.len() * W, rest);
    }
}
