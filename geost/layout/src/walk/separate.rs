//! Guided local search, for parts that lock into each other where balls would slide
//! (Voudouris and Tsang, 1999; for nesting, Egeblad, Nielsen and Odgaard, 2007).
//!
//! Overlapping items move one at a time, in a container that is a little too small. A pair that keeps
//! overlapping gains weight until one of the two leaves, even for a place that is worse.

use geost_collide::Vector;
use rand::Rng;
use rand::seq::SliceRandom;

use super::Mover;
use crate::instance::Aim;
use crate::state::State;

/// The table of weights is square.
pub const MOST_SLOTS: usize = 150;
const PASSES_A_MOVE: usize = 12;
const MOST_MOVES: usize = 12;

/// A search that goes on from one move to the next.
pub struct GuidedSearch {
    state: State,
    weights: Vec<f64>,
    moves: usize,
}

impl Mover<'_, '_> {
    fn base_weight(&self, state: &State, pair: [usize; 2]) -> f64 {
        pair.map(|slot| self.instance.forms[state.slots[slot].form].reach.min(4.0))
            .iter()
            .product::<f64>()
            .sqrt()
    }

    fn begin_separating(&mut self, state: &State) -> GuidedSearch {
        let (mut state, count) = (state.clone(), state.slots.len());
        if self.instance.aim == Aim::LeastCost {
            let shrinkage = 0.002 * 20_f64.powf(self.random.random());
            self.resize(&mut state, |_| 1.0 - shrinkage);
        }
        let weights = (0..count * count)
            .map(|pair| self.base_weight(&state, [pair / count, pair % count]))
            .collect();
        GuidedSearch {
            state,
            weights,
            moves: 0,
        }
    }

    /// Goes on with the search, or begins one from `state`. Leaves in `state` the least overlap met.
    pub(super) fn separate(&mut self, state: &mut State, search: &mut Option<GuidedSearch>) {
        let instance = self.instance;
        let mut guided = search
            .take()
            .unwrap_or_else(|| self.begin_separating(state));
        let mut around = self.relaxer.penalty.surroundings(&guided.state);
        around.weights = std::mem::take(&mut guided.weights);
        let (count, mut least) = (guided.state.slots.len(), f64::INFINITY);
        let (mut order, mut gradient) = (
            (instance.pinned..count).collect::<Vec<_>>(),
            Vector::from_elem(0.0, instance.stride),
        );
        let mut depths = vec![0.0; count * count];
        for _ in 0..PASSES_A_MOVE {
            order.shuffle(self.random);
            for &slot in &order {
                if self
                    .relaxer
                    .penalty
                    .item_loss(&around, &guided.state, slot, 0.0, &mut gradient)
                    > 0.0
                    && !self.relaxer.deadline.has_passed()
                {
                    self.escape(&mut guided.state, slot, &around);
                    self.relaxer.penalty.enter(&mut around, &guided.state, slot);
                }
            }
            depths.fill(0.0);
            for &slot in &order {
                self.relaxer.penalty.item_loss(
                    &around,
                    &guided.state,
                    slot,
                    f64::INFINITY,
                    &mut gradient,
                );
                self.relaxer
                    .penalty
                    .met
                    .iter()
                    .for_each(|&(other, depth)| depths[slot * count + other] = depth);
            }
            let (total, penetration) = (
                depths.iter().sum::<f64>(),
                depths.iter().copied().fold(0.0, f64::max),
            );
            if total < least {
                least = total;
                state.copy_from(&guided.state);
            }
            if total == 0.0 {
                return;
            }
            for (pair, (weight, depth)) in around.weights.iter_mut().zip(&depths).enumerate() {
                *weight = match *depth > 0.0 {
                    true => (*weight * (1.2 + 0.8 * depth / penetration)).min(1e12),
                    false => (0.95 * *weight)
                        .max(self.base_weight(&guided.state, [pair / count, pair % count])),
                };
            }
        }
        (guided.weights, guided.moves) = (around.weights, guided.moves + 1);
        *search = (guided.moves < MOST_MOVES).then_some(guided);
    }
}
