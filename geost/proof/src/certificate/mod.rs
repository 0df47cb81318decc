//! Trees that write down each step, for `geost-verify` to replay.
//!
//! Discs in the plane use the disc tree, whose cuts are exact. All else uses [`shaving`], which only
//! proposes: its result counts once the verifier has accepted it.

mod geometry;
mod log;
mod network;
mod scope;
mod shaving;

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use geost_interval::{Interval, Rational};
use geost_model::{InspectObject, InspectProblem, Problem};
use geost_shape::{Constant, Deadline};
use geost_verify::{Claim, Verification, verify};
use network::Network;
use num_traits::ToPrimitive;
use scope::{Evaluator, Scope};
use shaving::{BoxState, Shaver};

pub(crate) use self::log::{Log, folder_of, replace};
use crate::branch_and_bound::{Brancher, Step};
use crate::checkpoint::digest;
use crate::discs::{self, Batch, DiscState, Journal, Plan, Wall};
use crate::formulation::Formulation;
use crate::goal::Goal;
use crate::presolve::Presolve;
use crate::rule::Rules;
use crate::steps::{Record, Tag};
use crate::tuning;

/// Why no certificate can be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The problem has something that the format cannot speak of.
    #[error("certificates do not cover {0}")]
    NotCovered(String),
    /// The file cannot be written.
    #[error("cannot write the certificate: {0}")]
    Write(String),
}

/// Refuses a problem that certificates do not cover, and a path that cannot take one.
///
/// # Errors
///
/// The first obstacle.
pub fn require_certifiable(problem: &Problem, path: &Path) -> Result<(), CertificateError> {
    Scope::of(problem).map_err(CertificateError::NotCovered)?;
    if path.exists() && !path.is_file() {
        return Err(CertificateError::Write(
            "it needs an ordinary file".to_owned(),
        ));
    }
    tempfile::tempfile_in(folder_of(path))
        .map(drop)
        .map_err(|error| CertificateError::Write(error.to_string()))
}

#[derive(Clone, Debug)]
enum Domain {
    Discs(DiscState),
    Boxes(BoxState),
}

/// A node, with its number in the certificate.
#[derive(Clone, Debug)]
pub(crate) struct Numbered(u64, Domain);

pub(crate) struct CertifiedTree {
    network: Network,
    plan: Option<Plan>,
    pub root: Option<Numbered>,
    pub log: Log,
    /// Equal for two trees only if their nodes mean the same.
    pub signature: String,
}

impl CertifiedTree {
    /// `None` if the formulation does not apply.
    pub fn new(
        presolve: &Presolve<'_>,
        formulation: Formulation,
        goal: &Goal,
        rules: Rules,
        target: &Path,
    ) -> Option<Self> {
        let scope = Scope::of(presolve.problem).ok()?;
        let required = copies_required(presolve, goal);
        let mut state = BoxState {
            ranges: scope.unknowns.clone(),
            changed: None,
        };
        let below = goal.below.as_ref().map(|below| below.enclosure().hi());
        let mut network = Network::new(scope, below, required.as_deref().unwrap_or_default());
        let (mut record, mut plan, mut root) = (Record::default(), None, None);
        if let Some(required) = required
            && Shaver::new(&network)
                .settle(&mut state, &mut record.steps)
                .is_some()
        {
            let mut counts = vec![0; required.len()];
            for &item in presolve
                .stock(formulation.largest)
                .flat_map(|(_, items)| items)
            {
                let object = presolve.problem.items()[item].object;
                counts[object] = required[object].min(counts[object] + 1);
            }
            let halves = network.halves(&state.ranges, &mut Evaluator::default());
            root = Some(if formulation.as_discs {
                let plan = plan.insert(disc_plan(
                    presolve,
                    &network.scope,
                    &halves,
                    &counts,
                    rules,
                )?);
                plan.write(&mut record.steps);
                Domain::Discs(plan.root.clone()?)
            } else {
                // Without its parts the tree ends undecided at once, which is all that it could do.
                if (1..=tuning::MOST_CERTIFIED_ITEMS).contains(&counts.iter().sum::<usize>())
                    && halves.iter().all(|half| half.is_finite())
                {
                    network.place(&counts, &mut state.ranges, &mut record.steps);
                }
                Domain::Boxes(state)
            });
        }
        let claim = goal
            .below
            .as_ref()
            .map_or("infeasible".to_owned(), |below| format!("cost {below}"));
        let log = Log::new(
            target,
            format!("geost certificate {}\n{claim}\n", geost_verify::FORMAT).as_bytes(),
        );
        let signature = digest(&record.steps.0);
        log.write(0, &mut record, root.is_none());
        Some(Self {
            network,
            plan,
            root: root.map(|root| Numbered(0, root)),
            log,
            signature,
        })
    }

    pub fn node_bytes(&self) -> usize {
        match &self.root {
            Some(Numbered(_, Domain::Discs(state))) => state.bytes(),
            Some(Numbered(_, Domain::Boxes(state))) => size_of_val(state.ranges.as_slice()),
            None => 0,
        }
    }

