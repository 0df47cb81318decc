//! Simple shapes that hold the container, and how much fits in them.

use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem};
use geost_propagate::{Domains, Extent};
use geost_shape::{Constant, InspectShape, ShapeKind};

use crate::classes::{Class, unit_ball};
use crate::presolve::Presolve;
use crate::tuning;

/// Holds the container for all values left to the unknowns.
#[derive(Clone, Debug)]
pub(crate) struct Room {
    pub sides: Vec<Interval>,
    /// At least its volume.
    pub volume: f64,
    /// The radius of a ball about the origin that holds it, if it is one.
    pub radius: Option<f64>,
}

fn product(factors: impl Iterator<Item = Interval>) -> Interval {
    factors.fold(Interval::ONE, |product, factor| {
        product * factor.max(&Interval::ZERO)
    })
}

impl Room {
    /// `None` without a bounded container.
    pub fn around(presolve: &Presolve<'_>, domains: &Domains) -> Option<Self> {
        let extent = presolve.network.container_extent(domains)?;
        let sides: Vec<_> = extent
            .outer
            .iter()
            .map(|&[lo, hi]| Interval::new(lo, hi))
            .collect();
        let is_ball = matches!(presolve.problem.container()?.kind(), ShapeKind::Ball { .. });
        let radius = is_ball.then(|| sides[0].mag());
        sides
            .iter()
            .all(|side| side.is_bounded() && !side.is_empty())
            .then_some(Self {
                sides,
                volume: extent.volume,
                radius,
            })
    }

