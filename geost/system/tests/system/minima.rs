//! Bounds against planted solutions, published minima, and contradictions on infinite ranges.

use geost_expr::{Expr, Formula, Truth, exact};
use geost_interval::{Interval, Rational};
use geost_system::{Minimizer, System, Unknown};
use rand::Rng;

use crate::support::{Random, cases, fraction, system};

fn searched(system: &System, nodes: u64) -> Minimizer {
    let mut search = Minimizer::new(system, 1e-6).unwrap();
    search.advance(nodes, &|| false);
    search
}

fn best_cost(search: &Minimizer) -> Option<Interval> {
    (search.enclosure().map(|x| x.cost)).or(search.point().map(|x| x.cost))
}

#[test]
fn known_minima_are_enclosed_and_proved() {
    let cases = [
        // Hock and Schittkowski's problem 71.
        (
            "a 1 5, b 1 5, c 1 5, d 1 5",
            "a*b*c*d >= 25 and a^2 + b^2 + c^2 + d^2 == 40",
            "a*d*(a + b + c) + c",
            17.014017289,
        ),
        ("x, y", "x^2 + y^2 == 1", "x + 2*y", -5f64.sqrt()),
        (
            "x, y",
            "x^2 == 2 and 2*x^2 == 4 and y >= x",
            "y",
            -2f64.sqrt(),
        ),
        (
            "x, y",
            "x/3 + y >= 1 and x - y/7 >= 0",
            "x + y",
            12.0 / 11.0,
        ),
        (
            "x 0 9, y 0 9",
            "x*y == 2 or x + y >= 5",
            "x + y",
            8f64.sqrt(),
        ),
        (
            "x 0 9, n 0 9",
            "x^2 == n and floor(n) == n and x >= 1.5",
            "x",
            3f64.sqrt(),
        ),
        (
            "x 0 1",
            "true",
            "x*ln(x) + sqrt(x) + 1 + abs(x - 1)",
            1.860_458_221_3,
        ),
        ("x 0.1 7", "true", "exp(x) + floor(x)", 0.1f64.exp()),
        ("x 0 3", "x > 1", "x", 1.0),
        (
            "x -30 30, y -30 30",
            "true",
            "4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4",
            -1.031628453,
        ),
    ];
    for (unknowns, rules, cost, least) in cases {
        let system = system(unknowns, rules)
            .minimizing(cost.parse().unwrap())
            .unwrap();
        let search = searched(&system, 2_000);
        let (found, bound) = (best_cost(&search).expect(rules).hi(), search.bound());
        assert!(
            search.is_finished() && found - bound <= 1e-6 * found.abs(),
            "{cost}: {search:?}"
        );
        assert!(
            bound <= least + 1e-9 && least - 1e-9 <= found,
            "{cost}: {search:?}"
        );
    }
}

#[test]
fn contradictions_are_refuted_at_any_scale() {
    let refuted = [
        "x >= 0 and x + y <= 0 and x + y >= 5000",
        "x + y/3 <= z and z + 1e-40 <= x/7 and 18*x + 7*y >= 0",
        "x < y and y < z and z <= x",
        "x - y >= 1e300 and y - z >= 1e-300 and z - x >= -1e300",
        "y <= -2 and x > 2 and y/x <= y",
        "x > 0 and y > 0 and x*y <= 0",
        "x > 0 and y < 0 and z > 0 and x*z/y >= 0",
        "x > 2 and y > x and (x - 2)*(x - y) >= 0",
        "x > 1 and y > 1 and x*y < x",
        "x^2 + exp(y) <= 0",
        "x*y + z >= 1 and x*y + 2*z <= 0 and z >= 0",
        "(x + y <= 0 or x + y >= 9) and x + y - z == 1 and abs(z) <= 0.5",
        "x != y and x - z == 1 and y - z == 1",
    ];
    for rules in refuted {
        assert_eq!(
            searched(&system("x, y, z", rules), 200).bound(),
            f64::INFINITY,
            "{rules}"
        );
    }
    let met = [
        "x <= y and y <= z and z <= x",
        "x >= 0 and y > 0 and x*y <= 0",
        "x - y >= 1e300 and y - z >= 1e-300 and z - x >= -2e300",
        "y <= -2 and x >= 1 and y/x <= y",
        "x > 0 and x < 1e-400",
        "x > 1e400",
    ];
    for rules in met {
        assert!(
            searched(&system("x, y, z", rules), 50).bound() <= 0.0,
            "{rules}"
        );
    }
}

