//! `geost roots`.

use geost::{Problem, Roots, RootsOptions, RootsStatus, file};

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
    let finish = |mut found: Roots| -> Result<Exit, Failure> {
        progress.clear();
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
    };
    let overdue = || {
        let found = left_behind(&problem);
        found.and_then(finish).unwrap_or_else(Failure::report)
    };
    let found = clock.watched(|| geost::roots(&problem, &options), overdue);
    finish(found.map_err(Failure::usage)?)
}

/// The result when the search is left behind in the middle of a step, with all that it had found.
fn left_behind(problem: &Problem) -> Result<Roots, Failure> {
    let cause = if signals::was_asked_to_stop() {
        "The search was stopped in the middle of a step, so nothing is decided."
    } else {
        "One step outlasted the time limit, so nothing is decided: try a longer one."
    };
    let mut found = Roots::unsearched(problem).map_err(Failure::usage)?;
    found.message = Some(cause.to_owned());
    Ok(found)
}
