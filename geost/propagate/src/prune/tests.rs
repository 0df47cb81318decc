use std::time::Duration;

use geost_expr::parse_decimal;
use geost_shape::decimal::exact_text;

use super::*;
use crate::{Bounds, TraceKind};

const SWEEP_ONLY: &str =
    "rules=['x^2 + y^2 >= 2', 'x^2 + (y - 2)^2 >= 2']\nunknowns={x=[0, 4], y=[0, 2]}";

fn run(text: &str, change: impl FnOnce(&mut PruneOptions)) -> Pruned {
    let mut options = PruneOptions::default();
    change(&mut options);
    prune(&text.parse().unwrap(), &options).unwrap()
}

fn assert_lower(bounds: &Bounds, at_least: &str, at_most: &str) {
    let lower = bounds.lower.clone().unwrap();
    let range = parse_decimal(at_least).unwrap()..=parse_decimal(at_most).unwrap();
    assert!(
        range.contains(&lower),
        "{} is not in [{at_least}, {at_most}]",
        exact_text(&lower)
    );
}

fn texts(bounds: &Bounds) -> [String; 2] {
    [&bounds.lower, &bounds.upper].map(|end| end.as_ref().map_or("inf".to_owned(), exact_text))
}

#[test]
fn sweeping_adds_up_what_propagation_cannot() {
    for (filter, at_least, at_most) in [
        (Filter::Auto, "0.999999", "1"),
        (Filter::Sweep, "0.9999", "1"),
        (Filter::Hc4, "0", "0"),
    ] {
        assert_lower(
            &run(SWEEP_ONLY, |options| options.filter = filter).unknowns[0].1,
            at_least,
            at_most,
        );
    }
    assert_lower(
        &run(SWEEP_ONLY, |options| options.eps = Some(1.5)).unknowns[0].1,
        "0",
        "0",
    );
}

#[test]
fn a_solution_on_the_bound_survives() {
    for filter in [Filter::Auto, Filter::Sweep] {
        let first = |text| {
            run(text, |options| options.filter = filter)
                .unknowns
                .remove(0)
                .1
        };
        assert_lower(
            &first("rules=['x + x^2 >= 6']\nunknowns={x=[0, 10]}"),
            "1.9999",
            "2",
        );
        assert_lower(
            &first("rules=['0.99 * x >= 0']\nunknowns={x=[-10, 10]}"),
            "-0.0001",
            "0",
        );
        assert_lower(
            &first("rules=['exp(x) >= 1']\nunknowns={x=[-inf, inf]}"),
            "-0.0001",
            "0",
        );
    }
}

#[test]
fn rules_and_obstacles_share_one_sweep() {
    let text = "rules=['a.x^2 + (a.y - 2)^2 >= 2']\nobject=[{name='a', shape='ball', radius='sqrt(2)/2', \
                within=[[0, 4], [0, 2]]}, {shape='ball', radius='sqrt(2)/2', at=[0, 0]}]";
    assert_lower(&run(text, |_| {}).domains[0].position[0], "0.999999", "1");
}

#[test]
fn short_bounds_come_back_short() {
    let pruned = run(
        "minimize='u'\nunknowns={u=[0.1, inf]}\ncontainer={shape='box', size=[10, 6]}\nobject=[\
         {shape='ellipse', radii=[2, 1], count=2, start=[0.1, 0.7], duration=9}, \
         {shape='ball', radius=0.25, grid=0.1}, {shape='ball', radius=0.1, at=[0.3, 0.7]}]",
        |_| {},
    );
    assert_eq!(texts(&pruned.unknowns[0].1), ["0.1", "inf"]);
    let position = |item: usize| {
        pruned.domains[item]
            .position
            .iter()
            .map(texts)
            .collect::<Vec<_>>()
    };
    assert_eq!(position(0), [["2", "8"], ["1", "5"]]);
    assert_eq!(position(1), position(0));
    assert_eq!(
        texts(pruned.domains[1].start.as_ref().unwrap()),
        ["0.1", "0.7"]
    );
    assert_eq!(position(2), [["0.3", "9.7"], ["0.3", "5.7"]]);
    assert_eq!(position(3), [["0.3", "0.3"], ["0.7", "0.7"]]);
}

#[test]
fn walls_are_exact() {
    let text = |side| {
        format!(
            "container={{shape='box', size=[{side}, 0.7]}}\nobject=[{{shape='ball', radius=0.1}}]"
        )
    };
    let position = run(&text("0.2"), |_| {}).domains.remove(0).position;
    assert_eq!(
        position.iter().map(texts).collect::<Vec<_>>(),
        [["0.1", "0.1"], ["0.1", "0.6"]]
    );
    assert!(run(&text("0.19999999999999999999"), |_| {}).infeasible);
}

