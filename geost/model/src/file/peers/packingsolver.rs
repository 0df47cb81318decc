//! The JSON of packingsolver's `irregular` solver.

use std::f64::consts::TAU;

use geost_shape::limits::OBJECTS;

use super::outline::{Corner, Figure};
use super::{float, listed, named, note_unread, required, strip};
use crate::file::document::{Node, Value, unknown_word};
use crate::file::error::Fault;

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    FewestBins,
    CheapestBins,
    Knapsack,
    /// Along this axis.
    Strip(usize),
}

pub(super) fn problem<'t>(root: &Node<'t>, notes: &mut Vec<String>) -> Result<Node<'t>, Fault> {
    let (span, goal) = (root.span, goal(root)?);
    let (bins, items) = (listed(root, "bin_types"), listed(root, "item_types"));
    let parameters = listed(root, "parameters");
    note_unread(parameters, &["spacing", "quality_rules"], notes);
    note_unread(bins, &["fixed_items"], notes);
    let is_positive = |node: &Node| float(node).is_ok_and(|number| number > 0.0);
    if (bins.iter()).any(|bin| bin.get("copies_min").is_some_and(is_positive)) {
        notes.push("ignored the key `copies_min`".to_owned());
    }

    let spacing = (parameters.first()).and_then(|all| all.get("item_item_minimum_spacing"));
    let mut room = 0.0;
    let mut problem = match (goal, bins) {
        (Goal::Strip(axis), [bin]) => strip(
            span,
            axis,
            required(bin, ["height", "width"][axis])?.clone(),
        ),
        (Goal::Strip(_), _) | (_, []) => {
            return Err(
                required(root, "bin_types")?.fault("expected a bin, and only one for a strip")
            );
        }
        _ => {
            let kinds = bins.iter().enumerate();
            let kinds = kinds.map(|(index, bin)| stock(index, bin, goal, &mut room));
            span.table([])
                .with_list("stock", kinds.collect::<Result<_, _>>()?)
        }
    };
    if goal == Goal::Knapsack {
        problem = problem.with("maximize", span.text("placed"));
    }
    let objects = items.iter().enumerate();
    let objects = objects.map(|(index, item)| object(index, item, goal, room, notes));
    let objects = objects.collect::<Result<_, _>>()?;
    Ok(problem
        .with_all(spacing.map(|spacing| ("clearance", spacing.clone())))
        .with_all(margin(parameters, bins, notes)?.map(|margin| ("margin", margin)))
        .with_list("object", objects))
}

fn goal(root: &Node) -> Result<Goal, Fault> {
    let Some(objective) = root.get("objective") else {
        return Ok(Goal::FewestBins);
    };
    let word = objective.text()?.to_lowercase().replace(['-', '_'], "");
    match word.trim_end_matches("withleftovers") {
        "binpacking" | "bpp" | "bppl" | "feasibility" | "default" => Ok(Goal::FewestBins),
        "variablesizedbinpacking" | "vbpp" => Ok(Goal::CheapestBins),
        "knapsack" | "kp" => Ok(Goal::Knapsack),
        "opendimensionx" | "odx" => Ok(Goal::Strip(0)),
        "opendimensiony" | "ody" => Ok(Goal::Strip(1)),
        _ => Err(objective.fault(
            "geost reads the objectives bin-packing, variable-sized-bin-packing, knapsack, \
             open-dimension-x and open-dimension-y",
        )),
    }
}

/// A problem has one margin, so the greatest serves for all bins.
fn margin<'t>(
    parameters: &[Node<'t>],
    bins: &[Node<'t>],
    notes: &mut Vec<String>,
) -> Result<Option<Node<'t>>, Fault> {
    const KEY: &str = "item_bin_minimum_spacing";
    let general = parameters.first().and_then(|all| all.get(KEY));
    let mut margins = Vec::new();
    for node in bins.iter().map(|bin| bin.get(KEY).or(general)) {
        margins.push((node.map_or(Ok(0.0), float)?, node));
    }
    if margins.windows(2).any(|pair| pair[0].0 != pair[1].0) {
        notes.push(format!("the bins differ in `{KEY}`; took the greatest"));
    }
    let greatest = margins.iter().max_by(|a, b| a.0.total_cmp(&b.0));
    Ok(greatest.and_then(|(_, node)| node.cloned()))
}

/// A number that is given, and is not the -1 that stands for a default.
fn stated<'n, 't>(table: &'n Node<'t>, key: &str) -> Option<&'n Node<'t>> {
    table.get(key).filter(|node| float(node).ok() != Some(-1.0))
}

/// Short enough to add up exactly at little cost.
fn short(area: f64) -> f64 {
    format!("{area:.9e}").parse().unwrap_or(area)
}

fn stock<'t>(index: usize, bin: &Node<'t>, goal: Goal, room: &mut f64) -> Result<Node<'t>, Fault> {
    let defects = listed(bin, "defects").iter().map(shape);
    let (span, figure) = (bin.span, shape(bin)?);
    let area = figure.area;
    let figure = figure.with_holes(defects.collect::<Result<_, _>>()?);
    let count = match (bin.get("copies"), stated(bin, "copies")) {
        (_, Some(copies)) => copies.clone(),
        (Some(_), None) => span.text("inf"),
        (None, None) => span.number(1),
    };
    *room += area * float(&count).unwrap_or(f64::INFINITY);
    let cost = (goal == Goal::CheapestBins)
        .then(|| stated(bin, "cost").map_or_else(|| span.number(short(area)), Node::clone));
    Ok(named("bin", index, figure.node)
        .with("count", count)
        .with_all(cost.map(|cost| ("cost", cost))))
}

