//! Tight packings of boxes and polyominoes, against brute force and known puzzles.

use geost::{PruningRule, Rational, Status};
use proptest::prelude::*;

use crate::support::{number, problem, proof, seeded, solve, without};

/// Without the cheap bounds, a refutation is the raster's own.
const BOUNDS: [PruningRule; 3] = [
    PruningRule::Volume,
    PruningRule::Count,
    PruningRule::SliceLoad,
];

const TETROMINOES: [&str; 5] = [
    "00 10 20 30",
    "00 10 01 11",
    "00 10 20 11",
    "00 10 20 01",
    "00 10 11 21",
];

#[derive(Clone, Debug)]
struct Tile {
    size: [i32; 2],
    turns: bool,
    grid: Option<i32>,
    least_x: Option<i32>,
}

fn tile() -> impl Strategy<Value = Tile> {
    let (grid, least_x) = (
        prop::option::weighted(0.1, Just(2)),
        prop::option::weighted(0.1, 0..3),
    );
    ([1..=4, 1..=3], any::<bool>(), grid, least_x).prop_map(|(size, turns, grid, least_x)| Tile {
        size,
        turns,
        grid,
        least_x,
    })
}

impl Tile {
    fn text(&self) -> String {
        let mut keys = format!(
            "shape = 'box', size = {:?}, value = {}",
            self.size,
            self.value()
        );
        keys += if self.turns { ", rotate = [0, 90]" } else { "" };
        keys.extend(self.grid.map(|step| format!(", grid = {step}")));
        keys.extend(
            self.least_x
                .map(|x| format!(", within = [[{x}, 99], [-99, 99]]")),
        );
        format!("{{ {keys} }}")
    }

    fn value(&self) -> i32 {
        self.size[0] + self.size[1]
    }

    /// The cells that it may take in a tray, eight to a row.
    fn poses(&self, tray: [i32; 2]) -> Vec<u128> {
        let [width, height] = self.size;
        let mut poses = Vec::new();
        // A quarter turn takes the box to the left of its position.
        for ([across, up], shift) in [([width, height], 0), ([height, width], height)]
            .into_iter()
            .take(1 + usize::from(self.turns))
        {
            for (x, y) in
                (0..=tray[0] - across).flat_map(|x| (0..=tray[1] - up).map(move |y| (x, y)))
            {
                let is_on_grid = self
                    .grid
                    .is_none_or(|step| (x + shift) % step == 0 && y % step == 0);
                if is_on_grid && self.least_x.is_none_or(|least| x + shift >= least) {
                    poses.push(
                        (y..y + up)
                            .map(|row| ((1 << across) - 1) << (8 * row + x))
                            .sum(),
                    );
                }
            }
        }
        poses
    }
}