#[test]
fn variants_and_angles_that_cannot_fit_are_dropped() {
    let pruned = run(
        "container={shape='box', size=[5, 2]}\nobject=[{rotate=[90, 180, 45], variants=[\
         {shape='ball', radius=1.1}, {shape='capsule', radius=0.5, length=3}]}]",
        |_| {},
    );
    assert_eq!(pruned.domains[0].variants, Some(vec![1]));
    assert_eq!(
        texts(pruned.domains[0].angle.as_ref().unwrap()),
        ["180", "180"]
    );
}

#[test]
fn the_part_that_cannot_fit_is_named() {
    for rules in ["", "'rod.angle >= 10'"] {
        let text = format!(
            "rules=[{rules}]\ncontainer={{shape='box', size=[7, 7]}}\nobject=[{{shape='ball', radius=1}}, \
                            {{name='rod', shape='box', size=[10, 0.2], rotate='free'}}]"
        );
        let pruned = run(&text, |_| {});
        assert!(pruned.infeasible && pruned.message.unwrap().contains("`rod`"));
    }
}

#[test]
fn each_strip_of_a_trace_is_covered_by_its_boxes() {
    let discs = "container={shape='ball', radius=3}\nobject=[{shape='ellipse', radii=[1, 0.5]}, {shape='ball', radius=6, at=[-6, 0]}]";
    for (text, filter) in [
        (SWEEP_ONLY, Filter::Auto),
        (SWEEP_ONLY, Filter::Sweep),
        (discs, Filter::Auto),
        (discs, Filter::Hc4),
    ] {
        let trace = run(text, |options| {
            (options.trace, options.filter) = (true, filter)
        })
        .traces
        .remove(0);
        let (strips, boxes): (Vec<_>, Vec<_>) = trace
            .boxes
            .iter()
            .partition(|step| step.kind == TraceKind::Removed);
        assert!(!strips.is_empty() && !trace.constraints.is_empty());
        for (strip, share) in strips
            .iter()
            .flat_map(|strip| (0..20).map(move |step| (strip, f64::from(step) / 20.0)))
        {
            let point = [(0, share), (1, (7.0 * share) % 1.0)].map(|(k, share)| {
                strip.sides[k][0] + share * (strip.sides[k][1] - strip.sides[k][0])
            });
            assert!(boxes.iter().any(|step| {
                (0..2).all(|k| (step.sides[k][0]..=step.sides[k][1]).contains(&point[k]))
            }));
        }
    }
}

#[test]
fn with_no_time_the_declared_domains_come_back() {
    let pruned = run(SWEEP_ONLY, |options| options.time_limit = Duration::ZERO);
    assert_eq!(texts(&pruned.unknowns[0].1), ["0", "4"]);
    assert!(pruned.message.is_some());
}

#[test]
fn bad_settings_are_refused() {
    let problem = SWEEP_ONLY.parse().unwrap();
    let floor = PruneOptions {
        eps: Some(-1.0),
        ..PruneOptions::default()
    };
    assert_eq!(prune(&problem, &floor), Err(PruneError::Floor));
    let precision = PruneOptions {
        precision: Some(0),
        ..PruneOptions::default()
    };
    assert!(matches!(
        prune(&problem, &precision),
        Err(PruneError::Precision(_))
    ));
}

#[cfg(feature = "mpfr")]
#[test]
fn more_bits_give_more_digits() {
    let more = |options: &mut PruneOptions| options.precision = Some(200);
    let near_one = format!("0.{}", "9".repeat(30));
    assert_lower(&run(SWEEP_ONLY, more).unknowns[0].1, &near_one, "1");
    let text = format!(
        "container={{shape='box', size=[{near_one}, 9]}}\nobject=[{{shape='ellipse', radii=[0.5, 2], rotate=[0, 180]}}]"
    );
    assert!(run(&text, more).infeasible && !run(&text, |_| {}).infeasible);
    let rod = "container={shape='ellipse', radii=[5, 3]}\nobject=[{rotate='free', shape='capsule', radius=0.5, length=10}]";
    assert!(run(rod, more).infeasible);
}

#[test]
fn two_names_of_one_variable_lose_nothing() {
    let text = "rules=['a.X >= 3 or a.x >= 8', 'a.x >= 3 and a[0].x <= 12']\n\
                object=[{name='a', shape='ball', radius=1, within=[[0, 10], [0, 10]]}]";
    for filter in [Filter::Auto, Filter::Sweep] {
        assert_lower(
            &run(text, |options| options.filter = filter).domains[0].position[0],
            "2.9999",
            "3",
        );
    }
}

#[test]
fn an_open_position_still_asks_for_room() {
    let text = "unknowns={s=[-5, inf]}\ncontainer={shape='ellipse', radii=['s', 2]}\nobject=[{shape='ellipse', radii=[3, 1]}]";
    assert_eq!(texts(&run(text, |_| {}).unknowns[0].1), ["3", "inf"]);
}
