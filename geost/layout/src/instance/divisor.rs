//! The fractions in a problem's measures, at whose multiples an exact fit may lie.

use geost_collide::Blueprint;
use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Problem};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Instance;
use crate::tuning;

impl Instance<'_> {
    /// The least whole number that turns every rational measure into a decimal, or else 1.
    pub fn divisor(&self) -> u32 {
        *self.divisor.get_or_init(|| {
            let measures = measures(self.problem);
            let steps = self
                .problem
                .objects()
                .iter()
                .flat_map(|object| object.grid_step());
            let mut rationals = measures.iter().filter_map(Expr::as_rational).chain(steps);
            let divisor = rationals.try_fold(1, |divisor: u64, value| {
                Some(divisor.lcm(&odd_denominator(value)))
                    .filter(|&divisor| divisor <= tuning::LARGEST_DIVISOR)
            });
            divisor.map_or(1, |divisor| divisor as u32)
        })
    }
}

/// The denominator without its twos and fives. One that is too large counts as 1.
fn odd_denominator(value: &Rational) -> u64 {
    let mut rest = value.denom().to_u64().unwrap_or(1);
    for prime in [2, 5] {
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
    }
    if rest <= tuning::LARGEST_DIVISOR {
        rest
    } else {
        1
    }
}

fn measures(problem: &Problem) -> Vec<Expr> {
    let mut measures = vec![problem.clearance().clone(), problem.margin().clone()];
    let origin = vec![Expr::from(0); problem.dimensions()];
    let shapes = problem.objects().iter().flat_map(|object| object.shapes());
    for shape in shapes.chain(problem.container()) {
        Blueprint::new(shape, &origin, &mut measures);
    }
    for object in problem.objects() {
        let starts = object
            .presence()
            .into_iter()
            .map(|presence| &presence.start);
        let ends = object
            .position_ranges()
            .iter()
            .chain(starts)
            .flat_map(|range| [&range.lower, &range.upper]);
        let durations = object
            .presence()
            .into_iter()
            .map(|presence| &presence.duration);
        measures.extend(
            ends.flatten()
                .chain(durations)
                .chain(object.pinned_at().into_iter().flatten())
                .cloned(),
        );
    }
    measures
}
