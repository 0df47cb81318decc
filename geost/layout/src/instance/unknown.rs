//! The scale of each unknown, and first guesses at its value.

use geost_collide::Vector;
use geost_expr::FloatScratch;
use geost_model::{InspectProblem, Variable};
use geost_shape::{Constant, Range};
use rand::Rng;

use super::{Instance, SizedContainer};
use crate::Random;

pub struct Unknown {
    /// What one step of the search's value is worth.
    pub unit: f64,
    /// In the problem's own units.
    pub range: [f64; 2],
    /// Whether the size of the container depends on it.
    pub sizes: bool,
    /// About the square root of the number of contacts that resist it.
    pub resistance: f64,
}

impl Unknown {
    pub fn clamped(&self, value: f64) -> f64 {
        value.max(self.range[0]).min(self.range[1])
    }

    pub fn sample(&self, random: &mut Random) -> f64 {
        let [low, high] = self.range;
        // A wide range is searched at every scale, from its end or from zero.
        if (high - low).is_finite() && (high - low < 1e3 * self.unit || random.random_bool(0.3)) {
            return low + (high - low) * random.random::<f64>();
        }
        let (base, decades) = (
            self.clamped(0.0),
            if random.random_bool(0.8) { 2.0 } else { 8.0 },
        );
        let step = self.unit * 10_f64.powf(decades * (random.random::<f64>() - 0.25));
        let is_upward = base == low || base != high && random.random();
        self.clamped(if is_upward { base + step } else { base - step })
    }
}

