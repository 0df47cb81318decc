//! Solving, checking, pruning and drawing.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use geost::file::{pruned_json, report_json, solution_json};
use geost::{
    Bounds, CheckError, CheckOptions, Checkpoint, CheckpointError, CopyOf, Domain, Filter,
    Interrupt, Layout, Placement, Problem, Progress, PruneError, PruneOptions, Pruned, PruningRule,
    Report, Solution, SolveError, SolveOptions, Stats, Status, Strategy, Trace, TraceBox,
    TraceKind, Tuning, Verdict, Violation, ViolationKind, exact_text, picture,
};

use super::{CANS, Outcome, number};

const HOUR: Duration = Duration::from_secs(3600);

const PLATES: &str = r#"
minimize = "length"
clearance = 0.5
unknowns = { length = [0, inf] }
container = { shape = "box", size = ["length", 3] }
object = [{ name = "plate", shape = "box", size = [3, 3], count = 2 }]
"#;

fn exit_code(status: Status) -> u8 {
    match status {
        Status::Placed | Status::Optimal => 0,
        Status::Infeasible => 1,
        Status::Unknown => 3,
    }
}

fn is_valid(verdict: Verdict) -> Option<bool> {
    match verdict {
        Verdict::Valid => Some(true),
        Verdict::Invalid => Some(false),
        Verdict::Unknown => None,
    }
}