fn object<'t>(
    index: usize,
    item: &Node<'t>,
    goal: Goal,
    room: f64,
    notes: &mut Vec<String>,
) -> Result<Node<'t>, Fault> {
    let span = item.span;
    let figure = match item.get("shapes") {
        Some(shapes) => {
            let parts = shapes.one_or_many().iter().map(shape);
            Figure::union(span, parts.collect::<Result<_, _>>()?)
        }
        None => shape(item)?,
    };
    let count = match (item.get("copies"), stated(item, "copies")) {
        (_, Some(copies)) => copies.clone(),
        (None, None) => span.number(1),
        (Some(_), None) if goal == Goal::Knapsack && room / figure.area < OBJECTS as f64 => {
            span.number((room / figure.area).ceil())
        }
        (Some(copies), None) => return Err(copies.fault("there is no end to these copies")),
    };
    let value = (goal == Goal::Knapsack).then(|| {
        stated(item, "profit").map_or_else(|| span.number(short(figure.area)), Node::clone)
    });
    let mut note = |what: &str| notes.push(format!("item{index}: {what}"));
    Ok(named("item", index, figure.node)
        .with("count", count)
        .with_all(value.map(|value| ("value", value)))
        .with_all(freedom(item, &mut note)?))
}

fn is_set(table: &Node, key: &str) -> bool {
    (table.get(key)).is_some_and(|node| matches!(node.value, Value::Boolean(true)))
}

/// The keys `rotate` and `mirror`. Where ours cannot say the same, they allow less.
fn freedom<'t>(
    item: &Node<'t>,
    note: &mut impl FnMut(&str),
) -> Result<Vec<(&'static str, Node<'t>)>, Fault> {
    let (mut plain, mut mirrored) = (Vec::new(), Vec::new());
    for range in listed(item, "allowed_rotations") {
        let ends = [required(range, "start")?, required(range, "end")?];
        let side = match is_set(range, "mirror") {
            true => &mut mirrored,
            false => &mut plain,
        };
        side.push([float(ends[0])?, float(ends[1])?]);
    }
    let is_free = |ranges: &[[f64; 2]]| ranges.iter().any(|[start, end]| end - start >= 360.0);
    let mut keys = Vec::new();
    if is_free(&plain) {
        keys.push(("rotate", item.span.text("free")));
    } else if !plain.is_empty() {
        if plain.iter().any(|[start, end]| start != end) {
            note("of each range of rotations, only the ends are used");
        }
        let mut angles = plain.concat();
        angles.sort_by(f64::total_cmp);
        angles.dedup();
        keys.push(("rotate", item.span.numbers(angles)));
    } else if !mirrored.is_empty() {
        return Err(item.fault("an item that must be mirrored is not supported"));
    }
    let is_alike = is_free(&mirrored) || plain.iter().all(|range| mirrored.contains(range));
    if is_set(item, "allow_mirroring") || (!mirrored.is_empty() && is_alike) {
        keys.push(("mirror", item.span.truth(true)));
    } else if !mirrored.is_empty() {
        note("it may be mirrored at only some of its angles, so it is never mirrored");
    }
    Ok(keys)
}

fn shape<'t>(shape: &Node<'t>) -> Result<Figure<'t>, Fault> {
    const TYPES: [&str; 4] = ["polygon", "rectangle", "circle", "general"];
    let (span, kind) = (shape.span, required(shape, "type")?);
    let origin = || {
        let number = |key| shape.get(key).map_or(Ok(0.0), float);
        Ok::<_, Fault>([number("x")?, number("y")?])
    };
    let outline = match kind.text()? {
        "rectangle" => {
            let sides = [required(shape, "width")?, required(shape, "height")?];
            Figure::rectangle(span, origin()?, sides)?
        }
        "circle" => Figure::circle(span, origin()?, float(required(shape, "radius")?)?),
        "polygon" => {
            let corners = required(shape, "vertices")?.one_or_many().iter();
            Figure::polygon(span, corners.map(corner).collect::<Result<_, _>>()?)
        }
        "general" => match required(shape, "elements")?.one_or_many() {
            [only] => {
                let centre = corner(required(only, "center")?)?.at;
                let [x, y] = corner(required(only, "start")?)?.at;
                Figure::circle(span, centre, (x - centre[0]).hypot(y - centre[1]))
            }
            all => Figure::polygon(span, all.iter().map(element).collect::<Result<_, _>>()?),
        },
        other => return Err(kind.fault(unknown_word("type", other, &TYPES))),
    };
    let holes = listed(shape, "holes").iter().map(self::shape);
    Ok(outline.with_holes(holes.collect::<Result<_, _>>()?))
}

fn corner<'t>(point: &Node<'t>) -> Result<Corner<'t>, Fault> {
    Corner::new(required(point, "x")?, required(point, "y")?)
}

/// The start of a line segment or a circular arc.
fn element<'t>(element: &Node<'t>) -> Result<Corner<'t>, Fault> {
    let mut start = corner(required(element, "start")?)?;
    if required(element, "type")?.text()?.starts_with(['l', 'L']) {
        return Ok(start);
    }
    let centre = corner(required(element, "center")?)?.at;
    let bearing = |[x, y]: [f64; 2]| (y - centre[1]).atan2(x - centre[0]);
    let turn = (bearing(corner(required(element, "end")?)?.at) - bearing(start.at)).rem_euclid(TAU);
    let is_anticlockwise = is_set(element, "anticlockwise")
        || (element.get("orientation")).is_some_and(|word| word.is_word("anticlockwise"));
    let sweep = if is_anticlockwise { turn } else { turn - TAU };
    start.bulge = ((sweep / 4.0).tan() * 1e14).round() / 1e14;
    Ok(start)
}
