//! The placed solids, and the geometric questions about them.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use geost_exact::{BoxTree, Decision, Effort, Motion, Outcome, Pair, Real, Solid, Undecided, both};
use geost_interval::{Interval, float_state, slices};
use geost_model::{InspectObject, InspectProblem, Problem};
use geost_shape::{Deadline, Shape};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::findings::{Failure, Findings};
use super::placed::{PlacedSolid, VariantSolid};
use super::poses::StatedPose;
use crate::ViolationKind;
use crate::tuning::{BUILD_BATCH, STEPS_PER_EDGE};

/// Neighbours whose balls are tried together.
const BATCH: usize = 8;
type Batch<Entry> = SmallVec<[Entry; BATCH]>;

/// Whether a placed solid keeps clear of another, or else of the container's outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Question {
    placed: usize,
    other: Option<usize>,
}

pub(super) struct Answer {
    /// Its point is in the world.
    pub outcome: Outcome,
    pub wants_more_steps: bool,
}

pub(super) struct Arrangement<'a> {
    problem: &'a Problem,
    solids: Vec<PlacedSolid>,
    /// Over up to three axes, and time.
    index: BoxTree<4>,
    /// By the number of the container.
    outsides: HashMap<usize, Arc<VariantSolid>>,
    world: Motion,
    clearance: Real,
    margin: Real,
    precision: Option<u32>,
}

