//! What the parts must stay inside.

use geost_collide::{Edge, Outline, Vec2};

use crate::rect::Rect;
use crate::shape::{Posed, Shape};
use crate::{Random, polygon};

/// The boundary of a container.
#[derive(Clone, Debug)]
pub enum Boundary {
    /// An axis-aligned rectangle, by its least and its greatest corner.
    Rectangle(Vec2, Vec2),
    /// Any other, holes and all.
    Outline(Outline),
}

/// A container as a function of some unknowns. One of fixed size has none.
pub trait Sizing: Sync {
    /// The container at these values, if it is defined there.
    fn boundary(&self, unknowns: &[f64]) -> Option<Boundary>;

    /// Values at which the parts fill about `density` of the container.
    fn roomy(&self, _density: f64, _random: &mut Random) -> Vec<f64> {
        Vec::new()
    }

    /// What is to be minimised.
    fn cost(&self, _unknowns: &[f64]) -> f64 {
        0.0
    }

    /// Values of less cost, at which the walls have moved by about `share` of the container's width,
    /// if there are any. A negative share loosens it. With `random`, its proportions may change too.
    fn tightened(
        &self,
        _unknowns: &[f64],
        _share: f64,
        _random: Option<&mut Random>,
    ) -> Option<Vec<f64>> {
        None
    }
}

impl Sizing for Boundary {
    fn boundary(&self, _: &[f64]) -> Option<Boundary> {
        Some(self.clone())
    }
}

#[derive(Debug)]
pub struct Container {
    pub bounds: Rect,
    pub area: f64,
    /// `None` if it fills its bounds.
    wall: Option<Shape>,
}

impl Container {
    /// Its curves are followed to within `tolerance`, on the safe side.
    pub fn new(boundary: Boundary, tolerance: f64, margin: f64) -> Option<Self> {
        let (bounds, outline) = match boundary {
            Boundary::Rectangle(low, high) => (Rect { low, high }, None),
            Boundary::Outline(outline) => {
                let (low, high) = (outline.bounds.low.flat(), outline.bounds.high.flat());
                (Rect { low, high }, Some(outline))
            }
        };
        let size = bounds.size();
        let area = outline.as_ref().map_or(size.x * size.y, Outline::area);
        if !(size.x > 0.0 && area > 0.0 && size.length() < 1e12) {
            return None;
        }
        let sides = outline.map(|outline| {
            let reversed = Outline::new(outline.edges.iter().rev().map(Edge::reversed).collect());
            polygon::sides(&reversed, tolerance, 0.0)
        });
        if sides.as_ref().is_some_and(Vec::is_empty) {
            return None;
        }
        Some(Self {
            bounds,
            area,
            wall: sides.map(|sides| Shape::wall(sides, margin)),
        })
    }

    #[inline]
    pub fn wall(&self) -> Option<Posed<'_>> {
        let (at, turn) = (Vec2::default(), Vec2::NO_TURN);
        self.wall.as_ref().map(|shape| Posed { shape, at, turn })
    }
}
