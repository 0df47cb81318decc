//! Why an interval could not be made.

/// Why two numbers, or a text, give no interval.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IntervalError {
    /// A bound is NaN.
    #[error("a bound is NaN")]
    NanBound,
    /// The lower bound is above the upper one.
    #[error("the lower bound is above the upper bound")]
    Reversed,
    /// The lower bound is +∞, or the upper one is −∞.
    #[error("the interval starts at +inf or ends at -inf")]
    InfinitePoint,
    /// The text is not an interval literal.
    #[error("expected a number or an interval such as `[0.1, 2]`")]
    Syntax,
    /// The decoration cannot be true of the interval, as `com` of an unbounded one.
    #[error("the decoration does not suit the interval")]
    Decoration,
    /// The text is longer than the limit.
    #[error("the text is longer than {limit} bytes")]
    TooLong {
        /// The greatest length accepted.
        limit: usize,
    },
    /// An exponent is too large in magnitude.
    #[error("an exponent is beyond ±{limit}")]
    ExponentTooLarge {
        /// The greatest magnitude accepted.
        limit: u32,
    },
}
