//! The points of a box at which a claim is tried. They need not be doubles.

use geost_expr::{BinaryOp, UnaryOp};
use rand::Rng;
use rug::Float;
use rug::float::Constant;

use crate::case::{Operator, Random};
use crate::oracle::Range;

pub type Point = Vec<Float>;

/// Two to this power stands in for infinity, and its reciprocal for a limit at 0.
const FAR: i32 = 4000;

fn power_of_two(exponent: i32) -> Float {
    Float::with_val(2, 1) << exponent
}

fn ends(side: &Range) -> Vec<Float> {
    let ends = [&side.lo, &side.hi].map(|end| match end.is_infinite() {
        true => power_of_two(FAR).copysign(end),
        false => end.clone(),
    });
    inside(side, ends)
}

fn inside(side: &Range, values: impl IntoIterator<Item = Float>) -> Vec<Float> {
    let mut values: Vec<Float> = values
        .into_iter()
        .filter(|x| side.lo <= *x && *x <= side.hi)
        .collect();
    values.dedup();
    values
}

/// `centre`, and a point very near it on either side.
fn about(centre: i32) -> [Float; 3] {
    let near = |sign: i32| match centre {
        0 => power_of_two(-FAR) * sign,
        _ => Float::with_val(300, centre) + power_of_two(-290) * sign,
    };
    [Float::with_val(2, centre), near(-1), near(1)]
}

/// Points on both sides of each multiple of a right angle, for one turn from an end of `side`.
fn right_angles(side: &Range) -> Vec<Float> {
    let (start, direction) = match (side.lo.is_finite(), side.hi.is_finite()) {
        (true, _) => (side.lo.clone(), 1),
        (_, true) => (side.hi.clone(), -1),
        _ => (Float::new(2), 1),
    };
    let bits = 320 + start.get_exp().unwrap_or(0).clamp(0, FAR) as u32;
    let right_angle = Float::with_val(bits, Constant::Pi) >> 1;
    let first = Float::with_val(bits, &start / &right_angle).round();
    let multiples =
        (0..5).map(|step| Float::with_val(bits, &first + direction * step) * &right_angle);
    multiples
        .flat_map(|angle: Float| {
            [
                angle.clone() - power_of_two(-280),
                angle + power_of_two(-280),
            ]
        })
        .collect()
}

fn product(axes: Vec<Vec<Float>>) -> Vec<Point> {
    axes.iter().fold(vec![Vec::new()], |points, axis| {
        let extend = |point: &Point, x: &Float| point.iter().chain([x]).cloned().collect();
        points
            .iter()
            .flat_map(|point| axis.iter().map(move |x| extend(point, x)))
            .collect()
    })
}

/// Points between which the operator is monotone and keeps its definedness. They stand for the
/// whole box, up to the limits at infinity and at poles.
pub fn critical_points(operator: Operator, sides: &[Range]) -> Vec<Point> {
    use UnaryOp::{Acos, Acosh, Asin, Atanh, Cos, Sin, Tan};
    let axis = |side: &Range| {
        let landmarks = match operator {
            Operator::Unary(Sin | Cos | Tan) => right_angles(side),
            Operator::Unary(Asin | Acos | Acosh | Atanh) => [about(-1), about(1)].concat(),
            Operator::Fma
            | Operator::Binary(
                BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Min | BinaryOp::Max,
            ) => Vec::new(),
            _ if side.lo > 0 || side.hi < 0 => Vec::new(),
            _ => about(0).into(),
        };
        [ends(side), inside(side, landmarks)].concat()
    };
    product(sides.iter().map(axis).collect())
}

/// Every corner, and a few points within.
pub fn scattered_points(sides: &[Range], random: &mut Random) -> Vec<Point> {
    let ends: Vec<Vec<Float>> = sides.iter().map(ends).collect();
    let mut within = |(side, ends): (&Range, &Vec<Float>)| {
        let (first, last) = (ends.first()?, ends.last()?);
        let guess = match random.random_range(0..4) {
            0 => Float::with_val(2, random.random_range(-1..=1)),
            1 => Float::with_val(53, random.random_range(-8.0..8.0)),
            _ => Float::with_val(70, last - first) * random.random::<f64>() + first,
        };
        Some(inside(side, [guess]).pop().unwrap_or_else(|| first.clone()))
    };
    let mut points: Vec<Point> = (0..3)
        .filter_map(|_| sides.iter().zip(&ends).map(&mut within).collect())
        .collect();
    points.extend(product(ends));
    points
}

/// Closed boxes that cover what was cut from `before`, up to far less than a float from `after`.
pub fn removed_slabs(before: &[Range], after: &[Range]) -> Vec<Vec<Range>> {
    let just_below = |bound: &Float| {
        let mut fine = Float::with_val(bound.prec() + 30, bound);
        fine.next_down();
        if bound.is_zero() {
            -power_of_two(-FAR)
        } else {
            fine
        }
    };
    let mut slabs = Vec::new();
    for (axis, (old, new)) in before.iter().zip(after).enumerate() {
        let below = (new.lo > old.lo).then(|| (old.lo.clone(), just_below(&new.lo)));
        let above = (new.hi < old.hi).then(|| (-just_below(&new.hi.as_neg()), old.hi.clone()));
        for (lo, hi) in below.into_iter().chain(above) {
            slabs.push(
                [
                    &after[..axis],
                    &[Range::closed(lo, hi)],
                    &before[axis + 1..],
                ]
                .concat(),
            );
        }
    }
    slabs
}
