//! Does sweeping beat plain propagation? The same refutations under the same branching, with only
//! the filter changed.

use std::time::Duration;

use anyhow::{Result, ensure};
use geost::{Filter, Object, Problem, PruningRule, Shape, SolveOptions, Status, Strategy, solve};

use crate::Settings;
use crate::families::Family;
use crate::row::{Point, Row};

const FILTERS: &str = "Sweeping against propagation: nodes and time of a refutation";
const FLOORS: &str = "The floor, as a share of the domain: nodes and time of HC4 and frontier";
const AREAS: &str = "Passing the working area to the inflater: nodes and time";

struct Case {
    name: String,
    problem: Problem,
    /// Whether it is run by `--quick`.
    quick: bool,
    /// Whether the floor and the working area are varied on it.
    varied: bool,
}

/// Problems that have no solution.
fn cases() -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    let mut add = |name: &str, problem, quick, varied| {
        cases.push(Case {
            name: name.to_owned(),
            problem,
            quick,
            varied,
        });
    };
    for (family, n, percent, quick, varied) in [
        (Family::DiscsInSquare, 10, 1.0, true, false),
        (Family::DiscsInSquare, 12, 0.01, false, true),
        (Family::DiscsInCircle, 7, 1.0, false, true),
        (Family::GrowingDiscsInCircle, 8, 1.0, true, false),
        (Family::SpheresInCube, 5, 1.0, true, true),
    ] {
        let size = family.record(n)? * (1.0 - percent / 100.0);
        add(
            &format!("{}, n = {n}, {percent}% under", family.title()),
            family.fit(n, size)?,
            quick,
            varied,
        );
    }
    let pack = |container, object| {
        Problem::builder()
            .container(container)
            .object(object)
            .build()
    };
    let copies = |shape, count| Object::new("part", shape).count(count);

    // Stretching keeps overlaps, so these miss by as much as the discs do.
    let side = 0.99 * Family::DiscsInSquare.record(6)?;
    let ellipses = copies(Shape::ellipsoid([2, 1]), 6);
    add(
        "6 ellipses in a rectangle, 1% under",
        pack(Shape::cuboid([2.0 * side, side]), ellipses)?,
        true,
        true,
    );
    let turning = copies(Shape::ellipsoid([1.0, 0.5]), 3).rotate_freely();
    add(
        "3 turning ellipses in a square of 2.5",
        pack(Shape::cuboid([2.5, 2.5]), turning)?,
        false,
        false,
    );
    let squares = copies(Shape::cuboid([1, 1]), 3).rotate_freely();
    add(
        "3 turning squares in a circle of 1.25",
        pack(Shape::ball(1.25), squares)?,
        true,
        true,
    );
    let horseshoe = Shape::formula(
        "x^2 + y^2 <= 1 and x^2 + y^2 >= 0.64 and y <= 0",
        [[-1, 1], [-1, 0]],
    );
    let horseshoes = copies(horseshoe, 3).rotate([0, 180]);
    add(
        "3 formula horseshoes in 2.05 by 2.1",
        pack(Shape::cuboid([2.05, 2.1]), horseshoes)?,
        true,
        true,
    );
    let peanut = Shape::formula(
        "(x^2 + y^2)^2 - 2 * (x^2 - y^2) <= 0.4",
        [[-1.5, 1.5], [-0.6, 0.6]],
    );
    add(
        "3 formula peanuts in a circle of 1.9",
        pack(Shape::ball(1.9), copies(peanut, 3).rotate([0, 90]))?,
        false,
        false,
    );
    Ok(cases)
}

/// The nodes and time of a refutation, as text, and its nodes if it ended.
fn refute(
    case: &Case,
    settings: &Settings,
    change: impl FnOnce(&mut SolveOptions),
) -> Result<(String, Option<u64>)> {
    let limit = if settings.quick { 1.0 } else { 6.0 };
    let mut options = SolveOptions::default();
    options.strategy = Strategy::Proof;
    options.threads = Some(1);
    options.tuning.always_sweeps = true;
    options.time_limit = Duration::from_secs_f64(limit);
    // The engine for discs has a filter of its own, and the others can end a proof at its root.
    options.disabled_rules = vec![
        PruningRule::DiscOutlines,
        PruningRule::Volume,
        PruningRule::Count,
    ];
    change(&mut options);
    let solution = solve(&case.problem, &options)?;
    let (nodes, seconds) = (solution.stats.nodes, solution.stats.seconds);
    ensure!(
        matches!(solution.status, Status::Infeasible | Status::Unknown),
        "{} has a layout",
        case.name
    );
    Ok(match solution.status {
        Status::Infeasible => (format!("{nodes} in {:.0} ms", 1e3 * seconds), Some(nodes)),
        _ => (format!("over {nodes} in {limit} s"), None),
    })
}

pub fn run(settings: &Settings) -> Result<()> {
    let mut cases = cases()?;
    cases.retain(|case| settings.wants(&case.name) && (case.quick || !settings.quick));
    for case in &cases {
        let mut row = Row::new(FILTERS).cell("Problem", &case.name);
        for (title, filter, always_sweeps) in [
            ("HC4", Filter::Hc4, false),
            ("Algorithm 1", Filter::Sweep, true),
            ("HC4 and frontier", Filter::Auto, true),
            ("Default", Filter::Auto, false),
        ] {
            row = row.cell(
                title,
                refute(case, settings, |options| {
                    (options.filter, options.tuning.always_sweeps) = (filter, always_sweeps)
                })?
                .0,
            );
        }
        row.print()?;
    }
    cases.retain(|case| case.varied);
    cases.truncate(if settings.quick { 1 } else { usize::MAX });
    for case in &cases {
        let (mut row, mut points) = (Row::new(FLOORS).cell("Problem", &case.name), Vec::new());
        for floor in [0.3, 0.1, 0.02, 0.001] {
            let (text, nodes) = refute(case, settings, |options| {
                options.tuning.relative_floor = Some(floor)
            })?;
            row = row.cell(&floor.to_string(), text);
            points.extend(nodes.map(|nodes| Point {
                series: case.name.clone(),
                x_label: "floor, as a power of ten".to_owned(),
                y_label: "nodes".to_owned(),
                x: f64::log10(floor),
                y: nodes.max(1) as f64,
            }));
        }
        row.points(points).print()?;
    }
    for case in &cases {
        let mut row = Row::new(AREAS).cell("Problem", &case.name);
        for (name, filter) in [("Algorithm 1", Filter::Sweep), ("Frontier", Filter::Auto)] {
            for (manner, blind) in [("with", false), ("without", true)] {
                let change = |options: &mut SolveOptions| {
                    (options.filter, options.tuning.blind) = (filter, blind)
                };
                row = row.cell(
                    &format!("{name}, {manner}"),
                    refute(case, settings, change)?.0,
                );
            }
        }
        row.print()?;
    }
    Ok(())
}
