//! Finds where a part overlaps least, at every position of a coarse grid at once.
//!
//! The other parts are painted with their weights, and summed up each column. The weighted area
//! under a part is then one difference of those sums for each stretch of a column that it covers
//! (Crow, *Summed-area tables for texture mapping*, SIGGRAPH 1984).

use geost_collide::Vec2;

use crate::rect::Rect;
use crate::scene::{Body, Scene};
use crate::stencil::{RUN, Stencil};
use crate::tuning;

/// Where a side crosses the middle of a column, in cells.
#[derive(Clone, Copy)]
struct Crossing {
    column: i32,
    height: f32,
    /// 1 where the solid begins, going up, and -1 where it ends.
    sign: f32,
}

/// A body's crossings, and the position and turn that they are of.
#[derive(Clone, Default)]
struct Sprite {
    of: Option<(usize, [Vec2; 2])>,
    crossings: Vec<Crossing>,
}

/// A promising place for a part.
#[derive(Clone, Copy)]
pub struct Spot {
    pub score: f32,
    /// Which of the scanned bodies.
    pub rank: usize,
    pub at: Vec2,
}

#[derive(Default)]
pub struct Raster {
    /// For each size of cell, a sprite of each body.
    sprites: Vec<(i32, Vec<Sprite>)>,
    cell: f64,
    /// The column and the row at which the sums begin, and how many there are of each.
    origin: [i32; 2],
    size: [usize; 2],
    sums: Vec<f32>,
    crossings: Vec<Crossing>,
    /// Where the scanned body's stretches begin and end, as offsets into the sums.
    taps: [Vec<usize>; 2],
    bias: Vec<f32>,
    /// The best so far, in order, and apart from each other.
    pub spots: Vec<Spot>,
    pub work: u64,
}

/// Rounds down without a call, which `floor` is on the baseline processor.
#[inline(always)]
fn floor(value: f64) -> i32 {
    let whole = value as i32;
    whole.saturating_sub(i32::from(f64::from(whole) > value))
}

/// Appends the crossings of sides that are given in cells.
fn cross(sides: impl Iterator<Item = [Vec2; 2]>, columns: [i32; 2], crossings: &mut Vec<Crossing>) {
    for [from, to] in sides {
        let [start, end] = [from.x, to.x].map(|x| floor(x + 0.5).clamp(columns[0], columns[1]));
        if start != end {
            let (slope, sign) = (
                (to.y - from.y) / (to.x - from.x),
                if start < end { 1.0 } else { -1.0 },
            );
            crossings.extend((start.min(end)..start.max(end)).map(|column| Crossing {
                column,
                height: (from.y + slope * (f64::from(column) + 0.5 - from.x)) as f32,
                sign,
            }));
        }
    }
}

fn cross_body(body: &Body<'_>, at: Vec2, cell: f64, crossings: &mut Vec<Crossing>) {
    let (turn, at) = (body.posed.turn * cell.recip(), at * cell.recip());
    let sides = body
        .figure
        .silhouette
        .iter()
        .map(|ends| ends.map(|end| end.turned(turn) + at));
    crossings.clear();
    cross(sides, [i32::MIN, i32::MAX], crossings);
}

/// The power of the ratio of cell sizes that is nearest to `cell`.
fn level(cell: f64) -> i32 {
    (cell.ln() / tuning::CELL_RATIO.ln()).round() as i32
}

