//! The bounds that need no search, each beside a case that it must let through.

use geost::{PruningRule, Status};

use crate::support::{number, proof, solve, without};

fn in_box(size: &str, objects: &str) -> String {
    format!("container = {{ shape = 'box', size = {size} }}\nobject = [{objects}]\n")
}

/// The message, if the problem is refuted before any node.
fn refutation(text: &str) -> Option<String> {
    let solution = solve(text, &proof(8));
    solution
        .message
        .filter(|_| solution.status == Status::Infeasible && solution.stats.nodes == 0)
}

fn assert_tight(fits: &str, misses: &str, cause: &str) {
    assert_ne!(solve(fits, &proof(80)).status, Status::Infeasible, "{fits}");
    let message = refutation(misses);
    assert!(
        message
            .as_ref()
            .is_some_and(|message| message.contains(cause)),
        "{message:?}\n{misses}"
    );
}

#[test]
fn a_part_that_is_too_large_is_named() {
    let flange = |radius| {
        in_box(
            "[10, 3]",
            &format!(
                "{{ shape = 'ball', radius = 1 }}, {{ name = 'flange', shape = 'ball', radius = {radius} }}"
            ),
        )
    };
    assert_tight(&flange(1.5), &flange(1.6), "`flange`");
    let rod = |length| {
        in_box(
            "[4, 3]",
            &format!(
                "{{ name = 'rod', shape = 'capsule', radius = 0.01, length = {length}, rotate = 'free' }}"
            ),
        )
    };
    assert_tight(&rod(4.9), &rod(5.1), "`rod`");
}

#[test]
fn two_large_parts_are_blamed_among_many() {
    let text = in_box(
        "[10, 10]",
        "{ name = 'tank', shape = 'ellipse', radii = [3.6, 3], count = 2 }, { shape = 'ball', radius = 0.01, count = 900 }",
    );
    let message = solve(&text, &without(&[PruningRule::Count], proof(2_000)))
        .message
        .unwrap();
    assert!(message.contains("`tank[0]`, `tank[1]`"), "{message}");
}

#[test]
fn volume_counts_holes_and_obstacles_once() {
    let tiles = |count| format!("{{ shape = 'box', size = [0.1, 0.1], count = {count} }}");
    assert_tight(
        &in_box("[100, 10]", &tiles(100_000)),
        &in_box("[100, 10]", &tiles(100_001)),
        "room",
    );
    let posts = "{ shape = 'box', size = [2, 1], at = [-1, 0], count = 1 }, { shape = 'box', size = [1, 1], at = [0, 0] }";
    assert_tight(
        &in_box("[3, 1]", &format!("{posts}, {}", tiles(200))),
        &in_box("[3, 1]", &format!("{posts}, {}", tiles(201))),
        "room",
    );
    let frame = "{ shape = 'box', size = [3, 3], holes = [{ shape = 'box', size = [1, 1], offset = [1, 1] }] }";
    assert_ne!(
        solve(
            &in_box("[3, 3]", &format!("{frame}, {}", tiles(100))),
            &proof(8)
        )
        .status,
        Status::Infeasible
    );
}

#[test]
fn clearance_is_not_kept_from_the_wall_or_along_a_diagonal() {
    let discs = |count| {
        in_box(
            "[50, 1]",
            &format!("{{ shape = 'ball', radius = 0.5, count = {count} }}"),
        ) + "clearance = 6"
    };
    assert_tight(&discs(8), &discs(9), "at most 8");
    let squares =
        in_box("[2.3, 2.4]", "{ shape = 'box', size = [1, 1], count = 2 }") + "clearance = 0.5";
    assert_eq!(solve(&squares, &proof(2_000)).status, Status::Placed);
}

#[test]
fn boxes_load_a_slice() {
    let crates = |count| {
        in_box(
            "[11, 7, 5]",
            &format!("{{ shape = 'box', size = [3, 2, 2], count = {count} }}"),
        )
    };
    assert_tight(&crates(18), &crates(19), "slices");
}

