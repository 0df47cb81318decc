//! Every kind of shape against every other, as an object and as the container.

use geost_interval::Interval;
use geost_sweep::Inflater;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::oracle::{ERROR, Figure, KINDS, Region, figure};
use super::{FILTERS, fixed, parse, propagated};
use crate::{Domains, Filter, Network, Propagator, Settings};

type PlanePose = [f64; 3];

/// The first item against one region, which a problem sets up.
struct Trial<'a> {
    network: &'a Network<'a>,
    mover: &'a Figure,
    other: Region,
    /// The ranges of all but the mover, fixed.
    rest: Domains,
    /// The listed angle, unless it is free.
    angle: Option<f64>,
    gap: f64,
    error: f64,
    label: String,
}

#[derive(Default)]
struct Tally {
    contacts: usize,
    overlaps: usize,
    boxes: usize,
}

impl Trial<'_> {
    fn at(&self, pose: PlanePose) -> Domains {
        let mut domains = self.rest.clone();
        for (range, value) in domains.ranges[self.network.pose(0)].iter_mut().zip(pose) {
            *range = Interval::point(value);
        }
        domains
    }

    /// A pose just clear of the region, and one just inside it.
    fn contact(&self, random: &mut Random, spread: f64) -> Option<[PlanePose; 2]> {
        (0..40).find_map(|_| {
            let angle = self
                .angle
                .unwrap_or_else(|| random.random_range(0.0..360.0));
            let pose = [
                random.random_range(-spread..spread),
                random.random_range(-spread..spread),
                angle,
            ];
            let ([from, to], distance) = self.mover.at(pose).nearest(&self.other)?;
            let moved = |left: f64| {
                let share = (distance - self.gap - left) / distance;
                [
                    pose[0] + share * (to[0] - from[0]),
                    pose[1] + share * (to[1] - from[1]),
                    angle,
                ]
            };
            (distance > self.gap + 2.0 * self.error)
                .then(|| [moved(2.0 * self.error), moved(-12.0 * self.error)])
        })
    }

    fn surely_conflicts(&self, pose: PlanePose) -> bool {
        let own = self.mover.at(pose);
        let deep = |inner: &Region, outer: &Region| {
            inner
                .corners()
                .step_by(1 + inner.corners().count() / 130)
                .any(|at| outer.depth(at) > 3.0 * self.error)
        };
        self.gap > 0.0 || deep(&own, &self.other) || deep(&self.other, &own)
    }

    /// Widens the ranges about a solution, and requires that it survives.
    fn keeps(&self, pose: PlanePose, filter: Filter, random: &mut Random) {
        let (planted, mut domains) = (self.at(pose), self.at(pose));
        let (own_scale, other_scale) = (
            10_f64.powf(random.random_range(-3.0..0.3)),
            10_f64.powf(random.random_range(-5.0..-0.5)),
        );
        for (index, range) in domains.ranges.iter_mut().enumerate() {
            let owner = self.network.owner(index);
            let is_angle = owner.is_some_and(|item| self.network.angle(item) == Some(index));
            let scale = if owner == Some(0) {
                own_scale
            } else {
                other_scale
            } * if is_angle { 60.0 } else { 1.0 };
            *range += Interval::new(
                -random.random_range(0.0..scale),
                random.random_range(0.0..scale),
            );
        }
        let left = propagated(self.network, domains.clone(), filter);
        let kept = left.as_ref().is_some_and(|left| {
            planted
                .ranges
                .iter()
                .zip(&left.ranges)
                .all(|(a, b)| a.is_subset(b))
        });
        assert!(
            kept,
            "{} lost {pose:?} with {filter:?}: {domains:?} became {left:?}",
            self.label
        );
    }

    /// Requires that each corner of the box inflated at `pose` is in conflict. Returns if there is one.
    fn box_is_forbidden(&self, pose: PlanePose, random: &mut Random) -> bool {
        let (mut domains, indices) = (self.at(pose), self.network.pose(0));
        let anchor = domains.ranges[indices.clone()].to_vec();
        for (range, scale) in domains.ranges[indices.clone()]
            .iter_mut()
            .zip([1.0, 1.0, 60.0])
        {
            *range += Interval::new(
                -random.random_range(0.0..scale),
                random.random_range(0.0..scale),
            );
        }
        let mut area = domains.ranges[indices].to_vec();
        let mut propagator = Propagator::new(self.network, Settings::default());
        if !propagator.with_inflaters(&domains, 0, |constraints| {
            constraints.inflate(&anchor, &mut area)
        }) {
            return false;
        }
        assert!(
            anchor
                .iter()
                .zip(&area)
                .all(|(anchor, side)| anchor.is_subset(side)),
            "{}",
            self.label
        );
        for corner in 0..1 << area.len() {
            let mut at = pose;
            for (axis, side) in area.iter().enumerate() {
                at[axis] = if corner >> axis & 1 == 0 {
                    side.lo()
                } else {
                    side.hi()
                };
            }
            let distance = self.mover.at(at).distance(&self.other);
            assert!(
                distance < self.gap + self.error,
                "{}: {at:?} is {distance} clear, in {area:?}",
                self.label
            );
        }
        true
    }

    fn run(&self, random: &mut Random, spread: f64, tally: &mut Tally) {
        let Some([clear, inside]) = self.contact(random, spread) else {
            return;
        };
        tally.contacts += 1;
        self.keeps(clear, FILTERS[tally.contacts % 3], random);
        let deeper = 10_f64.powf(random.random_range(0.0..2.3));
        let deep = [0, 1, 2].map(|k| clear[k] + deeper * (inside[k] - clear[k]));
        tally.boxes += usize::from(self.box_is_forbidden(deep, random));
        if self.surely_conflicts(inside) {
            tally.overlaps += 1;
            let left = propagated(self.network, self.at(inside), Filter::Auto);
            assert!(
                left.is_none(),
                "{} overlap at {inside:?} {:?}",
                self.label,
                self.rest.ranges
            );
        }
    }
}

