//! Intervals to and from text. Both directions round outward.

mod parse;
mod print;
#[cfg(feature = "serde")]
mod serde;

use num_bigint::BigInt;

pub(crate) use print::within_limits;

/// The longest text that is read, in bytes.
const MAX_LENGTH: usize = 100_000;
/// The greatest magnitude of a written exponent.
const MAX_EXPONENT: u32 = 100_000;

/// `above / below * radix^exponent`, as another such pair. Reducing it would cost more than its use.
fn scaled((above, below): (BigInt, BigInt), radix: u8, exponent: i64) -> (BigInt, BigInt) {
    let power = BigInt::from(radix).pow(exponent.unsigned_abs() as u32);
    if exponent < 0 {
        (above, below * power)
    } else {
        (above * power, below)
    }
}
