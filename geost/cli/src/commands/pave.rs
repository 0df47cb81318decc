//! `geost pave`.

use geost::{Layout, PaveError, PaveOptions, Paving, PavingStatus, PlainError, file, picture};

use crate::arguments::Pave;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{Answer, Outputs};
use crate::progress::ProgressLine;
use crate::{Exit, signals, summary};

pub fn run(arguments: &Pave) -> Result<Exit, Failure> {
    let common = &arguments.common;
    if common.precision.is_some() {
        return Err(Failure::usage(
            "pave works in doubles, and takes no --precision",
        ));
    }
    super::limit_threads(common)?;
    let mut clock = Clock::start(common);
    let mut inputs = Inputs::new(&mut clock);
    let problem = inputs.problem(&arguments.problem)?;
    let solution = arguments.solution.as_deref();
    let (layout, source) = solution
        .map(|path| inputs.layout(path))
        .transpose()?
        .unzip();
    let outputs = Outputs::prepare_json_only(common, &inputs.paths)?;

    let mut options = PaveOptions::default();
    options.eps = common.eps;
    options.max_boxes = arguments.max_boxes.unwrap_or(options.max_boxes);
    options.time_limit = clock.time_left(&problem);
    options.interrupt = signals::listen();
    let progress = ProgressLine::start("paving", common.quiet);
    let layout: Layout = layout.unwrap_or_default();
    let paving = clock.bounded("paving", || match &arguments.object {
        Some(object) => geost::pave_room(&problem, &layout, object, &options),
        None => geost::pave(&problem, &options),
    });
    drop(progress);
    let paving: Paving = paving.map_err(|error| match (error, source) {
        (PaveError::Layout(error), Some(source)) => source.locate(&error).into(),
        (PaveError::Plain(PlainError::Geometry), _) => Failure::usage(
            "the problem places objects; to see where one could go, run `geost pave PROBLEM SOLUTION --object NAME`",
        ),
        (error, _) => Failure::usage(error),
    })?;

    let seconds = clock.seconds();
    let exit = match paving.status {
        PavingStatus::Paved => Exit::Yes,
        PavingStatus::Infeasible => Exit::ProvedNo,
        PavingStatus::Unknown => Exit::Unknown,
    };
    let answer = Answer {
        json: &|| file::paving_json(&paving, seconds),
        sheet: None,
        picture: &|| picture::paving(&paving),
        summary: &|| summary::paving(&paving, arguments.object.as_deref()),
        checkpoint: None,
    };
    outputs.deliver(answer, &clock, exit)?;
    Ok(exit)
}
