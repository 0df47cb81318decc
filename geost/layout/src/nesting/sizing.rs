//! The container of a nest, and how its unknowns tighten it.

use geost_collide::Vec2;
use geost_expr::FloatScratch;
use geost_model::{InspectProblem, Variable};
use geost_nest::{Boundary, Sizing};
use rand::Rng;

use super::model::Model;
use crate::{Random, tuning};

impl Sizing for Model<'_> {
    fn boundary(&self, unknowns: &[f64]) -> Option<Boundary> {
        let arguments = self.instance.container_arguments(unknowns);
        let solid = self
            .instance
            .container
            .solid(&arguments, &mut FloatScratch::default())?;
        let [across, up] = [0, 1].map(|axis| solid.span(axis));
        (across[0] < across[1] && up[0] < up[1]).then(|| match solid.as_block() {
            Some(block) if block.is_box() => {
                Boundary::Rectangle(Vec2::new(across[0], up[0]), Vec2::new(across[1], up[1]))
            }
            _ => Boundary::Outline(solid.outline()),
        })
    }

    fn roomy(&self, density: f64, random: &mut Random) -> Vec<f64> {
        let instance = &self.instance;
        let volume = |item: usize| instance.padded_volume(instance.problem.items()[item].object);
        let volume = (0..instance.problem.items().len()).map(volume).sum();
        let spread = if instance.container.unknowns.len() > 1 {
            tuning::PROPORTION_SPREAD
        } else {
            0.0
        };
        let mut values = vec![0.0; instance.unknowns.len()];
        instance.guess_unknowns(&mut values, (volume, density), spread, random);
        values
    }

    fn cost(&self, unknowns: &[f64]) -> f64 {
        let Some(cost) = &self.instance.cost else {
            return 0.0;
        };
        let value = |variable: &Variable| match *variable {
            Variable::Unknown(index) => unknowns[index] * self.instance.unknowns[index].unit,
            Variable::Position { .. } | Variable::Angle { .. } | Variable::Start { .. } => f64::NAN,
        };
        let arguments: Vec<_> = cost.variables.iter().map(value).collect();
        cost.tape.value(&arguments, &mut FloatScratch::default())
    }

    fn tightened(
        &self,
        unknowns: &[f64],
        share: f64,
        random: Option<&mut Random>,
    ) -> Option<Vec<f64>> {
        let named = &self.instance.container.unknowns;
        let moved = |shares: &[f64]| {
            let mut values = unknowns.to_vec();
            for (&index, share) in named.iter().zip(shares) {
                let unknown = &self.instance.unknowns[index];
                let value = unknowns[index] + share * self.stride(unknowns, index);
                values[index] = unknown.clamped(value * unknown.unit) / unknown.unit;
            }
            let gain = (self.cost(unknowns) - self.cost(&values)) * share.signum();
            (gain > 1e-12 * self.cost(unknowns).abs()).then_some(values)
        };
        let even = vec![share / named.len() as f64; named.len()];
        let uneven = random.filter(|_| named.len() > 1).and_then(|random| {
            let reach = (tuning::MOST_RESHAPING * random.random::<f64>().powi(2) * share).min(0.05);
            let draws: Vec<_> = named
                .iter()
                .map(|_| reach * random.random_range(-1.0..1.0))
                .collect();
            let mean = draws.iter().sum::<f64>() / draws.len() as f64;
            moved(
                &draws
                    .iter()
                    .map(|draw| even[0] + draw - mean)
                    .collect::<Vec<_>>(),
            )
        });
        uneven.or_else(|| moved(&even))
    }
}

impl Model<'_> {
    /// The change of an unknown that lowers the cost and, were it linear, moves a wall by the container's width.
    fn stride(&self, unknowns: &[f64], index: usize) -> f64 {
        const STEP: f64 = 1e-4;
        let mut nudged = unknowns.to_vec();
        nudged[index] += STEP;
        let widths = |values: &[f64]| {
            let arguments = self.instance.container_arguments(values);
            self.instance
                .container
                .widths(&arguments, &mut FloatScratch::default())
                .unwrap_or_default()
        };
        let (before, after) = (widths(unknowns), widths(&nudged));
        let growth = before
            .iter()
            .zip(&after)
            .map(|(old, new)| (new / old - 1.0).abs())
            .fold(0.0, f64::max);
        // An unknown that leaves the bounds as they are moves some measure by its own value.
        let length = if growth > 0.0 {
            STEP / growth
        } else {
            before.iter().copied().fold(0.0, f64::max)
        };
        let fall = self.cost(unknowns) - self.cost(&nudged);
        if fall == 0.0 {
            0.0
        } else {
            length.copysign(fall)
        }
    }
}
