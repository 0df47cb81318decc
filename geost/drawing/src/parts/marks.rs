//! Gives text, dimensions and open lines to the parts that they lie in.

use super::nesting::{Forest, samples};
use super::piece::Piece;
use super::{Context, plural};
use crate::entity::Entity;
use crate::error::Outcome;
use crate::geometry::{Bounds, Edge, Point, rough_edges};

enum Place {
    In(usize),
    /// Along a contour of this part.
    Along(usize),
    Hole,
    Outside,
}

/// For each outline, the entities that travel with it.
pub(super) fn assign(
    entities: &[Entity],
    open: &[Piece],
    engraved: &[Piece],
    forest: &Forest,
    context: &mut Context,
) -> Outcome<Vec<Vec<usize>>> {
    let join = context.join;
    let lines = |piece: &Piece, may_repeat: bool| (piece.entity, points(&piece.edges), may_repeat);
    // A piece shorter than `join` lies along the contour because it is a link of it.
    let open = open.iter().map(|piece| lines(piece, piece.length > join));
    let others = entities
        .iter()
        .enumerate()
        .filter(|(_, entity)| !entity.form.is_line());
    let others = others.map(|(index, Entity { form, .. })| {
        (
            index,
            [points(&rough_edges(&form.segments())), form.anchors()].concat(),
            false,
        )
    });
    let mut marks = vec![Vec::new(); forest.loops.len()];
    for (entity, points, may_repeat) in open
        .chain(engraved.iter().map(|piece| lines(piece, false)))
        .chain(others)
    {
        let what = plural(&entities[entity].form);
        let line = match place(&points, forest, context)? {
            Place::Along(_) if may_repeat => "dropped lines that are drawn twice".to_owned(),
            Place::In(outline) | Place::Along(outline) => {
                marks[outline].push(entity);
                format!("kept {what} inside parts as engraving")
            }
            Place::Hole => format!("ignored {what} in holes"),
            Place::Outside => format!("ignored {what} that lie within no part"),
        };
        context.notes.tally(&line, 1);
    }
    marks.iter_mut().for_each(|own| own.sort_unstable());
    Ok(marks)
}

fn points(edges: &[Edge]) -> Vec<Point> {
    let halves = edges.iter().flat_map(Edge::halves);
    (halves.flat_map(|half| samples(&half)))
        .chain(edges.iter().map(|edge| edge.to))
        .collect()
}

fn place(points: &[Point], forest: &Forest, context: &Context) -> Outcome<Place> {
    let bounds = Bounds::of(points.iter().copied());
    let (mut is_in_hole, mut is_along) = (false, false);
    for index in forest.near(&bounds, context)? {
        let own = &forest.loops[index].ring.bounds;
        let near = forest.nearness(own);
        if points.is_empty() || !own.grown(near).encloses(&bounds) {
            continue;
        }
        let sides = forest.sides(index, points, near, context)?;
        if sides.outside.is_some() {
            continue;
        }
        is_along |= sides.inside.is_none();
        is_in_hole |= sides.inside.is_some() && !forest.is_outline(index);
        if forest.is_outline(index) {
            return Ok(match (is_in_hole, is_along) {
                (true, _) => Place::Hole,
                (_, true) => Place::Along(index),
                _ => Place::In(index),
            });
        }
    }
    Ok(Place::Outside)
}
