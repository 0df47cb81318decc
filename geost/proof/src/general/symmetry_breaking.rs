//! Symmetry breaking: chooses constraints that can all hold at once.
//!
//! Any layout is brought to meet them in this order, and no step undoes an earlier one:
//! 1. turn a round container until its *anchors* lie on the first axes;
//! 2. apply the mirror or quarter turn that makes one class, the *carrier*, lexicographically least;
//! 3. renumber the copies of each class;
//! 4. give each part the first orientation that makes the same solid.

use geost_expr::Expr;
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Rotation};
use geost_propagate::{Domains, Propagator};
use geost_shape::Constant;

use super::order::{Chain, Link, Order, Term};
use crate::classes::Class;
use crate::presolve::Presolve;
use crate::rule::{PruningRule, Rules};
use crate::symmetry::{AxisMap, Symmetry, centre, period};
use crate::tape::{DomainTape, TapeScratch};

pub(super) struct SymmetryBreaker<'a, 's> {
    pub presolve: &'a Presolve<'s>,
    pub propagator: &'a mut Propagator<'s>,
    pub root: &'a mut Domains,
    pub rules: Rules,
    /// Whether the monotone unknowns may be fixed at their greatest, and then whether they were.
    pub fixes_container: bool,
}

impl SymmetryBreaker<'_, '_> {
    /// Narrows the root, perhaps to an empty range, and returns what must be enforced at each node.
    pub fn break_symmetries(&mut self, stock: &[(&Class, &[usize])]) -> Order {
        let may_fix = std::mem::take(&mut self.fixes_container);
        let mut order = Order::default();
        let is_ordered = self.rules.allow(PruningRule::CopyOrder);
        let Symmetry {
            mut maps,
            turns_freely,
        } = self.symmetry(stock);
        let mut anchors = 0;
        let most_anchors = if turns_freely {
            self.presolve.problem.dimensions() - 1
        } else {
            0
        };
        for &(class, items) in stock {
            if is_ordered && self.presolve.counts_placed() {
                order.queues.push(items.to_vec());
            }
            let (anchored, rest) = items.split_at(items.len().min(most_anchors - anchors));
            for &item in anchored {
                self.anchor(item, anchors, &mut maps);
                if anchors == 0 && is_ordered {
                    order.links.extend(self.outermost(items));
                }
                anchors += 1;
            }
            let Some(&first) = rest.first() else { continue };
            let offset = self.offset_of_centre(first);
            let own_maps = if offset.is_some() {
                std::mem::take(&mut maps)
            } else {
                Vec::new()
            };
            let offset = offset.unwrap_or_default();
            let may_tile =
                is_ordered && self.rules.allow(PruningRule::Cells) && order.tiling.is_none();
            if let Some(tiling) = may_tile
                .then(|| self.tile(class, rest, &own_maps, &offset, may_fix))
                .flatten()
            {
                order.tiling = Some(tiling);
                continue;
            }
            let keys = self.keys(class, first);
            order.links.extend(self.least_image(
                if is_ordered { rest } else { &rest[..1] },
                &keys,
                &own_maps,
                &offset,
            ));
            if is_ordered && rest.len() > 1 {
                order.chains.push(Chain {
                    items: rest.to_vec(),
                    keys,
                });
            }
        }
        order
    }

    /// Drops the orientations that repeat a solid. The root must be as declared.
    pub fn drop_repeated_orientations(&mut self, items: &[usize]) {
        let (network, first) = (&self.presolve.network, items[0]);
        if network.is_named(first) || !self.rules.allow(PruningRule::ShapeSymmetry) {
            return;
        }
        let is_centred = network.angle(first).is_some() && self.offset_of_centre(first).is_some();
        let shapes = self.presolve.problem.object_of(first).shapes();
        // The periods are 0, 90, 180 and 360, so the greatest is a multiple of each.
        let period = is_centred
            .then(|| shapes.iter().map(period).max())
            .flatten();
        for &item in items {
            for form in
                (0..network.form_count(item)).filter(|&form| network.twin(item, form) != form)
            {
                network.remove_form(self.root, item, form);
            }
            if let Some((angle, period)) = network.angle(item).zip(period) {
                self.root.ranges[angle] = Interval::new(0.0, period.into());
            }
        }
    }

    fn symmetry(&self, stock: &[(&Class, &[usize])]) -> Symmetry {
        let problem = self.presolve.problem;
        let names_items = self
            .presolve
            .classes
            .iter()
            .any(|class| self.presolve.network.is_named(class.items[0]));
        let Some(container) = problem
            .container()
            .filter(|_| !names_items && self.rules.allow(PruningRule::ContainerSymmetry))
        else {
            return Symmetry::default();
        };
        let pinned = problem.objects().iter().filter(|object| object.is_pinned());
        let objects: Vec<_> = stock
            .iter()
            .map(|(_, items)| problem.object_of(items[0]))
            .chain(pinned)
            .collect();
        Symmetry::of(container, &objects, problem.dimensions())
    }

