//! Trying a costly step ever more seldom while it fails.

/// After `n` failures in a row, a step is skipped `n / patience` times. So it takes a number of
/// tries that grows as the root of the number of boxes, unless it pays.
#[derive(Clone, Debug)]
pub(crate) struct Backoff {
    patience: u64,
    failures: u64,
    skipped: u64,
}

impl Backoff {
    pub fn new(patience: u64) -> Self {
        Self {
            patience,
            failures: 0,
            skipped: 0,
        }
    }

    pub fn is_due(&mut self) -> bool {
        self.skipped += 1;
        self.skipped > self.failures / self.patience
    }

    pub fn record(&mut self, has_paid: bool) {
        self.skipped = 0;
        self.failures = if has_paid {
            self.failures / 2
        } else {
            self.failures + 1
        };
    }
}
