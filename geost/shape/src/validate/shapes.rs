//! Requirements on a shape's measures and nesting.

use std::cell::Cell;
use std::collections::HashMap;

use geost_expr::{Expr, Formula};
use num_traits::Zero;

use super::constants::{self, Sign};
use super::{refuse, require_exactly, require_length};
use crate::error::Under;
use crate::{
    AXIS_NAMES, Corner, ModelError, ModelFault, Part, Shape, ShapeKind, limits, suggestion,
};

/// What a shape's measures turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measures {
    /// Constants, all of them.
    Constant,
    /// Some hold unknowns.
    Varying,
}

/// The setting in which a shape must make sense.
#[derive(Clone, Copy, Debug)]
pub struct ShapeRules<'a> {
    /// The number of dimensions of space. [`require_supported`](super::require_supported) judges it.
    pub dimensions: usize,
    /// The unknowns that measures may hold; `None` outside the container.
    pub unknowns: Option<&'a HashMap<String, usize>>,
}

/// One pass over a shape, which notes whether it met an unknown.
struct Pass<'a> {
    rules: &'a ShapeRules<'a>,
    varies: Cell<bool>,
}

impl ShapeRules<'_> {
    /// Validates a shape, fills in missing offsets and drops repeated points of outlines.
    pub fn apply(&self, shape: &mut Shape) -> Result<Measures, ModelError> {
        let pass = Pass {
            rules: self,
            varies: Cell::new(false),
        };
        // A list of measures of that length is the better place to report too many dimensions.
        pass.shape(shape, 0)?;
        Ok(if pass.varies.get() {
            Measures::Varying
        } else {
            Measures::Constant
        })
    }
}

