//! Instructions rearranged for speed. The passes of this crate run a plan, not the instructions.

use super::Instruction;
use crate::{BinaryOp, UnaryOp};

/// The cheap operations, for which a second dispatch would cost as much as the arithmetic.
#[derive(Clone, Copy, Debug)]
pub(super) enum Code {
    Add,
    Sub,
    Mul,
    Sqr,
    /// `(a - b)^2`, the heart of every distance. The slot before has the difference, which nothing
    /// else reads.
    SquaredSub,
    /// `b` is an entry of the constants in these four.
    AddConstant,
    SubConstant,
    FromConstant,
    MulConstant,
    /// Anything else: see the slot's instruction. `a` is its place in [`Plan::others`].
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub code: Code,
    pub slot: u32,
    pub a: u32,
    pub b: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub instructions: Vec<Instruction>,
    /// The slot and the dimension of each variable.
    pub loads: Vec<(u32, u32)>,
    /// All other slots, in order.
    pub steps: Vec<Step>,
    /// The slots of the steps with [`Code::Other`].
    pub others: Vec<u32>,
}

impl Plan {
    /// `roots` are the slots that are read from outside.
    pub fn new(instructions: Vec<Instruction>, roots: &[u32]) -> Self {
        use BinaryOp::{Add, Mul, Sub};
        use Instruction::{Binary, ConstantLeft, ConstantRight, Unary, Variable};
        let (mut loads, mut steps, mut others) = (Vec::new(), Vec::new(), Vec::new());
        let mut readers = vec![0u32; instructions.len()];
        let operands = instructions
            .iter()
            .flat_map(|instruction| instruction.slots())
            .flatten();
        operands
            .chain(roots.iter().copied())
            .for_each(|slot| readers[slot as usize] += 1);
        for (slot, instruction) in (0..).zip(&instructions) {
            let (code, a, b) = match *instruction {
                Variable(dimension) => {
                    loads.push((slot, dimension));
                    continue;
                }
                Binary(Add, a, b) => (Code::Add, a, b),
                Binary(Sub, a, b) => (Code::Sub, a, b),
                Binary(Mul, a, b) => (Code::Mul, a, b),
                Unary(UnaryOp::Sqr, x) => match instructions[x as usize] {
                    Binary(Sub, a, b) if x + 1 == slot && readers[x as usize] == 1 => {
                        steps.pop();
                        (Code::SquaredSub, a, b)
                    }
                    _ => (Code::Sqr, x, 0),
                },
                ConstantRight(Add, a, b) | ConstantLeft(Add, b, a) => (Code::AddConstant, a, b),
                ConstantRight(Sub, a, b) => (Code::SubConstant, a, b),
                ConstantLeft(Sub, b, a) => (Code::FromConstant, a, b),
                ConstantRight(Mul, a, b) | ConstantLeft(Mul, b, a) => (Code::MulConstant, a, b),
                _ => {
                    others.push(slot);
                    (Code::Other, others.len() as u32 - 1, 0)
                }
            };
            steps.push(Step { code, slot, a, b });
        }
        Self {
            instructions,
            loads,
            steps,
            others,
        }
    }
}

impl Step {
    /// The slot and both operands, as indices.
    #[inline(always)]
    pub fn indices(&self) -> (usize, usize, usize) {
        (self.slot as usize, self.a as usize, self.b as usize)
    }
}

impl Instruction {
    /// The slots that it reads.
    fn slots(self) -> [Option<u32>; 2] {
        match self {
            Self::Variable(_) | Self::Constant(_) => [None, None],
            Self::Unary(_, x)
            | Self::Powi(x, _)
            | Self::ConstantRight(_, x, _)
            | Self::ConstantLeft(_, _, x) => [Some(x), None],
            Self::Binary(_, a, b) => [Some(a), Some(b)],
        }
    }
}