impl Raster {
    /// Paints what lies in a window, in cells of about this size. Bodies of no weight are left out.
    pub fn paint(
        &mut self,
        scene: &Scene<'_>,
        window: &Rect,
        cell: f64,
        weights: &[f32],
        wall_weight: f32,
    ) {
        let level = level(cell);
        self.cell = tuning::CELL_RATIO.powi(level);
        let border = window.grown(scene.job.clearance + 3.0 * self.cell);
        self.origin = [border.low.x, border.low.y].map(|low| floor(low / self.cell));
        self.size =
            [border.size().x, border.size().y].map(|width| (width / self.cell) as usize + 2);
        let [width, height] = self.size;
        self.sums.clear();
        self.sums.resize(width * (height + 2) + RUN, 0.0);
        self.spots.clear();
        let known = self.sprites.iter().position(|(known, _)| *known == level);
        let slot = known.unwrap_or_else(|| {
            self.sprites.push((level, Vec::new()));
            self.sprites.len() - 1
        });
        let mut sprites = std::mem::take(&mut self.sprites[slot].1);
        sprites.resize(scene.bodies.len(), Sprite::default());
        for ((body, sprite), &weight) in scene.bodies.iter().zip(&mut sprites).zip(weights) {
            if weight > 0.0 && body.bounds.meets(&border) {
                self.redraw(scene, body, sprite);
                self.add(&sprite.crossings, weight);
            }
        }
        self.sprites[slot].1 = sprites;
        self.add_wall(scene, wall_weight);
        self.integrate();
        self.work += (width * height / 4 + 3 * scene.bodies.len()) as u64;
    }

    /// Brings a sprite up to date, unless its body has hardly moved.
    fn redraw(&mut self, scene: &Scene<'_>, body: &Body<'_>, sprite: &mut Sprite) {
        let outline = scene.job.kinds[body.part.kind].forms[body.part.form].outline;
        let is_current = sprite.of.is_some_and(|(known, [at, turn])| {
            let (shift, swing) = (
                at - body.part.at,
                (turn - body.posed.turn) * body.figure.reach,
            );
            known == outline
                && shift.dot(shift) + swing.dot(swing) < (tuning::STALE_SPRITE * self.cell).powi(2)
        });
        if !is_current {
            sprite.of = Some((outline, [body.part.at, body.posed.turn]));
            cross_body(body, body.part.at, self.cell, &mut sprite.crossings);
            self.work += (8 * body.figure.silhouette.len() + 3 * sprite.crossings.len()) as u64;
        }
    }

    fn add_wall(&mut self, scene: &Scene<'_>, weight: f32) {
        let Some(wall) = scene.container.wall() else {
            return;
        };
        let mut crossings = std::mem::take(&mut self.crossings);
        // Parts are painted half the clearance too large.
        let inset = scene.job.margin - 0.5 * scene.job.clearance;
        let sides = wall.shape.field.sides.iter().map(|side| {
            [
                side.from + side.outward[0] * inset,
                side.to() + side.outward[1] * inset,
            ]
            .map(|end| end * self.cell.recip())
        });
        crossings.clear();
        cross(
            sides,
            [self.origin[0], self.origin[0] + self.size[0] as i32],
            &mut crossings,
        );
        self.add(&crossings, weight);
        self.sums[self.size[0]..2 * self.size[0]]
            .iter_mut()
            .for_each(|sum| *sum += weight);
        self.work += 8 * wall.shape.field.sides.len() as u64;
        self.crossings = crossings;
    }

    /// Adds the second differences of a solid's sums.
    fn add(&mut self, crossings: &[Crossing], weight: f32) {
        let [width, height] = self.size;
        let (bottom, top) = (self.origin[1] as f32, (height - 1) as f32);
        for crossing in crossings {
            let column = crossing.column.wrapping_sub(self.origin[0]) as usize;
            if column < width {
                let height = (crossing.height - bottom).clamp(0.0, top);
                let (row, weight) = (height as i32, weight * crossing.sign);
                let (above, index) = (
                    weight * (height - row as f32),
                    (row as usize + 1) * width + column,
                );
                self.sums[index] += weight - above;
                self.sums[index + width] += above;
            }
        }
        self.work += 2 * crossings.len() as u64;
    }

    fn integrate(&mut self) {
        let [width, height] = self.size;
        self.bias.clear();
        self.bias.resize(width, 0.0);
        for row in 1..=height {
            let (below, sums) = self.sums[(row - 1) * width..][..2 * width].split_at_mut(width);
            for ((sum, below), cover) in sums.iter_mut().zip(&*below).zip(&mut self.bias) {
                *cover += *sum;
                *sum = below + *cover;
            }
        }
    }

