//! The bounds of a formula shape, halved again and again, with the formula's truth on each cell.
//! A cell is evaluated when a query first reaches it, and never again.

use std::sync::OnceLock;

use geost_expr::Truth;

use crate::numbers::best_by;
use crate::tuning;

/// Axes past the shape's dimensions are 0 throughout.
pub(super) type Sides = [[f64; 2]; 3];

#[derive(Debug)]
pub(crate) struct Paving {
    pub(super) sides: Sides,
    level: u8,
    content: OnceLock<Content>,
}

#[derive(Debug)]
pub(super) enum Content {
    /// `Unknown` if it is too small to halve.
    Whole(Truth),
    Halves(Box<[Paving; 2]>),
}

impl Paving {
    pub(super) fn new(sides: Sides) -> Self {
        Self {
            sides,
            level: 0,
            content: OnceLock::new(),
        }
    }

    pub(super) fn content(&self, truth: impl FnOnce(&Sides) -> Truth) -> &Content {
        self.content.get_or_init(|| {
            let truth = truth(&self.sides);
            let axis =
                best_by(0..3, |&k| self.sides[k][1] - self.sides[k][0]).map_or(0, |best| best.0);
            let [lo, hi] = self.sides[axis];
            let cut = 0.5 * lo + 0.5 * hi;
            let divisible = self.level < tuning::PAVING_DEPTH && lo < cut && cut < hi;
            if truth != Truth::Unknown || !divisible {
                return Content::Whole(truth);
            }
            Content::Halves(Box::new([[lo, cut], [cut, hi]].map(|side| {
                let mut half = Self {
                    level: self.level + 1,
                    ..Self::new(self.sides)
                };
                half.sides[axis] = side;
                half
            })))
        })
    }

    /// A lower bound on the distance to a box.
    pub(super) fn gap(&self, other: &Sides) -> f64 {
        // Each of the few operations errs by half a float at most, where nothing leaves the range.
        const SHORT_OF: f64 = 1.0 - 1e-14;
        let gaps = self
            .sides
            .iter()
            .zip(other)
            .map(|(own, other)| (own[0] - other[1]).max(other[0] - own[1]).max(0.0));
        let squared = gaps.map(|gap| gap * gap).sum::<f64>().min(1e300);
        if squared < 1e-300 {
            0.0
        } else {
            squared.sqrt() * SHORT_OF
        }
    }
}

pub(super) fn sides(ranges: impl Iterator<Item = [f64; 2]>) -> Sides {
    let mut sides = Sides::default();
    sides
        .iter_mut()
        .zip(ranges)
        .for_each(|(side, range)| *side = range);
    sides
}
