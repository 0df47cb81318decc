#![doc = include_str!("../README.md")]

mod boxes;
mod discs;
mod formula;
mod number;
mod question;
mod replay;
mod stream;

use std::io::{self, Read};

use geost_interval::{Rational, float_state};
use geost_model::{InspectProblem, Problem};
use geost_shape::Deadline;
use question::Question;
use replay::Replay;
use stream::{Stop, Stream};

/// The version of the format that this release reads.
pub const FORMAT: u32 = 1;

const MAGIC: &str = "geost certificate ";

/// What a certificate proves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    /// There is no layout.
    Infeasible,
    /// No layout has a better objective than this.
    Bound(Rational),
}

/// The result of [`verify`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verification {
    /// Every step holds, and they leave nothing open.
    Valid(Claim),
    /// The certificate does not prove its claim of this problem. The claim may still be true.
    Invalid {
        /// The step that fails, counted from 1. The claim itself is step 0.
        step: u64,
        /// Why it fails.
        cause: String,
    },
    /// The deadline passed.
    Unfinished {
        /// How many steps were found to hold.
        steps: u64,
    },
}

/// Why a file could not be judged at all.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// It does not begin as a certificate does.
    #[error("this is not a geost certificate")]
    NotACertificate,
    /// It is in a format that this release does not read.
    #[error("the certificate has format {0}, and this version reads format {FORMAT}")]
    Format(u32),
    /// It could not be read.
    #[error("cannot be read: {0}")]
    Read(#[from] io::Error),
}

/// Replays a certificate against a problem.
///
/// # Errors
///
/// It is unreadable, or no certificate of a known format. One that is damaged further on is
/// [`Verification::Invalid`].
pub fn verify(
    problem: &Problem,
    certificate: impl Read,
    deadline: &Deadline,
) -> Result<Verification, VerifyError> {
    let mut stream = Stream::new(certificate);
    let first_line = match stream.line() {
        Err(Stop::Unreadable(error)) => return Err(error.into()),
        line => line.unwrap_or_default(),
    };
    match first_line
        .strip_prefix(MAGIC)
        .and_then(|format| format.parse().ok())
    {
        Some(FORMAT) => {}
        other => return Err(other.map_or(VerifyError::NotACertificate, VerifyError::Format)),
    }
    let mut steps = 0;
    match float_state::with_default(|| judge(problem, &mut stream, deadline, &mut steps)) {
        Ok(claim) => Ok(Verification::Valid(claim)),
        Err(Stop::Refused(cause)) => Ok(Verification::Invalid {
            step: steps,
            cause: cause.into_owned(),
        }),
        Err(Stop::OutOfTime) => Ok(Verification::Unfinished { steps }),
        Err(Stop::Unreadable(error)) => Err(error.into()),
    }
}

fn judge(
    problem: &Problem,
    stream: &mut Stream<impl Read>,
    deadline: &Deadline,
    steps: &mut u64,
) -> Result<Claim, Stop> {
    const STEPS_BETWEEN_LOOKS: u64 = 256;
    let least_cost = match stream.line()?.as_str() {
        "infeasible" => None,
        line => {
            let cost = line
                .strip_prefix("cost ")
                .and_then(|cost| cost.parse::<Rational>().ok());
            stream::require(
                problem.objective().is_some(),
                "it claims a bound, and the problem has no objective",
            )?;
            Some(cost.ok_or("the claim is malformed")?)
        }
    };
    let question = Question::new(problem, least_cost.as_ref());
    let mut replay = Replay::new(&question);
    loop {
        *steps += 1;
        if !replay.step(stream)? {
            break;
        }
        if steps.is_multiple_of(STEPS_BETWEEN_LOOKS) && deadline.has_passed() {
            return Err(Stop::OutOfTime);
        }
    }
    Ok(least_cost.map_or(Claim::Infeasible, |cost| {
        Claim::Bound(if problem.maximizes() { -cost } else { cost })
    }))
}
