//! Random unions and holes with whole-number data, where nearly every contact is exact.
//!
//! The oracle looks at a fine raster of points, none of which is on a boundary.

use geost_check::Verdict;
use geost_shape::AxisTurn;
use proptest::prelude::*;

use super::{checked, place, problem, runner};

#[derive(Clone, Debug)]
enum Piece {
    Block(Vec<i32>),
    /// A right triangle with equal legs.
    Wedge(i32),
    Disc(i32),
    /// A square with a quarter disc bitten out of it.
    Bitten(i32),
    Union(Vec<(Piece, Vec<i32>)>),
    Holed(Box<Piece>, Box<Piece>, Vec<i32>),
}

fn minus(point: &[f64], offset: &[i32]) -> Vec<f64> {
    point
        .iter()
        .zip(offset)
        .map(|(entry, shift)| entry - f64::from(*shift))
        .collect()
}

impl Piece {
    fn contains(&self, point: &[f64]) -> bool {
        let is_within = |entry: f64, size: &i32| 0.0 < entry && entry < f64::from(*size);
        let radius = point[0].hypot(point[1]);
        match self {
            Self::Block(sizes) => point
                .iter()
                .zip(sizes)
                .all(|(entry, size)| is_within(*entry, size)),
            Self::Wedge(leg) => {
                point[0] > 0.0 && point[1] > 0.0 && is_within(point[0] + point[1], leg)
            }
            Self::Disc(size) => is_within(radius, size),
            Self::Bitten(size) => {
                is_within(point[0], size) && is_within(point[1], size) && !is_within(radius, size)
            }
            Self::Union(parts) => parts
                .iter()
                .any(|(part, offset)| part.contains(&minus(point, offset))),
            Self::Holed(whole, hole, offset) => {
                whole.contains(point) && !hole.contains(&minus(point, offset))
            }
        }
    }

    fn keys(&self) -> String {
        let part =
            |piece: &Self, offset: &[i32]| format!("{{ {}, offset = {offset:?} }}", piece.keys());
        match self {
            Self::Block(sizes) => format!("shape = 'box', size = {sizes:?}"),
            Self::Wedge(leg) => {
                format!("shape = 'polygon', points = [[0, 0], [0, {leg}], [{leg}, 0]]")
            }
            Self::Disc(radius) => format!("shape = 'ball', radius = {radius}"),
            Self::Bitten(size) => format!(
                "shape = 'polygon', points = [[{size}, 0], [{size}, {size}], [0, {size}, '1 - sqrt(2)']]"
            ),
            Self::Union(parts) => {
                let parts: Vec<_> = parts
                    .iter()
                    .map(|(piece, offset)| part(piece, offset))
                    .collect();
                format!("shape = 'union', parts = [{}]", parts.join(", "))
            }
            Self::Holed(whole, hole, offset) => format!(
                "shape = 'union', parts = [{{ {} }}], holes = [{}]",
                whole.keys(),
                part(hole, offset)
            ),
        }
    }
}

fn pieces(dimensions: usize, largest: i32) -> impl Strategy<Value = Piece> {
    let block = prop::collection::vec(1..=largest, dimensions).prop_map(Piece::Block);
    let planar = prop_oneof![
        block.clone(),
        (1..=largest).prop_map(Piece::Wedge),
        (1..=largest / 2).prop_map(Piece::Disc),
        (1..=largest).prop_map(Piece::Bitten)
    ];
    let leaf = if dimensions == 2 {
        planar.boxed()
    } else {
        block.boxed()
    };
    leaf.prop_recursive(2, 6, 3, move |inner| {
        let offset = prop::collection::vec(-1..=2, dimensions);
        prop_oneof![
            prop::collection::vec((inner.clone(), offset.clone()), 2..=3).prop_map(Piece::Union),
            (inner.clone(), inner, offset).prop_map(|(whole, hole, offset)| Piece::Holed(
                whole.into(),
                hole.into(),
                offset
            )),
        ]
    })
}

/// The points of a piece on a raster with `fineness` points a unit.
fn raster(piece: &Piece, dimensions: usize, fineness: i32) -> Vec<Vec<f64>> {
    let side = 16 * fineness;
    let point = |index: i32| {
        (0..dimensions)
            .map(|axis| {
                (f64::from(index / side.pow(axis as u32) % side) + [0.31, 0.57, 0.5][axis])
                    / f64::from(fineness)
                    - 5.0
            })
            .collect::<Vec<_>>()
    };
    (0..side.pow(dimensions as u32))
        .map(point)
        .filter(|point| piece.contains(point))
        .collect()
}