fn fits(poses: &[Vec<u128>], taken: u128) -> bool {
    poses.split_first().is_none_or(|(own, rest)| {
        own.iter()
            .any(|pose| pose & taken == 0 && fits(rest, taken | pose))
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn rectangles_get_the_answers_of_brute_force(
        tiles in prop::collection::vec(tile(), 3..7),
        width in 3..=6i32,
        obstacle in prop::option::weighted(0.4, [0..3i32, 0..3i32]),
    ) {
        let blocked = obstacle.map_or(0, |[x, y]| 1 << (8 * y + x));
        let all_fit = |tiles: &[Tile], height| {
            let mut poses: Vec<_> = tiles.iter().map(|tile| tile.poses([width, height])).collect();
            poses.sort_by_key(Vec::len);
            fits(&poses, blocked)
        };
        let mut objects: Vec<_> = tiles.iter().map(Tile::text).collect();
        objects.extend(obstacle.map(|at| format!("{{ shape = 'box', size = [1, 1], at = {at:?} }}")));
        let answer = |head: &str, height: &str| {
            let text = format!("{head}\ncontainer = {{ shape = 'box', size = [{width}, {height}] }}\nobject = [{}]", objects.join(", "));
            let solution = solve(&text, &without(&BOUNDS, proof(2_000_000)));
            (solution.status, solution.objective)
        };
        let optimum = |value: i32| (Status::Optimal, Some(Rational::from_integer(value.into())));

        let area: i32 = tiles.iter().map(|tile| tile.size[0] * tile.size[1]).sum();
        let height = ((area + width - 1) / width).min(8);
        let expected = if all_fit(&tiles, height) { Status::Placed } else { Status::Infeasible };
        prop_assert_eq!(answer("", &height.to_string()).0, expected);

        let subsets = (0..1 << tiles.len()).map(|bits: u32| -> Vec<_> {
            (0..tiles.len()).filter(|index| bits >> index & 1 == 1).map(|index| tiles[index].clone()).collect()
        });
        let most = subsets.filter(|subset| all_fit(subset, 3)).map(|subset| subset.iter().map(Tile::value).sum()).max();
        prop_assert_eq!(answer("maximize = 'placed'", "3"), optimum(most.unwrap()));

        if let Some(least) = (1..=(height + 1).min(8)).find(|&height| all_fit(&tiles, height)) {
            prop_assert_eq!(answer("minimize = 'h'\nunknowns.h = [0.5, 20]", "'h'"), optimum(least));
        }
    }
}

/// A polyomino or a polycube, from words such as `01` or `120` that give the coordinates of its cells.
fn cells(words: &str, mirror: i32) -> String {
    let cell = |word: &str| {
        let mut offset: Vec<_> = word.bytes().map(|digit| i32::from(digit - b'0')).collect();
        offset[0] *= mirror;
        format!(
            "{{ shape = 'box', size = {:?}, offset = {offset:?} }}",
            vec![1; offset.len()]
        )
    };
    format!(
        "shape = 'union', parts = [{}]",
        words.split(' ').map(cell).collect::<Vec<_>>().join(", ")
    )
}

fn puzzle(size: &str, objects: impl IntoIterator<Item = String>) -> Status {
    let objects: Vec<_> = objects.into_iter().collect();
    let text = format!(
        "container = {{ shape = 'box', size = {size} }}\nobject = [{}]",
        objects.join(", ")
    );
    geost::solve(&problem(&text), &proof(200_000))
        .unwrap()
        .status
}

fn reversible(words: &str) -> String {
    format!(
        "{{ rotate = [0, 90, 180, 270], variants = [{{ {} }}, {{ {} }}] }}",
        cells(words, 1),
        cells(words, -1)
    )
}

#[test]
fn the_tetrominoes_fill_no_rectangle() {
    assert_eq!(
        puzzle("[5, 4]", TETROMINOES.map(reversible)),
        Status::Infeasible
    );
    assert_eq!(
        puzzle("[7, 3]", TETROMINOES.map(reversible)),
        Status::Placed
    );
}

#[test]
fn the_pentominoes_fill_a_rectangle() {
    let twelve = "10 11 12 01 22,00 01 02 03 04,00 01 02 03 10,00 01 11 12 13,00 01 02 11 12,02 12 22 11 10,\
        00 10 20 01 21,00 10 20 01 02,00 10 11 21 22,10 01 11 21 12,00 01 02 03 11,02 12 11 10 20";
    assert_eq!(
        puzzle("[12, 5]", twelve.split(',').map(reversible)),
        Status::Placed
    );
}

#[test]
fn the_soma_pieces_fill_a_cube() {
    let seven = "000 100 010,000 100 200 010,000 100 200 110,000 100 110 210,000 100 010 011,000 100 010 101,000 100 010 001";
    let piece = |words| format!("{{ rotate = 'axes', {} }}", cells(words, 1));
    assert_eq!(
        puzzle("[3, 3, 3]", seven.split(',').map(piece)),
        Status::Placed
    );
}

#[test]
fn dominoes_cover_a_board_only_if_its_missing_corners_differ_in_colour() {
    let status = |corner: &str| {
        let missing = ["[0, 0]", corner]
            .map(|at| format!("{{ shape = 'box', size = [0.1, 0.1], at = {at} }}"));
        let dominoes =
            "{ shape = 'box', size = [0.2, 0.1], rotate = [0, 90], count = 31 }".to_owned();
        puzzle("[0.8, 0.8]", missing.into_iter().chain([dominoes]))
    };
    assert_eq!(
        ["[0.7, 0.7]", "[0.7, 0]"].map(status),
        [Status::Infeasible, Status::Placed]
    );
}

#[test]
fn outlines_and_holes_are_read_as_cells() {
    let status = |hole: &str| {
        let corner = "{ shape = 'polygon', points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]], rotate = [0, -90, 180, 450], count = 8 }";
        let text = format!(
            "container = {{ shape = 'box', size = [5, 5], holes = [{{ shape = 'box', size = [1, 1], offset = {hole} }}] }}\nobject = [{corner}]"
        );
        solve(&text, &proof(8_000)).status
    };
    // Each piece covers at most one of the nine cells whose coordinates are both even.
    assert_eq!(
        ["[2, 2]", "[0, 2]", "[1, 2]"].map(status),
        [Status::Placed, Status::Placed, Status::Infeasible]
    );
}

#[test]
fn a_side_keeps_to_its_range() {
    let least = |range: &str| {
        let text = format!(
            "minimize = 's'\nunknowns.s = {range}\ncontainer = {{ shape = 'box', size = ['s', 4] }}\nobject = [{}]",
            TETROMINOES.map(reversible).join(", ")
        );
        let solution = solve(&text, &proof(400));
        (solution.status, solution.objective)
    };
    assert_eq!(least("[1, 5.9]"), (Status::Infeasible, None));
    assert_eq!(least("[1, 6]"), (Status::Optimal, Some(number("6"))));
    assert_eq!(least("[6.5, 9]"), (Status::Optimal, Some(number("6.5"))));
}
