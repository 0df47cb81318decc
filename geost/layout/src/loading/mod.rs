//! The engine for boxes in a box, which `geost-load` searches. Other shapes are loaded by their
//! bounds, as a restriction for the engines after it to start from.

mod bounds;
mod hold;
mod poses;
mod restriction;
mod sizing;
mod tuning;
mod units;

use bounds::Likeness;
use geost_check::{Incumbent, Offer, TimeSlice};
use geost_load::{Loader, Placed, Size};
use geost_model::{InspectObject, InspectProblem, Object, Objective, Problem};
use geost_shape::{Constant, Deadline, InspectShape, ShapeKind};
use rand::Rng;
use restriction::Restriction;
use sizing::Sizing;

use crate::engine::{Engine, Job};
use crate::instance::Instance;
use crate::{Random, opening, seeded};

/// How long the engine runs before it hands over.
enum Stay {
    /// For a first layout.
    Brief,
    /// While it gains, and for at most a share of the budget: up to this time or, under a limit on
    /// work, this many steps.
    Shared(Deadline, Option<u64>),
    /// Until it has nothing left to try.
    Whole,
}

struct Loading<'s> {
    job: Job<'s>,
    restriction: Restriction<'s>,
    /// The gaps to try, should the checker refuse a load.
    airs: &'static [f64],
    /// With an objective on the container's size.
    sizing: Option<Sizing>,
    stay: Stay,
    random: Random,
    attempt: Option<(Size, Loader)>,
    /// The value of the best load of a fixed room.
    value: f64,
    /// The best load, until it is offered.
    unoffered: Option<Vec<Placed>>,
    steps: u64,
    last_gain: u64,
}

/// Whether the parts may lie anywhere, and are not all balls, which pack better unaligned.
fn is_served(problem: &Problem) -> bool {
    let objects = || {
        problem
            .objects()
            .iter()
            .filter(|object| object.copies() > 0)
    };
    let is_free = |object: &Object| {
        object.position_ranges().is_empty()
            && object.grid_step().is_none()
            && object.presence().is_none()
    };
    let mut shapes = objects()
        .filter(|object| !object.is_pinned())
        .flat_map(|object| object.shapes());
    problem.dimensions() <= 3
        && problem.rules().is_empty()
        && objects().all(is_free)
        && shapes.any(|shape| !matches!(shape.kind(), ShapeKind::Ball { .. }))
}

pub fn start(job: Job<'_>) -> Option<Box<dyn Engine + '_>> {
    let Incumbent {
        problem,
        deadline,
        budget,
        ..
    } = job.incumbent;
    is_served(problem).then_some(())?;
    let restriction = Restriction::new(problem, 0.0, deadline)?;
    let is_few = restriction.count() <= tuning::FEW;
    let sizing = match problem.cost() {
        Some(cost) => Some(Sizing::new(&restriction, cost)?),
        None => None,
    };
    let is_smaller_better = sizing
        .as_ref()
        .is_none_or(|sizing| sizing.is_rising(&restriction));
    let stay = match restriction.likeness {
        _ if !is_smaller_better => Stay::Brief,
        Likeness::Exact if !is_few => Stay::Whole,
        Likeness::Near if problem.dimensions() == 3 && restriction.count() > tuning::MANY => {
            Stay::Whole
        }
        Likeness::Loose if job.start.is_some() => return None,
        Likeness::Loose => Stay::Brief,
        Likeness::Near if is_few => Stay::Brief,
        Likeness::Near | Likeness::Exact => Stay::Shared(
            deadline.capped(deadline.remaining() / tuning::SHARE),
            budget
                .max_steps
                .map(|steps| steps / u64::from(tuning::SHARE)),
        ),
    };
    // The caller's layout may need only a repair.
    if job.start.is_some() && job.incumbent.best().is_none() {
        opening::open(
            job.incumbent,
            &Instance::new(problem, deadline)?,
            job.seed,
            job.start,
        );
    }
    log::debug!("loading {} kinds of box", restriction.kinds().len());
    Some(Box::new(Loading {
        job,
        restriction,
        airs: &tuning::AIRS,
        sizing,
        stay,
        random: seeded(job.seed, tuning::STREAM),
        attempt: None,
        value: -1.0,
        unoffered: None,
        steps: 0,
        last_gain: 0,
    }))
}

impl Engine for Loading<'_> {
    fn advance(&mut self, slice: &TimeSlice) -> bool {
        let (incumbent, first) = (self.job.incumbent, self.steps);
        let mut goes_on = !incumbent.is_settled();
        while goes_on {
            let steps = match slice.work {
                Some(work) => (first + work)
                    .saturating_sub(self.steps)
                    .min(tuning::STEPS_A_BATCH),
                None => rayon::current_num_threads() as u64,
            };
            goes_on = self.search(steps) && !self.has_stayed_enough();
            let is_over =
                slice.end.has_passed() || slice.work.is_some_and(|work| self.steps >= first + work);
            // A brief stay takes nothing from the work of the engines after it.
            if is_over && !matches!(self.stay, Stay::Brief) || incumbent.deadline.has_passed() {
                break;
            }
        }
        let done = (self.steps - first).min(slice.work.unwrap_or(u64::MAX));
        if !self.offer() {
            goes_on = self.open_gaps();
        }
        // The next engine is given the whole of this slice's work, and counts it.
        if goes_on || incumbent.is_settled() || slice.work.is_none() {
            incumbent.count_steps(done);
        }
        goes_on
    }
}

