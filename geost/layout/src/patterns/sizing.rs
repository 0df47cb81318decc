//! Chooses the unknowns of the container, in whole units.
//!
//! A strip is laid once, endless, and cut where the parts end. Any other container is tried at one
//! size after another, each a little smaller than the least that held the parts.

use geost_expr::{Expr, FloatScratch, FloatTape};
use geost_interval::Rational;
use geost_model::{InspectProblem, Problem};
use geost_pattern::Figure;
use geost_shape::{InspectShape, ShapeKind};
use rand::Rng;

use super::tuning;
use super::units::{Drawing, Units};
use crate::Random;

/// For each axis of a box, the unknown that alone gives its side and is in no other measure.
pub fn free_sides(problem: &Problem) -> [Option<usize>; 2] {
    let Some(sides) = box_sides(problem) else {
        return [None; 2];
    };
    let names = sides.map(|side| side.variables().into_iter().collect::<Vec<_>>());
    [0, 1].map(|axis| match &names[axis][..] {
        [name] if !names[1 - axis].contains(name) => problem.unknown_index(name),
        _ => None,
    })
}

/// The sides of a container that is a box, and whose holes do not change.
fn box_sides(problem: &Problem) -> Option<[&Expr; 2]> {
    let container = problem.container()?;
    let ShapeKind::Box { size } = container.kind() else {
        return None;
    };
    let mut holes = container.holes().iter();
    let are_fixed = holes.all(|hole| {
        hole.offset.iter().all(Expr::is_constant) && Drawing::new(&hole.shape).is_some()
    });
    are_fixed.then_some([size.first()?, size.get(1)?])
}

pub struct Sizing<'p> {
    problem: &'p Problem,
    units: Units,
    ranges: Vec<[i64; 2]>,
    cost: Option<FloatTape>,
    /// Of a box, in the order of the search's axes.
    sides: Option<[FloatTape; 2]>,
    /// The unknown that is left as large as the parts could need, and its value.
    length: Option<(usize, i64)>,
    /// What all other unknowns are now set to, as far as their ranges allow.
    size: f64,
    /// The cost and the size of the best container that held the parts.
    best: Option<(f64, f64)>,
    /// The share by which the next size differs from the best.
    stride: f64,
}

impl<'p> Sizing<'p> {
    /// For parts of this `area`, and of this `span` end to end. `None` unless the cost is of the
    /// unknowns alone, and grows with the container.
    pub fn new(problem: &'p Problem, units: Units, area: f64, span: f64) -> Option<Self> {
        let names: Vec<_> = problem.unknown_names().collect();
        let tape = |expression: &Expr| FloatTape::compile(expression, &names).ok();
        let ranges = problem.unknowns().iter().map(|unknown| {
            let range = unknown.range.enclosure();
            let [low, high] = [range.lo(), range.hi()]
                .map(|end| (end / units.unit()).clamp(-tuning::LONGEST, tuning::LONGEST));
            Some([(low - 1e-4).ceil() as i64, (high + 1e-4).floor() as i64])
                .filter(|[low, high]| low <= high)
        });
        let mut sizing = Self {
            problem,
            units,
            ranges: ranges.collect::<Option<_>>()?,
            cost: match problem.cost() {
                Some(cost) => Some(tape(&cost)?),
                None => None,
            },
            sides: box_sides(problem).and_then(|[x, y]| Some(units.ordered([tape(x)?, tape(y)?]))),
            length: None,
            size: area.sqrt(),
            best: None,
            stride: tuning::STRIDES[1],
        };
        if let Some(unknown) = units.ordered(free_sides(problem))[0] {
            let mut values = sizing.values();
            values[unknown] = sizing.ranges[unknown][1];
            let has_wall = problem
                .container()
                .is_some_and(|container| !container.holes().is_empty());
            let span = if has_wall {
                span.min(0.5 * geost_pattern::LARGEST)
            } else {
                span
            };
            sizing.length = Some((unknown, sizing.least(values, unknown, [span, f64::MIN])));
        } else if !names.is_empty() {
            sizing.size = sizing.size_of_area(area / tuning::FIRST_DENSITY);
        }
        let values = sizing.values();
        let larger: Vec<_> = values
            .iter()
            .map(|value| value + value.abs() / 100 + 1)
            .collect();
        (sizing.cost.is_none() || sizing.cost(&larger) > sizing.cost(&values)).then_some(sizing)
    }

