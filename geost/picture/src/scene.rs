//! What a picture of a layout shows, apart from how.

use std::collections::{BTreeMap, HashMap, HashSet};

use geost_check::Violation;
use geost_collide::{Aabb, Point};
use geost_model::{InspectObject, InspectProblem, Layout, Load, Placement, Problem, Rotation};
use geost_shape::{Constant, Shape};

use super::canvas::{Colour, figure};
use super::drawable::{Drawable, point_of};
use crate::tuning::MOST_UNKNOWNS_SHOWN;

/// The rotation by no angle, by rows.
pub(super) const UNTURNED: [Point; 3] = [
    Point::new(1.0, 0.0, 0.0),
    Point::new(0.0, 1.0, 0.0),
    Point::new(0.0, 0.0, 1.0),
];

/// The product of a matrix, given by rows, and a point.
pub(super) fn transformed(rows: &[Point; 3], point: Point) -> Point {
    rows.map(|row| row.dot(point)).into()
}

pub(super) struct Scene<'a> {
    pub problem: &'a Problem,
    pub container: Option<Drawable>,
    /// One for each variant in use.
    pub solids: Vec<Drawable>,
    pub figures: Vec<Figure>,
    pub violations: &'a [Violation],
    /// The unknowns with their values, or which container of several it is.
    pub heading: String,
}

/// One placed copy.
pub(super) struct Figure {
    pub item: usize,
    pub solid: usize,
    pub position: Point,
    /// The rotation, by rows.
    pub turn: [Point; 3],
    pub colour: Colour,
    pub violates: bool,
    /// When it is present.
    pub span: Option<[f64; 2]>,
}

impl Figure {
    pub(super) fn place(&self, point: Point) -> Point {
        self.position + transformed(&self.turn, point)
    }
}

impl<'a> Scene<'a> {
    pub(super) fn new(problem: &'a Problem, layout: &Layout, violations: &'a [Violation]) -> Self {
        let value = |name: &str| layout.unknown(name).cloned().unwrap_or_default();
        let values: Vec<_> = problem.unknown_names().map(value).collect();
        let mut placements: Vec<Option<&Placement>> = vec![None; problem.items().len()];
        for placement in &layout.placements {
            if let Some(item) = problem.item_named(&placement.object, placement.copy) {
                placements[item] = Some(placement);
            }
        }
        let equations = problem
            .unknown_names()
            .zip(&values)
            .take(MOST_UNKNOWNS_SHOWN);
        let equations =
            equations.map(|(name, value)| format!("{name} = {}", figure(value.approximate())));
        let container = problem.container_at(&values);
        Self {
            heading: equations.collect::<Vec<_>>().join(",  "),
            ..Self::of(
                problem,
                container.as_ref(),
                placements.into_iter().enumerate(),
                violations,
            )
        }
    }

    /// One scene for each container that holds something, headed by its number and its stock.
    pub(super) fn of_stock(
        problem: &'a Problem,
        layout: &Layout,
        violations: &'a [Violation],
    ) -> Vec<Self> {
        let scene = |load: Load| {
            let placed = load.placements.iter().filter_map(|&index| {
                let placement = &layout.placements[index];
                Some((
                    problem.item_named(&placement.object, placement.copy)?,
                    Some(placement),
                ))
            });
            let (stock, placed) = (
                &problem.stock()[load.stock],
                placed.collect::<BTreeMap<_, _>>(),
            );
            Self {
                heading: format!("{}: {}", load.container, stock.name()),
                ..Self::of(problem, Some(stock.shape()), placed, violations)
            }
        };
        problem
            .loads(layout)
            .unwrap_or_default()
            .into_iter()
            .map(scene)
            .collect()
    }

