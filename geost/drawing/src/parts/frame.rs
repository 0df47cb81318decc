//! The border and title block of a drawing sheet, which would turn every part into a hole.

use super::Context;
use super::layers::has_word;
use super::nesting::Forest;
use crate::entity::Entity;
use crate::error::Outcome;
use crate::geometry::{Point, Ring};
use crate::notes::short;

/// How the names of layers for a border start, or a word in them.
const BORDER: [&str; 6] = [
    "border",
    "title",
    "frame",
    "rahmen",
    "schriftfeld",
    "cartouche",
];

/// ISO A4 to A0 and ANSI A to E, in millimetres.
const PAPER: [[f64; 2]; 10] = [
    [210.0, 297.0],
    [297.0, 420.0],
    [420.0, 594.0],
    [594.0, 841.0],
    [841.0, 1189.0],
    [215.9, 279.4],
    [279.4, 431.8],
    [431.8, 558.8],
    [558.8, 863.6],
    [863.6, 1117.6],
];

/// A rectangle around all else is a border only on two of three signs: it has the size of paper,
/// its layer says so, or what it holds has holes in turn. One sign earns a note.
pub(super) fn without_frame(
    forest: Forest,
    entities: &[Entity],
    context: &mut Context,
) -> Outcome<Forest> {
    let is_alone = forest.depths.iter().filter(|depth| **depth == 0).count() == 1;
    if !is_alone || forest.children[0].is_empty() || !is_rectangle(&forest.loops[0].ring) {
        return Ok(forest);
    }
    let layer = |index: usize| &entities[forest.loops[index].entities[0]].pen.layer;
    let Point { x, y } = forest.loops[0].ring.bounds.size();
    let sides = [x.min(y), x.max(y)].map(|side| side * context.options.unit.millimetres());
    let is_paper =
        (PAPER.iter()).any(|paper| (0..2).all(|axis| (paper[axis] - sides[axis]).abs() < 0.5));
    let is_named = has_word(layer(0), &BORDER);
    let is_deep = forest.depths.contains(&2);
    let what = format!(
        "the rectangle of {} × {} around the drawing",
        short(x),
        short(y)
    );
    let signs = [is_paper, is_named, is_deep]
        .map(usize::from)
        .iter()
        .sum::<usize>();
    if signs < 2 || context.options.names(layer(0)) {
        if signs > 0 && context.options.layers.is_empty() {
            context.notes.say(format!(
                "took {what} for a part; if it is a border, name the layers of the parts with --layer"
            ));
        }
        return Ok(forest);
    }
    let is_border = |index: usize| {
        let ring = &forest.loops[index].ring;
        let is_inner_border = is_rectangle(ring) && ring.area.abs() > 0.75 * x * y;
        is_inner_border || (is_named && has_word(layer(index), &BORDER))
    };
    let is_kept: Vec<_> = (0..forest.loops.len())
        .map(|index| !is_border(index))
        .collect();
    if !is_kept.contains(&true) {
        return Ok(forest);
    }
    context.notes.say(format!(
        "ignored {what} as a border; to keep it, name its layer `{}` with --layer",
        layer(0)
    ));
    let kept = forest.into_loops().filter(|(index, _)| is_kept[*index]);
    Forest::new(kept.map(|(_, kept)| kept).collect(), context)
}

fn is_rectangle(ring: &Ring) -> bool {
    let Point { x, y } = ring.bounds.size();
    ring.area.abs() > (1.0 - 1e-6) * x * y
}
