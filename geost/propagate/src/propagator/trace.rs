//! Watches sweeps: stops them at the deadline, and keeps their boxes for a picture.

use std::collections::HashMap;

use geost_forbid::numbers::ends;
use geost_interval::{Interval, Scalar};
use geost_model::{InspectObject, InspectProblem};
use geost_shape::{AXIS_NAMES, Deadline};
use geost_sweep::Observer;

use super::Propagator;
use crate::constraints::{Cause, ConstraintSet};
use crate::domains::{Domains, Presence};
use crate::network::Network;
use crate::tuning;
use crate::{Trace, TraceBox, TraceKind};

pub(super) struct Watcher<'a> {
    deadline: &'a Deadline,

    /// `None` unless a trace is wanted. A forbidden box has the number of its source.
    boxes: Option<Vec<TraceBox>>,
}

impl<'a> Watcher<'a> {
    pub fn new(deadline: &'a Deadline, tracing: bool) -> Self {
        Self {
            deadline,

            boxes: tracing.then(Vec::new),
        }
    }

    fn keep<T: Scalar>(&mut self, kind: TraceKind, sides: &[Interval<T>]) {
        if let Some(boxes) = &mut self.boxes {
            boxes.push(TraceBox {
                kind,
                sides: sides.iter().map(ends).collect(),
            });
        }
    }
}

impl<T: Scalar> Observer<T> for Watcher<'_> {
    fn forbidden(&mut self, source: usize, forbidden: &[Interval<T>]) {
        self.keep(TraceKind::Forbidden(source), forbidden);
    }

    fn removed(&mut self, _: usize, strip: &[Interval<T>]) {
        self.keep(TraceKind::Removed, strip);
    }

    fn should_stop(&mut self) -> bool {
        self.deadline.has_passed()
    }
}

/// The ranges that are swept, and the item and form if they are a pose.
type Key = (Vec<Option<usize>>, Option<(usize, usize)>);

/// One trace for each form of an item, and one for each group of unknowns.
#[derive(Debug, Default)]
pub struct Recorder {
    traces: Vec<(Trace, Vec<Cause>)>,
    ranks: HashMap<Key, usize>,
}

impl Recorder {
    /// The traces, each ending on the domains that finer sweeps have left, if they left any.
    pub fn finish<T: Scalar>(
        mut self,
        network: &Network<'_, T>,
        last: Option<&Domains<T>>,
    ) -> Vec<Trace> {
        for ((swept, subject), &rank) in &self.ranks {
            let after = &mut self.traces[rank].0.after;
            let alive = |domains: &&Domains<T>| {
                subject.is_none_or(|(item, form)| {
                    domains.presence[item] != Presence::Absent
                        && network.forms(domains, item).any(|left| left == form)
                })
            };
            *after = after
                .take()
                .zip(last.filter(alive))
                .and_then(|(sides, domains)| {
                    let narrowed = sides.iter().zip(swept).map(|(side, index)| {
                        let [lo, hi] = index.map_or(*side, |index| ends(&domains.ranges[index]));
                        Some([lo.max(side[0]), hi.min(side[1])]).filter(|[lo, hi]| lo <= hi)
                    });
                    narrowed.collect()
                });
        }
        self.traces.into_iter().map(|(trace, _)| trace).collect()
    }

    pub(super) fn record<T: Scalar>(
        &mut self,
        constraints: &ConstraintSet<'_, T>,
        subject: Option<(usize, usize)>,
        before: &[Interval<T>],
        after: Option<&[Interval<T>]>,
        watcher: Watcher<'_>,
    ) {
        let (key, boxes) = (
            (constraints.swept.to_vec(), subject),
            watcher.boxes.unwrap_or_default(),
        );
        if !self.ranks.contains_key(&key)
            && !boxes.is_empty()
            && self.traces.len() < tuning::MOST_TRACES
        {
            self.ranks.insert(key.clone(), self.traces.len());
            let trace = Trace {
                axes: axes(constraints, subject),
                before: before.iter().map(ends).collect(),
                ..Trace::default()
            };
            self.traces.push((trace, Vec::new()));
        }
        let Some((trace, causes)) = self.ranks.get(&key).map(|&rank| &mut self.traces[rank]) else {
            return;
        };
        trace.after = after.map(|after| after.iter().map(ends).collect());
        for mut step in boxes
            .into_iter()
            .take(tuning::TRACE_BOXES.saturating_sub(trace.boxes.len()))
        {
            if let TraceKind::Forbidden(source) = &mut step.kind {
                let cause = constraints.cause(*source);
                *source = causes
                    .iter()
                    .position(|&known| known == cause)
                    .unwrap_or_else(|| {
                        causes.push(cause);
                        trace.constraints.push(describe(constraints, cause));
                        causes.len() - 1
                    });
            }
            trace.boxes.push(step);
        }
    }
}

fn axes<T: Scalar>(
    constraints: &ConstraintSet<'_, T>,
    subject: Option<(usize, usize)>,
) -> Vec<String> {
    let (network, problem) = (constraints.network, constraints.network.problem());
    let Some((item, form)) = subject else {
        return constraints
            .swept
            .iter()
            .flatten()
            .map(|&unknown| problem.unknowns()[unknown].name.clone())
            .collect();
    };
    let axis = |axis: usize| {
        AXIS_NAMES
            .get(axis)
            .map_or(format!("x{}", axis + 1), |&name| name.to_owned())
    };
    let extras = network
        .angle(item)
        .map(|_| "angle")
        .into_iter()
        .chain(network.start(item).map(|_| "start"));
    let fields = (0..problem.dimensions())
        .map(axis)
        .chain(extras.map(str::to_owned));
    let mut axes: Vec<_> = fields
        .map(|field| format!("{}.{field}", problem.item_label(item)))
        .collect();
    let (object, listed) = (
        problem.object_of(item),
        problem.object_of(item).rotation().listed(),
    );
    let (variant, mirrored) = object.variant_of(form / listed);
    if object.variants().len() > 1 {
        axes[0] += &format!(", variant {variant}");
    }
    if mirrored {
        axes[0] += ", mirrored";
    }
    if listed > 1 {
        axes[0] += &format!(", orientation {}", form % listed);
    }
    axes
}

fn describe<T: Scalar>(constraints: &ConstraintSet<'_, T>, cause: Cause) -> String {
    let problem = constraints.network.problem();
    match cause {
        Cause::Container => "the container".to_owned(),
        Cause::Neighbour(item) => problem.item_label(item),
        Cause::Rule(rule) => problem
            .rules()
            .get(rule)
            .map_or("the objective".to_owned(), ToString::to_string),
    }
}

impl<T: Scalar> Propagator<'_, T> {
    /// From now on, narrows by forbidden boxes alone, and keeps them.
    pub fn start_trace(&mut self) {
        self.recorder = Some(Recorder::default());
    }

    /// Ends the trace.
    pub fn stop_trace(&mut self) -> Recorder {
        self.recorder.take().unwrap_or_default()
    }
}
