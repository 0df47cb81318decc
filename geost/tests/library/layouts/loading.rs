//! Many boxes, judged by the share of the container that they fill.

use geost_shape::Constant;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{options, placed, placed_with};

/// Boxes with sides from 5 to 40, each worth its volume, and the volume of them all.
fn boxes(count: usize, dimensions: usize, keys: &str) -> (String, f64) {
    let (mut random, mut total) = (Xoshiro256PlusPlus::seed_from_u64(1), 0.0);
    let draw = |_| {
        let size: Vec<_> = (0..dimensions)
            .map(|_| f64::from(random.random_range(50..400)) / 10.0)
            .collect();
        let volume: f64 = size.iter().product();
        total += volume;
        format!("{{ shape = 'box', size = {size:?}, value = {volume:.3}, {keys} }}")
    };
    let objects: Vec<_> = (0..count).map(draw).collect();
    (objects.join(", "), total)
}

fn objective(text: &str) -> f64 {
    placed(text, 8).objective.unwrap().approximate()
}

#[test]
fn a_long_cut_list_fills_its_strip() {
    let (parts, area) = boxes(150, 2, "count = 2, rotate = 'free'");
    let length = objective(&format!(
        "minimize = 'length'\nclearance = 0.2\nmargin = 1\nunknowns.length = [0, inf]
        container = {{ shape = 'box', size = ['length', 125] }}
        object = [{parts}, {{ shape = 'ball', radius = 3, at = [50, 50] }}]"
    ));
    assert!(2.0 * area > 0.9 * 125.0 * length, "{length}");
}

#[test]
fn the_least_square_around_many_boxes_is_nearly_full() {
    let (parts, area) = boxes(150, 2, "rotate = [0, 90]");
    let side = objective(&format!(
        "minimize = 'side'\nunknowns.side = [0, 1000]
        container = {{ shape = 'box', size = ['side', 'side'] }}\nobject = [{parts}]"
    ));
    assert!(area > 0.88 * side * side, "{side}");
}

#[test]
fn a_crate_is_loaded_with_the_boxes_that_suit_it() {
    let (parts, _) = boxes(12, 3, "count = 30, rotate = 'axes'");
    let loaded = objective(&format!(
        "maximize = 'placed'\ncontainer = {{ shape = 'box', size = [120, 80, 90] }}\nobject = [{parts}]"
    ));
    assert!(loaded > 0.82 * 120.0 * 80.0 * 90.0, "{loaded}");
}

fn count(text: &str, steps: u64) -> usize {
    placed(text, steps).layout.unwrap().placements.len()
}

#[test]
fn decimals_and_fractions_fill_a_box_exactly() {
    // 4 by 3 by 2 of them, with the clearance between and the margin around.
    for (size, container) in [
        ("[0.1, 0.35, 1.07]", "[0.49, 1.13, 2.21]"),
        ("['1/3', '2/7', 1]", "['4/3 + 0.09', '6/7 + 0.08', 2.07]"),
    ] {
        let text = format!(
            "clearance = 0.01\nmargin = 0.03\ncontainer = {{ shape = 'box', size = {container} }}
            object = [{{ shape = 'box', size = {size}, rotate = 'axes', count = 24 }}]"
        );
        assert_eq!(count(&text, 4), 24);
    }
}

#[test]
fn irrational_measures_are_rounded_to_the_safe_side() {
    let text = "maximize = 'placed'\nclearance = 'pi/100'
        container = { shape = 'box', size = ['sqrt(200) + 0.29', 'sqrt(75) + 0.13'] }
        object = [{ shape = 'box', size = ['sqrt(2)', 'sqrt(3)'], count = 60 }]";
    assert_eq!(count(text, 2), 50);
}

#[test]
fn listed_turns_variants_and_outlines_keep_their_frames() {
    let text = "container = { shape = 'polygon', points = [[-3, 5], [9, 5], [9, 15], [-3, 15]] }
        [[object]]
        shape = 'polygon'\npoints = [[7, 7], [10, 7], [10, 9], [7, 9]]\nrotate = [-90, 180]\ncount = 10
        [[object]]
        variants = [{ shape = 'box', size = [13, 1] }, { shape = 'box', size = [5, 2] }]\nangle = 270\ncount = 6";
    assert_eq!(count(text, 40), 16);
}

#[test]
fn pinned_boxes_and_holes_keep_their_distances() {
    // Five places by four, less one for the pillar and one for the hole.
    let text = "maximize = 'placed'\nclearance = 1\nmargin = 0.5
        container = { shape = 'box', size = [15, 12], holes = [{ shape = 'box', size = [3, 3], offset = [9, 6] }] }
        object = [{ shape = 'box', size = [2, 2], count = 30 }, { shape = 'box', size = [2, 2], at = [3.5, 3.5] }]";
    assert_eq!(objective(text), 18.0);
}

#[test]
fn value_counts_and_not_volume() {
    let text = "maximize = 'placed'\ncontainer = { shape = 'box', size = [10, 10, 10] }
        object = [{ shape = 'box', size = [10, 10, 5], value = 10, count = 9 },
                  { shape = 'box', size = [3, 3, 3], value = 1, count = 40 },
                  { shape = 'box', size = [1, 1, 1], value = 0.5, count = 4 }]";
    assert_eq!(objective(text), 29.0);
}

#[test]
fn both_sides_of_a_container_shrink() {
    // Only 10 by 12 and 12 by 10 have room with so short a rim, and the first has the lesser `w`.
    let text = "minimize = '2.1 * w + h'\nunknowns = { w = [0, inf], h = [5, 40] }
        container = { shape = 'box', size = ['2 * w + 1', 'h'] }
        object = [{ shape = 'box', size = [3, 2], rotate = [0, 90], count = 20 }]";
    let found = placed(text, 200).objective.unwrap().approximate();
    assert!((found - (2.1 * 4.5 + 12.0)).abs() < 1e-9, "{found}");
}

#[test]
fn a_container_that_is_to_be_long_is_left_to_the_other_searches() {
    let text = "minimize = '(w - 30)^2 + (h - 20)^2'\nunknowns = { w = [0, 50], h = [0, 50] }
        container = { shape = 'box', size = ['w', 'h'] }
        object = [{ shape = 'box', size = [3, 2], count = 14 }]";
    assert!(objective(text) < 1e-3);
}

#[test]
fn cans_that_may_lie_down_load_no_fewer() {
    let cans = |keys: &str| {
        let text = format!(
            "maximize = 'placed'\ncontainer = {{ shape = 'box', size = [400, 300, 175] }}
            object = [{{ shape = 'cylinder', diameter = 66, height = 102, count = 90, {keys} }}]"
        );
        count(&text, 16)
    };
    // Five rows of five or six stand on the floor, and a layer of lying ones fits above them.
    assert_eq!(cans("value = 1"), 28);
    assert!(cans("rotate = 'axes'") >= 28 + 12);
}

#[test]
fn the_seed_alone_decides_a_load() {
    let (parts, _) = boxes(20, 3, "count = 5, rotate = 'axes'");
    let text = format!(
        "minimize = 'length'\nunknowns.length = [0, inf]
        container = {{ shape = 'box', size = ['length', 80, 90] }}\nobject = [{parts}]"
    );
    let layouts = [1, 3].map(|threads| {
        let mut options = options(60);
        options.threads = Some(threads);
        placed_with(&text, &options).layout
    });
    assert_eq!(layouts[0], layouts[1]);
}
