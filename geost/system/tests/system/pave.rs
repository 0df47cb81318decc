//! Pavings, judged by exact evaluation at points.

use std::f64::consts::PI;

use geost_expr::{Formula, Rational, Truth, exact};
use geost_interval::Interval;
use geost_system::{Paver, PaverError, Paving, PavingStatus, System, Unknown};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const NAMES: [&str; 3] = ["x", "y", "z"];

fn system(rule: &str, dimension: usize, reach: &str) -> System {
    let unknown = |name: &&str| match reach.parse::<geost_expr::Expr>() {
        Ok(reach) => Unknown::new(*name, -&reach, reach),
        Err(_) => Unknown::free(*name),
    };
    System::new(
        NAMES[..dimension].iter().map(unknown),
        [rule.parse().unwrap()],
    )
    .unwrap()
}

fn paved(system: &System, width: f64) -> Paving {
    Paver::of(system, Some(width))
        .unwrap()
        .finish(100_000, &|| false)
}

fn truth(formula: &Formula, point: &[f64]) -> Truth {
    let value =
        |name: &str| Rational::from_float(point[NAMES.iter().position(|known| *known == name)?]);
    exact::truth(formula, value)
}

fn holds(sides: &[Interval], point: &[f64]) -> bool {
    sides.iter().zip(point).all(|(side, at)| side.contains(at))
}

/// Tries the corners of some boxes, where a fault would show first, and the floats beyond them.
fn assert_sound(system: &System, paving: &Paving, samples: usize) {
    let ranges = system.unknowns().iter().flat_map(|unknown| {
        let value = geost_expr::Expr::variable(&unknown.name);
        [
            unknown.lower.as_ref().map(|end| value.ge(end)),
            unknown.upper.as_ref().map(|end| value.le(end)),
        ]
    });
    let formula = system.formula() & Formula::all(ranges.flatten());
    let boxes: Vec<_> = paving.inner().chain(paving.undecided()).collect();
    let dimension = paving.axes().len();
    let mut points = Vec::new();
    for sides in boxes.iter().step_by(boxes.len() / samples + 1) {
        for corner in 0..2 << dimension {
            let end = |(axis, side): (usize, &Interval)| match (
                corner >> axis & 1,
                corner >> dimension,
            ) {
                (0, 0) => side.lo(),
                (_, 0) => side.hi(),
                (0, _) => side.lo().next_down(),
                _ => side.hi().next_up(),
            };
            points.push(sides.iter().enumerate().map(end).collect::<Vec<_>>());
        }
    }
    let lattice = |index: i32| {
        (0..dimension as u32).map(move |axis| f64::from(index / 7_i32.pow(axis) % 7 - 3) / 2.0)
    };
    points.extend((0..7_i32.pow(dimension as u32)).map(|index| lattice(index).collect()));
    // Exact arithmetic is slow on the floats next to 0.
    points.retain(|point| point.iter().all(|at| at.is_normal() || *at == 0.0));
    for point in points {
        if paving.inner().any(|sides| holds(sides, &point)) {
            assert_ne!(
                truth(&formula, &point),
                Truth::False,
                "{formula}: {point:?} is in an inner box"
            );
        } else if !paving.undecided().any(|sides| holds(sides, &point)) {
            assert_ne!(
                truth(&formula, &point),
                Truth::True,
                "{formula}: {point:?} is in no box"
            );
        }
    }
}

#[test]
fn the_volumes_enclose_the_true_one() {
    for (rule, dimension, reach, width, volume, most_undecided) in [
        ("1 <= x^2 + y^2 <= 4", 2, "3", 0.01, 3.0 * PI, 0.054),
        ("x^2 + y^2 <= 1", 2, "", 0.01, PI, 0.02),
        ("x^2 + y^2 + z^2 < 1", 3, "2", 0.1, 4.0 * PI / 3.0, 0.9),
        (
            "abs(x) + abs(y) <= 1 or max(x, y) <= -1",
            2,
            "2",
            0.01,
            3.0,
            0.04,
        ),
        ("sqrt(x) >= y and y >= 0", 2, "1", 0.01, 2.0 / 3.0, 0.01),
        ("1/x >= 1", 1, "pi", 0.01, 1.0, 0.02),
        ("x*y != 0", 2, "0.1", 0.01, 0.04, 0.001),
        ("floor(x) + floor(y) == 0", 2, "2", 0.01, 3.0, 0.01),
        ("x^2 + y^2 == 1", 2, "2", 0.01, 0.0, 0.02),
        ("x <= 1 and y >= x - 9", 2, "2", 0.01, 12.0, 0.0),
    ] {
        let system = system(rule, dimension, reach);
        let paving = paved(&system, width);
        let (inner, undecided) = (paving.inner_volume, paving.undecided_volume);
        assert_eq!(paving.status, PavingStatus::Paved, "{rule}");
        assert!(
            inner <= volume && volume <= inner + undecided,
            "{rule}: {inner} + {undecided}"
        );
        assert!(undecided <= most_undecided, "{rule}: {undecided}");
        assert!(
            paving
                .undecided()
                .flatten()
                .all(|side| side.width() < width)
        );
        assert_sound(&system, &paving, 25);
    }
}