#[test]
fn solving_with_every_option() -> Outcome {
    let problem: Problem = PLATES.parse()?;
    let mut tuning = Tuning::default();
    (tuning.relative_floor, tuning.blind, tuning.always_sweeps) = (Some(0.01), false, true);
    let mut options = SolveOptions::default();
    assert_eq!(
        (options.strategy, options.filter),
        (Strategy::Both, Filter::Auto)
    );
    options.time_limit = HOUR;
    options.max_steps = Some(10_000u64);
    options.gap = 1e-6;
    options.seed = 7u64;
    options.threads = Some(1usize);
    options.eps = Some(1e-3);
    options.filter = Filter::Hc4;
    options.tuning = tuning;
    options.disabled_rules = vec![PruningRule::Raster];
    options.start = Some("object,copy,x,y,unknowns.length\nplate,0,0,0,9\nplate,1,5,0,".parse()?);
    options.resume = None::<Checkpoint>;
    options.keep_checkpoint = true;
    options.interrupt = Interrupt::default();

    let solution = geost::solve(&problem, &options)?;
    assert!(solution.gap().is_some_and(|gap: f64| gap <= 1e-6));
    assert!(solution_json(&problem, &solution).contains(r#""objective": 6.5"#));
    let Solution {
        status,
        layout,
        objective,
        bound,
        unplaced,
        message,
        checkpoint,
        stats,
        ..
    } = solution;
    assert_eq!(
        (exit_code(status), status.to_string()),
        (0, "optimal".into())
    );
    assert_eq!(objective.as_ref().map(exact_text), Some("6.5".into()));
    assert!(bound > Some(number("6.49")) && bound <= objective);
    assert_eq!((unplaced, message), (Vec::<CopyOf>::new(), None::<String>));
    assert!(checkpoint.is_none());
    let Stats {
        seconds,
        nodes,
        inflations,
        steps,
        ..
    } = stats;
    assert!(seconds.is_finite() && [nodes, inflations, steps] != [0u64; 3]);

    let Layout {
        unknowns,
        placements,
        ..
    } = layout.ok_or("no layout")?;
    assert_eq!(unknowns, BTreeMap::from([("length".into(), number("6.5"))]));
    let Placement {
        object,
        copy,
        position,
        angle,
        rotation,
        variant,
        start,
        ..
    } = placements[1].clone();
    assert_eq!(
        (object.as_str(), copy, &position[1]),
        ("plate", 1, &number("0"))
    );
    assert_eq!((angle, rotation, variant, start), (None, None, None, None));
    Ok(())
}

#[test]
fn watching_and_interrupting() -> Outcome {
    let problem: Problem = PLATES.replace("count = 2", "count = 5").parse()?;
    let mut options = SolveOptions::default();
    (options.strategy, options.time_limit) = (Strategy::Layout, HOUR);
    let seen = Mutex::new(Progress::default());
    let blank = seen.lock().unwrap().solution(&problem);
    assert_eq!(blank.status, Status::Unknown);
    let solution = geost::solve_watched(&problem, &options, |progress: &Progress| {
        if progress.placed {
            *seen.lock().unwrap() = progress.clone();
            options.interrupt.raise();
        }
    })?;
    assert!(options.interrupt.is_raised() && solution.layout.is_some());
    let progress = seen.into_inner()?;
    let Progress {
        objective,
        bound,
        stats,
        ..
    } = progress;
    assert!(objective >= Some(17.0) && bound <= Some(17.0));
    let so_far: Solution = progress.solution(&problem);
    assert_eq!((so_far.status, so_far.stats), (Status::Placed, stats));
    assert!(so_far.objective >= solution.objective);
    Ok(())
}

#[test]
fn refusals_of_the_solver() -> Outcome {
    let problem: Problem = CANS.parse()?;
    let mut options = SolveOptions::default();
    (options.strategy, options.gap) = (Strategy::Proof, -1.0);
    let error = geost::solve(&problem, &options).unwrap_err();
    assert!(matches!(error, SolveError::Setting { name: "gap", cause } if !cause.is_empty()));
    options.gap = 0.0;
    options.start = Some("object,x,y\njar,1,1".parse()?);
    let error = geost::solve(&problem, &options).unwrap_err();
    assert!(
        matches!(error, SolveError::Start(CheckError::Placement { index: 0, cause }) if cause.contains("jar"))
    );
    assert!(
        SolveError::Threads("none".into())
            .to_string()
            .ends_with("none")
    );

    for (bytes, expected) in [
        ("{}", CheckpointError::NotACheckpoint),
        ("geost checkpoint 999\n", CheckpointError::Format(999)),
        ("geost checkpoint 1\n", CheckpointError::Damaged),
    ] {
        assert_eq!(
            Checkpoint::from_bytes(bytes.as_bytes()).err(),
            Some(expected)
        );
    }
    let error = SolveError::from(CheckpointError::OtherProblem);
    assert!(matches!(
        error,
        SolveError::Checkpoint(CheckpointError::OtherProblem)
    ));
    Ok(())
}

#[test]
fn pruning_rules_keep_their_names_and_numbers() {
    let released = [
        (PruningRule::CopyOrder, "copy-order"),
        (PruningRule::ContainerSymmetry, "container-symmetry"),
        (PruningRule::ShapeSymmetry, "shape-symmetry"),
        (PruningRule::Cells, "cells"),
        (PruningRule::Volume, "volume"),
        (PruningRule::Count, "count"),
        (PruningRule::SliceLoad, "slice-load"),
        (PruningRule::LargestParts, "largest-parts"),
        (PruningRule::DiscOutlines, "disc-outlines"),
        (PruningRule::MeanValue, "mean-value"),
        (PruningRule::Raster, "raster"),
    ];
    for (bit, (rule, name)) in released.into_iter().enumerate() {
        assert_eq!((rule as usize, rule.name()), (bit, name));
        assert!(rule.to_string() == name && PruningRule::ALL.contains(&rule));
    }
}

#[test]
fn checking_and_drawing() -> Outcome {
    let problem: Problem = CANS.parse()?;
    let mut options = CheckOptions::default();
    options.time_limit = HOUR;
    options.precision = None::<u32>;
    options.interrupt = Interrupt::default();
    let mut layout: Layout = "object,copy,x,y\ncan,0,1,1\ncan,1,2.5,1".parse()?;

    let report = geost::check(&problem, &layout, &options)?;
    assert!(report_json(&problem, &report).contains(r#""kind": "overlap""#));
    let Report {
        verdict,
        violations,
        undecided,
        objective,
        ..
    } = report;
    assert_eq!(
        (is_valid(verdict), verdict.to_string()),
        (Some(false), "invalid".into())
    );
    assert!(undecided.is_empty() && objective.is_none());
    let Violation {
        kind,
        objects,
        amount,
        point,
        message,
        ..
    } = &violations[0];
    assert_eq!(*kind, ViolationKind::Overlap);
    assert!(amount.is_some_and(|amount| (amount - 0.5).abs() < 0.01));
    assert!(point.iter().all(|point: &Vec<f64>| point.len() == 2));
    let CopyOf { object, copy, .. } = &objects[1];
    assert_eq!((object.as_str(), *copy), ("can", 1));
    assert!(objects[1].to_string() == "can[1]" && message.contains("can[1]"));
    let marked: String = picture::layout(&problem, &layout, &violations);
    assert!(marked.contains("<svg") && marked != picture::layout(&problem, &layout, &[]));

    let kind = |layout: &Layout| {
        geost::check(&problem, layout, &options).map(|report| report.violations[0].kind)
    };
    layout.placements[1].position[0] = number("3.5");
    assert_eq!(kind(&layout)?, ViolationKind::Container);
    layout.placements[1].position[0] = number("3");
    layout.placements[1].angle = Some(number("10"));
    assert_eq!(kind(&layout)?, ViolationKind::Domain);
    assert_eq!(kind(&Layout::default())?, ViolationKind::Missing);

    let error = geost::check(&PLATES.parse()?, &Layout::default(), &options).unwrap_err();
    assert!(matches!(error, CheckError::Unknown { name, cause: _ } if name == "length"));
    options.precision = Some(0);
    let error = geost::check(&problem, &layout, &options).unwrap_err();
    assert!(matches!(error, CheckError::Precision(_)));
    Ok(())
}

#[test]
fn pruning_and_its_trace() -> Outcome {
    let mut options = PruneOptions::default();
    options.time_limit = HOUR;
    options.eps = Some(0.01);
    options.precision = None::<u32>;
    options.filter = Filter::Sweep;
    options.trace = true;
    options.interrupt = Interrupt::default();

    let system: Problem = r#"
        rules = ["x^2 + y^2 >= 4", "(x - 0.5)^2 + (y - 4)^2 >= 6"]
        unknowns = { x = [0, 6], y = [0, 4] }
    "#
    .parse()?;
    let pruned = geost::prune(&system, &options)?;
    assert!(picture::sweep(&pruned).contains("<svg"));
    assert!(pruned_json(&pruned).contains(r#""status": "pruned""#));
    let Pruned {
        infeasible,
        unknowns,
        domains,
        message,
        traces,
        stats,
        ..
    } = pruned;
    assert!(!infeasible && domains.is_empty() && message.is_none() && stats.inflations > 0);
    let (name, Bounds { lower, upper }) = unknowns[0].clone();
    assert!(name == "x" && lower > Some(number("0.5")) && upper == Some(number("6")));
    let Trace {
        axes,
        before,
        after,
        constraints,
        boxes,
        ..
    } = &traces[0];
    assert_eq!(axes, &["x", "y"]);
    assert_eq!(before, &[[0.0, 6.0], [0.0, 4.0]]);
    assert!(after.as_ref().is_some_and(|after| after[0][0] > 0.5) && constraints.len() == 2);
    for expected in [TraceKind::Forbidden(0), TraceKind::Removed] {
        let is_one =
            |TraceBox { kind, sides, .. }: &TraceBox| *kind == expected && sides.len() == 2;
        assert!(boxes.iter().any(is_one));
    }

    let cans: Problem = CANS.parse()?;
    let Domain {
        of,
        position,
        angle,
        start,
        variants,
        ..
    } = geost::prune(&cans, &options)?.domains.remove(0);
    let one = Bounds {
        lower: Some(number("1")),
        upper: Some(number("1")),
    };
    assert_eq!((of.to_string(), &position[1]), ("can[0]".into(), &one));
    assert_eq!((angle, start, variants), (None, None, None::<Vec<usize>>));

    options.precision = Some(0);
    assert!(matches!(
        geost::prune(&cans, &options),
        Err(PruneError::Precision(_))
    ));
    options.eps = Some(-1.0);
    assert_eq!(geost::prune(&cans, &options), Err(PruneError::Floor));
    Ok(())
}
