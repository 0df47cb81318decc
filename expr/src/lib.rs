//! Symbolic expressions with exact constants, interval evaluation and HC4.
