//! Packs boxes greedily into the maximal empty boxes of a container, in up to three dimensions.

use crate::tuning::EQUAL_LENGTHS;

/// An empty or occupied box.
#[derive(Clone, Copy, Debug)]
pub struct Space {
    /// Its least corner.
    pub low: [f64; 3],
    /// Its greatest corner.
    pub high: [f64; 3],
}

impl Space {
    fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| {
            self.low[axis] < other.high[axis] - EQUAL_LENGTHS
                && other.low[axis] < self.high[axis] - EQUAL_LENGTHS
        })
    }

    fn holds(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    /// Its width along each axis.
    #[inline]
    pub fn size(&self) -> [f64; 3] {
        [0, 1, 2].map(|axis| self.high[axis] - self.low[axis])
    }
}

/// One way to lay a box of some kind.
pub trait Brick {
    /// The index of its kind among the counts.
    fn kind(&self) -> usize;
    /// Its width along each axis.
    fn size(&self) -> [f64; 3];
}

/// The empty boxes that cannot grow.
#[derive(Debug)]
pub struct Spaces {
    all: Vec<Space>,
    /// The container is filled along the first of these, and then the others.
    axes: [usize; 3],
    /// No brick that is left is shorter along an axis.
    least: [f64; 3],
    /// A count of the comparisons made so far.
    pub work: u64,
}

impl Spaces {
    /// An empty container, to be filled along `axes` in order.
    pub fn new(container: Space, axes: [usize; 3]) -> Self {
        Self {
            all: vec![container],
            axes,
            least: [0.0; 3],
            work: 0,
        }
    }

    /// Takes a box out of the empty space.
    pub fn occupy(&mut self, taken: &Space) {
        let (least, mut pieces) = (self.least, Vec::new());
        self.all.retain(|space| {
            for axis in (0..3).filter(|_| space.meets(taken)) {
                let (mut below, mut above) = (*space, *space);
                (below.high[axis], above.low[axis]) = (taken.low[axis], taken.high[axis]);
                let is_useful = |piece: &Space| {
                    piece.size()[axis] > (least[axis] - EQUAL_LENGTHS).max(EQUAL_LENGTHS)
                };
                pieces.extend([below, above].into_iter().filter(is_useful));
            }
            !space.meets(taken)
        });
        self.work += ((pieces.len() + 2) * (self.all.len() + pieces.len())) as u64;
        while let Some(piece) = pieces.pop() {
            if !self
                .all
                .iter()
                .chain(&pieces)
                .any(|other| other.holds(&piece))
            {
                self.all.push(piece);
            }
        }
    }

    /// Lays the brick that best suits the foremost space, the earliest among equals. A strip left
    /// beside it that no brick can use counts against it, unless it is under `leniency` of the space.
    pub fn lay<B: Brick>(
        &mut self,
        bricks: &[B],
        counts: &[usize],
        leniency: f64,
    ) -> Option<(usize, Space)> {
        loop {
            let key = |space: &Space| {
                (
                    self.axes.map(|axis| space.low[axis]),
                    space.high[self.axes[1]],
                )
            };
            let foremost = (0..self.all.len()).reduce(|best, next| {
                if key(&self.all[next]) < key(&self.all[best]) {
                    next
                } else {
                    best
                }
            })?;
            let (low, room) = (self.all[foremost].low, self.all[foremost].size());
            let (mut best, mut least) = (None, [f64::INFINITY; 3]);
            self.work += 2 * (bricks.len() + self.all.len()) as u64;
            for (index, brick) in bricks
                .iter()
                .enumerate()
                .filter(|(_, brick)| counts[brick.kind()] > 0)
            {
                let size = brick.size();
                least = [0, 1, 2].map(|axis| least[axis].min(size[axis]));
                if (0..3).any(|axis| size[axis] > room[axis] + EQUAL_LENGTHS) {
                    continue;
                }
                let merit = |axis: usize| match room[axis] - size[axis] {
                    ..EQUAL_LENGTHS => 2,
                    rest if rest >= self.least[axis] - EQUAL_LENGTHS => 0,
                    rest if rest < leniency * room[axis] => 1,
                    _ => -1,
                };
                let merit: i32 = (0..3).map(merit).sum();
                if best.is_none_or(|(_, most)| merit > most) {
                    best = Some((index, merit));
                }
            }
            self.least = least;
            let Some((index, _)) = best else {
                self.all.swap_remove(foremost);
                continue;
            };
            let size = bricks[index].size();
            let taken = Space {
                low,
                high: [0, 1, 2].map(|axis| low[axis] + size[axis]),
            };
            self.occupy(&taken);
            return Some((index, taken));
        }
    }
}