fn hold_to_the_raster(dimensions: usize, cases: u32) {
    let poses = prop::collection::vec((prop::collection::vec(-1..=4, dimensions), 0..24usize), 12);
    let strategy = (
        pieces(dimensions, 6),
        pieces(dimensions, 2),
        any::<bool>(),
        poses,
    );
    let tally = std::cell::Cell::new([0, 0]);
    let outcome = runner(cases).run(&strategy, |(fixed, moving, is_container, poses)| {
        let fineness = if dimensions == 2 { 12 } else { 1 };
        let (turns, origin) = (
            if dimensions == 2 { "'free'" } else { "'axes'" },
            vec![0; dimensions],
        );
        let object = format!(
            "{{ name = 'moving', {}, rotate = {turns}, within = {:?} }}",
            moving.keys(),
            vec![[-9, 9]; dimensions]
        );
        let text = match is_container {
            true => format!("container = {{ {} }}\nobject = [{object}]", fixed.keys()),
            false => format!(
                "object = [{object}, {{ {}, at = {origin:?} }}]",
                fixed.keys()
            ),
        };
        let points = raster(&moving, dimensions, fineness);
        let Err(_) = text.parse::<geost_model::Problem>() else {
            let problem = problem(&text);
            for (position, turn) in poses {
                let position: Vec<_> = position.into_iter().map(f64::from).collect();
                let (placement, rows) = if dimensions == 2 {
                    let (cosine, sine) = [(1, 0), (0, 1), (-1, 0), (0, -1)][turn % 4];
                    (
                        place("moving", 0, &position, 90.0 * turn as f64),
                        [[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]],
                    )
                } else {
                    let turn = AxisTurn::all().nth(turn).unwrap();
                    (
                        place("moving", 0, &position, 0.0).turned(turn),
                        turn.matrix(),
                    )
                };
                let image = |point: &[f64]| {
                    (0..dimensions)
                        .map(|row| {
                            position[row] + super::support::dot(&rows[row].map(f64::from), point)
                        })
                        .collect::<Vec<_>>()
                };
                let clashes = points
                    .iter()
                    .any(|point| fixed.contains(&image(point)) != is_container);
                let report = checked(&problem, [placement]);
                // A sliver by an arc may slip through the raster, but not through a finer one there.
                let clashes_at = |world: [f64; 2]| {
                    let own = [0, 1].map(|column| {
                        (0..2)
                            .map(|row| f64::from(rows[row][column]) * (world[row] - position[row]))
                            .sum()
                    });
                    moving.contains(&own) && fixed.contains(&world) != is_container
                };
                let is_sliver = dimensions == 2
                    && report
                        .violations
                        .first()
                        .and_then(|violation| violation.point.as_ref())
                        .is_some_and(|point| {
                            let near = |axis: usize, step: i32| {
                                point[axis] + (f64::from(step) + [0.31, 0.57][axis]) / 500.0
                            };
                            !clashes
                                && (-99..99).any(|x| {
                                    (-99..99).any(|y| clashes_at([near(0, x), near(1, y)]))
                                })
                        });
                let expected = if clashes || is_sliver {
                    Verdict::Invalid
                } else {
                    Verdict::Valid
                };
                prop_assert_eq!(
                    report.verdict,
                    expected,
                    "{}\nat {:?}, turn {}: {:?}",
                    text,
                    position,
                    turn,
                    report
                );
                let mut counts = tally.get();
                counts[usize::from(clashes)] += 1;
                tally.set(counts);
            }
            return Ok(());
        };
        prop_assert!(
            has_empty_part(&fixed, dimensions, fineness)
                || has_empty_part(&moving, dimensions, fineness),
            "refused: {}",
            text
        );
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
    assert!(
        tally.get().iter().all(|&count| count > cases),
        "too one-sided: {:?}",
        tally.get()
    );
}

fn has_empty_part(piece: &Piece, dimensions: usize, fineness: i32) -> bool {
    let is_flawed = |piece: &Piece| has_empty_part(piece, dimensions, fineness);
    match piece {
        Piece::Union(parts) => parts.iter().any(|(part, _)| is_flawed(part)),
        Piece::Holed(whole, hole, _) => {
            is_flawed(whole) || is_flawed(hole) || raster(piece, dimensions, fineness).is_empty()
        }
        _ => false,
    }
}

#[test]
fn plane_figures_agree_with_a_raster() {
    hold_to_the_raster(2, 150);
}

#[test]
fn unions_of_boxes_in_space_agree_with_a_raster() {
    hold_to_the_raster(3, 150);
}
