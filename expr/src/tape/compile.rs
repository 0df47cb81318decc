//! From a graph of expressions to instructions and constants.

use std::collections::HashMap;

use geost_interval::{Interval, Round, Scalar};

use super::Instruction;
use crate::limits::MAX_OPERATIONS;
use crate::symbolic::Graph;
use crate::{Expr, Formula, Node, exact, normal_name};

/// Why an expression or a formula could not be compiled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CompileError {
    /// This variable is not among the names given.
    #[error("unknown variable `{}`", .0.escape_debug())]
    UnknownVariable(String),
    /// The formula reuses its `and`s and `or`s so often that it passes [`MAX_OPERATIONS`].
    #[error("written out in full, the formula has more than {MAX_OPERATIONS} operations")]
    TooLarge,
}

/// The dimension of each variable. Of a repeated name, the first counts.
pub(super) struct Names<'a> {
    dimensions: HashMap<&'a str, u32>,
    pub count: usize,
}

impl<'a> Names<'a> {
    pub fn new(names: &'a [impl AsRef<str>]) -> Self {
        let numbered = names
            .iter()
            .enumerate()
            .map(|(dimension, name)| (name.as_ref(), dimension as u32));
        Self {
            dimensions: numbered.rev().collect(),
            count: names.len(),
        }
    }

    /// The expression with each variable spelt as it is listed.
    pub fn adopt(&self, expr: &Expr) -> Result<Expr, CompileError> {
        let listed = self.other_spellings(expr.variables())?;
        Ok(if listed.is_empty() {
            expr.clone()
        } else {
            expr.substitute(|name| listed.get(name).cloned())
        })
    }

    pub fn adopt_formula(&self, formula: &Formula) -> Result<Formula, CompileError> {
        let listed = self.other_spellings(formula.variables())?;
        Ok(if listed.is_empty() {
            formula.clone()
        } else {
            formula.substitute(|name| listed.get(name).cloned())
        })
    }

    fn other_spellings(
        &self,
        mut used: Vec<String>,
    ) -> Result<HashMap<String, Expr>, CompileError> {
        used.retain(|name| !self.dimensions.contains_key(name.as_str()));
        if used.is_empty() {
            return Ok(HashMap::new());
        }
        let mut listed: Vec<_> = self.dimensions.keys().copied().collect();
        listed.sort_unstable_by_key(|name| std::cmp::Reverse(self.dimensions[name]));
        let listed: HashMap<_, _> = listed
            .into_iter()
            .map(|name| (normal_name(name), name))
            .collect();
        let respell = |name: String| match listed.get(normal_name(&name).as_ref()) {
            Some(spelling) => Ok((name, Expr::variable(spelling))),
            None => Err(CompileError::UnknownVariable(name)),
        };
        used.into_iter().map(respell).collect()
    }
}

/// A constant of at most this many nodes is evaluated exactly, and so rounded only once.
const EXACT_NODES: usize = 48;

/// Exact evaluation is dear, so a tape uses it for no more constants than this.
const EXACT_CONSTANTS: usize = 256;

pub(super) struct Program<T: Scalar> {
    pub instructions: Vec<Instruction>,
    pub constants: Vec<(Expr, Interval<T>)>,
    /// The slot of each root.
    pub roots: Vec<u32>,
}

/// What a node became.
#[derive(Clone)]
enum Lowered<T> {
    Slot(u32),
    /// A constant that is proved defined, and its size as a tree.
    Known(Interval<T>, usize),
}

struct Builder<'a, T: Scalar> {
    program: Program<T>,
    entries: HashMap<&'a Expr, u32>,
    precision: T::Precision,
    exact_left: usize,
}

impl<T: Scalar> Program<T> {
    /// The names must have been adopted.
    pub fn new(roots: &[Expr], names: &Names<'_>, precision: T::Precision) -> Self {
        let program = Self {
            instructions: Vec::new(),
            constants: Vec::new(),
            roots: Vec::new(),
        };
        let mut builder = Builder {
            program,
            entries: HashMap::new(),
            exact_left: EXACT_CONSTANTS,
            precision,
        };
        let graph = Graph::of(roots);
        let lowered = graph.map(|expr, operands| match expr.as_variable() {
            Some(name) => {
                Lowered::Slot(builder.push(Instruction::Variable(names.dimensions[name])))
            }
            None => builder
                .known(expr, operands)
                .unwrap_or_else(|| Lowered::Slot(builder.operation(expr, operands))),
        });
        for root in roots {
            let slot = builder.slot(root, &lowered[graph.position(root)]);
            builder.program.roots.push(slot);
        }
        builder.program
    }
}

