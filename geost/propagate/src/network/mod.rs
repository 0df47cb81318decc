//! A problem compiled for filtering: once an object, and only when first needed.

mod choices;
mod container;
mod extent;
mod form;
mod kind;
mod rule;

use std::ops::Range;
use std::sync::OnceLock;

pub(super) use container::{Container, ContainerEnclosure, Needs};
pub use extent::{ContainerExtent, Extent};
pub(super) use form::{Coarse, Form};
use geost_expr::Expr;
use geost_forbid::GenericInflater;
use geost_forbid::numbers::{PoseBox, constant, least, most};
use geost_interval::{Interval, Scalar, float_state};
use geost_model::{InspectObject, InspectProblem, Object, Problem, Rotation};
pub(super) use kind::Kind;
pub(super) use rule::{Rule, Rules, Source};

use super::domains::{Domains, Presence};

/// The constraints of a problem, and the meaning of each entry of its [`Domains`].
#[derive(Debug)]
pub struct Network<'p, T: Scalar = f64> {
    problem: &'p Problem,
    pub(super) precision: T::Precision,
    centred: bool,
    /// Where each item's ranges start, and then where the last ends.
    first_range: Vec<usize>,
    /// The same for the words of its forms.
    first_word: Vec<usize>,
    kinds: Vec<OnceLock<Box<Kind<T>>>>,
    pub(super) container: Option<Container<'p, T>>,
    pub(super) rules: Rules<T>,
    /// Both are rounded down.
    pub(super) clearance: T,
    pub(super) margin: T,
    generic: OnceLock<Option<GenericInflater<T>>>,
}

fn form_count(object: &Object) -> usize {
    object.shapes().len() * object.rotation().listed()
}

impl<'p, T: Scalar> Network<'p, T> {
    /// A network whose positions are those of the problem.
    pub fn new(problem: &'p Problem, precision: T::Precision) -> Self {
        float_state::with_default(|| {
            let (mut first_range, mut first_word) = (vec![problem.unknowns().len()], vec![0]);
            for item in 0..problem.items().len() {
                let object = problem.object_of(item);
                let extra = usize::from(*object.rotation() == Rotation::Free)
                    + usize::from(object.presence().is_some());
                let words = if form_count(object) > 1 {
                    form_count(object).div_ceil(64)
                } else {
                    0
                };
                first_range.push(first_range[item] + problem.dimensions() + extra);
                first_word.push(first_word[item] + words);
            }
            let distance = |value: &Expr| {
                least(&constant::<T>(value, precision)).greater(&T::zero_at(precision))
            };
            let mut network = Self {
                problem,
                precision,
                centred: false,
                first_range,
                first_word,
                kinds: problem.objects().iter().map(|_| OnceLock::new()).collect(),
                container: problem
                    .container()
                    .map(|shape| Container::new(problem, shape, precision)),
                rules: Rules::default(),
                clearance: distance(problem.clearance()),
                margin: distance(problem.margin()),
                generic: OnceLock::new(),
            };
            network.rules = Rules::of(&network);
            network
        })
    }

    /// A network in which the position of an item that turns follows a [`pivot`](Self::pivot) deep
    /// inside it. A narrow position then says much, whatever the orientation.
    pub fn centred(problem: &'p Problem, precision: T::Precision) -> Self {
        float_state::with_default(|| Self {
            centred: true,
            ..Self::new(problem, precision)
        })
    }

