//! The cheapest choice of containers that covers some needs: a small integer program.
//!
//! It is solved by branch and bound over the kinds. Every rounding favours the containers, so the
//! least cost is never overstated.

use geost_interval::{Round, Scalar};

use crate::tuning;

/// The containers chosen must hold `need` between them.
#[derive(Clone, Debug)]
pub struct Row {
    pub need: f64,
    /// What one container of each kind holds. None is negative.
    pub holds: Vec<f64>,
}

/// The kinds to choose from.
#[derive(Clone, Copy, Debug)]
pub struct Supply {
    /// A whole number, not negative.
    pub cost: f64,
    pub count: usize,
}

#[derive(Debug)]
pub struct Cover {
    /// No cover costs less. Infinite if there is none.
    pub bound: f64,
    /// How many of each kind the cheapest cover that was found takes.
    pub counts: Option<Vec<usize>>,
}

struct Search<'a> {
    supplies: &'a [Supply],
    rows: &'a [Row],
    /// For each row, the kinds that hold something, cheapest first, each with its cost a unit.
    by_price: Vec<Vec<(usize, f64)>>,
    /// The order of branching.
    order: Vec<usize>,
    /// `None` while a kind is undecided.
    counts: Vec<Option<usize>>,
    best: (f64, Option<Vec<usize>>),
    work_left: usize,
}

pub fn cheapest(supplies: &[Supply], rows: &[Row]) -> Cover {
    let priced = |row: &Row| {
        let price = |kind: usize| supplies[kind].cost.div_round(&row.holds[kind], Round::Down);
        let useful = (0..supplies.len()).filter(|&kind| row.holds[kind] > 0.0);
        let mut prices: Vec<_> = useful.map(|kind| (kind, price(kind))).collect();
        prices.sort_by(|a, b| a.1.total_cmp(&b.1));
        prices
    };
    let by_price: Vec<_> = rows.iter().map(priced).collect();
    let mut order: Vec<usize> = Vec::new();
    for &(kind, _) in by_price.iter().flatten() {
        if supplies[kind].count > 0 && !order.contains(&kind) {
            order.push(kind);
        }
    }
    let mut search = Search {
        supplies,
        rows,
        by_price,
        order,
        counts: vec![None; supplies.len()],
        best: (f64::INFINITY, None),
        work_left: tuning::COVER_WORK,
    };
    let needs: Vec<_> = rows.iter().map(|row| row.need).collect();
    let bound = search.least(0, &needs, 0.0);
    let counts = search.best.1;
    Cover { bound, counts }
}

impl Search<'_> {
    /// At most the least cost below this node.
    fn least(&mut self, depth: usize, needs: &[f64], spent: f64) -> f64 {
        if needs.iter().all(|&need| need <= 0.0) {
            if spent < self.best.0 {
                let counts = self.counts.iter().map(|count| count.unwrap_or(0));
                self.best = (spent, Some(counts.collect()));
            }
            return spent;
        }
        let rest = (0..needs.len()).map(|row| self.relaxed(row, needs[row]));
        let floor = spent
            .add_round(&rest.fold(0.0, f64::max), Round::Down)
            .ceil();
        let is_open = floor < self.best.0 && depth < tuning::COVER_DEPTH;
        let Some(&kind) = self.order.get(depth).filter(|_| is_open) else {
            return floor;
        };
        let mut least = f64::INFINITY;
        for count in (0..=self.most_useful(kind, needs)).rev() {
            let Some(left) = self.work_left.checked_sub(needs.len() * self.order.len()) else {
                least = floor;
                break;
            };
            (self.work_left, self.counts[kind]) = (left, Some(count));
            let times = count as f64;
            let still = |(need, row): (&f64, &Row)| {
                need.sub_round(&row.holds[kind].mul_round(&times, Round::Up), Round::Down)
            };
            let needs: Vec<_> = needs.iter().zip(self.rows).map(still).collect();
            let cost = self.supplies[kind].cost.mul_round(&times, Round::Down);
            let below = self.least(depth + 1, &needs, spent.add_round(&cost, Round::Down));
            least = least.min(below);
            // With fewer of this kind there is no cover either, or none cheaper than the floor.
            if below.is_infinite() || least <= floor {
                break;
            }
        }
        self.counts[kind] = None;
        least.max(floor)
    }

    /// So many of a kind meet every need that it can help with.
    fn most_useful(&self, kind: usize, needs: &[f64]) -> usize {
        let helped = needs
            .iter()
            .zip(self.rows)
            .filter(|(_, row)| row.holds[kind] > 0.0);
        let counts = helped.map(|(need, row)| need.div_round(&row.holds[kind], Round::Up).ceil());
        (counts.fold(0.0, f64::max) as usize).min(self.supplies[kind].count)
    }

    /// At most the cost of meeting one need with fractions of the undecided kinds. Each kind is
    /// taken to hold no less than it does, at a price no higher.
    fn relaxed(&self, row: usize, mut need: f64) -> f64 {
        let mut cost = 0.0;
        for &(kind, price) in &self.by_price[row] {
            if need > 0.0 && self.counts[kind].is_none() {
                let count = self.supplies[kind].count as f64;
                let taken = need.min(self.rows[row].holds[kind].mul_round(&count, Round::Up));
                cost = taken
                    .mul_round(&price, Round::Down)
                    .add_round(&cost, Round::Down);
                need = need.sub_round(&taken, Round::Down);
            }
        }
        if need > 0.0 { f64::INFINITY } else { cost }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::clock::Random;

    #[test]
    fn the_least_cost_is_that_of_trying_every_choice() {
        let random = &mut Random::seed_from_u64(1);
        let mut feasible = 0;
        for _ in 0..2000 {
            let mut whole = |most: u32| f64::from(random.random_range(0..=most));
            let supplies = [(); 3].map(|()| Supply {
                cost: whole(9),
                count: whole(4) as usize,
            });
            let rows = [(); 2].map(|()| Row {
                need: whole(20),
                holds: vec![whole(7), whole(7), whole(7)],
            });
            let cost_if_cover = |counts: &[usize]| {
                let sum = |each: &dyn Fn(usize) -> f64| -> f64 {
                    (0..3).map(|kind| each(kind) * counts[kind] as f64).sum()
                };
                ((0..3).all(|kind| counts[kind] <= supplies[kind].count)
                    && rows
                        .iter()
                        .all(|row| sum(&|kind| row.holds[kind]) >= row.need))
                .then(|| sum(&|kind| supplies[kind].cost))
            };
            let choices = (0..125).map(|code| [code % 5, code / 5 % 5, code / 25]);
            let least = choices
                .filter_map(|counts| cost_if_cover(&counts))
                .reduce(f64::min);
            let cover = cheapest(&supplies, &rows);
            assert_eq!(
                cover.bound,
                least.unwrap_or(f64::INFINITY),
                "{supplies:?} {rows:?}"
            );
            assert_eq!(
                cover.counts.and_then(|counts| cost_if_cover(&counts)),
                least
            );
            feasible += usize::from(least.is_some());
        }
        assert!((500..1900).contains(&feasible));
    }
}
