//! `geost check` and `geost draw`.

use geost::{CheckError, CheckOptions, Verdict, file, picture};

use crate::arguments::Judge;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{Answer, Outputs};
use crate::progress::ProgressLine;
use crate::{Exit, signals, summary};

pub fn check(arguments: &Judge) -> Result<Exit, Failure> {
    judge(arguments, exit_of).map(exit_of)
}

fn exit_of(verdict: Verdict) -> Exit {
    match verdict {
        Verdict::Valid => Exit::Yes,
        Verdict::Invalid => Exit::ProvedNo,
        Verdict::Unknown => Exit::Unknown,
    }
}

/// A picture of an invalid layout is a success too.
pub fn draw(arguments: &Judge) -> Result<Exit, Failure> {
    if arguments.common.svg.is_none() {
        return Err(Failure::usage(
            "draw needs --svg FILE; for standard output, --svg -",
        ));
    }
    judge(arguments, |_| Exit::Unknown).map(|_| Exit::Yes)
}

/// `undrawn` gives the exit code should the picture be left behind.
fn judge(arguments: &Judge, undrawn: fn(Verdict) -> Exit) -> Result<Verdict, Failure> {
    let common = &arguments.common;
    super::limit_threads(common)?;
    let mut clock = Clock::start(common);
    let mut inputs = Inputs::new(&mut clock);
    let problem = inputs.problem(&arguments.problem)?;
    let (layout, source) = inputs.layout(&arguments.solution)?;
    let outputs = Outputs::prepare_json_only(common, &inputs.paths)?;

    let mut options = CheckOptions::default();
    options.precision = common.precision;
    options.time_limit = clock.time_left(&problem);
    options.interrupt = signals::listen();
    let progress = ProgressLine::start("checking", common.quiet);
    let report = clock.bounded("checking", || geost::check(&problem, &layout, &options));
    let report = report.map_err(|error| match error {
        CheckError::Precision(_) => Failure::usage(error),
        _ => source.locate(&error).into(),
    })?;
    drop(progress);

    let answer = Answer {
        json: &|| file::report_json(&problem, &report),
        sheet: None,
        picture: &|| picture::layout(&problem, &layout, &report.violations),
        summary: &|| summary::report(&report),
        checkpoint: None,
    };
    outputs.deliver(answer, &clock, undrawn(report.verdict))?;
    Ok(report.verdict)
}
