//! What one container is proved to hold at most.

use geost_check::Incumbent;
use geost_expr::Expr;
use geost_interval::{Interval, Round, Scalar};
use geost_proof::{Capacities, Capacity, ProofOptions};
use geost_shape::Shape;

use crate::clock::Clock;
use crate::job::Job;
use crate::parts::Parts;
use crate::tuning;

#[derive(Clone, Debug)]
pub struct Room {
    /// Of each object: no more copies fit, or there are no more.
    pub most: Vec<usize>,
    /// The tightest for the whole job come first.
    pub limits: Vec<Capacity>,
}

/// At most the summed weight of `parts`.
pub fn weight_of(parts: &Parts, weights: &[f64]) -> f64 {
    parts.iter().fold(0.0, |sum, (object, count)| {
        (weights[object].mul_round(&(count as f64), Round::Down)).add_round(&sum, Round::Down)
    })
}

impl Room {
    /// A container of which nothing is known.
    pub fn unlimited(job: &Job<'_>) -> Self {
        Self {
            most: (0..job.volumes.len())
                .map(|object| job.demand.count(object))
                .collect(),
            limits: Vec::new(),
        }
    }

    /// Adds the capacity bounds of a container of this shape. `None` if the effort did not suffice.
    pub fn measure(
        &mut self,
        (job, clock, options): (&Job<'_>, &Clock<'_>, &ProofOptions<'_>),
        shape: Shape,
        effort: f64,
    ) -> Option<()> {
        // The limits hold for any number of copies, and are fitted to the commonest object.
        let commonest = job.demand.iter().max_by_key(|&(_, count)| count)?.0;
        let copies = |object: usize| (object, 1 + usize::from(object == commonest));
        let sample: Parts = (0..self.most.len()).map(copies).collect();
        let problem = job.to_fill(shape, &sample, |_| Expr::from(1));
        let incumbent = Incumbent::new(&problem, clock.budget(effort), &|_| {});
        let Capacities {
            misfits,
            mut limits,
        } = Capacities::of(&incumbent, options)?;
        misfits.into_iter().for_each(|object| self.most[object] = 0);
        limits.iter().for_each(|limit| self.count_by(limit));
        // The first is by volume, which serves every choice of parts.
        let fullness = |limit: &Capacity| weight_of(&job.demand, &limit.weights) / limit.capacity;
        if let Some(others) = limits.get_mut(1..) {
            others.sort_by(|a, b| fullness(b).total_cmp(&fullness(a)));
        }
        limits.dedup();
        limits.truncate(tuning::LIMITS_A_KIND);
        self.limits.extend(limits);
        Some(())
    }

    fn count_by(&mut self, limit: &Capacity) {
        for (most, weight) in self.most.iter_mut().zip(&limit.weights) {
            if *weight > 0.0 {
                *most = (*most).min(limit.capacity.div_round(weight, Round::Up) as usize);
            }
        }
    }

    /// Records that no more than `most` copies of these objects, taken together, fit.
    pub fn limit_count(&mut self, objects: &[usize], most: usize) {
        let mut limit = Capacity {
            weights: vec![0.0; self.most.len()],
            capacity: most as f64,
        };
        objects
            .iter()
            .for_each(|&object| limit.weights[object] = 1.0);
        self.count_by(&limit);
        if objects.len() > 1 {
            self.limits.push(limit);
        }
    }

    /// Whether `parts` may fit, for all that is known.
    pub fn may_hold(&self, parts: &Parts) -> bool {
        parts
            .iter()
            .all(|(object, count)| count <= self.most[object])
            && (self.limits.iter()).all(|limit| weight_of(parts, &limit.weights) <= limit.capacity)
    }

    /// At least the greatest summed value that fits.
    pub fn holds(&self, values: &[f64]) -> f64 {
        let by_limits = (self.limits.iter()).map(|limit| most_value(values, &self.most, limit));
        let most = by_limits.fold(total_value(values, &self.most), f64::min);
        if values.iter().all(|value| value.fract() == 0.0) {
            most.floor()
        } else {
            most
        }
    }
}

/// At least the value of all these copies.
pub fn total_value(values: &[f64], counts: &[usize]) -> f64 {
    values.iter().zip(counts).fold(0.0, |sum, (value, &count)| {
        (value.mul_round(&(count as f64), Round::Up)).add_round(&sum, Round::Up)
    })
}

/// At least the greatest value of those copies that keep to a limit: the linear relaxation of a
/// knapsack (Dantzig, 1957), in its dual form, in which any price of capacity gives a bound.
pub fn most_value(values: &[f64], counts: &[usize], limit: &Capacity) -> f64 {
    let weights = &limit.weights;
    let density = |object: usize| values[object] / weights[object];
    let mut order: Vec<_> = (0..values.len())
        .filter(|&object| weights[object] > 0.0)
        .collect();
    order.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
    let mut left = limit.capacity;
    let critical = order.into_iter().find(|&object| {
        left -= weights[object] * counts[object] as f64;
        left < 0.0
    });
    let price = critical.map(density).filter(|price| price.is_finite());
    let price = Interval::point(price.unwrap_or(0.0));
    let gains = (0..values.len()).map(|object| {
        (-price * weights[object] + values[object]).max(&Interval::ZERO) * counts[object] as f64
    });
    let most = gains.fold(price * limit.capacity, |sum, gain| sum + gain);
    most.non_empty().map_or(f64::INFINITY, |most| most.hi())
}