#[test]
fn time_has_a_capacity() {
    let hulls = |latest| {
        in_box(
            "[2.1, 2.1]",
            &format!(
                "{{ shape = 'ball', radius = 1, count = 30, start = [0, {latest}], duration = 2 }}"
            ),
        )
    };
    assert_tight(&hulls(58.0), &hulls(57.9), "time");
}

#[test]
fn the_value_placed_is_bounded_by_a_sum_that_can_be_reached() {
    let parts = "{ shape = 'box', size = [3, 1], count = 9, value = 1.5 }, { shape = 'box', size = [20, 20], value = 100 }";
    let text = in_box("[10, 2]", parts) + "maximize = 'placed'";
    assert_eq!(solve(&text, &proof(8)).bound, Some(number("9")));
    for disabled in [
        &[][..],
        &[PruningRule::SliceLoad],
        &[
            PruningRule::Volume,
            PruningRule::SliceLoad,
            PruningRule::Count,
        ],
    ] {
        let solution = solve(&text, &without(disabled, proof(500_000)));
        assert_eq!(
            (solution.status, solution.objective),
            (Status::Optimal, Some(number("9"))),
            "{disabled:?}"
        );
    }
}

#[test]
fn the_area_of_a_container_with_two_unknowns_is_bounded() {
    let text = in_box(
        "['w', 'h']",
        "{ shape = 'box', size = [2, 1], count = 1000 }",
    ) + "minimize = 'w * h'\nunknowns = { w = [1, 500], h = [1, 500] }";
    let bound = solve(&text, &proof(8)).bound.unwrap();
    assert!(number("1950") < bound && bound <= number("2000"), "{bound}");
}

#[test]
fn the_bound_keeps_rising() {
    let text = in_box("['s', 's']", "{ shape = 'ball', radius = 1, count = 15 }")
        + "minimize = 's'\nunknowns = { s = [0, 8] }";
    let bounds = [8, 2_000, 20_000].map(|nodes| solve(&text, &proof(nodes)).bound.unwrap());
    assert!(
        bounds[0] < bounds[1] && bounds[1] < bounds[2] && bounds[2] < number("7.8637033052"),
        "{bounds:?}"
    );
}

#[test]
fn a_cost_on_positions_is_bounded_among_many_parts() {
    let parts =
        "{ name = 'a', shape = 'ball', radius = 1 }, { shape = 'ball', radius = 2, count = 700 }";
    let text = in_box("[900, 900]", parts) + "minimize = 'a.x + a.y'";
    assert_eq!(solve(&text, &proof(8)).bound, Some(number("2")));
}

#[test]
fn the_least_box_is_no_smaller_than_its_parts() {
    let bound = |cost: &str, keys: &str| {
        let head = format!("minimize = '{cost}'\nunknowns = {{ w = [0, inf], h = [0, inf] }}\n");
        let parts = format!("{{ shape = 'box', size = [1, 2], count = 700{keys} }}");
        solve(&(head + &in_box("['w', 'h']", &parts)), &proof(8))
            .bound
            .unwrap()
    };
    assert_eq!(bound("h * w", ""), number("1400"));
    assert!(bound("h * w / 2", "") <= number("700"));
    assert!(bound("w * h", ", start = [0, 1], duration = 1") <= number("700"));
}

#[test]
fn orientations_and_variants_that_cannot_fit_weaken_no_bound() {
    let slats = |count| {
        let slat =
            format!("{{ shape = 'box', size = [6, 290, 20], rotate = 'axes', count = {count} }}");
        in_box("[400, 100, 120]", &slat)
    };
    assert_tight(&slats(100), &slats(101), "slices");
    // The wire has next to no area, and is too long for the sheet.
    let parts = |count| {
        let variants = "[{ shape = 'box', size = [0.01, 11] }, { shape = 'box', size = [1, 1] }]";
        in_box(
            "[10, 10]",
            &format!("{{ variants = {variants}, count = {count} }}"),
        )
    };
    assert_tight(&parts(100), &parts(101), "room");
    let most = solve(&format!("maximize = 'placed'\n{}", parts(150)), &proof(8));
    assert_eq!(most.bound, Some(number("100")));
}
