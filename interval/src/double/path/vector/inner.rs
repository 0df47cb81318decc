//! Inner reverses, lane by lane (Algorithms 2 and 3 of Chabert and Beldiceanu).
//!
//! With its lower bound negated, an interval is two *reaches*, and each is rounded down.

use super::Operation;
use super::kernel::{Lanes, depth, neg};
use super::single::Pair;
use crate::{InstructionPath, Interval};

/// An operation that proposes reaches, which are then kept between the anchor and the old interval.
/// A reach that is NaN becomes the anchor's, which is always sound.
macro_rules! inner {
    ($name:ident, $count:literal, |$($operand:ident),*; $anchor:ident| $reaches:expr) => {
        pub(crate) struct $name;

        impl Operation<$count> for $name {
            #[inline]
            fn single(_: InstructionPath, operands: [Interval; $count], old: Interval) -> Interval {
                let [$($operand,)* $anchor] = operands.map(Pair::load);
                clamp($reaches, $anchor, Pair::load(old)).store()
            }

            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            fn packed<V: Lanes>([$($operand,)* $anchor]: [V; $count], old: V) -> Option<V> {
                Some(clamp($reaches.unless_nan()?, $anchor, old))
            }
        }
    };
}

inner!(Square, 2, |target; anchor| square(target, anchor));
inner!(Term, 3, |target, other; anchor| term(target, other));
inner!(Factor, 3, |target, other; anchor| factor(target, other));
inner!(Dividend, 3, |target, other; anchor| dividend(target, other));
inner!(Share, 4, |target, other, share; anchor| part_of_term(target, other, share, anchor));

pub(crate) struct Binding;

impl Operation<2> for Binding {
    #[inline]
    fn single(_: InstructionPath, [target, value]: [Interval; 2], _: Interval) -> Interval {
        binding(Pair::load(target), Pair::load(value)).store()
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn packed<V: Lanes>([target, value]: [V; 2], _: V) -> Option<V> {
        Some(binding(target, value))
    }
}

#[inline(always)]
fn binding<V: Lanes>(target: V, value: V) -> V {
    let limits = target.lows_negated();
    let kept = value
        .lows_negated()
        .if_at_most(limits, V::all(f64::INFINITY), limits);
    kept.lows_negated()
}

#[inline(always)]
fn clamp<V: Lanes>(reaches: V, anchor: V, area: V) -> V {
    let within = area.lows_negated().lesser(reaches);
    // An empty area must not free the result from its bounds.
    let within = area.if_at_most(area, within, area);
    within.greater(anchor.lows_negated()).lows_negated()
}

/// `reaches`, but an infinite limit stays so.
#[inline(always)]
fn unless_unlimited<V: Lanes>(limits: V, reaches: V) -> V {
    limits.if_at_most(V::all(f64::MAX), reaches, limits)
}

#[inline(always)]
fn sub_down<V: Lanes>(a: V, b: V) -> V {
    a.negated().add_up(b).negated()
}

#[inline(always)]
fn mul_down<V: Lanes>(a: V, b: V) -> V {
    a.negated().mul_up(b).negated()
}

#[inline(always)]
fn square<V: Lanes>(target: V, anchor: V) -> V {
    let roots = V::all(0.0).greater(target).swapped().sqrt_outward();
    let (most, least) = (roots.lows(), roots.highs());
    // Around a gap, the side of the anchor that faces zero stops at it.
    let beside_gap = anchor.lows_negated().if_negative(least.negated(), most);
    least.if_at_most(V::all(0.0), most, beside_gap)
}

#[inline(always)]
fn term<V: Lanes>(target: V, other: V) -> V {
    let limits = target.lows_negated();
    unless_unlimited(limits, sub_down(limits, other.lows_negated()))
}

#[inline(always)]
fn part_of_term<V: Lanes>(target: V, other: V, share: V, anchor: V) -> V {
    let start = anchor.lows_negated();
    let way = mul_down(sub_down(term(target, other), start), share);
    unless_unlimited(target.lows_negated(), sub_down(way, start.negated()))
}

#[inline(always)]
fn factor<V: Lanes>(target: V, other: V) -> V {
    let sign = other.lows();
    let limits = sign.if_negative(neg(target), target).lows_negated();
    let size = sign.if_negative(neg(other), other);
    let divisors = limits.if_negative(size.lows(), size.highs());
    let reaches = unless_unlimited(limits, limits.negated().div_up(divisors).negated());
    depth(other).if_negative(reaches, V::all(f64::NAN))
}

#[inline(always)]
fn dividend<V: Lanes>(target: V, other: V) -> V {
    let limits = target.lows_negated();
    let factors = limits.if_negative(other.highs(), other.lows());
    let reaches = unless_unlimited(limits, mul_down(limits, factors));
    other
        .lows()
        .negated()
        .if_negative(reaches, V::all(f64::NAN))
}
