//! The box or cylinder around a shape, in exact numbers.

use geost_collide::Blueprint;
use geost_expr::{Expr, exact};
use geost_interval::{Rational, Round};
use geost_shape::{AxisTurn, Constant, Corner, InspectShape, Part, Shape, ShapeKind, decimal};
use num_traits::Zero;

use super::tuning;

/// How nearly a shape is what bounds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Loose,
    Near,
    /// It is that box.
    Exact,
}

#[derive(Clone, Debug)]
pub struct Bounds {
    /// The least and the greatest coordinate on each axis.
    pub spans: Vec<[Rational; 2]>,
    /// The axis of a cylinder within the spans that holds the shape too.
    pub round: Option<usize>,
    pub likeness: Likeness,
}

/// Two short numbers with a constant between them.
pub fn ends(constant: &Expr) -> Option<[Rational; 2]> {
    if let Some(value) = constant.as_rational() {
        return Some([value.clone(), value.clone()]);
    }
    let (low, high) = exact::evaluate(constant, |_| None, 64).bounds()?;
    Some(if low == high {
        [low, high]
    } else {
        outward([low, high])
    })
}

fn outward([low, high]: [Rational; 2]) -> [Rational; 2] {
    [(low, Round::Down), (high, Round::Up)]
        .map(|(end, side)| decimal::round(&end, tuning::DIGITS, side))
}

/// A span that is known only in floats, with room for their error.
fn aired([low, high]: [f64; 2]) -> Option<[Rational; 2]> {
    let air = tuning::FLOAT_AIR * (high - low);
    Some(outward([
        decimal::shortest(low - air)?,
        decimal::shortest(high + air)?,
    ]))
}

fn about_zero(half: &Expr) -> Option<[Rational; 2]> {
    let [_, half] = ends(half)?;
    Some([-&half, half])
}

fn hull(spans: impl Iterator<Item = Option<[Rational; 2]>>) -> Option<[Rational; 2]> {
    spans.reduce(|all, next| {
        let ([low, high], [least, most]) = (all?, next?);
        Some([low.min(least), high.max(most)])
    })?
}

impl Bounds {
    /// `None` if a measure is not a constant.
    pub fn of(shape: &Shape, dimensions: usize) -> Option<Self> {
        let halved = |length: &Expr| length.clone() / 2;
        let (spans, round, likeness): (Vec<_>, _, _) = match shape.kind() {
            ShapeKind::Box { size } => {
                let span = |side| ends(side).map(|[_, side]| [Rational::zero(), side]);
                (size.iter().map(span).collect(), None, Likeness::Exact)
            }
            ShapeKind::Ball { radius } => (
                vec![about_zero(radius); dimensions],
                Some(2),
                Likeness::Loose,
            ),
            ShapeKind::Ellipsoid { radii } => {
                let is_round = |&axis: &usize| {
                    dimensions == 3 && radii[(axis + 1) % 3] == radii[(axis + 2) % 3]
                };
                (
                    radii.iter().map(about_zero).collect(),
                    (0..3).find(is_round),
                    Likeness::Loose,
                )
            }
            ShapeKind::Capsule { radius, length } => {
                let mut spans = vec![about_zero(radius); dimensions];
                spans[0] = about_zero(&(halved(length) + radius.clone()));
                (spans, (dimensions == 3).then_some(0), Likeness::Loose)
            }
            ShapeKind::Cylinder { radius, height } => {
                let spans = [radius, radius, &halved(height)].map(about_zero);
                (spans.into(), Some(2), Likeness::Near)
            }
            ShapeKind::Polygon { corners } => return Self::of_outline(shape, corners),
            ShapeKind::Formula { bounds, .. } => {
                let span = |limits: &[Expr; 2]| hull(limits.iter().map(ends));
                (bounds.iter().map(span).collect(), None, Likeness::Loose)
            }
            ShapeKind::Union { parts } => {
                let parts: Vec<_> = parts
                    .iter()
                    .map(|part| Self::of_part(part, dimensions))
                    .collect::<Option<_>>()?;
                let span =
                    |axis: usize| hull(parts.iter().map(|part| Some(part.spans[axis].clone())));
                ((0..dimensions).map(span).collect(), None, Likeness::Loose)
            }
        };
        let spans = spans.into_iter().collect::<Option<_>>()?;
        Some(Self {
            spans,
            round,
            likeness,
        })
    }

