//! The solver's promises to a calling program.

use std::sync::Mutex;
use std::time::Duration;

use geost::{
    CheckOptions, CustomShape, Expr, Formula, Layout, Measure, Object, Placement,
    PlacementConstraint, Poses, Problem, Rational, Shape, SolveError, SolveOptions, Status,
    Verdict,
};

fn steps(steps: u64) -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.max_steps, options.time_limit) = (Some(steps), Duration::MAX);
    options
}

fn whole(value: i32) -> Rational {
    Rational::from_integer(value.into())
}

fn least_square(discs: usize) -> Problem {
    let problem = Problem::builder()
        .unknown("side", 0, 100)
        .container(Shape::cuboid(["side"; 2]));
    problem
        .object(Object::new("disc", Shape::ball(1)).count(discs))
        .minimize("side")
        .build()
        .unwrap()
}

#[test]
fn the_bound_and_the_objective_enclose_the_optimum() {
    let solution = geost::solve(&least_square(2), &steps(5000)).unwrap();
    assert_eq!(solution.status, Status::Optimal);
    assert!(solution.gap().unwrap() <= 1e-6);
    // The optimum is 2 + sqrt(2).
    let excess = |side: Rational| (&side - whole(2)) * (&side - whole(2)) - whole(2);
    assert!(
        excess(solution.bound.unwrap()) < whole(0)
            && excess(solution.objective.unwrap()) > whole(0)
    );
}

#[test]
fn a_maximum_has_its_bound_above() {
    let problem = Problem::builder()
        .unknown("x", 0, 5)
        .rule("x^2 <= 2")
        .maximize("x")
        .build()
        .unwrap();
    let solution = geost::solve(&problem, &steps(5000)).unwrap();
    assert_eq!(solution.status, Status::Optimal);
    assert!(
        solution.objective.unwrap().pow(2) < whole(2) && solution.bound.unwrap().pow(2) > whole(2)
    );
}

#[test]
fn a_work_limit_gives_one_layout_at_any_thread_count() {
    let with_threads = |threads| {
        let mut options = steps(150);
        options.threads = Some(threads);
        geost::solve(&least_square(13), &options)
            .unwrap()
            .layout
            .unwrap()
    };
    assert_eq!(with_threads(1), with_threads(3));
}

#[test]
fn an_interrupt_keeps_the_best_layout_so_far() {
    let (problem, options) = (least_square(41), steps(u64::MAX));
    let seen = Mutex::new(Vec::new());
    let solution = geost::solve_watched(&problem, &options, |progress| {
        seen.lock().unwrap().extend(progress.objective);
        if progress.placed {
            options.interrupt.raise();
        }
    })
    .unwrap();
    assert_eq!(solution.status, Status::Placed);
    assert!(
        seen.into_inner()
            .unwrap()
            .is_sorted_by(|earlier, later| earlier >= later)
    );
    let report = geost::check(
        &problem,
        &solution.layout.unwrap(),
        &CheckOptions::default(),
    )
    .unwrap();
    assert_eq!(report.verdict, Verdict::Valid);
}

#[test]
fn bad_settings_and_foreign_starts_are_errors() {
    let mut options = steps(1);
    options.gap = f64::NAN;
    assert!(matches!(
        geost::solve(&least_square(2), &options),
        Err(SolveError::Setting { name: "gap", .. })
    ));
    let mut options = steps(1);
    options.start = Some(Layout::new([Placement::new(
        "stranger",
        0,
        [whole(1), whole(1)],
    )]));
    assert!(matches!(
        geost::solve(&least_square(2), &options),
        Err(SolveError::Start(_))
    ));
}

#[test]
fn two_spellings_of_a_coordinate_are_one_variable() {
    let status = |rule: &str| {
        let problem = Problem::builder()
            .container(Shape::cuboid([10, 2]))
            .rule(rule);
        let problem = problem
            .object(Object::new("a", Shape::ball(1)))
            .build()
            .unwrap();
        geost::solve(&problem, &steps(500)).unwrap().status
    };
    assert_eq!(status("a.x + a[0].X >= 17"), Status::Placed);
    assert_eq!(status("a.x - a[0].X >= 0.001"), Status::Infeasible);
}

