//! Inner reverses: they narrow `x` until *every* member gives a result in the target.
//!
//! Each `x[i]` becomes its largest part that holds `anchor[i]` and is mapped into `target[i]`. The
//! anchor must lie in `x[i]` and be mapped into the target itself; if not, the result still holds
//! the anchor, and proves nothing.
//!
//! ```
//! use geost_interval::{Interval, slices::inner};
//!
//! let mut x = [Interval::ENTIRE; 2];
//! let anchors = [2.5, -2.5].map(Interval::point);
//! inner::square(&[Interval::new(4.0, 9.0); 2], &anchors, &mut x)?;
//! assert_eq!(x, [Interval::new(2.0, 3.0), Interval::new(-3.0, -2.0)]);
//! # Ok::<(), geost_interval::slices::LengthMismatch>(())
//! ```

use super::{LengthMismatch, run};
use crate::Interval;
use crate::double::path::vector::inner;

/// `output[i]` is `target[i]` without the bounds that all of `value[i]` keeps anyway.
pub fn binding(
    target: &[Interval],
    value: &[Interval],
    output: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<inner::Binding, 2>([target, value], output)
}

/// For `x²`.
pub fn square(
    target: &[Interval],
    anchor: &[Interval],
    x: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<inner::Square, 2>([target, anchor], x)
}

/// For `x + other`.
pub fn term(
    target: &[Interval],
    other: &[Interval],
    anchor: &[Interval],
    x: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<inner::Term, 3>([target, other, anchor], x)
}

/// Like [`term`], but `x` goes only `share` of the way, which leaves room for the other term.
/// Each share is one number from 0 to 1.
pub fn part_of_term(
    target: &[Interval],
    other: &[Interval],
    share: &[Interval],
    anchor: &[Interval],
    x: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<inner::Share, 4>([target, other, share, anchor], x)
}

/// For `x * other`. Where `other` holds zero, it leaves only the anchor.
pub fn factor(
    target: &[Interval],
    other: &[Interval],
    anchor: &[Interval],
    x: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<inner::Factor, 3>([target, other, anchor], x)
}

/// For `x / other`. Unless `other` is above zero, it leaves only the anchor.
pub fn dividend(
    target: &[Interval],
    other: &[Interval],
    anchor: &[Interval],
    x: &mut [Interval],
) -> Result<(), LengthMismatch> {
    run::<inner::Dividend, 3>([target, other, anchor], x)
}
