//! The search for the least container, as a series of rooms to load. Each is a cut below the best
//! so far. A failure makes the cut smaller, by what was left over, and the next try longer.

use geost_expr::{Expr, exact};
use geost_interval::Rational;
use geost_load::Size;
use geost_model::InspectProblem;
use geost_shape::Constant;
use rand::Rng;

use super::restriction::Restriction;
use super::tuning;
use crate::Random;

pub struct Sizing {
    cost: Expr,
    /// The ends of the values of each unknown that are worth trying.
    ranges: Vec<[f64; 2]>,
    largest: Size,
    /// The unknowns of the best load, and their cost.
    best: Option<(Vec<f64>, f64)>,
    /// The share of the best room's volume to go without.
    cut: f64,
    /// How full the room is to be, until there is a load.
    density: f64,
    /// The steps that a room gets.
    pub patience: f64,
}

/// About the greatest value in a range for which something holds, or else its lower end.
fn greatest([mut low, mut high]: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..tuning::BISECTIONS {
        let middle = low.midpoint(high);
        *(if holds(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

impl Sizing {
    /// `None` unless the cost depends on the unknowns alone.
    pub fn new(restriction: &Restriction<'_>, cost: Expr) -> Option<Self> {
        let (hold, largest) = (&restriction.hold, restriction.largest_room());
        let is_unknown = |name: &String| restriction.problem.unknown_index(name).is_some();
        (cost.variables().iter().all(is_unknown) && !hold.ranges.is_empty()).then_some(())?;
        let narrowest = |axis: usize| {
            let sides = restriction
                .kinds()
                .iter()
                .filter_map(|kind| kind.forms.iter().map(|form| form.size[axis]).min());
            sides.max().unwrap_or(1)
        };
        let range = |(unknown, [lower, _]): (usize, &[Option<Rational>; 2])| {
            let for_room = |units: &dyn Fn(usize) -> i32| {
                let values = hold.sides_of(unknown).map(|(axis, base, slope)| {
                    (restriction.container_side(units(axis).into()) - base.approximate())
                        / slope.approximate()
                });
                values
                    .chain(lower.iter().map(Constant::approximate))
                    .fold(f64::MIN, f64::max)
            };
            let most = for_room(&|axis| largest[axis]);
            [for_room(&narrowest).min(most), most]
        };
        Some(Self {
            cost,
            ranges: hold.ranges.iter().enumerate().map(range).collect(),
            largest,
            best: None,
            cut: tuning::FIRST_CUT,
            density: tuning::FIRST_DENSITY,
            patience: 1.0,
        })
    }

    /// Whether the cost rises with each unknown, as far as some samples show.
    pub fn is_rising(&self, restriction: &Restriction<'_>) -> bool {
        let stretched = |factor: f64, &[least, most]: &[f64; 2]| {
            (least + (factor - 1.0) * least.abs()).min(most)
        };
        tuning::SAMPLES.windows(2).all(|factors| {
            let low: Vec<_> = self
                .ranges
                .iter()
                .map(|range| stretched(factors[0], range))
                .collect();
            self.ranges.iter().enumerate().all(|(index, range)| {
                let mut high = low.clone();
                high[index] = stretched(factors[1], range);
                self.cost_at(restriction, &low) <= self.cost_at(restriction, &high)
            })
        })
    }

    /// Whether the rooms differ in their proportions, and not only in their size.
    pub fn has_choices(&self) -> bool {
        self.ranges.len() > 1
    }

    fn cost_at(&self, restriction: &Restriction<'_>, unknowns: &[f64]) -> f64 {
        let value =
            |name: &str| Rational::from_float(unknowns[restriction.problem.unknown_index(name)?]);
        (exact::evaluate(&self.cost, value, 64).bounds())
            .map_or(f64::INFINITY, |(_, high)| high.approximate())
    }

    fn room_at(&self, restriction: &Restriction<'_>, unknowns: &[f64]) -> Size {
        let mut room = self.largest;
        for (units, side) in room
            .iter_mut()
            .zip(&restriction.hold.sides)
            .filter(|(_, side)| side.growth.is_some())
        {
            *units = ((restriction.room_side(side.at(unknowns)) + tuning::UNIT_NOISE) as i32)
                .clamp(0, *units);
        }
        room
    }

    /// The room to try next. It beats a cost of `record` too.
    pub fn room(&self, restriction: &Restriction<'_>, record: f64, random: &mut Random) -> Size {
        let spread = random.random_range(tuning::LOG_SPREADS).exp();
        let direction: Vec<f64> = match &self.best {
            Some((best, _)) => (best.iter())
                .map(|value| value.abs() * (spread * random.random_range(-1.0..1.0)).exp())
                .collect(),
            None => self.ranges.iter().map(|[least, _]| least.abs()).collect(),
        };
        // From the least values, since those may be negative.
        let along = |stretch: f64| -> Vec<f64> {
            let value = |(value, &[least, most]): (&f64, &[f64; 2])| {
                (least - least.abs() + stretch.exp() * value.max(1e-9 * (most - least)))
                    .clamp(least, most)
            };
            direction.iter().zip(&self.ranges).map(value).collect()
        };
        let of_volume = |most: f64| {
            along(greatest(tuning::LOG_STRETCHES, |stretch| {
                self.exact_volume(restriction, &along(stretch)) <= most
            }))
        };
        let Some((_, best)) = self.best else {
            let room = restriction.volume / self.density;
            return match room < self.largest.map(f64::from).iter().product::<f64>() {
                true => self.room_at(restriction, &of_volume(room)),
                false => self.largest,
            };
        };
        let cost = |unknowns: &[f64]| self.cost_at(restriction, unknowns);
        let level = along(greatest(tuning::LOG_STRETCHES, |stretch| {
            cost(&along(stretch)) <= best.min(record)
        }));
        let mut unknowns = of_volume(self.exact_volume(restriction, &level) * (1.0 - self.cut));
        if self.has_choices() {
            self.hand_on_fractions(
                restriction,
                &mut unknowns,
                random.random_range(0..self.ranges.len()),
            );
        }
        self.room_at(restriction, &unknowns)
    }

    /// The volume of the room before its sides are rounded down.
    fn exact_volume(&self, restriction: &Restriction<'_>, unknowns: &[f64]) -> f64 {
        let sides = restriction.hold.sides.iter().zip(self.largest);
        sides
            .map(|(side, largest)| {
                restriction
                    .room_side(side.at(unknowns))
                    .clamp(0.0, largest.into())
            })
            .product()
    }

    /// Lowers the unknowns to what their room needs, and spends the cost so saved on one of them.
    fn hand_on_fractions(&self, restriction: &Restriction<'_>, unknowns: &mut [f64], heir: usize) {
        let (cost, room) = (
            self.cost_at(restriction, unknowns),
            self.room_at(restriction, unknowns),
        );
        let with = |unknowns: &[f64], index: usize, value: f64| {
            let mut unknowns = unknowns.to_vec();
            unknowns[index] = value;
            unknowns
        };
        for index in 0..unknowns.len() {
            let range = [-unknowns[index], -self.ranges[index][0]];
            unknowns[index] = -greatest(range, |less| {
                self.room_at(restriction, &with(unknowns, index, -less)) == room
            });
        }
        let range = [unknowns[heir], self.ranges[heir][1]];
        unknowns[heir] = greatest(range, |more| {
            self.cost_at(restriction, &with(unknowns, heir, more)) <= cost
        });
    }

    /// Notes that all the parts fit these unknowns, after so many steps. Returns whether they are the best.
    pub fn succeed(
        &mut self,
        restriction: &Restriction<'_>,
        unknowns: &[Rational],
        steps: u64,
    ) -> bool {
        let unknowns: Vec<_> = unknowns.iter().map(Constant::approximate).collect();
        let cost = self.cost_at(restriction, &unknowns);
        if self.best.as_ref().is_some_and(|(_, best)| *best <= cost) {
            return false;
        }
        self.best = Some((unknowns, cost));
        let waste = self.waste(restriction);
        let boldness = if 4.0 * steps as f64 <= self.patience {
            1.5
        } else {
            1.0
        };
        self.cut = (self.cut * boldness)
            .clamp(tuning::USUAL_CUT * waste, tuning::BOLDEST_CUT * waste)
            .max(tuning::LEAST_CUT);
        true
    }

    /// The share of the best room that is empty.
    fn waste(&self, restriction: &Restriction<'_>) -> f64 {
        let room = self
            .best
            .as_ref()
            .map(|(unknowns, _)| self.exact_volume(restriction, unknowns));
        room.map_or(1.0, |room| (1.0 - restriction.volume / room).max(0.0))
    }

    /// Notes that a room was given up with this share of the parts' volume left over, and
    /// whether more patience could have helped.
    pub fn fail(&mut self, restriction: &Restriction<'_>, shortfall: f64, could_gain: bool) {
        if self.best.is_none() {
            self.density *= (1.0 - 2.0 * shortfall).clamp(0.5, 0.9);
            return;
        }
        let usual = tuning::USUAL_CUT * self.waste(restriction);
        let growth = if self.cut <= usual && !self.has_choices() {
            tuning::PATIENCE_GROWTH[1]
        } else {
            tuning::PATIENCE_GROWTH[0]
        };
        self.patience *= if could_gain { growth } else { 1.0 };
        let most = tuning::CUT_DECAY * self.cut;
        self.cut = (self.cut - shortfall)
            .clamp(usual.min(most), most)
            .max(tuning::LEAST_CUT);
    }

    /// Whether the room is as large as any that would be of use.
    pub fn is_at_its_end(&self, room: Size) -> bool {
        match self.best {
            Some(_) => self.cut <= tuning::LEAST_CUT && !self.has_choices(),
            None => room == self.largest,
        }
    }
}
