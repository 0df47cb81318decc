//! From entities to parts: pieces are joined into contours, and contours nest into parts and holes.

mod congruence;
mod cover;
mod cycles;
mod frame;
mod gaps;
mod layers;
mod links;
mod marks;
mod nesting;
mod outline;
mod piece;
mod untangle;

use congruence::Class;
use nesting::Forest;
use outline::Grid;
use piece::{Loop, Piece};

use crate::artwork::{Artwork, Contour};
use crate::entity::{Entity, Form, Sketch};
use crate::error::{DrawingError, Outcome};
use crate::geometry::{Affine, Bounds, Point, rough_edges};
use crate::limits::Budget;
use crate::notes::{Notes, short, significant};
use crate::options::{Options, Role};
use crate::tuning::{ADDED_AREA, JOIN, TOLERANCE};

/// One part of a drawing, and its copies there.
///
/// Its frame has the lower left corner of its bounding box at the origin, or the centre if its
/// outline is a circle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// Its outline.
    pub outline: Contour,
    /// Its holes.
    pub holes: Vec<Contour>,
    /// Its width and height.
    pub size: [f64; 2],
    /// The entities of each copy. They differ in their engraving and their layers.
    pub copies: Vec<Artwork>,
}

/// What every step needs to know, and where it reports.
struct Context<'c> {
    options: &'c Options,
    notes: &'c mut Notes,
    to_file: Affine,
    join: f64,
    budget: Budget,
}

impl Context<'_> {
    /// A place, as the drawing's own program would show it.
    fn place(&self, point: Point) -> String {
        let noise = |number: f64| (number * 1e9).round() / 1e9;
        let Point { x, y } = self.to_file.point(point);
        format!("({}, {})", short(noise(x)), short(noise(y)))
    }

    fn length(&self, length: f64) -> String {
        format!("{} {}", significant(length, 3), self.options.unit)
    }
}

pub(crate) fn find(sketch: Sketch, options: &Options, notes: &mut Notes) -> Outcome<Vec<Part>> {
    let entities = layers::select(sketch.entities, options, notes)?;
    let pieces = Piece::all(&entities, notes)?;
    let extent = Bounds::hull(pieces.iter().map(|piece| piece.bounds)).diagonal();
    let mut context = Context {
        options,
        notes,
        to_file: sketch.to_file,
        join: options.join.unwrap_or(JOIN * extent).max(1e-12 * extent),
        budget: Budget::default(),
    };
    let (pieces, engraved) = layers::set_engraving_aside(pieces, &entities, &mut context);
    let (loops, open) = join(pieces, &mut context);
    let forest = frame::without_frame(Forest::new(loops, &mut context)?, &entities, &mut context)?;
    gaps::report(&open, &forest, &mut context)?;
    if forest.loops.is_empty() {
        return Err(no_part(&context));
    }
    let marks = marks::assign(&entities, &open, &engraved, &forest, &mut context)?;
    let mut parts = Vec::new();
    for class in congruence::classes(&forest, &entities, &mut context) {
        parts.push(part(&class, &forest, &entities, &marks, &mut context)?);
    }
    doubt_unit(&parts, &mut context);
    Ok(parts)
}

/// The closed contours, and the pieces that belong to none.
fn join(pieces: Vec<Piece>, context: &mut Context) -> (Vec<Loop>, Vec<Piece>) {
    let all: Vec<_> = pieces.iter().collect();
    let graph = links::link(&all, context.join, context.join);
    let duplicates = graph.ends.iter().filter(|ends| ends.is_none()).count();
    context
        .notes
        .tally("dropped lines that are drawn twice", duplicates);
    let mut is_open: Vec<_> = graph.ends.iter().map(Option::is_some).collect();
    let mut loops = Vec::new();
    for cycle in cycles::trace(&all, &graph) {
        let closed = Loop::new(&all, &cycle);
        if !closed.is_flat() {
            cycle.iter().for_each(|dart| is_open[dart / 2] = false);
            loops.push(closed);
        }
    }
    let gaps = loops
        .iter()
        .flat_map(|one| one.gaps(1e-9 * one.ring.bounds.diagonal()));
    let (count, widest) = gaps.fold((0, 0.0), |(count, widest), (_, gap)| {
        (count + 1, gap.max(widest))
    });
    if count > 0 {
        let widest = context.length(widest);
        context
            .notes
            .say(format!("joined gaps of up to {widest} ({count})"));
    }
    let open = pieces
        .into_iter()
        .zip(is_open)
        .filter(|(_, is_open)| *is_open);
    (loops, open.map(|(piece, _)| piece).collect())
}

