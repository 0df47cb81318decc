//! Rounds a state to decimals.

use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Layout, Object, Placement, Rotation};
use geost_shape::{Constant, Range, decimal};
use num_integer::Integer;
use num_traits::Zero;

use crate::instance::Instance;
use crate::state::{Slot, State};

/// Values are rounded up from here, and not from a half: values that differ by a whole number of
/// steps must stay so, and halves are common.
pub const PHASE: f64 = 0.493_7;

/// `count` times ten to the power `exponent`.
#[derive(Clone, Copy, Default)]
struct Decimal {
    count: f64,
    exponent: i32,
}

impl Decimal {
    /// `value`, to the largest power of ten that is at most `step`.
    fn near(value: f64, step: f64) -> Self {
        let exponent = step
            .max(1e-16 * value.abs())
            .log10()
            .floor()
            .clamp(-300.0, 300.0) as i32;
        Self {
            count: (value / 10_f64.powi(exponent) + PHASE).floor(),
            exponent,
        }
    }

    fn float(self) -> f64 {
        let power = 10_f64.powi(self.exponent.abs());
        if self.exponent < 0 {
            self.count / power
        } else {
            self.count * power
        }
    }

    fn exact(self) -> Rational {
        let count = self.count as i64;
        if !(-18..=0).contains(&self.exponent) {
            return Rational::from_integer(count.into()) * decimal::power_of_ten(self.exponent);
        }
        let power = 10_i64.pow(self.exponent.unsigned_abs());
        let divisor = count.gcd(&power);
        Rational::new_raw((count / divisor).into(), (power / divisor).into())
    }

    fn exact_from(self, origin: &Rational, divisor: u32) -> Rational {
        let mut offset = self.exact();
        if divisor > 1 {
            offset /= Rational::from_integer(divisor.into());
        }
        if origin.is_zero() {
            offset
        } else {
            origin + offset
        }
    }
}

/// A number that is within `nearness` of `value`, relatively, and far shorter than chance would make it.
pub fn nearby_round(value: f64, unit: f64, nearness: f64) -> Option<f64> {
    let tolerance = nearness * value.abs().max(unit);
    Some(Decimal::near(value, 1e3 * tolerance).float())
        .filter(|round| (round - value).abs() <= tolerance)
}

pub struct Rounded {
    pub state: State,
    /// For each value, the unknown, coordinate, angle or start that it stands for. On a grid, a count of steps.
    decimals: Vec<Decimal>,
    /// The decimals of unknowns, coordinates and starts are to be divided by this.
    divisor: u32,
}

impl Rounded {
    /// Rounds so that nothing moves by more than about `resolution`, in the search's units.
    pub fn new(instance: &Instance<'_>, state: &State, resolution: f64, divisor: u32) -> Self {
        let parts = f64::from(divisor);
        let (mut state, mut decimals) =
            (state.clone(), vec![Decimal::default(); state.values.len()]);
        let round = |value: &mut f64, decimal: &mut Decimal, unit: f64| {
            let unit = unit * parts;
            *decimal = Decimal::near(*value * unit, resolution * unit);
            *value = decimal.float() / unit;
        };
        for (index, unknown) in instance.unknowns.iter().enumerate() {
            // A size is rounded like the positions, so that what touched its wall still does.
            let unit = unknown.unit * parts;
            let step = resolution * unit * unknown.resistance;
            decimals[index] = Decimal::near(state.values[index] * unit, step);
            let is_single = unknown.range[0] == unknown.range[1];
            state.values[index] = if is_single {
                unknown.range[0]
            } else {
                decimals[index].float() / parts
            } / unknown.unit;
        }
        for (index, slot) in state.slots.iter().enumerate() {
            let (pose, decimals) = (
                &mut state.values[instance.pose(index)],
                &mut decimals[instance.pose(index)],
            );
            let kind = &instance.kinds[slot.kind];
            if let (Some(at), Some(timing)) = (instance.start_at, &kind.timing)
                && timing.start[0] < timing.start[1]
            {
                round(&mut pose[at], &mut decimals[at], instance.clock.unit);
            }
            if kind.pin.is_some() {
                continue;
            }
            if let Some(arm) = kind.arm {
                let degrees = (pose[2] / arm).to_degrees();
                let step = (resolution / instance.forms[slot.form].reach).to_degrees();
                decimals[2] = round_angle(degrees, step, kind.is_named);
                pose[2] = decimals[2].float().to_radians() * arm;
            }
            for (axis, lever) in instance.lever(slot, pose).iter().enumerate() {
                let mut position = pose[axis] - lever;
                match (&kind.grid, kind.within.get(axis)) {
                    (Some(grid), _) => {
                        decimals[axis].count = ((position - grid.base[axis]) / grid.step).round()
                    }
                    (_, Some(&[low, high])) if low == high => position = low,
                    _ => round(&mut position, &mut decimals[axis], instance.unit),
                }
                pose[axis] = position + lever;
            }
        }
        Self {
            state,
            decimals,
            divisor,
        }
    }

