//! The algorithms of the single operations, lane by lane, so that the bits are the same.
//!
//! A register holds `lo, hi, lo, hi, ...`. With the lower bounds negated, all lanes round up.

/// A vector register of doubles. Only code that has checked for its instructions may name one.
pub(crate) trait Lanes: Copy {
    type Chunk;

    fn load(intervals: Self::Chunk) -> Self;
    fn store(self) -> Self::Chunk;
    /// The same pair in each interval's place.
    fn pairs(lo: f64, hi: f64) -> Self;

    /// Exchanges the lanes of each interval.
    fn swapped(self) -> Self;
    /// Each lower bound, in both lanes.
    fn lows(self) -> Self;
    /// Each upper bound, in both lanes.
    fn highs(self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// As `Scalar::lesser`.
    fn lesser(self, other: Self) -> Self;
    /// As `Scalar::greater`.
    fn greater(self, other: Self) -> Self;
    /// `then` where `self < 0`, and `otherwise` elsewhere.
    fn if_negative(self, then: Self, otherwise: Self) -> Self;
    /// `then` where `self <= other`, and `otherwise` elsewhere.
    fn if_at_most(self, other: Self, then: Self, otherwise: Self) -> Self;
    /// Its own lower bounds, and the upper ones of `other`.
    fn with_highs_of(self, other: Self) -> Self;
    fn either_has_nan(self, other: Self) -> bool;

    fn add_up(self, other: Self) -> Self;
    // These three may give NaN for a lane that is too near to underflow.
    fn mul_up(self, other: Self) -> Self;
    fn div_up(self, other: Self) -> Self;
    fn sqrt_outward(self) -> Self;

    #[inline(always)]
    fn all(value: f64) -> Self {
        Self::pairs(value, value)
    }

    #[inline(always)]
    fn negated(self) -> Self {
        self.xor(Self::all(-0.0))
    }

    #[inline(always)]
    fn lows_negated(self) -> Self {
        self.xor(Self::pairs(-0.0, 0.0))
    }

    #[inline(always)]
    fn unless_nan(self) -> Option<Self> {
        if self.either_has_nan(self) {
            None
        } else {
            Some(self)
        }
    }
}

#[inline(always)]
pub(super) fn neg<V: Lanes>(x: V) -> V {
    x.swapped().negated()
}

#[inline(always)]
pub(super) fn add<V: Lanes>(x: V, y: V) -> V {
    x.lows_negated().add_up(y.lows_negated()).lows_negated()
}

#[inline(always)]
pub(super) fn mul<V: Lanes>(x: V, y: V) -> Option<V> {
    let (lows, highs, swapped) = (x.lows(), x.highs(), y.swapped());
    let with_lows = lows.lows_negated().mul_up(lows.if_negative(swapped, y));
    let with_highs = highs.lows_negated().mul_up(highs.if_negative(swapped, y));
    if with_lows.either_has_nan(with_highs) {
        None
    } else {
        Some(with_lows.greater(with_highs).lows_negated())
    }
}

/// Below zero if the interval has one sign, and above zero if it straddles zero.
#[inline(always)]
pub(super) fn depth<V: Lanes>(x: V) -> V {
    x.highs().lesser(x.lows().negated())
}

#[inline(always)]
pub(super) fn div<V: Lanes>(x: V, y: V) -> Option<V> {
    let dividends = y.lows().if_negative(x.swapped(), x);
    let quotients = dividends
        .lows_negated()
        .div_up(dividends.if_negative(y, y.swapped()))
        .lows_negated();
    let depth = depth(y);
    let magnitude = x.highs().greater(x.lows().negated());
    let unbounded = neg(magnitude.lesser(depth));
    let entire = V::pairs(f64::NEG_INFINITY, f64::INFINITY);
    let result = depth.if_negative(
        quotients,
        unbounded.if_negative(entire, V::pairs(f64::NAN, f64::NAN)),
    );
    if result.either_has_nan(x) {
        None
    } else {
        Some(result)
    }
}

#[inline(always)]
fn lows_at_least_zero<V: Lanes>(x: V) -> V {
    V::pairs(0.0, f64::NEG_INFINITY).greater(x)
}

#[inline(always)]
pub(super) fn sqr<V: Lanes>(x: V) -> Option<V> {
    let magnitudes = lows_at_least_zero(x.greater(neg(x)));
    magnitudes
        .lows_negated()
        .mul_up(magnitudes)
        .lows_negated()
        .unless_nan()
}

#[inline(always)]
pub(super) fn sqrt<V: Lanes>(x: V) -> Option<V> {
    x.highs()
        .lesser(lows_at_least_zero(x))
        .sqrt_outward()
        .unless_nan()
}

#[inline(always)]
pub(super) fn hull<V: Lanes>(x: V, y: V) -> Option<V> {
    x.lesser(y).with_highs_of(x.greater(y)).unless_nan()
}

/// The intersection.
#[inline(always)]
pub(super) fn meet<V: Lanes>(x: V, y: V) -> V {
    let common = y.greater(x).with_highs_of(x.lesser(y));
    common
        .lows()
        .if_at_most(common.highs(), common, V::all(f64::NAN))
}

#[inline(always)]
pub(super) fn sqr_rev<V: Lanes>(z: V, x: V) -> Option<V> {
    let roots = sqrt(z)?;
    let (inner, outer) = (roots.lows(), roots.highs());
    // An end in the gap around zero moves across it.
    let ends = inner.if_at_most(x.lows_negated(), outer, inner.negated());
    Some(meet(x, ends.lows_negated()))
}

#[inline(always)]
pub(super) fn mul_rev<V: Lanes>(z: V, other: V, x: V) -> Option<V> {
    // Where only the factor holds zero, the quotient has a gap, which the single operation uses.
    let gap = depth(z).if_negative(V::all(f64::NAN), x);
    depth(other).if_negative(x, gap).unless_nan()?;
    Some(meet(x, div(z, other)?))
}

/// Implements methods of [`Lanes`] whose bodies are intrinsics.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsics {
    ($(fn $name:ident($($arguments:tt)*) -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($($arguments)*) -> $output {
            // SAFETY: the type is private to its module, which uses it only under `target_feature`.
            // Intervals are `repr(C)` pairs of doubles, so a chunk and a register have one layout.
            unsafe { $body }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
pub(super) use intrinsics;
