//! A solid of any form, known by its signed distance and by probes: points of its surface, and balls
//! inside it. Two regions overlap by the depths of each one's probes in the other.

use std::sync::OnceLock;

use crate::bvh::{Aabb, Bvh};
use crate::csg::Csg;
use crate::fit::simplify;
use crate::outline::Outline;
use crate::tuning::{
    GRID_IN_SPACE, INNER_BALL_GAP, INNER_BALL_SAMPLES, LEAST_REFLEX_TURN, MOST_EDGES_UNSIMPLIFIED,
    MOST_INNER_BALLS, MOST_LISTED_SIDES, PROBE_SPACING, PROBES_AROUND, ROUGHNESS,
    TURN_BETWEEN_PROBES, VOLUME_GRID,
};
use crate::vector::{Point, Vec2};

/// A ball inside a region, or a point of its surface.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// In the region's own coordinates.
    pub centre: Point,
    /// Zero on the surface.
    pub radius: f64,
}

/// The probes of a region.
#[derive(Debug)]
pub struct Probes {
    /// Those on the surface come first.
    pub all: Vec<Probe>,
    /// Over `all`.
    pub tree: Bvh,
    /// About how far apart those on the surface are.
    pub spacing: f64,
}

#[derive(Debug)]
enum Surface {
    Outline(Outline),
    Csg(Csg),
}

/// A solid of any form in at most three dimensions, with its signed distance and its probes.
#[derive(Debug)]
pub struct Region {
    surface: Surface,
    dimensions: usize,
    /// A box that holds it.
    pub bounds: Aabb,
    probes: OnceLock<Probes>,
    /// Far from an outline of many edges, nearly all are about as near, and a search is slow.
    rough: OnceLock<Outline>,
}

impl From<Outline> for Region {
    fn from(outline: Outline) -> Self {
        Self {
            bounds: outline.bounds,
            surface: Surface::Outline(outline),
            dimensions: 2,
            probes: OnceLock::new(),
            rough: OnceLock::new(),
        }
    }
}

impl Region {
    /// With true distances in the plane.
    pub fn new(solid: &Csg, dimensions: usize) -> Self {
        if dimensions == 2 {
            solid.outline().into()
        } else {
            Self::untraced(solid, dimensions)
        }
    }

    /// Quick to make, and slow to ask.
    pub fn untraced(solid: &Csg, dimensions: usize) -> Self {
        let surface = Surface::Csg(solid.clone());
        Self {
            surface,
            dimensions,
            bounds: solid.bounds(dimensions),
            probes: OnceLock::new(),
            rough: OnceLock::new(),
        }
    }

    /// Its boundary, if it is a traced region of the plane.
    pub fn outline(&self) -> Option<&Outline> {
        match &self.surface {
            Surface::Outline(outline) => Some(outline),
            Surface::Csg(_) => None,
        }
    }

    /// Whether [`Self::distance`] is right near edges and corners too.
    pub fn has_true_distance(&self) -> bool {
        self.outline().is_some()
    }

    /// The outward normal and the offset of each side, if it is a convex polygon of few sides.
    pub fn sides(&self) -> Option<Vec<(Vec2, f64)>> {
        let outline = self.outline().filter(|outline| {
            outline.edges.len() <= MOST_LISTED_SIDES && outline.loops().len() == 1
        })?;
        let side = |(index, edge): (usize, &super::edge::Edge)| {
            let normal = edge.outward(0.0);
            (edge.bulge == 0.0 && outline.turn_after(index) > -1e-12)
                .then(|| (normal, normal.dot(edge.from)))
        };
        outline.edges.iter().enumerate().map(side).collect()
    }

    /// The corners at which its complement is convex.
    pub fn reflex_corners(&self) -> Vec<Vec2> {
        let Some(outline) = self.outline() else {
            return Vec::new();
        };
        let reflex = (0..outline.edges.len())
            .filter(|&index| outline.turn_after(index) < -LEAST_REFLEX_TURN);
        reflex.map(|index| outline.edges[index].to).collect()
    }

