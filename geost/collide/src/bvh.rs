//! Axis-aligned boxes, and a static bounding volume hierarchy built by median splits.

use crate::tuning::{LEAF_SIZE, SPREAD_SAMPLES};
use crate::vector::Point;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug)]
pub struct Aabb {
    /// Its least corner.
    pub low: Point,
    /// Its greatest corner.
    pub high: Point,
}

impl Aabb {
    /// Holds nothing.
    pub const EMPTY: Self = Self {
        low: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        high: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The box between its least and its greatest corner.
    #[inline]
    pub const fn new(low: Point, high: Point) -> Self {
        Self { low, high }
    }

    /// The box of a ball.
    #[inline]
    pub fn around(centre: Point, reach: f64) -> Self {
        let reach = Point::new(reach, reach, reach);
        Self {
            low: centre - reach,
            high: centre + reach,
        }
    }

    /// The least box that holds these points.
    pub fn of_points(points: impl IntoIterator<Item = Point>) -> Self {
        points
            .into_iter()
            .fold(Self::EMPTY, |all, low| all.hull(&Self { low, high: low }))
    }

    /// The least box that holds both.
    #[inline]
    pub fn hull(self, other: &Self) -> Self {
        Self {
            low: self.low.zip(other.low, f64::min),
            high: self.high.zip(other.high, f64::max),
        }
    }

    /// Its middle.
    #[inline]
    pub fn centre(&self) -> Point {
        (self.low + self.high) * 0.5
    }

    /// Its width along each axis.
    #[inline]
    pub fn size(&self) -> Point {
        self.high - self.low
    }

    /// The point at these fractions of the way along each axis.
    #[inline]
    pub fn at(&self, fractions: [f64; 3]) -> Point {
        self.low
            + self
                .size()
                .zip(fractions.into(), |size, fraction| size * fraction)
    }

    /// Bit `k` of a corner's index tells whether it is at the high end of axis `k`.
    pub fn corners(&self) -> [Point; 8] {
        std::array::from_fn(|bits| {
            Point::from_fn(|axis| [self.low, self.high][bits >> axis & 1][axis])
        })
    }

    /// Whether they share a point.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    /// The length of its diagonal.
    #[inline]
    pub fn diagonal(&self) -> f64 {
        (self.high - self.low).length()
    }

    /// The square of the distance to a point; zero inside.
    #[inline]
    pub fn squared_distance(&self, point: Point) -> f64 {
        let excess = |a: f64, b: f64| {
            let larger = if a > b { a } else { b };
            if larger > 0.0 { larger } else { 0.0 }
        };
        let outside = (self.low - point).zip(point - self.high, excess);
        outside.dot(outside)
    }
}

#[derive(Clone, Debug)]
struct Node {
    bounds: Aabb,
    /// The members below this node, as a range of `order`.
    members: [u32; 2],
    /// The node that follows this one's subtree.
    after: u32,
}

/// A bounding volume hierarchy over boxes, which it names by their indices.
///
/// Nodes are in depth-first order, so a search needs no stack.
#[derive(Clone, Debug, Default)]
pub struct Bvh {
    nodes: Vec<Node>,
    order: Vec<u32>,
}

impl Bvh {
    /// Builds it, in O(n log n) time.
    pub fn new(boxes: &[Aabb]) -> Self {
        let centre = |(bounds, index): (&Aabb, u32)| (bounds.centre().array(), index);
        let mut centres: Vec<_> = boxes.iter().zip(0..).map(centre).collect();
        let mut tree = Self::default();
        if !boxes.is_empty() {
            tree.grow(boxes, &mut centres, 0);
        }
        tree.order = centres.iter().map(|(_, index)| *index).collect();
        tree
    }

    fn grow(&mut self, boxes: &[Aabb], centres: &mut [([f64; 3], u32)], first: usize) -> Aabb {
        let index = self.nodes.len();
        let members = [first as u32, (first + centres.len()) as u32];
        self.nodes.push(Node {
            bounds: Aabb::EMPTY,
            members,
            after: 0,
        });
        let bounds = if centres.len() <= LEAF_SIZE {
            centres.iter().fold(Aabb::EMPTY, |all, (_, member)| {
                all.hull(&boxes[*member as usize])
            })
        } else {
            let sample = centres
                .iter()
                .step_by(centres.len().div_ceil(SPREAD_SAMPLES));
            let spread = Aabb::of_points(sample.map(|(centre, _)| Point::of(centre)));
            let widths = (spread.high - spread.low).array();
            let axis = (0..3)
                .max_by(|&a, &b| widths[a].total_cmp(&widths[b]))
                .unwrap_or(0);
            let middle = centres.len() / 2;
            centres.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            let (lower, upper) = centres.split_at_mut(middle);
            self.grow(boxes, lower, first)
                .hull(&self.grow(boxes, upper, first + middle))
        };
        self.nodes[index].bounds = bounds;
        self.nodes[index].after = self.nodes.len() as u32;
        bounds
    }

    fn members(&self, node: &Node) -> impl Iterator<Item = usize> {
        let [first, end] = node.members;
        self.order[first as usize..end as usize]
            .iter()
            .map(|&member| member as usize)
    }

    /// Visits the members of each leaf that is reached by entering only the boxes approved.
    #[inline]
    pub fn search(&self, mut enter: impl FnMut(&Aabb) -> bool, mut visit: impl FnMut(usize)) {
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            index += 1;
            if !enter(&node.bounds) {
                index = node.after as usize;
            } else if node.after as usize == index {
                self.members(node).for_each(&mut visit);
            }
        }
    }

    /// Visits at least the members whose boxes come within `reach` of `point`.
    #[inline]
    pub fn near(&self, point: Point, reach: f64, visit: impl FnMut(usize)) {
        self.search(
            |bounds| bounds.squared_distance(point) <= reach * reach,
            visit,
        );
    }

    /// The member of least `distance`, which must be no less than the distance to its box.
    pub fn nearest(&self, point: Point, mut distance: impl FnMut(usize) -> f64) -> Option<usize> {
        let mut best = (f64::INFINITY, None);
        if !self.nodes.is_empty() {
            self.descend(0, point, &mut distance, &mut best);
        }
        best.1
    }

    fn descend(
        &self,
        index: usize,
        point: Point,
        distance: &mut impl FnMut(usize) -> f64,
        best: &mut (f64, Option<usize>),
    ) {
        let node = &self.nodes[index];
        if node.after as usize == index + 1 {
            for member in self.members(node) {
                let distance = distance(member);
                if distance < best.0 {
                    *best = (distance, Some(member));
                }
            }
            return;
        }
        let mut children = [index + 1, self.nodes[index + 1].after as usize]
            .map(|child| (self.nodes[child].bounds.squared_distance(point), child));
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (squared, child) in children {
            if squared < best.0 * best.0 {
                self.descend(child, point, distance, best);
            }
        }
    }
}
