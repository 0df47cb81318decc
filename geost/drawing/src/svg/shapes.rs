//! The basic shapes of SVG, in their own user units.

use std::f64::consts::TAU;

use svgtypes::NumberListParser;

use super::path::Path;
use super::viewport::{Measured, refusal};
use crate::entity::Form;
use crate::error::Outcome;
use crate::geometry::Point;

pub(super) const NAMES: [&str; 7] = [
    "path", "rect", "circle", "ellipse", "line", "polyline", "polygon",
];

pub(super) fn forms(element: &Measured, is_filled: bool) -> Outcome<Vec<Form>> {
    let node = element.node;
    Ok(match node.tag_name().name() {
        "path" => {
            let forms = Path::new(is_filled).parse(node.attribute("d").unwrap_or_default());
            forms.map_err(|error| refusal(node, "d", error))?
        }
        "rect" => rectangle(element)?,
        "circle" => vec![Form::circle(
            element.point("cx", "cy")?,
            element.length("r")?.unwrap_or(0.0).max(0.0),
        )],
        "ellipse" => {
            let Point { x, y } = radii(element)?;
            vec![Form::ellipse(
                element.point("cx", "cy")?,
                [Point::new(x, 0.0), Point::new(0.0, y)],
                0.0,
                TAU,
            )]
        }
        "line" => vec![Form::Line(
            element.point("x1", "y1")?,
            element.point("x2", "y2")?,
        )],
        name => {
            let numbers =
                NumberListParser::from(node.attribute("points").unwrap_or_default().trim());
            let numbers: Vec<_> = numbers
                .collect::<Result<_, _>>()
                .map_err(|error| refusal(node, "points", error))?;
            let points = numbers
                .chunks_exact(2)
                .map(|pair| Point::new(pair[0], pair[1]));
            vec![Form::polygon(
                points,
                name == "polygon" || (is_filled && numbers.len() > 4),
            )]
        }
    })
}

/// One that is missing is the same as the other.
fn radii(element: &Measured) -> Outcome<Point> {
    let (x, y) = (element.length("rx")?, element.length("ry")?);
    let [x, y] = [x.or(y), y.or(x)].map(|radius| radius.unwrap_or(0.0).max(0.0));
    Ok(Point::new(x, y))
}

fn rectangle(element: &Measured) -> Outcome<Vec<Form>> {
    let (low, size, radii) = (
        element.point("x", "y")?,
        element.point("width", "height")?,
        radii(element)?,
    );
    if size.x <= 0.0 || size.y <= 0.0 {
        return Ok(Vec::new());
    }
    let radii = match radii.x * radii.y {
        0.0 => Point::ZERO,
        _ => Point::new(radii.x.min(size.x / 2.0), radii.y.min(size.y / 2.0)),
    };
    let xs = [0.0, radii.x, size.x - radii.x, size.x];
    let ys = [0.0, radii.y, size.y - radii.y, size.y];
    let at = |[x, y]: [usize; 2]| low + Point::new(xs[x], ys[y]);
    let mut path = Path::new(false);
    path.move_to(at([1, 0]));
    for (side, corner) in [
        ([2, 0], [3, 1]),
        ([3, 2], [2, 3]),
        ([1, 3], [0, 2]),
        ([0, 1], [1, 0]),
    ] {
        path.edge_to(at(side), 0.0);
        path.arc_to(at(corner), radii, 0.0, [false, true]);
    }
    path.close();
    Ok(path.finish())
}