impl<'a> Arrangement<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        poses: &[Option<StatedPose<'_>>],
        outsides: HashMap<usize, Arc<VariantSolid>>,
        precision: Option<u32>,
        findings: &mut Findings<'_>,
    ) -> Decision<Self> {
        let distance = |measure| {
            Real::of(measure)
                .and_then(|value| Ok(if value.is_zero()? { Real::ZERO } else { value }))
        };
        let (clearance, margin) = (distance(problem.clearance())?, distance(problem.margin())?);
        let world = Motion::none(problem.dimensions());
        let forms: Vec<Vec<[OnceLock<_>; 2]>> = problem
            .objects()
            .iter()
            .map(|object| {
                object
                    .variants()
                    .iter()
                    .map(|_| Default::default())
                    .collect()
            })
            .collect();
        let form = |shape: &Shape| {
            Solid::of(shape, &world.shift).map(|solid| Arc::new(VariantSolid::new(solid)))
        };
        let deadline = findings.deadline;
        // A pose with no such variant or turn is a violation already.
        let placed = |item: usize, pose: StatedPose<'_>| {
            let Some(variant) = pose.variant().filter(|_| !deadline.has_passed()) else {
                return Ok(None);
            };
            let mirrored = pose.is_mirrored();
            let form = forms[problem.items()[item].object][variant][usize::from(mirrored)]
                .get_or_init(|| form(&*pose.object.shape(variant, mirrored).ok_or(Undecided)?));
            PlacedSolid::new(item, pose, form.clone()?)
        };
        let built = poses
            .par_iter()
            .enumerate()
            .with_min_len(BUILD_BATCH)
            .map(|(item, pose)| {
                pose.map_or(Ok(None), |pose| {
                    float_state::with_default(|| placed(item, pose))
                })
            });
        let mut solids = Vec::with_capacity(poses.len());
        for (item, placed) in built.collect::<Vec<_>>().into_iter().enumerate() {
            match placed {
                Ok(placed) => solids.extend(placed),
                Err(Undecided) => {
                    findings.note(Err(Undecided), ViolationKind::Domain, &[item], || {
                        format!("{} is a proper shape", problem.item_label(item))
                    })
                }
            }
        }
        if deadline.has_passed() {
            findings.run_out_of_time();
        }
        let has_stock = !problem.stock().is_empty();
        let index = BoxTree::new(
            solids
                .iter()
                .map(|placed| placed.extent(Interval::ZERO, has_stock)),
        );
        Ok(Self {
            problem,
            solids,
            index,
            outsides,
            world,
            clearance,
            margin,
            precision,
        })
    }

    pub(super) fn solid_count(&self) -> usize {
        self.solids.len()
    }

    /// The questions that fall to one solid and that boxes and balls about the solids leave open.
    pub(super) fn questions(&self, placed: usize) -> impl Iterator<Item = Question> {
        let own = &self.solids[placed];
        let clearance = self.clearance.enclosure();
        let has_stock = !self.problem.stock().is_empty();
        let near = self
            .index
            .meeting(own.extent(clearance * Interval::new(-1.0, 1.0), has_stock));
        let near = near.filter(move |&other| self.solids[other].container == own.container);
        let mut near = near.filter(move |&other| other > placed || self.solids[other].is_pinned);
        let batches = std::iter::from_fn(move || {
            Some(near.by_ref().take(BATCH).collect::<Batch<_>>()).filter(|batch| !batch.is_empty())
        });
        let near = batches.flat_map(move |mut batch| {
            let squares = self.squared_distances(own, &batch).unwrap_or_default();
            let (mut squares, reach) = (
                squares.into_iter(),
                clearance + Interval::new(0.0, own.form.radius),
            );
            batch.retain(|other| {
                let needed = (reach + Interval::new(0.0, self.solids[*other].form.radius)).sqr();
                squares
                    .next()
                    .is_none_or(|square| square.lo() < needed.hi())
            });
            batch
        });
        let outside = self.outsides.get(&own.container);
        let others = outside.into_iter().map(|_| None).chain(near.map(Some));
        others
            .take_while(|_| !own.is_pinned)
            .map(move |other| Question { placed, other })
    }

    /// From the centre of a solid's ball to those of others, on vector instructions.
    fn squared_distances(&self, own: &PlacedSolid, others: &[usize]) -> Option<Batch<Interval>> {
        let filled = |value: Interval| Batch::from_elem(value, others.len());
        let [mut sums, mut offsets, mut squares] = [Interval::ZERO; 3].map(filled);
        for (axis, &centre) in own.centre.iter().enumerate() {
            let centres: Batch<_> = others
                .iter()
                .map(|&other| self.solids[other].centre[axis])
                .collect();
            slices::sub(&centres, &filled(centre), &mut offsets).ok()?;
            slices::sqr(&offsets, &mut squares).ok()?;
            slices::add(&sums, &squares, &mut offsets).ok()?;
            sums.copy_from_slice(&offsets);
        }
        Some(sums)
    }

    pub(super) fn answer(
        &self,
        question: Question,
        steps: u64,
        measure: bool,
        deadline: &Deadline,
    ) -> Answer {
        let settled = |outcome| Answer {
            outcome,
            wants_more_steps: false,
        };
        let placed = &self.solids[question.placed];
        let (form, to_world, clearance, span) = match (
            question.other.map(|other| &self.solids[other]),
            self.outsides.get(&placed.container),
        ) {
            (Some(other), _) => (
                &*other.form,
                &other.to_world,
                &self.clearance,
                other.span.as_deref(),
            ),
            (None, Some(outside)) => (&**outside, &self.world, &self.margin, None),
            (None, None) => return settled(Ok(None)),
        };
        let at_one_time = placed
            .span
            .as_deref()
            .zip(span)
            .map_or(Ok(true), |(own, other)| {
                both(own[0].is_below(&other[1]), || other[0].is_below(&own[1]))
            });
        if at_one_time == Ok(false) {
            return settled(Ok(None));
        }
        let steps = steps + STEPS_PER_EDGE * (form.edges + placed.form.edges);
        let judged =
            |[first, second]: [&Motion; 2], measure: bool, judge: &dyn Fn(Pair<'_>) -> Outcome| {
                let (to_first, to_second, effort) = (
                    &second.seen_from(first),
                    &first.seen_from(second),
                    &Effort::new(steps, deadline),
                );
                let outcome = judge(Pair {
                    first: &form.solid,
                    second: &placed.form.solid,
                    to_first,
                    to_second,
                    clearance,
                    measure,
                    effort,
                });
                Answer {
                    wants_more_steps: outcome.is_err() && effort.ran_out(),
                    outcome,
                }
            };
        let mut answer = judged(
            [&to_world.rough(), &placed.to_world.rough()],
            false,
            &|pair| pair.by_closed_forms(),
        );
        if answer
            .outcome
            .as_ref()
            .map_or(true, |clash| clash.is_some() && measure)
        {
            let careful = judged([to_world, &placed.to_world], measure, &|pair| {
                pair.by_any_means(self.precision)
            });
            if careful.outcome.is_ok() || answer.outcome.is_err() {
                answer = careful;
            }
        }
        match (&mut answer.outcome, at_one_time) {
            (Ok(Some(_)), Err(Undecided)) => return settled(Err(Undecided)),
            (Ok(Some(clash)), _) if !clash.point.is_empty() => {
                clash.point = to_world.approximate(&clash.point)
            }
            _ => {}
        }
        answer
    }

    pub(super) fn report(&self, question: Question, outcome: Outcome, findings: &mut Findings<'_>) {
        let mut items: Vec<_> = [question.placed]
            .into_iter()
            .chain(question.other)
            .map(|placed| self.solids[placed].item)
            .collect();
        items.sort_unstable();
        let failure = outcome.map(|clash| {
            clash.map(|clash| {
                let is_measured = !clash.point.is_empty() && clash.amount.is_finite();
                Failure {
                    amount: is_measured.then_some(clash.amount.max(0.0)),
                    point: is_measured.then_some(clash.point),
                }
            })
        });
        let kind = if question.other.is_some() {
            ViolationKind::Overlap
        } else {
            ViolationKind::Container
        };
        let (clearance, margin) = (self.problem.clearance(), self.problem.margin());
        findings.note(failure, kind, &items, || {
            let names = items
                .iter()
                .map(|&item| self.problem.item_label(item))
                .collect::<Vec<_>>()
                .join(" and ");
            let names = match self.problem.stock() {
                [] => names,
                _ => format!(
                    "in container {}, {names}",
                    self.solids[question.placed].container
                ),
            };
            match question.other {
                Some(_) if self.clearance.is_evidently_zero() => format!("{names} overlap"),
                Some(_) => format!("{names} fall short of the clearance of {clearance}"),
                None if self.margin.is_evidently_zero() => {
                    format!("{names} sticks out of the container")
                }
                None => format!("{names} falls short of the margin of {margin}"),
            }
        });
    }
}
