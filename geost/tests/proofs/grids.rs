//! Small random problems on a grid, whose every layout can be listed.

use std::fmt::Write;

use geost::{PruningRule, Rational, Status};
use proptest::prelude::*;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{proof, seeded, solve, without};

type Cell = [i32; 2];

const POLYOMINOES: [&[Cell]; 6] = [
    &[[0, 0]],
    &[[0, 0], [1, 0]],
    &[[0, 0], [1, 0], [0, 1]],
    &[[0, 0], [1, 0], [2, 0], [1, 1]],
    &[[0, 0], [1, 0], [2, 0], [0, 1]],
    &[[0, 0], [1, 0], [1, 1], [2, 1]],
];

struct Part {
    variants: Vec<&'static [Cell]>,
    quarter_turns: Vec<i32>,
    count: usize,
    value: i32,
    /// The latest start, and the duration.
    timing: Option<[i32; 2]>,
}

struct Puzzle {
    size: Cell,
    step: &'static str,
    parts: Vec<Part>,
    blocked: Option<Cell>,
    /// The first part must be strictly left of the second.
    has_rule: bool,
    is_optional: bool,
}

/// One way to place a part: its x, and the cells that it takes in each of four time slots.
struct Pose {
    x: i32,
    taken: u128,
}

impl Puzzle {
    fn random(seed: u64) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (is_timed, has_rule) = (random.random_bool(0.2), random.random_bool(0.3));
        let part = |_| Part {
            variants: (0..if random.random_bool(0.25) { 2 } else { 1 })
                .map(|_| *POLYOMINOES.choose(random).unwrap())
                .collect(),
            quarter_turns: [&[0][..], &[0, 1], &[0, 2], &[1, 2], &[0, 1, 2, 3]]
                .choose(random)
                .unwrap()
                .to_vec(),
            count: random.random_range(1..=2),
            value: random.random_range(1..=3),
            timing: (is_timed && random.random_bool(0.7))
                .then(|| [random.random_range(0..=2), random.random_range(1..=2)]),
        };
        let parts: Vec<Part> = (0..2 + seed as usize % 2).map(part).collect();
        let area: usize = parts
            .iter()
            .map(|part| part.count * part.variants[0].len())
            .sum();
        let width = random.random_range(2..=4);
        let height = ((area as i32 + random.random_range(0..=3)) / (width + i32::from(is_timed)))
            .clamp(2, 5);
        Self {
            size: [width, height],
            step: ["1", "0.1", "(1/3)"].choose(random).unwrap(),
            blocked: random.random_bool(0.3).then(|| {
                [
                    random.random_range(0..width),
                    random.random_range(0..height),
                ]
            }),
            is_optional: random.random_bool(0.3),
            parts,
            has_rule,
        }
    }

    fn text(&self) -> String {
        let pair = |[x, y]: Cell| format!("['{x} * {0}', '{y} * {0}']", self.step);
        let shape = |cells: &&[Cell]| {
            let squares = cells.iter().map(|&cell| {
                format!(
                    "{{ shape = 'box', size = {}, offset = {} }}",
                    pair([1, 1]),
                    pair(cell)
                )
            });
            format!(
                "{{ shape = 'union', parts = [{}] }}",
                squares.collect::<Vec<_>>().join(", ")
            )
        };
        let mut text = format!(
            "container = {{ shape = 'box', size = {} }}\n",
            pair(self.size)
        );
        text += if self.is_optional {
            "maximize = 'placed'\n"
        } else {
            ""
        };
        text += if self.has_rule {
            "rules = ['p0[0].x < p1[0].x']\n"
        } else {
            ""
        };
        for (index, part) in self.parts.iter().enumerate() {
            let variants: Vec<_> = part.variants.iter().map(shape).collect();
            let angles: Vec<_> = part.quarter_turns.iter().map(|turns| 90 * turns).collect();
            let Part { count, value, .. } = part;
            writeln!(
                text,
                "[[object]]\nname = 'p{index}'\ncount = {count}\nvalue = {value}\ngrid = '{}'",
                self.step
            )
            .unwrap();
            writeln!(
                text,
                "rotate = {angles:?}\nvariants = [{}]",
                variants.join(", ")
            )
            .unwrap();
            if let Some([latest, duration]) = part.timing {
                writeln!(text, "start = [0, {latest}]\nduration = {duration}").unwrap();
            }
        }
        if let Some(cell) = self.blocked {
            writeln!(
                text,
                "[[object]]\nshape = 'box'\nsize = {}\nat = {}",
                pair([1, 1]),
                pair(cell)
            )
            .unwrap();
        }
        text
    }

    fn bits(&self, [x, y]: Cell, slots: std::ops::Range<i32>) -> Option<u128> {
        let is_inside = (0..self.size[0]).contains(&x) && (0..self.size[1]).contains(&y);
        is_inside.then(|| slots.map(|slot| 1 << (20 * slot + 4 * y + x)).sum())
    }

    /// With whole bounds and durations, whole starts lose nothing.
    fn poses(&self, part: &Part) -> Vec<Pose> {
        let stays: Vec<_> = match part.timing {
            Some([latest, duration]) => (0..=latest).map(|start| start..start + duration).collect(),
            None => std::iter::once(0..4).collect(),
        };
        let mut poses = Vec::new();
        for (cells, &turns) in part
            .variants
            .iter()
            .flat_map(|cells| part.quarter_turns.iter().map(move |turns| (cells, turns)))
        {
            let turned: Vec<Cell> = cells
                .iter()
                .map(|&cell| (0..turns).fold(cell, |[x, y], _| [-1 - y, x]))
                .collect();
            for (x, y) in (-3..9).flat_map(|x| (-3..9).map(move |y| (x, y))) {
                let taken = |stay: &std::ops::Range<i32>| {
                    turned
                        .iter()
                        .map(|cell| self.bits([cell[0] + x, cell[1] + y], stay.clone()))
                        .sum::<Option<u128>>()
                };
                poses.extend(
                    stays
                        .iter()
                        .filter_map(taken)
                        .map(|taken| Pose { x, taken }),
                );
            }
        }
        poses
    }

    /// The greatest value that can be placed, if any layout is valid.
    fn best_value(&self) -> Option<i32> {
        let poses: Vec<_> = self.parts.iter().map(|part| self.poses(part)).collect();
        let copies: Vec<_> = self
            .parts
            .iter()
            .enumerate()
            .flat_map(|(index, part)| (0..part.count).map(move |copy| (index, copy)))
            .collect();
        self.best_from(
            &copies,
            &poses,
            self.blocked
                .and_then(|cell| self.bits(cell, 0..4))
                .unwrap_or(0),
            None,
        )
    }

    fn best_from(
        &self,
        copies: &[(usize, usize)],
        poses: &[Vec<Pose>],
        taken: u128,
        first_x: Option<i32>,
    ) -> Option<i32> {
        let Some((&copy, rest)) = copies.split_first() else {
            return Some(0);
        };
        let everything: i32 = copies.iter().map(|&(part, _)| self.parts[part].value).sum();
        let mut best = None;
        for pose in poses[copy.0].iter().filter(|pose| pose.taken & taken == 0) {
            if !(self.has_rule && copy == (1, 0) && first_x.is_some_and(|first| first >= pose.x))
                && best < Some(everything)
            {
                let first_x = if copy == (0, 0) {
                    Some(pose.x)
                } else {
                    first_x
                };
                best = best.max(
                    self.best_from(rest, poses, taken | pose.taken, first_x)
                        .map(|value| value + self.parts[copy.0].value),
                );
            }
        }
        if self.is_optional && best < Some(everything) {
            best.max(self.best_from(rest, poses, taken, first_x))
        } else {
            best
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn polyominoes_get_the_verdict_of_brute_force(seed: u64, disabled in prop::sample::subsequence(PruningRule::ALL, 0..=2)) {
        let puzzle = Puzzle::random(seed);
        let (text, expected) = (puzzle.text(), puzzle.best_value());
        let verdict = match expected {
            None => (Status::Infeasible, None),
            Some(value) if puzzle.is_optional => (Status::Optimal, Some(Rational::from_integer(value.into()))),
            Some(_) => (Status::Placed, None),
        };
        // The raster would answer most of these before the tree got to them.
        for disabled in [[&disabled[..], &[PruningRule::Raster]].concat(), Vec::new()] {
            let solution = solve(&text, &without(&disabled, proof(2_000_000)));
            prop_assert_eq!(&(solution.status, solution.objective), &verdict, "\n{}", text);
        }
    }

    /// Tangent discs sit on tenths, which no double holds.
    #[test]
    fn discs_get_the_verdict_of_brute_force(size in [4..9i32, 4..9i32], radii in prop::collection::vec(1..=2i32, 2..6)) {
        fn fits(size: Cell, radii: &[i32], placed: &mut Vec<(Cell, i32)>) -> bool {
            let Some((&radius, rest)) = radii.split_first() else { return true };
            (radius..=size[0] - radius).flat_map(|x| (radius..=size[1] - radius).map(move |y| [x, y])).any(|[x, y]| {
                let is_free = placed.iter().all(|(at, other)| (at[0] - x).pow(2) + (at[1] - y).pow(2) >= (radius + other).pow(2));
                placed.push(([x, y], radius));
                let is_solved = is_free && fits(size, rest, placed);
                placed.pop();
                is_solved
            })
        }
        let discs: Vec<_> = radii.iter().map(|radius| format!("{{ shape = 'ball', radius = 0.{radius}, grid = 0.1 }}")).collect();
        let text = format!("container = {{ shape = 'box', size = [0.{}, 0.{}] }}\nobject = [{}]", size[0], size[1], discs.join(", "));
        let expected = if fits(size, &radii, &mut Vec::new()) { Status::Placed } else { Status::Infeasible };
        prop_assert_eq!(solve(&text, &proof(2_000_000)).status, expected, "\n{}", text);
    }
}

#[test]
fn the_start_of_a_pinned_object_is_chosen_too() {
    let with_latest = |latest: f64| {
        let square = "shape = 'box', size = [2, 2]";
        let objects = format!(
            "{{ {square}, at = [0, 0], start = [0.5, {latest}], duration = 1 }}, {{ {square}, start = 1, duration = 1 }}"
        );
        solve(
            &format!("container = {{ {square} }}\nobject = [{objects}]"),
            &proof(4_000),
        )
        .status
    };
    assert_eq!(
        [2.0, 1.9].map(with_latest),
        [Status::Placed, Status::Infeasible]
    );
}

#[test]
fn an_optimum_of_zero_on_an_inexact_grid_is_proved() {
    let text = "container = { shape = 'box', size = [0.5, 0.2] }\nobject = [{ name = 'a', shape = 'ball', radius = 0.1, grid = 0.1 }]\nminimize = 'a.x - a.y'";
    assert_eq!(solve(text, &proof(4_000)).status, Status::Optimal);
}
