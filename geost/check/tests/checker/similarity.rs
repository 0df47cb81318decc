//! A verdict is the same at every scale, and wherever the layout stands.

use geost_check::Verdict;
use geost_interval::Rational;
use geost_model::Placement;
use proptest::prelude::*;

use super::{checked, number, problem, runner};

/// Small whole measures, at which exact contacts are common.
#[derive(Clone, Debug)]
struct Solid {
    kind: usize,
    sizes: [i32; 3],
    offset: [i32; 3],
    hole: Option<Box<Solid>>,
}

const KINDS: usize = 5;

impl Solid {
    fn has_ellipsoid(&self) -> bool {
        self.kind == KINDS - 1 || self.hole.as_ref().is_some_and(|hole| hole.has_ellipsoid())
    }

    fn keys(&self, dimensions: usize, grown: i32, exponent: i32) -> String {
        let length = |whole: i32| format!("{whole}e{exponent}");
        let list = |wholes: &[i32]| {
            wholes[..dimensions]
                .iter()
                .map(|&whole| length(whole))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let sizes = self.sizes.map(|size| size + grown);
        let [a, b, _] = sizes.map(length);
        let keys = match self.kind {
            0 => format!(
                "shape = 'box', size = [{}]",
                list(&sizes.map(|size| size + 1))
            ),
            1 if dimensions == 3 => format!(
                "shape = 'cylinder', radius = {a}, height = {}",
                length(2 * sizes[1])
            ),
            1 | 2 => format!("shape = 'ball', radius = {a}"),
            3 => format!(
                "shape = 'capsule', radius = {a}, length = {}",
                length(2 * sizes[1])
            ),
            _ => format!(
                "shape = 'ellipsoid', radii = [{a}, {b}{}]",
                format!(", {a}").repeat(dimensions - 2)
            ),
        };
        match &self.hole {
            Some(hole) => format!(
                "{keys}, holes = [{{ {}, offset = [{}] }}]",
                hole.keys(dimensions, 0, exponent),
                list(&hole.offset)
            ),
            None => keys,
        }
    }
}

fn solids() -> impl Strategy<Value = Solid> {
    let plain = || {
        (
            0..KINDS,
            prop::array::uniform3(1..=3),
            prop::array::uniform3(-2..=2),
        )
            .prop_map(|(kind, sizes, offset)| Solid {
                kind,
                sizes,
                offset,
                hole: None,
            })
    };
    (plain(), prop::option::of(plain())).prop_map(|(solid, hole)| Solid {
        hole: hole.map(Box::new),
        ..solid
    })
}

/// `None` if the holes leave nothing.
fn verdict(case: &Case, exponent: i32, shift: &Rational) -> Option<Verdict> {
    let (dimensions, fixed, moving, is_inside, distance) = case;
    let within = format!("within = {:?}", vec![[-1e30, 1e30]; *dimensions]);
    let keys = |solid: &Solid, grown| solid.keys(*dimensions, grown, exponent);
    let place = |name: &str, offset: [i32; 3]| {
        let position = offset[..*dimensions]
            .iter()
            .map(|whole| number(format!("{whole}e{exponent}")) + shift);
        Placement::new(name, 0, position)
    };
    let object = format!("{{ name = 'moving', {}, {within} }}", keys(moving, 0));
    let (text, placements) = if *is_inside {
        let offset = format!("'{shift}', ").repeat(*dimensions);
        let wall = keys(
            &Solid {
                hole: None,
                ..fixed.clone()
            },
            3,
        );
        let container = format!(
            "container = {{ shape = 'union', parts = [{{ {wall}, offset = [{offset}] }}] }}"
        );
        (
            format!("margin = {distance}e{exponent}\n{container}\nobject = [{object}]"),
            vec![place("moving", moving.offset)],
        )
    } else {
        let objects = format!(
            "object = [{object}, {{ name = 'fixed', {}, {within} }}]",
            keys(fixed, 0)
        );
        let placements = vec![place("moving", moving.offset), place("fixed", fixed.offset)];
        (
            format!("clearance = {distance}e{exponent}\n{objects}"),
            placements,
        )
    };
    text.parse::<geost_model::Problem>().ok()?;
    Some(checked(&problem(&text), placements).verdict)
}

/// The dimensions, two solids, whether the first is the container, and the distance to keep.
type Case = (usize, Solid, Solid, bool, i32);

#[test]
fn a_power_of_ten_and_a_shift_change_no_verdict() {
    let count = if std::env::var_os("GEOST_FULL").is_some() {
        1500
    } else {
        150
    };
    let case = (2..=3_usize, solids(), solids(), any::<bool>(), 0..=1);
    let strategy = (case, -9..=9, -40..=40, 1..=7);
    let outcome = runner(count).run(&strategy, |(case, exponent, top, bottom)| {
        let shift = number(format!("{top}e{exponent}")) / number(bottom);
        let verdicts = [
            verdict(&case, 0, &number(0)),
            verdict(&case, exponent, &shift),
        ];
        // Subdivision proves an exact contact only where the measures happen to be doubles.
        let may_be_luck = case.1.has_ellipsoid() || case.2.has_ellipsoid();
        if let [Some(whole), Some(moved)] = verdicts
            && !(may_be_luck && (whole, moved) == (Verdict::Valid, Verdict::Unknown))
        {
            prop_assert_eq!(whole, moved);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn a_notched_block_touches_a_round_wall_at_every_scale() {
    for exponent in -4..=4 {
        let [one, two, three] = [1, 2, 3].map(|whole| format!("{whole}e{exponent}"));
        for wall in [
            format!("shape = 'ball', radius = {three}"),
            format!("shape = 'ellipsoid', radii = ['sqrt(2)*{one}', '4*{one}', '4*{one}']"),
        ] {
            let problem = problem(&format!(
                "container = {{ {wall} }}
                object = [{{ name = 'a', shape = 'box', size = [{two}, {two}, {two}], holes = [{{ shape = 'box', size = [{three}, {three}, {three}], offset = [{one}, -{one}, -{one}] }}] }}]"
            ));
            for (x, expected) in [("0", Verdict::Valid), ("1e-30", Verdict::Invalid)] {
                let placement = Placement::new("a", 0, [x, "0", "0"].map(number));
                assert_eq!(
                    checked(&problem, [placement]).verdict,
                    expected,
                    "{exponent} {wall}"
                );
            }
        }
    }
}
