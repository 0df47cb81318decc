//! The signed distance to a polygon, by a grid whose cells list the sides that may be nearest.
//!
//! Distances are exact up to the `band` from the boundary. Beyond it they may be a little long.

use geost_collide::Vec2;

use crate::polygon::Side;
use crate::rect::Rect;
use crate::tuning;

/// Discs that are tested together.
pub const LANES: usize = 8;

/// Discs in single precision, by coordinate. An unused lane has a very negative radius.
#[derive(Clone, Debug)]
#[repr(align(32))]
pub struct Packet {
    pub x: [f32; LANES],
    pub y: [f32; LANES],
    pub radius: [f32; LANES],
}

#[derive(Clone, Copy, Debug, Default)]
struct Cell {
    first: u32,
    count: u16,
    /// 1 if all of it is outside, -1 if inside, and else 0.
    sign: i8,
}

#[derive(Debug)]
pub struct Field {
    pub sides: Vec<Side>,
    /// The centre of the first cell.
    origin: Vec2,
    step: f64,
    per_step: f64,
    size: [usize; 2],
    /// For each cell, a lower bound on the signed distance.
    floors: Vec<f32>,
    cells: Vec<Cell>,
    lists: Vec<u32>,
    /// Whether the solid is all that lies around its loops, as a container's wall is.
    is_inverted: bool,
}

/// Takes a packet's discs to the grid of a field.
pub struct View {
    turn: [f32; 2],
    shift: [f32; 2],
    last: [f32; 2],
    width: f32,
    /// The squared length of a cell, or zero where leaving the grid is no escape.
    escape: f32,
    reach: f32,
}

impl Field {
    pub fn new(sides: Vec<Side>, band: f64, is_inverted: bool) -> Self {
        let bounds = Rect::around(sides.iter().map(|side| (side.from, side.pads[0])));
        let extent = bounds.size().length();
        let bounds = bounds.grown(band + tuning::FIELD_BORDER * extent);
        let cells =
            (tuning::CELLS_A_SIDE * sides.len()).clamp(tuning::FEWEST_CELLS, tuning::MOST_CELLS);
        let step = (bounds.size().x * bounds.size().y / cells as f64).sqrt();
        let size =
            [bounds.size().x, bounds.size().y].map(|width| (width / step).ceil() as usize + 1);
        let mut field = Self {
            origin: bounds.low,
            step,
            per_step: step.recip(),
            size,
            floors: vec![0.0; size[0] * size[1]],
            cells: vec![Cell::default(); size[0] * size[1]],
            lists: Vec::new(),
            is_inverted,
            sides,
        };
        field.mark_inside();
        let mut candidates: Vec<_> = (0..field.sides.len() as u32)
            .map(|side| (side, 0.0))
            .collect();
        field.fill([0, 0], size, &mut candidates, 0, band);
        field
    }

    /// Signs the cells by their winding numbers, which hold even where a simplified loop crosses itself.
    fn mark_inside(&mut self) {
        let [width, height] = self.size;
        let mut changes = vec![0_i32; width * height];
        for side in &self.sides {
            let [from, to] = [side.from, side.to()].map(|end| (end - self.origin) * self.per_step);
            for row in from.y.min(to.y).ceil() as usize..from.y.max(to.y).ceil() as usize {
                let x = from.x + (to.x - from.x) * (row as f64 - from.y) / (to.y - from.y);
                changes[row * width + (x.ceil() as usize).min(width - 1)] +=
                    if to.y < from.y { 1 } else { -1 };
            }
        }
        for (cells, changes) in self.cells.chunks_mut(width).zip(changes.chunks(width)) {
            let mut winding = i32::from(self.is_inverted);
            for (cell, change) in cells.iter_mut().zip(changes) {
                winding += change;
                cell.sign = if winding > 0 { -1 } else { 1 };
            }
        }
    }

    /// Fills a block of cells, whose nearest sides are among `candidates[first..]`.
    fn fill(
        &mut self,
        low: [usize; 2],
        size: [usize; 2],
        candidates: &mut Vec<(u32, f64)>,
        first: usize,
        band: f64,
    ) {
        let [corner, span] = [low, size].map(|[x, y]| Vec2::new(x as f64, y as f64) * self.step);
        let centre = self.origin + corner + (span - Vec2::new(self.step, self.step)) * 0.5;
        let (end, mut least) = (candidates.len(), f64::INFINITY);
        for (side, square) in &mut candidates[first..] {
            *square = self.sides[*side as usize].squared_distance(centre);
            least = least.min(*square);
        }
        let limit = (least.sqrt() + span.length()).powi(2);
        for at in first..end {
            if candidates[at].1 <= limit {
                candidates.push(candidates[at]);
            }
        }
        if size == [1, 1] {
            self.fill_cell(
                low[1] * self.size[0] + low[0],
                centre,
                &mut candidates[end..],
                band,
            );
        } else {
            let axis = usize::from(size[1] > size[0]);
            let (mut near, mut far, mut middle) = (size, size, low);
            near[axis] /= 2;
            far[axis] -= near[axis];
            middle[axis] += near[axis];
            self.fill(low, near, candidates, end, band);
            self.fill(middle, far, candidates, end, band);
        }
        candidates.truncate(end);
    }

