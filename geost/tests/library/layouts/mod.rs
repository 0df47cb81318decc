//! Tests of the layout search. They limit work, never time, and the checker judges every layout.

mod exact;
mod features;
mod loading;
mod nesting;
mod records;
mod shapes;

use std::time::Duration;

use geost::{CheckOptions, Problem, Solution, SolveOptions, Strategy, Verdict, check, solve};
use geost_shape::Constant;

fn problem(text: &str) -> Problem {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn options(steps: u64) -> SolveOptions {
    let mut options = SolveOptions::default();
    options.time_limit = Duration::from_secs(600);
    options.max_steps = Some(steps);
    options.strategy = Strategy::Layout;
    options.threads = Some(1);
    options
}

/// A solution whose layout is valid.
fn placed_with(text: &str, options: &SolveOptions) -> Solution {
    let problem = problem(text);
    let solution = solve(&problem, options).unwrap();
    let layout = solution
        .layout
        .as_ref()
        .unwrap_or_else(|| panic!("{:?}\n{text}", solution.message));
    assert_eq!(
        check(&problem, layout, &CheckOptions::default())
            .unwrap()
            .verdict,
        Verdict::Valid
    );
    solution
}

fn placed(text: &str, steps: u64) -> Solution {
    placed_with(text, &options(steps))
}

fn placed_from(text: &str, start: geost::Layout, steps: u64) -> Solution {
    let mut options = options(steps);
    options.start = Some(start);
    placed_with(text, &options)
}

/// Requires the objective to be within `tolerance` of the known best, relatively.
fn assert_reaches(text: &str, steps: u64, best: f64, tolerance: f64) {
    let found = placed(text, steps).objective.unwrap().approximate();
    assert!(
        (found - best).abs() <= tolerance * best.abs(),
        "{found} is not {best}\n{text}"
    );
}
