//! Axis-aligned rectangles.

use geost_collide::Vec2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub low: Vec2,
    pub high: Vec2,
}

impl Rect {
    pub const EMPTY: Self = Self {
        low: Vec2::new(f64::INFINITY, f64::INFINITY),
        high: Vec2::new(f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The least one that holds these discs.
    #[inline]
    pub fn around(discs: impl IntoIterator<Item = (Vec2, f64)>) -> Self {
        // Unlike `f64::min`, this is one instruction.
        let least = |a: f64, b: f64| if a < b { a } else { b };
        let most = |a: f64, b: f64| if a > b { a } else { b };
        discs
            .into_iter()
            .fold(Self::EMPTY, |all, (at, radius)| Self {
                low: Vec2::new(
                    least(all.low.x, at.x - radius),
                    least(all.low.y, at.y - radius),
                ),
                high: Vec2::new(
                    most(all.high.x, at.x + radius),
                    most(all.high.y, at.y + radius),
                ),
            })
    }

    #[inline]
    pub fn moved(self, by: Vec2) -> Self {
        Self {
            low: self.low + by,
            high: self.high + by,
        }
    }

    #[inline]
    pub fn grown(self, by: f64) -> Self {
        let by = Vec2::new(by, by);
        Self {
            low: self.low - by,
            high: self.high + by,
        }
    }

    #[inline]
    pub fn size(&self) -> Vec2 {
        self.high - self.low
    }

    pub fn centre(&self) -> Vec2 {
        (self.low + self.high) * 0.5
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.low.x <= other.high.x)
            & (other.low.x <= self.high.x)
            & (self.low.y <= other.high.y)
            & (other.low.y <= self.high.y)
    }

    #[inline]
    pub fn holds(&self, other: &Self) -> bool {
        (self.low.x <= other.low.x)
            & (other.high.x <= self.high.x)
            & (self.low.y <= other.low.y)
            & (other.high.y <= self.high.y)
    }

    /// What the two share. Its size is negative if that is nothing.
    pub fn common(&self, other: &Self) -> Self {
        Self {
            low: Vec2::new(self.low.x.max(other.low.x), self.low.y.max(other.low.y)),
            high: Vec2::new(self.high.x.min(other.high.x), self.high.y.min(other.high.y)),
        }
    }

    /// Its nearest point.
    pub fn clamp(&self, point: Vec2) -> Vec2 {
        Vec2::new(
            point.x.min(self.high.x).max(self.low.x),
            point.y.min(self.high.y).max(self.low.y),
        )
    }
}
