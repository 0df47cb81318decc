//! Every pairing of shape kinds, a millionth to either side of contact.

use geost_check::Verdict;
use geost_model::Placement;
use geost_shape::AxisTurn;
use proptest::prelude::*;

use super::support::{Figure, dot, figures, greatest, unit};
use super::{checked, place, problem, runner};

const HAIR: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Neighbour,
    Container,
    Hole,
}

/// A rotation by rows, and a placement that has it.
fn turned(name: &str, dimensions: usize, share: f64) -> (Vec<Vec<f64>>, Placement) {
    let origin = vec![0.0; dimensions];
    match dimensions {
        2 => {
            let degrees = if share < 0.2 {
                (share * 20.0).floor() * 90.0
            } else {
                (share * 45e4).round() / 1e3
            };
            let (sine, cosine) = degrees.to_radians().sin_cos();
            (
                vec![vec![cosine, -sine], vec![sine, cosine]],
                place(name, 0, &origin, degrees),
            )
        }
        3 => {
            let turn = AxisTurn::all().nth((share * 24.0) as usize).unwrap();
            (
                turn.matrix()
                    .map(|row| row.map(f64::from).to_vec())
                    .to_vec(),
                place(name, 0, &origin, 0.0).turned(turn),
            )
        }
        _ => {
            let row = |row| {
                (0..dimensions)
                    .map(|column| f64::from(u8::from(row == column)))
                    .collect()
            };
            (
                (0..dimensions).map(row).collect(),
                place(name, 0, &origin, 0.0),
            )
        }
    }
}

fn apply(rows: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    rows.iter().map(|row| dot(row, vector)).collect()
}

fn undo(rows: &[Vec<f64>], vector: &[f64], sign: f64) -> Vec<f64> {
    (0..rows.len())
        .map(|column| {
            rows.iter()
                .zip(vector)
                .map(|(row, entry)| sign * row[column] * entry)
                .sum()
        })
        .collect()
}

/// Slides `moving` along a ray until the oracle has it at the clearance, and checks it a hair to
/// either side. Gives what was wrong.
fn trial(
    role: Role,
    fixed: &Figure,
    moving: &Figure,
    clearance: f64,
    random: &[f64],
) -> Vec<String> {
    let dimensions = fixed.middle.len();
    let (fixed_turn, fixed_placement) = turned(
        "fixed",
        dimensions,
        if role == Role::Container {
            0.0
        } else {
            random[0]
        },
    );
    let (moving_turn, mut placement) = turned("moving", dimensions, random[1]);
    let ray = unit(
        &random[2..2 + dimensions]
            .iter()
            .map(|share| share - 0.5)
            .collect::<Vec<_>>(),
    );
    let (from, own) = (
        apply(&fixed_turn, &fixed.middle),
        apply(&moving_turn, &moving.middle),
    );
    let position = |along: f64| {
        (0..dimensions)
            .map(|axis| from[axis] - own[axis] + along * ray[axis])
            .collect::<Vec<_>>()
    };
    let room = |along: f64| {
        let position = position(along);
        let pairs = fixed
            .parts
            .iter()
            .flat_map(|a| moving.parts.iter().map(move |b| (a, b)));
        let distances = pairs.map(|(a, b)| {
            let sign = if role == Role::Neighbour { -1.0 } else { 1.0 };
            -sign
                * greatest(dimensions, |n| {
                    dot(n, &position) - a(&undo(&fixed_turn, n, 1.0))
                        + sign * b(&undo(&moving_turn, n, sign))
                })
        });
        distances.fold(f64::INFINITY, f64::min) - clearance
    };
    // False position, with the stale end's value halved.
    let mut ends = [0.0, 20.0].map(|along| (along, room(along)));
    for _ in 0..60 {
        if ends[1].1.abs() < 1e-8 {
            break;
        }
        let [(a, at_a), (b, at_b)] = ends;
        let along = (a * at_b - b * at_a) / (at_b - at_a);
        let value = room(along);
        ends = [
            if value * at_b < 0.0 {
                ends[1]
            } else {
                (a, at_a / 2.0)
            },
            (along, value),
        ];
    }
    let contact = ends[1].0;
    let turning = ["", "", ", rotate = 'free'", ", rotate = 'axes'", ""][dimensions];
    let object = |name: &str, keys: &str| {
        format!(
            "{{ name = '{name}', {keys}, within = {:?}{turning} }}",
            vec![[-99, 99]; dimensions]
        )
    };
    let (head, other) = match role {
        Role::Container => (
            format!("margin = {clearance}\ncontainer = {{ {} }}", fixed.keys),
            None,
        ),
        Role::Neighbour => (
            format!("clearance = {clearance}"),
            Some(object("fixed", &fixed.keys)),
        ),
        Role::Hole => (
            format!("clearance = {clearance}"),
            Some(object(
                "fixed",
                &format!(
                    "shape = 'ball', radius = 30, holes = [{{ {} }}]",
                    fixed.keys
                ),
            )),
        ),
    };
    let objects: Vec<_> = other
        .iter()
        .cloned()
        .chain([object("moving", &moving.keys)])
        .collect();
    let text = format!("{head}\nobject = [{}]", objects.join(",\n"));
    let (problem, mut faults) = (problem(&text), Vec::new());
    for along in [contact - HAIR, contact + HAIR] {
        placement.position = place("", 0, &position(along), 0.0).position;
        let placements = other
            .iter()
            .map(|_| fixed_placement.clone())
            .chain([placement.clone()]);
        let (report, room) = (checked(&problem, placements), room(along));
        let is_right = match report.verdict {
            Verdict::Valid => room > 0.0,
            Verdict::Invalid => report.violations[0]
                .amount
                .is_some_and(|amount| (0.5..2.0).contains(&(amount / -room))),
            Verdict::Unknown => false,
        };
        if !is_right {
            let pose = (
                position(along),
                placement.angle.as_ref().map(geost_shape::exact_text),
                &moving_turn,
                &fixed_turn,
            );
            let amount = report.violations.first().map(|violation| violation.amount);
            faults.push(format!(
                "{} with {} as {role:?}: {room:e} of room, but {} {amount:?}\n{text}\n{pose:?}",
                moving.kind, fixed.kind, report.verdict
            ));
        }
    }
    faults
}

