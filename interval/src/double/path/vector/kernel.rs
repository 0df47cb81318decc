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
    fn either_has_nan(self, other: Self) -> bool;

    fn add_up(self, other: Self) -> Self;
    // These three may give NaN for a lane that is too near to underflow.
    fn mul_up(self, other: Self) -> Self;
    fn div_up(self, other: Self) -> Self;
    fn sqrt_outward(self) -> Self;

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
    x.swapped().xor(V::pairs(-0.0, -0.0))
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

#[inline(always)]
pub(super) fn div<V: Lanes>(x: V, y: V) -> Option<V> {
    let dividends = y.lows().if_negative(x.swapped(), x);
    let quotients = dividends
        .lows_negated()
        .div_up(dividends.if_negative(y, y.swapped()))
        .lows_negated();
    // Below zero if the divisor has one sign, and above zero if it straddles zero.
    let depth = y.highs().lesser(y.lows().xor(V::pairs(-0.0, -0.0)));
    let magnitude = x.highs().greater(x.lows().xor(V::pairs(-0.0, -0.0)));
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

/// Implements methods of [`Lanes`] whose bodies are intrinsics.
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
pub(super) use intrinsics;