    /// The problem that it was compiled from.
    pub fn problem(&self) -> &'p Problem {
        self.problem
    }

    /// The point of the shape's own frame that the position stands for. Empty for the origin.
    pub fn pivot(&self, item: usize, form: usize) -> &[Expr] {
        self.kind(item).pivot(self.problem.object_of(item), form)
    }

    /// The declared domains.
    pub fn root(&self) -> Domains<T> {
        float_state::with_default(|| {
            let problem = self.problem;
            let mut ranges: Vec<_> = problem
                .unknowns()
                .iter()
                .map(|unknown| self.enclose(&unknown.range))
                .collect();
            let mut forms = Vec::new();
            for (index, object) in problem.objects().iter().enumerate() {
                let (pose, count) = (self.declared_pose(object), form_count(object));
                for item in problem.items_of(index) {
                    ranges.extend(pose.iter().cloned());
                    if let Some(angle) = self.angle(item).filter(|_| self.rules.names_angle(item)) {
                        ranges[angle] = Interval::entire(self.precision);
                    }
                    let words = 0..self.words(item).len();
                    forms.extend(
                        words.map(|word| u64::MAX >> (64 * (word + 1)).saturating_sub(count)),
                    );
                }
            }
            let presence = |item| {
                if problem.is_optional(item) {
                    Presence::Undecided
                } else {
                    Presence::Present
                }
            };
            Domains {
                ranges,
                forms,
                presence: (0..problem.items().len()).map(presence).collect(),
            }
        })
    }

    fn declared_pose(&self, object: &Object) -> PoseBox<T> {
        let axis = |axis: usize| match (object.pinned_at(), object.position_ranges().get(axis)) {
            (Some(at), _) => constant(&at[axis], self.precision),
            (None, Some(range)) => self.enclose(range),
            (None, None) => Interval::entire(self.precision),
        };
        let mut pose: PoseBox<T> = (0..self.problem.dimensions()).map(axis).collect();
        if *object.rotation() == Rotation::Free {
            pose.push(Interval::from_f64_bounds(0.0, 360.0, self.precision));
        }
        pose.extend(
            object
                .presence()
                .map(|presence| self.enclose(&presence.start)),
        );
        pose
    }

    fn enclose(&self, range: &geost_shape::Range) -> Interval<T> {
        let end = |end: &Option<Expr>| {
            end.as_ref()
                .map_or(Interval::entire(self.precision), |end| {
                    constant(end, self.precision)
                })
        };
        Interval::new(least(&end(&range.lower)), most(&end(&range.upper)))
    }

    /// The indices of an item's position, then of its angle if that is free, then of its start.
    #[inline]
    pub fn pose(&self, item: usize) -> Range<usize> {
        self.first_range[item]..self.first_range[item + 1]
    }

    /// The indices of an item's position.
    #[inline]
    pub fn position(&self, item: usize) -> Range<usize> {
        self.first_range[item]..self.first_range[item] + self.problem.dimensions()
    }

    /// The index of a free angle, in degrees.
    pub fn angle(&self, item: usize) -> Option<usize> {
        matches!(self.problem.object_of(item).rotation(), Rotation::Free)
            .then(|| self.position(item).end)
    }

    /// The index of an item's start, if it comes and goes.
    pub fn start(&self, item: usize) -> Option<usize> {
        self.problem
            .object_of(item)
            .presence()
            .map(|_| self.pose(item).end - 1)
    }

    /// The item that a range belongs to; `None` for an unknown.
    pub fn owner(&self, index: usize) -> Option<usize> {
        self.first_range
            .partition_point(|&first| first <= index)
            .checked_sub(1)
    }

    /// Whether a rule or the objective names the item.
    pub fn is_named(&self, item: usize) -> bool {
        !self.rules.of_item(item).is_empty()
    }

    #[inline]
    pub(super) fn kind(&self, item: usize) -> &Kind<T> {
        let object = self.problem.items()[item].object;
        self.kinds[object].get_or_init(|| {
            let may_centre = self.centred && !self.rules.names_object(object);
            Box::new(Kind::new(
                &self.problem.objects()[object],
                self.problem.dimensions(),
                may_centre,
                self.precision,
            ))
        })
    }

    #[inline]
    pub(super) fn form(&self, item: usize, form: usize) -> &Form<T> {
        self.kind(item).form(self.problem.object_of(item), form)
    }

    /// What holds of an item whichever of its forms it takes.
    #[inline]
    pub(super) fn coarse(&self, domains: &Domains<T>, item: usize) -> &Coarse<T> {
        let kind = self.kind(item);
        if self.words(item).is_empty() {
            return &self.form(item, 0).coarse;
        }
        let mut twins = self.forms(domains, item).map(|form| kind.twin(form));
        match twins.next() {
            Some(first) if twins.all(|twin| twin == first) => &self.form(item, first).coarse,
            _ => kind.shared(self.problem.object_of(item)),
        }
    }

    pub(super) fn generic(&self) -> Option<&GenericInflater<T>> {
        self.generic
            .get_or_init(|| GenericInflater::new(self.problem.dimensions(), self.precision))
            .as_ref()
    }
}
