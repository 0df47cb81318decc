//! The domain of a disc's centre, as a polygon with whole-number corners.
//!
//! The domain lies within `slop` of the points that the outline touches or winds around. That
//! survives a cut whether or not rounding has left the outline convex: the winding numbers of the
//! two pieces add up to the old one, the piece dropped lies in the convex hull of its corners, and
//! rounding the two new corners moves no point of the outline by more than √2. Doubles only choose
//! where to cut; that the piece is forbidden is checked in integers.

/// Whole numbers of at most [`SPAN`] in magnitude, held in doubles.
pub(super) type Point = [f64; 2];

/// Coordinates are at most this.
pub(super) const SPAN: f64 = (1u64 << 47) as f64;

/// What one cut adds to the slop.
pub(super) const SLOP_A_CUT: i64 = 2;

const CAPACITY: usize = 14;

#[derive(Clone, Copy, Debug)]
pub(super) struct Outline {
    pub low: Point,
    pub high: Point,
    pub slop: i64,
    pub count: usize,
    pub corners: [Point; CAPACITY],
}

/// A convex set.
pub(super) trait Region {
    /// Exact, for a whole point.
    fn holds(&self, point: Point) -> bool;

    /// A quick guess.
    fn seems_to_hold(&self, point: Point) -> bool;

    /// About what fraction of the way from `inside` to `outside` is in the set.
    fn exit(&self, inside: Point, outside: Point) -> f64;
}

/// How a cut was made.
#[derive(Default)]
pub(super) struct Trail {
    /// One bit for each corner.
    pub dropped: u32,
    /// For each edge that leaves the region, how far along it the new corner is, in 65,536ths.
    pub fractions: smallvec::SmallVec<[u16; CAPACITY]>,
}

/// The result of a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cut {
    Missed,
    Made,
    /// Nothing is left.
    All,
}

impl Outline {
    /// The whole points around a box.
    pub fn rectangle(low: Point, high: Point) -> Self {
        let ([left, bottom], [right, top]) = (low.map(f64::floor), high.map(f64::ceil));
        let mut outline = Self::blank(0);
        for corner in [[left, bottom], [right, bottom], [right, top], [left, top]] {
            outline.push(corner);
        }
        outline.close();
        outline
    }

    fn blank(slop: i64) -> Self {
        Self {
            low: [f64::INFINITY; 2],
            high: [f64::NEG_INFINITY; 2],
            slop,
            count: 0,
            corners: [[0.0; 2]; CAPACITY],
        }
    }

    /// False if there is no room.
    #[inline]
    fn push(&mut self, corner: Point) -> bool {
        if self.corners().last() == Some(&corner) {
            return true;
        }
        let Some(slot) = self.corners.get_mut(self.count) else {
            return false;
        };
        *slot = corner;
        self.count += 1;
        for (axis, coordinate) in corner.into_iter().enumerate() {
            self.low[axis] = if coordinate < self.low[axis] {
                coordinate
            } else {
                self.low[axis]
            };
            self.high[axis] = if coordinate > self.high[axis] {
                coordinate
            } else {
                self.high[axis]
            };
        }
        true
    }

    fn close(&mut self) {
        if self.count > 1 && self.corners[0] == self.corners[self.count - 1] {
            self.count -= 1;
        }
    }

    #[inline]
    pub fn corners(&self) -> &[Point] {
        &self.corners[..self.count]
    }

    /// The longer side of its bounding box.
    #[inline]
    pub fn size(&self) -> f64 {
        let [width, height] = [self.high[0] - self.low[0], self.high[1] - self.low[1]];
        if width > height { width } else { height }
    }

    /// A point of it. Not whole.
    pub fn centre(&self) -> Point {
        let sum = self.corners().iter().fold([0.0; 2], |sum, corner| {
            [sum[0] + corner[0], sum[1] + corner[1]]
        });
        sum.map(|sum| sum / self.count as f64)
    }

    /// Cuts off each run of corners in `region`, unless that takes more corners than there is room
    /// for. The region must be forbidden with a margin of this outline's slop after one more cut.
    #[inline]
    pub fn cut(&mut self, region: &impl Region, trail: &mut Trail) -> Cut {
        let inside = self
            .corners()
            .iter()
            .enumerate()
            .fold(0u32, |inside, (index, &corner)| {
                inside | u32::from(region.seems_to_hold(corner) && region.holds(corner)) << index
            });
        trail.dropped = inside;
        trail.fractions.clear();
        match inside.count_ones() as usize {
            0 => return Cut::Missed,
            all if all == self.count => return Cut::All,
            _ => {}
        }
        let mut kept = Self::blank(self.slop + SLOP_A_CUT);
        let mut previous = self.count - 1;
        for (index, &corner) in self.corners().iter().enumerate() {
            let (before, was_inside, is_inside) = (
                self.corners[previous],
                inside >> previous & 1 == 1,
                inside >> index & 1 == 1,
            );
            let fits = match (was_inside, is_inside) {
                (false, false) => kept.push(corner),
                (true, false) => {
                    kept.push(last_inside(before, corner, region, trail)) && kept.push(corner)
                }
                (false, true) => kept.push(last_inside(corner, before, region, trail)),
                (true, true) => true,
            };
            if !fits {
                return Cut::Missed;
            }
            previous = index;
        }
        kept.close();
        *self = kept;
        Cut::Made
    }

    /// Becomes the rectangle around it, which has room for any cut.
    pub fn widen(&mut self) {
        *self = Self {
            slop: self.slop,
            ..Self::rectangle(self.low, self.high)
        };
    }

    pub fn write(&self, words: &mut Vec<u64>) {
        words.extend([self.slop as u64, self.count as u64]);
        words.extend(
            self.corners()
                .as_flattened()
                .iter()
                .map(|coordinate| coordinate.to_bits()),
        );
    }

    pub fn read(words: &mut impl Iterator<Item = u64>) -> Option<Self> {
        let mut outline = Self::blank(u32::try_from(words.next()?).ok()?.into());
        for _ in 0..words.next()? {
            let corner = [words.next()?, words.next()?].map(f64::from_bits);
            (corner
                .iter()
                .all(|value| value.abs() <= SPAN && value.fract() == 0.0)
                && outline.push(corner))
            .then_some(())?;
        }
        (outline.count > 0).then_some(outline)
    }
}

/// A whole point of `region`, less than 1 from the edge on each axis, and about as far along it as can be.
#[inline]
fn last_inside(inside: Point, outside: Point, region: &impl Region, trail: &mut Trail) -> Point {
    // A fraction of 1 saturates to just below it.
    let fraction = (region.exit(inside, outside) * 65_536.0) as u16;
    let point = [0, 1].map(|axis| {
        let length = (outside[axis] - inside[axis]) as i64;
        inside[axis] + ((i128::from(length) * i128::from(fraction)) >> u16::BITS) as i64 as f64
    });
    let holds = region.holds(point);
    trail.fractions.push(if holds { fraction } else { 0 });
    if holds { point } else { inside }
}
