//! Shapes, for the container, objects, parts and holes alike.

use geost_expr::Expr;
use geost_shape::Shape;

use super::nested_fields;
use crate::file::document::{Fields, Node, unknown_word};
use crate::file::error::{Fault, FileFault};

pub(super) const KEYS: &[&str] = &[
    "shape", "holes", "size", "radius", "diameter", "radii", "length", "height", "points",
    "inside", "bounds", "parts",
];

/// The key that a part or a hole has besides those of its shape.
pub(super) const PART_KEYS: &[&str] = &["offset"];

pub(super) struct Kind {
    pub names: &'static [&'static str],
    pub measures: &'static [&'static str],
    read: fn(Fields) -> Result<Shape, Fault>,
}

pub(super) const KINDS: [Kind; 8] = [
    Kind {
        names: &["box", "rectangle"],
        measures: &["size"],
        read: |fields| {
            Ok(Shape::cuboid(fields.required(
                "a box",
                "size",
                Node::expressions,
            )?))
        },
    },
    Kind {
        names: &["ball", "circle", "disc", "disk", "sphere"],
        measures: &["radius", "diameter"],
        read: |fields| Ok(Shape::ball(radius(fields, "a ball")?)),
    },
    Kind {
        names: &["ellipse", "ellipsoid"],
        measures: &["radii"],
        read: |fields| {
            Ok(Shape::ellipsoid(fields.required(
                "an ellipse",
                "radii",
                Node::expressions,
            )?))
        },
    },
    Kind {
        names: &["capsule"],
        measures: &["radius", "diameter", "length"],
        read: |fields| {
            let radius = radius(fields, "a capsule")?;
            Ok(Shape::capsule(
                radius,
                fields.required("a capsule", "length", Node::expression)?,
            ))
        },
    },
    Kind {
        names: &["cylinder"],
        measures: &["radius", "diameter", "height"],
        read: |fields| {
            let radius = radius(fields, "a cylinder")?;
            Ok(Shape::cylinder(
                radius,
                fields.required("a cylinder", "height", Node::expression)?,
            ))
        },
    },
    Kind {
        names: &["polygon"],
        measures: &["points"],
        read: |fields| {
            Ok(Shape::polygon(fields.required(
                "a polygon",
                "points",
                |points| points.each(Node::expressions),
            )?))
        },
    },
    Kind {
        names: &["formula"],
        measures: &["inside", "bounds"],
        read: |fields| {
            let inside = fields.required("a formula", "inside", Node::formula)?;
            let ends = |axis: &Node| axis.array::<_, 2>("[lower, upper]", Node::expression);
            Ok(Shape::formula(
                inside,
                fields.required("a formula", "bounds", |bounds| bounds.each(ends))?,
            ))
        },
    },
    Kind {
        names: &["union"],
        measures: &["parts"],
        read: |fields| {
            let parts = fields
                .get("parts")
                .ok_or_else(|| fields.missing("a union needs `parts`"))?;
            Ok(Shape::union(read_parts(parts)?))
        },
    },
];

impl Kind {
    pub(super) fn named(node: &Node) -> Result<&'static Self, Fault> {
        let typed = node.text().map_err(|fault| fault.under("shape"))?;
        KINDS
            .iter()
            .find(|kind| kind.names.iter().any(|name| node.is_word(name)))
            .ok_or_else(|| {
                let names: Vec<_> = KINDS.iter().flat_map(|kind| kind.names).copied().collect();
                node.fault(unknown_word("shape", typed, &names))
            })
    }
}

/// The shape described by these fields, among which others may stand.
pub(super) fn read(fields: Fields) -> Result<Shape, Fault> {
    let name = fields
        .get("shape")
        .ok_or_else(|| fields.missing("`shape` is missing, as in shape = \"box\""))?;
    let kind = Kind::named(name)?;
    let foreign = KINDS
        .iter()
        .flat_map(|other| other.measures)
        .filter(|key| !kind.measures.contains(key));
    if let Some((key, entry)) = fields.any_of(foreign) {
        let cause = format!(
            "the shape `{}` has no `{key}`; it takes `{}`",
            kind.names[0],
            kind.measures.join("`, `")
        );
        return Err(entry.key_span.fault(FileFault::Key, cause));
    }
    let shape = (kind.read)(fields)?;
    let holes = fields
        .get("holes")
        .map(read_parts)
        .transpose()?
        .unwrap_or_default();
    Ok(holes
        .into_iter()
        .fold(shape, |shape, (hole, offset)| shape.hole(hole, offset)))
}

/// A table that holds a shape and nothing else.
pub(super) fn read_alone(node: &Node) -> Result<Shape, Fault> {
    read(nested_fields(node, &[KEYS])?)
}

fn read_parts(node: &Node) -> Result<Vec<(Shape, Vec<Expr>)>, Fault> {
    node.each(|part| {
        let fields = nested_fields(part, &[KEYS, PART_KEYS])?;
        Ok((
            read(fields)?,
            fields
                .optional("offset", Node::expressions)?
                .unwrap_or_default(),
        ))
    })
}

fn radius(fields: Fields, owner: &str) -> Result<Expr, Fault> {
    fields.at_most_one_of(&["radius", "diameter"])?;
    let halved = fields
        .optional("diameter", Node::expression)?
        .map(|diameter| diameter / Expr::from(2));
    (fields.optional("radius", Node::expression)?.or(halved))
        .ok_or_else(|| fields.missing(format!("{owner} needs `radius` or `diameter`")))
}