impl Pass<'_> {
    fn shape(&self, shape: &mut Shape, depth: usize) -> Result<(), ModelError> {
        shape.deferred.raise()?;
        if depth > limits::SHAPE_DEPTH {
            let cause = format!(
                "unions and holes nest deeper than the limit of {}",
                limits::SHAPE_DEPTH
            );
            return refuse(ModelFault::Limit, cause);
        }
        match &mut shape.kind {
            ShapeKind::Box { size } => self.vector(size, Sign::Positive).under("size")?,
            ShapeKind::Ball { radius } => self.measure(radius, Sign::Positive).under("radius")?,
            ShapeKind::Ellipsoid { radii } => self.vector(radii, Sign::Positive).under("radii")?,
            ShapeKind::Capsule { radius, length } => {
                self.measure(radius, Sign::Positive).under("radius")?;
                self.measure(length, Sign::NotNegative).under("length")?;
            }
            ShapeKind::Cylinder { radius, height } => {
                require_exactly("a cylinder", 3, self.rules.dimensions).under("shape")?;
                self.measure(radius, Sign::Positive).under("radius")?;
                self.measure(height, Sign::Positive).under("height")?;
            }
            ShapeKind::Polygon { corners } => {
                require_exactly("a polygon", 2, self.rules.dimensions).under("shape")?;
                self.outline(corners).under("points")?;
            }
            ShapeKind::Formula { inside, bounds } => {
                self.bounds(bounds).under("bounds")?;
                self.inside(inside).under("inside")?;
            }
            ShapeKind::Union { parts } if parts.is_empty() => {
                return refuse(ModelFault::Geometry, "a union needs at least one part")
                    .under("parts");
            }
            ShapeKind::Union { parts } => self.parts(parts, depth).under("parts")?,
        }
        self.parts(&mut shape.holes, depth).under("holes")
    }

    fn parts(&self, parts: &mut [Part], depth: usize) -> Result<(), ModelError> {
        for (index, part) in parts.iter_mut().enumerate() {
            if part.offset.is_empty() {
                part.offset = vec![Expr::from(0); self.rules.dimensions.min(limits::DIMENSIONS)];
            } else {
                self.vector(&part.offset, Sign::Any)
                    .under("offset")
                    .under(index)?;
            }
            self.shape(&mut part.shape, depth + 1).under(index)?;
        }
        Ok(())
    }

    fn vector(&self, measures: &[Expr], sign: Sign) -> Result<(), ModelError> {
        require_length(measures.len(), self.rules.dimensions)?;
        measures
            .iter()
            .enumerate()
            .try_for_each(|(axis, measure)| self.measure(measure, sign).under(axis))
    }

    fn measure(&self, measure: &Expr, sign: Sign) -> Result<(), ModelError> {
        let Some(unknowns) = self
            .rules
            .unknowns
            .filter(|_| !measure.variables().is_empty())
        else {
            return constants::require(measure, sign);
        };
        self.varies.set(true);
        for name in measure.variables() {
            let name: &str = name.as_ref();
            if !unknowns.contains_key(name) {
                let mut known: Vec<_> = unknowns.keys().map(String::as_str).collect();
                known.sort_unstable();
                let cause = format!(
                    "`{name}` is not among the unknowns{}",
                    suggestion(name, known)
                );
                return refuse(ModelFault::Name, cause);
            }
        }
        Ok(())
    }

    fn outline(&self, corners: &mut Vec<Corner>) -> Result<(), ModelError> {
        if corners.len() > limits::POLYGON_POINTS {
            return refuse(
                ModelFault::Limit,
                format!("more than the limit of {} points", limits::POLYGON_POINTS),
            );
        }
        for (index, Corner { x, y, bulge }) in corners.iter().enumerate() {
            for (entry, measure) in [x, y, bulge].into_iter().enumerate() {
                self.measure(measure, Sign::Any).under(entry).under(index)?;
            }
        }
        // Drawing programs often close an outline by repeating its first point.
        let straight = |corner: &Corner| corner.bulge.as_rational().is_some_and(Zero::is_zero);
        let repeats_next = |index: usize| {
            let (corner, next) = (&corners[index], &corners[(index + 1) % corners.len()]);
            corner.x == next.x && corner.y == next.y && straight(corner)
        };
        let kept = (0..corners.len()).filter(|&index| !repeats_next(index));
        *corners = kept.map(|index| corners[index].clone()).collect();
        if corners.len() < 2 || (corners.len() == 2 && corners.iter().all(straight)) {
            return refuse(
                ModelFault::Geometry,
                "an outline needs three points, or two and a bulge",
            );
        }
        Ok(())
    }

    fn bounds(&self, bounds: &[[Expr; 2]]) -> Result<(), ModelError> {
        require_length(bounds.len(), self.rules.dimensions)?;
        if bounds.len() > AXIS_NAMES.len() {
            return refuse(
                ModelFault::Dimensions,
                "a formula shape has three dimensions at most",
            );
        }
        for (axis, [lower, upper]) in bounds.iter().enumerate() {
            self.measure(lower, Sign::Any).under(0).under(axis)?;
            self.measure(upper, Sign::Any).under(1).under(axis)?;
            let width = upper.clone() - lower.clone();
            if width.variables().is_empty() && constants::require(&width, Sign::Positive).is_err() {
                let cause = format!("the lower end {lower} must be below the upper end {upper}");
                return refuse(ModelFault::Geometry, cause).under(axis);
            }
        }
        Ok(())
    }

    fn inside(&self, inside: &Formula) -> Result<(), ModelError> {
        let axes = &AXIS_NAMES[..self.rules.dimensions];
        for name in inside.variables() {
            let name: &str = name.as_ref();
            let is_unknown = self
                .rules
                .unknowns
                .is_some_and(|unknowns| unknowns.contains_key(name));
            match (axes.contains(&name), is_unknown) {
                (true, false) => {}
                (false, true) => self.varies.set(true),
                (true, true) => {
                    let cause =
                        format!("`{name}` is both a coordinate and an unknown; rename the unknown");
                    return refuse(ModelFault::Name, cause);
                }
                (false, false) => {
                    let cause = format!(
                        "`{name}` is not a coordinate: this formula may use {}",
                        axes.join(", ")
                    );
                    return refuse(ModelFault::Name, cause);
                }
            }
        }
        Ok(())
    }
}
