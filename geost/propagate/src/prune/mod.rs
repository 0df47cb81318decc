//! Filtering alone: every domain after sweeping to a fixpoint.

mod answer;
mod outward;
pub(crate) mod result;
mod stock;
#[cfg(test)]
mod tests;
mod walls;

use std::time::{Duration, Instant};

use geost_interval::{Scalar, float_state};
use geost_model::{InspectProblem, Problem};
use geost_shape::{Deadline, Interrupt};

use crate::tuning;
use crate::{Filter, Network, Propagator, Pruned, Settings, SweepEffort, Wipeout};

/// Settings of [`prune`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PruneOptions {
    /// The domains reached by then are returned.
    pub time_limit: Duration,
    /// The sweep's floor: narrower forbidden boxes are dropped. By default it follows the domains.
    pub eps: Option<f64>,
    /// Bits of the MPFR intervals to work in. Needs the `mpfr` feature.
    pub precision: Option<u32>,
    /// How to narrow.
    pub filter: Filter,
    /// Keep the forbidden boxes, for a picture.
    pub trace: bool,
    /// Stops the work early.
    pub interrupt: Interrupt,
}

impl Default for PruneOptions {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            eps: None,
            precision: None,
            filter: Filter::Auto,
            trace: false,
            interrupt: Interrupt::default(),
        }
    }
}

/// Settings that [`prune`] cannot work with.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PruneError {
    /// The floor is negative or not a number.
    #[error("the floor must be a number that is not negative")]
    Floor,
    /// The precision is out of range, or the `mpfr` feature is off.
    #[error("{0}")]
    Precision(String),
}

/// Narrows every domain without losing a solution. It breaks no symmetry and ignores the objective.
///
/// A free angle that no rule names is reported within one turn, from 0 to 360 degrees. With
/// stock, a domain holds the poses at which the part fits any kind, in the frame of that kind.
///
/// ```
/// use geost_model::Problem;
/// use geost_propagate::{PruneOptions, prune};
/// use geost_shape::exact_text;
///
/// let problem = Problem::builder().unknown("x", -10, 10).rule("x^2 <= 0.01").build()?;
/// let pruned = prune(&problem, &PruneOptions::default())?;
/// let upper = pruned.unknowns[0].1.upper.as_ref().unwrap();
/// assert!(exact_text(upper).starts_with("0.1"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the floor or the precision is out of range.
pub fn prune(problem: &Problem, options: &PruneOptions) -> Result<Pruned, PruneError> {
    float_state::with_default(|| prune_as_asked(problem, options))
}

fn prune_as_asked(problem: &Problem, options: &PruneOptions) -> Result<Pruned, PruneError> {
    if options.eps.is_some_and(|eps| eps.is_nan() || eps < 0.0) {
        return Err(PruneError::Floor);
    }
    if !problem.stock().is_empty() {
        return stock::narrow(problem, options);
    }
    let problem = &*problem.with_every_image();
    match options.precision {
        None => Ok(prune_with::<f64>(problem, options, ())),
        #[cfg(feature = "mpfr")]
        Some(bits @ LEAST_BITS..=MOST_BITS) => {
            Ok(prune_with::<geost_interval::Mpfr>(problem, options, bits))
        }
        #[cfg(feature = "mpfr")]
        Some(_) => Err(PruneError::Precision(format!(
            "the precision must be {LEAST_BITS} to {MOST_BITS} bits"
        ))),
        #[cfg(not(feature = "mpfr"))]
        Some(_) => Err(PruneError::Precision(
            "a precision needs geost built with the `mpfr` feature".to_owned(),
        )),
    }
}

#[cfg(feature = "mpfr")]
const LEAST_BITS: u32 = 2;
#[cfg(feature = "mpfr")]
const MOST_BITS: u32 = 65_536;

/// Each pass runs to its fixpoint with a lower floor, so the large cuts are made first.
fn passes(bits: u32) -> [SweepEffort; 3] {
    let finest = 0.5_f64.powi(bits.min(1000) as i32 * 3 / 4);
    tuning::PRUNE_PASSES.map(|(floor, steps, gain)| SweepEffort {
        relative_floor: floor.unwrap_or(finest),
        steps,
        gain,
        thorough: true,
    })
}

fn prune_with<T: Scalar>(
    problem: &Problem,
    options: &PruneOptions,
    precision: T::Precision,
) -> Pruned {
    let (started, deadline) = (
        Instant::now(),
        Deadline::after(options.time_limit, &options.interrupt),
    );
    let network = Network::<T>::new(problem, precision);
    let settings = Settings {
        filter: options.filter,
        floor: options.eps,
        ..Settings::default()
    };
    let mut propagator = Propagator::new(&network, settings);
    let passes = passes(T::significand_bits(precision));
    let run = |passes: &[SweepEffort], deadline: Deadline, propagator: &mut Propagator<'_, T>| {
        let mut domains = network.root();
        propagator.settings.deadline = deadline;
        passes.iter().try_for_each(|&effort| {
            propagator.settings.effort = effort;
            propagator.touch_all();
            log::debug!(
                "prune: a pass with a floor of {:e} of each domain",
                effort.relative_floor
            );
            propagator.propagate(&mut domains)
        })?;
        Ok(domains)
    };

    // The picture has a run of its own, with few boxes and one behind every strip.
    if options.trace {
        propagator.start_trace();
        let effort = SweepEffort {
            relative_floor: tuning::TRACE_FLOOR,
            gain: tuning::TRACE_GAIN,
            ..passes[0]
        };
        let _: Result<_, Wipeout> = run(
            &[effort],
            deadline.capped(options.time_limit / tuning::TRACE_TIME_DIVISOR),
            &mut propagator,
        );
    }
    let recorder = propagator.stop_trace();

    let outcome = run(&passes, deadline.clone(), &mut propagator);
    let traces = recorder.finish(&network, outcome.as_ref().ok());
    let mut pruned = match outcome {
        Ok(domains) => {
            let message = deadline
                .has_passed()
                .then(|| "stopped before the fixpoint".to_owned());
            Pruned {
                message,
                ..answer::of_domains(&network, &domains)
            }
        }
        Err(wipeout) => {
            let message = answer::explain(&network, &mut propagator, wipeout);
            Pruned {
                infeasible: true,
                message: Some(message),
                ..Pruned::default()
            }
        }
    };
    if let Some(message) = &pruned.message {
        log::info!("prune: {message}");
    }
    pruned.traces = traces;
    pruned.stats.inflations = propagator.inflations();
    pruned.stats.seconds = started.elapsed().as_secs_f64();
    pruned
}
