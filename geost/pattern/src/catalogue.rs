//! The parts, each in all its forms. A *form* is one shape at one angle, and its position is the
//! lower left corner of its bounding box.

use std::ops::Range;
use std::sync::OnceLock;

use geost_collide::Vec2;
use geost_shape::Deadline;

use crate::body::Body;
use crate::contour::{Contour, Figure, round_up};
use crate::point::{FAR, Point, Rect, point, rect};
use crate::{LARGEST, angles, tuning};

/// The angles that a part may take.
#[derive(Clone, Debug)]
pub enum Turns {
    /// In degrees, counter-clockwise.
    Listed(Vec<f64>),
    /// Any.
    Free,
}

/// What is to be placed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// Each copy takes one of these.
    pub shapes: Vec<Figure>,
    /// About the origin of the shape.
    pub turns: Turns,
    /// How many there are.
    pub copies: usize,
    /// The worth of each copy.
    pub value: f64,
    /// The range of its origin along each axis.
    pub within: [[f64; 2]; 2],
}

impl Part {
    /// Copies that are worth 1 each, and may go anywhere.
    pub fn new(shapes: Vec<Figure>, turns: Turns, copies: usize) -> Self {
        let within = [[f64::NEG_INFINITY, f64::INFINITY]; 2];
        Self {
            shapes,
            turns,
            copies,
            value: 1.0,
            within,
        }
    }
}

/// Where one copy goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// An index into the parts.
    pub part: usize,
    /// An index into its shapes.
    pub shape: usize,
    /// An index into its listed angles, or 0.
    pub turn: usize,
    /// The angle. A free one is a short decimal.
    pub degrees: f64,
    /// Where the origin of the shape goes.
    pub position: [i64; 2],
}

#[derive(Debug)]
pub(crate) struct Form {
    /// Its pose when its position is zero.
    pub pose: Pose,
    pub size: Point,
    /// How far to the right its centroid is.
    pub balance: i64,
    /// The positions that the part's own limits allow.
    pub range: Rect,
    /// Grown by half the clearance.
    pub body: Body,
    contour: Contour,
    padding: f64,
    bare: OnceLock<Body>,
    transposed: OnceLock<Body>,
}

impl Form {
    /// Not grown, for walls.
    pub fn bare(&self) -> &Body {
        self.bare
            .get_or_init(|| Body::new(&self.contour, self.padding))
    }
}

/// A part and its forms.
#[derive(Debug)]
pub(crate) struct Kind {
    pub forms: Range<usize>,
    pub copies: usize,
    pub value: f64,
    pub area: f64,
    /// The area of its least bounding box, with the clearance.
    pub bulk: f64,
}

/// Parts, made ready for placing.
#[derive(Debug)]
pub struct Catalogue {
    pub(crate) kinds: Vec<Kind>,
    pub(crate) forms: Vec<Form>,
    pub(crate) clearance: f64,
    pub(crate) copies: usize,
    /// The side of a square as large as the mean part's box.
    pub(crate) typical_size: i64,
}

impl Catalogue {
    /// `None` if a shape is empty or too large, or when the deadline passes.
    pub fn new(parts: &[Part], clearance: f64, deadline: &Deadline) -> Option<Self> {
        let shapes = || parts.iter().flat_map(|part| &part.shapes);
        let is_sound = |part: &Part| {
            !part.shapes.is_empty()
                && !matches!(&part.turns, Turns::Listed(angles) if angles.is_empty() || !angles.iter().all(|angle| angle.is_finite()))
        };
        let is_small = shapes().all(|shape| shape.is_within(LARGEST - 2.0 * clearance));
        if parts.is_empty() || !(clearance >= 0.0 && is_small && parts.iter().all(is_sound)) {
            return None;
        }
        let least_area = shapes()
            .map(|shape| shape.outline.area())
            .fold(f64::MAX, f64::min);
        let mut catalogue = Self {
            kinds: Vec::new(),
            forms: Vec::new(),
            clearance,
            copies: parts.iter().map(|part| part.copies).sum(),
            typical_size: 1,
        };
        let free_angles = (tuning::FREE_ANGLES_IN_ALL / shapes().count())
            .clamp(tuning::FREE_ANGLES[0], tuning::FREE_ANGLES[1]);
        let forms = parts.iter().map(|part| match &part.turns {
            Turns::Listed(angles) => part.shapes.len() * angles.len(),
            Turns::Free => part.shapes.len() * 4 * free_angles,
        });
        let corners = (tuning::CORNERS_IN_ALL / forms.sum::<usize>())
            .clamp(tuning::CORNERS[0], tuning::CORNERS[1]);
        for part in parts {
            if deadline.has_passed() {
                return None;
            }
            catalogue.add(part, corners, free_angles, least_area);
        }
        let bulk: f64 = catalogue
            .kinds
            .iter()
            .map(|kind| kind.bulk * kind.copies as f64)
            .sum();
        catalogue.typical_size = (bulk / catalogue.copies().max(1) as f64).sqrt() as i64 + 1;
        Some(catalogue)
    }

    /// The number of copies of all parts.
    pub fn copies(&self) -> usize {
        self.copies
    }