    fn fill_cell(&mut self, index: usize, centre: Vec2, candidates: &mut [(u32, f64)], band: f64) {
        candidates.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let (half, radius) = (0.5 * self.step, self.step * std::f64::consts::FRAC_1_SQRT_2);
        let (nearest, distance) = (
            &self.sides[candidates[0].0 as usize],
            candidates[0].1.sqrt(),
        );
        let corners = [(-half, -half), (half, -half), (-half, half), (half, half)].map(|(x, y)| {
            let corner = centre + Vec2::new(x, y);
            (corner, nearest.squared_distance(corner) * (1.0 - 1e-9))
        });
        let may_be_nearest = |&&(side, square): &&(u32, f64)| {
            let side = &self.sides[side as usize];
            square <= radius * radius
                || corners
                    .iter()
                    .any(|&(at, known)| side.squared_distance(at) < known)
        };
        let most = if distance < band + 2.0 * radius {
            usize::from(u16::MAX)
        } else {
            tuning::MOST_FAR_SIDES
        };
        let first = self.lists.len();
        self.lists.push(candidates[0].0);
        self.lists.extend(
            candidates[1..]
                .iter()
                .filter(may_be_nearest)
                .take(most - 1)
                .map(|one| one.0),
        );
        let pads = self.lists[first..]
            .iter()
            .flat_map(|&side| self.sides[side as usize].pads);
        let sign = self.cells[index].sign;
        self.floors[index] =
            (f64::from(sign) * distance - radius - pads.fold(0.0, f64::max)) as f32;
        self.cells[index] = Cell {
            first: first as u32,
            count: (self.lists.len() - first) as u16,
            sign: if distance > radius { sign } else { 0 },
        };
    }

    /// For discs that are turned, then shifted, and that reach further by `reach`.
    #[inline(always)]
    pub fn view(&self, turn: Vec2, shift: Vec2, reach: f64) -> View {
        let in_cells =
            |vector: Vec2| [vector.x, vector.y].map(|part| (part * self.per_step) as f32);
        View {
            turn: in_cells(turn),
            shift: in_cells(shift - self.origin),
            last: [
                (self.size[0] as i32 - 1) as f32,
                (self.size[1] as i32 - 1) as f32,
            ],
            width: self.size[0] as i32 as f32,
            escape: if self.is_inverted {
                0.0
            } else {
                (self.step * self.step) as f32
            },
            reach: reach as f32,
        }
    }

    /// A bit for each disc that may meet the solid, and the cell of each.
    ///
    /// # Safety
    ///
    /// With `WIDE`, the processor must have AVX2.
    #[inline(always)]
    pub unsafe fn sieve<const WIDE: bool>(
        &self,
        view: &View,
        packet: &Packet,
    ) -> (u32, [u32; LANES]) {
        #[cfg(target_arch = "x86_64")]
        if WIDE {
            // SAFETY: the caller vouches for the one feature that the function is compiled for.
            return unsafe { self.sieve_in_wide_registers(view, packet) };
        }
        self.sieve_by_lane(view, packet)
    }

    fn sieve_by_lane(&self, view: &View, packet: &Packet) -> (u32, [u32; LANES]) {
        let (mut hits, mut cells) = (0, [0; LANES]);
        for (lane, cell) in cells.iter_mut().enumerate() {
            let (x, y) = (packet.x[lane], packet.y[lane]);
            let at = [
                view.turn[0] * x - view.turn[1] * y + view.shift[0],
                view.turn[1] * x + view.turn[0] * y + view.shift[1],
            ];
            let held = [0, 1].map(|axis| at[axis].max(0.0).min(view.last[axis]));
            *cell = (held[1].round_ties_even() * view.width + held[0].round_ties_even()) as u32;
            let (floor, reach) = (
                self.floors[*cell as usize],
                packet.radius[lane] + view.reach,
            );
            let beyond = ((at[0] - held[0]).powi(2) + (at[1] - held[1]).powi(2)) * view.escape;
            hits |= u32::from(floor < reach && beyond + floor.max(0.0).powi(2) <= reach * reach)
                << lane;
        }
        (hits, cells)
    }

