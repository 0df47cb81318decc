//! What is cut and engraved for one part.

use std::f64::consts::TAU;
use std::sync::{Arc, OnceLock};

use crate::entity::{Entity, Form};
use crate::geometry::{Point, Ring, Side, rough_edges};
use crate::pen::{Colour, Pen};

/// A closed curve of lines and arcs.
#[derive(Clone, Debug, PartialEq)]
pub enum Contour {
    /// A circle.
    Circle {
        /// Its centre.
        centre: [f64; 2],
        /// Its radius.
        radius: f64,
    },
    /// Corners as `[x, y, bulge]`, where the bulge is tan(angle / 4) of the edge that leaves.
    Polygon(Vec<[f64; 3]>),
}

/// The entities of one part, in its own frame.
#[derive(Clone, Debug, Default)]
pub struct Artwork {
    pub(crate) marks: Vec<Entity>,
    /// The outline first, so that they are cut from last to first.
    pub(crate) cuts: Arc<Vec<Entity>>,
    label: Arc<OnceLock<(Point, f64)>>,
    area: f64,
}

impl Artwork {
    /// Of a part that came from no drawing. Its outline comes first.
    pub fn of_contours(contours: impl IntoIterator<Item = Contour>) -> Self {
        Self::of_forms(contours.into_iter().map(|contour| {
            match contour {
                Contour::Circle {
                    centre: [x, y],
                    radius,
                } => Form::circle(Point::new(x, y), radius),
                Contour::Polygon(corners) => Form::Polyline {
                    points: (corners
                        .iter()
                        .map(|&[x, y, bulge]| (Point::new(x, y), bulge)))
                    .collect(),
                    is_closed: true,
                },
            }
        }))
    }

    /// Of an ellipse whose axes lie along x and y.
    pub fn of_ellipse([x, y]: [f64; 2], radii: [f64; 2]) -> Self {
        let axes = [Point::new(radii[0], 0.0), Point::new(0.0, radii[1])];
        Self::of_forms([Form::ellipse(Point::new(x, y), axes, 0.0, TAU)])
    }

    /// The contours of all these, of which the first has the outline.
    pub fn of_all(all: &[Self]) -> Self {
        let cuts = all.iter().flat_map(|one| one.cuts.iter().cloned());
        Self::new(
            Vec::new(),
            cuts.collect(),
            all.first().map_or(0.0, Self::area),
        )
    }

    fn of_forms(forms: impl IntoIterator<Item = Form>) -> Self {
        let pen = Arc::new(Pen::on("CUT", Colour::PLAIN));
        let drawn = |form| Entity {
            form,
            pen: pen.clone(),
        };
        let cuts: Vec<_> = forms.into_iter().map(drawn).collect();
        let outline = cuts
            .first()
            .map(|first| rough_edges(&first.form.segments()));
        Self::new(
            Vec::new(),
            cuts,
            Ring::new(outline.unwrap_or_default()).area.abs(),
        )
    }

    pub(crate) fn new(marks: Vec<Entity>, cuts: Vec<Entity>, area: f64) -> Self {
        let cuts = Arc::new(cuts);
        Self {
            marks,
            cuts,
            area,
            ..Self::default()
        }
    }

    /// The same contours with other engraving.
    pub(crate) fn marked(&self, marks: Vec<Entity>) -> Self {
        let Self {
            cuts, label, area, ..
        } = self.clone();
        Self {
            marks,
            cuts,
            label,
            area,
        }
    }

    /// The lower left and the upper right corner of its bounding box.
    pub fn corners(&self) -> [[f64; 2]; 2] {
        let bounds = self.ring().bounds;
        [bounds.low.array(), bounds.high.array()]
    }

    /// The area within its outline, holes and all.
    pub fn area(&self) -> f64 {
        self.area
    }

    fn ring(&self) -> Ring {
        let edges = |entity: &Entity| rough_edges(&entity.form.segments());
        Ring::new(self.cuts.iter().flat_map(edges).collect())
    }

    /// The centre and radius of a wide disc within the material.
    pub(crate) fn label_spot(&self) -> (Point, f64) {
        const GRID: u8 = 15;
        *self.label.get_or_init(|| {
            let ring = self.ring();
            let (low, size) = (ring.bounds.low, ring.bounds.size());
            // Off centre, so that no ray runs through the corners of a symmetric part.
            let share = |step: u8| (f64::from(step) + 0.5003) / f64::from(GRID);
            let node =
                |at: u8| low + Point::new(size.x * share(at % GRID), size.y * share(at / GRID));
            let inside = (0..GRID * GRID).map(node);
            let inside = inside.filter(|point| ring.side(*point, 0.0) == Side::Inside);
            let discs = inside.map(|point| (point, ring.distance(point, size.x.min(size.y))));
            let merit = |(point, radius): &(Point, f64)| {
                radius - 0.01 * point.distance(ring.bounds.centre())
            };
            (discs.max_by(|a, b| merit(a).total_cmp(&merit(b))))
                .unwrap_or((ring.bounds.centre(), size.x.min(size.y) / 20.0))
        })
    }
}
