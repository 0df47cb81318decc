//! Expressions and formulas compiled to flat lists of instructions.

mod batch;
mod comparison;
mod compile;
mod contract;
mod float;
mod formula;
mod gradient;
mod operation;
mod pass;
mod plan;
mod project;

use geost_interval::{Interval, Scalar, float_state};

pub use batch::{BatchScratch, Columns};
pub use comparison::Comparison;
pub use compile::CompileError;
pub use float::{FloatScratch, FloatTape};
pub use formula::{Clause, FormulaTape};

use self::compile::{Names, Program};
use self::plan::Plan;
use crate::{BinaryOp, Expr, UnaryOp};

/// One step of a [`Tape`]. Instruction `i` writes slot `i`, and reads only earlier slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// Reads this dimension of the box. No dimension is read twice.
    Variable(u32),
    /// Reads this entry of [`Tape::constants`].
    Constant(u32),
    /// A function of a slot.
    Unary(UnaryOp, u32),
    /// An integer power of a slot.
    Powi(u32, i32),
    /// A function of two slots.
    Binary(BinaryOp, u32, u32),
    /// A function of a slot and an entry of [`Tape::constants`], in that order.
    ConstantRight(BinaryOp, u32, u32),
    /// A function of an entry of [`Tape::constants`] and a slot, in that order.
    ConstantLeft(BinaryOp, u32, u32),
}

/// An expression compiled for interval evaluation.
///
/// A box is a slice with one interval for each name given to [`Tape::compile`]. Dimensions that
/// a short slice lacks count as unbounded. A tape never changes, so threads can share it, each
/// with its own [`Scratch`].
#[derive(Clone, Debug)]
pub struct Tape<T: Scalar = f64> {
    plan: Plan,
    constants: Vec<Interval<T>>,
    /// The slots whose operation is undefined somewhere.
    partial: Vec<u32>,
    dimension: usize,
    precision: T::Precision,
}

/// Working memory for any tape. Once it has grown, evaluation on `f64` allocates nothing.
#[derive(Clone, Debug)]
pub struct Scratch<T: Scalar = f64> {
    values: Vec<Interval<T>>,
    /// Adjoints, or the boxes that HC4 keeps for open disjunctions.
    spare: Vec<Interval<T>>,
    /// Some values of the forward pass, while HC4 narrows them.
    forward: Vec<Interval<T>>,
    frames: Vec<formula::Frame>,
}

impl<T: Scalar> Default for Scratch<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            spare: Vec::new(),
            forward: Vec::new(),
            frames: Vec::new(),
        }
    }
}

impl<T: Scalar> Tape<T> {
    /// Simplifies and compiles `expr`. Dimension `i` of a box is the variable `variables[i]`.
    ///
    /// # Errors
    ///
    /// If the expression has a variable that is not listed.
    pub fn compile(
        expr: &Expr,
        variables: &[impl AsRef<str>],
        precision: T::Precision,
    ) -> Result<Self, CompileError> {
        float_state::with_default(|| {
            let names = Names::new(variables);
            let expr = &names.adopt(expr)?;
            Ok(Self::lower(&expr.simplify(), &names, precision))
        })
    }

    fn lower(expr: &Expr, names: &Names<'_>, precision: T::Precision) -> Self {
        let Program {
            instructions,
            constants,
            roots,
        } = Program::<T>::new(std::slice::from_ref(expr), names, precision);
        let partial = (0..)
            .zip(&instructions)
            .filter(|(_, step)| !step.is_total())
            .map(|(slot, _)| slot)
            .collect();
        let constants = constants
            .into_iter()
            .map(|(_, enclosure)| enclosure)
            .collect();
        Self {
            plan: Plan::new(instructions, &roots),
            constants,
            partial,
            dimension: names.count,
            precision,
        }
    }

    /// The instructions, of which there is at least one.
    pub fn instructions(&self) -> &[Instruction] {
        &self.plan.instructions
    }

    /// Enclosures of the subexpressions that have no variable and are proved to be defined.
    pub fn constants(&self) -> &[Interval<T>] {
        &self.constants
    }

    /// The slot of the result, which is the last.
    pub fn root(&self) -> usize {
        self.plan.instructions.len() - 1
    }

    /// The number of variable names that the tape was compiled for.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Fills `values` with one enclosure for each slot.
    #[inline]
    pub fn forward(&self, domain: &[Interval<T>], values: &mut Vec<Interval<T>>) {
        float_state::with_default(|| {
            values.truncate(self.plan.instructions.len());
            self.run(domain, values);
        })
    }

