//! Expressions and formulas compiled to flat lists of instructions.

mod comparison;
mod compile;
mod contract;
mod float;
mod formula;
mod gradient;
mod operation;
mod pass;

use geost_interval::{Interval, Scalar};

pub use comparison::Comparison;
pub use compile::CompileError;
pub use float::{FloatScratch, FloatTape};
pub use formula::{Clause, FormulaTape};

use self::compile::{Names, Program};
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
    instructions: Vec<Instruction>,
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
    narrowed: Vec<bool>,
    frames: Vec<formula::Frame>,
}

impl<T: Scalar> Default for Scratch<T> {
    fn default() -> Self {
        Self {
            values: Vec::new(),
            spare: Vec::new(),
            narrowed: Vec::new(),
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
        let names = Names::new(variables);
        names.check(&expr.variables())?;
        Ok(Self::lower(&expr.simplify(), &names, precision))
    }

    fn lower(expr: &Expr, names: &Names<'_>, precision: T::Precision) -> Self {
        let Program {
            instructions,
            constants,
            ..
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
            instructions,
            constants,
            partial,
            dimension: names.count,
            precision,
        }
    }

    /// The instructions, of which there is at least one.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// Enclosures of the subexpressions that have no variable and are proved to be defined.
    pub fn constants(&self) -> &[Interval<T>] {
        &self.constants
    }

    /// The slot of the result, which is the last.
    pub fn root(&self) -> usize {
        self.instructions.len() - 1
    }

    /// The number of variable names that the tape was compiled for.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Fills `values` with one enclosure for each slot.
    #[inline]
    pub fn forward(&self, domain: &[Interval<T>], values: &mut Vec<Interval<T>>) {
        let entire = Interval::entire(self.precision);
        pass::forward(&self.instructions, &self.constants, domain, &entire, values);
    }

    /// Whether the values from [`Tape::forward`] prove the expression defined on the whole box.
    #[inline]
    pub fn is_defined(&self, values: &[Interval<T>]) -> bool {
        let defined_at = |&slot: &u32| {
            let [a, b] = self.operands(slot as usize, values);
            match self.instructions[slot as usize] {
                // Its value shows a pole without a second reduction of the angle.
                Instruction::Unary(UnaryOp::Tan, _) => values[slot as usize].is_bounded(),
                Instruction::Unary(op, _) => op.is_defined_on(a),
                Instruction::Powi(..) => !a.contains_zero(),
                Instruction::Binary(op, ..)
                | Instruction::ConstantRight(op, ..)
                | Instruction::ConstantLeft(op, ..) => op.is_defined_on(a, b),
                Instruction::Variable(_) | Instruction::Constant(_) => true,
            }
        };
        values.get(self.root()).is_some_and(|root| !root.is_empty())
            && self.partial.iter().all(defined_at)
    }

    /// The values of the operands of a slot. The slot's own value stands in for one it lacks.
    fn operands<'a>(&'a self, slot: usize, values: &'a [Interval<T>]) -> [&'a Interval<T>; 2] {
        let (value, constant) = (
            |at: u32| &values[at as usize],
            |at: u32| &self.constants[at as usize],
        );
        match self.instructions[slot] {
            Instruction::Variable(_) | Instruction::Constant(_) => [&values[slot]; 2],
            Instruction::Unary(_, x) | Instruction::Powi(x, _) => [value(x), &values[slot]],
            Instruction::Binary(_, a, b) => [value(a), value(b)],
            Instruction::ConstantRight(_, a, b) => [value(a), constant(b)],
            Instruction::ConstantLeft(_, a, b) => [constant(a), value(b)],
        }
    }

    /// Encloses the value at every point of the box where it is defined.
    ///
    /// An empty result proves that it is defined nowhere on the box.
    #[inline]
    pub fn evaluate(&self, domain: &[Interval<T>], scratch: &mut Scratch<T>) -> Interval<T> {
        self.forward(domain, &mut scratch.values);
        scratch.values[self.root()].clone()
    }

    /// Like [`Tape::evaluate`], but `None` unless the expression is proved defined on the whole box.
    #[inline]
    pub fn evaluate_defined(
        &self,
        domain: &[Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<Interval<T>> {
        let value = self.evaluate(domain, scratch);
        self.is_defined(&scratch.values).then_some(value)
    }
}

impl Instruction {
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
        if let Some(value) = self.as_rational() {
            return Some(Interval::from_rational(value, precision));
        }
        Tape::compile(self, &[""; 0], precision)
            .ok()?
            .evaluate_defined(&[], &mut Scratch::default())
    }
}
