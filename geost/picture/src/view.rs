//! What the drawings of the plane and of space have in common.

use geost_collide::Point;
use svg::node::element::Element;

use super::scene::Figure;

/// A way to look at a scene, fitted to a frame whose top left corner is (0, 0).
pub(super) trait View {
    fn size(&self) -> [f64; 2];
    fn project(&self, point: Point) -> [f64; 2];
    fn draw(&self, figures: &[&Figure]) -> Element;
}
