//! Linear programs whose bounds are proved.
//!
//! A simplex in floats proposes a multiplier for each row, and nothing else of its output is
//! believed. For any multipliers `y`, the cost `c·x` is `y·(Ax) + (c - yA)·x`, which intervals
//! enclose. See Neumaier and Shcherbina, *Safe Bounds in Linear and Mixed-Integer Linear
//! Programming* (2004).

mod scaled;

use geost_interval::{Interval, float_state};

use self::scaled::{Answer, Scaled};

/// Columns with ranges, and rows that hold a sum of their multiples to a range.
///
/// ```
/// use geost_interval::Interval;
/// use geost_system::{LinearProgram, Relaxed};
///
/// let mut program = LinearProgram::new(vec![Interval::new(0.0, 9.0); 2]);
/// let (one, three) = (Interval::ONE, Interval::point(3.0));
/// program.add_row([(0, three), (1, one)], Interval::at_least(1.0));
/// let Relaxed::Bounded(least) = program.solver().minimize(&[(0, 1.0), (1, 1.0)]) else { panic!() };
/// assert!(0.333333 < least.bound && least.bound <= 1.0 / 3.0);
///
/// program.add_row([(0, three), (1, three)], Interval::at_most(0.5));
/// assert!(matches!(program.solver().minimize(&[]), Relaxed::Infeasible(_)));
/// ```
#[derive(Clone, Debug)]
pub struct LinearProgram {
    ranges: Vec<Interval>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    terms: Vec<(usize, Interval)>,
    range: Interval,
}

/// What is proved about the least cost.
#[derive(Clone, Debug)]
pub enum Relaxed {
    /// No point meets the rows, as [`LinearProgram::is_refuted_by`] these multipliers.
    Infeasible(Vec<f64>),
    /// The cost has this bound, which may be minus infinity.
    Bounded(Dual),
    /// The simplex proposed nothing of use.
    Unknown,
}

/// A proved bound on a cost, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dual {
    /// No point that meets the rows costs less.
    pub bound: f64,
    /// One for each row. [`LinearProgram::bound_by`] makes the bound from them alone.
    pub multipliers: Vec<f64>,
    /// Where the simplex ended, if one ran. It is only a proposal.
    pub point: Vec<f64>,
    reduced_costs: Vec<Interval>,
}

/// Minimises one cost after another over a program, each time from the last basis.
#[derive(Debug)]
pub struct LinearSolver<'a> {
    program: &'a LinearProgram,
    scaled: Scaled,
}

impl LinearProgram {
    /// A program with these columns and no rows.
    pub fn new(ranges: Vec<Interval>) -> Self {
        Self {
            ranges,
            rows: Vec::new(),
        }
    }

    /// Demands that, for some coefficients in these intervals, the sum lies in `range`. A column
    /// that the program lacks is added, and is unbounded.
    pub fn add_row(&mut self, terms: impl IntoIterator<Item = (usize, Interval)>, range: Interval) {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let is_repeated = later.0 == earlier.0;
            if is_repeated {
                earlier.1 = float_state::with_default(|| earlier.1 + later.1);
            }
            is_repeated
        });
        let columns = terms.last().map_or(0, |term| term.0 + 1);
        (self.ranges).resize(columns.max(self.ranges.len()), Interval::ENTIRE);
        self.rows.push(Row { terms, range });
    }

    /// A solver for the program as it stands.
    pub fn solver(&self) -> LinearSolver<'_> {
        LinearSolver {
            program: self,
            scaled: Scaled::new(self),
        }
    }

    /// The bound that any multipliers prove on a cost, given as columns and their factors.
    pub fn bound_by(&self, cost: &[(usize, f64)], multipliers: Vec<f64>) -> Dual {
        float_state::with_default(|| {
            let mut reduced_costs = vec![Interval::ZERO; self.ranges.len()];
            let mut total = Interval::ZERO;
            for &(column, factor) in cost {
                match reduced_costs.get_mut(column) {
                    Some(sum) if factor.is_finite() => *sum += Interval::point(factor),
                    _ => total = Interval::ENTIRE,
                }
            }
            for (row, &multiplier) in self.rows.iter().zip(&multipliers) {
                let multiplier = Interval::point(multiplier);
                let share = multiplier * row.range;
                // A multiplier of the wrong sign counts as zero.
                if share.lo().is_finite() {
                    total += share;
                    (row.terms.iter()).for_each(|&(j, a)| reduced_costs[j] -= multiplier * a);
                }
            }
            let rest = reduced_costs.iter().zip(&self.ranges);
            Dual {
                bound: rest.fold(total, |sum, (d, x)| sum + d * x).lo(),
                multipliers,
                point: Vec::new(),
                reduced_costs,
            }
        })
    }

    /// Whether the multipliers prove that no point meets the rows, by Farkas's lemma.
    pub fn is_refuted_by(&self, multipliers: &[f64]) -> bool {
        float_state::with_default(|| self.bound_by(&[], multipliers.to_vec()).bound > 0.0)
    }

    /// The range of each column among the points that cost at most `ceiling`, by its reduced cost.
    /// `dual` must be of this program.
    pub fn ranges_below(&self, dual: &Dual, ceiling: f64) -> Vec<Interval> {
        float_state::with_default(|| {
            let slack = Interval::point(ceiling) - Interval::point(dual.bound);
            let narrow = |(range, reduced): (&Interval, &Interval)| {
                let most = Interval::point((reduced * range).lo()) + slack;
                (most.non_empty()).map_or(*range, |x| {
                    Interval::at_most(x.hi()).mul_rev(reduced, range)
                })
            };
            self.ranges
                .iter()
                .zip(&dual.reduced_costs)
                .map(narrow)
                .collect()
        })
    }
}

impl LinearSolver<'_> {
    /// Bounds a cost, given as columns and their factors, from below.
    pub fn minimize(&mut self, cost: &[(usize, f64)]) -> Relaxed {
        match self.scaled.minimize(cost) {
            Answer::Optimal { multipliers, point } => Relaxed::Bounded(Dual {
                point,
                ..self.program.bound_by(cost, multipliers)
            }),
            Answer::Infeasible(multipliers) if self.program.is_refuted_by(&multipliers) => {
                Relaxed::Infeasible(multipliers)
            }
            Answer::Infeasible(_) | Answer::Failed => Relaxed::Unknown,
        }
    }
}