    /// Whether the parts are laid in an endless strip.
    pub fn is_strip(&self) -> bool {
        self.length.is_some()
    }

    /// Whether there is more than one container to try.
    pub fn has_choice(&self) -> bool {
        self.ranges.len() > usize::from(self.is_strip())
    }

    /// Whether some container has held the parts.
    pub fn has_held(&self) -> bool {
        self.best.is_some()
    }

    fn values(&self) -> Vec<i64> {
        let mut values: Vec<_> = self
            .ranges
            .iter()
            .map(|&[low, high]| (self.size as i64).clamp(low, high))
            .collect();
        if let Some((unknown, value)) = self.length {
            values[unknown] = value;
        }
        values
    }

    pub fn exact(&self, values: &[i64]) -> Vec<Rational> {
        values
            .iter()
            .map(|&value| self.units.exact(value))
            .collect()
    }

    /// The container that is being tried.
    pub fn container(&self) -> Option<Figure> {
        let shape = self.problem.container_at(&self.exact(&self.values()))?;
        Some(self.units.figure(&Drawing::new(&shape)?))
    }

    fn size_of_area(&mut self, area: f64) -> f64 {
        let mut bracket = [0.0, f64::INFINITY];
        for _ in 0..tuning::MOST_SIZE_GUESSES {
            let is_enough = self
                .container()
                .is_some_and(|container| container.area() >= area);
            bracket[usize::from(is_enough)] = self.size;
            self.size = (0.5 * (bracket[0] + bracket[1]))
                .min(4.0 * self.size)
                .min(tuning::LONGEST);
            if bracket[0] > 0.98 * bracket[1] {
                break;
            }
        }
        self.size
    }

    fn evaluate(&self, tape: &FloatTape, values: &[i64]) -> f64 {
        let values: Vec<_> = values
            .iter()
            .map(|&value| value as f64 * self.units.unit())
            .collect();
        tape.value(&values, &mut FloatScratch::default())
    }

    pub fn cost(&self, values: &[i64]) -> f64 {
        self.cost
            .as_ref()
            .map_or(0.0, |cost| self.evaluate(cost, values))
    }

    /// The least value of one unknown at which a box is still this large.
    fn least(&self, mut values: Vec<i64>, unknown: usize, needed: [f64; 2]) -> i64 {
        let Some(sides) = &self.sides else {
            return values[unknown];
        };
        let (mut short, mut enough) = (self.ranges[unknown][0] - 1, values[unknown]);
        while short + 1 < enough {
            values[unknown] = short.midpoint(enough);
            let holds = |axis: usize| {
                self.evaluate(&sides[axis], &values) / self.units.unit() >= needed[axis] - 1e-4
            };
            *(if holds(0) && holds(1) {
                &mut enough
            } else {
                &mut short
            }) = values[unknown];
        }
        enough
    }

    /// The unknowns for parts that reach this far in the container that is being tried.
    pub fn tightened(&self, reach: [i64; 2]) -> Vec<i64> {
        let needed = reach.map(|reach| reach as f64 + self.units.count(self.problem.margin()));
        let mut values = self.values();
        for unknown in 0..values.len() {
            values[unknown] = self.least(values.clone(), unknown, needed);
        }
        values
    }

    /// Moves on to another container. `held` has the unknowns if this one held the parts.
    pub fn resize(&mut self, held: Option<&[i64]>, random: &mut Random) {
        let is_chosen = |unknown: &usize| self.length.is_none_or(|(length, _)| length != *unknown);
        let outcome = held.map(|values| {
            let size = (0..values.len())
                .filter(is_chosen)
                .map(|unknown| values[unknown])
                .max();
            (
                self.cost(values),
                size.map_or(self.size, |size| size as f64),
            )
        });
        let [least, most] = tuning::STRIDES;
        if outcome.is_some_and(|(cost, _)| self.best.is_none_or(|(best, _)| cost < best)) {
            self.best = outcome;
        } else {
            self.stride = Some(0.5 * self.stride)
                .filter(|&stride| stride >= least)
                .unwrap_or(0.25 * most);
        }
        self.size = match self.best {
            None => (self.size * tuning::GROWTH).min(tuning::LONGEST),
            // The best height of a strip may be anywhere.
            Some((_, size)) if self.is_strip() => {
                size * random.random_range(-1.0_f64..1.0).powi(3).exp()
            }
            Some((_, size)) => size * (1.0 - self.stride),
        };
    }
}
