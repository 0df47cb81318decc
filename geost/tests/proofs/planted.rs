//! Problems that are known to have a layout, with little or no slack. None may be refuted.

use geost::{PruningRule, Status, Strategy, exact_text};
use proptest::prelude::*;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::support::{effort, proof, seeded, solve, without};

const FLAT_SHAPES: [&str; 11] = [
    "shape = 'ball', radius = 1",
    "shape = 'ball', radius = 0.6",
    "shape = 'box', size = [1.5, 1.5]",
    "shape = 'box', size = [2.2, 1]",
    "shape = 'ellipse', radii = [1.2, 0.8]",
    "shape = 'capsule', radius = 0.5, length = 1.2",
    "shape = 'polygon', points = [[0, 0], [2.4, 0], [0.4, 1.4]]",
    "shape = 'polygon', points = [[3, 1], [5, 1, 1]]",
    "shape = 'ball', radius = 1.4, holes = [{ shape = 'ball', radius = 0.7, offset = [0.4, 0] }]",
    "shape = 'union', parts = [{ shape = 'box', size = [2, 0.7] }, { shape = 'box', size = [0.7, 1.4] }]",
    "variants = [{ shape = 'box', size = [1, 2] }, { shape = 'ball', radius = 0.9 }]",
];
const FLAT_TURNS: [&str; 7] = [
    "",
    "",
    ", rotate = [0, 90]",
    ", rotate = [0, 180]",
    ", rotate = [30, 150]",
    ", rotate = [0, 90, 180, 270]",
    ", rotate = 'free'",
];
const FLAT_CONTAINERS: [&str; 6] = [
    "shape = 'box', size = ['s', 's']",
    "shape = 'box', size = ['s', 3.1]",
    "shape = 'ball', radius = 's / 2'",
    "shape = 'ball', radius = 's / 2'",
    "shape = 'ellipse', radii = ['0.6 * s', '0.4 * s']",
    "shape = 'polygon', points = [[0, 0], ['1.5 * s', 0], [0, 's']]",
];
const SOLIDS: [&str; 5] = [
    "shape = 'ball', radius = 1",
    "shape = 'ball', radius = 0.7",
    "shape = 'box', size = [1, 1.5, 2]",
    "shape = 'box', size = [1, 1, 2], rotate = 'axes'",
    "shape = 'cylinder', radius = 0.7, height = 1.8, rotate = 'axes'",
];
const SOLID_CONTAINERS: [&str; 3] = [
    "shape = 'box', size = ['s', 's', 's']",
    "shape = 'box', size = [2.5, 's', 's']",
    "shape = 'ball', radius = 's / 2'",
];

/// A few parts in a container of size `s`, with whatever may spoil a symmetry.
fn random_problem(random: &mut Random) -> String {
    let is_flat = random.random_bool(0.8);
    let only_discs = is_flat && random.random_bool(0.25);
    let mut objects = Vec::new();
    let kinds = random.random_range(1..=2);
    for (index, disc) in FLAT_SHAPES.into_iter().enumerate().take(kinds) {
        let (shape, turn) = match (is_flat, only_discs) {
            (true, true) => (disc, ""),
            (true, false) => (
                *FLAT_SHAPES.choose(random).unwrap(),
                *FLAT_TURNS.choose(random).unwrap(),
            ),
            (false, _) => (*SOLIDS.choose(random).unwrap(), ""),
        };
        let count = random.random_range(
            1..=if only_discs {
                5
            } else {
                5 - kinds - usize::from(kinds > 1)
            },
        ) + usize::from(kinds == 1);
        let timing = if random.random_bool(0.1) {
            ", start = [0, 1.5], duration = 1"
        } else {
            ""
        };
        objects.push(format!(
            "{{ name = 'p{index}', count = {count}, {shape}{turn}{timing} }}"
        ));
    }
    let container = if is_flat {
        &FLAT_CONTAINERS[..]
    } else {
        &SOLID_CONTAINERS[..]
    }
    .choose(random)
    .unwrap();
    let extras = [
        "",
        "",
        "",
        "",
        "clearance = 0.2\n",
        "margin = 0.15\n",
        "clearance = 0.3\nmargin = 0.05\n",
        "rules = ['p0[0].x >= p0[0].y + 0.5']\n",
    ];
    if is_flat && random.random_bool(0.1) {
        objects.push("{ shape = 'ball', radius = 0.5, at = [0.6, 0.3] }".to_owned());
    }
    let dimensions = if is_flat { 2 } else { 3 };
    format!(
        "dimensions = {dimensions}\n{}container = {{ {container} }}\nobject = [{}]\n",
        extras.choose(random).unwrap(),
        objects.join(", ")
    )
}

