//! `geost verify`.

use std::fs::File;
use std::io::{self, Read};
use std::time::Duration;

use geost::{Claim, Verification, VerifyOptions, exact_text, file};

use crate::arguments::Verify;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::input::{Inputs, is_standard_stream};
use crate::output::Outputs;
use crate::progress::ProgressLine;
use crate::{Exit, signals};

pub fn run(arguments: &Verify) -> Result<Exit, Failure> {
    let (common, path) = (&arguments.common, &arguments.certificate);
    let mut clock = Clock::start_with_default(common, Duration::MAX);
    let mut inputs = Inputs::new(&mut clock);
    let problem = inputs.problem(&arguments.problem)?;
    inputs.paths.push(path.clone());
    let outputs = Outputs::prepare_json_only(common, &inputs.paths)?;
    let refused =
        |cause: &dyn std::fmt::Display| Failure::usage(format!("{}: {cause}", path.display()));
    let certificate: Box<dyn Read> = match is_standard_stream(path) {
        true => Box::new(io::stdin()),
        false => Box::new(
            File::open(path).map_err(|error| refused(&format!("cannot be read: {error}")))?,
        ),
    };

    let mut options = VerifyOptions::default();
    options.time_limit = Some(clock.time_left(&problem));
    options.interrupt = signals::listen();
    let progress = ProgressLine::start("verifying", common.quiet);
    let verification = clock
        .bounded("verifying", || {
            geost::verify(&problem, certificate, &options)
        })
        .map_err(|error| refused(&error))?;
    drop(progress);

    let (summary, exit) = match &verification {
        Verification::Valid(Claim::Infeasible) => {
            ("valid: there is no layout\n".to_owned(), Exit::Yes)
        }
        Verification::Valid(Claim::Bound(bound)) => (
            format!("valid: no layout is better than {}\n", exact_text(bound)),
            Exit::Yes,
        ),
        Verification::Invalid { step, cause } => {
            (format!("invalid: step {step}: {cause}\n"), Exit::ProvedNo)
        }
        Verification::Unfinished { steps } => (
            format!("unknown: stopped after {steps} steps, which hold\n"),
            Exit::Unknown,
        ),
    };
    outputs.deliver_text(
        &file::verification_json(&problem, &verification),
        &summary,
        &clock,
        exit,
    )
}