    /// The length of each side, with `inset` taken off both ends.
    pub fn lengths(&self, inset: Interval) -> impl Iterator<Item = Interval> + Clone + '_ {
        self.sides
            .iter()
            .map(move |side| Interval::point(side.hi()) - side.lo() - inset * 2.0)
    }

    /// At least the volume of the points that are `inset` or more from the wall.
    pub fn volume_within(&self, inset: Interval) -> f64 {
        let dimensions = self.sides.len();
        match self.radius {
            Some(radius) => (unit_ball(dimensions)
                * product(std::iter::repeat_n(-inset + radius, dimensions)))
            .hi(),
            None => product(self.lengths(inset)).hi(),
        }
    }

    /// At least the volume that obstacles leave free at all times.
    pub fn free_volume(&self, presolve: &Presolve<'_>) -> f64 {
        let problem = presolve.problem;
        let lasting = problem.objects().iter().enumerate().filter(|(_, object)| {
            object.is_pinned() && object.presence().is_none() && object.copies() > 0
        });
        // The volume of anything but a plain box or ball is costly to measure.
        let mut costly_left = tuning::MOST_COSTLY_OBSTACLES;
        let lasting = lasting.filter(|(_, object)| {
            let shape = &object.shapes()[0];
            let is_plain = shape.holes().is_empty()
                && matches!(shape.kind(), ShapeKind::Box { .. } | ShapeKind::Ball { .. });
            costly_left -= i32::from(!is_plain);
            is_plain || costly_left >= 0
        });
        let mut counted: Vec<Vec<Interval>> = Vec::new();
        let mut taken = Interval::ZERO;
        for (index, object) in lasting.take(tuning::MOST_OBSTACLES) {
            let extent = presolve.network.extent(problem.items_of(index).start, 0);
            let at: Vec<_> = object
                .pinned_at()
                .into_iter()
                .flatten()
                .map(Constant::enclosure)
                .collect();
            let outer: Vec<_> = at
                .iter()
                .zip(&extent.outer)
                .map(|(at, &[lo, hi])| *at + Interval::new(lo, hi))
                .collect();
            let volume = if self.holds(&outer) {
                Interval::point(extent.volume[0])
            } else if extent.is_box && self.radius.is_none() {
                let inner = at
                    .iter()
                    .zip(&extent.inner)
                    .map(|(at, &[lo, hi])| Interval::new((*at + lo).hi(), (*at + hi).lo()));
                let common = inner
                    .zip(&self.sides)
                    .map(|(inner, side)| inner.intersection(side));
                product(common.map(|side| {
                    side.non_empty().map_or(Interval::ZERO, |side| {
                        Interval::point(side.hi()) - side.lo()
                    })
                }))
            } else {
                continue;
            };
            // Obstacles may overlap each other, so only those with disjoint boxes add up.
            if counted.iter().all(|other| {
                other
                    .iter()
                    .zip(&outer)
                    .any(|(a, b)| a.hi() <= b.lo() || b.hi() <= a.lo())
            }) {
                taken += volume;
                counted.push(outer);
            }
        }
        (-taken + self.volume_within(Interval::ZERO))
            .non_empty()
            .map_or(self.volume, |free| free.hi().min(self.volume))
            .max(0.0)
    }

    /// Keeps the positions that the cost may read near the room, since they are declared unbounded.
    pub fn confine_named_items(&self, presolve: &Presolve<'_>, domains: &mut Domains) {
        for class in presolve
            .classes
            .iter()
            .filter(|class| presolve.network.is_named(class.items[0]))
        {
            let inset = presolve.margin
                + if class.inradius > 0.0 {
                    class.inradius
                } else {
                    -class.circumradius
                };
            for (index, side) in presolve.network.position(class.items[0]).zip(&self.sides) {
                let allowed = Interval::new((inset + side.lo()).lo(), (-inset + side.hi()).hi());
                if let Some(range) = domains.ranges[index].intersection(&allowed).non_empty() {
                    domains.ranges[index] = range;
                }
            }
        }
    }

    fn holds(&self, outer: &[Interval]) -> bool {
        match self.radius {
            Some(radius) => {
                outer
                    .iter()
                    .fold(Interval::ZERO, |sum, side| sum + side.sqr())
                    .sqrt()
                    .hi()
                    <= radius
            }
            None => outer
                .iter()
                .zip(&self.sides)
                .all(|(outer, side)| outer.is_subset(side)),
        }
    }

    /// At least the number of balls of `radius` that fit.
    pub fn most_balls(&self, radius: f64, presolve: &Presolve<'_>) -> f64 {
        let spacing = presolve.clearance + Interval::point(radius) * 2.0;
        let lengths: Vec<_> = self
            .lengths(presolve.margin + radius)
            .map(|length| length / spacing)
            .collect();
        if lengths.iter().any(|length| length.hi() < 0.0) {
            return 0.0;
        }
        // No two centres share a cell whose diagonal is under the spacing.
        let diagonal = Interval::point(lengths.len() as f64).sqrt();
        let cells = product(
            lengths
                .iter()
                .map(|length| (*length * diagonal).floor() + 1.0),
        )
        .hi();
        let [width, height] = lengths[..] else {
            return cells;
        };
        let (area, half_perimeter) = match self.radius {
            Some(_) => (Interval::PI * width.sqr() / 4.0, Interval::PI * width / 2.0),
            None => (width * height, width + height),
        };
        // Oler's inequality, for points a unit apart in a convex region.
        let oler = area * 2.0 / Interval::point(3.0).sqrt() + half_perimeter + 1.0;
        cells.min(oler.hi().floor())
    }

    /// Whether a copy is too long in every form that it can take.
    pub fn is_too_small_for(&self, class: &Class, presolve: &Presolve<'_>) -> bool {
        self.possible_forms(class, presolve).next().is_none()
    }

    /// The variants and orientations of a class that are not too long for the room.
    pub fn possible_forms(
        &self,
        class: &Class,
        presolve: &Presolve<'_>,
    ) -> impl Iterator<Item = usize> {
        let (item, all_fit) = (class.items[0], self.holds_any_form(class, presolve));
        (0..presolve.network.form_count(item)).filter(move |&form| {
            all_fit || !self.is_too_short_for(presolve.network.extent(item, form), presolve)
        })
    }

    fn holds_any_form(&self, class: &Class, presolve: &Presolve<'_>) -> bool {
        self.lengths(presolve.margin)
            .all(|length| 2.0 * class.circumradius <= length.hi())
    }

    fn is_too_short_for(&self, extent: &Extent, presolve: &Presolve<'_>) -> bool {
        let spans = extent.inner.iter().map(|&[lo, hi]| {
            let span = (Interval::point(hi) - lo).non_empty();
            span.map_or(0.0, |span| span.lo())
                .max(2.0 * extent.inradius)
        });
        let mut lengths = self.lengths(presolve.margin);
        if self.radius.is_some() && extent.is_box {
            let square = spans.fold(Interval::ZERO, |sum, span| {
                sum + Interval::point(span).sqr()
            });
            return lengths.all(|diameter| square.sqrt().lo() > diameter.hi());
        }
        spans.zip(lengths).any(|(span, length)| span > length.hi())
    }

    /// The least volume and inradius of a class, over the variants that are possible in the room.
    pub fn least_sizes(&self, class: &Class, presolve: &Presolve<'_>) -> Sizes {
        let item = class.items[0];
        let of_all = Sizes {
            volume: class.volume,
            inradius: class.inradius,
        };
        if presolve.problem.object_of(item).shapes().len() == 1 {
            return of_all;
        }
        let sizes = self.possible_forms(class, presolve).map(|form| {
            let extent = presolve.network.extent(item, form);
            Sizes {
                volume: extent.volume[0],
                inradius: extent.inradius,
            }
        });
        let least = |a: Sizes, b: Sizes| Sizes {
            volume: a.volume.min(b.volume),
            inradius: a.inradius.min(b.inradius),
        };
        sizes.reduce(least).unwrap_or(of_all)
    }
}

/// Lower bounds, as in a [`Class`].
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    pub volume: f64,
    pub inradius: f64,
}
