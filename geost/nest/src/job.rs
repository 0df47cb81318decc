//! What is to be nested, and an answer.

use std::f64::consts::FRAC_PI_2;
use std::sync::OnceLock;

use geost_collide::{Outline, Vec2};

use crate::polygon::{self, Side};
use crate::rect::Rect;
use crate::shape::Shape;
use crate::tuning;

/// What the search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// To place every part.
    Fit,
    /// To place every part, in the container of least cost.
    LeastCost,
    /// To place the parts of most value.
    MostValue,
}

/// One way in which a part may lie.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    /// An index into the job's outlines. A part turns about its outline's origin, which should be near its middle.
    pub outline: usize,
    /// In radians, counter-clockwise.
    pub angle: f64,
    /// The point of the outline that [`Kind::within`] holds.
    pub anchor: Vec2,
}

/// Parts that are alike.
#[derive(Clone, Debug)]
pub struct Kind {
    /// At least one.
    pub forms: Vec<Form>,
    /// Whether it may take any angle.
    pub turns: bool,
    /// How many there are, pinned ones aside.
    pub count: usize,
    /// What each is worth.
    pub value: f64,
    /// The least and the greatest position of its anchor.
    pub within: Option<[Vec2; 2]>,
}

/// A part in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placed {
    /// An index into the job's kinds.
    pub kind: usize,
    /// An index into that kind's forms.
    pub form: usize,
    /// Where its outline's origin is.
    pub at: Vec2,
    /// In radians. That of its form, unless it turns freely.
    pub angle: f64,
}

/// Parts in a container.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Nest {
    /// Those that are not pinned.
    pub parts: Vec<Placed>,
    /// The values that size the container.
    pub unknowns: Vec<f64>,
    /// The container's cost, or minus the value placed, or else zero.
    pub cost: f64,
}

/// How closely shapes follow their outlines. At either detail, they cover them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Rough,
    Fine,
}

impl Detail {
    /// How far the polygon of a part with this area may stray.
    pub fn tolerance(self, area: f64) -> f64 {
        area.sqrt()
            * if self == Self::Rough {
                tuning::ROUGH_TOLERANCE
            } else {
                tuning::FINE_TOLERANCE
            }
    }
}

/// An outline, with all that is worked out from it.
#[derive(Debug)]
pub struct Figure {
    outline: Outline,
    shapes: [OnceLock<Shape>; 2],
    /// The sides that rasters show: few, and moved out by half the clearance.
    pub silhouette: Vec<[Vec2; 2]>,
    pub area: f64,
    /// The root of the area of its least bounding rectangle.
    pub size: f64,
    /// The distance from its origin to its farthest point.
    pub reach: f64,
    /// The side of a raster's cell that shows it well.
    pub cell: f64,
    /// The angle at which its bounding rectangle is least.
    pub upright: f64,
    /// The directions of its longest sides, and of its hull's.
    pub flats: Vec<f64>,
}

/// A nesting problem. Lengths should be scaled so that a typical part is about 2 across.
#[derive(Debug)]
pub struct Job {
    pub(crate) figures: Vec<Figure>,
    pub(crate) kinds: Vec<Kind>,
    /// For each kind, the forms that differ, each with an angle. Free kinds have their likely angles here.
    pub(crate) listed: Vec<Vec<(usize, f64)>>,
    pub(crate) pinned: Vec<Placed>,
    pub(crate) goal: Goal,
    pub(crate) clearance: f64,
    pub(crate) margin: f64,
    least_area: f64,
}

impl Job {
    /// Parts keep `clearance` from each other, and `margin` from the container's boundary.
    /// Gives `None` if an outline has no area, a kind has no form, or an index is out of range.
    pub fn new(
        outlines: Vec<Outline>,
        kinds: Vec<Kind>,
        pinned: Vec<Placed>,
        goal: Goal,
        [clearance, margin]: [f64; 2],
    ) -> Option<Self> {
        let is_sound = |kind: &Kind| {
            !kind.forms.is_empty() && kind.forms.iter().all(|form| form.outline < outlines.len())
        };
        let is_solid =
            |outline: &Outline| outline.area() > 1e-12 && outline.bounds.diagonal() < 1e9;
        if !(kinds.iter().all(is_sound)
            && outlines.iter().all(is_solid)
            && (clearance + margin).is_finite())
        {
            return None;
        }
        let least_area = 0.99
            * outlines
                .iter()
                .map(Outline::area)
                .fold(f64::INFINITY, f64::min);
        let figures = outlines
            .into_iter()
            .map(|outline| Figure::new(outline, clearance, least_area));
        let figures: Vec<_> = figures.collect::<Option<_>>()?;
        let listed = kinds
            .iter()
            .map(|kind| distinct_forms(kind, &figures))
            .collect();
        let job = Self {
            figures,
            kinds,
            listed,
            pinned,
            goal,
            clearance,
            margin,
            least_area,
        };
        job.pinned.iter().all(|part| job.knows(part)).then_some(job)
    }

    /// Whether a part is of one of its kinds, and somewhere.
    pub(crate) fn knows(&self, part: &Placed) -> bool {
        self.kinds
            .get(part.kind)
            .is_some_and(|kind| part.form < kind.forms.len())
            && (part.at.length() + part.angle.abs()) < 1e12
    }

    pub(crate) fn figure(&self, part: &Placed) -> &Figure {
        &self.figures[self.kinds[part.kind].forms[part.form].outline]
    }