fn no_part(context: &Context) -> DrawingError {
    let mut cause = "the drawing has no closed contour, and so no part".to_owned();
    let notes = context.notes.clone().into_lines();
    for note in notes
        .iter()
        .filter(|note| note.starts_with("ignored"))
        .take(8)
    {
        cause = format!("{cause}; {note}");
    }
    DrawingError::geometry(cause)
}

fn part(
    class: &Class,
    forest: &Forest,
    entities: &[Entity],
    marks: &[Vec<usize>],
    context: &mut Context,
) -> Outcome<Part> {
    let first = class.copies[0].0;
    let ring = &forest.loops[first].ring;
    let origin = ring
        .as_circle()
        .map_or(ring.bounds.low, |(centre, _)| centre);
    let grid = Grid::new(
        origin,
        &ring.bounds,
        tolerance(forest, first, context.options),
    );
    let grows = context.options.role == Role::Part;
    let mut holes = Vec::new();
    for &hole in &forest.children[first] {
        match outline::contour(&forest.loops[hole], &grid, !grows, context) {
            Ok(hole) => holes.push(hole),
            // A part is covered without its hole, but a container is not.
            Err(error) if grows && error.fault == crate::DrawingFault::Geometry => {
                let line = format!("{error}; it is cut, but nothing is nested in it");
                context.notes.place("holes that cross themselves", line);
            }
            Err(error) => return Err(error),
        }
    }
    let cuts = |outline: usize| {
        let loops = forest.part(outline).map(|index| &forest.loops[index]);
        loops
            .flat_map(|one| &one.entities)
            .map(|&index| &entities[index])
    };
    let mut copies = Vec::<Artwork>::new();
    for &(outline, to_first) in &class.copies {
        let map = Affine::shift(-origin) * to_first;
        let marks = marks[outline]
            .iter()
            .map(|&index| entities[index].mapped(&map));
        // The first copy's contours are the ones that were covered.
        copies.push(
            match copies
                .first()
                .filter(|_| congruence::shares_cuts(forest, entities, first, outline))
            {
                Some(first) => first.marked(marks.collect()),
                None => Artwork::new(
                    marks.collect(),
                    cuts(outline).map(|cut| cut.mapped(&map)).collect(),
                    ring.area.abs(),
                ),
            },
        );
    }
    Ok(Part {
        outline: outline::contour(&forest.loops[first], &grid, grows, context)?,
        holes,
        size: ring.bounds.size().array(),
        copies,
    })
}

fn tolerance(forest: &Forest, outline: usize, options: &Options) -> f64 {
    options.tolerance.unwrap_or_else(|| {
        let segments = forest
            .part(outline)
            .flat_map(|index| &forest.loops[index].segments);
        let curves: Vec<_> = segments.filter(|one| one.is_curve()).cloned().collect();
        let length: f64 = rough_edges(&curves).iter().map(|edge| edge.length()).sum();
        let size = forest.loops[outline].ring.bounds.size().magnitude();
        let [least, most] = TOLERANCE.map(|share| share * size);
        (ADDED_AREA * forest.net_area(outline) / length)
            .max(least)
            .min(most)
    })
}

/// A header often names a unit that the numbers are not in.
fn doubt_unit(parts: &[Part], context: &mut Context) {
    const USUAL_MILLIMETRES: [f64; 2] = [3.0, 3000.0];
    let unit = context.options.unit;
    let largest = parts.iter().flat_map(|part| part.size).fold(0.0, f64::max);
    let millimetres = largest * unit.millimetres();
    let drawn = largest * context.to_file.x.length();
    let is_usual = |size: f64| (USUAL_MILLIMETRES[0]..=USUAL_MILLIMETRES[1]).contains(&size);
    let is_odd = !is_usual(millimetres) && (is_usual(drawn) || millimetres < USUAL_MILLIMETRES[0]);
    if is_odd && context.options.drawing_unit.is_none() {
        context.notes.say(format!(
            "the largest part is {} {unit} across, and {} in the drawing's numbers; if the unit is wrong, give --drawing-unit",
            short(largest),
            short(drawn)
        ));
    }
}

/// What the summary calls entities of this form.
fn plural(form: &Form) -> &'static str {
    match form {
        Form::Text(_) => "texts",
        Form::Dot(_) => "points",
        Form::Annotation(_) => "dimensions and other annotations",
        _ => "lines",
    }
}
