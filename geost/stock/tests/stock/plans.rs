//! The search finds the plans that are known to be best.

use geost_model::Layout;
use geost_stock::StockOptions;

use crate::{Answer, solve, solve_with};

const TILES: &str = "stock = [{ name = 'sheet', shape = 'box', size = [96, 48], count = 10 }]
    object = [{ name = 'tile', shape = 'box', size = [23, 23], count = 20 }]";

fn stock_used(answer: &Answer) -> Vec<&str> {
    let mut names: Vec<_> = answer
        .usage
        .iter()
        .map(|usage| usage.stock.as_str())
        .collect();
    names.sort_unstable();
    names
}

#[test]
fn an_easy_job_ends_once_cost_and_length_are_proved() {
    let answer = solve(TILES, 1_000_000);
    assert_eq!((answer.cost, answer.bound), (Some(3.0), Some(3.0)));
    let parts: Vec<_> = answer.usage.iter().map(|usage| usage.parts).collect();
    assert_eq!(parts, [8, 8, 4]);
    assert_eq!(answer.usage[2].used_length, 46.0);
    assert!((answer.usage[0].utilisation - 8.0 * 529.0 / 4608.0).abs() < 1e-11);
    assert!(answer.steps < 2000, "{}", answer.steps);
}

#[test]
fn the_cheapest_mix_of_kinds_is_taken() {
    // A large one is cheaper a part, but what overflows two of them fits a small one.
    let text = "stock = [
            { name = 'small', shape = 'box', size = [2, 2, 1], count = inf, cost = 3 },
            { name = 'large', shape = 'box', size = [2, 2, 3], count = inf, cost = 7 },
            { name = 'gone', shape = 'box', size = [9, 9, 9], count = 0, cost = 1 }]
        object = [{ shape = 'box', size = [1, 2, 1], rotate = 'upright', count = 14 }]";
    let answer = solve(text, 200);
    assert_eq!((answer.cost, answer.bound), (Some(17.0), Some(17.0)));
    assert_eq!(stock_used(&answer), ["large", "large", "small"]);
}

#[test]
fn a_plan_that_greed_misses_is_found() {
    // The longest first gives 5 + 5, 4 + 4, 3 + 3 + 3, 3. Three bars hold 5 + 5 and twice 4 + 3 + 3.
    let text = "stock = [{ shape = 'box', size = [10, 1], count = 3 }]
        object = [{ shape = 'box', size = [5, 1], count = 2 }, { shape = 'box', size = [4, 1], count = 2 },
                  { shape = 'box', size = [3, 1], count = 4 }]";
    assert_eq!(solve(text, 3000).cost, Some(3.0));
}

#[test]
fn scarce_stock_is_filled_with_the_greatest_value() {
    let text = "maximize = 'placed'
        stock = [{ shape = 'box', size = [4, 2] }, { shape = 'ball', radius = 1 }]
        object = [{ name = 'plate', shape = 'box', size = [2, 2], count = 3, value = 5 },
                  { name = 'can', shape = 'ball', radius = 1, count = 3, value = 2 }]";
    assert_eq!(solve(text, 200).cost, Some(-12.0));
}

#[test]
fn a_container_that_is_no_box_is_shortened_from_its_left_end() {
    let text = "stock = [{ shape = 'capsule', radius = 1.01, length = 20 }]
        object = [{ shape = 'ball', radius = 1, count = 2 }]";
    let length = solve(text, 150).usage[0].used_length;
    assert!((3.99..4.3).contains(&length), "{length}");
}

#[test]
fn a_start_is_kept_where_it_is_valid_and_repaired_where_not() {
    let text = "stock = [{ name = 'a', shape = 'box', size = [4, 2], count = 2 }, { name = 'b', shape = 'box', size = [4, 2], count = 2 }]
        object = [{ name = 'can', shape = 'ball', radius = 1, count = 4 }]";
    let rows = "object,copy,x,y,container,stock
        can,0,1,1,0,b\ncan,1,3,1,0,b\ncan,2,1,1,1,b\ncan,3,2.9,1,1,b";
    let start: Layout = rows.parse().unwrap();
    let options = StockOptions {
        start: Some(&start),
        ..StockOptions::default()
    };
    assert_eq!(stock_used(&solve_with(text, 0, &options)), ["b", "b"]);
    assert_eq!(stock_used(&solve(text, 200)), ["a", "a"]);
}

#[test]
fn under_a_work_limit_the_threads_change_nothing() {
    let text = "stock = [{ shape = 'box', size = [7, 5], count = inf, cost = 3 }, { shape = 'ball', radius = 2.4, count = 2, cost = 2 }]
        object = [{ shape = 'ball', radius = 1.3, count = 7 }, { shape = 'ball', radius = 0.9, count = 8 }]";
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| solve(text, 300)).layout.unwrap()
    };
    assert_eq!(on(1), on(3));
}
