//! From exact shapes to their interval enclosures.

use std::sync::Arc;

use geost_expr::{Expr, Formula};
use geost_interval::{Interval, Scalar};
use geost_shape::{InspectShape, Part, Shape, ShapeKind};

use super::{CompiledFormula, Ellipsoid, Implicit, IntervalShape, Outline, Rounded, RoundedKind};
use crate::numbers::{Vector, constant, exact};

/// Gives the values of a shape's measures.
pub trait MeasureValues<T: Scalar> {
    /// Encloses a measure over all values of the unknowns.
    fn value(&mut self, measure: &Expr) -> Interval<T>;

    /// The formula compiled, and the ranges of the unknowns that follow the coordinates in it.
    fn formula(&mut self, inside: &Formula) -> (Arc<CompiledFormula<T>>, Vec<Interval<T>>);
}

/// The measures of an object, which hold no unknown.
struct Constants<T: Scalar> {
    dimensions: usize,
    precision: T::Precision,
}

impl<T: Scalar> MeasureValues<T> for Constants<T> {
    fn value(&mut self, measure: &Expr) -> Interval<T> {
        constant(measure, self.precision)
    }

    fn formula(&mut self, inside: &Formula) -> (Arc<CompiledFormula<T>>, Vec<Interval<T>>) {
        (
            Arc::new(CompiledFormula::new(
                inside,
                self.dimensions,
                &[],
                self.precision,
            )),
            Vec::new(),
        )
    }
}

impl<T: Scalar> IntervalShape<T> {
    /// An object's shape, with its origin moved to `offset`.
    pub fn of_object(shape: &Shape, offset: &[Interval<T>]) -> Option<Self> {
        let (dimensions, precision) = (offset.len(), offset[0].precision());
        Self::new(
            shape,
            offset,
            &mut Constants {
                dimensions,
                precision,
            },
        )
    }

    /// `None` if some measure is undefined, or some length negative, for all values of the unknowns.
    pub fn new(
        shape: &Shape,
        offset: &[Interval<T>],
        measures: &mut impl MeasureValues<T>,
    ) -> Option<Self> {
        let base = Self::of_kind(shape.kind(), offset, measures)?;
        if shape.holes().is_empty() {
            return Some(base);
        }
        let holes = Self::of_parts(shape.holes(), offset, measures)?;
        Some(Self::Cut {
            base: Box::new(base),
            holes,
        })
    }

    fn of_parts(
        parts: &[Part],
        offset: &[Interval<T>],
        measures: &mut impl MeasureValues<T>,
    ) -> Option<Vec<Self>> {
        let solids = parts.iter().map(|part| {
            let moved = shifted(offset, &part.offset, measures)?;
            Self::new(&part.shape, &moved, measures)
        });
        solids.collect()
    }

    fn of_kind(
        kind: &ShapeKind,
        offset: &[Interval<T>],
        measures: &mut impl MeasureValues<T>,
    ) -> Option<Self> {
        let precision = offset[0].precision();
        let (zero, half) = (exact(0.0, precision), exact(0.5, precision));
        let not_negative = Interval::at_least(T::zero_at(precision));
        let mut size = |measure: &Expr| {
            measures
                .value(measure)
                .intersection(&not_negative)
                .non_empty()
        };
        let centre: Vector<T> = offset.into();
        let rounded = |lo, hi, radius, kind| Rounded {
            lo,
            hi,
            radius,
            kind,
        };
        Some(match kind {
            ShapeKind::Box { size: sides } => {
                let far = sides
                    .iter()
                    .zip(offset)
                    .map(|(side, from)| Some(size(side)? + from));
                Self::Rounded(rounded(
                    centre,
                    far.collect::<Option<_>>()?,
                    zero,
                    RoundedKind::Box,
                ))
            }
            ShapeKind::Ball { radius } => Self::Rounded(rounded(
                centre.clone(),
                centre,
                size(radius)?,
                RoundedKind::Ball,
            )),
            ShapeKind::Capsule { radius, length } => {
                let (mut lo, mut hi, reach) = (centre.clone(), centre, size(length)? * half);
                lo[0] -= &reach;
                hi[0] += &reach;
                Self::Rounded(rounded(lo, hi, size(radius)?, RoundedKind::Capsule))
            }
            ShapeKind::Ellipsoid { radii } => {
                let radii = radii.iter().map(size).collect::<Option<_>>()?;
                Self::Ellipsoid(Ellipsoid { centre, radii })
            }
            ShapeKind::Cylinder { radius, height } => Self::Cylinder {
                centre,
                radius: size(radius)?,
                half_height: size(height)? * half,
            },
            ShapeKind::Polygon { corners } => {
                let corners = corners.iter().map(|corner| {
                    let at = shifted(offset, [&corner.x, &corner.y], measures)?;
                    Some((
                        [at[0].clone(), at[1].clone()],
                        measures.value(&corner.bulge).non_empty()?,
                    ))
                });
                Self::Outline(Outline::new(&corners.collect::<Option<Vec<_>>>()?))
            }
            ShapeKind::Formula { inside, bounds } => {
                let lo = shifted(offset, bounds.iter().map(|ends| &ends[0]), measures)?;
                let hi = shifted(offset, bounds.iter().map(|ends| &ends[1]), measures)?;
                let (formula, unknowns) = measures.formula(inside);
                let bounds = rounded(lo, hi, zero, RoundedKind::Box);
                Self::Implicit(Box::new(Implicit::new(formula, unknowns, centre, bounds)))
            }
            ShapeKind::Union { parts } => {
                let mut parts = Self::of_parts(parts, offset, measures)?;
                if parts.len() == 1 {
                    parts.pop()?
                } else {
                    Self::Union(parts)
                }
            }
        })
    }
}

fn shifted<'e, T: Scalar>(
    offset: &[Interval<T>],
    point: impl IntoIterator<Item = &'e Expr>,
    measures: &mut impl MeasureValues<T>,
) -> Option<Vector<T>> {
    offset
        .iter()
        .zip(point)
        .map(|(from, by)| (measures.value(by) + from).non_empty())
        .collect()
}
