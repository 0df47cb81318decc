//! Ways to run the proof alone, under a limit on work.

use std::time::Duration;

use geost::{Problem, PruningRule, Rational, Solution, SolveOptions, Strategy};
use proptest::test_runner::{Config, RngSeed};

/// The proof alone, for about `nodes` nodes.
pub fn proof(nodes: u64) -> SolveOptions {
    let mut options = SolveOptions::default();
    options.strategy = Strategy::Proof;
    options.threads = Some(1);
    (options.max_steps, options.time_limit) = (Some(nodes / 8), Duration::MAX);
    options
}

pub fn without(rules: &[PruningRule], mut options: SolveOptions) -> SolveOptions {
    options.disabled_rules = rules.to_vec();
    options
}

pub fn problem(text: &str) -> Problem {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn solve(text: &str, options: &SolveOptions) -> Solution {
    geost::solve(&problem(text), options).unwrap()
}

pub fn number(text: &str) -> Rational {
    geost::parse_decimal(text).unwrap()
}

/// `quick`, or `full` when the long run is asked for.
pub fn effort<T>(quick: T, full: T) -> T {
    if std::env::var_os("GEOST_FULL").is_some() {
        full
    } else {
        quick
    }
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// `count` unit discs in a square.
pub fn discs_in_square(count: usize, side: f64) -> String {
    format!(
        "container = {{ shape = 'box', size = [{side}, {side}] }}\nobject = [{{ shape = 'ball', radius = 1, count = {count} }}]"
    )
}