    /// The same as [`Self::sieve_by_lane`], bit for bit.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    #[inline]
    fn sieve_in_wide_registers(&self, view: &View, packet: &Packet) -> (u32, [u32; LANES]) {
        use std::arch::x86_64::*;
        use std::mem::transmute;
        // SAFETY: eight floats and a register of eight have the same size, and any bits are valid in both.
        let load = |lanes: [f32; LANES]| unsafe { transmute::<[f32; LANES], __m256>(lanes) };
        let (all, zero) = (|value: f32| _mm256_set1_ps(value), _mm256_setzero_ps());
        let (add, sub) = (|a, b| _mm256_add_ps(a, b), |a, b| _mm256_sub_ps(a, b));
        let (mul, square) = (|a, b| _mm256_mul_ps(a, b), |a| _mm256_mul_ps(a, a));
        let (x, y, cos, sin) = (
            load(packet.x),
            load(packet.y),
            all(view.turn[0]),
            all(view.turn[1]),
        );
        let across = add(sub(mul(cos, x), mul(sin, y)), all(view.shift[0]));
        let up = add(add(mul(sin, x), mul(cos, y)), all(view.shift[1]));
        let hold = |at, last: f32| _mm256_min_ps(_mm256_max_ps(at, zero), all(last));
        let (column, row) = (hold(across, view.last[0]), hold(up, view.last[1]));
        let round = |at| _mm256_round_ps::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(at);
        let cells = _mm256_cvtps_epi32(add(mul(round(row), all(view.width)), round(column)));
        // SAFETY: as for `load`.
        let cells = unsafe { transmute::<__m256i, [u32; LANES]>(cells) };
        let floor = |lane: usize| self.floors[cells[lane] as usize];
        let floors = _mm256_setr_ps(
            floor(0),
            floor(1),
            floor(2),
            floor(3),
            floor(4),
            floor(5),
            floor(6),
            floor(7),
        );
        let reach = add(load(packet.radius), all(view.reach));
        let beyond = mul(
            add(square(sub(across, column)), square(sub(up, row))),
            all(view.escape),
        );
        let least = add(beyond, square(_mm256_max_ps(floors, zero)));
        let hits = _mm256_and_ps(
            _mm256_cmp_ps::<_CMP_LT_OQ>(floors, reach),
            _mm256_cmp_ps::<_CMP_LE_OQ>(least, square(reach)),
        );
        (_mm256_movemask_ps(hits) as u32, cells)
    }

    /// The cell that is nearest to a point.
    pub fn cell_at(&self, point: Vec2) -> u32 {
        let at = (point - self.origin) * self.per_step;
        let index = |at: f64, count: usize| ((at + 0.5) as usize).min(count - 1);
        (index(at.y, self.size[1]) * self.size[0] + index(at.x, self.size[0])) as u32
    }

    /// No point of the cell is nearer to the solid than this.
    pub fn floor(&self, cell: u32) -> f64 {
        f64::from(self.floors[cell as usize])
    }

    /// The signed distance from a point of this cell to the padded polygon, and its gradient.
    #[inline(always)]
    pub fn distance(&self, point: Vec2, cell: u32) -> (f64, Vec2) {
        let cell = self.cells[cell as usize];
        let list = &self.lists[cell.first as usize..][..usize::from(cell.count)];
        let (mut nearest, mut least) = (0, f64::INFINITY);
        for &side in list {
            let square = self.sides[side as usize].squared_distance(point);
            nearest = std::hint::select_unpredictable(square < least, side, nearest);
            least = if square < least { square } else { least };
        }
        let side = &self.sides[nearest as usize];
        let ((run, away), distance) = (side.foot(point), least.sqrt());
        let is_within = (run > 0.0) & (run < side.length);
        let outward = std::hint::select_unpredictable(
            is_within,
            -side.along.left(),
            side.outward[usize::from(run > 0.0)],
        );
        // A cell's own sign outweighs that of the side.
        let sign = 1_f64.copysign(away.dot(outward) + 1e9 * f64::from(cell.sign));
        let pad = side.pads[0] + (side.pads[1] - side.pads[0]) * run / side.length;
        let gradient = if distance > 1e-9 {
            away * (sign / distance)
        } else {
            outward
        };
        (sign * distance - pad, gradient)
    }
}
