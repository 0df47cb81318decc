//! The JSON of sparrow and jagua-rs: a strip, or bins.

use super::outline::{Corner, Figure};
use super::{float, listed, named, note_unread, required, strip};
use crate::file::document::{Node, unknown_word};
use crate::file::error::Fault;

pub(super) fn problem<'t>(root: &Node<'t>, notes: &mut Vec<String>) -> Result<Node<'t>, Fault> {
    note_unread(listed(root, "items"), &["min_quality"], notes);
    let problem = match root.get("strip_height") {
        Some(height) => strip(root.span, 0, height.clone()),
        None => {
            note_unread(listed(root, "bins"), &["zones"], notes);
            let bins = listed(root, "bins").iter().enumerate().map(bin);
            (root.span.table([])).with_list("stock", bins.collect::<Result<_, _>>()?)
        }
    };
    let items = listed(root, "items").iter().enumerate().map(item);
    Ok(problem.with_list("object", items.collect::<Result<_, _>>()?))
}

fn item<'t>((index, item): (usize, &Node<'t>)) -> Result<Node<'t>, Fault> {
    let rotate = match item.get("allowed_orientations") {
        None => item.span.text("free"),
        Some(angles) if angles.one_or_many().is_empty() => item.span.text("none"),
        Some(angles) => angles.clone(),
    };
    let object = named("item", index, shape(required(item, "shape")?)?.node);
    Ok(object
        .with("count", required(item, "demand")?.clone())
        .with("rotate", rotate))
}

fn bin<'t>((index, bin): (usize, &Node<'t>)) -> Result<Node<'t>, Fault> {
    let stock = named("bin", index, shape(required(bin, "shape")?)?.node);
    Ok(stock
        .with("count", required(bin, "stock")?.clone())
        .with("cost", required(bin, "cost")?.clone()))
}

fn shape<'t>(shape: &Node<'t>) -> Result<Figure<'t>, Fault> {
    const TYPES: [&str; 4] = ["simple_polygon", "polygon", "multi_polygon", "rectangle"];
    let (kind, data) = (required(shape, "type")?, required(shape, "data")?);
    match kind.text()? {
        "simple_polygon" => ring(data),
        "polygon" => polygon(data),
        "multi_polygon" => {
            let parts = data.one_or_many().iter().map(polygon);
            Ok(Figure::union(data.span, parts.collect::<Result<_, _>>()?))
        }
        "rectangle" => {
            let number = |key| float(required(data, key)?);
            let sides = [required(data, "width")?, required(data, "height")?];
            Figure::rectangle(data.span, [number("x_min")?, number("y_min")?], sides)
        }
        other => Err(kind.fault(unknown_word("type", other, &TYPES))),
    }
}

fn polygon<'t>(data: &Node<'t>) -> Result<Figure<'t>, Fault> {
    let holes = listed(data, "inner").iter().map(ring);
    Ok(ring(required(data, "outer")?)?.with_holes(holes.collect::<Result<_, _>>()?))
}

fn ring<'t>(points: &Node<'t>) -> Result<Figure<'t>, Fault> {
    let corner = |point: &Node<'t>| match point.one_or_many() {
        [x, y] => Corner::new(x, y),
        _ => Err(point.expected("[x, y]")),
    };
    let corners = points.one_or_many().iter().map(corner);
    Ok(Figure::polygon(
        points.span,
        corners.collect::<Result<_, _>>()?,
    ))
}
