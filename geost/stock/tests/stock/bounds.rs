//! The bound is as strong as it should be, and never excludes a layout that was planted.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::prove;

const SQUARES: &str = "stock = [{ shape = 'box', size = [10, 10], count = inf }]\n";

#[test]
fn each_sort_of_reasoning_gives_its_bound() {
    let two_kinds = "stock = [
        { shape = 'box', size = [10, 10], count = inf, cost = 1.5 },
        { shape = 'box', size = [20, 10], count = inf, cost = 4 }]\n";
    let cases = [
        // Area.
        (
            SQUARES,
            "{ shape = 'box', size = [1, 1], count = 201 }",
            3.0,
        ),
        // Nine fit, although the area of eleven does.
        (SQUARES, "{ shape = 'box', size = [3, 3], count = 19 }", 3.0),
        // Two discs fit up to a radius of 2.929, which only branching shows.
        (SQUARES, "{ shape = 'ball', radius = 2.95, count = 5 }", 5.0),
        // No two of these fit together.
        (
            SQUARES,
            "{ shape = 'ball', radius = 3.3 }, { shape = 'ball', radius = 3.2 }, { shape = 'ball', radius = 2.7 }",
            3.0,
        ),
        // The bar needs the dear kind, and the rest overflows it.
        (
            two_kinds,
            "{ shape = 'box', size = [15, 2] }, { shape = 'box', size = [1, 1], count = 171 }",
            5.5,
        ),
    ];
    for (stock, objects, expected) in cases {
        let answer = prove(&format!("{stock}object = [{objects}]"), 2000);
        assert_eq!(answer.bound, Some(expected), "{objects}");
    }
}

#[test]
fn a_part_that_fits_no_stock_is_named_with_the_sizes() {
    let text = format!(
        "{SQUARES}object = [{{ name = 'beam', shape = 'box', size = [14.5, 1], rotate = 'free' }}]"
    );
    let message = prove(&text, 2000).refutation.unwrap();
    assert_eq!(
        message,
        "`beam` fits no stock: it is 14.5 × 1, and `stock1` is 10 × 10"
    );
    assert_eq!(prove(&text.replace("14.5", "13"), 50).refutation, None);
    let hollowed = "object = [{ name = 'rail', shape = 'polygon', points = [[0, 0], [20, 0], [20, 4, -0.2], [0, 4]] }]";
    assert_eq!(
        prove(&format!("{SQUARES}{hollowed}"), 2000)
            .refutation
            .unwrap(),
        "`rail` fits no stock: it is 20 × 4, and `stock1` is 10 × 10"
    );
}

#[test]
fn too_little_stock_is_refuted_or_bounds_the_value() {
    let text = "stock = [{ shape = 'box', size = [10, 10], count = 2 }, { shape = 'box', size = [99, 99], count = 0 }]
        object = [{ name = 'tile', shape = 'box', size = [4, 4], count = 9, value = 2.5 }]";
    let message = prove(text, 10).refutation.unwrap();
    assert!(
        message.contains("at most 8 of the 9 copies of `tile`"),
        "{message}"
    );
    assert_eq!(
        prove(&format!("maximize = 'placed'\n{text}"), 10).bound,
        Some(-20.0)
    );
}

/// Cuts a box into so many, or fewer.
fn cut_up(size: Vec<u32>, pieces: u32, random: &mut Random) -> Vec<Vec<u32>> {
    let axis = random.random_range(0..size.len());
    if pieces <= 1 || size[axis] < 2 {
        return vec![size];
    }
    let (mut first, mut second) = (size.clone(), size.clone());
    first[axis] = if random.random() {
        size[axis] / 2
    } else {
        random.random_range(1..size[axis])
    };
    second[axis] -= first[axis];
    [
        cut_up(first, pieces / 2, random),
        cut_up(second, pieces - pieces / 2, random),
    ]
    .concat()
}

/// A piece as a box or, in the plane, as two triangles, of which one may be given in its other hand.
fn objects(size: &[u32], gap: u32, copies: u32, random: &mut Random) -> String {
    match (size, gap, random.random_range(0..3)) {
        ([width, height], 0, 0) => format!(
            "{{ shape = 'polygon', points = [[0, 0], [{width}, 0], [0, {height}]], count = {copies} }},
             {{ shape = 'polygon', points = [[0, 0], [-{width}, 0], [0, {height}]], count = {copies}, \
                rotate = [180], mirror = true }},"
        ),
        ([width, height], _, 1) => {
            format!("{{ shape = 'box', size = [{height}, {width}], rotate = [0, 90], count = {copies} }},")
        }
        ([x, y, z], _, 1) => {
            format!("{{ shape = 'box', size = [{y}, {x}, {z}], rotate = 'upright', count = {copies} }},")
        }
        _ => format!("{{ shape = 'box', size = {size:?}, count = {copies} }},"),
    }
}

#[test]
fn containers_that_were_cut_up_without_waste_are_never_refuted() {
    let cases = if std::env::var_os("GEOST_FULL").is_some() {
        1000
    } else {
        40
    };
    let mut tight = 0;
    for seed in 0..cases {
        let random = &mut Random::seed_from_u64(seed);
        let (dimensions, gap) = (random.random_range(2..=3), random.random_range(0..4) / 3);
        let (mut stock, mut parts, mut cost, mut count) = (String::new(), String::new(), 0, 0);
        for _ in 0..random.random_range(1..=3) {
            let size: Vec<u32> = (0..dimensions)
                .map(|_| random.random_range(4..14))
                .collect();
            let (price, used) = (random.random_range(0..9), random.random_range(1..=3));
            let spare = random.random_range(0..3) / 2;
            stock += &format!(
                "{{ shape = 'box', size = {size:?}, cost = {price}, count = {} }},",
                used + spare
            );
            // Each piece gives up half the clearance on every side, which makes the margin too.
            for piece in cut_up(size, random.random_range(1..6), random) {
                let piece: Vec<_> = piece.iter().map(|side| side - gap).collect();
                if !piece.contains(&0) {
                    parts += &objects(&piece, gap, used, random);
                }
            }
            cost += price * used;
        }
        if parts.is_empty() {
            continue;
        }
        let text = format!(
            "clearance = {gap}\nmargin = '{gap}/2'\nstock = [{stock}]\nobject = [{parts}]\n"
        );
        let answer = prove(&text, 40);
        assert_eq!(answer.refutation, None, "{text}");
        assert!(
            answer.bound.unwrap() <= f64::from(cost),
            "{answer:?}\n{text}"
        );
        tight += u64::from(answer.bound == Some(f64::from(cost)));

        let problem: geost_model::Problem = text.parse().unwrap();
        count += problem
            .objects()
            .iter()
            .map(|object| object.copies())
            .sum::<usize>();
        let placed = prove(&format!("maximize = 'placed'\n{text}"), 10);
        assert_eq!(placed.bound, Some(-(count as f64)), "{text}");
    }
    assert!(2 * tight > cases, "only {tight} bounds were tight");
}