/// The text of a rotation, and its angle unless it is free.
fn rotation(choice: usize, random: &mut Random) -> (String, Option<f64>) {
    let angle = match choice % 3 {
        0 => return ("rotate='free'".to_owned(), None),
        1 => 90 * random.random_range(-1..4),
        _ => random.random_range(0..360),
    };
    (format!("rotate=[{angle}]"), Some(angle.into()))
}

/// Trials for each pair of kinds. Set `GEOST_ROUNDS` for a longer run.
fn rounds() -> usize {
    std::env::var("GEOST_ROUNDS")
        .ok()
        .and_then(|rounds| rounds.parse().ok())
        .unwrap_or(4)
}

fn each_pair(mut trial: impl FnMut([&str; 2], usize, &mut Random, &mut Tally)) {
    let (mut random, mut tally) = (Random::seed_from_u64(2010), Tally::default());
    for (first, second) in KINDS
        .iter()
        .flat_map(|first| KINDS.map(|second| (first, second)))
    {
        (0..rounds()).for_each(|round| trial([first, second], round, &mut random, &mut tally));
    }
    let trials = KINDS.len().pow(2) * rounds();
    assert!(
        tally.contacts > trials * 3 / 4,
        "only {} contacts in {trials}",
        tally.contacts
    );
    assert!(
        tally.overlaps > trials * 2 / 3,
        "only {} overlaps in {trials}",
        tally.overlaps
    );
    assert!(
        tally.boxes > trials * 2 / 3,
        "only {} boxes in {trials}",
        tally.boxes
    );
}

#[test]
fn objects_conflict_just_where_they_overlap() {
    each_pair(|kinds, round, random, tally| {
        let [mover, other] = kinds.map(|kind| figure(kind, "1", 1.0));
        let ((own_turn, angle), (turn, other_angle)) =
            (rotation(round, random), rotation(round + round / 3, random));
        let (gap, within) = (
            [0.0, 0.15][random.random_range(0..2)],
            "within=[[-9, 9], [-9, 9]]",
        );
        let text = format!(
            "clearance={gap}\nobject=[{{{}, {own_turn}, {within}}}, {{{}, {turn}, {within}}}]",
            mover.text, other.text
        );
        let (problem, pose) = (
            parse(&text),
            [
                0.3,
                -0.2,
                other_angle.unwrap_or(random.random_range(0.0..360.0)),
            ],
        );
        let network = &Network::new(&problem, ());
        let rest = fixed(network, network.pose(1).start, &pose);
        let trial = Trial {
            network,
            mover: &mover,
            other: other.at(pose),
            rest,
            angle,
            gap,
            error: 2.0 * ERROR,
            label: text,
        };
        trial.run(random, 3.0, tally);
    });
}

#[test]
fn containers_forbid_just_what_sticks_out() {
    each_pair(|[inner, outer], round, random, tally| {
        let unknown = round % 2 == 1;
        let (mover, container) = (
            figure(inner, "0.25", 0.25),
            figure(outer, if unknown { "s" } else { "3" }, 3.0),
        );
        let ((turn, angle), gap) = (
            rotation(round + round / 6, random),
            [0.0, 0.05][random.random_range(0..2)],
        );
        let text = format!(
            "margin={gap}\nunknowns={{s=[2, 4]}}\ncontainer={{{}}}\nobject=[{{{}, {turn}}}]",
            container.text, mover.text
        );
        let problem = parse(&text);
        let network = &Network::new(&problem, ());
        let (other, rest) = (container.complement(), fixed(network, 0, &[3.0]));
        Trial {
            network,
            mover: &mover,
            other,
            rest,
            angle,
            gap,
            error: 3.25 * ERROR,
            label: text,
        }
        .run(random, 3.0, tally);
    });
}
