//! The readers and writers, judged against problems and layouts built in Rust.

mod encodings;
mod fuzz;
mod layouts;
mod limits;
mod parts_lists;
mod peers;
mod problems;
mod refusals;

use geost_interval::Rational;

use super::{FileError, Source};
use crate::Problem;

/// Uses every key of a plane problem.
const PLANE: &str = include_str!("plane.toml");

/// Everything that a problem means, in a form that can be compared.
pub(super) fn meaning(problem: &Problem) -> String {
    let Problem {
        dimensions,
        unknowns,
        container,
        objects,
        clearance,
        margin,
        rules,
        objective,
        ..
    } = problem;
    format!(
        "{:?}",
        (
            dimensions, unknowns, container, objects, clearance, margin, rules, objective
        )
    )
}

#[track_caller]
pub(super) fn read(text: &str) -> String {
    meaning(&text.parse().unwrap_or_else(|error| panic!("{error}")))
}

fn number(text: &str) -> Rational {
    text.parse::<geost_expr::Expr>()
        .unwrap()
        .as_rational()
        .unwrap()
        .clone()
}

/// Reads a problem whose objects are in a parts list with these bytes.
fn with_parts(problem: &str, parts: &[u8]) -> Result<Problem, FileError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("parts.csv"), parts).unwrap();
    let text = format!("objects = 'parts.csv'\n{problem}");
    Source::from_bytes("job.toml", text.as_bytes())?
        .in_folder(folder.path())
        .problem()
}

/// Requires a refusal that names `cause` and marks the text `marked`.
#[track_caller]
pub(super) fn assert_refused<T>(outcome: Result<T, FileError>, marked: &str, cause: &str) {
    let Err(error) = outcome else {
        panic!("accepted, though `{cause}` was expected")
    };
    assert!(
        error.cause.contains(cause),
        "expected `{cause}` in: {error}"
    );
    let location = error
        .location
        .as_ref()
        .unwrap_or_else(|| panic!("no place in: {error}"));
    assert_eq!(
        &location.excerpt[location.marked.clone()],
        marked,
        "in: {error}"
    );
}