fn every_pairing(dimensions: usize, role: Role) {
    let scale = if role == Role::Neighbour { 1.0 } else { 9.0 };
    let kinds = figures(&vec![1.0; dimensions]).len();
    let numbers = prop::collection::vec(prop::collection::vec(0.0..1.0, 14), 2 * kinds * kinds);
    // Neighbours in space are costly: a quick run tries each kind with a share of the others.
    let is_quick = std::env::var_os("GEOST_FULL").is_none();
    let stride = if is_quick && role == Role::Neighbour && dimensions == 3 {
        3
    } else {
        1
    };
    let outcome = runner(1).run(&numbers.prop_map(Hidden), |Hidden(numbers)| {
        let mut faults = Vec::new();
        for (case, random) in numbers.iter().enumerate() {
            if !(case / 2 / kinds + case / 2 % kinds + case % 2).is_multiple_of(stride) {
                continue;
            }
            let sizes = |shares: &[f64], scale: f64| {
                shares[..dimensions]
                    .iter()
                    .map(|share| (scale * (500.0 + 500.0 * share)).round() / 1e3)
                    .collect::<Vec<_>>()
            };
            let fixed = figures(&sizes(&random[6..], scale)).swap_remove(case / 2 / kinds);
            let moving = figures(&sizes(&random[10..], 1.0)).swap_remove(case / 2 % kinds);
            if role == Role::Neighbour || fixed.is_convex {
                faults.extend(trial(role, &fixed, &moving, [0.0, 0.15][case % 2], random));
            }
        }
        prop_assert!(
            faults.is_empty(),
            "{} faults:\n{}",
            faults.len(),
            faults.join("\n\n")
        );
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

/// Keeps thousands of numbers out of a failure's message.
struct Hidden(Vec<Vec<f64>>);

impl std::fmt::Debug for Hidden {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} cases", self.0.len())
    }
}

macro_rules! pairings {
    ($($name:ident $dimensions:literal $role:ident,)*) => {$(
        #[test]
        fn $name() {
            every_pairing($dimensions, Role::$role);
        }
    )*};
}

pairings! {
    side_by_side_in_the_plane 2 Neighbour,
    in_a_container_in_the_plane 2 Container,
    in_a_hole_in_the_plane 2 Hole,
    side_by_side_in_space 3 Neighbour,
    in_a_container_in_space 3 Container,
    in_a_hole_in_space 3 Hole,
    side_by_side_in_four_dimensions 4 Neighbour,
    in_a_container_in_four_dimensions 4 Container,
}
