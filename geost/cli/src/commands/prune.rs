//! `geost prune`.

use geost::{PruneOptions, file, picture};

use crate::arguments::Prune;
use crate::clock::{Clock, interrupt_on_ctrl_c};
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{Answer, Outputs};
use crate::progress::ProgressLine;
use crate::{Exit, summary};

pub fn run(arguments: &Prune) -> Result<Exit, Failure> {
    let common = &arguments.common;
    super::limit_threads(common)?;
    let mut clock = Clock::start(common);
    let mut inputs = Inputs::new(&mut clock);
    let problem = inputs.problem(&arguments.problem)?;
    let outputs = Outputs::prepare_json_only(common, &inputs.paths)?;

    let mut options = PruneOptions::default();
    options.eps = common.eps;
    options.precision = common.precision;
    options.filter = common.filter.into();
    options.trace = outputs.picture.is_some();
    options.time_limit = clock.time_left(&problem);
    options.interrupt = interrupt_on_ctrl_c();
    let progress = ProgressLine::start("pruning", common.quiet);
    let mut pruned = clock
        .bounded("pruning", || geost::prune(&problem, &options))
        .map_err(Failure::usage)?;
    drop(progress);
    pruned.stats.seconds = clock.seconds();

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
