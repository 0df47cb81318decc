//! Limits on work, and the lengths of time slices. None can make a verdict wrong.

use std::time::Duration;

/// The steps that a question gets in each round, so that no hard one starves the easy ones.
pub(crate) const ROUNDS: [u64; 3] = [60_000, 600_000, 4_000_000];

/// The steps that it gets when only the verdict is wanted. The last round must have no fewer.
pub(crate) const VERDICT_STEPS: u64 = 600_000;

/// Solids whose questions one thread takes at a time: few, since their cost varies widely.
pub(crate) const QUESTION_BATCH: usize = 8;

/// Solids that one thread builds at a time: one alone is too little work to hand over.
pub(crate) const BUILD_BATCH: usize = 256;

/// Between containers in the index: far above any sheet's size, so that it splits by container first.
pub(crate) const CONTAINER_SPACING: f64 = 1e12;

/// Further steps that a question gets for each edge of its outlines.
pub(crate) const STEPS_PER_EDGE: u64 = 100;

/// Checking stops after this many violations, and no more open conditions than this are listed.
pub(crate) const MOST_FINDINGS: usize = 10_000;

/// Open questions kept for later rounds, which may yet decide most of them.
pub(crate) const MOST_OPEN: usize = 10 * MOST_FINDINGS;

/// Bits of an irrational objective: well beyond the digits that are reported.
pub(crate) const OBJECTIVE_BITS: u32 = 96;

/// Most characters of a rule that a message quotes.
pub(crate) const LONGEST_QUOTE: usize = 100;

/// How long after the deadline or an interrupt a last layout may still be certified.
pub(crate) const GRACE: Duration = Duration::from_millis(500);

/// Significant digits of a reported objective or bound: enough to tell any two doubles apart.
pub(crate) const REPORTED_DIGITS: u32 = 17;

/// Slices start short, so that an easy problem is answered at once, and then double.
pub(crate) const FIRST_SLICE: Duration = Duration::from_millis(4);

/// No search waits longer than this for the other.
pub(crate) const LONGEST_SLICE: Duration = Duration::from_millis(500);

/// Under a work limit, slices are counted in steps of the layout search.
pub(crate) const FIRST_SLICE_STEPS: u64 = 8;

/// The longest slice under a work limit.
pub(crate) const LONGEST_SLICE_STEPS: u64 = 4096;
