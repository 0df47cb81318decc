//! `geost prune`.

use std::time::Instant;

use geost::{PruneOptions, file, picture};

use crate::arguments::Prune;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{Answer, Outputs};
use crate::progress::ProgressLine;
use crate::{Exit, clock, summary};

pub fn run(arguments: &Prune, started: Instant) -> Result<Exit, Failure> {
    let common = &arguments.common;
    super::limit_threads(common)?;
    let mut inputs = Inputs::default();
    let problem = inputs.problem(&arguments.problem)?;
    let outputs = Outputs::prepare_json_only(common, &inputs.paths)?;

    let mut options = PruneOptions::default();
    options.eps = common.eps;
    options.precision = common.precision;
    options.filter = common.filter.into();
    options.trace = outputs.picture.is_some();
    options.time_limit = clock::time_left(common.time_limit, started, &problem);
    options.interrupt = clock::interrupt_on_ctrl_c();
    let progress = ProgressLine::start("pruning", common.quiet);
    let mut pruned = geost::prune(&problem, &options).map_err(Failure::usage)?;
    drop(progress);
    pruned.stats.seconds = started.elapsed().as_secs_f64();

    outputs.deliver(Answer {
        json: &|| file::pruned_json(&pruned),
        sheet: None,
        picture: &|| picture::sweep(&pruned),
        summary: &|| summary::pruned(&pruned),
        checkpoint: None,
    })?;
    Ok(if pruned.infeasible {
        Exit::ProvedNo
    } else {
        Exit::Yes
    })
}
