//! `geost solve`.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use geost::file;
use geost::{
    CheckError, CheckOptions, Checkpoint, Layout, Problem, Progress, Solution, SolveError,
    SolveOptions, Status, Verdict,
};

use crate::arguments::{Common, Solve};
use crate::clock::{Clock, meanwhile};
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::{self, Answer, Cut, Form, Outputs};
use crate::progress::ProgressLine;
use crate::{Exit, signals, summary};

const OVERDUE: &str = "No layout was certified before the time limit passed; raise --time-limit.";
const STOPPED: &str = "No layout was certified before the search was stopped.";

/// However often saving is asked for, it leaves the search some time.
const LEAST_SAVING_PERIOD: Duration = Duration::from_millis(10);

pub fn run(arguments: &Solve) -> Result<Exit, Failure> {
    run_on(arguments, |inputs| inputs.problem(&arguments.problem))
}

pub fn run_on(
    arguments: &Solve,
    read: impl FnOnce(&mut Inputs) -> Result<Problem, Failure>,
) -> Result<Exit, Failure> {
    let common = &arguments.common;
    let mut clock = match arguments.max_steps {
        Some(_) => Clock::start_with_default(common, Duration::MAX),
        None => Clock::start(common),
    };
    let mut inputs = Inputs::new(&mut clock);
    let problem = read(&mut inputs)?;
    let outputs = Outputs::prepare(common, arguments.checkpoint.as_deref(), &inputs.paths)?;
    if outputs
        .checkpoint
        .as_ref()
        .is_some_and(|target| !target.is_file())
    {
        return Err(Failure::usage("--checkpoint needs an ordinary file"));
    }
    let cut = (arguments.cut.as_deref())
        .map(|path| Cut::prepare(path, &problem, &inputs.paths, &outputs));
    let (cut, origin) = (cut.transpose()?, std::mem::take(&mut inputs.origin));
    if !(outputs.prints_summary || common.quiet || origin.files.is_empty()) {
        output::warn(summary::origin(&origin).trim_end());
    }
    // The result may replace the layout that it continues. Nothing else may.
    if let Some(start) = &arguments.start {
        [&outputs.picture, &outputs.checkpoint]
            .into_iter()
            .flatten()
            .try_for_each(|target| target.refuse_input(start))?;
    }
    if let Some(path) = &arguments.certificate {
        outputs.admit_file(
            "--certificate",
            path,
            inputs.paths.iter().chain(&arguments.start),
        )?;
    }
    let (start, start_source) = arguments
        .start
        .as_deref()
        .map(|path| inputs.layout(path))
        .transpose()?
        .unzip();
    if let Some(bits) = common.precision {
        super::limit_threads(common)?;
        refuse_precision(&problem, bits)?;
    }

    let mut options = options(arguments, start)?;

    options.time_limit = clock.time_left(&problem);
    options.interrupt = signals::listen();
    let progress = ProgressLine::start("searching", common.quiet);
    let (latest, outputs) = (Mutex::new(Progress::default()), Mutex::new(Some(outputs)));
    let so_far = || {
        let state = lock(&latest).clone();
        let mut solution = state.solution(&problem);
        solution.stats.seconds = clock.seconds();
        solution
    };
    let finish = |mut solution: Solution| {
        progress.clear();
        solution.stats.seconds = clock.seconds();
        // Once they are taken, no save can follow the answer.
        let outputs = lock(&outputs).take();
        outputs.map_or(Ok(Exit::Unknown), |outputs| {
            deliver(
                common,
                arguments.start.as_deref(),
                outputs,
                &clock,
                &problem,
                &solution,
                (cut.as_ref(), &origin),
            )
        })
    };
    let search = || {
        geost::solve_watched(&problem, &options, |state| {
            progress.show(state);
            let mut latest = lock(&latest);
            *latest = state.clone();
        })
    };
    let mut has_warned = false;
    let save = || {
        let outputs = lock(&outputs);
        let saved = outputs
            .as_ref()
            .map(|outputs| save(arguments, outputs, &problem, &so_far()));
        if let Some(Err(failure)) = saved
            && !std::mem::replace(&mut has_warned, true)
        {
            output::warn(&format!(
                "note: {}; the search goes on",
                file::printable(&failure.to_string())
            ));
        }
    };
    let overdue = || {
        let mut solution = so_far();
        if solution.layout.is_none() {
            let cause = if signals::was_asked_to_stop() {
                STOPPED
            } else {
                OVERDUE
            };
            solution.message = Some(cause.to_owned());
        }
        finish(solution).unwrap_or_else(Failure::report)
    };
    let period = arguments.save_every.max(LEAST_SAVING_PERIOD);
    let solved = clock.watched(|| meanwhile(period, save, search), overdue);
    let mut solution =
        solved.map_err(
            |error| match (error, &start_source, &arguments.checkpoint) {
                (SolveError::Start(error), Some(source), _) => source.locate(&error).into(),
                (SolveError::Checkpoint(error), _, Some(path)) => refused_checkpoint(path, error),
                (error, ..) => Failure::usage(error),
            },
        )?;
    if let Some(bits) = common.precision {
        let mut unchecked = solution.clone();
        let overdue = || {
            append(&mut unchecked, unfinished_check(bits));
            finish(unchecked).unwrap_or_else(Failure::report)
        };
        clock.watched_late(|| check_again(&problem, &mut solution, bits), overdue)?;
    }
    if arguments.certificate.is_some()
        && solution.bound.is_none()
        && solution.status != Status::Infeasible
    {
        append(
            &mut solution,
            "Nothing was ruled out, so no certificate was written.".to_owned(),
        );
    }
    finish(solution)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes a solution. `start` is the file of the layout that it continues.
pub fn deliver(
    common: &Common,
    start: Option<&Path>,
    mut outputs: Outputs,
    clock: &Clock,
    problem: &Problem,
    solution: &Solution,
    (cut, origin): (Option<&Cut>, &file::Origin),
) -> Result<Exit, Failure> {
    if let (None, Some(start)) = (&solution.layout, start)
        && let Some(target) = outputs.result.take_if(|target| target.replaces(start))
    {
        output::warn(&format!(
            "note: with no layout to write, {} is left as it was",
            file::printable(&target.name())
        ));
    }
    let exit = match solution.status {
        Status::Placed | Status::Optimal => Exit::Yes,
        Status::Infeasible => Exit::ProvedNo,
        Status::Unknown if solution.is_enclosed() => Exit::Yes,
        Status::Unknown => Exit::Unknown,
    };
    let saved_to = (outputs.checkpoint.as_ref())
        .filter(|_| solution.checkpoint.is_some())
        .map(|target| target.name());
    let cut = cut
        .map(|cut| cut.write(problem, origin, solution.layout.as_ref()))
        .transpose();
    let read = if origin.files.is_empty() {
        String::new()
    } else {
        format!("\n{}", summary::origin(origin))
    };
    let ending = read
        + cut
            .as_ref()
            .ok()
            .and_then(Option::as_deref)
            .unwrap_or_default();
    let answer = Answer {
        json: &|| file::solution_json(problem, solution),
        sheet: sheet(common, problem, solution),
        picture: &|| match &solution.layout {
            Some(layout) => geost::picture::layout(problem, layout, &[]),
            None => output::notice(&format!("No layout: {}", solution.status_word())),
        },
        summary: &|| summary::solution(problem, solution, saved_to.as_deref()) + &ending,
        checkpoint: solution.checkpoint.as_ref().map(Checkpoint::to_bytes),
    };
    outputs.deliver(answer, clock, exit)?;
    cut.map(|_| exit)
}

/// What `-o` writes in place of the JSON.
fn sheet(common: &Common, problem: &Problem, solution: &Solution) -> Option<String> {
    let no_layout = Layout::default();
    let layout = solution.layout.as_ref().unwrap_or(&no_layout);
    match Form::of(common.output.as_deref()) {
        Form::Json => None,
        Form::Csv => Some(file::layout_csv(problem, layout)),
        Form::Tsv => Some(file::layout_tsv(problem, layout)),
    }
}

/// Writes what a run that is killed would lose. A stream gets only the final answer.
fn save(
    arguments: &Solve,
    outputs: &Outputs,
    problem: &Problem,
    so_far: &Solution,
) -> Result<(), Failure> {
    let result =
        (outputs.result.as_ref()).filter(|target| target.is_file() && so_far.layout.is_some());
    let layout = result.map_or(Ok(()), |target| {
        let text = sheet(&arguments.common, problem, so_far);
        target.write(
            text.unwrap_or_else(|| file::solution_json(problem, so_far))
                .as_bytes(),
        )
    });
    let proof = outputs.checkpoint.as_ref().zip(so_far.checkpoint.as_ref());
    layout.and(proof.map_or(Ok(()), |(target, checkpoint)| {
        target.write(&checkpoint.to_bytes())
    }))
}

/// The settings that the common flags give.
pub fn common_options(common: &Common) -> SolveOptions {
    let mut options = SolveOptions::default();
    options.gap = common.gap;
    options.seed = common.seed;
    options.threads = common.threads.map(usize::from);
    options.eps = common.eps;
    options.filter = common.filter.into();
    options
}

fn options(arguments: &Solve, start: Option<Layout>) -> Result<SolveOptions, Failure> {
    let mut options = common_options(&arguments.common);
    options.max_steps = arguments.max_steps;
    options.strategy = arguments.strategy.into();
    options.start = start;
    options.certificate.clone_from(&arguments.certificate);
    if let Some(path) = &arguments.checkpoint {
        options.keep_checkpoint = true;
        options.checkpoint_interval = Some(arguments.save_every);
        options.resume = match std::fs::read(path) {
            Ok(bytes) => Some(
                Checkpoint::from_bytes(&bytes).map_err(|error| refused_checkpoint(path, error))?,
            ),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(refused_checkpoint(path, error)),
        };
    }
    Ok(options)
}

fn refused_checkpoint(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::usage(format!(
        "{}: {cause}; to start afresh, remove it or name another file",
        path.display()
    ))
}

fn at_precision(bits: u32, time_limit: Duration) -> CheckOptions {
    let mut options = CheckOptions::default();
    options.precision = Some(bits);
    options.time_limit = time_limit;
    options
}

/// Asks the checker now, so that a bad precision is not found only after the search.
fn refuse_precision(problem: &Problem, bits: u32) -> Result<(), Failure> {
    match geost::check(
        problem,
        &Layout::default(),
        &at_precision(bits, Duration::ZERO),
    ) {
        Err(error @ CheckError::Precision(_)) => Err(Failure::usage(error)),
        _ => Ok(()),
    }
}

/// The search works in doubles. This holds its certified layout to MPFR as well.
fn check_again(problem: &Problem, solution: &mut Solution, bits: u32) -> Result<(), Failure> {
    // It comes after the search, so it must fit in the second by which a time limit may be missed.
    const ALLOWANCE: Duration = Duration::from_millis(700);
    let Some(layout) = &solution.layout else {
        return Ok(());
    };
    let report =
        geost::check(problem, layout, &at_precision(bits, ALLOWANCE)).map_err(Failure::usage)?;
    let note = match report.verdict {
        Verdict::Valid => format!("The layout was proved valid again at {bits} bits."),
        Verdict::Unknown => unfinished_check(bits),
        Verdict::Invalid => {
            (solution.status, solution.layout, solution.objective) = (Status::Unknown, None, None);
            format!("A second check at {bits} bits refuted the layout. This is a fault in geost.")
        }
    };
    append(solution, note);
    Ok(())
}

fn unfinished_check(bits: u32) -> String {
    format!("The layout is certified, but a second check at {bits} bits did not finish.")
}

fn append(solution: &mut Solution, note: String) {
    solution.message = Some(match solution.message.take() {
        Some(message) => format!("{message} {note}"),
        None => note,
    });
}
