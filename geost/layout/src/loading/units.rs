//! The whole unit in which a problem's lengths are counted.

use geost_interval::Rational;
use geost_load::LONGEST;
use geost_model::Problem;
use geost_shape::{Constant, decimal};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::hold::Hold;
use super::poses::{Loose, sides};

pub fn whole(value: i32) -> Rational {
    Rational::from_integer(value.into())
}

/// A number of units, held to what any room can use.
pub fn units(value: &Rational) -> i32 {
    let limit = f64::from(LONGEST + 1);
    value.numer().to_f64().unwrap_or(limit).clamp(-limit, limit) as i32
}

/// A length that no side of a room need exceed.
pub fn reach(
    problem: &Problem,
    hold: &Hold,
    loose: &[Loose],
    padding: f64,
    blocked: &[Vec<[Rational; 2]>],
) -> f64 {
    let length = |member: &Loose| {
        let longest = sides(std::slice::from_ref(member))
            .map(Constant::approximate)
            .fold(0.0, f64::max);
        (longest + padding) * problem.objects()[member.0].copies() as f64
    };
    let beyond = blocked
        .iter()
        .flatten()
        .map(|[_, high]| high.approximate())
        .fold(0.0, f64::max);
    let row = beyond + loose.iter().map(length).sum::<f64>();
    let side = |axis| {
        hold.longest(axis)
            .map_or(row, |side| row.min(side.approximate() + padding))
    };
    (0..problem.dimensions()).map(side).fold(0.0, f64::max)
}

/// The least scale that makes these lengths whole, if `reach` then still fits a room, and else the
/// greatest power of ten that fits. Round parts get all further digits that there is room for.
pub fn scale<'l>(
    mut lengths: impl Iterator<Item = &'l Rational>,
    reach: f64,
    is_round: bool,
) -> Option<Rational> {
    let most = f64::from(LONGEST) / reach;
    most.is_normal().then_some(())?;
    let digits = |scale: f64| decimal::power_of_ten((most / scale).log10().floor() as i32);
    let exact = lengths.try_fold(Rational::one().numer().clone(), |scale, length| {
        let scale = if length.is_integer() {
            scale
        } else {
            scale.lcm(length.denom())
        };
        (scale.to_f64()? <= most).then_some(scale)
    });
    Some(match exact.map(Rational::from_integer) {
        Some(scale) if is_round => digits(scale.approximate()) * scale,
        Some(scale) => scale,
        None => digits(1.0),
    })
}
