//! All that constrains one group of variables, as one collection of inflaters.
//!
//! As in Chabert and Beldiceanu, *Sweeping with Continuous Domains*, every constraint offers its
//! forbidden boxes to the same sweep.

mod neighbour;

use geost_expr::Scratch;
use geost_forbid::numbers::{PoseBox, float, span};
use geost_forbid::witness::{Mover, Request};
use geost_forbid::{InnerFitRegion, witness};
use geost_interval::{Interval, Scalar};
use geost_sweep::{Inflater, WorkingArea};
pub(super) use neighbour::{Neighbour, may_meet};

use super::domains::Domains;
use super::network::{ContainerEnclosure, Form, Network, Source};
use crate::Filter;

/// The scratch memory of one thread, and its count of inflations.
#[derive(Debug)]
pub(super) struct Tools<T: Scalar> {
    pub scratch: Scratch<T>,
    inflation: geost_inner_inflate::Scratch<T>,
    pub values: Vec<Interval<T>>,
    area: Vec<Interval<T>>,
    pub inflations: u64,
}

impl<T: Scalar> Default for Tools<T> {
    fn default() -> Self {
        let (scratch, inflation) = Default::default();
        Self {
            scratch,
            inflation,
            values: Vec::new(),
            area: Vec::new(),
            inflations: 0,
        }
    }
}

/// How boxes are built.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct InflationMode {
    /// The filter in force for this sweep, which may be cheaper than that of the settings.
    pub filter: Filter,
    /// Look hard for shallow contacts.
    pub thorough: bool,
    /// Inflate without regard to the working area, and only then cut the box down to it.
    pub blind: bool,
}

impl InflationMode {
    /// Whether closed forms go through the generic inflater, not their kernels.
    fn is_generic(self) -> bool {
        self.filter == Filter::Sweep
    }
}

/// The item whose pose is swept, in one of its forms.
pub(super) struct Subject<'a, T: Scalar> {
    pub item: usize,
    pub form: &'a Form<T>,
    /// `None` if no container holds it.
    pub enclosure: Option<&'a ContainerEnclosure<T>>,
    pub neighbours: &'a [Neighbour<'a, T>],
}

/// One source of forbidden boxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cause {
    Container,
    /// This item.
    Neighbour(usize),
    Rule(usize),
}

pub(super) struct ConstraintSet<'a, T: Scalar> {
    pub network: &'a Network<'a, T>,
    pub domains: &'a Domains<T>,
    /// The range that each dimension of a box stands for, if rules may take it so.
    pub swept: &'a [Option<usize>],
    /// `None` when unknowns are swept.
    pub subject: Option<Subject<'a, T>>,
    /// All of these must hold.
    pub rules: &'a [usize],
    pub cost_limit: &'a T,
    pub mode: InflationMode,
    pub tools: &'a mut Tools<T>,
}

/// The sources are numbered: walls, round wall, the rest of the container, each neighbour, each rule.
const CONTAINER_SOURCES: usize = 3;

