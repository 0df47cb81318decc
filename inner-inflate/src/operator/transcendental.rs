//! Functions of one operand with no exact inverse: each gets a guess, which a search then settles.

use geost_expr::UnaryOp;
use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};

use super::even::branch;
use super::search::widen;
use super::{Operand, Undefined, domain};

/// Inflates any function, with undefined points accepted. The poles of `tan` are left to the target.
pub(super) fn function<T: Scalar>(
    op: UnaryOp,
    x: Operand<'_, T>,
    target: &Interval<T>,
) -> Interval<T> {
    if target.is_entire() {
        return x.area.clone();
    }
    widen(x, &preimage(op, x.anchor, target), |x| {
        op.apply(x).is_subset(target)
    })
}

/// Inflates an integer power.
pub(super) fn power<T: Scalar>(
    x: Operand<'_, T>,
    exponent: i32,
    target: &Interval<T>,
    undefined: Undefined,
) -> Interval<T> {
    let positive = domain::positive(target.precision());
    let side = match x.anchor.hi().above_zero() {
        true => positive,
        false => -positive,
    };
    let on_side = x.area.intersection(&side);
    let has_pole = exponent < 0;
    let x = match undefined {
        Undefined::Reject if has_pole => Operand::new(x.anchor, &on_side),
        _ => x,
    };
    let has_two_branches = match exponent % 2 {
        0 => !has_pole && target.lo().above_zero() || has_pole && target.hi().is_finite(),
        _ => has_pole,
    };
    let guess = target.powi_rev(exponent, if has_two_branches { &on_side } else { x.area });
    widen(x, &guess, |x| x.powi(exponent).is_subset(target))
}

/// About the piece of the target's preimage that holds the anchor.
fn preimage<T: Scalar>(op: UnaryOp, anchor: &Interval<T>, target: &Interval<T>) -> Interval<T> {
    let precision = target.precision();
    let pi = || Interval::<T>::pi(precision);
    let half_pi = || pi() * Interval::from_f64_bounds(0.5, 0.5, precision);
    let within = |lo: T, hi: T| target.intersection(&Interval::new(lo, hi));
    let principal = || within(half_pi().hi().negated(), half_pi().hi());
    match op {
        UnaryOp::Exp => target.ln(),
        UnaryOp::Exp2 => target.log2(),
        UnaryOp::Exp10 => target.log10(),
        UnaryOp::Ln => target.exp(),
        UnaryOp::Log2 => target.exp2(),
        UnaryOp::Log10 => target.exp10(),
        UnaryOp::Sinh => target.asinh(),
        UnaryOp::Tanh => target.atanh(),
        UnaryOp::Asinh => target.sinh(),
        UnaryOp::Atanh => target.tanh(),
        UnaryOp::Acosh => within(T::zero_at(precision), T::infinity(precision)).cosh(),
        UnaryOp::Asin => principal().sin(),
        UnaryOp::Acos => within(T::zero_at(precision), pi().hi()).cos(),
        UnaryOp::Atan => {
            let end = |limit: T, unlimited: T| match limit.abs() <= half_pi().lo() {
                true => Interval::point(limit).tan().mid(),
                false => unlimited,
            };
            Interval::new(
                end(target.lo(), T::neg_infinity(precision)),
                end(target.hi(), T::infinity(precision)),
            )
        }
        UnaryOp::Cosh => {
            let size = target.acosh();
            let (lo, hi) = branch(anchor, &size.lo(), &size.hi());
            Interval::new(lo, hi)
        }
        UnaryOp::Cos => wave(anchor, &Interval::point(T::zero_at(precision)), target),
        UnaryOp::Sin => wave(anchor, &half_pi(), target),
        UnaryOp::Tan => mark_before(anchor, &-half_pi(), &pi()) + half_pi() + target.atan(),
        _ => Interval::entire(precision),
    }
}

/// The preimage for a cosine that has a crest at `crest`.
///
/// A target that cuts the crests off confines the result to the stretch between two of them, and so
/// for the troughs. A target that cuts off neither does not confine it at all.
fn wave<T: Scalar>(anchor: &Interval<T>, crest: &Interval<T>, target: &Interval<T>) -> Interval<T> {
    let precision = target.precision();
    let pi = Interval::pi(precision);
    let period = &pi + &pi;
    let between = |extremum: &Interval<T>, height: T| {
        if height >= T::one_at(precision) {
            return Interval::entire(precision);
        }
        let before = mark_before(anchor, extremum, &period);
        let cut = Interval::point(height).acos();
        (&before + &cut).hull(&(&before + &period - &cut))
    };
    between(crest, target.hi()).intersection(&between(&(crest + &pi), target.lo().negated()))
}

/// The last of the points `origin + k * period` that is not above the anchor.
fn mark_before<T: Scalar>(
    anchor: &Interval<T>,
    origin: &Interval<T>,
    period: &Interval<T>,
) -> Interval<T> {
    let offset = anchor.mid().sub_round(&origin.lo(), Up);
    let turns = offset.div_round(&period.lo(), Down).floor();
    origin + Interval::point(turns) * period
}
