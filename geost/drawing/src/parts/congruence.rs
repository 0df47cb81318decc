//! Finds the parts that are one part, moved and turned. A mirror image is another part.

use std::collections::{BTreeMap, HashSet};

use super::Context;
use super::nesting::Forest;
use crate::entity::Entity;
use crate::geometry::{Affine, Point, Segment};
use crate::tuning::{CONGRUENT, IDENTICAL};

/// How many classes of nearly one spread, and how many turns, a part is tried against.
const TRIES: usize = 64;

pub(super) struct Class {
    /// Each outline, with the motion that lays it on the first.
    pub copies: Vec<(usize, Affine)>,
    figure: Figure,
}

/// Points that fix a part whichever way its contours run and wherever they start.
struct Figure {
    centre: Point,
    /// From the centre, each with a length that tells what it marks. Sorted by [`rank`].
    landmarks: Vec<(Point, f64)>,
    /// The mean distance of the landmarks from the centre, with their lengths.
    spread: f64,
    /// The diagonal of its bounding box.
    size: f64,
}

/// Along no direction that a drawing favours.
fn rank(point: Point) -> f64 {
    point.dot(Point::new(0.8191, 0.5736))
}

/// Whether the entities of the part `first` can be cut for `copy`, with no change of layer or colour.
pub(super) fn shares_cuts(forest: &Forest, entities: &[Entity], first: usize, copy: usize) -> bool {
    let pens = |outline: usize| {
        [vec![outline], forest.children[outline].clone()].map(|loops| {
            let own = loops.iter().flat_map(|&one| &forest.loops[one].entities);
            own.map(|&index| &entities[index].pen)
                .collect::<HashSet<_>>()
        })
    };
    let first_pens = pens(first);
    // With more pens than one for the outline and one for the holes, copies may swap them.
    first_pens.iter().all(|set| set.len() <= 1) && pens(copy) == first_pens
}

pub(super) fn classes(forest: &Forest, entities: &[Entity], context: &mut Context) -> Vec<Class> {
    let mut outlines: Vec<_> = forest.outlines().collect();
    // The first drawn gives its class its way up.
    outlines.sort_by_key(|&outline| forest.loops[outline].entities.iter().min().copied());
    let mut classes = Vec::<Class>::new();
    let mut by_spread = BTreeMap::<(usize, u64, usize), ()>::new();
    for outline in outlines {
        let figure = Figure::new(forest, outline);
        let key = |spread: f64, class| (figure.landmarks.len(), spread.max(0.0).to_bits(), class);
        let reach = 2.0 * CONGRUENT * figure.size;
        let alike =
            by_spread.range(key(figure.spread - reach, 0)..=key(figure.spread + reach, usize::MAX));
        let found = alike.take(TRIES).find_map(|(&(_, _, class), ())| {
            let turns = context.options.turns.as_deref();
            let (first, other) = (classes[class].copies[0].0, &classes[class].figure);
            let motion = figure.motion_onto(other, turns, CONGRUENT * figure.size)?;
            if shares_cuts(forest, entities, first, outline) {
                return Some((class, motion));
            }
            // Its own entities will be cut, while the certificate speaks of the first's.
            Some((
                class,
                figure.motion_onto(other, turns, IDENTICAL * figure.size)?,
            ))
        });
        if let Some((class, motion)) = found {
            let is_turned = motion.x != Affine::IDENTITY.x;
            context.notes.tally(
                "took turned parts for copies of others",
                usize::from(is_turned),
            );
            classes[class].copies.push((outline, motion));
        } else {
            by_spread.insert(key(figure.spread, classes.len()), ());
            let copies = vec![(outline, Affine::IDENTITY)];
            classes.push(Class { copies, figure });
        }
    }
    let area = |class: &Class| forest.loops[class.copies[0].0].ring.area.abs();
    classes.sort_by(|a, b| area(b).total_cmp(&area(a)));
    classes
}

impl Figure {
    fn new(forest: &Forest, outline: usize) -> Self {
        let mut landmarks = Vec::new();
        for one in forest.part(outline).map(|index| &forest.loops[index]) {
            match one.ring.as_circle() {
                Some((centre, radius)) => landmarks.push((centre, -radius)),
                None => (one.segments.iter()).for_each(|segment| mark(segment, &mut landmarks)),
            }
        }
        let (origin, share) = (landmarks[0].0, (landmarks.len() as f64).recip());
        let offsets = landmarks.iter().map(|(point, _)| *point - origin);
        let centre = origin + offsets.fold(Point::ZERO, |sum, offset| sum + offset) * share;
        landmarks
            .iter_mut()
            .for_each(|landmark| landmark.0 = landmark.0 - centre);
        landmarks.sort_by(|a, b| rank(a.0).total_cmp(&rank(b.0)));
        let spreads = landmarks
            .iter()
            .map(|(point, length)| point.length() + length.abs());
        Self {
            centre,
            spread: spreads.sum::<f64>() * share,
            landmarks,
            size: forest.loops[outline].ring.bounds.diagonal(),
        }
    }

    fn motion_onto(&self, other: &Self, degrees: Option<&[f64]>, near: f64) -> Option<Affine> {
        let turns: Vec<_> = match degrees {
            Some(degrees) => degrees
                .iter()
                .map(|degrees| Point::bearing(-degrees))
                .collect(),
            None => {
                let points = self.landmarks.iter().map(|landmark| landmark.0);
                let far = points.max_by(|a, b| a.length().total_cmp(&b.length()))?;
                let images = other.landmarks.iter().map(|landmark| landmark.0);
                let images = images.filter(|image| (image.length() - far.length()).abs() <= near);
                images
                    .map(|image| Point::polar(far.angle_to(image)))
                    .take(TRIES)
                    .collect()
            }
        };
        let turn = std::iter::once(Affine::IDENTITY.x)
            .chain(turns)
            .find(|&turn| {
                let back = Point::new(turn.x, -turn.y);
                self.lies_on(other, turn, near) && other.lies_on(self, back, near)
            })?;
        Some(Affine::shift(other.centre) * Affine::turn(turn) * Affine::shift(-self.centre))
    }

    fn lies_on(&self, other: &Self, turn: Point, near: f64) -> bool {
        self.landmarks.iter().all(|&(point, length)| {
            let point = point.turned(turn);
            let first = (other.landmarks).partition_point(|at| rank(at.0) < rank(point) - near);
            let rest = other.landmarks[first..].iter();
            let mut beside = rest.take_while(|at| rank(at.0) <= rank(point) + near);
            beside.any(|at| at.0.distance(point) <= near && (at.1 - length).abs() <= 2.0 * near)
        })
    }
}

fn mark(segment: &Segment, landmarks: &mut Vec<(Point, f64)>) {
    let chord = segment.start().distance(segment.end());
    landmarks.push((segment.start(), 0.0));
    match segment {
        Segment::Edge(edge) => landmarks.push((edge.middle(), chord)),
        Segment::Curve(curve) => {
            let steps = curve.controls.len() as u8;
            let at = |step| (curve.point(f64::from(step) / f64::from(steps)), chord);
            landmarks.extend((1..steps).map(at));
        }
    }
}
