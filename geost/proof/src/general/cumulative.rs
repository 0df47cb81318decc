//! The load of boxes across a slice of the container: the cumulative constraint (Aggoun and
//! Beldiceanu, 1993) along each axis, on compulsory parts.

use geost_interval::{Interval, Round, Scalar};
use geost_propagate::{Domains, Presence};

use super::GeneralTree;
use crate::presolve::Presolve;

/// Reusable memory for the test.
#[derive(Default)]
pub(super) struct Cumulative {
    /// Where each box is sure to start and to end along one axis, and its cross-section.
    spans: Vec<(f64, f64, f64)>,
}

impl Cumulative {
    /// Whether the boxes that are sure to cross some slice have more cross-section than it has.
    pub fn are_overloaded(
        &mut self,
        tree: &GeneralTree,
        presolve: &Presolve<'_>,
        domains: &Domains,
    ) -> bool {
        let Some(room) = &tree.room else { return false };
        let network = &presolve.network;
        let boxes = tree.movers.iter().filter_map(|mover| {
            let mut forms = network.forms(domains, mover.item);
            let extent = network.extent(mover.item, forms.next()?);
            let is_lasting = domains.presence[mover.item] == Presence::Present
                && presolve.classes[mover.class].timing.is_none();
            (extent.is_box && is_lasting && forms.next().is_none()).then_some((mover.item, extent))
        });
        boxes.clone().nth(2).is_some()
            && (0..room.sides.len()).any(|axis| {
                self.spans.clear();
                self.spans.extend(boxes.clone().map(|(item, extent)| {
                    let (position, [lo, hi]) = (
                        domains.ranges[network.position(item).start + axis],
                        extent.inner[axis],
                    );
                    let sides = extent
                        .inner
                        .iter()
                        .map(|&[lo, hi]| Interval::point(hi) - lo);
                    (
                        (position + lo).hi(),
                        (position + hi).lo(),
                        across(axis, sides).lo(),
                    )
                }));
                self.spans.retain(|(start, end, _)| start < end);
                let capacity = across(axis, room.lengths(presolve.margin)).hi();
                self.spans.iter().any(|&(at, ..)| {
                    let crossing = self
                        .spans
                        .iter()
                        .filter(|&&(start, end, _)| start <= at && at < end);
                    crossing.fold(0.0, |load, (.., section)| {
                        load.add_round(section, Round::Down)
                    }) > capacity
                })
            })
    }
}

/// The product of all the sides but that along `axis`.
fn across(axis: usize, sides: impl Iterator<Item = Interval>) -> Interval {
    let others = sides.enumerate().filter(|&(other, _)| other != axis);
    others.fold(Interval::ONE, |section, (_, side)| {
        section * side.max(&Interval::ZERO)
    })
}
