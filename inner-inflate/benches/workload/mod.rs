//! Formulas with random anchors and areas, for the benches and the example.

use geost_inner_inflate::{FormulaInflater, Scratch};
use geost_interval::Interval;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The outside of an ellipse with radii 2 and 0.7, turned by half a radian. Each variable occurs
/// twice.
pub const ROTATED_ELLIPSE: &str = "((cos(0.5) * (x - 0.3) + sin(0.5) * (y - 0.1)) / 2)^2 \
    + ((cos(0.5) * (y - 0.1) - sin(0.5) * (x - 0.3)) / 0.7)^2 >= 1";

/// An anchor and its area.
pub type Query = ([Interval; 2], [Interval; 2]);

/// The inflater of a formula in `x` and `y`.
pub fn compile(text: &str) -> FormulaInflater {
    let formula = text.parse().expect("the text is a formula");
    FormulaInflater::new(&formula, &["x", "y"], ()).expect("it has no other variables")
}

/// Queries on which the backward phase runs: the anchor is forbidden, and the box is not the area.
pub fn queries(inflater: &FormulaInflater, count: usize) -> Vec<Query> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut scratch = Scratch::default();
    let candidates = std::iter::repeat_with(|| {
        let point = [(); 2].map(|()| rng.random_range(-2.5..2.5));
        let mut reach = || rng.random_range(0.0..4.0);
        let area = point.map(|at: f64| Interval::new(at - reach(), at + reach()));
        (point.map(Interval::point), area)
    });
    let shrinks = |(anchor, area): &Query| {
        let mut found = *area;
        inflater.forbidden(anchor, &mut found, &mut scratch) && found != *area
    };
    candidates.filter(shrinks).take(count).collect()
}
