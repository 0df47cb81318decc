//! A node as one outline for each disc's centre, and the steps that cut them. All in integers.

mod outline;
mod plan;

use std::io::Read;
use std::rc::Rc;

use outline::{Outline, Point, SLOP_A_CUT};
pub use plan::Plan;
use smallvec::SmallVec;

use crate::stream::{Stop, Stream, require};

/// Why some positions of a centre are forbidden.
enum Region {
    /// Too near to all of the outline in this slot.
    Near(usize),
    /// Beyond the tangent of a round wall that has this normal.
    Tangent(Point),
    /// Left of the disc before it in its row, or right of the one after it.
    Order { is_after: bool },
    /// On the other side of the last halving.
    OtherHalf,
}

pub struct Cut {
    slot: usize,
    region: Region,
    dropped: u64,
    fractions: SmallVec<[u16; 8]>,
}

impl Cut {
    #[inline]
    pub fn read(stream: &mut Stream<impl Read>) -> Result<Self, Stop> {
        let slot = stream.index()?;
        let region = match stream.byte()? {
            source @ 0..64 => Region::Near(source.into()),
            64 => Region::Tangent([stream.integer()?, stream.integer()?]),
            65 => Region::Order { is_after: true },
            66 => Region::Order { is_after: false },
            67 => Region::OtherHalf,
            _ => return Err("there is no such region".into()),
        };
        let (dropped, mut fractions) = (stream.natural()?, SmallVec::new());
        for _ in 0..stream.at_most(32)? {
            fractions.push(u16::from_le_bytes(stream.bytes()?));
        }
        Ok(Self {
            slot,
            region,
            dropped,
            fractions,
        })
    }
}

/// `normal · centre <= limit`.
#[derive(Clone, Copy)]
struct HalfPlane {
    normal: Point,
    limit: i128,
}

#[derive(Clone)]
pub struct Outlines {
    plan: Rc<Plan>,
    outlines: Vec<Outline>,
    /// The slots that may hold a disc.
    alive: u64,
    /// The slots that do.
    present: u64,
    /// What the last halving assumes, and of which slot.
    half: Option<(usize, HalfPlane)>,
}

#[inline]
fn dot(first: Point, second: Point) -> i128 {
    i128::from(first[0]) * i128::from(second[0]) + i128::from(first[1]) * i128::from(second[1])
}

impl Outlines {
    pub fn root(plan: Plan) -> Self {
        let alive = (0..plan.slots.len()).fold(0, |alive, slot| alive | 1 << slot);
        let present = plan
            .tilings
            .iter()
            .fold(alive, |present, tiling| present & !tiling.mask);
        Self {
            outlines: plan.outlines.clone(),
            alive,
            present,
            half: None,
            plan: Rc::new(plan),
        }
    }

    pub fn bytes(&self) -> usize {
        self.outlines.len() * size_of::<Outline>()
    }

    fn require_in(&self, mask: u64, slot: usize) -> Result<(), Stop> {
        require(
            slot < self.outlines.len() && mask >> slot & 1 == 1,
            "a step needs a disc that is not there",
        )
    }

    /// With a disc in this slot, and without.
    pub fn occupy(self, slot: usize) -> Result<[Self; 2], Stop> {
        self.require_in(self.alive & !self.present, slot)?;
        Ok([
            Self {
                present: self.present | 1 << slot,
                ..self.clone()
            },
            Self {
                alive: self.alive & !(1 << slot),
                ..self
            },
        ])
    }

    /// With a coordinate up to half of `twice_middle`, and from there on.
    pub fn halve(self, slot: usize, axis: usize, twice_middle: i64) -> Result<[Self; 2], Stop> {
        self.require_in(self.present, slot)?;
        let half = |sign: i64| {
            let normal = [0, 1].map(|own| if own == axis { sign } else { 0 });
            Some((
                slot,
                HalfPlane {
                    normal,
                    limit: ((sign * twice_middle + 1) >> 1).into(),
                },
            ))
        };
        Ok([
            Self {
                half: half(1),
                ..self.clone()
            },
            Self {
                half: half(-1),
                ..self
            },
        ])
    }

    /// Replaces an outline by the rectangle around it.
    pub fn widen(&mut self, slot: usize) -> Result<(), Stop> {
        self.require_in(self.alive, slot)?;
        let [low, high] = self.outlines[slot].bounds();
        self.outlines[slot] = Outline::rectangle(low, high, self.outlines[slot].slop);
        Ok(())
    }