impl Instance<'_> {
    /// Sets the unknowns' units so that a step of each moves a wall, or an object, about as far.
    pub(super) fn measure_unknowns(&mut self) {
        let read = |range: &Range| {
            let end = |end: &Option<geost_expr::Expr>, missing: f64| {
                end.as_ref().map_or(missing, Constant::approximate)
            };
            let range = [
                end(&range.lower, f64::NEG_INFINITY),
                end(&range.upper, f64::INFINITY),
            ];
            let nearest = 0.0_f64.max(range[0]).min(range[1]).abs();
            let units = [
                (0.1 * (range[1] - range[0])).min(1e3 * nearest.max(1.0)),
                0.1 * nearest,
            ];
            let is_bounded = (range[1] - range[0]).is_finite();
            let unit = units[usize::from(!is_bounded)..]
                .iter()
                .copied()
                .find(|unit| unit.is_normal());
            Unknown {
                unit: unit.unwrap_or(1.0),
                range,
                sizes: false,
                resistance: 1.0,
            }
        };
        self.unknowns = self
            .problem
            .unknowns()
            .iter()
            .map(|unknown| read(&unknown.range))
            .collect();
        self.measure_container_unknowns();
        self.measure_rule_unknowns();
    }

    fn measure_container_unknowns(&mut self) {
        let named = self.container.unknowns.clone();
        let scratch = &mut FloatScratch::default();
        let count = self.problem.items().len().max(1) as f64;
        let volume = self
            .loose_items()
            .map(|item| self.kinds[self.problem.items()[item].object].volume)
            .sum();
        let guess = self.sized_for(volume, 0.5, &vec![1.0; named.len()]);
        let (measures, widths) = (
            self.container.measures(&guess, scratch),
            self.container.widths(&guess, scratch),
        );
        let (Some(measures), Some(widths)) = (measures, widths) else {
            return;
        };
        let largest_change = |before: &[f64], after: Option<&[f64]>| {
            before
                .iter()
                .zip(after.unwrap_or(before))
                .map(|(a, b)| (a - b).abs())
                .fold(0.0, f64::max)
        };
        for (rank, &index) in named.iter().enumerate() {
            let unknown = &mut self.unknowns[index];
            let (mut moved, step) = (
                guess.clone(),
                1e-4 * guess[rank].abs().max(1e-3 * unknown.unit.min(self.unit)),
            );
            moved[rank] += step;
            let growth = largest_change(&widths, self.container.widths(&moved, scratch).as_deref());
            let shift = largest_change(
                &measures,
                self.container.measures(&moved, scratch).as_deref(),
            ) / self.unit;
            unknown.sizes = growth > 0.0;
            if unknown.sizes {
                unknown.resistance = count.powf(0.5 - 0.5 / self.dimensions as f64);
            }
            let unit = step / if unknown.sizes { growth } else { shift } / unknown.resistance;
            unknown.unit = if unit.is_normal() { unit } else { unknown.unit };
        }
    }

    /// An unknown that a rule compares with something of known scale takes that scale.
    fn measure_rule_unknowns(&mut self) {
        let mut is_measured = vec![false; self.unknowns.len()];
        self.container
            .unknowns
            .iter()
            .for_each(|&index| is_measured[index] = true);
        let (scratch, random) = (&mut FloatScratch::default(), &mut crate::seeded(0, 0));
        for rule in &self.rules {
            for (comparison, variables) in rule.condition.comparisons.iter().zip(&rule.variables) {
                let unit = |variable: &Variable| match *variable {
                    Variable::Unknown(index) => {
                        is_measured[index].then(|| self.unknowns[index].unit)
                    }
                    Variable::Position { .. } => Some(self.unit),
                    Variable::Angle { .. } => Some(60.0),
                    Variable::Start { .. } => Some(self.clock.unit),
                };
                let units: Vec<_> = variables.iter().map(unit).collect();
                let Some(typical) = units.iter().flatten().copied().reduce(f64::max) else {
                    continue;
                };
                let point: Vec<_> = units
                    .iter()
                    .map(|unit| unit.unwrap_or(typical) * random.random_range(1.0..4.0))
                    .collect();
                let mut gradient = vec![0.0; point.len()];
                comparison
                    .excess
                    .value_and_gradient(&point, &mut gradient, scratch);
                let known = units
                    .iter()
                    .zip(&gradient)
                    .map(|(unit, slope)| unit.unwrap_or(0.0) * slope.abs());
                let known = known.fold(0.0, f64::max);
                for (variable, slope) in variables.iter().zip(&gradient) {
                    if let Variable::Unknown(index) = *variable
                        && !is_measured[index]
                        && (known / slope).is_normal()
                    {
                        (self.unknowns[index].unit, is_measured[index]) =
                            (known / slope.abs(), true);
                    }
                }
            }
        }
    }

    /// Values of the container's unknowns, in the given proportions, at which `volume` fills about
    /// `density` of its bounding box and the widest item has room.
    fn sized_for(&self, volume: f64, density: f64, proportions: &[f64]) -> Vec<f64> {
        let named = &self.container.unknowns;
        if named.is_empty() {
            return Vec::new();
        }
        let narrowest = |kind: &super::Kind| {
            let widths = self.forms[kind.forms.start]
                .spans
                .iter()
                .map(|[low, high]| high - low);
            if kind.pin.is_some() {
                0.0
            } else {
                widths.fold(f64::INFINITY, f64::min)
            }
        };
        let least_width = self.kinds.iter().map(narrowest).fold(1e-9, f64::max) + 2.0 * self.margin;
        let values = |size: f64| -> Vec<f64> {
            named
                .iter()
                .zip(proportions)
                .map(|(&index, share)| self.unknowns[index].clamped(size * share))
                .collect()
        };
        let mut scratch = FloatScratch::default();
        let mut roominess = |size: f64| {
            let Some(widths) = self.container.widths(&values(size), &mut scratch) else {
                return 0.0;
            };
            let room: f64 = widths
                .iter()
                .map(|width| (width - 2.0 * self.margin + self.clearance).max(0.0))
                .product();
            let widest = widths.iter().copied().fold(0.0, f64::max);
            (room * density / volume.max(1e-9))
                .powf((self.dimensions as f64).recip())
                .min(widest / least_width)
        };
        // Where an unknown is an area or a count, its scale is far from the unit of length.
        let sizes: Vec<_> = (-45..=75)
            .map(|power| self.unit * 2_f64.powi(power))
            .collect();
        let scores: Vec<_> = sizes.iter().map(|&size| roominess(size)).collect();
        let Some(crossing) = scores
            .windows(2)
            .position(|pair| (pair[0] < 1.0) != (pair[1] < 1.0))
        else {
            let miss = |index: &usize| (scores[*index].ln().abs(), index.abs_diff(45));
            let nearest = (0..sizes.len()).min_by(|a, b| {
                miss(a)
                    .0
                    .total_cmp(&miss(b).0)
                    .then(miss(a).1.cmp(&miss(b).1))
            });
            return values(sizes[nearest.unwrap_or(0)]);
        };
        let (mut tight, mut roomy) = (sizes[crossing], sizes[crossing + 1]);
        if scores[crossing] >= 1.0 {
            std::mem::swap(&mut tight, &mut roomy);
        }
        for _ in 0..12 {
            let middle = 0.5 * (tight + roomy);
            *(if roominess(middle) < 1.0 {
                &mut tight
            } else {
                &mut roomy
            }) = middle;
        }
        values(roomy)
    }

    /// Sets the unknowns at random, with a container that `volume` fills to about `density`.
    pub fn guess_unknowns(
        &self,
        values: &mut [f64],
        (volume, density): (f64, f64),
        spread: f64,
        random: &mut Random,
    ) {
        for (value, unknown) in values.iter_mut().zip(&self.unknowns) {
            *value = unknown.sample(random) / unknown.unit;
        }
        let named = &self.container.unknowns;
        let proportions: Vec<_> = named
            .iter()
            .map(|_| (spread * random.random_range(-1.0..1.0)).exp())
            .collect();
        let mut fill = 1.0;
        for _ in 0..2 {
            for (&index, value) in
                named
                    .iter()
                    .zip(self.sized_for(volume, density * fill, &proportions))
            {
                if self.unknowns[index].sizes || spread == 0.0 {
                    values[index] = value / self.unknowns[index].unit;
                }
            }
            let Some(sized) = self.varying_container(values, &mut FloatScratch::default()) else {
                return;
            };
            fill = sized.volume()
                / sized
                    .spans
                    .iter()
                    .map(|[low, high]| high - low)
                    .product::<f64>();
            if !(0.0..0.99).contains(&fill) {
                return;
            }
        }
    }

    /// The values of the container's unknowns, in the problem's own units.
    pub fn container_arguments(&self, values: &[f64]) -> Vector {
        self.container
            .unknowns
            .iter()
            .map(|&index| values[index] * self.unknowns[index].unit)
            .collect()
    }

    /// The container at a state's values, when it has unknowns and is defined there.
    pub fn varying_container(
        &self,
        values: &[f64],
        scratch: &mut FloatScratch,
    ) -> Option<SizedContainer> {
        self.container.fixed.is_none().then(|| {
            self.container
                .sized_container(&self.container_arguments(values), scratch)
        })?
    }
}
