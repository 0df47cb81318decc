//! Where a disc's centre may be: within `slop` of the points that an outline touches or winds around.
//!
//! A cut replaces each run of forbidden corners by a chord. The winding numbers of the two pieces add
//! up to the old one, and the piece dropped lies in the hull of its corners, so it is forbidden if
//! they are in a convex forbidden set. Rounding the chord's ends moves no point by as much as 2.

use smallvec::SmallVec;

use crate::stream::{Stop, require};

pub type Point = [i64; 2];

/// What one cut adds to the slop.
pub const SLOP_A_CUT: i64 = 2;

const MOST_CORNERS: usize = 32;
const MOST_SLOP: i64 = 1 << 40;

#[derive(Clone)]
pub struct Outline {
    pub corners: SmallVec<[Point; 14]>,
    pub slop: i64,
}

impl Outline {
    pub fn rectangle([left, bottom]: Point, [right, top]: Point, slop: i64) -> Self {
        Self::through(
            [[left, bottom], [right, bottom], [right, top], [left, top]]
                .into_iter()
                .collect(),
            slop,
        )
    }

    fn through(mut corners: SmallVec<[Point; 14]>, slop: i64) -> Self {
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        Self { corners, slop }
    }

    /// The least and the greatest coordinates of its corners.
    pub fn bounds(&self) -> [Point; 2] {
        self.corners
            .iter()
            .fold([[i64::MAX; 2], [i64::MIN; 2]], |[low, high], &[x, y]| {
                [
                    [low[0].min(x), low[1].min(y)],
                    [high[0].max(x), high[1].max(y)],
                ]
            })
    }

    /// Drops the corners in the mask `dropped`. Each edge between one of those and a corner that is
    /// kept takes the next of `fractions`, in 65,536ths from the dropped end. `is_forbidden` tests a
    /// convex set that leaves room for the slop after the cut. Returns whether anything is left.
    #[inline]
    pub fn cut(
        &mut self,
        dropped: u64,
        fractions: &[u16],
        is_forbidden: impl Fn(Point) -> bool,
    ) -> Result<bool, Stop> {
        const ALLOWED: &str = "a cut removes a point that is not shown to be forbidden";
        let mut fractions = fractions.iter();
        let mut kept = SmallVec::new();
        let mut previous = self.corners.len() - 1;
        for (index, &corner) in self.corners.iter().enumerate() {
            let is_dropped = dropped >> index & 1 == 1;
            if is_dropped != (dropped >> previous & 1 == 1) {
                let (from, to) = if is_dropped {
                    (corner, self.corners[previous])
                } else {
                    (self.corners[previous], corner)
                };
                let fraction = i128::from(*fractions.next().ok_or("a cut lacks a fraction")?);
                let end = [0, 1].map(|axis| {
                    from[axis] + ((i128::from(to[axis] - from[axis]) * fraction) >> 16) as i64
                });
                require(is_forbidden(end), ALLOWED)?;
                kept.push(end);
            }
            if is_dropped {
                require(is_forbidden(corner), ALLOWED)?;
            } else {
                kept.push(corner);
            }
            previous = index;
        }
        require(
            kept.len() <= MOST_CORNERS && self.slop < MOST_SLOP,
            "an outline is cut too often",
        )?;
        *self = Self::through(kept, self.slop + SLOP_A_CUT);
        Ok(!self.corners.is_empty())
    }
}
