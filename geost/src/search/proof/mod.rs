//! Complete branch and prune: infeasibility, bounds and optimality.

use super::board::{Board, Turn};

/// A way to shorten a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PruningRule {}

/// The state of an unfinished proof.
#[derive(Clone, Debug)]
pub struct Checkpoint;

/// Why a checkpoint was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The bytes are not those that were saved.
    #[error("the checkpoint is damaged")]
    Damaged,
}

impl Checkpoint {
    /// The contents of a checkpoint file.
    pub fn to_bytes(&self) -> Vec<u8> {
        Vec::new()
    }

    /// Reads the contents of a checkpoint file.
    pub fn from_bytes(_bytes: &[u8]) -> Result<Self, CheckpointError> {
        Err(CheckpointError::Damaged)
    }
}

/// Where the proof stands after a turn. Bounds and layouts go to the board.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ProofState {
    /// More turns may help.
    Open {
        /// A guess at whether the proof can end in the time left, which earns it a larger share.
        promising: bool,
    },
    /// There is no layout at all. The text says why, naming a part where one is to blame.
    Infeasible(String),
    /// More turns cannot help, until the board has a better layout.
    Exhausted {
        /// Whether boxes too narrow to split were left, neither refuted nor certified.
        undecided: bool,
    },
}

pub(crate) struct Prover<'s> {
    board: &'s Board<'s>,
}

impl<'s> Prover<'s> {
    pub(crate) fn new(board: &'s Board<'s>) -> Result<Self, CheckpointError> {
        Ok(Self { board })
    }

    pub(crate) fn advance(&mut self, _turn: &Turn) -> ProofState {
        ProofState::Exhausted { undecided: false }
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint
    }
}
