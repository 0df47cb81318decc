//! `geost check` and `geost draw`.

use std::path::Path;

use geost::{CheckError, CheckOptions, Verdict, file, picture};

use crate::arguments::{Draw, Judge};
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{Answer, Cut, Outputs, warn};
use crate::progress::ProgressLine;
use crate::{Exit, signals, summary};

pub fn check(arguments: &Judge) -> Result<Exit, Failure> {
    judge(arguments, None, exit_of).map(exit_of)
}

fn exit_of(verdict: Verdict) -> Exit {
    match verdict {
        Verdict::Valid => Exit::Yes,
        Verdict::Invalid => Exit::ProvedNo,
        Verdict::Unknown => Exit::Unknown,
    }
}

/// A picture of an invalid layout is a success too.
pub fn draw(
    Draw {
        judge: arguments,
        cut,
    }: &Draw,
) -> Result<Exit, Failure> {
    if arguments.common.svg.is_none() && cut.is_none() {
        return Err(Failure::usage(
            "draw needs --svg FILE or --cut FILE; for standard output, --svg -",
        ));
    }
    judge(arguments, cut.as_deref(), |_| Exit::Unknown).map(|_| Exit::Yes)
}

/// `undrawn` gives the exit code should the picture be left behind.
fn judge(
    arguments: &Judge,
    cut: Option<&Path>,
    undrawn: fn(Verdict) -> Exit,
) -> Result<Verdict, Failure> {
    let common = &arguments.common;
    super::limit_threads(common)?;
    let mut clock = Clock::start(common);
    let mut inputs = Inputs::new(&mut clock);
    let problem = inputs.problem(&arguments.problem)?;
    let (layout, source) = inputs.layout(&arguments.solution)?;
    let outputs = Outputs::prepare_json_only(common, &inputs.paths)?;
    let cut = cut.map(|path| Cut::prepare(path, &problem, &inputs.paths, &outputs));
    let (cut, origin) = (cut.transpose()?, inputs.origin);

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

    if cut.is_some() && report.verdict != Verdict::Valid {
        warn("note: the cut file holds a layout that is not proved valid");
    }
    let cut = cut
        .map(|cut| cut.write(&problem, &origin, Some(&layout)))
        .transpose()?;
    let answer = Answer {
        json: &|| file::report_json(&problem, &report),
        sheet: None,
        picture: &|| picture::layout(&problem, &layout, &report.violations),
        summary: &|| summary::report(&report) + cut.as_deref().unwrap_or_default(),
        checkpoint: None,
    };
    outputs.deliver(answer, &clock, undrawn(report.verdict))?;
    Ok(report.verdict)
}
