//! Reads a problem in whole cells, where that is exact.

use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, Object, Problem, Rotation};
use geost_shape::Shape;
use geost_shape::decimal::common_divisor;
use num_traits::{Signed, ToPrimitive, Zero};

use super::polycube::{Cell, Count, Polycube, moved};

/// No sum of nested offsets of this size overflows.
const FARTHEST: i64 = 1 << 40;

/// For each axis, the axis of the shape that lands on it, and whether it is reversed.
pub(super) type AxisSources = Vec<(usize, bool)>;

/// An object in cells.
pub(super) struct RasterObject {
    pub variants: Vec<Polycube>,
    pub turns: Vec<AxisSources>,
    pub pin: Option<Cell>,
    /// The least and the greatest position on each axis.
    pub within: Vec<[i64; 2]>,
    /// Its position is a multiple of this.
    pub step: i64,
}

pub(super) struct Discretisation {
    /// The side of a cell.
    pub unit: Rational,
    pub stock: Vec<RasterObject>,
}

impl Discretisation {
    /// `container` is the problem's own, with no unknown left in it.
    pub fn of(problem: &Problem, container: &Shape) -> Option<Self> {
        let mut unit = Rational::zero();
        let mut note = |measure: &Expr| {
            unit = common_divisor(&unit, measure.as_rational()?);
            (unit.denom().bits() < 64).then_some(0)
        };
        Polycube::read(container, &vec![0; problem.dimensions()], &mut note)?;
        read_stock(problem, &mut note)?;
        unit.is_positive().then_some(())?;
        let stock = read_stock(problem, &mut |measure| in_units(measure, &unit))?;
        Some(Self { unit, stock })
    }
}

/// `None` unless the measure is a whole number of units.
pub(super) fn in_units(measure: &Expr, unit: &Rational) -> Option<i64> {
    let count = Some(measure.as_rational()? / unit).filter(Rational::is_integer)?;
    count
        .to_i64()
        .filter(|count| (-FARTHEST..=FARTHEST).contains(count))
}

fn read_stock(problem: &Problem, count: Count<'_>) -> Option<Vec<RasterObject>> {
    let origin = vec![0; problem.dimensions()];
    let read = |object: &Object| {
        let is_settled =
            !object.is_pinned() || object.shapes().len() * object.rotation().listed() == 1;
        (object.presence().is_none() && is_settled).then_some(())?;
        let variants = object
            .shapes()
            .iter()
            .map(|shape| Polycube::read(shape, &origin, count));
        let variants = variants.collect::<Option<_>>()?;
        let mut within = vec![[i64::MIN / 4, i64::MAX / 4]; origin.len()];
        for (ends, range) in within.iter_mut().zip(object.position_ranges()) {
            for (end, given) in ends.iter_mut().zip([&range.lower, &range.upper]) {
                *end = given.as_ref().map_or(Some(*end), &mut *count)?;
            }
        }
        Some(RasterObject {
            variants,
            turns: turns(object.rotation(), origin.len())?,
            pin: match object.pinned_at() {
                Some(at) => Some(moved(&origin, at, count)?),
                None => None,
            },
            within,
            step: match object.grid_step() {
                Some(step) => count(&Expr::constant(step.clone()))?,
                None => 1,
            },
        })
    };
    problem.objects().iter().map(read).collect()
}

fn turns(rotation: &Rotation, dimensions: usize) -> Option<Vec<AxisSources>> {
    let quarter_turn = |degrees: &Expr| {
        let quarters = in_units(degrees, &Rational::from_integer(90.into()))?;
        Some(match quarters.rem_euclid(4) {
            0 => vec![(0, false), (1, false)],
            1 => vec![(1, true), (0, false)],
            2 => vec![(0, true), (1, true)],
            _ => vec![(1, false), (0, true)],
        })
    };
    match rotation {
        Rotation::None => Some(vec![(0..dimensions).map(|axis| (axis, false)).collect()]),
        Rotation::Angles(angles) => angles.iter().map(quarter_turn).collect(),
        Rotation::Turns(turns) => Some(
            turns
                .iter()
                .map(|turn| (0..3).map(|axis| turn.source(axis)).collect())
                .collect(),
        ),
        Rotation::Free => None,
    }
}