    /// Scores a body at the `positions`, on a lattice that is shifted by `phase` cells, and keeps the
    /// best `count` spots so far. It passes over those next to `known`.
    pub fn scan(
        &mut self,
        (rank, body): (usize, &Body<'_>),
        positions: &Rect,
        phase: Vec2,
        known: Option<Vec2>,
        count: usize,
    ) {
        let (cell, [width, height]) = (self.cell, self.size);
        let range = positions.grown(0.5 * cell);
        let first = range.low + phase * cell;
        let steps = (range.high - first) * cell.recip();
        if positions.size().x.min(positions.size().y) < -tuning::OVERHANG * cell
            || steps.x.min(steps.y) < 0.0
        {
            return;
        }
        cross_body(body, first, cell, &mut self.crossings);
        self.taps.iter_mut().for_each(Vec::clear);
        let mut last = [0, 0];
        for crossing in &self.crossings {
            let column = ((crossing.column - self.origin[0]).max(0) as usize).min(width - 1);
            let row = ((crossing.height - self.origin[1] as f32 + 0.5) as usize).min(height);
            last = [last[0].max(column), last[1].max(row)];
            self.taps[usize::from(crossing.sign < 0.0)].push(row * width + column);
        }
        let columns = (steps.x as usize + 1).min(width - last[0]);
        let rows = (steps.y as usize + 1).min(height + 1 - last[1]);
        // Of equal spots, the one furthest left and down wins, so that free room stays in one piece.
        let lean = |column: usize| {
            if column < columns {
                tuning::LEAN * column as f32
            } else {
                f32::INFINITY
            }
        };
        self.bias.clear();
        self.bias
            .extend((0..columns.next_multiple_of(RUN)).map(lean));
        self.work +=
            (200 + 10 * self.crossings.len()
                + rows * self.bias.len() * (self.crossings.len() + 12) / 36) as u64;
        let lattice = Lattice {
            rank,
            first,
            known,
            count,
        };
        let worst = |spots: &[Spot]| {
            spots
                .get(count - 1)
                .map_or(f32::INFINITY, |spot| spot.score)
        };
        let rise = |row: usize| tuning::LEAN_DOWN * row as f32;
        for run in 0..self.bias.len() / RUN {
            let mut row = 0;
            loop {
                let stencil = Stencil {
                    sums: &self.sums[run * RUN..],
                    width,
                    taps: &self.taps,
                    bias: &self.bias.as_chunks().0[run],
                };
                let Some(low) = stencil.first_below(worst(&self.spots) - rise(row), row..rows)
                else {
                    break;
                };
                self.keep(
                    &lattice,
                    low.score + rise(low.row),
                    [run * RUN + low.lane, low.row],
                );
                row = low.row + 1;
            }
        }
    }

    /// Keeps a spot, unless a better one is near it.
    fn keep(&mut self, lattice: &Lattice, score: f32, [column, row]: [usize; 2]) {
        let at = lattice.first + Vec2::new(column as f64, row as f64) * self.cell;
        let is_within =
            |other: Vec2, cells: f64| (other - at).dot(other - at) < (cells * self.cell).powi(2);
        let is_near =
            |spot: &Spot| spot.rank == lattice.rank && is_within(spot.at, tuning::SPOT_SPACING);
        self.work += 40;
        if lattice
            .known
            .is_some_and(|known| is_within(known, tuning::KNOWN_SPOT))
            || self
                .spots
                .iter()
                .any(|spot| spot.score <= score && is_near(spot))
        {
            return;
        }
        self.spots.retain(|spot| !is_near(spot));
        let place = self.spots.partition_point(|spot| spot.score <= score);
        self.spots.insert(
            place,
            Spot {
                score,
                rank: lattice.rank,
                at,
            },
        );
        self.spots.truncate(lattice.count);
    }
}

/// The positions of one scan.
struct Lattice {
    rank: usize,
    first: Vec2,
    known: Option<Vec2>,
    count: usize,
}
