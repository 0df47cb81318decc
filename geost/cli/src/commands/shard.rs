//! `geost shard split`, `run` and `merge`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use geost::file::{self, Source};
use geost::{Problem, SolveError, SolveOptions, shard};

use super::solve::{common_options, deliver};
use crate::arguments::{Shard, ShardJob, Split};
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::Inputs;
use crate::output::Outputs;
use crate::progress::ProgressLine;
use crate::{Exit, signals};

/// What all three commands read.
struct Job {
    clock: Clock,
    problem: Problem,
    options: SolveOptions,
    start_source: Option<Source>,
    /// The files that no output may replace.
    inputs: Vec<PathBuf>,
    progress: ProgressLine,
}

impl Job {
    fn read(
        job: &ShardJob,
        shard: Option<&Path>,
        has_default_limit: bool,
    ) -> Result<Self, Failure> {
        let mut clock = match has_default_limit && job.max_steps.is_none() {
            true => Clock::start(&job.common),
            false => Clock::start_with_default(&job.common, Duration::MAX),
        };
        let mut inputs = Inputs::new(&mut clock);
        let problem = inputs.problem(&job.problem)?;
        let paths = inputs
            .paths
            .iter()
            .cloned()
            .chain(shard.map(Path::to_owned))
            .collect();
        let (start, start_source) = job
            .start
            .as_deref()
            .map(|path| inputs.layout(path))
            .transpose()?
            .unzip();
        let mut options = common_options(&job.common);
        (options.start, options.max_steps) = (start, job.max_steps);
        options.time_limit = clock.time_left(&problem);
        options.interrupt = signals::listen();
        let progress = ProgressLine::start("proving", job.common.quiet);
        Ok(Self {
            clock,
            problem,
            options,
            start_source,
            inputs: paths,
            progress,
        })
    }

    fn finish<T>(&self, outcome: Result<T, SolveError>) -> Result<T, Failure> {
        self.progress.clear();
        outcome.map_err(|error| match (error, &self.start_source) {
            (SolveError::Start(error), Some(source)) => source.locate(&error).into(),
            (error, _) => Failure::usage(error),
        })
    }
}

pub fn run(arguments: &Shard) -> Result<Exit, Failure> {
    match arguments {
        Shard::Split(arguments) => split(arguments),
        Shard::Run { job, file } => advance(job, file),
        Shard::Merge {
            job,
            dir,
            certificate,
        } => merge(job, dir, certificate.as_deref()),
    }
}

fn split(arguments: &Split) -> Result<Exit, Failure> {
    let (parts, folder) = (arguments.parts, &arguments.out);
    let mut job = Job::read(&arguments.job, arguments.file.as_deref(), true)?;
    let outputs = Outputs::prepare_json_only(&arguments.job.common, &job.inputs)?;
    job.options.certificate = arguments.certified.then(|| folder.clone());
    let paths = job.finish(match &arguments.file {
        Some(path) => shard::split_again(&job.problem, path, parts, folder, &job.options),
        None => shard::split(&job.problem, parts, folder, &job.options),
    })?;
    let summary = format!(
        "split into {parts} in {}\n",
        file::printable(&folder.to_string_lossy())
    );
    outputs.deliver_text(&file::shards_json(&paths), &summary, &job.clock, Exit::Yes)
}

fn advance(arguments: &ShardJob, path: &Path) -> Result<Exit, Failure> {
    let job = Job::read(arguments, Some(path), true)?;
    let outputs = Outputs::prepare_json_only(&arguments.common, &job.inputs)?;
    let advanced = job.finish(shard::run(&job.problem, path, &job.options))?;
    let name = file::printable(&path.to_string_lossy()).into_owned();
    let (summary, exit) = match advanced.is_finished {
        true => (
            format!("finished: {name}, in {} nodes\n", advanced.nodes),
            Exit::Yes,
        ),
        false => (
            format!(
                "unfinished: {name}, after {} nodes; the same command goes on\n",
                advanced.nodes
            ),
            Exit::Unknown,
        ),
    };
    outputs.deliver_text(&file::advanced_json(&advanced), &summary, &job.clock, exit)
}

fn merge(arguments: &ShardJob, folder: &Path, certificate: Option<&Path>) -> Result<Exit, Failure> {
    let mut job = Job::read(arguments, None, false)?;
    job.inputs
        .extend(shard::list(folder).map_err(Failure::usage)?);
    let outputs = Outputs::prepare(&arguments.common, None, &job.inputs)?;
    if let Some(path) = certificate {
        outputs.admit_file(
            "--certificate",
            path,
            job.inputs.iter().chain(&arguments.start),
        )?;
        job.options.certificate = Some(path.to_owned());
    }
    let mut solution = job.finish(shard::merge(&job.problem, folder, &job.options))?;
    solution.stats.seconds = job.clock.seconds();
    deliver(
        &arguments.common,
        arguments.start.as_deref(),
        outputs,
        &job.clock,
        &job.problem,
        &solution,
        (None, &geost::file::Origin::default()),
    )
}
