//! The ways to perturb a state, and which of them pay.

use rand::Rng;

use super::super::scene::{Aim, Scene};
use super::super::state::State;
use super::episode::Episode;
use super::untangle::MOST_SLOTS;
use super::{Mover, Walker};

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
    /// Runs a guided local search.
    Untangle,
}

const MOVES: [Move; 11] = {
    use Move::*;
    [
        Shake, Stir, Relocate, Rebuild, SwapAlike, SwapAny, Turn, Slip, Redraw, Exchange, Untangle,
    ]
};

impl Move {
    /// Its share of the effort before anything is learnt. Zero where it does not apply.
    fn prior(self, scene: &Scene<'_>, loose: usize) -> f64 {
        let is_mixed = || {
            scene
                .kinds
                .iter()
                .filter(|kind| kind.pin.is_none())
                .nth(1)
                .is_some()
        };
        let has_forms = || scene.kinds.iter().any(|kind| kind.forms.len() > 1);
        let (applies, prior) = match self {
            Self::Shake => (true, 1.0),
            Self::Untangle => (
                loose > 2 && loose + scene.pinned <= MOST_SLOTS && !scene.is_all_balls,
                if scene.is_angular { 2.0 } else { 0.15 },
            ),
            Self::Stir => (loose > 8, 1.0),
            Self::Relocate => (loose > 0, 2.0),
            Self::Rebuild => (loose > 1, 1.0),
            Self::SwapAlike => (loose > 1 && is_mixed(), 4.0),
            Self::SwapAny => (
                loose > 1 && (is_mixed() || scene.kinds.iter().any(|kind| kind.is_named)),
                1.0,
            ),
            Self::Turn => (loose > 0 && (scene.angle_at.is_some() || has_forms()), 2.0),
            Self::Slip => (loose > 3 && scene.dimensions > 1, 0.5),
            Self::Redraw => (
                scene.unknowns.len() > 1 || scene.unknowns.iter().any(|unknown| !unknown.sizes),
                0.5,
            ),
            Self::Exchange => (scene.aim == Aim::MostValue && loose > 0 && is_mixed(), 2.0),
        };
        if applies { prior } else { 0.0 }
    }
}

/// For each move: how often it was tried, the work that took, and how often it improved a state.
#[derive(Default)]
pub struct Repertoire([[f64; 3]; MOVES.len()]);

impl Repertoire {
    pub fn learn(&mut self, chosen: Move, work: u64, has_improved: bool) {
        let [tries, spent, wins] = &mut self.0[chosen as usize];
        let fading = 1.0 - 1.0 / 2000.0;
        *tries = *tries * fading + 1.0;
        *spent = *spent * fading + work as f64;
        *wins = *wins * fading + f64::from(u8::from(has_improved));
    }

    /// How a move's wins for its work compare with the average, kept within reason.
    fn merit(&self, chosen: Move) -> f64 {
        let total = |column: usize| self.0.iter().map(|row| row[column]).sum::<f64>() + 1.0;
        let [_, spent, wins] = self.0[chosen as usize];
        ((wins + 3.0) / (spent * total(2) / total(1) + 3.0)).clamp(0.1, 4.0)
    }
}

impl Walker<'_> {
    pub(super) fn perturb(&mut self, state: &mut State, episode: &mut Episode) -> Move {
        let loose = state.slots.len() - self.scene.pinned;
        let weights =
            MOVES.map(|one| one.prior(self.scene, loose) * self.memory.repertoire.merit(one));
        let (floor, mut mover) = (-self.target(), self.mover());
        let chosen = MOVES[mover.weighted(&weights)];
        let mut troubled = |mover: &mut Mover<'_, '_>| {
            if mover.random.random_bool(0.4) {
                return mover.any_loose(state);
            }
            if episode.burdens.is_empty() {
                episode.burdens = mover.relaxer.field.burdens(state);
            }
            mover.most_burdened(state, &episode.burdens)
        };
        match chosen {
            Move::Shake => mover.shake(state, None),
            Move::Slip => mover.slip(state),
            Move::Untangle => mover.untangle(state, &mut episode.tangle),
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
