#![doc = include_str!("../README.md")]

mod board;
mod discretisation;
mod filling;
mod polycube;
mod puzzle;
mod skyline;
mod tuning;

use discretisation::{Discretisation, in_units};
use filling::{Ending, Filling};
use geost_check::{Incumbent, Offer, TimeSlice};
use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Layout, Object, Objective, Problem};
use geost_shape::decimal::common_divisor;
use geost_shape::{InspectShape, Part, Shape, ShapeKind};
use num_traits::{Signed, ToPrimitive, Zero};
use polycube::Polycube;
use puzzle::Puzzle;

/// What is asked. An objective is tried at its bound, one whole step after another.
enum Question {
    Fit,
    /// The one unknown is minimised, and is one or more sides of a box that is the container.
    LeastSize,
    /// Each object is worth so many of `unit`.
    MostWorth {
        unit: Rational,
        worths: Vec<u64>,
    },
}

/// A search that can pause. Layouts and bounds go to its [`Incumbent`].
pub struct Raster<'s> {
    incumbent: &'s Incumbent<'s>,
    question: Question,
    discretisation: Discretisation,
    /// No layout costs fewer steps than this.
    level: Option<i64>,
    /// The search for a layout that costs `level`, unless that is not worth making.
    filling: Option<Filling>,
}

impl<'s> Raster<'s> {
    /// `None` unless the problem can be put into cells exactly.
    pub fn new(incumbent: &'s Incumbent<'s>) -> Option<Self> {
        let problem = incumbent.problem;
        let is_zero = |measure: &Expr| measure.as_rational().is_some_and(Zero::is_zero);
        let is_plain =
            problem.rules().is_empty() && is_zero(problem.clearance()) && is_zero(problem.margin());
        (is_plain
            && problem.items().len().max(problem.objects().len()) <= tuning::MOST_RASTER_ITEMS)
            .then_some(())?;
        let question = match (problem.objective(), problem.unknowns()) {
            (None, []) => Question::Fit,
            (Some(Objective::Minimize(cost)), [only]) if *cost == Expr::variable(&only.name) => {
                Question::LeastSize
            }
            (Some(Objective::MaximizePlaced), []) => most_worth(problem)?,
            _ => return None,
        };
        let discretisation = Discretisation::of(problem, &container(problem, &Rational::zero())?)?;
        Some(Self {
            incumbent,
            question,
            discretisation,
            level: None,
            filling: None,
        })
    }

    /// Searches for one slice. The error says why there is no layout.
    pub fn advance(&mut self, slice: &TimeSlice) -> Result<(), String> {
        geost_interval::float_state::with_default(|| self.search(slice))
    }

    fn search(&mut self, slice: &TimeSlice) -> Result<(), String> {
        let mut nodes_left = slice.work.map_or(u64::MAX, |work| {
            work.saturating_mul(tuning::RASTER_CHEAPNESS)
        });
        self.follow_bound();
        while nodes_left > 0 && !slice.end.has_passed() && !self.incumbent.is_settled() {
            let Some(filling) = &mut self.filling else {
                break;
            };
            let (nodes, ending) = filling.run(nodes_left.min(tuning::NODES_BETWEEN_LOOKS));
            self.incumbent.count_nodes(nodes, 0);
            // A new level is costly to set up, however soon it ends.
            nodes_left = nodes_left.saturating_sub(tuning::NODES_BETWEEN_LOOKS);
            match (ending, self.level) {
                (None, _) => {}
                (Some(Ending::Filled), _) => self.offer(),
                (Some(Ending::Impossible), Some(level)) if self.allows(level + 1) => {
                    self.incumbent.raise_bound(&self.cost_at(level + 1));
                    self.begin(level + 1);
                }
                (Some(Ending::Impossible), _) => {
                    return Err("every way to place the parts was ruled out".to_owned());
                }
            }
        }
        Ok(())
    }

    /// Whether a search is under way.
    pub fn is_busy(&self) -> bool {
        self.filling.is_some()
    }

    fn cost_at(&self, level: i64) -> Rational {
        let step = match &self.question {
            Question::MostWorth { unit, .. } => unit,
            _ => &self.discretisation.unit,
        };
        step * Rational::from_integer(level.into())
    }

    /// Whether the problem lets a layout cost this much, as far as can be told.
    fn allows(&self, level: i64) -> bool {
        match (&self.question, self.incumbent.problem.unknowns()) {
            (Question::Fit, _) => false,
            (_, [side]) => side
                .range
                .upper
                .as_ref()
                .and_then(Expr::as_rational)
                .is_none_or(|most| self.cost_at(level) <= *most),
            _ => true,
        }
    }

