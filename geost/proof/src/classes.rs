//! The objects to be placed, grouped into copies that can trade places.

use std::collections::HashMap;

use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Object};
use geost_propagate::Network;
use geost_shape::{Constant, Deadline, InspectShape, ShapeKind};

use crate::tuning;

/// The volume of a ball of radius 1.
pub(crate) fn unit_ball(dimensions: usize) -> Interval {
    match dimensions {
        0 => Interval::ONE,
        1 => Interval::point(2.0),
        _ => unit_ball(dimensions - 2) * Interval::PI * 2.0 / dimensions as f64,
    }
}

/// Items that nothing in the problem tells apart. Sizes hold for every form that they can take.
#[derive(Debug)]
pub(super) struct Class {
    pub items: Vec<usize>,
    /// At most the volume of one.
    pub volume: f64,
    /// A ball of this radius about its position is inside it.
    pub inradius: f64,
    /// A ball of this radius about its position holds it.
    pub circumradius: f64,
    /// About how much room it takes, as a length.
    pub bulk: f64,
    pub value: Interval,
    pub timing: Option<Timing>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    pub start: Interval,
    /// At most the duration.
    pub duration: f64,
}

impl Class {
    fn of(network: &Network<'_>, item: usize) -> Self {
        let problem = network.problem();
        let object = problem.object_of(item);
        let sizes = match plain_ball(object) {
            // Compiling a shape costs far more than this, and there may be a million.
            Some(radius) => {
                let volume =
                    unit_ball(problem.dimensions()) * radius.powi(problem.dimensions() as i32);
                [volume.lo(), volume.hi(), radius.lo(), -radius.hi()]
            }
            None => {
                // These sizes do not depend on the orientation.
                let variants = (0..network.form_count(item)).step_by(object.rotation().listed());
                let extents = variants.map(|form| network.extent(item, form));
                let sizes = extents.map(|extent| {
                    [
                        extent.volume[0],
                        extent.volume[1],
                        extent.inradius,
                        -extent.circumradius,
                    ]
                });
                sizes.fold([f64::INFINITY; 4], |least, sizes| {
                    std::array::from_fn(|index| least[index].min(sizes[index]))
                })
            }
        };
        let [volume, most_volume, inradius, circumradius] =
            [sizes[0], sizes[1], sizes[2], -sizes[3]];
        Self {
            items: Vec::new(),
            volume,
            inradius,
            circumradius,
            bulk: most_volume
                .powf(1.0 / problem.dimensions() as f64)
                .min(4.0 * circumradius),
            value: object.worth().enclosure(),
            timing: object.presence().map(|presence| Timing {
                start: presence.start.enclosure(),
                duration: presence.duration.enclosure().lo(),
            }),
        }
    }
}

/// The radius of an object that is one solid ball.
pub(super) fn plain_ball(object: &Object) -> Option<Interval> {
    let [shape] = object.shapes() else {
        return None;
    };
    match shape.kind() {
        ShapeKind::Ball { radius } => shape.holes().is_empty().then(|| radius.enclosure()),
        ShapeKind::Box { .. }
        | ShapeKind::Ellipsoid { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. }
        | ShapeKind::Polygon { .. }
        | ShapeKind::Formula { .. }
        | ShapeKind::Union { .. } => None,
    }
}

fn are_alike(a: &Object, b: &Object, values_count: bool) -> bool {
    (a.shapes() == b.shapes() && a.rotation() == b.rotation() && a.presence() == b.presence())
        && (a.position_ranges() == b.position_ranges()
            && a.grid_step() == b.grid_step()
            && (a.worth() == b.worth() || !values_count))
}

/// Measures the shapes of the objects from `*next` on, which the network remembers. Returns whether
/// that is finished; a few are always done, so that a small problem never waits.
pub(super) fn measure_shapes(network: &Network<'_>, next: &mut usize, end: &Deadline) -> bool {
    let problem = network.problem();
    let mut measured = 0;
    while let Some(object) = problem.objects().get(*next) {
        if !object.is_pinned() && object.copies() > 0 && plain_ball(object).is_none() {
            if measured >= tuning::SHAPES_ALWAYS_MEASURED && end.has_passed() {
                return false;
            }
            Class::of(network, problem.items_of(*next).start);
            measured += 1;
        }
        *next += 1;
    }
    true
}

/// The classes of all that is not pinned, the bulkiest first. `None` if time ran out.
pub(super) fn classes(network: &Network<'_>, deadline: &Deadline) -> Option<Vec<Class>> {
    let problem = network.problem();
    let mut classes: Vec<Class> = Vec::new();
    let mut by_size = HashMap::<[u64; 2], smallvec::SmallVec<[usize; 2]>>::new();
    for (index, object) in problem
        .objects()
        .iter()
        .enumerate()
        .filter(|(_, object)| !object.is_pinned())
    {
        if index % 256 == 255 && deadline.has_passed() {
            return None;
        }
        let (named, anonymous): (Vec<_>, Vec<_>) = problem
            .items_of(index)
            .partition(|&item| network.is_named(item));
        // The position of an object that a rule names may stand for another point of its shape.
        let may_merge = named.is_empty();
        classes.extend(named.into_iter().map(|item| Class {
            items: vec![item],
            ..Class::of(network, item)
        }));
        let Some(&first) = anonymous.first() else {
            continue;
        };
        let class = Class::of(network, first);
        let peers = by_size
            .entry([class.volume, class.circumradius].map(f64::to_bits))
            .or_default();
        let is_alike = |&&peer: &&usize| {
            are_alike(
                problem.object_of(classes[peer].items[0]),
                object,
                problem.is_optional(first),
            )
        };
        match peers
            .iter()
            .rev()
            .take(tuning::MOST_TWINS_COMPARED)
            .filter(|_| may_merge)
            .find(is_alike)
        {
            Some(&twin) => classes[twin].items.extend(anonymous),
            None => {
                peers.extend(may_merge.then_some(classes.len()));
                classes.push(Class {
                    items: anonymous,
                    ..class
                });
            }
        }
    }
    classes.sort_by(|a, b| b.bulk.total_cmp(&a.bulk));
    Some(classes)
}
