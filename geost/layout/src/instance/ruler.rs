//! The origin and the unit of each axis and of time.

use geost_collide::Blueprint;
use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Problem};
use geost_shape::{Constant, Range, Shape, decimal};

use crate::tuning;

/// Where an axis of the search starts, and how long one step of it is.
#[derive(Clone, Debug)]
pub struct Ruler {
    pub origin: Rational,
    pub unit: f64,
}

impl Ruler {
    /// It starts at zero unless `near` is far from there.
    pub fn new(near: f64, unit: f64) -> Self {
        let exponent = unit.log10().ceil() as i32 + 1;
        let count =
            Some((near / 10_f64.powi(exponent)).round()).filter(|count| count.abs() > 100.0);
        let origin = count.and_then(Rational::from_float).unwrap_or_default()
            * decimal::power_of_ten(exponent);
        Self { origin, unit }
    }

    pub fn read(&self, value: &Expr) -> f64 {
        (value.clone() - Expr::constant(self.origin.clone())).approximate() / self.unit
    }

    pub fn read_range(&self, range: &Range) -> [f64; 2] {
        let end =
            |end: &Option<Expr>, missing: f64| end.as_ref().map_or(missing, |end| self.read(end));
        [
            end(&range.lower, f64::NEG_INFINITY),
            end(&range.upper, f64::INFINITY),
        ]
    }
}

/// The ranges that a shape covers, with 1 for each unknown.
fn rough_spans(shape: &Shape, dimensions: usize) -> Vec<[f64; 2]> {
    let mut measures = Vec::new();
    let Some(blueprint) = Blueprint::new(shape, &vec![Expr::from(0); dimensions], &mut measures)
    else {
        return vec![[0.0; 2]; dimensions];
    };
    let value = |measure: &Expr| {
        if measure.is_constant() {
            measure.approximate()
        } else {
            1.0
        }
    };
    let solid = blueprint.build(&measures.iter().map(value).collect::<Vec<_>>(), &[], 1.0);
    (0..dimensions).map(|axis| solid.span(axis)).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.retain(|value| value.is_normal());
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(1.0)
}

/// Half the width of a middling loose item.
pub fn typical_size(problem: &Problem) -> f64 {
    let items = problem
        .items()
        .iter()
        .step_by(problem.items().len().div_ceil(tuning::SIZE_SAMPLES).max(1));
    let mut objects: Vec<_> = items.map(|item| item.object).collect();
    objects.retain(|&object| !problem.objects()[object].is_pinned());
    let sizes = objects.chunk_by(|a, b| a == b).flat_map(|copies| {
        let spans = rough_spans(
            &problem.objects()[copies[0]].shapes()[0],
            problem.dimensions(),
        );
        let logarithm: f64 = spans
            .iter()
            .map(|[low, high]| (0.5 * (high - low)).ln())
            .sum();
        std::iter::repeat_n(
            (logarithm / problem.dimensions() as f64).exp(),
            copies.len(),
        )
    });
    median(sizes.collect())
}

/// A point near where the objects will lie.
pub fn landmark(problem: &Problem) -> Vec<f64> {
    let nearest_zero = |[low, high]: [f64; 2]| 0.0_f64.max(low).min(high);
    if let Some(container) = problem.container() {
        return rough_spans(container, problem.dimensions())
            .into_iter()
            .map(nearest_zero)
            .collect();
    }
    match problem
        .objects()
        .iter()
        .find(|object| !object.position_ranges().is_empty())
    {
        Some(object) => (object.position_ranges().iter().map(Range::enclosure))
            .map(|range| nearest_zero([range.lo(), range.hi()]))
            .collect(),
        None => vec![0.0; problem.dimensions()],
    }
}

pub fn clock(problem: &Problem) -> Ruler {
    let timed = || {
        problem
            .objects()
            .iter()
            .filter_map(|object| object.presence())
    };
    let unit = 0.5
        * median(
            timed()
                .map(|presence| presence.duration.approximate())
                .collect(),
        );
    let earliest = timed().find_map(|presence| presence.start.lower.as_ref());
    Ruler::new(earliest.map_or(0.0, Constant::approximate), unit)
}
