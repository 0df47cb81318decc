//! Systems from text, exact membership, and seeded cases.

use std::cell::Cell;

use geost_interval::{Interval, Rational, Scalar};
use geost_system::{Roots, System, Unknown};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

pub type Random = Xoshiro256PlusPlus;

/// Unknowns as in `x 0 2*pi, y -inf inf`, where a name alone is unbounded.
pub fn system(unknowns: &str, rules: &str) -> System {
    let unknown = |text: &str| {
        let words: Vec<&str> = text.split_whitespace().collect();
        let end = |index: usize| {
            words
                .get(index)
                .filter(|x| !x.ends_with("inf"))
                .map(|x| x.parse().unwrap())
        };
        Unknown {
            name: words[0].to_owned(),
            lower: end(1),
            upper: end(2),
        }
    };
    System::new(unknowns.split(',').map(unknown), [rules.parse().unwrap()]).unwrap()
}

/// The roots, after at most so many boxes.
pub fn roots_within(system: &System, boxes: u32) -> Roots {
    let count = Cell::new(0);
    geost_system::roots(system, (), &|| count.replace(count.get() + 1) >= boxes).unwrap()
}

pub fn holds<T: Scalar>(sides: &[Interval<T>], point: &[Rational]) -> bool {
    sides.iter().zip(point).all(|(side, x)| {
        side.lo().to_rational().is_none_or(|lo| lo <= *x)
            && side.hi().to_rational().is_none_or(|hi| *x <= hi)
    })
}

pub fn fraction(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

/// One generator for each case. There are a hundred times as many in a full run.
pub fn cases(count: u64) -> impl Iterator<Item = Random> {
    let factor = if std::env::var_os("GEOST_FULL").is_some() {
        100
    } else {
        1
    };
    (0..count * factor).map(Random::seed_from_u64)
}
