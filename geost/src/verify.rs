//! Replays a certificate.

use std::io::Read;
use std::time::Duration;

use geost_model::Problem;
use geost_shape::{Deadline, Interrupt};
use geost_verify::{Verification, VerifyError};

/// Settings of [`verify`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// By default there is none.
    pub time_limit: Option<Duration>,
    /// Stops the work early.
    pub interrupt: Interrupt,
}

/// Judges each step of a certificate against a problem. It trusts nothing that the certificate says.
///
/// ```
/// use geost::{Claim, Problem, SolveOptions, Status, Verification, VerifyOptions};
///
/// let problem: Problem = r#"
///     container = { shape = "box", size = [4.8, 4.8] }
///     object = [{ shape = "ball", radius = 1, count = 5 }]
/// "#
/// .parse()?;
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("five.certificate");
/// let mut options = SolveOptions::default();
/// options.certificate = Some(path.clone());
/// assert_eq!(geost::solve(&problem, &options)?.status, Status::Infeasible);
///
/// let verification = geost::verify(&problem, std::fs::File::open(path)?, &VerifyOptions::default())?;
/// assert_eq!(verification, Verification::Valid(Claim::Infeasible));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// It is unreadable, or no certificate of a known format.
pub fn verify(
    problem: &Problem,
    certificate: impl Read,
    options: &VerifyOptions,
) -> Result<Verification, VerifyError> {
    let deadline = Deadline::after(
        options.time_limit.unwrap_or(Duration::MAX),
        &options.interrupt,
    );
    geost_verify::verify(problem, certificate, &deadline)
}
