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

fn run<O: Operation>(
    x: &[Interval],
    y: &[Interval],
    output: &mut [Interval],
) -> Result<(), LengthMismatch> {
    if let Some(operand) = [x.len(), y.len()]
        .into_iter()
        .find(|&length| length != output.len())
    {
        return Err(LengthMismatch {
            operand,
            output: output.len(),
        });
    }
    vector::run_on::<O>(InstructionPath::best(), x, y, output);
    Ok(())
}

/// `output[i] = x[i] + y[i]`.
pub fn add(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Add>(x, y, output)
}

/// `output[i] = x[i] - y[i]`.
pub fn sub(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Sub>(x, y, output)
}

/// `output[i] = x[i] * y[i]`.
pub fn mul(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Mul>(x, y, output)
}

/// `output[i] = x[i] / y[i]`.
pub fn div(x: &[Interval], y: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Div>(x, y, output)
}

/// `output[i] = x[i].sqr()`.
pub fn sqr(x: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Sqr>(x, x, output)
}

/// `output[i] = x[i].sqrt()`.
pub fn sqrt(x: &[Interval], output: &mut [Interval]) -> Result<(), LengthMismatch> {
    run::<vector::Sqrt>(x, x, output)
}
