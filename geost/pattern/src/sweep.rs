//! The first position that no obstacle forbids: least x, and then least y.
//!
//! This is the sweep of Chabert and Beldiceanu (*Sweeping with Continuous Domains*, 2010), with
//! no-fit regions for forbidden boxes. A chain of obstacles covers a column, and the sweep jumps to
//! the first column where two of its links part. Slanted contacts cost one jump, not a staircase.

use crate::envelope::Segment;
use crate::nofit::{NoFit, Obstacle};
use crate::point::{Point, Rect, point};

/// What is left of a top, or of a mirrored bottom, from some column on.
#[derive(Clone, Copy)]
struct Track<'n> {
    /// With none, it is level at the height of `shift`.
    segments: &'n [Segment],
    shift: Point,
}

impl Track<'_> {
    fn level(y: i64) -> Self {
        Self {
            segments: &[],
            shift: point(0, y),
        }
    }

    /// Its height without the shift, its slope, and the last column for which those hold.
    #[inline]
    fn line(&self, x: i64) -> (f64, f64, i64) {
        self.segments.first().map_or((0.0, 0.0, i64::MAX), |line| {
            (
                line.height(x - self.shift.x),
                line.slope,
                i64::from(line.last) + self.shift.x,
            )
        })
    }
}

/// The first column after `start` where `bottom` may not be under `top`, or else `limit`.
fn parting<'n>(mut top: Track<'n>, mut bottom: Track<'n>, start: i64, limit: i64) -> i64 {
    let (offset, mut x) = ((top.shift.y + bottom.shift.y) as f64, start);
    while x < limit {
        let (upper, lower) = (top.line(x), bottom.line(x));
        let (depth, slope, last) = (
            upper.0 + lower.0 + offset,
            upper.1 + lower.1,
            upper.2.min(lower.2),
        );
        // Links that have parted by less than a unit hold no position: skip to where they do.
        let is_ajar = depth < 1e-7;
        if is_ajar && x > start {
            return x;
        }
        let room = if is_ajar { depth + 1.0 } else { depth };
        if slope < 0.0 && room + slope * ((last - x) as f64) < 1e-7 {
            return (x - (room / slope + 1e-6) as i64).max(start + 1).min(limit);
        } else if is_ajar {
            return last.max(start + 1).min(limit);
        }
        x = last + 1;
        for (track, end) in [(&mut top, upper.2), (&mut bottom, lower.2)] {
            if end == last {
                track.segments = &track.segments[1..];
                if track.segments.is_empty() {
                    return x.min(limit);
                }
            }
        }
    }
    limit
}

impl NoFit {
    #[inline]
    fn track(&self, obstacle: &Obstacle, rim: usize, x: i64) -> Track<'_> {
        let (border, Point { x: across, y: up }) =
            (self.border(&obstacle.patch, rim), obstacle.shift);
        let passed = border.partition_point(|line| i64::from(line.last) < x - across);
        Track {
            segments: &border[passed..],
            shift: point(across, if rim == 0 { up } else { -up }),
        }
    }

    /// Of the obstacles that forbid a position, the top and the bottom of the highest.
    #[inline]
    fn cover(&self, at: Point) -> Option<[Track<'_>; 2]> {
        let (mut highest, mut found) = (at.y, None);
        for obstacle in &self.obstacles {
            let Rect { low, high } = obstacle.patch.bounds;
            // One branch, which is seldom taken, in place of four.
            if ((at.x - low.x) | (high.x - at.x) | (at.y - low.y) | (high.y - highest)) < 0 {
                continue;
            }
            let (own, top) = (at - obstacle.shift, self.track(obstacle, 0, at.x));
            if top.segments[0].is_above(own.x, highest - obstacle.shift.y) {
                let bottom = self.track(obstacle, 1, at.x);
                if bottom.segments[0].is_above(own.x, -own.y) {
                    highest = highest.max(top.segments[0].height(own.x) as i64 + obstacle.shift.y);
                    found = Some([top, bottom]);
                }
            }
        }
        found
    }

    pub(crate) fn is_free(&mut self, at: Point) -> bool {
        self.work += 2 + self.obstacles.len() as u64;
        self.cover(at).is_none()
    }

    pub(crate) fn first_free(&mut self, area: Rect) -> Option<Point> {
        let (mut x, mut links) = (area.low.x, 0);
        let mut found = None;
        while x <= area.high.x && area.low.y <= area.high.y {
            match self.climb(x, area, &mut links) {
                Ok(y) => {
                    found = Some(point(x, y));
                    break;
                }
                Err(next) => x = next,
            }
        }
        self.work += links * (12 + self.obstacles.len() as u64 / 2);
        found
    }

    /// The lowest free position of a column, or else the next column that may have one.
    fn climb(&self, x: i64, area: Rect, links: &mut u64) -> Result<i64, i64> {
        let (mut y, mut below, mut next) = (area.low.y, Track::level(area.low.y), area.high.x + 1);
        while y <= area.high.y {
            *links += 1;
            let Some([top, bottom]) = self.cover(point(x, y)) else {
                return Ok(y);
            };
            next = parting(below, bottom, x, next);
            (y, below) = (top.segments[0].ceiling(x - top.shift.x) + top.shift.y, top);
        }
        Err(parting(below, Track::level(-area.high.y), x, next))
    }
}
