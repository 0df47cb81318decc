//! Sweeping systems of formulas.

use geost_expr::{Expr, Formula, Relation, UnaryOp};
use geost_interval::{Interval, Rational, Scalar};
use geost_sweep::formula::{FormulaConstraint, System, SystemError};
use geost_sweep::{Axis, Grid, Method, Outcome, Sweeper};
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const NAMES: [&str; 5] = ["x", "y", "z", "u", "v"];

fn parse(rules: &[&str]) -> Vec<Formula> {
    rules.iter().map(|rule| rule.parse().unwrap()).collect()
}

/// The lower end of `x` after pruning must lie in `expected`, by either method.
fn check_lower_end<T: Scalar>(
    rules: &[&str],
    domains: &[(f64, f64)],
    expected: (f64, f64),
    precision: T::Precision,
) {
    let interval = |&(lo, hi): &(f64, f64)| Interval::<T>::from_f64_bounds(lo, hi, precision);
    for method in [Method::Strips, Method::Frontier] {
        let mut system = System::new(&parse(rules), &NAMES[..domains.len()], precision).unwrap();
        system.sweeper.settings.method = method;
        let mut domains: Vec<_> = domains.iter().map(interval).collect();
        assert_eq!(system.prune(&mut domains), Outcome::Narrowed, "{rules:?}");
        let is_expected = interval(&expected).contains(&domains[0].lo());
        assert!(is_expected, "{rules:?} by {method:?}: {domains:?}");
    }
}

fn check_known_systems<T: Scalar>(precision: T::Precision) {
    let check = |rules: &[&str], domains: &[(f64, f64)], expected| {
        check_lower_end::<T>(rules, domains, expected, precision);
    };
    let two_discs = ["x^2 + y^2 >= 2", "x^2 + (y - 2)^2 >= 2"];
    check(&two_discs, &[(0.0, 4.0), (0.0, 2.0)], (0.9999, 1.0));
    check(&["x + x^2 >= 6"], &[(0.0, 10.0)], (1.9999, 2.0));
    check(&["0.99 * x >= 0"], &[(-10.0, 10.0)], (-0.0001, 0.0));
    check(
        &["x * y >= 0"],
        &[(-10.0, 10.0), (1.0, 2.0)],
        (-0.0001, 0.0),
    );
    check(&["sqrt(x) >= 2"], &[(-10.0, 10.0)], (3.9999, 4.0));
    check(&["1 / x <= 0.5"], &[(0.0, 10.0)], (1.9999, 2.0));
    check(&["x^3 == 8"], &[(f64::NEG_INFINITY, 9.0)], (1.9999, 2.0));
    check(
        &["sin(x) >= 0.5 and x >= 3"],
        &[(0.0, 20.0)],
        (6.8067, 6.8068),
    );
    check(
        &["x >= 7 or (x >= 2 and x * x >= 9)"],
        &[(0.0, 9.0)],
        (2.9999, 3.0),
    );
}

#[test]
fn known_systems_are_pruned_to_their_first_solution() {
    check_known_systems::<f64>(());
}

#[cfg(feature = "mpfr")]
#[test]
fn known_systems_are_pruned_alike_on_mpfr() {
    check_known_systems::<geost_interval::Mpfr>(113);
}

#[test]
fn narrowing_passes_from_group_to_group() {
    let chain = parse(&["v >= u + 1", "u >= z + 1", "z >= y + 1", "y >= x + 1"]);
    let chosen = System::new(&chain, &NAMES, ()).unwrap();
    let given = System::with_groups(&chain, &NAMES, &NAMES.map(|name| [name]), ()).unwrap();
    assert!(chosen.groups().len() < given.groups().len());
    for mut system in [chosen, given] {
        let mut domains = [Interval::new(0.0, 6.0); 5];
        system.prune(&mut domains);
        for (least, domain) in (0..).map(f64::from).zip(domains) {
            let exact = Interval::new(least, least + 2.0);
            assert!(
                exact.is_subset(&domain) && domain.width() < 2.001,
                "{domains:?}"
            );
        }
        let mut tight = [Interval::new(0.0, 3.9); 5];
        assert_eq!(system.prune(&mut tight), Outcome::Empty);
    }
}

/// Every group reads every rule, so compiling them for each group would take cubic time.
#[test]
fn a_variable_may_be_in_hundreds_of_rules() {
    let mut names: Vec<String> = (0..300).map(|index| format!("x{index}")).collect();
    let width = Expr::variable("width");
    let rules: Vec<_> = names
        .iter()
        .map(|name| width.ge(Expr::variable(name) + 1))
        .collect();
    names.insert(150, "width".into());
    let mut system = System::new(&rules, &names, ()).unwrap();
    let mut domains = vec![Interval::new(0.0, 2.0); names.len()];
    (domains[150], domains[299]) = (Interval::new(3.0, 5.0), Interval::new(0.0, 9.0));
    assert_eq!(system.prune(&mut domains), Outcome::Narrowed);
    assert!(
        (4.0..4.001).contains(&domains[299].hi()),
        "{:?}",
        domains[299]
    );
    assert_eq!(domains[150], Interval::new(3.0, 5.0));
}

