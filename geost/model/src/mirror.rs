//! Mirror images of plane shapes. The searches see an image as one more shape of its object.

use geost_expr::Expr;
use geost_interval::Rational;
use geost_shape::{Corner, InspectShape, Part, Shape, ShapeKind};
use num_traits::Zero;

use crate::object::Object;

fn negated(measure: &Expr) -> Expr {
    match measure.as_rational() {
        Some(value) => Expr::constant(-value),
        None => -measure.clone(),
    }
}

/// The shape in which x has become −x. It must be validated, and of two dimensions.
pub(crate) fn image(shape: &Shape) -> Shape {
    let moved =
        |Part { shape, offset }: &Part| (image(shape), [negated(&offset[0]), offset[1].clone()]);
    let whole = match shape.kind() {
        ShapeKind::Box { size } => {
            let (left, top, zero) = (&negated(&size[0]), &size[1], &Expr::from(0));
            Shape::polygon([[left, zero], [zero, zero], [zero, top], [left, top]])
        }
        ShapeKind::Ball { radius } => Shape::ball(radius),
        ShapeKind::Ellipsoid { radii } => Shape::ellipsoid(radii),
        ShapeKind::Capsule { radius, length } => Shape::capsule(radius, length),
        ShapeKind::Cylinder { radius, height } => Shape::cylinder(radius, height),
        ShapeKind::Polygon { corners } => Shape::polygon(
            (corners.iter()).map(|Corner { x, y, bulge }| [negated(x), y.clone(), negated(bulge)]),
        ),
        ShapeKind::Formula { inside, bounds } => {
            let ([left, right], rest) = (&bounds[0], bounds[1].clone());
            Shape::formula(
                inside.substitute(|name| (name == "x").then(|| -Expr::variable("x"))),
                [[negated(right), negated(left)], rest],
            )
        }
        ShapeKind::Union { parts } => Shape::union(parts.iter().map(moved)),
    };
    let holes = shape.holes().iter().map(moved);
    holes.fold(whole, |whole, (hole, offset)| whole.hole(hole, offset))
}

/// An x about which the shape is plainly symmetric.
fn axis(shape: &Shape) -> Option<Rational> {
    let own = match shape.kind() {
        ShapeKind::Box { size } => size[0].as_rational()? / Rational::from_integer(2.into()),
        ShapeKind::Ball { .. }
        | ShapeKind::Ellipsoid { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. } => Rational::zero(),
        ShapeKind::Polygon { corners } => outline_axis(corners)?,
        ShapeKind::Formula { .. } | ShapeKind::Union { .. } => return None,
    };
    let of_hole = |hole: &Part| Some(axis(&hole.shape)? + hole.offset[0].as_rational()?);
    let is_shared = (shape.holes().iter()).all(|hole| of_hole(hole).as_ref() == Some(&own));
    is_shared.then_some(own)
}

/// The image of a symmetric outline is the outline walked backward, and both changes turn an arc over.
fn outline_axis(corners: &[Corner]) -> Option<Rational> {
    let xs = corners.iter().map(|corner| corner.x.as_rational());
    let xs = xs.collect::<Option<Vec<_>>>()?;
    let (sum, count) = (*xs.iter().min()? + *xs.iter().max()?, xs.len());
    let faces = |a: usize, b: usize| corners[a].y == corners[b].y && xs[a] + xs[b] == sum;
    let first = (0..count).find(|&other| faces(0, other))?;
    let is_symmetric = (0..count).all(|index| {
        let other = (first + count - index) % count;
        faces(index, other) && corners[index].bulge == corners[(other + count - 1) % count].bulge
    });
    is_symmetric.then(|| sum / Rational::from_integer(2.into()))
}

impl Object {
    /// Lists the mirror images after the variants. The image of a symmetric shape is that shape
    /// shifted, so it is left out, unless the shift shows because `position_counts`.
    pub(crate) fn list_images(&mut self, position_counts: bool) {
        self.shapes.truncate(self.shapes.len() - self.images.len());
        let differs =
            |shape: &Shape| axis(shape).is_none_or(|axis| position_counts && !axis.is_zero());
        self.images = (0..self.shapes.len())
            .filter(|&variant| self.mirror && differs(&self.shapes[variant]))
            .collect();
        for &variant in &self.images {
            self.shapes.push(image(&self.shapes[variant]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{InspectObject, Problem};

    fn shape_count(object: Object, rule: &str) -> usize {
        let problem = Problem::builder()
            .container(Shape::cuboid([50, 50]))
            .object(object.mirror())
            .rule(rule);
        problem.build().unwrap().objects()[0].shapes().len()
    }

    #[test]
    fn an_image_is_listed_unless_it_adds_nothing() {
        let arch = |bulges: [f64; 4]| {
            let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]].into_iter();
            Shape::polygon(corners.zip(bulges).map(|([x, y], bulge)| [x, y, bulge]))
        };
        let plate = || Shape::cuboid([4, 2]);
        let cases = [
            (plate(), 1),
            (plate().hole(Shape::ball(0.5), [2, 1]), 1),
            (plate().hole(Shape::ball(0.5), [1, 1]), 2),
            (arch([0.0, 0.2, 1.0, 0.2]), 1),
            (arch([0.0, 0.2, 1.0, -0.2]), 2),
            (arch([0.0, 0.2, 0.0, 0.0]), 2),
            (Shape::polygon([[0, 0], [4, 0], [2, 3]]), 1),
            (Shape::polygon([[0, 0], [4, 0], [0, 3]]), 2),
        ];
        for (index, (shape, expected)) in cases.into_iter().enumerate() {
            let object = Object::new("part", shape);
            assert_eq!(shape_count(object, "0 <= 1"), expected, "case {index}");
        }
        assert_eq!(shape_count(Object::new("a", plate()), "a.x <= 1"), 2);
        assert_eq!(shape_count(Object::new("a", plate()).grid(3), "0 <= 1"), 2);
        assert_eq!(shape_count(Object::new("a", Shape::ball(1)), "a.x <= 1"), 1);
    }
}
