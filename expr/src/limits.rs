//! Limits on input. Text that passes one is refused at once, in little memory.

/// Longest expression or formula, in bytes.
pub const MAX_LENGTH: usize = 4 << 20;

/// Deepest nesting of brackets, calls, signs and powers. The length of a sum does not count.
pub const MAX_NESTING: usize = 256;

/// Most digits in one number.
pub const MAX_DIGITS: usize = 4000;

/// Largest decimal exponent of a number's leading digit, of either sign.
pub const MAX_EXPONENT: usize = 4000;

/// Largest numerator or denominator, in bits, that arithmetic on constants works out.
///
/// A larger result, such as `9^9^9`, stays an operation. It keeps its meaning.
pub const MAX_FOLDED_BITS: u64 = 13_000;

/// Most bits in all the constants of one text together, with those worked out while it is read.
pub const MAX_ARITHMETIC_BITS: u64 = 1 << 26;

/// Most operations in a compiled formula, counting a shared `and` or `or` at each of its uses. No
/// text within the other limits comes near.
pub const MAX_OPERATIONS: usize = 1 << 24;