fn any_expr(random: &mut Random, depth: u32) -> Expr {
    if depth == 0 {
        return match random.random_range(0..4) {
            3 => fraction(random.random_range(-6..=6), 3).into(),
            index => Expr::variable(["x", "y", "z"][index]),
        };
    }
    let depth = depth - random.random_range(1..=depth.min(2));
    let (a, b) = (any_expr(random, depth), any_expr(random, depth));
    match random.random_range(0..20) {
        0..4 => a + b,
        4..6 => a - b,
        6..10 => a * b,
        10 => a / b,
        11..13 => a.powi(random.random_range(-2..5)),
        13 => a.min(b),
        14 => a.hypot(b),
        15 => a.abs() + b.floor(),
        16 => a.sin() * b.cos(),
        17 => a.sqrt() + b.atan(),
        18 => a.exp() - b.tan(),
        _ => a.ln() * b,
    }
}

/// Rules that hold at `point`, most of them with no slack.
fn rules_through(
    random: &mut Random,
    point: impl Fn(&str) -> Option<Rational> + Copy,
) -> Vec<Formula> {
    let rule = |_| {
        let expr = any_expr(random, 3);
        let (lo, hi) = exact::evaluate(&expr, point, 40).bounds()?;
        Some(match random.random_range(0..5) {
            0 | 1 if lo == hi => expr.equals(lo),
            0..3 => expr.le(hi),
            3 => expr.gt(lo - fraction(1, 2)),
            _ => expr.ge(lo) | any_expr(random, 1).equals(1),
        })
    };
    (0..2).filter_map(rule).collect()
}

#[test]
fn no_bound_passes_a_planted_solution_and_every_point_is_one() {
    let (mut judged, mut finished) = (0, 0);
    for (case, mut random) in cases(200).enumerate() {
        let values = [(); 3].map(|()| fraction(random.random_range(-6..=6), 2));
        let at = |values: &[Rational], name: &str| Some(values["xyz".find(name)?].clone());
        let planted = |name: &str| at(&values, name);
        let unknowns = ["x", "y", "z"].map(|name| match random.random_range(0..6) {
            0 => Unknown::free(name),
            1 => Unknown::new(name, planted(name).unwrap(), 4),
            _ => Unknown::new(name, -3, 3),
        });
        let (rules, cost) = (
            rules_through(&mut random, planted),
            any_expr(&mut random, 3),
        );
        let Some((_, ceiling)) = exact::evaluate(&cost, planted, 60).bounds() else {
            continue;
        };
        let system = System::new(unknowns, rules)
            .unwrap()
            .minimizing(cost)
            .unwrap();
        let search = searched(&system, 20);
        let ceiling = Interval::<f64>::from_rational(&ceiling, ()).hi();
        assert!(search.bound() <= ceiling, "{case}: {system:?} {search:?}");
        assert!(
            best_cost(&search).is_none_or(|cost| search.bound() <= cost.hi()),
            "{case}: {system:?}"
        );
        if let Some(point) = search.point() {
            assert_eq!(
                exact::truth(&system.formula(), |name| at(&point.values, name)),
                Truth::True
            );
        }
        (judged, finished) = (judged + 1, finished + usize::from(search.is_finished()));
    }
    assert!(
        judged > 100 && 2 * finished > judged,
        "{finished} of {judged}"
    );
}

#[test]
fn what_nearly_holds_is_never_enclosed() {
    let rules = [
        "x^2 - 2*x*y + y^2 == -1e-30",
        "x^2 == 2 and x*y == 2 and y^2 == 2 + 1e-25",
        "x^2 == 2 and y == x and y^2 < 2",
        "x^2 == 2 and 2*x^2 + 0*sqrt(-1e-30 - y^2) == 4",
        "x^2 == 4 + 1e-25",
        "tan(x) + 0*y == 0 and 1 <= x",
    ];
    for rules in rules {
        assert_eq!(
            best_cost(&searched(&system("x 0 2, y 0 2", rules), 30)),
            None,
            "{rules}"
        );
    }
}
