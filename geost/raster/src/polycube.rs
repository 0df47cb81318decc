//! Shapes that are unions of whole cells.

use geost_expr::Expr;
use geost_shape::{InspectShape, Part, Shape, ShapeKind};
use num_traits::Zero;

/// A cell, by its least corner.
pub(super) type Cell = smallvec::SmallVec<[i64; 3]>;

/// Gives a measure in cells, or `None` if it is no whole number of them.
pub(super) type Count<'c> = &'c mut dyn FnMut(&Expr) -> Option<i64>;

enum PolycubeKind {
    Box,
    /// Its edges along y: their x, and their ends.
    Polygon(Vec<(i64, [i64; 2])>),
    Union(Vec<Polycube>),
}

pub(super) struct Polycube {
    kind: PolycubeKind,
    holes: Vec<Polycube>,
    /// Its cells lie from `low` up to, but not at, `high`.
    pub low: Cell,
    pub high: Cell,
}

impl Polycube {
    /// `None` unless the shape has only faces along the axes, at whole cells.
    pub fn read(shape: &Shape, origin: &[i64], count: Count<'_>) -> Option<Self> {
        let (kind, low, high) = match shape.kind() {
            ShapeKind::Box { size } => (
                PolycubeKind::Box,
                origin.into(),
                moved(origin, size, count)?,
            ),
            ShapeKind::Polygon { corners } => {
                let mut points = Vec::new();
                for corner in corners {
                    corner.bulge.as_rational().filter(|bulge| bulge.is_zero())?;
                    points.push(moved(origin, &[corner.x.clone(), corner.y.clone()], count)?);
                }
                let mut upright = Vec::new();
                for (from, to) in points.iter().zip(points.iter().cycle().skip(1)) {
                    if from[0] == to[0] {
                        upright.push((from[0], [from[1].min(to[1]), from[1].max(to[1])]));
                    } else if from[1] != to[1] {
                        return None;
                    }
                }
                let (low, high) = hull(points.iter())?;
                (PolycubeKind::Polygon(upright), low, high)
            }
            ShapeKind::Union { parts } => {
                let parts = read_parts(parts, origin, count)?;
                let (low, high) = hull(parts.iter().flat_map(|part| [&part.low, &part.high]))?;
                (PolycubeKind::Union(parts), low, high)
            }
            ShapeKind::Ball { .. }
            | ShapeKind::Ellipsoid { .. }
            | ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. }
            | ShapeKind::Formula { .. } => return None,
        };
        let holes = read_parts(shape.holes(), origin, count)?;
        Some(Self {
            kind,
            holes,
            low,
            high,
        })
    }

    pub fn holds(&self, cell: &[i64]) -> bool {
        let is_near =
            (0..cell.len()).all(|axis| (self.low[axis]..self.high[axis]).contains(&cell[axis]));
        let in_outline = || match &self.kind {
            PolycubeKind::Box => true,
            PolycubeKind::Polygon(edges) => {
                let is_crossed = |&&(x, [bottom, top]): &&(i64, [i64; 2])| {
                    x <= cell[0] && (bottom..top).contains(&cell[1])
                };
                edges.iter().filter(is_crossed).count() % 2 == 1
            }
            PolycubeKind::Union(parts) => parts.iter().any(|part| part.holds(cell)),
        };
        is_near && in_outline() && !self.holes.iter().any(|hole| hole.holds(cell))
    }

    /// The cells between its bounds, as a double, since they may be very many.
    pub fn bulk(&self) -> f64 {
        self.low
            .iter()
            .zip(&self.high)
            .map(|(low, high)| (high - low) as f64)
            .product()
    }

    /// The most steps that [`holds`](Self::holds) takes.
    pub fn intricacy(&self) -> usize {
        let own = match &self.kind {
            PolycubeKind::Box => 1,
            PolycubeKind::Polygon(edges) => edges.len(),
            PolycubeKind::Union(parts) => parts.iter().map(Self::intricacy).sum(),
        };
        own + self.holes.iter().map(Self::intricacy).sum::<usize>()
    }

    /// Every cell between its bounds, whether it holds it or not.
    pub fn cells_around(&self) -> impl Iterator<Item = Cell> {
        (0..self.bulk() as i64).map(|mut rest| {
            let digit = |(low, high): (&i64, &i64)| {
                let digit = rest % (high - low);
                rest /= high - low;
                low + digit
            };
            self.low.iter().zip(&self.high).map(digit).collect()
        })
    }
}

pub(super) fn moved(origin: &[i64], by: &[Expr], count: Count<'_>) -> Option<Cell> {
    origin
        .iter()
        .zip(by)
        .map(|(at, by)| Some(at + count(by)?))
        .collect()
}

fn read_parts(parts: &[Part], origin: &[i64], count: Count<'_>) -> Option<Vec<Polycube>> {
    let read =
        |part: &Part| Polycube::read(&part.shape, &moved(origin, &part.offset, count)?, count);
    parts.iter().map(read).collect()
}

/// The least and the greatest coordinates.
pub(super) fn hull<'c>(mut points: impl Iterator<Item = &'c Cell>) -> Option<(Cell, Cell)> {
    let first = points.next()?;
    let (mut low, mut high) = (first.clone(), first.clone());
    for point in points {
        for (axis, &at) in point.iter().enumerate() {
            (low[axis], high[axis]) = (low[axis].min(at), high[axis].max(at));
        }
    }
    Some((low, high))
}
