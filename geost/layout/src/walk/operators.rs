//! Adaptive operator selection: moves are drawn by roulette, weighted by what they have gained
//! (as in Ropke and Pisinger, Transportation Science 40, 2006).

use rand::Rng;

use super::episode::Episode;
use super::{Mover, Walker};
use crate::instance::{Aim, Instance};
use crate::state::State;
use crate::tuning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Displaces everything a little.
    Shake,
    /// Displaces one item and those around it.
    Stir,
    /// Moves one item to the best of many places.
    Relocate,
    /// Takes out a few neighbours, and puts them back one by one.
    Rebuild,
    /// Swaps two items of nearly the same size.
    SwapAlike,
    SwapAny,
    /// Gives one item another form or angle.
    Turn,
    /// Moves all that is on one side of a plane along that plane.
    Slip,
    /// Draws some unknowns anew.
    Redraw,
    /// Changes which items are placed.
    Exchange,
}

const MOVES: [Move; 10] = {
    use Move::*;
    [
        Shake, Stir, Relocate, Rebuild, SwapAlike, SwapAny, Turn, Slip, Redraw, Exchange,
    ]
};

impl Move {
    /// Its share of the effort before anything is learnt. Zero where it does not apply.
    fn prior(self, instance: &Instance<'_>, loose: usize) -> f64 {
        let is_mixed = || {
            instance
                .kinds
                .iter()
                .filter(|kind| kind.pin.is_none())
                .nth(1)
                .is_some()
        };
        let has_forms = || instance.kinds.iter().any(|kind| kind.forms.len() > 1);
        let (applies, prior) = match self {
            Self::Shake => (true, 1.0),
            Self::Stir => (loose > 8, 1.0),
            Self::Relocate => (loose > 0, tuning::SINGLE_ITEM_PRIOR),
            Self::Rebuild => (loose > 1, 1.0),
            Self::SwapAlike => (loose > 1 && is_mixed(), tuning::SWAP_ALIKE_PRIOR),
            Self::SwapAny => (
                loose > 1 && (is_mixed() || instance.kinds.iter().any(|kind| kind.is_named)),
                1.0,
            ),
            Self::Turn => (
                loose > 0 && (instance.angle_at.is_some() || has_forms()),
                tuning::SINGLE_ITEM_PRIOR,
            ),
            Self::Slip => (loose > 3 && instance.dimensions > 1, tuning::SLIP_PRIOR),
            Self::Redraw => (
                instance.unknowns.len() > 1
                    || instance.unknowns.iter().any(|unknown| !unknown.sizes),
                tuning::REDRAW_PRIOR,
            ),
            Self::Exchange => (
                instance.aim == Aim::MostValue && loose > 0 && is_mixed(),
                tuning::SINGLE_ITEM_PRIOR,
            ),
        };
        if applies { prior } else { 0.0 }
    }
}

/// For each move: how often it was tried, the work that took, and how often it improved a state.
#[derive(Default)]
pub struct OperatorSelection([[f64; 3]; MOVES.len()]);

impl OperatorSelection {
    pub fn learn(&mut self, chosen: Move, work: u64, has_improved: bool) {
        let [tries, spent, wins] = &mut self.0[chosen as usize];
        let fading = 1.0 - 1.0 / tuning::OPERATOR_MEMORY;
        *tries = *tries * fading + 1.0;
        *spent = *spent * fading + work as f64;
        *wins = *wins * fading + f64::from(u8::from(has_improved));
    }

    /// How a move's wins for its work compare with the average, kept within reason.
    fn score(&self, chosen: Move) -> f64 {
        let total = |column: usize| self.0.iter().map(|row| row[column]).sum::<f64>() + 1.0;
        let [_, spent, wins] = self.0[chosen as usize];
        ((wins + 3.0) / (spent * total(2) / total(1) + 3.0))
            .clamp(tuning::LEAST_OPERATOR_SCORE, tuning::MOST_OPERATOR_SCORE)
    }
}

impl Walker<'_> {
    pub(super) fn perturb(&mut self, state: &mut State, episode: &mut Episode) -> Move {
        let loose = state.slots.len() - self.instance.pinned;
        let weights =
            MOVES.map(|one| one.prior(self.instance, loose) * self.memory.operators.score(one));
        let (floor, mut mover) = (-self.target(), self.mover());
        let chosen = MOVES[mover.weighted(&weights)];
        let mut troubled = |mover: &mut Mover<'_, '_>| {
            if mover.random.random_bool(tuning::ANY_ITEM_CHANCE) {
                return mover.any_loose(state);
            }
            if episode.item_losses.is_empty() {
                episode.item_losses = mover.relaxer.penalty.item_losses(state);
            }
            mover.worst_placed(state, &episode.item_losses)
        };
        match chosen {
            Move::Shake => mover.shake(state, None),
            Move::Slip => mover.slip(state),
            Move::Redraw => mover.redraw(state),
            _ => {
                let slot = troubled(&mut mover);
                match chosen {
                    Move::Stir => mover.shake(state, Some(slot)),
                    Move::Relocate => mover.place(state, &[slot], true),
                    Move::Rebuild => mover.rebuild(state, slot),
                    Move::Turn => mover.turn(state, slot),
                    Move::Exchange => mover.exchange(state, slot, floor),
                    _ => mover.swap(state, slot, chosen == Move::SwapAlike),
                }
            }
        }
        chosen
    }
}