#[test]
fn grids_apply_to_the_variables_of_a_system() {
    let mut system = System::new(&parse(&["x^2 + y^2 == 25", "x > y"]), &["x", "y"], ()).unwrap();
    let whole = Axis::Grid(Grid::new(&Rational::from_integer(1.into()), ()).unwrap());
    system.sweeper.set_axes([whole.clone(), whole]);
    let mut domains = [Interval::new(1.0, 9.0); 2];
    system.prune(&mut domains);
    assert_eq!(domains, [4.0, 3.0].map(Interval::point));
}

#[test]
fn growth_saves_steps_where_variables_repeat() {
    let ellipse = "(0.8*x + 0.6*y)^2 / 16 + (0.8*y - 0.6*x)^2 >= 1";
    let plain = FormulaConstraint::new(&ellipse.parse().unwrap(), &["x", "y"], ()).unwrap();
    let [plain_steps, grown_steps] = [plain.clone(), plain.with_growth()].map(|mut constraint| {
        let mut sweeper = Sweeper::default();
        let mut domain = [Interval::new(0.0, 5.0), Interval::new(0.0, 1.0)];
        sweeper.prune_min(&mut domain, 0, &mut constraint, &mut ());
        assert!((domain[0].lo() - 0.4f64.sqrt().recip()).abs() < 1e-4);
        sweeper.steps()
    });
    assert!(grown_steps < plain_steps, "{grown_steps} {plain_steps}");
}

#[test]
fn a_false_constant_and_bad_names_are_noticed() {
    let mut system = System::new(&parse(&["x >= 0 and pi < 3"]), &["x"], ()).unwrap();
    assert_eq!(system.prune(&mut [Interval::ONE]), Outcome::Empty);
    let error = |names: &[&str]| System::<f64>::new(&parse(&["x >= y"]), names, ()).unwrap_err();
    assert_eq!(error(&["x"]), SystemError::UnknownVariable("y".into()));
    assert_eq!(
        error(&["x", "x"]),
        SystemError::RepeatedVariable("x".into())
    );
}

/// Builds an expression from postfix steps, together with its exact value at the point.
fn planted_term(steps: &[(u8, usize)], point: &[Rational]) -> (Expr, Rational) {
    let variable = |index: usize| (Expr::variable(NAMES[index]), point[index].clone());
    let first = variable(steps[0].1);
    steps[1..]
        .iter()
        .fold(first, |(expr, value), &(step, index)| {
            let (other, at) = variable(index);
            match step {
                0 | 1 => (expr + other, value + at),
                2 => (expr - other, value - at),
                3 => (expr * other, value * at),
                4 if !at.is_zero() => (expr / other, value / at),
                5 => (expr.min(other), value.min(at)),
                6 if !value.is_negative() => (expr.sqrt().sqr(), value),
                7 => (Expr::unary(UnaryOp::Abs, expr), value.abs()),
                _ => (expr.sqr(), &value * &value),
            }
        })
}

/// Every rule is tight at the planted point, whose coordinates are tenths and so mostly no floats.
#[test]
fn a_planted_solution_is_never_lost() {
    let steps = prop::collection::vec((0..9u8, 0..NAMES.len()), 1..5);
    let relation = prop::sample::select(vec![Relation::Le, Relation::Eq, Relation::Ge]);
    let rules = prop::collection::vec((steps, relation, any::<bool>()), 1..5);
    let sides = prop::array::uniform5((-30..30, 0..3u8, 0..3u8));
    let config = Config {
        cases: 200,
        failure_persistence: None,
        ..Config::default()
    };
    let rng = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    let narrowed = std::cell::Cell::new(0);
    let strategy = (rules, sides, any::<bool>());
    let result = TestRunner::new_with_rng(config, rng).run(&strategy, |(rules, sides, strips)| {
        let point = sides.map(|(tenths, ..): (i32, _, _)| Rational::new(tenths.into(), 10.into()));
        let formulas = rules.iter().map(|(steps, relation, has_alternative)| {
            let (expr, value) = planted_term(steps, &point);
            let rule = Formula::compare(&expr, *relation, &value);
            match has_alternative {
                true => rule | expr.gt(Expr::from(value) + 3),
                false => rule,
            }
        });
        let mut system = System::new(&formulas.collect::<Vec<_>>(), &NAMES, ()).unwrap();
        let settings = &mut system.sweeper.settings;
        (settings.max_steps, settings.max_rounds) = (150, 3);
        settings.method = if strips {
            Method::Strips
        } else {
            Method::Frontier
        };
        let planted = point.map(|value| Interval::from_rational(&value, ()));
        let mut domains: [Interval; 5] = std::array::from_fn(|index| {
            let (_, below, above) = sides[index];
            planted[index] + Interval::new(-f64::from(below), f64::from(above))
        });
        narrowed.set(narrowed.get() + u32::from(system.prune(&mut domains) == Outcome::Narrowed));
        prop_assert!(
            planted
                .iter()
                .zip(&domains)
                .all(|(x, side)| x.is_subset(side))
        );
        Ok(())
    });
    result.unwrap();
    assert!(narrowed.get() > 100, "{}", narrowed.get());
}
