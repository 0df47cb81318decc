//! Tests of the search's parts. They limit work, never time.

mod penalty;

use std::time::Duration;

use geost_check::{Budget, Incumbent};
use geost_model::Problem;
use geost_shape::Constant;

use crate::instance::Instance;
use crate::opening;

fn problem(text: &str) -> Problem {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn a_large_container_is_shrunk_before_the_first_move() {
    let problem = problem(
        r#"minimize = "s"
        unknowns = { s = [0, inf] }
        container = { shape = "box", size = ["s", "s"] }
        object = [
            { shape = "ball", radius = 0.7, count = 1400 },
            { shape = "ball", radius = 1, count = 700 },
        ]"#,
    );
    let budget = Budget {
        time_limit: Duration::from_secs(600),
        max_steps: Some(1),
        ..Budget::default()
    };
    let incumbent = Incumbent::new(&problem, budget, &|_| {});
    opening::open(
        &incumbent,
        &Instance::new(&problem, &incumbent.deadline).unwrap(),
        0,
        None,
    );
    let side = incumbent.best().unwrap().cost.approximate();
    assert!(
        std::f64::consts::PI * (1400.0 * 0.49 + 700.0) / (side * side) > 0.75,
        "{side}"
    );
}
