//! The answers about certificates and shards, as JSON.

use std::path::PathBuf;

use geost_model::file::json_string;
use geost_model::{InspectProblem, Problem};
use geost_proof::shard::Advanced;
use geost_verify::{Claim, Verification};

use super::json::{Members, lines};
use super::results::{decimal, result};

/// What [`verify`](crate::verify()) found, as a JSON document.
pub fn verification_json(problem: &Problem, verification: &Verification) -> String {
    match verification {
        Verification::Valid(Claim::Infeasible) => {
            result("valid").with("claim", json_string("infeasible"))
        }
        Verification::Valid(Claim::Bound(bound)) => {
            let claim = Members::default().with("bound", decimal(bound, problem.maximizes()));
            result("valid").with("claim", claim.on_one_line())
        }
        Verification::Invalid { step, cause } => result("invalid")
            .with("step", step.to_string())
            .with("message", json_string(cause)),
        Verification::Unfinished { steps } => result("unknown").with("steps", steps.to_string()),
    }
    .into_document()
}

/// The files that [`shard::split`](crate::shard::split) wrote, as a JSON document.
pub fn shards_json(paths: &[PathBuf]) -> String {
    let paths = paths
        .iter()
        .map(|path| json_string(&path.to_string_lossy()));
    result("split").with("shards", lines(paths)).into_document()
}

/// How far [`shard::run`](crate::shard::run) came, as a JSON document.
pub fn advanced_json(advanced: &Advanced) -> String {
    result(if advanced.is_finished {
        "finished"
    } else {
        "unfinished"
    })
    .with("nodes", advanced.nodes.to_string())
    .with("open", advanced.open.to_string())
    .into_document()
}
