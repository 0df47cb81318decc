#![doc = include_str!("../README.md")]

mod canvas;
mod drawable;
mod page;
mod paving;
mod plan;
mod scene;
mod space;
mod sweep;
mod tuning;
mod view;

use geost_check::Violation;
use geost_model::{Layout, Problem};
use geost_propagate::Pruned;
use geost_system::Paving;
use scene::Scene;

/// Draws a layout, with `violations` marked, as the text of an SVG file.
///
/// A plane is drawn from above, space in two shaded views, and more dimensions as their shadow on
/// the first two. Where objects come and go there is one frame for each interval of time, and
/// with stock one for each container.
/// Placements that do not belong to the problem are skipped.
pub fn layout(problem: &Problem, layout: &Layout, violations: &[Violation]) -> String {
    if problem.stock().is_empty() {
        page::draw(&Scene::new(problem, layout, violations))
    } else {
        page::draw_stock(
            problem,
            &Scene::of_stock(problem, layout, violations),
            violations,
        )
    }
}

/// Draws the forbidden boxes and the strips removed, as the text of an SVG file.
///
/// `pruned` must come from a run with [`PruneOptions::trace`](geost_propagate::PruneOptions::trace) set.
pub fn sweep(pruned: &Pruned) -> String {
    sweep::draw(pruned)
}

/// Draws the inner and the undecided boxes, as the text of an SVG file.
///
/// With more than two axes it draws their shadow on the first two.
pub fn paving(paving: &Paving) -> String {
    paving::draw(paving)
}
