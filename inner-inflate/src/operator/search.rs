//! Turns a guess into a sound and maximal bound, by probing the operator's own enclosure.

use geost_interval::Round::{self, Down, Up};
use geost_interval::{Interval, Scalar};

use super::Operand;
use super::operand::{beyond, bound};

/// Each stride of the gallop over the one before. After the last, bisection takes over.
const GALLOP: [f64; 6] = [1.0, 2.0, 4.0, 16.0, 256.0, 65536.0];

/// The widest interval between the anchor and the area that `fits`.
///
/// The anchor is taken to fit, and so is the union of two intervals that do. `guess` should enclose
/// the answer tightly; a poor or empty one costs probes and nothing else.
pub(super) fn widen<T: Scalar>(
    x: Operand<'_, T>,
    guess: &Interval<T>,
    fits: impl Fn(&Interval<T>) -> bool,
) -> Interval<T> {
    Interval::new(
        push(x, Down, guess, &|lo| {
            fits(&Interval::new(lo.clone(), x.anchor.hi()))
        }),
        push(x, Up, guess, &|hi| {
            fits(&Interval::new(x.anchor.lo(), hi.clone()))
        }),
    )
}

/// A bound that fits, and whose outer neighbour does not, or else the bound of the area.
fn push<T: Scalar>(
    x: Operand<'_, T>,
    side: Round,
    guess: &Interval<T>,
    fits: &dyn Fn(&T) -> bool,
) -> T {
    let (anchor, limit) = (bound(x.anchor, side), bound(x.area, side));
    let mut start = bound(guess, side);
    if beyond(side, &limit, &start) {
        // The guess is rounded outward and the answer inward.
        start = start.next_toward(side.opposite());
    }
    let start = x.clamp(side, &start);
    if start != anchor && !fits(&start) {
        return settle(start, anchor, side.opposite(), false, fits);
    }
    if start == limit {
        return limit;
    }
    let next = start.next_toward(side);
    if !fits(&next) {
        start
    } else if next == limit || fits(&limit) {
        limit
    } else {
        settle(next, limit, side, true, fits)
    }
}

/// Finds the last number that fits between `near` and `far`, of which exactly one does.
///
/// It gallops from `near`, where the answer is expected, and then bisects the count of floats. That
/// takes at most 73 probes on `f64`.
fn settle<T: Scalar>(
    mut near: T,
    mut far: T,
    heading: Round,
    near_fits: bool,
    fits: &dyn Fn(&T) -> bool,
) -> T {
    let mut stride = near.next_toward(heading).sub_round(&near, heading);
    for factor in GALLOP {
        stride = stride.mul_round(&T::from_f64(factor, near.precision(), Up), heading);
        let probe = near.add_round(&stride, heading);
        if !(beyond(heading, &probe, &near) && beyond(heading, &far, &probe)) {
            break;
        }
        if fits(&probe) != near_fits {
            far = probe;
            break;
        }
        near = probe;
    }
    // Poles, branch cuts and the ends of domains lie at 0, which bisection is slowest to find.
    let zero = T::zero_at(near.precision());
    let mut landmarks = [zero.next_down(), zero.next_up(), zero].into_iter();
    while let Some(probe) = landmarks
        .find(|mark| beyond(heading, mark, &near) && beyond(heading, &far, mark))
        .or_else(|| near.ordinal_midpoint(&far))
    {
        if fits(&probe) == near_fits {
            near = probe;
        } else {
            far = probe;
        }
    }
    if near_fits { near } else { far }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    fn probes_to_find(answer: f64, guess: f64) -> u32 {
        let (anchor, area) = (Interval::point(-1e300), Interval::at_least(-1e300));
        let probes = Cell::new(0);
        let found = widen(
            Operand::new(&anchor, &area),
            &Interval::at_most(guess),
            |x| {
                probes.set(probes.get() + 1);
                x.hi() <= answer
            },
        );
        assert_eq!(found.hi(), answer);
        probes.get()
    }

    #[test]
    fn a_tight_guess_takes_two_probes() {
        assert_eq!(probes_to_find(0.3, 0.3f64.next_up()), 2);
    }

    #[test]
    fn an_answer_at_zero_needs_no_bisection() {
        assert!(probes_to_find(0.0, 5.0) <= 10);
        assert!(probes_to_find(-5e-324, 5.0) <= 10);
    }

    #[test]
    fn any_guess_ends_at_the_answer() {
        let numbers = [-1e300, -1.0, -5e-324, 0.0, 1e-310, 0.3, f64::MAX];
        for answer in numbers {
            for guess in numbers.into_iter().chain([f64::INFINITY, f64::NAN]) {
                assert!(probes_to_find(answer, guess) <= 76);
            }
        }
    }
}