    pub fn of_part(part: &Part, dimensions: usize) -> Option<Self> {
        Self::of(&part.shape, dimensions)?.moved(&part.offset)
    }

    fn of_outline(shape: &Shape, corners: &[Corner]) -> Option<Self> {
        let mut spans = vec![
            hull(corners.iter().map(|corner| ends(&corner.x)))?,
            hull(corners.iter().map(|corner| ends(&corner.y)))?,
        ];
        let is_straight = corners
            .iter()
            .all(|corner| corner.bulge.as_rational().is_some_and(Zero::is_zero));
        if !is_straight {
            let mut measures = Vec::new();
            let blueprint = Blueprint::new(shape, &[0, 0].map(Expr::from), &mut measures)?;
            let measures: Vec<_> = measures.iter().map(Constant::approximate).collect();
            let solid = blueprint.build(&measures, &[0.0; 2], 1.0);
            for (axis, span) in spans.iter_mut().enumerate() {
                let ([low, high], [least, most]) =
                    (solid.span(axis), span.each_ref().map(Constant::approximate));
                if (least - low).max(high - most) > tuning::FLOAT_NOISE * (high - low) {
                    *span = aired([low, high])?;
                }
            }
        }
        let edges = || corners.iter().zip(corners.iter().cycle().skip(1));
        let is_on_bounds = |(from, to): (&Corner, &Corner)| {
            let is_along = |from: &Expr, to: &Expr, axis: usize| {
                from == to
                    && from
                        .as_rational()
                        .is_some_and(|at| spans[axis].contains(at))
            };
            is_along(&from.x, &to.x, 0) || is_along(&from.y, &to.y, 1)
        };
        let trapezoid = |(from, to): (&Corner, &Corner)| {
            0.5 * (from.x.approximate() - to.x.approximate())
                * (from.y.approximate() + to.y.approximate())
        };
        let around: f64 = spans
            .iter()
            .map(|[low, high]| (high - low).approximate())
            .product();
        let likeness = if is_straight && edges().all(is_on_bounds) {
            Likeness::Exact
        } else if edges().map(trapezoid).sum::<f64>().abs() > tuning::BOXY * around {
            Likeness::Near
        } else {
            Likeness::Loose
        };
        Some(Self {
            spans,
            round: None,
            likeness,
        })
    }

    pub fn moved(mut self, offset: &[Expr]) -> Option<Self> {
        for (span, offset) in self.spans.iter_mut().zip(offset) {
            let [least, most] = ends(offset)?;
            *span = [&span[0] + least, &span[1] + most];
        }
        Some(self)
    }

    /// Turned in space.
    pub fn turned(&self, turn: AxisTurn) -> Self {
        Self {
            spans: (0..3).map(|axis| self.span(turn.source(axis))).collect(),
            round: (0..3).find(|&axis| Some(turn.source(axis).0) == self.round),
            likeness: self.likeness,
        }
    }

    /// Turned in the plane, by this many right angles.
    pub fn quartered(&self, quarters: usize) -> Self {
        let sources = [(0, false), (1, true), (0, true), (1, false)];
        let spans = [quarters, quarters + 3].map(|rank| self.span(sources[rank % 4]));
        Self {
            spans: spans.into(),
            ..*self
        }
    }

    /// Turned in the plane, by any angle.
    pub fn slanted(&self, degrees: f64) -> Option<Self> {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let [x, y] = [0, 1].map(|axis| self.spans[axis].each_ref().map(Constant::approximate));
        let span = |[along, across]: [f64; 2]| {
            let (x, y) = (x.map(|x| along * x), y.map(|y| across * y));
            aired([
                x[0].min(x[1]) + y[0].min(y[1]),
                x[0].max(x[1]) + y[0].max(y[1]),
            ])
        };
        let spans = vec![span([cosine, -sine])?, span([sine, cosine])?];
        Some(Self {
            spans,
            round: None,
            likeness: Likeness::Loose,
        })
    }

    fn span(&self, (axis, is_reversed): (usize, bool)) -> [Rational; 2] {
        let [low, high] = &self.spans[axis];
        if is_reversed {
            [-high, -low]
        } else {
            [low.clone(), high.clone()]
        }
    }
}