/// Cuts a rectangle into pieces, in tenths.
fn cut_up(size: [u32; 2], pieces: usize, random: &mut Random) -> Vec<[u32; 2]> {
    let axis = usize::from(size[1] > size[0]);
    if pieces == 1 || size[axis] < 2 {
        return vec![size];
    }
    let (mut first, mut second) = (size, size);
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

proptest! {
    #![proptest_config(seeded(effort(4, 12)))]

    /// The layout search shrinks the container until the parts jam, and the checker certifies that.
    #[test]
    fn a_jammed_layout_is_never_refuted(seed: u64, disabled in prop::sample::subsequence(PruningRule::ALL, 0..=1)) {
        let text = random_problem(&mut Random::seed_from_u64(seed));
        let least = format!("{text}minimize = 's'\nunknowns = {{ s = [1, 30] }}");
        let mut layouts = proof(8 * 16);
        layouts.strategy = Strategy::Layout;
        let Some(size) = solve(&least, &layouts).objective else { return Err(TestCaseError::reject("no layout")) };
        let options = without(&disabled, proof(48));

        let bounded = solve(&least, &options);
        prop_assert!(bounded.bound.as_ref().is_some_and(|bound| *bound <= size), "{:?} for {}\n{}", bounded, size, least);
        let size = exact_text(&size);
        let fixed = text.replace("'s'", &size).replace("* s'", &format!("* {size}'")).replace("'s /", &format!("'{size} /"));
        prop_assert_ne!(solve(&fixed, &options).status, Status::Infeasible, "\n{}", fixed);
        let everything = crate::support::problem(&fixed).objects().iter().filter(|object| !object.is_pinned()).map(|object| object.copies()).sum::<usize>();
        let placed = solve(&format!("{fixed}maximize = 'placed'"), &options);
        prop_assert_eq!(placed.bound.map(|bound| exact_text(&bound)), Some(everything.to_string()), "\n{}", fixed);
    }

}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_rectangle_cut_in_pieces_is_put_together_again(seed: u64, size in [4..30u32, 4..30u32], pieces in 2..6usize, turns: bool) {
        let random = &mut Random::seed_from_u64(seed);
        let tenths = |[width, height]: [u32; 2]| format!("shape = 'box', size = [{width}e-1, {height}e-1]");
        let piece = |mut size: [u32; 2]| {
            if turns { size.sort_unstable(); }
            format!("{{ {}{} }}", tenths(size), if turns { ", rotate = [0, 90]" } else { "" })
        };
        let objects: Vec<_> = cut_up(size, pieces, random).into_iter().map(piece).collect();
        let text = format!("container = {{ {} }}\nobject = [{}]", tenths(size), objects.join(", "));
        prop_assert_eq!(solve(&text, &proof(200_000)).status, Status::Placed, "\n{}", text);
    }
}

/// Each container is cut without waste into parts of both hands. The first two have symmetries.
#[test]
fn a_layout_that_needs_a_mirror_image_is_never_refuted() {
    let triangle = "shape = 'polygon', points = [[0, 0], [4, 0], [0, 3]]";
    let other_hand = "{ shape = 'polygon', points = [[0, 0], [-4, 0], [0, 3]] }";
    for (container, count, others) in [
        ("points = [[-4, 0], [0, -3], [4, 0], [0, 3]]", 4, ""),
        ("points = [[-4, 0], [0, 0], [0, 3], [-4, 3]]", 1, other_hand),
        ("points = [[0, 0], [-4, 0], [0, 3]]", 1, ""),
    ] {
        let text = |rotate: &str, mirror: bool| {
            format!(
                "container = {{ shape = 'polygon', {container} }}
                object = [{{ {triangle}, count = {count}, rotate = {rotate}, mirror = {mirror} }}, {others}]"
            )
        };
        let status = |text: &str| solve(text, &proof(240)).status;
        let free = (count == 1).then_some("'free'");
        for rotate in ["[0, 180]", "[0, 90, 180, 270]"].into_iter().chain(free) {
            let text = text(rotate, true);
            assert_ne!(status(&text), Status::Infeasible, "\n{text}");
        }
        if count == 1 {
            assert_eq!(status(&text("[0, 180]", false)), Status::Infeasible);
        }
    }
}
