//! One module for each thing that the command does.

pub mod check;
pub mod drawings;
pub mod pave;
pub mod prune;
pub mod roots;
pub mod shard;
pub mod shipped;
pub mod solve;
pub mod verify;

use crate::arguments::Common;
use crate::failure::Failure;

/// Holds all parallel work outside the solver's own pool to `--threads`.
fn limit_threads(common: &Common) -> Result<(), Failure> {
    let Some(threads) = common.threads else {
        return Ok(());
    };
    (rayon::ThreadPoolBuilder::new()
        .num_threads(threads.into())
        .build_global())
    .map_err(|error| Failure::usage(format!("could not start the threads: {error}")))
}