impl Loading<'_> {
    fn is_by_value(&self) -> bool {
        matches!(
            self.restriction.problem.objective(),
            Some(Objective::MaximizePlaced)
        )
    }

    fn has_stayed_enough(&self) -> bool {
        let is_stalled = self.steps > tuning::STALL[0] + tuning::STALL[1] * self.last_gain;
        match &self.stay {
            Stay::Brief => {
                self.steps >= tuning::BRIEF_STEPS && (self.last_gain > 0 || self.sizing.is_none())
                    || is_stalled
            }
            Stay::Shared(_, Some(steps)) => is_stalled || self.steps >= *steps,
            Stay::Shared(end, None) => is_stalled || end.has_passed(),
            Stay::Whole => false,
        }
    }

    fn next_room(&mut self) -> Size {
        let Some(sizing) = &self.sizing else {
            return self.restriction.largest_room();
        };
        let record = self
            .job
            .incumbent
            .best()
            .map_or(f64::INFINITY, |best| best.cost.approximate());
        sizing.room(&self.restriction, record, &mut self.random)
    }

    fn attempt_at(&mut self, room: Size) -> (Size, Loader) {
        (
            room,
            Loader::new(self.restriction.cargo(room), self.random.random()),
        )
    }

    /// Searches for some steps. Returns whether more would be of use.
    fn search(&mut self, steps: u64) -> bool {
        let (room, mut loader) = self.attempt.take().unwrap_or_else(|| {
            let room = self.next_room();
            self.attempt_at(room)
        });
        let (before, deadline) = (loader.steps(), &self.job.incumbent.deadline);
        let can_fit = self.is_by_value() || loader.may_load_all();
        let can_gain = loader.advance(steps, &|| deadline.has_passed()) && can_fit;
        self.steps += (loader.steps() - before).max(1);
        if self.sizing.is_some() {
            return self.resize(room, loader, can_gain);
        }
        if loader.value() > self.value {
            (self.value, self.last_gain) = (loader.value(), self.steps);
            if self.is_by_value() || loader.load().len() == self.restriction.count() {
                self.unoffered = Some(loader.load().to_vec());
            } else if matches!(self.stay, Stay::Whole) {
                self.job
                    .incumbent
                    .note_left_out(self.restriction.left_out(loader.load()));
            }
        }
        self.attempt = Some((room, loader));
        can_gain
    }

    /// Moves on to another room when this one holds all, or has had its time.
    fn resize(&mut self, room: Size, loader: Loader, can_gain: bool) -> bool {
        let (Some(sizing), restriction) = (&mut self.sizing, &self.restriction) else {
            return false;
        };
        let is_whole = loader.load().len() == restriction.count();
        if is_whole
            && sizing.succeed(
                restriction,
                &restriction.unknowns(loader.load()),
                loader.steps(),
            )
        {
            (self.unoffered, self.last_gain) = (Some(loader.load().to_vec()), self.steps);
            return true;
        }
        if !can_gain && sizing.is_at_its_end(room) {
            return false;
        }
        if can_gain && (loader.steps() as f64) < sizing.patience {
            self.attempt = Some((room, loader));
            return true;
        }
        sizing.fail(
            restriction,
            1.0 - loader.value() / restriction.volume,
            can_gain,
        );
        let next = self.next_room();
        if next != room || can_gain {
            self.attempt = Some(if next == room {
                (room, loader)
            } else {
                self.attempt_at(next)
            });
        }
        true
    }

    /// Puts the best load to the checker. Returns `false` if it is refused.
    fn offer(&mut self) -> bool {
        let Some(load) = self.unoffered.take() else {
            return true;
        };
        let (incumbent, layout) = (self.job.incumbent, self.restriction.layout(&load));
        incumbent.note_fit();
        layout.is_some_and(|layout| !matches!(incumbent.offer(layout), Offer::Refused(_)))
    }

    /// Begins again with a wider gap around each part, for contacts that the checker cannot decide.
    fn open_gaps(&mut self) -> bool {
        let Incumbent {
            problem, deadline, ..
        } = self.job.incumbent;
        let Some((&air, wider)) = self.airs.split_first() else {
            return false;
        };
        let Some(restriction) = Restriction::new(problem, air, deadline) else {
            return false;
        };
        log::debug!("a load was not certified; loading again with gaps of {air}");
        self.sizing = problem
            .cost()
            .and_then(|cost| Sizing::new(&restriction, cost));
        (self.restriction, self.airs, self.attempt) = (restriction, wider, None);
        (self.value, self.steps, self.last_gain) = (-1.0, 0, 0);
        true
    }
}