    /// The signed distance, negative inside, and its gradient.
    pub fn distance(&self, point: Point) -> (f64, Point) {
        match &self.surface {
            Surface::Outline(outline) => {
                let (distance, outward) = outline.distance(point.flat());
                (distance, outward.lifted())
            }
            Surface::Csg(solid) => solid.distance(point),
        }
    }

    /// A simpler outline, if that is worth having, and a bound on its error.
    fn rough(&self) -> Option<(&Outline, f64)> {
        let outline = self
            .outline()
            .filter(|outline| outline.edges.len() > MOST_EDGES_UNSIMPLIFIED)?;
        let tolerance = ROUGHNESS * self.bounds.diagonal();
        Some((
            self.rough.get_or_init(|| simplify(outline, tolerance)),
            4.0 * tolerance,
        ))
    }

    /// Whether a ball may meet the solid (`side` 1) or its complement (`side` -1).
    pub fn may_touch(&self, centre: Point, radius: f64, side: f64) -> bool {
        match self.rough() {
            _ if side > 0.0 && self.bounds.squared_distance(centre) > radius * radius => false,
            Some((rough, error)) => side * rough.distance(centre.flat()).0 < radius + error,
            None => side * self.distance(centre).0 < radius,
        }
    }

    /// Reports each place where a ball meets the solid (`side` 1) or its complement (`side` -1):
    /// the depth, and the direction in which the ball gets out.
    pub fn touch(&self, centre: Point, radius: f64, side: f64, emit: &mut impl FnMut(f64, Point)) {
        match &self.surface {
            _ if side > 0.0 && self.bounds.squared_distance(centre) > radius * radius => {}
            Surface::Outline(outline) => {
                let rough = self.rough().map(|(rough, error)| {
                    (
                        rough,
                        (radius - side * rough.distance(centre.flat()).0) / error,
                    )
                });
                let outline = match rough {
                    Some((_, ..-1.0)) => return,
                    Some((rough, 100.0..)) => rough,
                    _ => outline,
                };
                outline.touch(centre.flat(), radius, side, &mut |depth, way| {
                    emit(depth, way.lifted())
                });
            }
            Surface::Csg(solid) => solid.touch(centre, radius, side, emit),
        }
    }

    /// A point of the surface near `point`, and the outward normal there.
    pub fn project(&self, mut point: Point) -> Option<(Point, Point)> {
        for _ in 0..12 {
            let (distance, outward) = self.distance(point);
            point = point - outward * distance;
            if distance.abs() < 1e-10 || self.outline().is_some() {
                return Some((point, outward));
            }
        }
        None
    }

    /// Its area if it is traced, or else a rough count on a grid.
    pub fn volume(&self) -> f64 {
        if let Some(outline) = self.outline() {
            return outline.area();
        }
        let (points, cell) = self.grid(VOLUME_GRID);
        let inside = points
            .iter()
            .filter(|&&point| self.distance(point).0 < 0.0)
            .count();
        (inside as f64).max(0.5) * cell.array()[..self.dimensions].iter().product::<f64>()
    }

    /// The middles of a grid of cells that passes the bounds by one cell, and the size of a cell.
    fn grid(&self, cells: usize) -> (Vec<Point>, Point) {
        let cell = (self.bounds.high - self.bounds.low) * (cells as f64).recip();
        let side = cells + 2;
        let point = |index: usize| {
            let steps = [index % side, index / side % side, index / (side * side)]
                .map(|step| step as f64 - 0.5);
            self.bounds.low + Point::of(&steps).zip(cell, |steps, size| steps * size)
        };
        (
            (0..side.pow(self.dimensions as u32)).map(point).collect(),
            cell,
        )
    }

    /// They are found when first asked for.
    pub fn probes(&self) -> &Probes {
        self.probes.get_or_init(|| {
            let (surface, spacing) = self
                .outline()
                .map_or_else(|| self.sample_solid(), sample_outline);
            let on_surface = surface.iter().map(|&(centre, _)| Probe {
                centre,
                radius: 0.0,
            });
            let all: Vec<_> = on_surface.chain(self.inner_balls(&surface)).collect();
            let flat = Point::new(1.0, 1.0, if self.dimensions == 3 { 1.0 } else { 0.0 });
            let bounds = |probe: &Probe| Aabb {
                low: probe.centre - flat * probe.radius,
                high: probe.centre + flat * probe.radius,
            };
            Probes {
                tree: Bvh::new(&all.iter().map(bounds).collect::<Vec<_>>()),
                all,
                spacing,
            }
        })
    }