    pub fn layout(&self, instance: &Instance<'_>) -> Layout {
        let problem = instance.problem;
        let mut order: Vec<_> = (0..self.state.slots.len()).collect();
        order.sort_unstable_by_key(|&index| self.state.slots[index].item);
        let mut layout = Layout::new([]);
        layout.placements.reserve_exact(order.len());
        for copies in order.chunk_by(|&a, &b| self.state.slots[a].kind == self.state.slots[b].kind)
        {
            for (rank, &index) in copies.iter().enumerate() {
                let slot = &self.state.slots[index];
                let Some(mut placement) = placement(
                    instance,
                    slot,
                    &self.decimals[instance.pose(index)],
                    self.divisor,
                ) else {
                    continue;
                };
                // When some copies are left out, those are the last, unless a rule tells copies apart.
                if !instance.kinds[slot.kind].is_named {
                    placement.copy = rank;
                }
                layout.placements.push(placement);
            }
        }
        for (unknown, decimal) in problem.unknowns().iter().zip(&self.decimals) {
            layout.unknowns.insert(
                unknown.name.clone(),
                only_value(&unknown.range)
                    .unwrap_or_else(|| decimal.exact_from(&Rational::zero(), self.divisor)),
            );
        }
        layout
    }
}

/// A rule may tell 370 degrees from 10, so a named angle keeps its whole turns.
fn round_angle(degrees: f64, step: f64, is_named: bool) -> Decimal {
    let degrees = if is_named {
        degrees
    } else {
        degrees.rem_euclid(360.0)
    };
    let mut decimal = match step {
        30.0.. => Decimal {
            count: 90.0 * (degrees / 90.0).round(),
            exponent: 0,
        },
        3.0.. => Decimal {
            count: 15.0 * (degrees / 15.0).round(),
            exponent: 0,
        },
        _ => Decimal::near(degrees, step),
    };
    if !is_named && decimal.float() >= 360.0 {
        decimal.count = 0.0;
    }
    decimal
}

fn only_value(range: &Range) -> Option<Rational> {
    range.single().and_then(Expr::as_rational).cloned()
}

/// `None` for a pinned item that has no exact decimals, and that has no start to choose.
fn placement(
    instance: &Instance<'_>,
    slot: &Slot,
    decimals: &[Decimal],
    divisor: u32,
) -> Option<Placement> {
    let (kind, form) = (&instance.kinds[slot.kind], &instance.forms[slot.form]);
    let object: &Object = &instance.problem.objects()[slot.kind];
    let has_choice = kind
        .timing
        .as_ref()
        .is_some_and(|timing| timing.start[0] < timing.start[1]);
    let as_decimal = |value: &Expr| {
        value
            .as_rational()
            .cloned()
            .or_else(|| decimal::shortest(value.approximate()).filter(|_| has_choice))
    };
    let coordinate = |axis: usize| match (
        object.pinned_at(),
        object.grid_step().zip(kind.grid.as_ref()),
    ) {
        (Some(at), _) => as_decimal(&at[axis]),
        (_, Some((step, grid))) => {
            Some(decimals[axis].exact_from(&grid.base_count[axis], 1) * step)
        }
        _ => (object.position_ranges().get(axis).and_then(only_value))
            .or_else(|| Some(decimals[axis].exact_from(&instance.axes[axis].origin, divisor))),
    };
    let position = (0..instance.dimensions)
        .map(coordinate)
        .collect::<Option<_>>()?;
    let mut placement = instance.problem.placement_in_form(
        slot.item,
        position,
        form.variant,
        form.orientation,
        as_decimal,
    )?;
    if *object.rotation() == Rotation::Free {
        placement.angle = Some(
            kind.arm
                .map_or_else(Rational::zero, |_| decimals[2].exact()),
        );
    }
    if let (Some(at), Some(presence)) = (instance.start_at, object.presence()) {
        placement.start = if has_choice {
            Some(decimals[at].exact_from(&instance.clock.origin, divisor))
        } else {
            only_value(&presence.start)
        };
    }
    Some(placement)
}
