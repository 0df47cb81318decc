//! The geometry of each kind of DXF entity, in the frame of its block.

use std::f64::consts::TAU;

use dxfscan::entity as parsed;
use dxfscan::{Entity, Point3};

use crate::entity::Form;
use crate::error::{DrawingError, Outcome};
use crate::geometry::{Affine, Point, Spline};
use crate::notes::{Notes, short};

pub(super) fn flat(point: Point3) -> Point {
    Point::new(point.x, point.y)
}

/// The entity's own coordinate system, unless it is tilted out of the plane. Seen from below,
/// it has x reversed.
pub(super) fn own_frame(extrusion: Point3) -> Option<Affine> {
    let is_upright = flat(extrusion).length() <= 1e-6 * extrusion.z.abs();
    is_upright.then(|| Affine::scale(if extrusion.z < 0.0 { -1.0 } else { 1.0 }, 1.0))
}

/// `None` for what is no line, with a note of it.
pub(super) fn of(entity: &Entity, frame: &Affine, notes: &mut Notes) -> Outcome<Option<Form>> {
    let mut ignore = |kind: &str| {
        notes.tally(&format!("ignored {kind} entities"), 1);
        Ok(None)
    };
    let filled = |corners: [Point3; 4]| {
        Form::Annotation(vec![Form::polygon(corners.map(flat), true).mapped(frame)])
    };
    Ok(Some(match entity {
        Entity::Line(_, line) => Form::Line(flat(line.p1), flat(line.p2)),
        Entity::Circle(_, circle) => {
            Form::circle(flat(circle.center), circle.radius.abs()).mapped(frame)
        }
        Entity::Arc(_, arc) => Form::Arc {
            centre: flat(arc.center),
            radius: arc.radius.abs(),
            start: arc.start_angle.rem_euclid(360.0).to_radians(),
            sweep: sweep(arc.end_angle - arc.start_angle, 360.0).to_radians(),
        }
        .mapped(frame),
        Entity::Ellipse(_, ellipse) => {
            let major = flat(ellipse.major_axis);
            let minor = major.left() * (ellipse.minor_axis_ratio * frame.hand());
            let sweep = sweep(ellipse.end_parameter - ellipse.start_parameter, TAU);
            Form::ellipse(
                flat(ellipse.center),
                [major, minor],
                ellipse.start_parameter,
                sweep,
            )
        }
        Entity::LwPolyline(_, polyline) => Form::Polyline {
            points: polyline
                .vertices
                .iter()
                .map(|at| (Point::new(at.x, at.y), at.bulge))
                .collect(),
            is_closed: polyline.is_closed(),
        }
        .mapped(frame),
        Entity::Polyline(_, polyline) if polyline.flags & (16 | 64) != 0 => return ignore("mesh"),
        Entity::Polyline(_, polyline) => old_polyline(polyline, frame),
        Entity::Spline(_, curve) => spline(curve, notes)?,
        Entity::Point(_, point) => Form::Dot(flat(point.location)),
        Entity::Solid(_, one) => filled([
            one.first_corner,
            one.second_corner,
            one.fourth_corner,
            one.third_corner,
        ]),
        Entity::Trace(_, one) => filled([
            one.first_corner,
            one.second_corner,
            one.fourth_corner,
            one.third_corner,
        ]),
        Entity::Leader(_, leader) => Form::Annotation(vec![Form::polygon(
            leader.vertices.iter().copied().map(flat),
            false,
        )]),
        Entity::Hatch(..) => return ignore("HATCH"),
        Entity::Face3d(..) => return ignore("3DFACE"),
        Entity::Wipeout(..) => return ignore("WIPEOUT"),
        Entity::Unknown(_, b"REGION") => return ignore("REGION (explode them first)"),
        Entity::Unknown(_, b"SEQEND") | Entity::AttDef(..) => return Ok(None),
        Entity::Unknown(_, kind) => {
            return ignore(&String::from_utf8_lossy(&kind[..kind.len().min(40)]));
        }
        Entity::Text(..)
        | Entity::MText(..)
        | Entity::Attrib(..)
        | Entity::Insert(..)
        | Entity::Dimension(..) => {
            return Ok(None);
        }
    }))
}

/// Counter-clockwise, and a full turn if it is one but for rounding.
fn sweep(difference: f64, turn: f64) -> f64 {
    match (difference.abs() - turn).abs() < 1e-6 * turn {
        true => turn,
        false => difference.rem_euclid(turn),
    }
}

fn old_polyline(polyline: &parsed::Polyline, frame: &Affine) -> Form {
    const IN_SPACE: i16 = 8;
    const CONTROL_POINT: i16 = 16;
    let drawn = polyline
        .vertices
        .iter()
        .filter(|at| at.flags & CONTROL_POINT == 0);
    let form = Form::Polyline {
        points: drawn.map(|at| (flat(at.location), at.bulge)).collect(),
        is_closed: polyline.is_closed(),
    };
    if polyline.flags & IN_SPACE == 0 {
        form.mapped(frame)
    } else {
        form
    }
}

fn spline(curve: &parsed::Spline, notes: &mut Notes) -> Outcome<Form> {
    let Some(first) = curve.control_points.first() else {
        return Ok(fitted(curve, notes));
    };
    let weight = |index: usize| curve.weights.get(index).copied().unwrap_or(1.0);
    let controls = curve.control_points.iter().enumerate();
    let controls = controls
        .map(|(index, point)| (flat(*point), weight(index)))
        .collect();
    let spline = Spline::new(
        curve.degree.max(0) as usize,
        curve.knot_values.clone(),
        controls,
    );
    let spline = spline.map_err(|cause| {
        DrawingError::damaged(format!(
            "the SPLINE at ({}, {}) {cause}",
            short(first.x),
            short(first.y)
        ))
    })?;
    Ok(Form::Spline(Box::new(spline)))
}

/// A spline that states only the points that it passes.
fn fitted(curve: &parsed::Spline, notes: &mut Notes) -> Form {
    let mut points: Vec<_> = curve.fit_points.iter().copied().map(flat).collect();
    let is_closed = curve.flags & 3 != 0;
    points.extend(points.first().copied().filter(|_| is_closed));
    points.dedup_by(|a, b| a.distance(*b) <= 1e-12 * b.magnitude());
    if points.len() < 2 {
        return Form::polygon(points, false);
    }
    notes.tally(
        "drew cubic splines through fit points that have no control points",
        1,
    );
    let tangents =
        [curve.start_tangent, curve.end_tangent].map(|tangent| Some(flat(tangent).unit()));
    let tangents = tangents.map(|tangent| tangent.filter(|tangent| *tangent != Point::ZERO));
    Form::Spline(Box::new(Spline::through(&points, tangents, is_closed)))
}
