//! The latest checkpoint of a running proof.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use geost_proof::{Checkpoint, Prover};

/// The search runs this many times as long as its last checkpoint took, before the next is due.
const WORK_RATIO: u32 = 100;

pub(super) struct Snapshots {
    interval: Option<Duration>,
    latest: Mutex<Option<Snapshot>>,
}

#[derive(Clone)]
struct Snapshot {
    checkpoint: Arc<Checkpoint>,
    taken: Instant,
    cost: Duration,
}

impl Snapshots {
    /// Takes none without an interval.
    pub fn every(interval: Option<Duration>) -> Self {
        let latest = Mutex::default();
        Self { interval, latest }
    }

    fn lock(&self) -> std::sync::MutexGuard<'_, Option<Snapshot>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn latest(&self) -> Option<Arc<Checkpoint>> {
        Some(self.lock().as_ref()?.checkpoint.clone())
    }

    pub fn take_if_due(&self, prover: &Prover<'_>) {
        let Some(interval) = self.interval else {
            return;
        };
        let is_due = |last: &Snapshot| last.taken.elapsed() >= interval.min(last.cost * WORK_RATIO);
        if self.lock().as_ref().is_none_or(is_due) {
            let started = Instant::now();
            let snapshot = Snapshot {
                checkpoint: Arc::new(prover.checkpoint()),
                taken: Instant::now(),
                cost: started.elapsed(),
            };
            *self.lock() = Some(snapshot);
        }
    }
}
