//! Expressions of the problem, evaluated on its domains.

use crate::tuning;
use geost_expr::{Expr, Formula, FormulaTape, Scratch, Tape};
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Rotation, Variable};
use geost_propagate::Network;
use geost_shape::Constant;

/// Where the range of a name comes from.
#[derive(Clone, Copy, Debug)]
enum Source {
    Range(usize),
    /// It is no variable of the search, but stays in here.
    Within(Interval),
}

/// A tape, and the ranges that it reads.
pub(super) struct DomainTape<Program = Tape> {
    program: Program,
    sources: Vec<Source>,
}

/// Reusable memory for a [`DomainTape`].
#[derive(Default)]
pub(super) struct TapeScratch {
    tape: Scratch<f64>,
    domain: Vec<Interval>,
    centre: Vec<Interval>,
    slopes: Vec<Interval>,
}

fn sources(names: &[String], network: &Network<'_>) -> Option<Vec<Source>> {
    let problem = network.problem();
    let source = |name: &String| {
        Some(match problem.variable(name)? {
            Variable::Unknown(index) => Source::Range(index),
            Variable::Position { item, axis } => Source::Range(network.position(item).start + axis),
            Variable::Start { item } => network
                .start(item)
                .map_or(Source::Within(Interval::ENTIRE), Source::Range),
            Variable::Angle { item } => {
                match (network.angle(item), problem.object_of(item).rotation()) {
                    (Some(index), _) => Source::Range(index),
                    (None, Rotation::Angles(angles)) => Source::Within(
                        angles
                            .iter()
                            .fold(Interval::EMPTY, |hull, angle| hull.hull(&angle.enclosure())),
                    ),
                    (None, _) => Source::Within(Interval::ZERO),
                }
            }
        })
    };
    names.iter().map(source).collect()
}

impl<Program> DomainTape<Program> {
    /// The indices of the ranges that it reads.
    pub fn indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.sources.iter().filter_map(|source| {
            if let Source::Range(index) = source {
                Some(*index)
            } else {
                None
            }
        })
    }

    pub fn reads_only(&self, index: usize) -> bool {
        self.sources.len() == 1 && self.indices().eq([index])
    }

    fn load(&self, ranges: &[Interval], scratch: &mut TapeScratch) {
        scratch.domain.clear();
        scratch
            .domain
            .extend(self.sources.iter().map(|source| match *source {
                Source::Range(index) => ranges[index],
                Source::Within(range) => range,
            }));
    }

    fn store(&self, ranges: &mut [Interval], scratch: &TapeScratch) {
        for (source, range) in self.sources.iter().zip(&scratch.domain) {
            if let Source::Range(index) = *source {
                ranges[index] = ranges[index].intersection(range);
            }
        }
    }
}

impl DomainTape<FormulaTape> {
    pub fn of_rule(rule: &Formula, network: &Network<'_>) -> Option<Self> {
        let names = rule.variables();
        Some(Self {
            sources: sources(&names, network)?,
            program: FormulaTape::compile(rule, &names, ()).ok()?,
        })
    }

    /// False if the rule holds nowhere.
    pub fn contract(&self, ranges: &mut [Interval], scratch: &mut TapeScratch) -> bool {
        self.load(ranges, scratch);
        self.program
            .contract(&mut scratch.domain, &mut scratch.tape)
            && {
                self.store(ranges, scratch);
                true
            }
    }
}

impl DomainTape {
    pub fn of(expression: &Expr, network: &Network<'_>) -> Option<Self> {
        let names = expression.variables();
        Some(Self {
            sources: sources(&names, network)?,
            program: Tape::compile(expression, &names, ()).ok()?,
        })
    }

    pub fn value(&self, ranges: &[Interval], scratch: &mut TapeScratch) -> Interval {
        self.load(ranges, scratch);
        self.program.evaluate(&scratch.domain, &mut scratch.tape)
    }

    /// Narrows the ranges to where the value is at most `limit`. False if that is nowhere.
    pub fn keep_below(
        &self,
        limit: f64,
        ranges: &mut [Interval],
        scratch: &mut TapeScratch,
    ) -> bool {
        self.load(ranges, scratch);
        self.program.contract(
            &Interval::new(f64::NEG_INFINITY, limit),
            &mut scratch.domain,
            &mut scratch.tape,
        ) && {
            self.store(ranges, scratch);
            true
        }
    }

    fn differentiate(&self, ranges: &[Interval], scratch: &mut TapeScratch) -> Option<()> {
        self.load(ranges, scratch);
        scratch.slopes.resize(scratch.domain.len(), Interval::ZERO);
        self.program
            .generalized_gradient(&scratch.domain, &mut scratch.slopes, &mut scratch.tape)
            .map(|_| ())
    }

    /// The slopes along one range, if the expression is defined on the whole box.
    pub fn slope(
        &self,
        index: usize,
        ranges: &[Interval],
        scratch: &mut TapeScratch,
    ) -> Option<Interval> {
        self.differentiate(ranges, scratch)?;
        let reads = |source: &Source| matches!(source, Source::Range(own) if *own == index);
        Some(
            self.sources
                .iter()
                .zip(&scratch.slopes)
                .filter(|(source, _)| reads(source))
                .fold(Interval::ZERO, |sum, (_, slope)| sum + *slope),
        )
    }

    /// A lower bound by the mean value theorem. Its error shrinks with the square of the box.
    pub fn least_by_slopes(&self, ranges: &[Interval], scratch: &mut TapeScratch) -> Option<f64> {
        self.differentiate(ranges, scratch)?;
        scratch
            .domain
            .iter()
            .all(Interval::is_bounded)
            .then_some(())?;
        scratch.centre.clear();
        // Along a monotone side, the lowest end loses nothing.
        scratch.centre.extend(
            scratch
                .domain
                .iter()
                .zip(&scratch.slopes)
                .map(|(range, slope)| {
                    Interval::point(if slope.lo() >= 0.0 {
                        range.lo()
                    } else if slope.hi() <= 0.0 {
                        range.hi()
                    } else {
                        range.mid()
                    })
                }),
        );
        let at_centre = self.program.evaluate(&scratch.centre, &mut scratch.tape);
        let terms = scratch
            .domain
            .iter()
            .zip(&scratch.centre)
            .zip(&scratch.slopes);
        terms
            .fold(at_centre, |sum, ((range, centre), slope)| {
                sum + *slope * (*range - *centre)
            })
            .non_empty()
            .map(|value| value.lo())
    }
}

/// Two parts of a range. A vast one is cut near its tame end, which comes first.
pub(super) fn split(range: Interval) -> Option<[Interval; 2]> {
    let (lo, hi) = (range.lo(), range.hi());
    if hi <= 0.0 && -lo > tuning::VAST_RATIO * (1.0 - hi) {
        return split(-range).map(|parts| parts.map(|part| -part));
    }
    let cut = if lo >= 0.0 && hi > tuning::VAST_RATIO * (1.0 + lo) {
        if hi.is_finite() {
            (1.0 + lo).sqrt() * hi.sqrt()
        } else {
            tuning::UNBOUNDED_STRIDE * (1.0 + lo)
        }
    } else if !range.is_bounded() {
        0.0
    } else {
        range.mid()
    };
    (lo < cut && cut < hi).then(|| [Interval::new(lo, cut), Interval::new(cut, hi)])
}
