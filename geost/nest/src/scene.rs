//! Parts in a container, and the contacts that each has.

use std::sync::Arc;

use geost_collide::Vec2;

use crate::container::{Container, Sizing};
use crate::job::{Detail, Figure, Goal, Job, Nest, Placed};
use crate::rect::Rect;
use crate::shape::{Contact, Posed};
use crate::tuning;

/// Stands for the container, where the index of a body is expected.
pub const WALL: usize = u32::MAX as usize;

/// A placed part, ready for queries.
#[derive(Clone, Copy)]
pub struct Body<'j> {
    pub part: Placed,
    pub figure: &'j Figure,
    pub posed: Posed<'j>,
    pub bounds: Rect,
}

impl Body<'_> {
    /// The same after a shift, and a turn in radians.
    #[inline]
    pub fn moved(&self, shift: Vec2, angle: f64) -> Self {
        let mut body = *self;
        body.part.at = self.part.at + shift;
        body.posed.at = body.part.at;
        body.bounds = if angle == 0.0 {
            self.bounds.moved(shift)
        } else {
            body.part.angle += angle;
            body.posed.turn = Vec2::at_angle(body.part.angle);
            body.posed.shape.bounds(body.posed.turn).moved(body.part.at)
        };
        body
    }

    /// The length that makes its turns comparable to its shifts.
    #[inline]
    pub fn arm(&self) -> f64 {
        0.6 * self.figure.reach
    }
}

#[derive(Clone)]
pub struct Scene<'j> {
    pub job: &'j Job,
    pub sizing: &'j dyn Sizing,
    pub detail: Detail,
    pub container: Arc<Container>,
    pub unknowns: Vec<f64>,
    /// The pinned ones come first.
    pub bodies: Vec<Body<'j>>,
    /// Whether parts that may take any angle now do, or keep to their likely ones.
    pub is_free: bool,
}

fn container(
    job: &Job,
    sizing: &dyn Sizing,
    unknowns: &[f64],
    detail: Detail,
) -> Option<Arc<Container>> {
    Container::new(
        sizing.boundary(unknowns)?,
        detail.tolerance(1.0),
        job.margin,
    )
    .map(Arc::new)
}

impl<'j> Scene<'j> {
    /// `None` if the container is not defined, or a part is not of this job.
    pub fn new(job: &'j Job, sizing: &'j dyn Sizing, nest: &Nest, detail: Detail) -> Option<Self> {
        let mut scene = Self {
            job,
            sizing,
            detail,
            container: container(job, sizing, &nest.unknowns, detail)?,
            unknowns: nest.unknowns.clone(),
            bodies: Vec::new(),
            is_free: true,
        };
        nest.parts.iter().all(|part| job.knows(part)).then(|| {
            scene.set_parts(&nest.parts);
            scene
        })
    }

    /// Takes another nest of the job. Returns whether its container is defined.
    pub fn load(&mut self, nest: &Nest, detail: Detail) -> bool {
        if nest.unknowns != self.unknowns || detail != self.detail {
            let Some(container) = container(self.job, self.sizing, &nest.unknowns, detail) else {
                return false;
            };
            (self.container, self.detail) = (container, detail);
            self.unknowns.clone_from(&nest.unknowns);
        }
        self.set_parts(&nest.parts);
        true
    }

    fn set_parts(&mut self, parts: &[Placed]) {
        self.bodies = self
            .job
            .pinned
            .iter()
            .chain(parts)
            .map(|&part| self.body(part))
            .collect();
    }

    pub fn nest(&self) -> Nest {
        let parts: Vec<_> = self.bodies[self.loose()]
            .iter()
            .map(|body| body.part)
            .collect();
        let cost = match self.job.goal {
            Goal::Fit => 0.0,
            Goal::LeastCost => self.sizing.cost(&self.unknowns),
            Goal::MostValue => -parts
                .iter()
                .map(|part| self.job.kinds[part.kind].value)
                .sum::<f64>(),
        };
        Nest {
            parts,
            unknowns: self.unknowns.clone(),
            cost,
        }
    }

    /// The indices of the bodies that are not pinned.
    pub fn loose(&self) -> std::ops::Range<usize> {
        self.job.pinned.len()..self.bodies.len()
    }