impl<'a, T: Scalar> ConstraintSet<'a, T> {
    fn neighbours(&self) -> &'a [Neighbour<'a, T>] {
        self.subject
            .as_ref()
            .map_or(&[], |subject| subject.neighbours)
    }

    pub fn cause(&self, source: usize) -> Cause {
        match source.checked_sub(CONTAINER_SOURCES) {
            None => Cause::Container,
            Some(rank) => match self.neighbours().get(rank) {
                Some(neighbour) => Cause::Neighbour(neighbour.item),
                None => Cause::Rule(self.rules[rank - self.neighbours().len()]),
            },
        }
    }

    /// The inflater of one source.
    pub fn inflate_by(
        &mut self,
        source: usize,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        if !self.mode.blind {
            return self.dispatch(source, anchor, area);
        }
        let whole = |(side, index): (&Interval<T>, &Option<usize>)| {
            let domain = index.map_or(side, |index| &self.domains.ranges[index]);
            let beyond = self
                .subject
                .as_ref()
                .map_or(0.0, |subject| 4.0 * float(&subject.form.geometry.reach));
            let beyond = beyond.max(span(domain));
            side.hull(domain) + Interval::from_f64_bounds(-beyond, beyond, side.precision())
        };
        let mut wide: PoseBox<T> = area.iter().zip(self.swept).map(whole).collect();
        let found = self.dispatch(source, anchor, &mut wide);
        area.iter_mut()
            .zip(&wide)
            .for_each(|(side, wide)| *side = side.intersection(wide));
        found
    }

    fn dispatch(
        &mut self,
        source: usize,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let Some(rank) = source.checked_sub(CONTAINER_SOURCES) else {
            return self.against_container(source, anchor, area);
        };
        match (self.neighbours().get(rank), &self.subject) {
            (Some(neighbour), Some(subject)) => {
                let form = subject.form;
                neighbour.is_near(&form.coarse, anchor)
                    && neighbour.inflate(self.network, form, self.mode, self.tools, anchor, area)
            }
            _ => self.against_rule(self.rules[rank - self.neighbours().len()], anchor, area),
        }
    }

    fn against_container(
        &mut self,
        part: usize,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let Some(Subject {
            form,
            enclosure: Some(enclosure),
            ..
        }) = self.subject
        else {
            return false;
        };
        let tools = &mut *self.tools;
        let mover = Mover {
            geometry: &form.geometry,
            turn: form.turn.as_ref(),
        };
        let mut request = Request {
            mover,
            anchor,
            thorough: self.mode.thorough,
            scratch: &mut tools.scratch,
        };
        match (part, &enclosure.round_wall) {
            // With a fixed turn the walls are bounds, and a round wall lies within its walls.
            (0, None) if form.turn.is_none() => {
                tools.inflations += 1;
                witness::against_walls(&mut request, &enclosure.walls, area)
            }
            (1, Some((centre, radius))) => {
                tools.inflations += 1;
                if !form.all_blocks {
                    return witness::against_round_wall(&mut request, centre, radius, area);
                }
                let generic = self
                    .mode
                    .is_generic()
                    .then(|| self.network.generic())
                    .flatten();
                largest_of(&form.blocks, area, |block, area| {
                    let inner_fit = InnerFitRegion::of(block, centre, radius);
                    match generic {
                        Some(generic) => generic.inflate_inner_fit(
                            &inner_fit,
                            anchor,
                            area,
                            &mut tools.inflation,
                        ),
                        None => inner_fit.inflate(anchor, area),
                    }
                })
            }
            (2, _) if enclosure.irregular => {
                tools.inflations += 1;
                witness::against_complement(
                    &mut request,
                    &enclosure.outside,
                    &self.network.margin,
                    area,
                )
            }
            _ => false,
        }
    }

    /// The rule's other variables are held at their whole domains.
    fn against_rule(
        &mut self,
        rule: usize,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let (rule, tools) = (&self.network.rules.list[rule], &mut *self.tools);
        let Some(inflater) = rule.inflater() else {
            return false;
        };
        let dimension = |source: &Source| match *source {
            Source::Range(index) => self.swept.iter().position(|&swept| swept == Some(index)),
            _ => None,
        };
        rule.load(
            self.network,
            self.domains,
            self.cost_limit,
            &mut tools.values,
        );
        tools.area.clone_from(&tools.values);
        for (slot, source) in rule.sources.iter().enumerate() {
            let own = self
                .subject
                .as_ref()
                .filter(|subject| *source == Source::Forms(subject.item));
            (tools.values[slot], tools.area[slot]) = match (dimension(source), own) {
                (Some(dimension), _) => (anchor[dimension].clone(), area[dimension].clone()),
                (None, Some(subject)) => (subject.form.angle.clone(), subject.form.angle.clone()),
                (None, None) => continue,
            };
        }
        tools.inflations += 1;
        let found = inflater.forbidden(&tools.values, &mut tools.area, &mut tools.inflation);
        for (source, side) in rule.sources.iter().zip(&tools.area).filter(|_| found) {
            if let Some(dimension) = dimension(source) {
                area[dimension] = area[dimension].intersection(side);
            }
        }
        found
    }
}

impl<T: Scalar> Inflater<T> for ConstraintSet<'_, T> {
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        (0..self.members()).any(|source| self.inflate_by(source, anchor, area))
    }

    fn members(&self) -> usize {
        CONTAINER_SOURCES + self.neighbours().len() + self.rules.len()
    }

    fn propose(&mut self, first_source: usize, work: &mut WorkingArea<T>) {
        for source in 0..self.members() {
            if work.attempt(first_source + source, |anchor, area| {
                self.inflate_by(source, anchor, area)
            }) {
                return;
            }
        }
    }
}

/// Runs an inflater for each option, and keeps the box that covers most of `area`.
fn largest_of<T: Scalar, O>(
    options: impl IntoIterator<Item = O>,
    area: &mut [Interval<T>],
    mut inflate: impl FnMut(O, &mut [Interval<T>]) -> bool,
) -> bool {
    let mut best: Option<(f64, PoseBox<T>)> = None;
    for option in options {
        let mut trial = PoseBox::from(&*area);
        if !inflate(option, &mut trial) {
            continue;
        }
        if trial[..] == *area {
            return true;
        }
        let shortened = trial
            .iter()
            .zip(&*area)
            .filter(|(side, whole)| side != whole);
        let share = shortened
            .map(|(side, whole)| span(side) / span(whole).min(1e100) + 1e-30)
            .product();
        if best.as_ref().is_none_or(|(most, _)| share > *most) {
            best = Some((share, trial));
        }
    }
    best.map(|(_, sides)| area.clone_from_slice(&sides))
        .is_some()
}