    /// Like [`Tape::forward`], but it leaves a longer buffer long, for the next tape.
    #[inline(always)]
    fn run<'a>(
        &self,
        domain: &[Interval<T>],
        buffer: &'a mut Vec<Interval<T>>,
    ) -> &'a [Interval<T>] {
        let entire = || Interval::entire(self.precision);
        let values = pass::room(buffer, self.plan.instructions.len(), entire);
        pass::forward(&self.plan, &self.constants, domain, entire, values);
        values
    }

    /// Whether the values from [`Tape::forward`] prove the expression defined on the whole box.
    #[inline]
    pub fn is_defined(&self, values: &[Interval<T>]) -> bool {
        let defined_at = |&slot: &u32| {
            self.plan.instructions[slot as usize].is_defined(&self.constants, slot as usize, values)
        };
        values.get(self.root()).is_some_and(|root| !root.is_empty())
            && (self.partial.is_empty()
                || float_state::with_default(|| self.partial.iter().all(defined_at)))
    }

    /// Encloses the value at every point of the box where it is defined.
    ///
    /// An empty result proves that it is defined nowhere on the box.
    #[inline]
    pub fn evaluate(&self, domain: &[Interval<T>], scratch: &mut Scratch<T>) -> Interval<T> {
        float_state::with_default(|| self.run(domain, &mut scratch.values)[self.root()].clone())
    }

    /// Like [`Tape::evaluate`], but `None` unless the expression is proved defined on the whole box.
    #[inline]
    pub fn evaluate_defined(
        &self,
        domain: &[Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<Interval<T>> {
        float_state::with_default(|| {
            let value = self.run(domain, &mut scratch.values)[self.root()].clone();
            self.is_defined(&scratch.values).then_some(value)
        })
    }
}

impl Instruction {
    /// The values of the operands. The slot's own value stands in for one that it lacks.
    #[inline]
    fn operands<'a, A>(self, constants: &'a [A], slot: usize, values: &'a [A]) -> [&'a A; 2] {
        let (value, constant) = (
            |at: u32| &values[at as usize],
            |at: u32| &constants[at as usize],
        );
        match self {
            Self::Variable(_) => [&values[slot]; 2],
            Self::Constant(entry) => [constant(entry), &values[slot]],
            Self::Unary(_, x) | Self::Powi(x, _) => [value(x), &values[slot]],
            Self::Binary(_, a, b) => [value(a), value(b)],
            Self::ConstantRight(_, a, b) => [value(a), constant(b)],
            Self::ConstantLeft(_, a, b) => [constant(a), value(b)],
        }
    }

    /// For an operation that is not total: whether it is defined on all of its operands.
    #[inline]
    fn is_defined<T: Scalar>(
        self,
        constants: &[Interval<T>],
        slot: usize,
        values: &[Interval<T>],
    ) -> bool {
        let [a, b] = self.operands(constants, slot, values);
        match self {
            // Its value shows a pole without a second reduction of the angle.
            Self::Unary(UnaryOp::Tan, _) => values[slot].is_bounded(),
            Self::Unary(op, _) => op.is_defined_on(a),
            Self::Powi(..) => !a.contains_zero(),
            Self::Binary(op, ..) | Self::ConstantRight(op, ..) | Self::ConstantLeft(op, ..) => {
                op.is_defined_on(a, b)
            }
            Self::Variable(_) | Self::Constant(_) => true,
        }
    }

    #[inline]
    fn is_total(self) -> bool {
        match self {
            Self::Variable(_) | Self::Constant(_) => true,
            Self::Unary(op, _) => op.is_total(),
            Self::Powi(_, exponent) => exponent >= 0,
            Self::Binary(op, ..) | Self::ConstantRight(op, ..) | Self::ConstantLeft(op, ..) => {
                op.is_total()
            }
        }
    }
}

impl Expr {
    /// Encloses an expression that has no variables. The precision is `()` for `f64`.
    ///
    /// Gives `None` if it has variables, or is not proved to be defined.
    ///
    /// ```
    /// # use geost_expr::Expr;
    /// let diagonal: Expr = "sqrt(2)/2".parse()?;
    /// let enclosure = diagonal.enclose::<f64>(()).unwrap();
    /// assert_eq!(enclosure.lo().next_up(), enclosure.hi());
    /// # Ok::<(), geost_expr::ParseError>(())
    /// ```
    pub fn enclose<T: Scalar>(&self, precision: T::Precision) -> Option<Interval<T>> {
        float_state::with_default(|| {
            if let Some(value) = self.as_rational() {
                return Some(Interval::from_rational(value, precision));
            }
            Tape::compile(self, &[""; 0], precision)
                .ok()?
                .evaluate_defined(&[], &mut Scratch::default())
        })
    }
}