    /// The numbers of a part's forms: its shapes at its angles, without repeats. Panics if there is no such part.
    pub fn forms(&self, part: usize) -> Range<usize> {
        self.kinds[part].forms.clone()
    }

    /// The area of all copies.
    pub fn area(&self) -> f64 {
        self.kinds
            .iter()
            .map(|kind| kind.area * kind.copies as f64)
            .sum()
    }

    /// The length of a strip that holds all copies end to end, beyond these figures and their own limits.
    pub fn span(&self, pinned: &[Figure]) -> f64 {
        let widest = |kind: &Kind| {
            self.forms[kind.forms.clone()]
                .iter()
                .map(|form| form.size.x + self.gap() + 2)
                .max()
        };
        let lengths = self
            .kinds
            .iter()
            .map(|kind| kind.copies as f64 * widest(kind).unwrap_or(0) as f64);
        let starts = self.forms.iter().map(|form| form.range.low.x as f64);
        let ends = pinned
            .iter()
            .map(|figure| figure.outline.bounds.high.x + self.clearance);
        lengths.sum::<f64>() + starts.chain(ends).fold(0.0, f64::max)
    }

    fn add(&mut self, part: &Part, corners: usize, free_angles: usize, least_hole: f64) {
        let first = self.forms.len();
        for (shape, figure) in part.shapes.iter().enumerate() {
            let contour = Contour::around(&figure.outline, corners, least_hole);
            let turns: Vec<_> = match &part.turns {
                Turns::Listed(angles) => angles.iter().copied().enumerate().collect(),
                Turns::Free => {
                    let angles = angles::promising(&contour, free_angles).into_iter();
                    angles
                        .flat_map(|angle| [0.0, 180.0, 90.0, 270.0].map(|turn| (0, angle + turn)))
                        .collect()
                }
            };
            for (turn, degrees) in turns {
                let pose = Pose {
                    part: self.kinds.len(),
                    shape,
                    turn,
                    degrees,
                    position: [0; 2],
                };
                let form = self.form(part, pose, &contour);
                let is_twin = |other: &Form| {
                    other.body.pieces == form.body.pieces && other.range == form.range
                };
                if !self.forms[first..].iter().any(is_twin) {
                    self.forms.push(form);
                }
            }
        }
        let bulk = |form: &Form| {
            (form.size.x as f64 + self.clearance) * (form.size.y as f64 + self.clearance)
        };
        self.kinds.push(Kind {
            forms: first..self.forms.len(),
            copies: part.copies,
            value: part.value,
            area: part
                .shapes
                .iter()
                .map(|shape| shape.outline.area())
                .fold(f64::MAX, f64::min),
            bulk: self.forms[first..]
                .iter()
                .map(bulk)
                .fold(f64::MAX, f64::min),
        });
    }

    fn form(&self, part: &Part, pose: Pose, contour: &Contour) -> Form {
        let (figure, turn) = (&part.shapes[pose.shape], Vec2::at_degrees(pose.degrees));
        let (bounds, padding) = (figure.bounds(turn), figure.padding(turn));
        let corner = Vec2::new(bounds.low.x as f64, bounds.low.y as f64);
        let contour = contour.map(|at| at.turned(turn) - corner);
        let end = |axis: usize, side: usize, sense: f64, low: i64| match sense
            * part.within[axis][side]
        {
            limit if limit > -(FAR as f64) => sense as i64 * round_up(limit.min(FAR as f64)) + low,
            _ => -(sense as i64) * FAR,
        };
        let ends = |side, sense| {
            point(
                end(0, side, sense, bounds.low.x),
                end(1, side, sense, bounds.low.y),
            )
        };
        Form {
            pose: Pose {
                position: [-bounds.low.x, -bounds.low.y],
                ..pose
            },
            size: bounds.size(),
            balance: contour.centroid().x as i64,
            range: rect(ends(0, 1.0), ends(1, -1.0)),
            body: Body::new(&contour, 0.5 * self.clearance + padding),
            contour,
            padding,
            bare: OnceLock::new(),
            transposed: OnceLock::new(),
        }
    }

    /// The grown body of a form, with x and y exchanged if `is_transposed`.
    pub(crate) fn body(&self, form: usize, is_transposed: bool) -> &Body {
        let form = &self.forms[form];
        match is_transposed {
            false => &form.body,
            true => form.transposed.get_or_init(|| {
                Body::new(
                    &form.contour.transposed(),
                    0.5 * self.clearance + form.padding,
                )
            }),
        }
    }

    /// The same shape, half a turn on. That may be the form itself.
    pub(crate) fn half_turn(&self, form: usize) -> usize {
        let own = self.forms[form].pose;
        let is_opposite = |other: &usize| {
            let other = self.forms[*other].pose;
            other.shape == own.shape
                && ((other.degrees - own.degrees).rem_euclid(360.0) - 180.0).abs() < 1e-9
        };
        self.kinds[own.part]
            .forms
            .clone()
            .find(is_opposite)
            .unwrap_or(form)
    }

    /// The clearance between two boxes.
    pub(crate) fn gap(&self) -> i64 {
        2 * round_up(0.5 * self.clearance)
    }
}