    pub fn body(&self, part: Placed) -> Body<'j> {
        let figure = self.job.figure(&part);
        let (shape, turn) = (
            self.job.shape(figure, self.detail),
            Vec2::at_angle(part.angle),
        );
        Body {
            part,
            figure,
            posed: Posed {
                shape,
                at: part.at,
                turn,
            },
            bounds: shape.bounds(turn).moved(part.at),
        }
    }

    #[inline]
    pub fn turns(&self, body: &Body<'_>) -> bool {
        self.is_free && self.job.kinds[body.part.kind].turns
    }

    /// Changes the container, and moves the parts with its walls. Along each axis they close up evenly,
    /// or only at the share `cut` of its width. Returns whether the container is defined.
    pub fn resize(&mut self, unknowns: Vec<f64>, cut: Option<f64>) -> bool {
        let Some(container) = container(self.job, self.sizing, &unknowns, self.detail) else {
            return false;
        };
        let (old, new) = (self.container.bounds, container.bounds);
        let shift = |at: f64, [low, high]: [f64; 2], [near, far]: [f64; 2]| {
            let share = (at - low) / (high - low);
            let share = cut.map_or(share, |cut| f64::from(share > cut));
            (near - low) * (1.0 - share) + (far - high) * share
        };
        let loose = self.loose();
        for body in &mut self.bodies[loose] {
            let across = shift(
                body.part.at.x,
                [old.low.x, old.high.x],
                [new.low.x, new.high.x],
            );
            let up = shift(
                body.part.at.y,
                [old.low.y, old.high.y],
                [new.low.y, new.high.y],
            );
            *body = body.moved(Vec2::new(across, up), 0.0);
        }
        (self.container, self.unknowns) = (container, unknowns);
        true
    }

    /// The positions at which a body is inside `window`, and its anchor in its range.
    pub fn positions(&self, body: &Body<'_>, window: &Rect) -> Rect {
        let (own, kind) = (
            body.bounds.moved(-body.part.at),
            &self.job.kinds[body.part.kind],
        );
        let inside = Rect {
            low: window.low - own.low,
            high: window.high - own.high,
        };
        kind.within.map_or(inside, |[low, high]| {
            let anchor = kind.forms[body.part.form].anchor.turned(body.posed.turn);
            inside.common(&Rect { low, high }.moved(-anchor))
        })
    }

    /// The container's bounds, less the margin.
    pub fn room(&self) -> Rect {
        self.container.bounds.grown(-self.job.margin)
    }

    /// Appends a body's contacts with the container and with the ends of its range, asking for `gap`
    /// more room than the job does. Returns the work done.
    #[inline]
    pub fn confine(
        &self,
        body: &Body<'_>,
        gap: f64,
        slack: f64,
        contacts: &mut Vec<Contact>,
    ) -> u64 {
        let (room, kind) = (self.room().grown(-gap), &self.job.kinds[body.part.kind]);
        for (normal, limit, reached) in sides(&room, &body.bounds) {
            if reached + slack <= limit {
                continue;
            }
            if !self.turns(body) {
                contacts.push(Contact {
                    depth: reached - limit,
                    normal,
                    point: body.part.at,
                });
                continue;
            }
            for &(corner, pad) in &body.posed.shape.hull {
                let point = corner.turned(body.posed.turn) + body.part.at;
                let depth = point.dot(normal) + pad - limit;
                if depth + slack > 0.0 {
                    contacts.push(Contact {
                        depth,
                        normal,
                        point,
                    });
                }
            }
        }
        if let Some([low, high]) = kind.within {
            let point = kind.forms[body.part.form].anchor.turned(body.posed.turn) + body.part.at;
            for (normal, limit, reached) in sides(
                &Rect { low, high },
                &Rect {
                    low: point,
                    high: point,
                },
            ) {
                let gap = gap.min(
                    0.5 * if normal.x == 0.0 {
                        high.y - low.y
                    } else {
                        high.x - low.x
                    },
                );
                if reached + gap + slack > limit {
                    contacts.push(Contact {
                        depth: reached + gap - limit,
                        normal,
                        point,
                    });
                }
            }
        }
        let wall = self.container.wall();
        20 + wall.map_or(0, |wall| {
            body.posed
                .contacts(&wall, self.job.margin + gap, slack, contacts)
        })
    }

    /// The pairs whose bounds are within `reach`, beyond the clearance. The second of each is loose.
    pub fn pairs(&self, reach: f64) -> Vec<[usize; 2]> {
        let grown = |body: &Body<'_>| body.bounds.grown(0.5 * (reach + self.job.clearance));
        let mut order: Vec<_> = self.bodies.iter().map(grown).zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.low.x.total_cmp(&b.0.low.x));
        let mut pairs = Vec::with_capacity(4 * order.len());
        for (rank, &(bounds, first)) in order.iter().enumerate() {
            for &(other, second) in order[rank + 1..]
                .iter()
                .take_while(|other| other.0.low.x <= bounds.high.x)
            {
                if bounds.meets(&other) && usize::max(first, second) >= self.job.pinned.len() {
                    pairs.push([first.min(second), first.max(second)]);
                }
            }
        }
        pairs
    }

    /// A loose body whose sides cross another's or the container's, unseen by the probes.
    pub fn crossing(&self) -> Option<usize> {
        let crosses = |index: usize, other: &Posed<'_>| {
            self.bodies[index]
                .posed
                .crosses(other, tuning::CROSSING_DEPTH)
        };
        let pair = self
            .pairs(0.0)
            .into_iter()
            .find(|&[first, second]| crosses(second, &self.bodies[first].posed));
        let wall = self.container.wall();
        pair.map(|pair| pair[1]).or_else(|| {
            self.loose()
                .find(|&index| wall.is_some_and(|wall| crosses(index, &wall)))
        })
    }
}

/// For each side of `outer`: its outward normal, how far out it is, and how far `inner` reaches that way.
#[inline]
fn sides(outer: &Rect, inner: &Rect) -> [(Vec2, f64, f64); 4] {
    [
        (Vec2::new(-1.0, 0.0), -outer.low.x, -inner.low.x),
        (Vec2::new(0.0, -1.0), -outer.low.y, -inner.low.y),
        (Vec2::new(1.0, 0.0), outer.high.x, inner.high.x),
        (Vec2::new(0.0, 1.0), outer.high.y, inner.high.y),
    ]
}
