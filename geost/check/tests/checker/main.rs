//! The checker, held against independent oracles and known contacts.

mod conditions;
mod contacts;
mod edges;
mod geometry;
mod incumbent;
mod lattice;
mod pairings;
mod scale;
mod similarity;
mod stock;
mod support;

use geost_check::{CheckOptions, Report};
use geost_expr::parse_decimal;
use geost_interval::Rational;
use geost_model::{Layout, Placement, Problem};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

fn number(value: impl ToString) -> Rational {
    parse_decimal(&value.to_string()).unwrap()
}

fn problem(text: &str) -> Problem {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn place(object: &str, copy: usize, position: &[f64], angle: f64) -> Placement {
    let mut placement = Placement::new(object, copy, position.iter().map(number));
    placement.angle = (angle != 0.0).then(|| number(angle));
    placement
}

/// With no limit on time, so that a busy machine changes no answer.
fn patient() -> CheckOptions {
    let mut options = CheckOptions::default();
    options.time_limit = std::time::Duration::MAX;
    options
}

fn checked(problem: &Problem, placements: impl IntoIterator<Item = Placement>) -> Report {
    geost_check::check(problem, &Layout::new(placements), &patient()).unwrap()
}

/// A seeded runner. `GEOST_TEST_EFFORT` multiplies the number of cases.
fn runner(cases: u32) -> TestRunner {
    let effort = std::env::var("GEOST_TEST_EFFORT").map_or(1, |text| text.parse().unwrap());
    let config = Config {
        cases: cases * effort,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}
