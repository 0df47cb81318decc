//! What the layers of a drawing are for.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Context;
use super::piece::Piece;
use crate::entity::Entity;
use crate::error::{DrawingError, Outcome};
use crate::notes::Notes;
use crate::options::{Options, is_among};
use crate::pen::{LABEL_LAYER, SHEET_LAYER};

/// How the names of layers for engraving start, or a word in them.
const ENGRAVING: [&str; 9] = [
    "engrav", "etch", "score", "scoring", "marking", "scribe", "gravur", "bend", "pocket",
];

pub(super) fn has_word(layer: &str, starts: &[&str]) -> bool {
    let layer = layer.to_lowercase();
    let mut words = layer.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| starts.iter().any(|start| word.starts_with(start)))
}

/// Keeps the layers that were asked for, or else all that are meant to be drawn.
pub(super) fn select(
    mut entities: Vec<Entity>,
    options: &Options,
    notes: &mut Notes,
) -> Outcome<Vec<Entity>> {
    let mut counts = BTreeMap::<&str, usize>::new();
    (entities.iter()).for_each(|entity| *counts.entry(&entity.pen.layer).or_default() += 1);
    if !options.layers.is_empty() && !counts.keys().any(|layer| is_among(layer, &options.layers)) {
        let layers: Vec<_> = counts.keys().take(20).copied().collect();
        return Err(DrawingError::geometry(format!(
            "nothing is on the layer `{}`; the drawing uses `{}`",
            options.layers.join("` or `"),
            layers.join("`, `")
        )));
    }
    let present: Vec<_> = counts.keys().map(|&layer| layer.to_owned()).collect();
    for name in
        (options.layers.iter().chain(&options.engrave)).filter(|name| !is_among(name, &present))
    {
        notes.say(format!("nothing is on the layer `{name}`"));
    }
    let is_aside = |layer: &str| {
        [SHEET_LAYER, LABEL_LAYER, "defpoints"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(layer))
    };
    counts.retain(|layer, _| {
        !options.names(layer) && (!options.layers.is_empty() || is_aside(layer))
    });
    (counts.iter())
        .for_each(|(layer, count)| notes.tally(&format!("ignored the layer `{layer}`"), *count));
    let dropped: BTreeSet<_> = counts.into_keys().map(str::to_owned).collect();
    entities.retain(|entity| !dropped.contains(&entity.pen.layer));
    Ok(entities)
}

/// The pieces that may be cut, and those that are engraved even where they close. A guess from a
/// layer's name or from dashes is made only if it leaves something to cut.
pub(super) fn set_engraving_aside(
    pieces: Vec<Piece>,
    entities: &[Entity],
    context: &mut Context,
) -> (Vec<Piece>, Vec<Piece>) {
    let options = context.options;
    let mut verdicts = HashMap::new();
    let mut judge = |piece: &Piece| {
        let pen = &entities[piece.entity].pen;
        *verdicts.entry(pen).or_insert_with(|| {
            let is_guessed = pen.is_dashed
                || has_word(&pen.layer, &ENGRAVING) && !is_among(&pen.layer, &options.layers);
            (is_among(&pen.layer, &options.engrave), is_guessed)
        })
    };
    let may_guess = pieces.iter().any(|piece| judge(piece) == (false, false));
    let (engraved, cut): (Vec<_>, Vec<_>) = pieces.into_iter().partition(|piece| {
        let (is_named, is_guessed) = judge(piece);
        is_named || (is_guessed && may_guess)
    });
    for piece in &engraved {
        let pen = &entities[piece.entity].pen;
        let what = if pen.is_dashed {
            "dashed lines"
        } else {
            "lines"
        };
        let line = format!(
            "took {what} on the layer `{}` for engraving, not for contours",
            pen.layer
        );
        context.notes.tally(&line, 1);
    }
    (cut, engraved)
}