impl<'a, T: Scalar> Builder<'a, T> {
    fn push(&mut self, instruction: Instruction) -> u32 {
        self.program.instructions.push(instruction);
        self.program.instructions.len() as u32 - 1
    }

    /// The enclosure of a node without variables, if it is proved defined.
    fn known(&mut self, expr: &Expr, operands: &[&Lowered<T>]) -> Option<Lowered<T>> {
        use Lowered::Known;
        let (enclosure, size) = match (expr.node(), operands) {
            (Node::Constant(value), _) => (Some(Interval::from_rational(value, self.precision)), 0),
            (Node::Pi, _) => (Some(Interval::pi(self.precision)), 0),
            (Node::Unary(op, _), [Known(x, size)]) => {
                (op.is_defined_on(x).then(|| op.apply(x)), *size)
            }
            (Node::Powi(_, exponent), [Known(x, size)]) => (
                (*exponent >= 0 || !x.contains_zero()).then(|| x.powi(*exponent)),
                *size,
            ),
            (Node::Binary(op, ..), [Known(a, left), Known(b, right)]) => (
                op.is_defined_on(a, b).then(|| op.apply(a, b)),
                left.saturating_add(*right),
            ),
            _ => return None,
        };
        let size = size.saturating_add(1);
        Some(Known(enclosure.or_else(|| self.exactly(expr, size))?, size))
    }

    fn exactly(&mut self, expr: &Expr, size: usize) -> Option<Interval<T>> {
        if !(2..=EXACT_NODES).contains(&size) {
            return None;
        }
        self.exact_left = self.exact_left.checked_sub(1)?;
        let bits = T::significand_bits(self.precision).saturating_add(16);
        let (lo, hi) = exact::evaluate(expr, |_| None, bits).bounds()?;
        let round = |bound, round| T::from_rational(bound, self.precision, round);
        Some(Interval::new(
            round(&lo, Round::Down),
            round(&hi, Round::Up),
        ))
    }

    /// The entry of the table of constants for a known node.
    fn entry(&mut self, expr: &'a Expr, enclosure: &Interval<T>, size: usize) -> u32 {
        if let Some(entry) = self.entries.get(expr) {
            return *entry;
        }
        let is_tight = enclosure.lo().next_up() >= enclosure.hi();
        let finer = if is_tight {
            None
        } else {
            self.exactly(expr, size)
        };
        let tight = finer.map_or_else(|| enclosure.clone(), |fine| fine.intersection(enclosure));
        let entry = self.program.constants.len() as u32;
        self.program.constants.push((expr.clone(), tight));
        self.entries.insert(expr, entry);
        entry
    }

    fn slot(&mut self, expr: &'a Expr, lowered: &Lowered<T>) -> u32 {
        match lowered {
            Lowered::Slot(slot) => *slot,
            Lowered::Known(enclosure, size) => {
                let entry = self.entry(expr, enclosure, *size);
                self.push(Instruction::Constant(entry))
            }
        }
    }

    fn operation(&mut self, expr: &'a Expr, operands: &[&Lowered<T>]) -> u32 {
        use Lowered::{Known, Slot};
        let instruction = match (expr.node(), operands) {
            (Node::Unary(op, x), _) => Instruction::Unary(*op, self.slot(x, operands[0])),
            (Node::Powi(x, exponent), _) => Instruction::Powi(self.slot(x, operands[0]), *exponent),
            (Node::Binary(op, a, _), [Known(enclosure, size), Slot(b)]) => {
                Instruction::ConstantLeft(*op, self.entry(a, enclosure, *size), *b)
            }
            (Node::Binary(op, a, b), [left, Known(enclosure, size)]) => {
                Instruction::ConstantRight(*op, self.slot(a, left), self.entry(b, enclosure, *size))
            }
            (Node::Binary(op, a, b), _) => {
                Instruction::Binary(*op, self.slot(a, operands[0]), self.slot(b, operands[1]))
            }
            (Node::Constant(_) | Node::Pi | Node::Variable(_), _) => {
                unreachable!("leaves are lowered by the caller")
            }
        };
        self.push(instruction)
    }
}
