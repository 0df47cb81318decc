//! The floating-point state that the intervals need: rounding to nearest, and subnormals.
//!
//! That is the processor's default. But the state belongs to a thread, a new thread inherits it,
//! and a host program or a library that it loads can change it. A single operation on intervals
//! is too small to pay for a test, so put a whole computation in [`with_default`].
//!
//! ```
//! use geost_interval::{Interval, float_state};
//!
//! assert_eq!(float_state::check(), Ok(()));
//! let third = float_state::with_default(|| Interval::ONE / Interval::point(3.0));
//! assert!(third.lo() < third.hi());
//! ```

use std::hint::black_box;

/// How a thread's floating-point state differs from the default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FloatStateError {
    /// Results are not rounded to the nearest double.
    #[error("this thread's floating-point rounding mode is not round-to-nearest")]
    Rounding,
    /// Subnormal results or operands count as zero.
    #[error("this thread flushes subnormal floating-point numbers to zero")]
    FlushToZero,
}

/// Tests this thread's state by a few operations whose results show it.
///
/// # Errors
///
/// The first difference from the default.
pub fn check() -> Result<(), FloatStateError> {
    let sum_bits = |a: f64, b: f64| black_box(black_box(a) + black_box(b)).to_bits();
    let one = 1f64.to_bits();
    if sum_bits(1.0, 0.25 * f64::EPSILON) != one || sum_bits(1.0, 0.75 * f64::EPSILON) != one + 1 {
        return Err(FloatStateError::Rounding);
    }
    if sum_bits(f64::from_bits(1), f64::from_bits(1)) != 2 {
        return Err(FloatStateError::FlushToZero);
    }
    Ok(())
}

/// Runs `work` in the default state, and gives the thread its own state back afterwards.
///
/// When the state is the default already, this costs one read of a register. It covers this thread
/// alone: work that is handed to a pool needs a call of its own.
///
/// # Panics
///
/// With the cause, if the state is not the default and the processor is neither x86-64 nor
/// AArch64, the two on which it can be set.
#[inline(always)]
pub fn with_default<R>(work: impl FnOnce() -> R) -> R {
    if register::is_default() {
        work()
    } else {
        under(register::DEFAULT, work)
    }
}

/// Runs code that may change the state, such as a caller's callback, and undoes any change.
pub fn preserving<R>(foreign: impl FnOnce() -> R) -> R {
    under(register::read(), foreign)
}

/// Runs `work` in a state that is not the default, for tests of code that must withstand that.
#[doc(hidden)]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub fn in_each_other_state(mut work: impl FnMut()) {
    for state in register::OTHERS {
        under(state, &mut work);
    }
}

#[cold]
#[inline(never)]
fn under<R>(state: register::State, work: impl FnOnce() -> R) -> R {
    struct Restore(register::State);
    impl Drop for Restore {
        fn drop(&mut self) {
            register::write(self.0);
        }
    }
    let _restore = Restore(register::read());
    register::write(state);
    // The compiler must move no arithmetic across either write.
    black_box(black_box(work)())
}

/// MXCSR.
#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub type State = u32;
    /// To nearest, with subnormals, and every exception masked.
    pub const DEFAULT: State = 0x1f80;
    /// Down, up, toward zero, flush-to-zero, denormals-are-zero.
    pub const OTHERS: [State; 5] = [0x3f80, 0x5f80, 0x7f80, 0x9f80, 0x1fc0];
    /// These record past exceptions, and change no result.
    const FLAGS: State = 0x3f;

    #[inline(always)]
    pub fn read() -> State {
        let mut state = 0;
        // SAFETY: it stores four bytes to `state`, and every x86-64 processor has SSE.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut state, options(nostack, preserves_flags)) };
        state
    }

    pub fn write(state: State) {
        // SAFETY: no reserved bit is set. The state is the one that Rust assumes, or one that
        // the caller had or asked for.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const state, options(nostack)) };
    }

    #[inline(always)]
    pub fn is_default() -> bool {
        read() & !FLAGS == DEFAULT
    }
}

/// FPCR.
#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    pub type State = u64;
    pub const DEFAULT: State = 0;
    /// Up, down, toward zero, flush-to-zero.
    pub const OTHERS: [State; 4] = [1 << 22, 2 << 22, 3 << 22, 1 << 24];

    #[inline(always)]
    pub fn read() -> State {
        let state;
        // SAFETY: any program may read this register.
        unsafe { asm!("mrs {}, fpcr", out(reg) state, options(nomem, nostack, preserves_flags)) };
        state
    }

    pub fn write(state: State) {
        // SAFETY: the state is the one that Rust assumes, or one that the caller had or asked for.
        unsafe { asm!("msr fpcr, {}", in(reg) state, options(nostack)) };
    }

    #[inline(always)]
    pub fn is_default() -> bool {
        read() == DEFAULT
    }
}

/// Elsewhere the state can be tested, but not set.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type State = Result<(), super::FloatStateError>;
    pub const DEFAULT: State = Ok(());

    pub fn read() -> State {
        super::check()
    }

    pub fn write(state: State) {
        if let (Ok(()), Err(cause)) = (state, read()) {
            panic!("{cause}, so intervals would prove nothing");
        }
    }

    pub fn is_default() -> bool {
        read().is_ok()
    }
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod tests {
    use super::*;

    #[test]
    fn each_other_state_is_named() {
        use FloatStateError::{FlushToZero, Rounding};
        let mut causes = Vec::new();
        in_each_other_state(|| causes.push(check().unwrap_err()));
        assert_eq!(causes[..4], [Rounding, Rounding, Rounding, FlushToZero]);
        assert_eq!(causes.last(), Some(&FlushToZero));
        assert_eq!(check(), Ok(()));
    }

    #[test]
    fn the_default_holds_for_the_call_alone() {
        in_each_other_state(|| {
            let before = check();
            assert_eq!(with_default(check), Ok(()));
            assert_eq!(check(), before);
            assert!(std::panic::catch_unwind(|| with_default(|| panic!())).is_err());
            assert_eq!(check(), before);
        });
    }

    #[test]
    fn what_a_callback_changes_is_undone() {
        preserving(|| register::write(register::OTHERS[0]));
        assert_eq!(check(), Ok(()));
    }
}
