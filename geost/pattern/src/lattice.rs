//! A part or a pair, repeated along two vectors, and how many of its sites a window holds.

use smallvec::SmallVec;

use crate::catalogue::Catalogue;
use crate::packing::Placed;
use crate::point::{FAR, Point, Rect, divide_up, point, rect};
use crate::tuning::{LENGTH_HALVINGS, PHASE_LINES};

pub type Cluster = SmallVec<[Placed; 2]>;

/// Copies of the cluster at `i·along + j·across`. Those with one `j` are a *line*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lattice {
    pub cluster: Cluster,
    pub along: Point,
    pub across: Point,
}

/// A lattice laid into a window.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    pub origin: Point,
    /// No more than were wanted.
    pub count: usize,
    /// The column by which that many are reached.
    pub end: i64,
}

impl Fit {
    pub fn merit(&self) -> (usize, i64) {
        (self.count, -self.end)
    }
}

impl Lattice {
    /// The area that it takes for each part.
    pub fn area(&self) -> f64 {
        self.along.cross(self.across).abs() / self.cluster.len() as f64
    }

    pub fn transposed(mut self) -> Self {
        self.cluster
            .iter_mut()
            .for_each(|member| member.at = member.at.transposed());
        Self {
            along: self.along.transposed(),
            across: self.across.transposed(),
            ..self
        }
    }

    /// The lines that may meet `area`.
    pub fn lines(&self, area: Rect) -> std::ops::RangeInclusive<i64> {
        let Rect { low, high } = area;
        let corners = [low, high, point(low.x, high.y), point(high.x, low.y)];
        let lines = corners.map(|corner| self.along.cross(corner) / self.along.cross(self.across));
        let end = |sense: f64| {
            (lines
                .iter()
                .fold(f64::MIN, |most, line| most.max(sense * line))
                + 1e-6)
                .floor() as i64
        };
        let first = -end(-1.0);
        first..=if area.is_empty() { first - 1 } else { end(1.0) }
    }

    /// For each line, its first point in `area` and the number of them.
    fn stretches(&self, area: Rect) -> impl Iterator<Item = (Point, i64)> {
        let steps = |step: i64, low: i64, high: i64| match step.signum() {
            1 => [divide_up(low, step), high.div_euclid(step)],
            -1 => [divide_up(-high, -step), (-low).div_euclid(-step)],
            _ if low <= 0 && 0 <= high => [-FAR, FAR],
            _ => [1, 0],
        };
        self.lines(area).filter_map(move |line| {
            let (low, high) = (
                area.low - self.across * line,
                area.high - self.across * line,
            );
            let (x, y) = (
                steps(self.along.x, low.x, high.x),
                steps(self.along.y, low.y, high.y),
            );
            let (first, last) = (x[0].max(y[0]), x[1].min(y[1]));
            (first <= last).then(|| (self.across * line + self.along * first, last - first + 1))
        })
    }

    /// Its points in `area`.
    pub fn points(&self, area: Rect) -> impl Iterator<Item = Point> {
        self.stretches(area)
            .flat_map(move |(first, count)| (0..count).map(move |rank| first + self.along * rank))
    }

    /// The points at which a member is inside `window`, when the lattice starts at `origin`.
    fn room(catalogue: &Catalogue, member: &Placed, origin: Point, window: Rect) -> Rect {
        window
            .room_for(catalogue.forms[member.form].size)
            .moved(Point::default() - origin - member.at)
    }

    /// The parts that lie inside `window`.
    pub fn sites(
        &self,
        catalogue: &Catalogue,
        origin: Point,
        window: Rect,
    ) -> impl Iterator<Item = Placed> {
        self.cluster.iter().flat_map(move |member| {
            self.points(Self::room(catalogue, member, origin, window))
                .map(move |at| member.moved(origin + at))
        })
    }

    /// The number of those.
    pub fn count(
        &self,
        catalogue: &Catalogue,
        origin: Point,
        window: Rect,
        work: &mut u64,
    ) -> usize {
        let rooms = self
            .cluster
            .iter()
            .map(|member| Self::room(catalogue, member, origin, window));
        let stretches = rooms.flat_map(|room| self.stretches(room));
        *work += 10;
        stretches
            .inspect(|_| *work += 3)
            .map(|(_, count)| count as usize)
            .sum()
    }

    /// Origins at which one part touches the left of the window, and one nearby its bottom.
    pub fn phases(&self, window: Rect) -> Vec<Point> {
        let mut origins = Vec::new();
        for left in &self.cluster {
            for bottom in &self.cluster {
                origins.extend((0..PHASE_LINES).map(|line| {
                    let slip = match (self.along.x, self.along.y) {
                        (_, 0) => point(self.across.x * line, 0),
                        _ => point(0, self.across.y * line),
                    };
                    window.low - point(left.at.x, bottom.at.y) - slip
                }));
            }
        }
        origins.sort_unstable();
        origins.dedup();
        origins
    }

    /// How `wanted` parts go into the left of a window, unless that is no better than `rival`.
    pub fn fit(
        &self,
        catalogue: &Catalogue,
        origin: Point,
        (window, wanted): (Rect, usize),
        rival: Option<Fit>,
        work: &mut u64,
    ) -> Option<Fit> {
        let mut count_to = |end: i64| {
            self.count(
                catalogue,
                origin,
                rect(window.low, point(end, window.high.y)),
                work,
            )
        };
        let (mut short, mut end) = (
            window.low.x,
            rival
                .filter(|rival| rival.count == wanted)
                .map_or(window.high.x, |rival| rival.end),
        );
        let count = count_to(end).min(wanted);
        for _ in 0..if count == wanted { LENGTH_HALVINGS } else { 0 } {
            let middle = short.midpoint(end);
            *(if count_to(middle) >= wanted {
                &mut end
            } else {
                &mut short
            }) = middle;
        }
        Some(Fit { origin, count, end })
            .filter(|fit| rival.is_none_or(|rival| fit.merit() > rival.merit()))
    }

    /// The same for the best of its phases.
    pub fn best_fit(
        &self,
        catalogue: &Catalogue,
        task: (Rect, usize),
        rival: Option<Fit>,
        work: &mut u64,
    ) -> Option<Fit> {
        let better = |best: Option<Fit>, origin| {
            self.fit(catalogue, origin, task, best.or(rival), work)
                .or(best)
        };
        self.phases(task.0).into_iter().fold(None, better)
    }
}
