//! A solid with all that is derived from it. The costly parts are made when first asked for.

use std::sync::OnceLock;

use geost_expr::Scratch;
use geost_interval::{Interval, Round, Scalar};

use super::closed::Block;
use super::numbers::{
    Point, Vector, along, best_by, distance, dot, exact_point, float, length, most, unit,
};
use super::sdf::{Ball, Sdf};
use super::solid::{Convex, DepthQuery, IntervalShape, Pieces, RoundedKind, Side};
use crate::tuning;

/// The shape of an object, or all that lies outside the container.
#[derive(Debug)]
pub struct PreparedShape<T: Scalar> {
    /// The shape itself.
    pub solid: IntervalShape<T>,
    /// Which side of it is occupied.
    pub side: Side,
    /// The number of axes.
    pub dimensions: usize,
    /// No point of the solid is farther from the origin.
    pub reach: T,
    /// Whether its measures are constants.
    rigid: bool,
    has_formula: bool,
    sdf: OnceLock<Box<Sdf>>,
    blocks: OnceLock<Pieces<Block<T>>>,
    polygons: OnceLock<Pieces<Convex<T>>>,
    inradius: OnceLock<T>,
    volume: OnceLock<Interval>,
}

/// A ball that is proved to lie in a shape, in the sense of [`IntervalShape::depth`].
#[derive(Clone, Debug)]
pub struct Inscribed<T: Scalar> {
    pub centre: Vector<T>,
    pub radius: T,
    /// The centre is no farther from the origin.
    pub arm: T,
}

impl<T: Scalar> Inscribed<T> {
    /// The radius that is left about the chord of a turn with this sag.
    pub fn radius_under(&self, sag: &T) -> T {
        self.radius
            .sub_round(&sag.mul_round(&self.arm, Round::Up), Round::Down)
    }
}

impl<T: Scalar> PreparedShape<T> {
    /// Prepares one side of a shape. It is `rigid` if its measures hold no unknown.
    pub fn new(
        solid: IntervalShape<T>,
        side: Side,
        rigid: bool,
        dimensions: usize,
        precision: T::Precision,
    ) -> Self {
        Self {
            reach: solid.reach(precision),
            has_formula: solid.has_formula(),
            solid,
            side,
            dimensions,
            rigid,
            sdf: OnceLock::new(),
            blocks: OnceLock::new(),
            polygons: OnceLock::new(),
            inradius: OnceLock::new(),
            volume: OnceLock::new(),
        }
    }

    fn precision(&self) -> T::Precision {
        self.reach.precision()
    }

    /// The signed distance field in doubles, which proposes witnesses.
    pub fn sdf(&self) -> &Sdf {
        self.sdf.get_or_init(|| {
            Box::new(Sdf::of(
                &self.solid,
                self.side,
                self.dimensions,
                self.precision(),
            ))
        })
    }

    /// Axis-aligned blocks inside the solid.
    pub fn blocks(&self) -> &Pieces<Block<T>> {
        self.blocks
            .get_or_init(|| self.solid.blocks(self.dimensions, self.precision()))
    }

    /// Convex polygons inside it; none unless it is the inside of a plane shape.
    pub fn polygons(&self) -> &Pieces<Convex<T>> {
        self.polygons
            .get_or_init(|| match (self.dimensions, self.side) {
                (2, Side::Inside) => self.solid.polygons(self.precision()),
                _ => Pieces {
                    list: Vec::new(),
                    complete: false,
                },
            })
    }

    /// Holds the volume of the solid. The first call sets how many `cells` are spent on it.
    pub fn volume(&self, cells: usize) -> Interval {
        *self
            .volume
            .get_or_init(|| self.solid.volume(self.dimensions, self.precision(), cells))
    }

    /// Whether it is a ball about the origin, which no turn changes.
    pub fn is_round(&self) -> bool {
        let at_origin = |at: &Interval<T>| at.is_point() && at.contains_zero();
        matches!(&self.solid, IntervalShape::Rounded(ball) if ball.kind == RoundedKind::Ball && ball.lo.iter().all(at_origin))
    }

    /// Whether the solid is convex by its kind.
    pub fn is_convex(&self) -> bool {
        matches!(
            self.solid,
            IntervalShape::Rounded(_)
                | IntervalShape::Cylinder { .. }
                | IntervalShape::Ellipsoid(_)
        )
    }

    /// Whether the solid is convex and has no flat side.
    pub fn is_oval(&self) -> bool {
        matches!(&self.solid, IntervalShape::Ellipsoid(_))
            || matches!(&self.solid, IntervalShape::Rounded(ball) if ball.kind == RoundedKind::Ball)
    }

    /// The depth of the origin, which no turn moves. It is negative if the origin is outside.
    pub fn inradius(&self) -> &T {
        self.inradius.get_or_init(|| {
            let origin = Point::from_elem(0.0, self.dimensions);
            let scratch = &mut Scratch::default();
            let depth = match self.has_formula {
                true => self.prove_depth(
                    &origin,
                    tuning::INRADIUS_SHARE * self.sdf().depth(&origin),
                    tuning::INRADIUS_CELLS,
                    scratch,
                ),
                false => self.prove_depth(&origin, float(&self.reach), 0, scratch),
            };
            depth.greater(&self.reach.negated())
        })
    }