    /// From an item's position to its centre, if that is the same in every pose. Only then does
    /// a mirror image of the item tell where its position goes.
    fn offset_of_centre(&self, item: usize) -> Option<Vec<Interval>> {
        let (problem, network) = (self.presolve.problem, &self.presolve.network);
        let object = problem.object_of(item);
        let offset = |(variant, shape)| -> Vec<Expr> {
            let pivot = network.pivot(item, variant * object.rotation().listed());
            let pivot = |axis: usize| pivot.get(axis).cloned().unwrap_or_else(|| Expr::from(0));
            let apart = |(axis, centre): (usize, Expr)| {
                if centre == pivot(axis) {
                    Expr::from(0)
                } else {
                    centre - pivot(axis)
                }
            };
            centre(shape, problem.dimensions())
                .into_iter()
                .enumerate()
                .map(apart)
                .collect()
        };
        let offsets: Vec<_> = object.shapes().iter().enumerate().map(offset).collect();
        let is_fixed = offsets.len() == 1 && *object.rotation() == Rotation::None;
        (is_fixed
            || offsets
                .iter()
                .flatten()
                .all(|offset| *offset == Expr::from(0)))
        .then(|| offsets[0].iter().map(Constant::enclosure).collect())
    }

    /// Puts an item in the half-space of `axis`, within the span of the axes up to it.
    fn anchor(&mut self, item: usize, axis: usize, maps: &mut Vec<AxisMap>) {
        for (own, index) in self.presolve.network.position(item).enumerate().skip(axis) {
            self.restrict(
                index,
                if own == axis {
                    Interval::at_least(0.0)
                } else {
                    Interval::ZERO
                },
            );
        }
        let is_centred = self
            .offset_of_centre(item)
            .is_some_and(|offset| offset.iter().all(|part| *part == Interval::ZERO));
        maps.retain(|map| is_centred && map.first_moved().is_some_and(|(moved, _)| moved > axis));
    }

    /// The first anchor may be the copy farthest from the centre.
    fn outermost(&self, items: &[usize]) -> Vec<Link> {
        let network = &self.presolve.network;
        let earlier = Term {
            item: items[0],
            index: network.position(items[0]).start,
            negated: true,
        };
        let ranges = items[1..]
            .iter()
            .flat_map(|&item| network.position(item).map(move |index| (item, index)));
        ranges
            .flat_map(|(item, index)| {
                [false, true].map(|negated| Link {
                    earlier,
                    later: Term {
                        item,
                        index,
                        negated,
                    },
                    limit: 0.0,
                })
            })
            .collect()
    }

    fn restrict(&mut self, index: usize, allowed: Interval) {
        self.root.ranges[index] = self.root.ranges[index].intersection(&allowed);
    }

    /// The offsets into a pose to order copies by: the one with the most room first.
    fn keys(&self, class: &Class, item: usize) -> Vec<usize> {
        let network = &self.presolve.network;
        let pose = network.pose(item);
        let room = |key: usize| match class
            .timing
            .filter(|_| network.start(item) == Some(pose.start + key))
        {
            Some(timing) => timing.start.width() / timing.duration,
            None => self.root.ranges[pose.start + key].width() / (2.0 * class.circumradius),
        };
        let mut keys: Vec<usize> = network
            .position(item)
            .chain(network.start(item))
            .map(|index| index - pose.start)
            .collect();
        keys.sort_by(|&a, &b| (room(b) as f32).total_cmp(&(room(a) as f32)));
        keys
    }

    /// The container's centre along each axis, as an expression and over these ranges.
    pub(super) fn container_centre(&self, ranges: &[Interval]) -> Option<Vec<(Expr, Interval)>> {
        let problem = self.presolve.problem;
        let value = |centre: Expr| {
            let value = DomainTape::of(&centre, &self.presolve.network)?
                .value(ranges, &mut TapeScratch::default());
            Some((centre, value.non_empty()?))
        };
        centre(problem.container()?, problem.dimensions())
            .into_iter()
            .map(value)
            .collect()
    }

    /// Of all the images of all the copies, the first copy is the least in the order of `keys`.
    fn least_image(
        &mut self,
        items: &[usize],
        keys: &[usize],
        maps: &[AxisMap],
        offset: &[Interval],
    ) -> Vec<Link> {
        let Some(centre) = self
            .container_centre(&self.root.ranges)
            .filter(|_| !maps.is_empty())
        else {
            return Vec::new();
        };
        let dimensions = centre.len();
        let mut comparisons = Vec::new();
        for map in maps {
            let sources: Vec<_> = map.sources().collect();
            let first_moved = keys
                .iter()
                .find(|&&key| key < dimensions && sources[key] != (key, false));
            let Some(&axis) = first_moved else { continue };
            // Past the first key, the other copies' images are no longer known to be level with it.
            let peers = if axis == keys[0] { items } else { &items[..1] };
            comparisons.extend(peers.iter().map(|&peer| (axis, peer, sources[axis])));
        }
        comparisons.sort_unstable();
        comparisons.dedup();
        let mut links = Vec::new();
        for (axis, peer, (source, flipped)) in comparisons {
            let term = |item, axis, negated| Term {
                item,
                index: self.presolve.network.position(item).start + axis,
                negated,
            };
            let (earlier, later) = (term(items[0], axis, false), term(peer, source, !flipped));
            let limit = match flipped {
                true => centre[axis].1 + centre[source].1 - offset[axis] - offset[source],
                false if centre[axis].0 == centre[source].0 => offset[source] - offset[axis],
                false => centre[axis].1 - centre[source].1 + offset[source] - offset[axis],
            };
            if earlier.index == later.index {
                self.restrict(
                    earlier.index,
                    Interval::new(f64::NEG_INFINITY, (limit / 2.0).hi()),
                );
            } else if limit.hi().is_finite() {
                links.push(Link {
                    earlier,
                    later,
                    limit: limit.hi(),
                });
            }
        }
        links
    }
}
