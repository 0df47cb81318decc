//! Inner boxes around a point for any arithmetic formula, with proof.
