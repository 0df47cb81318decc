//! Sine, cosine and tangent, for arguments from `TINY` up.

use std::sync::LazyLock;

use super::reduction::reduce;
use super::{bound, within_one};
use crate::Round;
use crate::double::wide::{Wide, nearest_integer, polynomial, series};

/// The sine and cosine of `index / 128`, to just past π/4.
static SINES_AND_COSINES: LazyLock<[[Wide; 2]; 103]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let angle = Wide::exact(index as f64 / 128.0);
        [(angle, 1.0), (Wide::ONE, -1.0)].map(|(first, shift)| {
            series(first, -(angle * angle), 14, |k| {
                (1.0, 2.0 * k * (2.0 * k + shift))
            })
        })
    })
});

/// `sin(turns * π/2 + rest)` for a reduced angle, to 2^-66.
///
/// With `|rest| = a + h` for the nearest tabled `a`, the value is `f(a) cos h + f'(a) sin h`, and at
/// least half of `f(a)`. As `|h| <= 2^-8`, what is not `f(a) + f'(a) h` is under 2^-16 of the value,
/// and it takes at most eight roundings. The terms left out are under 2^-78.
#[inline(always)]
pub(super) fn estimate_sin(turns: i32, rest: Wide) -> Wide {
    const SIGNS: [f64; 2] = [1.0, -1.0];
    let is_cosine = (turns & 1) as usize;
    let negative = usize::from(rest.hi < 0.0);
    let rest = rest.scaled(SIGNS[negative]);
    let (steps, index) = nearest_integer(rest.hi * 128.0);
    let h = Wide::ordered_sum(rest.hi - steps / 128.0, rest.lo);
    let entry = &SINES_AND_COSINES[index as usize];
    let (value, slope) = (
        entry[is_cosine],
        entry[1 - is_cosine].scaled(SIGNS[is_cosine]),
    );
    let square = h.hi * h.hi;
    let cos_tail =
        square * polynomial(square, [-1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0]) - h.hi * h.lo;
    let sin_tail = h.hi * square * polynomial(square, [-1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0]);
    let magnitude = value.plus_product(slope, h, value.hi * cos_tail + slope.hi * sin_tail);
    magnitude.scaled(SIGNS[((turns >> 1) as usize ^ (negative & !is_cosine)) & 1])
}

#[inline]
fn shifted_sin(x: f64, shift: i32, round: Round) -> f64 {
    if x.is_infinite() {
        return f64::NAN;
    }
    let (turns, rest) = reduce(x);
    within_one(bound(estimate_sin(turns + shift, rest), 0, round))
}

pub(super) fn sin(x: f64, round: Round) -> f64 {
    shifted_sin(x, 0, round)
}

pub(super) fn cos(x: f64, round: Round) -> f64 {
    shifted_sin(x, 1, round)
}

pub(super) fn tan(x: f64, round: Round) -> f64 {
    if x.is_infinite() {
        return f64::NAN;
    }
    let (turns, rest) = reduce(x);
    bound(
        estimate_sin(turns, rest) / estimate_sin(turns + 1, rest),
        0,
        round,
    )
}
