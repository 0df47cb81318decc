//! The upper border of a Minkowski sum, over whole columns.
//!
//! Two runs add up by merging their sides in order of slope. The border is the upper envelope of
//! all such sums, found by divide and conquer.

use crate::body::Run;
use crate::point::{Point, divide_up, point};

/// A line, over the columns from `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub first: i32,
    pub last: i32,
    start: [i32; 2],
    /// Its run is positive.
    step: [i32; 2],
    pub slope: f64,
}

impl Segment {
    fn new(start: Point, step: Point) -> Self {
        Self {
            first: start.x as i32,
            last: (start.x + step.x - 1) as i32,
            start: [start.x as i32, start.y as i32],
            step: [step.x as i32, step.y as i32],
            slope: step.y as f64 / step.x as f64,
        }
    }

    #[inline]
    pub fn height(&self, x: i64) -> f64 {
        f64::from(self.start[1]) + self.slope * (x - i64::from(self.start[0])) as f64
    }

    /// Exactly whether it passes above a point.
    #[inline]
    pub fn is_above(&self, x: i64, y: i64) -> bool {
        let ([x0, y0], [run, rise]) = (self.start.map(i64::from), self.step.map(i64::from));
        (y - y0) * run < rise * (x - x0)
    }

    /// The least whole height that it is not above.
    #[inline]
    pub fn ceiling(&self, x: i64) -> i64 {
        let ([x0, y0], [run, rise]) = (self.start.map(i64::from), self.step.map(i64::from));
        y0 + divide_up(rise * (x - x0), run)
    }
}

/// The border of the sum of `fixed` and of `moving` mirrored in the y axis, strictly between its ends.
pub fn of_sums(fixed: &[Run], moving: &[Run]) -> Vec<Segment> {
    match (fixed, moving) {
        ([], _) | (_, []) => Vec::new(),
        ([fixed], [moving]) => sum(fixed, moving),
        _ if fixed.len() >= moving.len() => {
            let (left, right) = fixed.split_at(fixed.len() / 2);
            highest(&of_sums(left, moving), &of_sums(right, moving))
        }
        _ => {
            let (left, right) = moving.split_at(moving.len() / 2);
            highest(&of_sums(fixed, left), &of_sums(fixed, right))
        }
    }
}

fn sum(fixed: &[Point], moving: &[Point]) -> Vec<Segment> {
    let mirrored = |at: Point| point(-at.x, at.y);
    let mut own = fixed.windows(2).map(|ends| ends[1] - ends[0]).peekable();
    let mut other = moving
        .windows(2)
        .rev()
        .map(|ends| mirrored(ends[0] - ends[1]))
        .peekable();
    let mut at = fixed[0] + mirrored(moving[moving.len() - 1]);
    let mut border = Vec::with_capacity(fixed.len() + moving.len());
    loop {
        let order = match (own.peek(), other.peek()) {
            (Some(a), Some(b)) => (a.y * b.x).cmp(&(b.y * a.x)),
            (Some(_), None) => std::cmp::Ordering::Greater,
            (None, Some(_)) => std::cmp::Ordering::Less,
            (None, None) => break,
        };
        let step = own.next_if(|_| order.is_ge()).unwrap_or_default()
            + other.next_if(|_| order.is_le()).unwrap_or_default();
        border.push(Segment::new(at, step));
        at = at + step;
    }
    // At either end the two solids only touch.
    border[0].first += 1;
    if border[0].first > border[0].last {
        border.remove(0);
    }
    border
}

fn highest(mut own: &[Segment], mut other: &[Segment]) -> Vec<Segment> {
    let mut border: Vec<Segment> = Vec::with_capacity(own.len() + other.len() + 2);
    let mut emit = |line: &Segment, first: i32, last: i32| match border.last_mut() {
        _ if first > last => {}
        Some(end) if (end.start, end.step, end.last + 1) == (line.start, line.step, first) => {
            end.last = last
        }
        _ => border.push(Segment {
            first,
            last,
            ..*line
        }),
    };
    let mut next = i32::MIN;
    while let (Some(a), Some(b)) = (own.first(), other.first()) {
        let (early, late) = if a.first <= b.first { (a, b) } else { (b, a) };
        let (first, last) = (late.first.max(next), a.last.min(b.last));
        emit(early, early.first.max(next), (first - 1).min(early.last));
        if first <= last {
            let lead = |x: i32| a.height(x.into()) - b.height(x.into());
            let (before, after) = (lead(first), lead(last));
            if before * after >= 0.0 {
                emit(if before + after >= 0.0 { a } else { b }, first, last);
            } else {
                let (left, right) = if before > 0.0 { (a, b) } else { (b, a) };
                let near =
                    first + (before / (before - after) * f64::from(last - first)).round() as i32;
                let cut = near - i32::from(lead(near) * before < 0.0);
                emit(left, first, cut);
                emit(right, cut + 1, last);
            }
        }
        next = next.max(last + 1);
        own = &own[usize::from(a.last < next)..];
        other = &other[usize::from(b.last < next)..];
    }
    for line in own.iter().chain(other) {
        emit(line, line.first.max(next), line.last);
    }
    border
}
