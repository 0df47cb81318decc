//! Arithmetic over slices of `Interval<f64>`, on vector instructions where the processor has them.
//!
//! Each result has the same bits as that of the single operation.
//!
//! ```
//! use geost_interval::{Interval, slices};
//!
//! let x = [Interval::new(-1.0, 2.0); 100];
//! let mut squares = [Interval::EMPTY; 100];
//! slices::sqr(&x, &mut squares)?;
//! assert_eq!(squares[99], Interval::new(0.0, 4.0));
//! # Ok::<(), slices::LengthMismatch>(())
//! ```

pub mod inner;

use crate::double::path::vector::{self, Operation};
use crate::{InstructionPath, Interval};

/// The slices of an operation differ in length. Nothing was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("an operand has {operand} intervals, but the output has {output}")]
#[non_exhaustive]
pub struct LengthMismatch {
    /// The length of the operand.
    pub operand: usize,
    /// The length of the output.
    pub output: usize,
}

fn run<O: Operation<N>, const N: usize>(
    operands: [&[Interval]; N],
    output: &mut [Interval],
) -> Result<(), LengthMismatch> {
    if let Some(operand) = operands
        .iter()
        .find(|operand| operand.len() != output.len())
    {
        return Err(LengthMismatch {
            operand: operand.len(),
            output: output.len(),
        });
    }
    vector::run_on::<O, N>(InstructionPath::best(), operands, output);
    Ok(())
}

/// `output[i] = x[i] + y[i]`.
pub fn add(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Add, 2>([x, y], output)
}

/// `output[i] = x[i] - y[i]`.
pub fn sub(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Sub, 2>([x, y], output)
}

/// `output[i] = x[i] * y[i]`.
pub fn mul(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Mul, 2>([x, y], output)
}

/// `output[i] = x[i] / y[i]`.
pub fn div(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Div, 2>([x, y], output)
}

/// `output[i] = x[i].sqr()`.
pub fn sqr(x: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Sqr, 2>([x, x], output)
}

/// `output[i] = x[i].sqrt()`.
pub fn sqrt(x: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Sqrt, 2>([x, x], output)
}

/// `output[i] = x[i].hull(&y[i])`.
pub fn hull(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Hull, 2>([x, y], output)
}

/// Intersects `output[i]` with `x[i] + y[i]`.
pub fn narrow_to_sum(
    x: &[Interval],
    y: &[Interval],
    output: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<vector::MeetAdd, 2>([x, y], output)
}

/// Intersects `output[i]` with `x[i] - y[i]`.
pub fn narrow_to_difference(
    x: &[Interval],
    y: &[Interval],
    output: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<vector::MeetSub, 2>([x, y], output)
}

/// Intersects `output[i]` with `x[i] * y[i]`.
pub fn narrow_to_product(
    x: &[Interval],
    y: &[Interval],
    output: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<vector::MeetMul, 2>([x, y], output)
}

/// `x[i] = square[i].sqr_rev(&x[i])`.
pub fn sqr_rev(square: &[Interval], x: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::SqrRev, 2>([square, square], x)
}

/// `x[i] = product[i].mul_rev(&other[i], &x[i])`.
pub fn mul_rev(
    product: &[Interval],
    other: &[Interval],
    x: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<vector::MulRev, 2>([product, other], x)
}
