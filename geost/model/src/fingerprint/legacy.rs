//! The text that 0.1.0 hashed: what its types printed under `Debug`. No word here may change.
//!
//! A problem that 0.1.0 could not state has no such text. For a new shape, or a new field that is
//! not at its default, return `Err`: to skip it would accept the proof of another problem.
//!
//! Expressions are written by their `Display`, which the released checkpoints pin.

use std::fmt::{Error, Result, Write};

use geost_expr::{Expr, Formula};
use geost_shape::{Corner, InspectShape, Part, Range, Shape, ShapeKind};

use crate::object::{Object, Rotation, TimeWindow};
use crate::problem::{Objective, Problem, Unknown};

type Out<'a> = &'a mut dyn Write;

pub(super) fn write(out: Out<'_>, problem: &Problem) -> Result {
    let Problem {
        dimensions,
        unknowns,
        container,
        stock,
        objects,
        clearance,
        margin,
        rules,
        objective,
        items: _,
        index: _,
    } = problem;
    if !stock.is_empty() {
        return Err(Error);
    }
    write!(out, "({dimensions}, ")?;
    list(out, unknowns, unknown)?;
    out.write_str(", ")?;
    option(out, container, shape)?;
    out.write_str(", ")?;
    list(out, objects, object)?;
    write!(out, ", Expr({clearance}), Expr({margin}), ")?;
    list(out, rules, formula)?;
    out.write_str(", ")?;
    option(out, objective, |out, objective| match objective {
        Objective::Minimize(cost) => write!(out, "Minimize(Expr({cost}))"),
        Objective::Maximize(gain) => write!(out, "Maximize(Expr({gain}))"),
        Objective::MaximizePlaced => out.write_str("MaximizePlaced"),
    })?;
    out.write_str(")")
}

fn list<T>(out: Out<'_>, items: &[T], write: impl Fn(Out<'_>, &T) -> Result) -> Result {
    out.write_str("[")?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            out.write_str(", ")?;
        }
        write(out, item)?;
    }
    out.write_str("]")
}

fn option<T>(out: Out<'_>, item: &Option<T>, write: impl Fn(Out<'_>, &T) -> Result) -> Result {
    let Some(item) = item else {
        return out.write_str("None");
    };
    out.write_str("Some(")?;
    write(out, item)?;
    out.write_str(")")
}

fn measure(out: Out<'_>, measure: &Expr) -> Result {
    write!(out, "Expr({measure})")
}

fn formula(out: Out<'_>, formula: &Formula) -> Result {
    write!(out, "Formula({formula})")
}

fn unknown(out: Out<'_>, Unknown { name, range: own }: &Unknown) -> Result {
    write!(out, "Unknown {{ name: {name:?}, range: ")?;
    range(out, own)?;
    out.write_str(" }")
}

fn range(out: Out<'_>, Range { lower, upper }: &Range) -> Result {
    out.write_str("Range { lower: ")?;
    option(out, lower, measure)?;
    out.write_str(", upper: ")?;
    option(out, upper, measure)?;
    out.write_str(" }")
}

fn object(out: Out<'_>, object: &Object) -> Result {
    let Object {
        name,
        shapes,
        images: _,
        mirror,
        has_variants,
        count,
        value,
        at,
        within,
        grid,
        typed_grid: _,
        rotation: orientations,
        presence,
        // Empty once the problem is built, as is that of a shape.
        deferred: _,
    } = object;
    if *mirror {
        return Err(Error);
    }
    write!(out, "Object {{ name: {name:?}, shapes: ")?;
    list(out, shapes, shape)?;
    write!(out, ", has_variants: {has_variants}, count: {count}")?;
    write!(out, ", value: Expr({value}), at: ")?;
    option(out, at, |out, at| list(out, at, measure))?;
    out.write_str(", within: ")?;
    list(out, within, range)?;
    out.write_str(", grid: ")?;
    option(out, grid, |out, step| {
        let (numer, denom) = (step.numer(), step.denom());
        write!(out, "Ratio {{ numer: {numer}, denom: {denom} }}")
    })?;
    out.write_str(", rotation: ")?;
    rotation(out, orientations)?;
    out.write_str(", presence: ")?;
    option(out, presence, |out, TimeWindow { start, duration }| {
        out.write_str("Presence { start: ")?;
        range(out, start)?;
        write!(out, ", duration: Expr({duration}) }}")
    })?;
    out.write_str(", deferred: Deferred(None) }")
}

fn rotation(out: Out<'_>, rotation: &Rotation) -> Result {
    match rotation {
        Rotation::None => out.write_str("None"),
        Rotation::Free => out.write_str("Free"),
        Rotation::Angles(angles) => {
            out.write_str("Angles(")?;
            list(out, angles, measure)?;
            out.write_str(")")
        }
        Rotation::Turns(turns) => {
            out.write_str("Turns(")?;
            list(out, turns, |out, turn| {
                write!(out, "AxisTurn({:?})", turn.matrix())
            })?;
            out.write_str(")")
        }
    }
}

fn shape(out: Out<'_>, shape: &Shape) -> Result {
    out.write_str("Shape { kind: ")?;
    match shape.kind() {
        ShapeKind::Box { size } => {
            out.write_str("Box { size: ")?;
            list(out, size, measure)
        }
        ShapeKind::Ball { radius } => write!(out, "Ball {{ radius: Expr({radius})"),
        ShapeKind::Ellipsoid { radii } => {
            out.write_str("Ellipsoid { radii: ")?;
            list(out, radii, measure)
        }
        ShapeKind::Capsule { radius, length } => write!(
            out,
            "Capsule {{ radius: Expr({radius}), length: Expr({length})"
        ),
        ShapeKind::Cylinder { radius, height } => write!(
            out,
            "Cylinder {{ radius: Expr({radius}), height: Expr({height})"
        ),
        ShapeKind::Polygon { corners } => {
            out.write_str("Polygon { corners: ")?;
            list(out, corners, corner)
        }
        ShapeKind::Formula { inside, bounds } => {
            write!(out, "Formula {{ inside: Formula({inside}), bounds: ")?;
            list(out, bounds, |out, ends| list(out, ends, measure))
        }
        ShapeKind::Union { parts } => {
            out.write_str("Union { parts: ")?;
            list(out, parts, part)
        }
    }?;
    out.write_str(" }, holes: ")?;
    list(out, shape.holes(), part)?;
    out.write_str(", deferred: Deferred(None) }")
}

fn corner(out: Out<'_>, Corner { x, y, bulge }: &Corner) -> Result {
    write!(
        out,
        "Corner {{ x: Expr({x}), y: Expr({y}), bulge: Expr({bulge}) }}"
    )
}

fn part(out: Out<'_>, Part { shape: own, offset }: &Part) -> Result {
    out.write_str("Part { shape: ")?;
    shape(out, own)?;
    out.write_str(", offset: ")?;
    list(out, offset, measure)?;
    out.write_str(" }")
}