    fn follow_bound(&mut self) {
        let level = match self.question {
            Question::Fit => Some(0),
            _ => self
                .incumbent
                .bound()
                .and_then(|bound| (bound / self.cost_at(1)).floor().to_i64()),
        };
        if let Some(level) = level.filter(|&level| Some(level) > self.level) {
            self.begin(level);
        }
    }

    fn begin(&mut self, level: i64) {
        self.level = Some(level);
        self.filling = self.filling_at(level).filter(|filling| {
            filling
                .slack()
                .is_none_or(|slack| slack <= tuning::MOST_SLACK)
        });
    }

    fn filling_at(&self, level: i64) -> Option<Filling> {
        let (problem, unit) = (self.incumbent.problem, &self.discretisation.unit);
        let shape = container(problem, &self.cost_at(level))?;
        let polycube = Polycube::read(&shape, &vec![0; problem.dimensions()], &mut |measure| {
            in_units(measure, unit)
        })?;
        polycube
            .low
            .iter()
            .zip(&polycube.high)
            .all(|(low, high)| low < high)
            .then_some(())?;
        let worths = match &self.question {
            Question::MostWorth { worths, .. } => Some(&worths[..]),
            _ => None,
        };
        let puzzle = Puzzle::new(problem, &self.discretisation, &polycube, worths)?;
        let wanted = match worths {
            Some(_) => u64::try_from(level.checked_neg()?).ok()?,
            None => puzzle
                .pieces
                .iter()
                .map(|piece| piece.worth * piece.items.len() as u64)
                .sum(),
        };
        Some(Filling::new(puzzle, wanted))
    }

    /// Ends the search: a layout at the bound leaves nothing to gain.
    fn offer(&mut self) {
        let (Some(filling), Some(level)) = (self.filling.take(), self.level) else {
            return;
        };
        let (problem, puzzle) = (self.incumbent.problem, &filling.puzzle);
        let mut items: Vec<_> = puzzle
            .pieces
            .iter()
            .map(|piece| piece.items.iter())
            .collect();
        let mut placed: Vec<_> = filling
            .placed()
            .filter_map(|(piece, pose)| Some((*items[piece].next()?, pose)))
            .collect();
        placed.sort_unstable();
        let placement =
            |(item, pose)| puzzle.placement(problem, &self.discretisation.unit, item, pose);
        let mut layout = Layout::new(placed.into_iter().filter_map(placement));
        for side in problem.unknowns() {
            let least = side.range.lower.as_ref().and_then(Expr::as_rational);
            let value = least
                .into_iter()
                .cloned()
                .fold(self.cost_at(level), Ord::max);
            layout.unknowns.insert(side.name.clone(), value);
        }
        let offer = self.incumbent.offer(layout);
        // Only the range of an unknown, or the clock, is unknown to the search.
        debug_assert!(
            !matches!(offer, Offer::Refused(Some(report)) if problem.unknowns().is_empty() && !report.violations.is_empty())
        );
    }
}

fn most_worth(problem: &Problem) -> Option<Question> {
    let loose = || {
        problem
            .objects()
            .iter()
            .filter(|object| !object.is_pinned())
    };
    let unit = loose().try_fold(Rational::zero(), |unit, object| {
        Some(common_divisor(&unit, object.worth().as_rational()?))
    });
    let unit = unit.filter(Signed::is_positive)?;
    let worth = |object: &Object| match object.is_pinned() {
        true => Some(0),
        false => u64::try_from(in_units(object.worth(), &unit)?).ok(),
    };
    let worths = problem.objects().iter().map(worth).collect::<Option<_>>()?;
    Some(Question::MostWorth { unit, worths })
}

/// The container, with `side` for each side of a box that is the unknown itself.
fn container(problem: &Problem, side: &Rational) -> Option<Shape> {
    let shape = problem.container()?;
    let [unknown] = problem.unknowns() else {
        return Some(shape.clone());
    };
    let ShapeKind::Box { size } = shape.kind() else {
        return None;
    };
    let (variable, side) = (Expr::variable(&unknown.name), Expr::constant(side.clone()));
    size.contains(&variable).then_some(())?;
    let size = size
        .iter()
        .map(|measure| if *measure == variable { &side } else { measure });
    let cut = |shape: Shape, hole: &Part| shape.hole(hole.shape.clone(), &hole.offset);
    Some(shape.holes().iter().fold(Shape::cuboid(size), cut))
}
