//! The container as a box, whose sides may grow with the unknowns.

use geost_expr::{Expr, exact};
use geost_interval::Rational;
use geost_model::{InspectProblem, Problem};
use geost_shape::{Constant, InspectShape, ShapeKind, decimal};
use num_traits::{Signed, Zero};

use super::bounds::{Bounds, Likeness, ends};
use super::tuning;

/// A length of `base`, plus a positive slope times one unknown.
pub struct Side {
    pub base: Rational,
    pub growth: Option<(usize, Rational)>,
}

pub struct Hold {
    /// Its least corner.
    pub corner: Vec<Rational>,
    pub sides: Vec<Side>,
    /// The ends of the range of each unknown.
    pub ranges: Vec<[Option<Rational>; 2]>,
}

impl Side {
    /// Three samples can take a curve for a line. The checker then refuses the layout.
    fn of(length: &Expr, problem: &Problem) -> Option<Self> {
        let name = match length.variables().as_slice() {
            [] => return ends(length).map(|[base, _]| Self { base, growth: None }),
            [name] => name.clone(),
            _ => return None,
        };
        let at = |value: i32| match exact::evaluate(
            length,
            |_| Some(Rational::from_integer(value.into())),
            64,
        ) {
            exact::Value::Exact(length) => Some(length),
            _ => None,
        };
        let (base, far) = (at(0)?, 1 << 30);
        let slope = at(1)? - &base;
        let is_linear = at(far)? == &base + &slope * Rational::from_integer(far.into());
        let growth = Some((problem.unknown_index(&name)?, slope.clone()));
        (is_linear && slope.is_positive()).then_some(Self { base, growth })
    }

    pub fn at(&self, unknowns: &[f64]) -> f64 {
        let growth = self
            .growth
            .as_ref()
            .map(|(unknown, slope)| slope.approximate() * unknowns[*unknown]);
        self.base.approximate() + growth.unwrap_or(0.0)
    }
}

impl Hold {
    /// `None` unless the container is a box, holes aside, and each unknown lengthens a side of it.
    pub fn new(problem: &Problem) -> Option<Self> {
        let (container, dimensions) = (problem.container()?, problem.dimensions());
        let (corner, sides): (Vec<_>, Vec<_>) = if let ShapeKind::Box { size } = container.kind() {
            let sides = size.iter().map(|length| Side::of(length, problem));
            (
                vec![Rational::zero(); dimensions],
                sides.collect::<Option<_>>()?,
            )
        } else {
            let bounds = Bounds::of(container, dimensions)
                .filter(|bounds| bounds.likeness == Likeness::Exact)?;
            let side = |[low, high]: [Rational; 2]| {
                (
                    low.clone(),
                    Side {
                        base: high - low,
                        growth: None,
                    },
                )
            };
            bounds.spans.into_iter().map(side).unzip()
        };
        let inward = |end: &Option<Expr>, side: usize| Some(ends(end.as_ref()?)?[side].clone());
        let ranges = problem.unknowns().iter().map(|unknown| {
            [
                inward(&unknown.range.lower, 1),
                inward(&unknown.range.upper, 0),
            ]
        });
        let hold = Self {
            corner,
            sides,
            ranges: ranges.collect(),
        };
        (0..hold.ranges.len())
            .all(|unknown| hold.sides_of(unknown).next().is_some())
            .then_some(hold)
    }

    /// The axes that an unknown lengthens, each with its base and its slope.
    pub fn sides_of(&self, unknown: usize) -> impl Iterator<Item = (usize, &Rational, &Rational)> {
        self.sides
            .iter()
            .enumerate()
            .filter_map(move |(axis, side)| {
                let (_, slope) = side.growth.as_ref().filter(|(own, _)| *own == unknown)?;
                Some((axis, &side.base, slope))
            })
    }

    /// `None` if it has no end.
    pub fn longest(&self, axis: usize) -> Option<Rational> {
        let Side { base, growth } = &self.sides[axis];
        match growth {
            None => Some(base.clone()),
            Some((unknown, slope)) => Some(base + slope * self.ranges[*unknown][1].as_ref()?),
        }
    }

    /// The least unknowns at which the sides are this long, as decimals if their ranges allow.
    pub fn unknowns_for(&self, lengths: &[Rational]) -> Vec<Rational> {
        let least = |(unknown, [lower, upper]): (usize, &[Option<Rational>; 2])| {
            let needs = self
                .sides_of(unknown)
                .map(|(axis, base, slope)| (&lengths[axis] - base) / slope);
            let least = needs.chain(lower.clone()).max().unwrap_or_default();
            let short = match decimal::places(&least) {
                Some(_) => least,
                None => decimal::round(&least, tuning::DIGITS, geost_interval::Round::Up),
            };
            upper.iter().cloned().fold(short, Rational::min)
        };
        self.ranges.iter().enumerate().map(least).collect()
    }
}