    /// The least area that a part of this kind takes.
    pub(crate) fn area(&self, kind: usize) -> f64 {
        let forms = self.kinds[kind].forms.iter();
        forms
            .map(|form| self.figures[form.outline].area)
            .fold(f64::INFINITY, f64::min)
    }

    /// Shapes are made when first asked for.
    pub(crate) fn shape<'j>(&self, figure: &'j Figure, detail: Detail) -> &'j Shape {
        figure.shapes[detail as usize].get_or_init(|| {
            let shape = |least_hole: f64, area: f64| {
                let sides =
                    polygon::sides(&figure.outline, detail.tolerance(figure.area), least_hole);
                Shape::part(sides, area, self.clearance.max(self.margin))
            };
            let (mut own, areas) = (
                shape(self.least_area, figure.area),
                polygon::areas(&figure.outline),
            );
            if let (Some(&hole), Some(&bulk)) = (areas.first(), areas.last())
                && areas.iter().filter(|&&area| area > 0.0).count() == 1
            {
                own.bulk = (1.0 - 1e-6) * bulk;
                own.filled = (-hole > self.least_area)
                    .then(|| (-hole, Box::new(shape(f64::INFINITY, bulk))));
            }
            own
        })
    }
}

impl Figure {
    fn new(outline: Outline, clearance: f64, least_hole: f64) -> Option<Self> {
        let area = outline.area();
        let sides = polygon::sides(
            &outline,
            tuning::SILHOUETTE_TOLERANCE * area.sqrt(),
            least_hole,
        );
        let hull = polygon::hull(&sides);
        let chords = hull
            .iter()
            .zip(hull.iter().cycle().skip(1))
            .map(|(from, to)| to.0 - from.0);
        let mut chords: Vec<_> = chords
            .chain(sides.iter().map(|side| side.along * side.length))
            .collect();
        chords.sort_by(|a, b| b.length().total_cmp(&a.length()));
        chords.dedup_by(|a, b| (*a - *b).length() < 1e-9);
        chords.truncate(tuning::MOST_FLATS);
        let flats: Vec<_> = chords.iter().map(|chord| chord.y.atan2(chord.x)).collect();
        let bulk = |angle: f64| {
            let turn = Vec2::at_angle(angle);
            let size = Rect::around(hull.iter().map(|&(at, _)| (at.turned(turn), 0.0))).size();
            size.x * size.y
        };
        let upright = flats
            .iter()
            .map(|flat| -flat)
            .min_by(|a, b| bulk(*a).total_cmp(&bulk(*b)))?;
        let upright = if bulk(upright) < tuning::UPRIGHT_GAIN * bulk(0.0) {
            upright
        } else {
            0.0
        };
        let perimeter: f64 = sides.iter().map(|side| side.length).sum();
        let padded = area + 0.5 * clearance * perimeter;
        let reach = hull
            .iter()
            .map(|(at, pad)| at.length() + pad)
            .fold(0.0, f64::max);
        let cell = (padded.sqrt() / tuning::CELLS_ACROSS).min(padded / perimeter);
        Some(Self {
            silhouette: sides
                .iter()
                .map(|side| moved_out(side, 0.5 * clearance))
                .collect(),
            size: bulk(upright).max(area).sqrt(),
            cell: cell.max((2.0 * reach + clearance) / tuning::MOST_CELLS_ACROSS),
            shapes: Default::default(),
            outline,
            area,
            reach,
            upright,
            flats,
        })
    }
}

/// The ends of a side that has moved out by about `distance`.
fn moved_out(side: &Side, distance: f64) -> [Vec2; 2] {
    let mitre = |end: usize| distance / f64::from((0.5 * side.turns[end]).cos()).max(0.7);
    [
        side.from + side.outward[0] * mitre(0),
        side.to() + side.outward[1] * mitre(1),
    ]
}

/// A kind's forms, less those that a symmetry repeats.
fn distinct_forms(kind: &Kind, figures: &[Figure]) -> Vec<(usize, f64)> {
    let mut all = Vec::new();
    for (index, form) in kind.forms.iter().enumerate() {
        let upright = figures[form.outline].upright;
        let quarters =
            (0..if kind.turns { 4 } else { 1 }).map(|quarter| f64::from(quarter) * FRAC_PI_2);
        for quarter in quarters {
            all.push((index, form.angle + quarter));
            all.extend((kind.turns && upright != 0.0).then_some((index, upright + quarter)));
        }
    }
    let is_same = |first: (usize, f64), second: (usize, f64)| {
        let [own, other] =
            [first, second].map(|(form, _)| &figures[kind.forms[form].outline].outline);
        let turn = Vec2::at_angle(first.1 - second.1);
        let lies_on_other = |point: Vec2| other.distance(point.turned(turn)).0.abs() < 1e-9;
        own.edges.len() == other.edges.len()
            && own
                .edges
                .iter()
                .all(|edge| lies_on_other(edge.from) && lies_on_other(edge.point(0.0)))
    };
    let mut distinct: Vec<(usize, f64)> = Vec::new();
    for form in all {
        let may_repeat = kind.within.is_none() && distinct.len() < tuning::MOST_COMPARED_FORMS;
        if !(may_repeat && distinct.iter().any(|&known| is_same(known, form))) {
            distinct.push(form);
        }
    }
    distinct
}