    pub fn brancher<'b>(&'b self, presolve: &'b Presolve<'b>) -> impl Brancher<Numbered> + 'b {
        Recorder {
            tree: self,
            presolve,
            shaver: Shaver::new(&self.network),
            journal: Journal::recording(),
        }
    }

    /// Writes the certificate of a tree that is wholly refuted.
    pub fn publish(&self, problem: &Problem, target: &Path, deadline: &Deadline) -> io::Result<()> {
        replace(target, |file| {
            self.log.drain(file)?;
            finish(file, problem, self.plan.is_none().then_some(deadline)).map(drop)
        })
    }

    /// A node of this tree, from [`Numbered::write`].
    pub fn read(&self, words: &[u64]) -> Option<Numbered> {
        let (&number, words) = words.split_first()?;
        let domain = match &self.root.as_ref()?.1 {
            Domain::Discs(root) => Domain::Discs(root.read_alike(words)?),
            Domain::Boxes(root) => {
                let ranges: Vec<_> = words
                    .as_chunks()
                    .0
                    .iter()
                    .map(|range: &[u64; 2]| range.map(f64::from_bits))
                    .collect();
                let is_within = |([lo, hi], whole): (&[f64; 2], &[f64; 2])| {
                    whole[0] <= *lo && lo <= hi && *hi <= whole[1]
                };
                (ranges.len() == root.ranges.len()
                    && ranges.iter().zip(&root.ranges).all(is_within))
                .then_some(())?;
                Domain::Boxes(BoxState {
                    ranges,
                    changed: None,
                })
            }
        };
        Some(Numbered(number, domain))
    }
}

/// Ends a certificate whose steps are all in `file`. Given a deadline, has the verifier accept it,
/// and returns what it proves.
pub(crate) fn finish(
    file: &mut File,
    problem: &Problem,
    deadline: Option<&Deadline>,
) -> io::Result<Option<Claim>> {
    file.write_all(&[Tag::End as u8])?;
    let Some(deadline) = deadline else {
        return Ok(None);
    };
    file.rewind()?;
    match verify(problem, file, deadline).map_err(io::Error::other)? {
        Verification::Valid(claim) => Ok(Some(claim)),
        Verification::Unfinished { .. } => Err(io::Error::new(
            io::ErrorKind::TimedOut,
            "time ran out while it was verified",
        )),
        Verification::Invalid { step, cause } => Err(io::Error::other(format!(
            "the verifier refuses step {step}: {cause}"
        ))),
    }
}

impl Numbered {
    pub fn write(&self) -> Vec<u64> {
        let mut words = vec![self.0];
        match &self.1 {
            Domain::Discs(state) => words.extend(state.write()),
            Domain::Boxes(state) => {
                words.extend(state.ranges.as_flattened().iter().map(|end| end.to_bits()))
            }
        }
        words
    }
}

/// The copies of each object that a layout needs to disprove the goal. `None` if all are too few.
fn copies_required(presolve: &Presolve<'_>, goal: &Goal) -> Option<Vec<usize>> {
    match presolve.problem.objects() {
        [only] if presolve.counts_placed() => {
            let enough = |(below, worth): (&Rational, &Rational)| {
                ((-below / worth).floor().to_integer() + 1u8).to_i128()
            };
            let needed = goal
                .below
                .as_ref()
                .zip(only.worth().as_rational())
                .and_then(enough)
                .unwrap_or(0)
                .max(0);
            (needed <= only.copies() as i128).then(|| vec![needed as usize])
        }
        objects => Some(objects.iter().map(|object| object.copies()).collect()),
    }
}

/// Each disc grows by half the clearance, and the wall with it.
fn disc_plan(
    presolve: &Presolve<'_>,
    scope: &Scope,
    halves: &[f64],
    counts: &[usize],
    rules: Rules,
) -> Option<Plan> {
    let growth = Interval::point(presolve.clearance.lo()) / 2.0;
    // The verifier's enclosures may differ from these in the last digits.
    let reach = |half: f64| ((growth - presolve.margin + half) * (1.0 + tuning::LAST_DIGITS)).hi();
    let wall = match *halves {
        [radius, _] if scope.is_round => Wall::Circle(reach(radius)),
        [width, height] => Wall::Rectangle([reach(width), reach(height)]),
        _ => return None,
    };
    let mut radii = Vec::new();
    for (object, &count) in presolve.problem.objects().iter().zip(counts) {
        let radius = crate::classes::plain_ball(object).filter(|_| count <= discs::MOST_SLOTS)?;
        radii.extend(std::iter::repeat_n(
            ((growth + radius) * (1.0 - tuning::LAST_DIGITS)).lo(),
            count,
        ));
    }
    radii.sort_by(|a, b| b.total_cmp(a));
    let batches: Vec<_> = radii
        .chunk_by(|a, b| a == b)
        .map(|equal| Batch {
            radius: equal[0],
            count: equal.len(),
        })
        .collect();
    Plan::new(wall, &batches, rules).filter(|_| !batches.is_empty())
}

struct Recorder<'b> {
    tree: &'b CertifiedTree,
    presolve: &'b Presolve<'b>,
    shaver: Shaver<'b>,
    journal: Journal,
}

impl Brancher<Numbered> for Recorder<'_> {
    fn expand(&mut self, Numbered(number, domain): Numbered, _: &Goal) -> Step<Numbered> {
        let step = match (domain, &self.tree.plan) {
            (Domain::Discs(state), Some(plan)) => {
                discs::expand(plan, state, &mut self.journal).map(Domain::Discs)
            }
            (Domain::Boxes(state), _) => self
                .shaver
                .expand(
                    state,
                    |unknown| self.presolve.roles[unknown].monotone,
                    &mut self.journal.record,
                )
                .map(Domain::Boxes),
            (Domain::Discs(_), None) => Step::Undecided {
                bound: f64::NEG_INFINITY,
            },
        };
        let mut number = self.tree.log.write(
            number,
            &mut self.journal.record,
            matches!(step, Step::Refuted),
        );
        match step {
            // Finding layouts is left to the layout search.
            Step::Paused(_) => Step::Undecided {
                bound: f64::NEG_INFINITY,
            },
            step => step.map(|part| {
                number += 1;
                Numbered(number - 1, part)
            }),
        }
    }

    fn inflations(&self) -> u64 {
        self.journal.cuts + self.shaver.tests
    }
}