    /// Each tiling has exactly its number of discs, and of its symmetric occupations only the
    /// lexicographically greatest counts. Returns whether anything is left.
    pub fn count(&mut self) -> bool {
        for tiling in &self.plan.tilings {
            let (alive, present) = (
                (self.alive & tiling.mask).count_ones(),
                (self.present & tiling.mask).count_ones(),
            );
            if alive < tiling.discs || present > tiling.discs {
                return false;
            } else if alive == tiling.discs {
                self.present |= self.alive & tiling.mask;
            } else if present == tiling.discs {
                self.alive &= !tiling.mask | self.present;
            }
            let (occupied, vacant) = (
                |slot: usize| self.present >> slot & 1 == 1,
                |slot: usize| self.alive >> slot & 1 == 0,
            );
            let is_beaten = |comparison: &Vec<(usize, usize)>| {
                let is_tie = |own, image| {
                    own == image || occupied(own) && occupied(image) || vacant(own) && vacant(image)
                };
                let first_difference = comparison.iter().find(|&&(own, image)| !is_tie(own, image));
                first_difference.is_some_and(|&(own, image)| vacant(own) && occupied(image))
            };
            if tiling.comparisons.iter().any(is_beaten) {
                return false;
            }
        }
        true
    }

    /// Returns whether anything is left.
    #[inline]
    pub fn cut(&mut self, cut: &Cut) -> Result<bool, Stop> {
        let slot = cut.slot;
        self.require_in(self.alive, slot)?;
        let slop = self.outlines[slot].slop + SLOP_A_CUT;
        let is_left = if let Region::Near(source) = cut.region {
            self.require_in(self.present & !(1 << slot), source)?;
            let distance = self.plan.slots[slot].radius + self.plan.slots[source].radius;
            let [own, other] = self
                .outlines
                .get_disjoint_mut([slot, source])
                .map_err(|_| "a disc is held against itself")?;
            let reach = i128::from((distance - slop - other.slop).max(0)).pow(2);
            own.cut(cut.dropped, &cut.fractions, |[x, y]| {
                other
                    .corners
                    .iter()
                    .map(|corner| [x - corner[0], y - corner[1]])
                    .all(|offset| dot(offset, offset) < reach)
            })?
        } else {
            let HalfPlane { normal, limit } = self
                .half_plane(slot, &cut.region)
                .ok_or("a cut rests on something that is not assumed")?;
            let limit = limit + i128::from(normal[0].abs() + normal[1].abs()) * i128::from(slop);
            self.outlines[slot].cut(cut.dropped, &cut.fractions, |point| {
                dot(normal, point) > limit
            })?
        };
        if !is_left {
            self.alive &= !(1 << slot);
        }
        Ok(self.present & !self.alive == 0)
    }

    fn half_plane(&self, slot: usize, region: &Region) -> Option<HalfPlane> {
        const MOST_NORMAL: i64 = 1 << 26;
        const FRACTION_BITS: u32 = 36;
        let slots = &self.plan.slots;
        match *region {
            Region::Tangent(normal)
                if self.plan.is_round && normal.iter().all(|part| part.abs() <= MOST_NORMAL) =>
            {
                let length = (dot(normal, normal) << (2 * FRACTION_BITS)).isqrt() + 1;
                let reach = i128::from(self.plan.halves[0] - slots[slot].radius);
                Some(HalfPlane {
                    normal,
                    limit: ((length * reach) >> FRACTION_BITS) + 1,
                })
            }
            Region::Order { is_after: true } if slots[slot].follows => {
                let before = &self.outlines[slot - 1];
                Some(HalfPlane {
                    normal: [-1, 0],
                    limit: (before.slop - before.bounds()[0][0]).into(),
                })
            }
            Region::Order { is_after: false } if slots.get(slot + 1)?.follows => {
                let after = &self.outlines[slot + 1];
                Some(HalfPlane {
                    normal: [1, 0],
                    limit: (after.slop + after.bounds()[1][0]).into(),
                })
            }
            Region::OtherHalf => self
                .half
                .filter(|(halved, _)| *halved == slot)
                .map(|(_, half)| half),
            _ => None,
        }
    }
}
