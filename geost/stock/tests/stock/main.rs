//! Plans and bounds for several containers, held against answers that are known.

mod bounds;
mod plans;

use std::time::Duration;

use geost_check::{Budget, CheckOptions, Incumbent, Verdict};
use geost_model::{Layout, Problem};
use geost_shape::Constant;
use geost_stock::{StockOptions, Usage};

#[derive(Debug)]
struct Answer {
    layout: Option<Layout>,
    usage: Vec<Usage>,
    /// Both are costs, so a value placed is negative.
    cost: Option<f64>,
    bound: Option<f64>,
    refutation: Option<String>,
    steps: u64,
}

fn solve_with(text: &str, steps: u64, options: &StockOptions<'_>) -> Answer {
    let problem: Problem = text
        .parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    let budget = Budget {
        max_steps: Some(steps),
        time_limit: Duration::MAX,
        ..Budget::default()
    };
    let incumbent = Incumbent::new(&problem, budget, &|_| {});
    let refutation = geost_stock::solve(&incumbent, options).err();
    let (best, mut patient) = (incumbent.best(), CheckOptions::default());
    patient.time_limit = Duration::MAX;
    let layout = best.as_ref().map(|best| best.layout.clone());
    if let Some(layout) = &layout {
        let report = geost_check::check(&problem, layout, &patient).unwrap();
        assert_eq!(report.verdict, Verdict::Valid);
    }
    Answer {
        usage: (layout.iter())
            .flat_map(|layout| geost_stock::usage(&problem, layout))
            .collect(),
        layout,
        cost: best.map(|best| best.cost.approximate()),
        bound: incumbent.bound().map(|bound| bound.approximate()),
        refutation,
        steps: incumbent.stats().steps,
    }
}

fn solve(text: &str, steps: u64) -> Answer {
    solve_with(text, steps, &StockOptions::default())
}

/// With no layout search.
fn prove(text: &str, steps: u64) -> Answer {
    let options = StockOptions {
        searches: false,
        ..StockOptions::default()
    };
    solve_with(text, steps, &options)
}