struct Diamond;

impl CustomShape for Diamond {
    fn bounds(&self) -> Vec<[Measure; 2]> {
        vec![[(-1).into(), 1.into()]; 2]
    }

    fn contains(&self, point: &[Expr]) -> Formula {
        (point[0].abs() + point[1].abs()).le(1)
    }
}

/// Each object lies at least this far to the right of the one before.
struct Spaced(i32);

impl PlacementConstraint for Spaced {
    fn rules(&self, poses: &Poses<'_>) -> Vec<Formula> {
        let along: Vec<Expr> = poses.all().map(|pose| pose.position().remove(0)).collect();
        along
            .windows(2)
            .map(|pair| (&pair[0] + self.0).le(&pair[1]))
            .collect()
    }
}

#[test]
fn a_callers_own_shape_and_constraint_are_obeyed_and_reasoned_about() {
    let solved = |spacing| {
        let problem = Problem::builder()
            .container(Shape::cuboid([9.0, 2.5]))
            .constraint(Spaced(spacing));
        let problem = problem
            .object(Object::new("gem", Shape::custom(&Diamond)).count(3))
            .build()
            .unwrap();
        geost::solve(&problem, &steps(2000)).unwrap()
    };
    let placements = solved(3).layout.unwrap().placements;
    let along = |copy| {
        &placements
            .iter()
            .find(|placement| placement.copy == copy)
            .unwrap()
            .position[0]
    };
    assert!(along(0) + whole(3) <= *along(1) && along(1) + whole(3) <= *along(2));
    assert_eq!(solved(4).status, Status::Infeasible);
}

#[test]
fn progress_holds_the_answer_so_far() {
    let problem: Problem = "maximize = 'placed'
        container = { shape = 'box', size = [4, 2] }
        object = [{ name = 'can', shape = 'ball', radius = 1, count = 3 }]"
        .parse()
        .unwrap();
    let latest = std::sync::Mutex::new(geost::Progress::default());
    assert_eq!(
        latest.lock().unwrap().solution(&problem).status,
        Status::Unknown
    );
    let keep = |progress: &geost::Progress| *latest.lock().unwrap() = progress.clone();
    let last = geost::solve_watched(&problem, &SolveOptions::default(), keep).unwrap();
    let so_far = latest.into_inner().unwrap().solution(&problem);
    assert_eq!((so_far.status, so_far.unplaced.len()), (Status::Placed, 1));
    assert_eq!(
        (so_far.layout, so_far.objective),
        (last.layout, last.objective)
    );
}

#[test]
fn a_checkpoint_handed_out_during_a_run_resumes_to_the_same_optimum() {
    let problem: Problem = "minimize = 'side'
        unknowns.side = [1, 9]
        container = { shape = 'box', size = ['side', 'side'] }
        object = [{ shape = 'ball', radius = 1, count = 5 }]"
        .parse()
        .unwrap();
    let mut options = SolveOptions::default();
    (options.max_steps, options.threads) = (Some(100_000), Some(1));
    options.time_limit = std::time::Duration::MAX;
    options.checkpoint_interval = Some(std::time::Duration::ZERO);
    let handed = std::sync::Mutex::new(Vec::new());
    let keep = |state: &geost::Progress| {
        handed
            .lock()
            .unwrap()
            .extend(state.solution(&problem).checkpoint)
    };
    let whole = geost::solve_watched(&problem, &options, keep).unwrap();
    let handed = handed.into_inner().unwrap();
    assert_ne!(handed[0].to_bytes(), handed[handed.len() - 1].to_bytes());
    for checkpoint in [
        &handed[0],
        &handed[handed.len() / 2],
        &handed[handed.len() - 1],
    ] {
        options.resume = Some(checkpoint.clone());
        let resumed = geost::solve(&problem, &options).unwrap();
        assert_eq!([whole.status, resumed.status], [Status::Optimal; 2]);
        assert!(resumed.bound <= whole.objective && whole.bound <= resumed.objective);
    }
}
