//! Reduction of an angle by multiples of π/2.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_4};

use super::HALF_PI;
use crate::double::exact::{decompose, power_of_two};
use crate::double::wide::{Wide, nearest_integer};

/// π/2 as two heads of 33 bits, whose products with a count under 2^20 are exact, and the rest.
const HALF_PI_PARTS: [f64; 3] = [
    1.5707963267341256,
    6.077100506303966e-11,
    2.0222662487959506e-21,
];

/// The bits of 2/π, after one word for the zeros before the point.
#[rustfmt::skip]
const TWO_OVER_PI: [u64; 21] = [
    0,
    0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041, 0xfe5163abdebbc561,
    0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e, 0xe88235f52ebb4484,
    0xe99c7026b45f7e41, 0x3991d639835339f4, 0x9c845f8bbdf9283b, 0x1ff897ffde05980f,
    0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7, 0x4f463f669e5fea2d, 0x7527bac7ebe5f17b,
    0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab, 0xf0cfbc209af4361d,
];

/// `(turns, rest)` with `x = turns * π/2 + rest` modulo 4π, for a finite `x >= 0`. The rest is at
/// most a little over π/4 in magnitude, and right to a relative 2^-72.
#[inline(always)]
pub(super) fn reduce(x: f64) -> (i32, Wide) {
    if x < 1e6 {
        // Cody and Waite. The absolute error is under 2^-97.
        let (count, turns) = nearest_integer(x * FRAC_2_PI);
        let [first, second, third] = HALF_PI_PARTS.map(|part| count * part);
        let head = Wide::sum(x - first, -second);
        if head.hi.abs() > power_of_two(-25) {
            return (turns, Wide::ordered_sum(head.hi, head.lo - third));
        }
    }
    reduce_in_integers(x)
}

/// Payne and Hanek: `x * 2/π` modulo 8, with 189 bits after the point of which 136 are right. No
/// double is nearer than 2^-62 to a multiple of π/2 (Kahan and McDonald).
fn reduce_in_integers(x: f64) -> (i32, Wide) {
    if x < FRAC_PI_4 {
        return (0, Wide::exact(x));
    }
    let (digits, scale) = decompose(x);
    let start = (scale + 61) as usize;
    let [top, middle, bottom] = [0, 1, 2].map(|offset| {
        let index = start / 64 + offset;
        let pair = u128::from(TWO_OVER_PI[index]) << 64 | u128::from(TWO_OVER_PI[index + 1]);
        (pair << (start % 64) >> 64) * u128::from(digits)
    });
    let high = (top << 64).wrapping_add(middle).wrapping_add(bottom >> 64);
    let turns = (high.wrapping_add(1 << 124) >> 125) as i32;
    // Read as signed, the fraction is already measured from the nearest integer.
    let fraction = (high << 3) as i128;
    let head = (fraction >> 76) as i64 as f64 * power_of_two(-52);
    let next = ((fraction >> 24) as i64 & ((1 << 52) - 1)) as f64 * power_of_two(-104);
    let last = (fraction as i64 & ((1 << 24) - 1)) as f64 * power_of_two(-128)
        + (bottom as u64) as f64 * power_of_two(-189);
    (turns, (Wide::sum(head, next) + Wide::exact(last)) * HALF_PI)
}

#[inline]
pub(in crate::double) fn quarter_turns(x: f64) -> Option<u8> {
    let quotient = x * FRAC_2_PI;
    let (nearest, turns) = nearest_integer(quotient);
    // Under 10^6 the quotient is right to 10^-9.
    let floor = if x.abs() < 1e6 && (quotient - nearest).abs() > 1e-8 {
        turns - i32::from(quotient < nearest)
    } else if x.is_finite() {
        let (turns, rest) = reduce_in_integers(x.abs());
        let floor = turns - i32::from(rest.hi < 0.0);
        if x < 0.0 { -1 - floor } else { floor }
    } else {
        return None;
    };
    Some((floor & 7) as u8)
}
