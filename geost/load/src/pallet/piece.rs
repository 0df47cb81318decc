//! Rectangles and L-shaped pieces of a pallet, measured in normal points: sums of the box's sides.

use std::collections::BTreeSet;

use crate::tuning;

/// The index of a normal point.
pub type Point = u16;

/// The rectangle from 0 to `outer`, less all that is beyond `inner` on both axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Piece {
    pub outer: [Point; 2],
    pub inner: [Point; 2],
}

impl Piece {
    pub fn rectangle(outer: [Point; 2]) -> Self {
        Self {
            outer,
            inner: outer,
        }
    }

    /// An L whose arm or notch is empty becomes a rectangle.
    #[inline]
    pub fn new(outer: [Point; 2], inner: [Point; 2]) -> Self {
        match inner {
            [0, y] => Self::rectangle([outer[0], y]),
            [x, 0] => Self::rectangle([x, outer[1]]),
            [x, y] if x >= outer[0] || y >= outer[1] => Self::rectangle(outer),
            _ => Self { outer, inner },
        }
    }

    pub fn is_rectangle(self) -> bool {
        self.inner == self.outer
    }

    pub fn transposed(self) -> Self {
        let [outer, inner] = [self.outer, self.inner].map(|[x, y]| [y, x]);
        Self { outer, inner }
    }

    /// Whether it is the one of itself and its transpose that is stored.
    #[inline]
    pub fn is_canonical(self) -> bool {
        (self.outer[0], self.inner[0]) >= (self.outer[1], self.inner[1])
    }

    #[inline]
    pub fn key(self) -> u64 {
        let Self { outer, inner } = if self.is_canonical() {
            self
        } else {
            self.transposed()
        };
        [outer[0], outer[1], inner[0], inner[1]]
            .iter()
            .fold(0, |key, &point| key << 16 | u64::from(point))
    }
}

/// The normal points of one box.
pub struct Points {
    /// The box's sides.
    pub sides: [i32; 2],
    lengths: Vec<i32>,
    /// For each point, what is left of it after each point before it.
    rests: Vec<Vec<Point>>,
    /// For each point, the raster points of Scheithauer and Terno: the only cuts worth making.
    rasters: Vec<Vec<Point>>,
}

impl Points {
    /// `None` if there are too many up to `longest`.
    pub fn new(sides: [i32; 2], longest: i32) -> Option<Self> {
        let (mut lengths, mut waiting) = (Vec::new(), BTreeSet::from([0]));
        while let Some(length) = waiting.pop_first().filter(|&length| length <= longest) {
            lengths.push(length);
            (lengths.len() <= tuning::MOST_NORMAL_POINTS).then_some(())?;
            waiting.extend(sides.map(|side| length + side));
        }
        let mut points = Self {
            sides,
            lengths,
            rests: Vec::new(),
            rasters: Vec::new(),
        };
        for (index, &whole) in points.lengths.iter().enumerate() {
            let rests: Vec<_> = (points.lengths[..=index].iter())
                .map(|cut| points.within(whole - cut))
                .collect();
            let mut raster: Vec<_> = rests.iter().rev().copied().collect();
            raster.dedup();
            points.rests.push(rests);
            points.rasters.push(raster);
        }
        Some(points)
    }

    /// The last point that is no more than a length.
    pub fn within(&self, length: i32) -> Point {
        (self.lengths.partition_point(|&point| point <= length) - 1) as Point
    }

    #[inline]
    pub fn length(&self, point: Point) -> i32 {
        self.lengths[usize::from(point)]
    }

    #[inline]
    pub fn rest(&self, whole: Point, cut: Point) -> Point {
        self.rests[usize::from(whole)][usize::from(cut)]
    }

    /// In rising order, from 0 to the point itself.
    pub fn raster(&self, whole: Point) -> &[Point] {
        &self.rasters[usize::from(whole)]
    }

    #[inline]
    pub fn area(&self, piece: Piece) -> i64 {
        let [[width, depth], [x, y]] = [piece.outer, piece.inner]
            .map(|corner| corner.map(|point| i64::from(self.length(point))));
        width * depth - (width - x) * (depth - y)
    }

    pub fn box_area(&self) -> i64 {
        i64::from(self.sides[0]) * i64::from(self.sides[1])
    }

    /// No more boxes fit. A box is a bundle of bars one unit wide, and bars leave a known waste in
    /// a rectangle (Barnes, Discrete Mathematics 26, 1979).
    pub fn bound(&self, piece: Piece) -> u32 {
        let waste = |bar: i32| {
            let [r, s] = piece.outer.map(|point| i64::from(self.length(point) % bar));
            (r * s).min((i64::from(bar) - r) * (i64::from(bar) - s))
        };
        let waste = if piece.is_rectangle() {
            waste(self.sides[0]).max(waste(self.sides[1]))
        } else {
            0
        };
        ((self.area(piece) - waste) / self.box_area()) as u32
    }

    /// The most boxes of a piece that all lie one way, and whether they are turned.
    pub fn homogeneous(&self, piece: Piece) -> (u32, bool) {
        let count = |[long, short]: [i32; 2]| {
            let [[columns, rows], [x, y]] = [piece.outer, piece.inner]
                .map(|[x, y]| [self.length(x) / long, self.length(y) / short]);
            (columns * rows - (columns - x) * (rows - y)) as u32
        };
        let [long, short] = self.sides;
        (count([long, short]), false).max((count([short, long]), true))
    }
}
