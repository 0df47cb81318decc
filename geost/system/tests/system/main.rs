//! Tests of the public interface.

mod pave;
