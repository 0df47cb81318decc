//! `geost roots`.

use geost::{RootsOptions, RootsStatus, file};

use crate::arguments::Prune;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{Answer, Outputs, notice};
use crate::progress::ProgressLine;
use crate::{Exit, signals, summary};

pub fn run(arguments: &Prune) -> Result<Exit, Failure> {
    let common = &arguments.common;
    let mut clock = Clock::start(common);
    let mut inputs = Inputs::new(&mut clock);
    let problem = inputs.problem(&arguments.problem)?;
    let outputs = Outputs::prepare_json_only(common, &inputs.paths)?;

    let mut options = RootsOptions::default();
    options.precision = common.precision;
    options.time_limit = clock.time_left(&problem);
    options.interrupt = signals::listen();
    let progress = ProgressLine::start("finding roots", common.quiet);
    let mut found = clock
        .bounded("roots were being found", || {
            geost::roots(&problem, &options)
        })
        .map_err(Failure::usage)?;
    drop(progress);
    found.stats.seconds = clock.seconds();

    let exit = match found.status {
        RootsStatus::Complete => Exit::Yes,
        RootsStatus::Infeasible => Exit::ProvedNo,
        _ => Exit::Unknown,
    };
    let answer = Answer {
        json: &|| file::roots_json(&found),
        sheet: None,
        picture: &|| notice("Roots have no picture"),
        summary: &|| summary::roots(&found, common.precision.is_some()),
        checkpoint: None,
    };
    outputs.deliver(answer, &clock, exit)?;
    Ok(exit)
}
