//! Edges of an outline: segments and circular arcs.

use geost_shape::{Constant, Corner};

use crate::canvas::px;
use crate::solid::Point;

pub(crate) struct Edge {
    pub from: [f64; 2],
    to: [f64; 2],
    bulge: f64,
}

impl Edge {
    pub(crate) fn around(corners: &[Corner]) -> Vec<Self> {
        let point = |corner: &Corner| [corner.x.approximate(), corner.y.approximate()];
        let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
        pairs
            .map(|(from, to)| Self::new(point(from), point(to), from.bulge.approximate()))
            .collect()
    }

    pub(super) fn new(from: [f64; 2], to: [f64; 2], bulge: f64) -> Self {
        // Flatter than this, the centre is lost to rounding and no eye could tell.
        Self {
            from,
            to,
            bulge: if bulge.abs() < 1e-6 { 0.0 } else { bulge },
        }
    }

    fn chord(&self) -> [f64; 2] {
        [self.to[0] - self.from[0], self.to[1] - self.from[1]]
    }

    /// The centre and radius of an arc.
    fn circle(&self) -> Option<([f64; 2], f64)> {
        let [dx, dy] = self.chord();
        let aside = (self.bulge.recip() - self.bulge) / 4.0;
        let centre = [
            self.from[0] + dx / 2.0 - dy * aside,
            self.from[1] + dy / 2.0 + dx * aside,
        ];
        (self.bulge != 0.0).then(|| {
            (
                centre,
                dx.hypot(dy) * (self.bulge.recip() + self.bulge).abs() / 4.0,
            )
        })
    }

    /// Points along the edge, its end left to the next.
    pub(crate) fn samples(&self) -> impl Iterator<Item = Point> {
        let (centre, steps) = self
            .circle()
            .map_or((self.from, 1), |(centre, _)| (centre, 48));
        let [x, y] = [self.from[0] - centre[0], self.from[1] - centre[1]];
        (0..steps).map(move |step| {
            let (sine, cosine) =
                (4.0 * self.bulge.atan() * f64::from(step) / f64::from(steps)).sin_cos();
            [
                centre[0] + x * cosine - y * sine,
                centre[1] + x * sine + y * cosine,
                0.0,
            ]
        })
    }

    /// The even-odd rule: the chord crosses the ray to the right, or the arc's cap holds the point.
    pub(crate) fn flips_parity(&self, [x, y]: [f64; 2]) -> bool {
        let [dx, dy] = self.chord();
        let side = dx * (y - self.from[1]) - dy * (x - self.from[0]);
        let crosses = (self.from[1] > y) != (self.to[1] > y) && side * dy > 0.0;
        let in_circle = self
            .circle()
            .is_some_and(|(centre, radius)| (x - centre[0]).hypot(y - centre[1]) < radius);
        crosses != (in_circle && side * self.bulge < 0.0)
    }

    /// The path command that draws it, where y points up.
    pub(super) fn command(&self, scale: f64, to_page: impl Fn([f64; 2]) -> String) -> String {
        let Some((_, radius)) = self.circle() else {
            return format!("L{}", to_page(self.to));
        };
        // Rounding the radius down keeps a half circle whole: SVG grows a radius that is too small.
        let radius = px(radius * scale
            - if (self.bulge.abs() - 1.0).abs() < 1e-9 {
                0.02
            } else {
                0.0
            });
        let (large, counter_clockwise) =
            (u8::from(self.bulge.abs() > 1.0), u8::from(self.bulge > 0.0));
        format!(
            "A{radius} {radius} 0 {large} {counter_clockwise} {}",
            to_page(self.to)
        )
    }
}
