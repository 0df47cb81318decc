//! Jobs with too many parts for basin hopping to share the search.

use geost_shape::Constant;

use super::{options, placed, placed_from, placed_with};

const ELL: &str = r#"shape = "polygon", points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]"#;
const HOOK: &str = r#"shape = "polygon", points = [[3, 0, 1], [-3, 0], [-2, 0, -1], [2, 0]]"#;

fn strip(height: f64, objects: &str) -> String {
    format!(
        r#"minimize = "length"
        unknowns = {{ length = [0, inf] }}
        container = {{ shape = "box", size = ["length", {height}] }}
        object = [{objects}]"#
    )
}

fn objective(text: &str, steps: u64) -> f64 {
    placed(text, steps).objective.unwrap().approximate()
}

#[test]
fn a_jigsaw_is_solved_with_no_room_to_spare() {
    let text = format!(
        r#"container = {{ shape = "box", size = [6, 6] }}
        object = [{{ {ELL}, count = 12, rotate = [0, 90, 180, 270] }}]"#
    );
    placed(&text, 600);
}

#[test]
fn arcs_nest_closer_than_their_hulls_could() {
    let length = objective(
        &strip(
            12.5,
            &format!(r#"{{ {HOOK}, count = 12, rotate = "free" }}"#),
        ),
        150,
    );
    let hulls = 12.0 * std::f64::consts::PI * 4.5;
    assert!(length * 12.5 < hulls, "{length}");
}

#[test]
fn holes_take_parts_at_their_true_clearance() {
    placed(
        r#"container = { shape = "box", size = [31, 20.7] }
        clearance = 0.2
        margin = 0.1
        [[object]]
        shape = "box"
        size = [10, 10]
        holes = [{ shape = "ball", radius = 4, offset = [5, 5] }]
        count = 6
        [[object]]
        shape = "ball"
        radius = 3.78
        count = 6"#,
        200,
    );
}

#[test]
fn pins_ranges_and_holes_of_a_round_container_are_kept() {
    let text = format!(
        r#"maximize = "placed"
        container = {{ shape = "ball", radius = 6, holes = [{{ shape = "ball", radius = 1, offset = [2, 2] }}] }}
        object = [
            {{ shape = "box", size = [2, 2], at = [-3, -3] }},
            {{ {ELL}, count = 3, value = 2, rotate = [90], within = [[-2, 0], [0, 3]] }},
            {{ {ELL}, count = 40, rotate = "free" }},
        ]"#
    );
    let value = objective(&text, 200);
    assert!(value >= 27.0, "{value}");
}

#[test]
fn two_unknowns_shrink_together() {
    let text = format!(
        r#"minimize = "w * h"
        unknowns = {{ w = [0, inf], h = [0, inf] }}
        container = {{ shape = "box", size = ["w", "h"] }}
        object = [{{ {ELL}, count = 14, rotate = [0, 90, 180, 270] }}]"#
    );
    let area = objective(&text, 200);
    assert!(area < 42.0 / 0.8, "{area}");
}

#[test]
fn the_seed_alone_decides_a_nest_and_a_start_is_kept() {
    let text = strip(
        9.0,
        &format!(
            "{{ {HOOK}, count = 4, rotate = [0, 180] }}, {{ {ELL}, count = 9, rotate = \"free\" }}"
        ),
    );
    let [one, three] = [1, 3].map(|threads| {
        let mut options = options(60);
        options.threads = Some(threads);
        placed_with(&text, &options)
    });
    assert_eq!(one.layout, three.layout);
    assert!(placed_from(&text, one.layout.unwrap(), 8).objective <= one.objective);
}