#[test]
fn only_an_empty_set_is_infeasible() {
    let status = |rule| paved(&system(rule, 2, "2"), 0.01).status;
    assert_eq!(
        status("x^2 + y^2 <= 1 and x*y >= 0.51"),
        PavingStatus::Infeasible
    );
    assert_eq!(status("x^2 + y^2 <= 1 and x*y >= 0.5"), PavingStatus::Paved);
    assert_eq!(
        status("(x - 0.1)^2 + (y - 0.1)^2 <= 0"),
        PavingStatus::Paved
    );
    assert_eq!(status("ln(-x^2) < y"), PavingStatus::Infeasible);
}

#[test]
fn a_limit_leaves_an_honest_cover() {
    for (rule, reach, width) in [
        ("sin(x*y) >= 0", "", 0.1),
        ("x^2 + y^2 <= 1", "1e300", 1e-9),
    ] {
        let system = system(rule, 2, reach);
        let paving = Paver::of(&system, Some(width))
            .unwrap()
            .finish(2000, &|| false);
        assert_eq!(paving.status, PavingStatus::Unknown);
        assert!(paving.inner().len() + paving.undecided().len() < 2600);
        assert_sound(&system, &paving, 4);
    }
    let far = paved(&system("x == 1e30 + 0.5", 1, ""), 0.1);
    assert!(far.status == PavingStatus::Unknown && far.message.unwrap().contains("doubles"));
    let stopped = Paver::of(&system("x <= y", 2, "1"), None)
        .unwrap()
        .finish(100, &|| true);
    assert_eq!(
        (stopped.status, stopped.undecided_volume),
        (PavingStatus::Unknown, 4.0)
    );
    let half = paved(&system("x >= 1", 2, ""), 0.1);
    assert_eq!(
        (half.status, half.inner_volume),
        (PavingStatus::Paved, f64::INFINITY)
    );
}

#[test]
fn the_iterator_streams_the_same_boxes_in_any_float_state() {
    let disc = system("x^2 + y^2 <= 0.7", 2, "2");
    let pieces = || Paver::of(&disc, Some(0.05)).unwrap().collect::<Vec<_>>();
    let (expected, paving) = (pieces(), paved(&disc, 0.05));
    assert_eq!(
        expected.iter().filter(|piece| piece.is_inner).count(),
        paving.inner().len()
    );
    assert_eq!(
        expected.len(),
        paving.inner().len() + paving.undecided().len()
    );
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    geost_interval::float_state::in_each_other_state(|| assert_eq!(pieces(), expected));

    // All the boxes of this width would not fit in any memory.
    let mut endless = Paver::of(&disc, Some(1e-13)).unwrap();
    assert!(endless.any(|piece| !piece.is_inner));
    assert_eq!(Paver::of(&disc, Some(0.0)).err(), Some(PaverError::Width));
}

fn rule() -> impl Strategy<Value = String> {
    let leaf = select(vec!["x", "y", "x", "y", "1", "0.3", "-0.5", "2"]).prop_map(String::from);
    let term = leaf.prop_recursive(3, 8, 2, |inner| {
        let forms = vec![
            "(A + B)",
            "(A - B)",
            "(A*B)",
            "(A*B)",
            "(A/B)",
            "(A)^2",
            "(A)^3",
            "sqrt(A)",
            "abs(A)",
            "min(A, B)",
            "floor(A)",
            "sin(A)",
        ];
        (select(forms), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    });
    let relation = select(vec!["<", "<=", "<=", "==", "!=", ">=", ">"]);
    let comparison = (term.clone(), relation, term).prop_map(|(a, is, b)| format!("{a} {is} {b}"));
    comparison.prop_recursive(2, 3, 2, |inner| {
        (inner.clone(), select(vec!["and", "or"]), inner)
            .prop_map(|(a, word, b)| format!("({a}) {word} ({b})"))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: if std::env::var_os("GEOST_FULL").is_some() { 1500 } else { 60 },
        rng_seed: RngSeed::Fixed(1993),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn inner_boxes_hold_only_solutions_and_none_is_lost(rule in rule(), reach in select(vec!["2", "1.7"])) {
        let system = system(&rule, 2, reach);
        let paving = Paver::of(&system, Some(0.05)).unwrap().finish(1500, &|| false);
        assert_sound(&system, &paving, 12);
    }
}