    fn sample_solid(&self) -> (Vec<(Point, Point)>, f64) {
        let (mut points, cell) = self.grid(GRID_IN_SPACE);
        let spacing = cell.length();
        points.retain(|&point| self.distance(point).0.abs() < spacing);
        // Points from outside land on edges and corners, so those go first.
        points.sort_by_cached_key(|&point| {
            std::cmp::Reverse((self.distance(point).0 / spacing * 1e6) as i64)
        });
        let mut kept: Vec<(Point, Point)> = Vec::new();
        for found in points.into_iter().filter_map(|point| self.project(point)) {
            let is_apart = |known: &(Point, Point)| {
                (known.0 - found.0)
                    .zip(cell, |gap, size| gap / size.max(1e-100))
                    .length()
                    > PROBE_SPACING
            };
            if kept.iter().all(is_apart) {
                kept.push(found);
            }
        }
        (kept, spacing)
    }

    /// Large balls inside the solid that overlap little. They give deep overlaps a way out.
    fn inner_balls(&self, surface: &[(Point, Point)]) -> Vec<Probe> {
        let largest_behind = |&(point, outward): &(Point, Point)| {
            let (mut fitting, mut failing) = (0.0, 0.5 * self.bounds.diagonal());
            for _ in 0..10 {
                let radius = 0.5 * (fitting + failing);
                let fits = self.distance(point - outward * radius).0 < -0.98 * radius;
                *(if fits { &mut fitting } else { &mut failing }) = radius;
            }
            let centre = point - outward * fitting;
            Probe {
                centre,
                radius: -0.97 * self.distance(centre).0,
            }
        };
        let sample = surface
            .iter()
            .step_by(surface.len().div_ceil(INNER_BALL_SAMPLES).max(1));
        let mut balls: Vec<_> = sample
            .map(largest_behind)
            .filter(|ball| ball.radius > 1e-9)
            .collect();
        balls.sort_by(|a, b| b.radius.total_cmp(&a.radius));
        let mut kept: Vec<Probe> = Vec::new();
        for ball in balls {
            let is_apart = |known: &Probe| {
                (known.centre - ball.centre).length() > known.radius + INNER_BALL_GAP * ball.radius
            };
            if kept.len() < MOST_INNER_BALLS && kept.iter().all(is_apart) {
                kept.push(ball);
            }
        }
        kept
    }
}

/// Convex corners and evenly spread points, each with its outward normal, and their spacing.
fn sample_outline(outline: &Outline) -> (Vec<(Point, Point)>, f64) {
    let spacing = outline
        .edges
        .iter()
        .map(|edge| 2.0 * edge.span)
        .sum::<f64>()
        / PROBES_AROUND;
    let mut samples = Vec::new();
    for chain in outline.loops() {
        let mut owed = 0.0;
        for index in chain {
            let edge = &outline.edges[index];
            let share = (2.0 * edge.span / spacing).max(edge.turning() / TURN_BETWEEN_PROBES);
            let count = share.ceil().max(1.0);
            let corner = outline.turn_after(index) / TURN_BETWEEN_PROBES;
            for step in 1..=count as usize {
                let is_end = step == count as usize;
                owed += share / count + if is_end { corner.max(0.0) } else { 0.0 };
                if owed >= 0.5 {
                    let parameter = edge.span * (2.0 * step as f64 / count - 1.0);
                    let point = if is_end {
                        edge.to
                    } else {
                        edge.point(parameter)
                    };
                    samples.push((point.lifted(), edge.outward(parameter).lifted()));
                    owed = if share >= 0.5 || corner >= 0.5 {
                        0.0
                    } else {
                        owed.min(1.0) - 1.0
                    };
                }
            }
        }
    }
    (samples, spacing)
}
