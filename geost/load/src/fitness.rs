//! How well a block suits a space: the VCS function of Araya, Guerrero and Nuñez (Computers &
//! Operations Research 82, 2017). It favours a block whose faces are covered, and that leaves
//! lengths which other parts can fill.

use crate::cargo::{Cargo, Cuboid, Size, other_axes};
use crate::spaces::Corners;
use crate::tuning;

/// For each length on one axis, how much of it no row of parts can fill.
pub struct Waste {
    /// Lengths are counted in units of two to this power.
    shift: u32,
    table: Vec<f32>,
}

impl Waste {
    pub fn new(cargo: &Cargo, axis: usize) -> Self {
        let mut sides: Vec<i32> = cargo.forms().map(|(.., form)| form.size[axis]).collect();
        let longest = sides
            .iter()
            .max()
            .map_or(0, |&side| side.saturating_mul(tuning::WASTE_SIDES));
        let span = cargo.room[axis].min(longest).max(0);
        let shift = (span / tuning::WASTE_LENGTHS + 1).ilog2();
        sides.sort_unstable();
        sides.dedup_by_key(|side| *side >> shift);
        // The least sum of sides in each unit.
        let mut sums = vec![i32::MAX; (span >> shift) as usize + 1];
        sums[0] = 0;
        for unit in 0..sums.len() {
            let sum = sums[unit];
            for side in sides
                .iter()
                .take(tuning::WASTE_PARTS)
                .take_while(|&&side| sum <= span - side)
            {
                let least = &mut sums[((sum + side) >> shift) as usize];
                *least = (*least).min(sum + side);
            }
        }
        let mut last = 0;
        let waste = |(unit, &sum): (usize, &i32)| {
            last = if sum < i32::MAX { unit } else { last };
            ((unit - last) << shift) as f32
        };
        Self {
            shift,
            table: sums.iter().enumerate().map(waste).collect(),
        }
    }

    #[inline]
    fn of(&self, length: i32) -> f32 {
        self.table
            .get((length >> self.shift) as usize)
            .copied()
            .unwrap_or(0.0)
    }
}

/// The settings of the function.
#[derive(Clone, Copy)]
pub struct Taste {
    /// A face counts as covered by what is within this share of the block's side.
    pub tolerance: f32,
    /// Whether an axis has faces that count. That of a plane job has none.
    pub has_faces: [bool; 3],
}

/// A face of a loaded block or of the room, as seen from the corner that a space is filled from.
#[derive(Clone, Copy)]
struct Face {
    /// How far beyond the space it lies.
    gap: f32,
    low: [f32; 2],
    high: [f32; 2],
}

/// One space, and the faces around it.
#[derive(Default)]
pub struct Surroundings {
    size: Size,
    /// On each axis, those behind the corner and those opposite.
    faces: [[Vec<Face>; 2]; 3],
}

impl Surroundings {
    pub fn survey(&mut self, space: &Cuboid, solids: &[Cuboid], corners: &Corners, taste: &Taste) {
        self.size = space.size();
        self.faces.iter_mut().flatten().for_each(Vec::clear);
        let is_far = [0, 1, 2].map(|axis| corners.is_far(space, axis));
        let reach = self.size.map(|side| (side as f32 * taste.tolerance) as i32);
        let near = Cuboid {
            low: std::array::from_fn(|axis| space.low[axis] - reach[axis]),
            high: std::array::from_fn(|axis| space.high[axis] + reach[axis]),
        };
        for solid in solids.iter().filter(|solid| solid.meets(&near)) {
            let spans = [0, 1, 2].map(|axis| match is_far[axis] {
                true => [
                    space.high[axis] - solid.high[axis],
                    space.high[axis] - solid.low[axis],
                ],
                false => [
                    solid.low[axis] - space.low[axis],
                    solid.high[axis] - space.low[axis],
                ],
            });
            let is_beyond =
                |&axis: &usize| spans[axis][1] <= 0 || spans[axis][0] >= self.size[axis];
            let mut beyond = (0..3).filter(is_beyond);
            if let (Some(axis), None) = (beyond.next(), beyond.next()) {
                let [low, high] = spans[axis];
                let across = other_axes(axis);
                self.faces[axis][usize::from(high > 0)].push(Face {
                    gap: (-high).max(low - self.size[axis]) as f32,
                    low: across.map(|axis| spans[axis][0].max(0) as f32),
                    high: across.map(|axis| spans[axis][1] as f32),
                });
            }
        }
        for axis in 0..3 {
            let gaps = [space.low[axis], corners.room[axis] - space.high[axis]];
            for (side, gap) in gaps
                .into_iter()
                .enumerate()
                .filter(|&(_, gap)| gap <= reach[axis])
            {
                let wall = Face {
                    gap: gap as f32,
                    low: [0.0; 2],
                    high: [f32::MAX; 2],
                };
                self.faces[axis][side ^ usize::from(is_far[axis])].push(wall);
            }
        }
    }

    /// The share of its merit that a block which fits the space scores there, or 0 if that is
    /// surely less than `needed`.
    #[inline]
    pub fn fitness(&self, size: Size, needed: f32, taste: &Taste, wastes: &[Waste; 3]) -> f32 {
        let sides = size.map(|side| side as f32);
        let rests: Size = std::array::from_fn(|axis| self.size[axis] - size[axis]);
        let areas = [0, 1, 2].map(|axis| {
            let [first, second] = other_axes(axis);
            if taste.has_faces[axis] {
                sides[first] * sides[second]
            } else {
                0.0
            }
        });
        let slacks = [0, 1, 2]
            .map(|axis| [0.0, rests[axis] as f32].map(|rest| taste.tolerance * sides[axis] - rest));
        let surface = 2.0 * (areas[0] + areas[1] + areas[2]);
        let opposite = |axis: usize| {
            if slacks[axis][1] >= 0.0 {
                areas[axis]
            } else {
                0.0
            }
        };
        let most =
            (0.5 + (opposite(0) + opposite(1) + opposite(2)) / surface).powi(tuning::COVER_POWER);
        if most <= needed {
            return 0.0;
        }
        let usable = |axis: usize| 1.0 - wastes[axis].of(rests[axis]) / self.size[axis] as f32;
        let usable = usable(0) * usable(1) * usable(2);
        if most * usable <= needed {
            return 0.0;
        }
        let mut covered = 0.0;
        for axis in 0..3 {
            let [first, second] = other_axes(axis);
            let across = [sides[first], sides[second]];
            for side in (0..2).filter(|&side| slacks[axis][side] >= 0.0) {
                let shared = |face: &Face| {
                    let length =
                        |rank: usize| (face.high[rank].min(across[rank]) - face.low[rank]).max(0.0);
                    if face.gap <= slacks[axis][side] {
                        length(0) * length(1)
                    } else {
                        0.0
                    }
                };
                let mut area = 0.0;
                for face in &self.faces[axis][side] {
                    area += shared(face);
                }
                covered += areas[axis].min(area);
            }
        }
        (covered / surface)
            .max(tuning::LEAST_COVERED)
            .powi(tuning::COVER_POWER)
            * usable
    }
}