    /// `placements` are by item, in order.
    fn of<'l>(
        problem: &'a Problem,
        container: Option<&Shape>,
        placements: impl IntoIterator<Item = (usize, Option<&'l Placement>)>,
        violations: &'a [Violation],
    ) -> Self {
        let solid =
            |shape: &Shape, bar| Drawable::new(shape, problem.dimensions(), bar, Point::default());
        let bar = container.map_or(1.0, |shape| solid(shape, 1.0).extent().size().x / 10.0);

        let blamed = violations.iter().flat_map(|violation| &violation.objects);
        let blamed: HashSet<_> = blamed
            .filter_map(|copy| problem.item_named(&copy.object, copy.copy))
            .collect();

        let (mut solids, mut known, mut figures) = (Vec::new(), HashMap::new(), Vec::new());
        for (item, placement) in placements {
            let (index, object) = (problem.items()[item].object, problem.object_of(item));
            let variant = placement
                .and_then(|placement| placement.variant)
                .unwrap_or(0);
            let mirrored =
                problem.dimensions() == 2 && placement.is_some_and(|placement| placement.mirrored);
            let position = placement.map(|placement| point_of(&placement.position));
            let (Some(position), true) = (
                position.or(object.pinned_at().map(point_of)),
                variant < object.variants().len(),
            ) else {
                continue;
            };
            let span = object.presence().map(|presence| {
                let given = placement
                    .and_then(|placement| placement.start.as_ref())
                    .map(Constant::approximate);
                let start = given
                    .or(presence.start.lower.as_ref().map(Constant::approximate))
                    .unwrap_or(0.0);
                [start, start + presence.duration.approximate()]
            });
            figures.push(Figure {
                item,
                solid: *known.entry((index, variant, mirrored)).or_insert_with(|| {
                    solids.extend(
                        object
                            .shape(variant, mirrored)
                            .map(|shape| solid(&shape, bar)),
                    );
                    solids.len() - 1
                }),
                position,
                turn: turn(object.rotation(), placement),
                colour: colour(problem, index),
                violates: blamed.contains(&item),
                span,
            });
        }
        Self {
            problem,
            container: container.map(|shape| solid(shape, bar)),
            solids,
            figures,
            violations,
            heading: String::new(),
        }
    }

    /// Holds the container and whatever sticks out of it.
    pub(super) fn extent(&self) -> Aabb {
        let own: Vec<Aabb> = self.solids.iter().map(Drawable::extent).collect();
        let container = self
            .container
            .as_ref()
            .map_or(Aabb::EMPTY, Drawable::extent);
        // The turned box of a shape overstates it, so a placed object counts only where it is blamed.
        let may_stick_out = |figure: &&Figure| {
            self.container.is_none()
                || figure.violates
                || self.problem.object_of(figure.item).is_pinned()
        };
        let corners = (self.figures.iter().filter(may_stick_out)).flat_map(|figure| {
            own[figure.solid]
                .corners()
                .map(|corner| figure.place(corner))
        });
        let extent = container.hull(&Aabb::of_points(corners));
        let size = extent.size();
        let is_drawable =
            size.array().iter().all(|side| side.is_finite()) && size[0] > 0.0 && size[1] > 0.0;
        if is_drawable {
            extent
        } else {
            Aabb::new(Point::default(), Point::new(1.0, 1.0, 1.0))
        }
    }

    /// The intervals of time in which nothing comes or goes and something timed is present.
    pub(super) fn intervals(&self) -> Vec<[f64; 2]> {
        let ends = |span: [f64; 2]| [(span[0], 1), (span[1], -1)];
        let mut events: Vec<(f64, i64)> = self
            .figures
            .iter()
            .filter_map(|figure| figure.span)
            .flat_map(ends)
            .collect();
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut present = 0;
        let busy = events.windows(2).filter_map(|pair| {
            present += pair[0].1;
            let (from, to) = (pair[0].0, pair[1].0);
            // 0.1 + 0.2 and 0.3 are one moment.
            (present > 0 && to - from > 1e-12 * from.abs().max(to.abs())).then_some([from, to])
        });
        busy.collect()
    }
}

pub(super) fn colour(problem: &Problem, object: usize) -> Colour {
    if problem.objects()[object].is_pinned() {
        Colour::OBSTACLE
    } else {
        Colour::nth(object)
    }
}

fn turn(rotation: &Rotation, placement: Option<&Placement>) -> [Point; 3] {
    if let Some(rows) = placement.and_then(|placement| placement.rotation.as_deref()) {
        return rows.each_ref().map(|row| point_of(row));
    }
    let listed = match rotation {
        Rotation::Turns(turns) => {
            return turns[0]
                .matrix()
                .map(|row| Point::from_fn(|axis| row[axis].into()));
        }
        Rotation::Angles(angles) if angles.len() == 1 => angles[0].approximate(),
        _ => 0.0,
    };
    let given = placement.and_then(|placement| placement.angle.as_ref());
    let (sine, cosine) = given
        .map_or(listed, Constant::approximate)
        .to_radians()
        .sin_cos();
    [[cosine, -sine, 0.0], [sine, cosine, 0.0], [0.0, 0.0, 1.0]].map(Point::from)
}
