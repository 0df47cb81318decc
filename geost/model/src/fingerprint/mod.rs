//! A digest by which a checkpoint recognises its problem.

mod canonical;
mod legacy;

use std::fmt;

use sha2::{Digest, Sha256};

use super::problem::Problem;

/// Tells the canonical fingerprint from that of 0.1.0, which is bare hexadecimal.
const PREFIX: &str = "c1:";

/// Equal for two problems only if they are the same, however their files were laid out.
pub fn of(problem: &Problem) -> String {
    format!("{PREFIX}{:x}", Sha256::digest(canonical::text(problem)))
}

/// Whether this release or an earlier one computed `stored` for this problem.
pub fn matches(problem: &Problem, stored: &str) -> bool {
    if stored.starts_with(PREFIX) {
        return stored == of(problem);
    }
    let mut hashing = Hashing(Sha256::new());
    legacy::write(&mut hashing, problem).is_ok() && stored == format!("{:x}", hashing.0.finalize())
}

/// The legacy text spells out shared subexpressions, so it may be too long to hold.
struct Hashing(Sha256);

impl fmt::Write for Hashing {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.update(text);
        Ok(())
    }
}
