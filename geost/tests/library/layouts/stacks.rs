//! Many boxes, judged by the share of the container that they fill.

use geost_shape::Constant;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::placed;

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
