//! `geost prune`.

use geost::{PruneOptions, file, picture};

use crate::arguments::Prune;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{Answer, Outputs};
use crate::progress::ProgressLine;
use crate::{Exit, signals, summary};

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
    options.interrupt = signals::listen();
    let progress = ProgressLine::start("pruning", common.quiet);
    let mut pruned = clock
        .bounded("pruning", || geost::prune(&problem, &options))
        .map_err(Failure::usage)?;
    drop(progress);
    pruned.stats.seconds = clock.seconds();

    let exit = if pruned.infeasible {
        Exit::ProvedNo
    } else {
        Exit::Yes
    };
    let answer = Answer {
        json: &|| file::pruned_json(&pruned),
        sheet: None,
        picture: &|| picture::sweep(&pruned),
        summary: &|| summary::pruned(&pruned),
        checkpoint: None,
    };
    outputs.deliver(answer, &clock, exit)?;
    Ok(exit)
}
