//! Makes a lattice from a few choices, by sliding parts together.
//!
//! A part is paired with a second form, the pair is stacked into a line, and the next line slides
//! up to that one. With a half turn between the two this is a double lattice, which packs any
//! convex part densely (Kuperberg and Kuperberg, *Double-lattice packings of convex bodies in the
//! plane*, 1990).

use smallvec::smallvec;

use crate::body::Body;
use crate::catalogue::Catalogue;
use crate::lattice::{Cluster, Lattice};
use crate::nofit::NoFit;
use crate::packing::Placed;
use crate::point::{Point, Rect, point, rect};
use crate::tuning::{LEANING_BANDS, MOST_IN_LINE, RETRIES};

/// How the second form of a pair meets the first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Join {
    /// It rises from `from` until it is free.
    Above { from: Point },
    /// It slides up to a line of the first, at this height or at the best.
    Beside { height: Option<i64> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    /// Whether lines run along x. All else is then said with x and y exchanged.
    pub is_transposed: bool,
    pub form: usize,
    pub partner: Option<(usize, Join)>,
    /// Each cluster of a line is this far right of the one below, and at least this far above it.
    pub pitch: Point,
    /// Whether a line may be shifted along the one before it.
    pub is_staggered: bool,
}

struct Slider<'c> {
    catalogue: &'c Catalogue,
    nofit: &'c mut NoFit,
    is_transposed: bool,
}

impl Cell {
    pub fn lattice(&self, catalogue: &Catalogue, nofit: &mut NoFit) -> Option<Lattice> {
        let mut slider = Slider {
            catalogue,
            nofit,
            is_transposed: self.is_transposed,
        };
        let alone = |form| Placed {
            form,
            at: Point::default(),
        };
        let mut cluster: Cluster = smallvec![alone(self.form)];
        let mut pitch = self.pitch;
        if let Some((form, join)) = self.partner {
            let (own, other) = (slider.body(self.form).bounds, slider.body(form).bounds);
            let beyond = own.high - other.low;
            let at = match join {
                Join::Above { from } => slider.first_free(
                    &cluster,
                    None,
                    &[alone(form)],
                    rect(from, point(from.x, beyond.y.max(from.y))),
                ),
                Join::Beside { height } => {
                    pitch = slider.pitch(&[alone(form)], pitch)?;
                    pitch = slider.pitch(&cluster, pitch)?;
                    let [low, high] = height.map_or([0, pitch.y - 1], |height| [height; 2]);
                    let area = rect(
                        point((own.size().x - other.size().x) / 2, low),
                        point(beyond.x + pitch.x.abs() * MOST_IN_LINE, high),
                    );
                    slider.first_free(&cluster, Some(pitch), &[alone(form)], area)
                }
            };
            cluster.push(Placed { form, at: at? });
        }
        let along = slider.pitch(&cluster, pitch)?;
        let lattice = slider.next_line(cluster, along, self.is_staggered)?;
        Some(if self.is_transposed {
            lattice.transposed()
        } else {
            lattice
        })
    }
}

impl<'c> Slider<'c> {
    fn body(&self, form: usize) -> &'c Body {
        self.catalogue.body(form, self.is_transposed)
    }

    fn bounds(&self, cluster: &[Placed]) -> Rect {
        cluster.iter().fold(Rect::EMPTY, |all, member| {
            all.hull(self.body(member.form).bounds.moved(member.at))
        })
    }

    fn area(&self, cluster: &[Placed]) -> f64 {
        let part = self.catalogue.forms[cluster[0].form].pose.part;
        self.catalogue.kinds[part].area * cluster.len() as f64
    }

    /// Makes obstacles of `fixed`, alone or repeated `along` a line.
    fn forbid(&mut self, fixed: &[Placed], along: Option<Point>, moving: &[Placed], area: Rect) {
        let (own, other) = (self.bounds(fixed), self.bounds(moving));
        let ranks = along.map_or(0..=0, |along| {
            (area.low.y + other.low.y - own.high.y).div_euclid(along.y)
                ..=(area.high.y + other.high.y - own.low.y).div_euclid(along.y)
        });
        self.nofit.begin();
        for shift in ranks.map(|rank| along.unwrap_or_default() * rank) {
            for (own, other) in fixed
                .iter()
                .flat_map(|own| moving.iter().map(move |other| (own, other)))
            {
                self.nofit.forbid(
                    self.body(own.form),
                    shift + own.at - other.at,
                    self.body(other.form),
                    area,
                );
            }
        }
    }

    fn first_free(
        &mut self,
        fixed: &[Placed],
        along: Option<Point>,
        moving: &[Placed],
        area: Rect,
    ) -> Option<Point> {
        self.forbid(fixed, along, moving, area);
        self.nofit.first_free(area)
    }

    /// The least step straight above `least` at which a whole line of clusters is free.
    fn pitch(&mut self, cluster: &[Placed], mut least: Point) -> Option<Point> {
        let size = self.bounds(cluster).size();
        // A leaning line that is nearly level is better found with x and y exchanged.
        least.y = least
            .y
            .max(1 + size.y / if least.x == 0 { MOST_IN_LINE } else { 4 });
        self.forbid(cluster, None, cluster, Rect::ALL);
        for _ in 0..RETRIES {
            let step = self
                .nofit
                .first_free(rect(least, point(least.x, size.y.max(least.y))))?;
            if (2..=size.y / step.y).all(|rank| self.nofit.is_free(step * rank)) {
                return Some(step);
            }
            least.y = step.y + step.y / RETRIES + 1;
        }
        None
    }

    /// Slides a second line up to the first.
    fn next_line(&mut self, cluster: Cluster, along: Point, is_staggered: bool) -> Option<Lattice> {
        let size = self.bounds(&cluster).size();
        let bands = if along.x == 0 || !is_staggered {
            1
        } else {
            LEANING_BANDS
        };
        let heights = if is_staggered { along.y } else { 1 };
        // Lines that are any nearer leave less room than the parts take.
        let mut nearest = (0.999 * self.area(&cluster) / along.y as f64) as i64 + 1;
        let mut lattice = Lattice {
            cluster,
            along,
            across: Point::default(),
        };
        for _ in 0..RETRIES {
            let steps = (0..bands).filter_map(|band| {
                let [low, high] = [band, band + 1].map(|end| heights * end / bands);
                let left = nearest + (along.x * low).max(along.x * high) / along.y;
                let right = left + size.x + along.x.abs() * (2 + size.y / along.y);
                self.first_free(
                    &lattice.cluster,
                    Some(along),
                    &lattice.cluster,
                    rect(point(left, low), point(right, high - 1)),
                )
            });
            lattice.across = steps.min_by(|a, b| a.cross(along).total_cmp(&b.cross(along)))?;
            self.forbid(&lattice.cluster, None, &lattice.cluster, Rect::ALL);
            let mut near = lattice.points(rect(Point::default() - size, size));
            if near.all(|at| at == Point::default() || self.nofit.is_free(at)) {
                drop(near);
                return Some(lattice);
            }
            nearest =
                (lattice.across.cross(along) / along.y as f64) as i64 + size.x / (2 * RETRIES) + 1;
        }
        None
    }
}
