//! `x * y + addend`, rounded once.

use geost_interval::{Interval, Scalar};

use super::Operand;
use super::product::product;
use super::search::widen;
use super::sum::{EQUAL_SHARE, sum};

/// Inflates the sum and the product apart, then wins back what rounding between them lost.
pub(super) fn fma<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    addend: Operand<'_, T>,
    target: &Interval<T>,
) -> [Interval<T>; 3] {
    let operands = [x, y, addend];
    let (at_anchor, on_area) = (x.anchor * y.anchor, x.area * y.area);
    let mut sides = operands.map(|operand| operand.anchor.clone());
    if (&at_anchor + addend.anchor).is_subset(target) {
        let multiple = Operand::new(&at_anchor, &on_area);
        let [multiple, addend_box] = sum(multiple, addend, target, EQUAL_SHARE);
        let [x_box, y_box] = product(x, y, &multiple);
        sides = [x_box, y_box, addend_box];
    }
    for (index, operand) in operands.into_iter().enumerate() {
        let from = Operand::new(&sides[index], operand.area);
        sides[index] = widen(from, from.anchor, |side| {
            let mut trial = sides.each_ref();
            trial[index] = side;
            trial[0].mul_add(trial[1], trial[2]).is_subset(target)
        });
    }
    sides
}
