//! Intervals as decimals that hold them.

use geost_interval::{Interval, Rational, Round, Scalar};
use geost_propagate::Bounds;
use geost_shape::decimal;

/// Each end moves outward by less than one float.
pub(super) fn bounds<T: Scalar>(side: &Interval<T>) -> Bounds {
    Bounds {
        lower: end(side.lo(), Round::Down),
        upper: end(side.hi(), Round::Up),
    }
}

fn end<T: Scalar>(value: T, side: Round) -> Option<Rational> {
    let bits = T::significand_bits(value.precision());
    let digits = (f64::from(bits) * std::f64::consts::LOG10_2).ceil() as u32 + 1;
    // MPFR has numbers whose fractions would take gigabytes. Beyond these, doubles serve.
    let two = T::from_f64(2.0, value.precision(), side);
    let huge = two.powi_round(2 * bits as i32 + 1100, Round::Up);
    let size = value.abs();
    let exact = if size < huge && size.mul_round(&huge, Round::Up) > two {
        value.to_rational()
    } else {
        value.to_f64(side).to_rational()
    };
    Some(decimal::round(&exact?, digits, side))
}
