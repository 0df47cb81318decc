//! Keeps the largest box among the members of a clause.

use geost_interval::{Interval, Round, Scalar};

/// The open clauses of which one member is enough, innermost last.
#[derive(Clone, Debug)]
pub(super) struct Choices<T: Scalar> {
    /// For each, the area that it began with and then the best box so far.
    boxes: Vec<Interval<T>>,
    scores: Vec<f64>,
}

impl<T: Scalar> Default for Choices<T> {
    fn default() -> Self {
        Self {
            boxes: Vec::new(),
            scores: Vec::new(),
        }
    }
}

impl<T: Scalar> Choices<T> {
    pub fn open(&mut self, area: &[Interval<T>]) {
        self.boxes.extend_from_slice(area);
        self.boxes.extend_from_slice(area);
        self.scores.push(f64::NEG_INFINITY);
    }

    /// Takes a member's box. If the `next` member is worth a try, it is returned and `found` is
    /// reset for it. Otherwise the clause is closed, and `found` becomes its best box.
    pub fn offer(
        &mut self,
        anchor: &[Interval<T>],
        found: &mut [Interval<T>],
        next: Option<usize>,
    ) -> Option<usize> {
        let base = self.boxes.len() - 2 * found.len();
        let (area, best) = self.boxes[base..].split_at_mut(found.len());
        let is_whole = found == area;
        let mut best_score = self.scores.pop()?;
        let score = kept_share(anchor, found, area);
        if is_whole || score > best_score {
            best.clone_from_slice(found);
            best_score = score;
        }
        if next.is_some() && !is_whole {
            found.clone_from_slice(area);
            self.scores.push(best_score);
            return next;
        }
        found.clone_from_slice(best);
        self.boxes.truncate(base);
        None
    }
}

/// The share of the area's room around the anchor that a box keeps, by volume. It is never NaN.
fn kept_share<T: Scalar>(
    anchor: &[Interval<T>],
    found: &[Interval<T>],
    area: &[Interval<T>],
) -> f64 {
    // Flat boxes still rank by their other sides.
    const LEAST: f64 = 1e-30;
    const MOST: f64 = 1e30;
    let gap = |high: T, low: T| high.sub_round(&low, Round::Up).to_f64(Round::Up).max(0.0);
    let room = |side: &Interval<T>, anchor: &Interval<T>| {
        (gap(side.hi(), anchor.hi()) + gap(anchor.lo(), side.lo())).clamp(LEAST, MOST)
    };
    let sides = found.iter().zip(area).zip(anchor);
    sides
        .map(|((found, area), anchor)| room(found, anchor) / room(area, anchor))
        .product()
}
