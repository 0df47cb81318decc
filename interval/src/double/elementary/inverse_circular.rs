//! The inverse circular functions, all as the angle of a point.

use std::sync::LazyLock;

use super::{HALF_PI, bound};
use crate::Round;
use crate::double::exact::{power_of_two, with_sign};
use crate::double::wide::{Estimate, Wide, nearest_integer, polynomial, series};

/// `atan(index / 128)`, by Euler's series, whose terms at least halve.
static ANGLES: LazyLock<[Wide; 129]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let t = Wide::exact(index as f64 / 128.0);
        let first = t / (Wide::ONE + t * t);
        series(first, first * t, 84, |k| (2.0 * k, 2.0 * k + 1.0))
    })
});

/// `atan t` for `t` from 0 to 1, to 2^-67.
///
/// It is `atan c + atan u` for the nearest tabled `c`, where `u = (t − c) / (1 + t c)` is at most
/// 2^-8 and no more than about the result. The terms from `u³/3` on are under 2^-17.5 of `u` and take
/// at most nine roundings; those left out are under 2^-83.
fn estimate_atan(t: Wide) -> Wide {
    let (steps, index) = nearest_integer(t.hi * 128.0);
    let centre = Wide::exact(steps / 128.0);
    let u = (t - centre) / (Wide::ONE + t * centre);
    let square = u.hi * u.hi;
    let tail = u.hi * square * polynomial(square, [-1.0 / 3.0, 1.0 / 5.0, -1.0 / 7.0, 1.0 / 9.0]);
    ANGLES[index as usize] + Wide::ordered_sum(u.hi, u.lo + tail)
}

/// The angle of a point with `y >= 0` other than the origin. No difference here cancels.
pub(super) fn estimate_angle(y: Wide, x: Wide) -> Wide {
    let across = x.scaled(x.hi.signum());
    let acute = if y.hi <= across.hi {
        estimate_atan(y / across)
    } else {
        HALF_PI - estimate_atan(across / y)
    };
    if x.hi < 0.0 {
        HALF_PI.scaled(2.0) - acute
    } else {
        acute
    }
}

/// `sqrt(1 − x²)`.
fn complement(x: f64) -> Wide {
    (Wide::sum(1.0, x) * Wide::sum(1.0, -x)).sqrt()
}

pub(super) fn asin(x: f64, round: Round) -> f64 {
    if x > 1.0 {
        f64::NAN
    } else {
        bound(estimate_angle(Wide::exact(x), complement(x)), 0, round)
    }
}

pub(super) fn acos(x: f64, round: Round) -> f64 {
    if x.abs() > 1.0 {
        f64::NAN
    } else {
        bound(estimate_angle(complement(x), Wide::exact(x)), 0, round)
    }
}

pub(in crate::double) fn atan2(y: f64, x: f64, round: Round) -> f64 {
    if x.is_nan() || y.is_nan() || (x == 0.0 && y == 0.0) {
        return f64::NAN;
    }
    with_sign(y < 0.0, round, |round| {
        let (rise, run) = (y.abs(), x.abs());
        let angle = |rise: f64, run: f64| {
            bound(
                estimate_angle(Wide::exact(rise), Wide::exact(run.copysign(x))),
                0,
                round,
            )
        };
        if rise.is_infinite() || run.is_infinite() {
            return angle(f64::from(rise.is_infinite()), f64::from(run.is_infinite()));
        }
        if rise == 0.0 || run == 0.0 {
            return angle(f64::from(rise != 0.0), f64::from(run != 0.0));
        }
        let (rise, rise_scale) = Wide::exact(rise).normalised();
        let (run, run_scale) = Wide::exact(run).normalised();
        let scale = rise_scale - run_scale;
        if scale < -60 && x > 0.0 {
            // The angle is just under the slope, and nearer to it than any other double is.
            let slope = rise / run;
            let lo = if slope.lo == 0.0 {
                -power_of_two(-120)
            } else {
                slope.lo
            };
            return Estimate {
                value: Wide { lo, ..slope },
                scale,
                error: 0.0,
            }
            .round(round);
        }
        angle(rise.hi * power_of_two(scale.clamp(-200, 200)), run.hi)
    })
}