    /// Whether a proposed ball can be taken to fit on all sides. A formula's distance field is sure only of
    /// the side on which it made the ball touch.
    pub fn is_credible(&self, ball: &Ball) -> bool {
        !self.has_formula || ball.radius < tuning::POINT_RADIUS * self.sdf().size
    }

    /// The ball about the origin, as a witness.
    pub fn hub(&self) -> Inscribed<T> {
        let centre = exact_point(&Point::from_elem(0.0, self.dimensions), self.precision());
        Inscribed {
            centre,
            radius: self.inradius().clone(),
            arm: T::zero_at(self.precision()),
        }
    }

    fn prove_depth(
        &self,
        centre: &[f64],
        wanted: f64,
        cells: usize,
        scratch: &mut Scratch<T>,
    ) -> T {
        let mut query = DepthQuery {
            wanted,
            cells,
            rigid: self.rigid,
            scratch,
        };
        self.solid.depth(
            &exact_point(centre, self.precision()),
            self.side,
            &mut query,
        )
    }

    /// Proves a ball, or a smaller one that reaches as far toward `target`. It may fall short by a
    /// part of `slack`. The ball is updated to the one that was proved.
    pub fn inscribe(
        &self,
        ball: &mut Ball,
        target: &[f64],
        slack: f64,
        scratch: &mut Scratch<T>,
    ) -> Inscribed<T> {
        let radius = match self.has_formula {
            true => self.inscribe_by_cells(ball, target, slack, scratch),
            false => {
                // A corner itself proves nothing where parts cut each other or may vanish.
                let simple = self.rigid && !self.sdf().is_cut;
                if !simple && ball.radius < tuning::CORNER_RADIUS * slack {
                    *ball = self.sdf().steady(ball, tuning::STEADYING_SHARE * slack);
                }
                self.prove_depth(&ball.centre, ball.radius.abs() + slack, 0, scratch)
            }
        };
        ball.radius = float(&radius);
        let centre = exact_point(&ball.centre, self.precision());
        Inscribed {
            arm: most(&length(&centre)),
            centre,
            radius,
        }
    }

    /// The cells needed grow with the radius over the slack, and faster where the ball touches along
    /// an arc. So the ball is first made smaller, and smaller again if that was not enough.
    fn inscribe_by_cells(
        &self,
        ball: &mut Ball,
        target: &[f64],
        slack: f64,
        scratch: &mut Scratch<T>,
    ) -> T {
        let mut proved = T::neg_infinity(self.precision());
        for ratio in tuning::RADIUS_RATIOS {
            let radius = (tuning::RADIUS_SHRINK * ball.radius).min(ratio * slack);
            let step = (ball.radius - radius)
                .min(distance(&ball.centre, target))
                .max(0.0);
            ball.centre = along(
                &ball.centre,
                step,
                &unit(&along(target, -1.0, &ball.centre)),
            );
            ball.radius = radius;
            *ball = self.sdf().steady(ball, tuning::STEADYING_SHARE * slack);
            let wanted = ball.radius - (tuning::PROOF_ALLOWANCE * slack).min(0.5 * ball.radius);
            proved = self.prove_depth(&ball.centre, wanted, tuning::WITNESS_CELLS, scratch);
            if float(&proved) >= wanted - tuning::PROOF_SHORTFALL * slack {
                break;
            }
        }
        proved
    }

    /// A ball of high `score`, found by moving the best seed the way that `heading` points from its
    /// centre. It stops when the gain is under `precision`, or small beside the score.
    pub fn extreme(
        &self,
        score: impl Fn(&Ball) -> f64,
        heading: impl Fn(&[f64]) -> Point,
        precision: f64,
    ) -> Option<Ball> {
        let sdf = self.sdf();
        let (seed, mut best) = best_by(sdf.seeds(), |seed| score(seed))?;
        let mut ball = seed.clone();
        let all_corners = self.polygons().complete;
        for _ in (0..tuning::EXTREME_STEPS).filter(|_| !all_corners) {
            let wanted = if precision > 0.0 {
                precision
            } else {
                tuning::RELATIVE_TOLERANCE * best.abs()
            };
            let tolerance = wanted.clamp(
                tuning::FINEST_TOLERANCE * sdf.size,
                tuning::COARSEST_TOLERANCE * sdf.size,
            );
            let far = along(
                &ball.centre,
                tuning::FAR_TARGET * sdf.size,
                &heading(&ball.centre),
            );
            let next = sdf.ball_toward(&far, tolerance);
            let gain = score(&next) - best;
            if (gain > 0.0 || !self.is_credible(&ball)) && next.radius > -tolerance {
                (best, ball) = (best + gain, next);
            }
            if gain.is_nan() || gain <= tolerance && (gain >= -tolerance || self.is_credible(&ball))
            {
                break;
            }
        }
        Some(ball)
    }

    /// A proved ball that reaches far in a direction of length 1.
    pub fn farthest(
        &self,
        direction: &[f64],
        precision: f64,
        scratch: &mut Scratch<T>,
    ) -> Option<Inscribed<T>> {
        let score = |ball: &Ball| dot(&ball.centre, direction) + ball.radius;
        let mut ball = self.extreme(score, |_| direction.into(), precision)?;
        let target = along(&ball.centre, self.sdf().size, direction);
        Some(self.inscribe(&mut ball, &target, precision, scratch))
    }
}
