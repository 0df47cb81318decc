//! Polynomial systems whose roots are all known, as fractions.

use geost_expr::Expr;
use geost_interval::Rational;
use geost_system::{System, Unknown};
use rand::Rng;

use crate::support::{Random, cases, fraction, holds, roots_within};

/// The polynomial with these roots, multiplied out.
fn polynomial(roots: &[Rational], x: &Expr) -> Expr {
    let mut coefficients = vec![fraction(1, 1)];
    for root in roots {
        coefficients.insert(0, fraction(0, 1));
        for power in 0..coefficients.len() - 1 {
            let lower = root * &coefficients[power + 1];
            coefficients[power] -= lower;
        }
    }
    let terms = coefficients.iter().zip(0..);
    terms.fold(0.into(), |sum, (c, power)| {
        sum + Expr::from(c) * x.powi(power)
    })
}

/// Some roots, and whether they are simple and well apart.
fn some_roots(random: &mut Random, most: usize) -> (Vec<Rational>, bool) {
    let count = random.random_range(1..=most);
    let mut any = || fraction(random.random_range(-8..=8), random.random_range(1..=4));
    let mut roots: Vec<Rational> = (0..count).map(|_| any()).collect();
    roots.sort();
    roots.dedup();
    let twin = match random.random_range(0..8) {
        0 => fraction(0, 1),
        1 => fraction(1, 10i64.pow(random.random_range(3..14))),
        _ => return (roots, true),
    };
    roots.push(&roots[0] + twin);
    (roots, false)
}

/// Each `x[i] + shear[i] * x[i-1]` is a root of its own polynomial, and the equations are mixed.
fn planted(random: &mut Random, size: usize) -> (System, Vec<Vec<Rational>>, bool) {
    let (mut points, mut is_easy) = (vec![Vec::<Rational>::new()], true);
    let (mut unknowns, mut rules) = (Vec::new(), Vec::new());
    let (mut previous, mut last_equation) = (Expr::from(0), Expr::from(0));
    for index in 0..size {
        let (mut roots, is_simple) = some_roots(random, 5 - size);
        let shear = fraction(random.random_range(-2..=2), 2);
        let x = Expr::variable(&format!("x{index}"));
        let equation = polynomial(&roots, &(&x + Expr::from(&shear) * &previous));
        rules
            .push((&equation + &last_equation * Expr::from(random.random_range(-1..=1))).equals(0));
        // An end of the range is often a root.
        let (lower, upper) = match random.random_range(0..4) {
            0 => (roots[0].clone(), fraction(6, 1).max(roots[0].clone())),
            1 => (fraction(-3, 1), fraction(2, 1)),
            _ => (fraction(-100_000_000, 1), fraction(100_000_000, 1)),
        };
        roots.sort();
        roots.dedup();
        let extend = |point: &Vec<Rational>| {
            let shift = point.last().map_or(fraction(0, 1), |x| &shear * x);
            let values = roots.iter().map(|root| root - &shift);
            let values = values.filter(|x| lower <= *x && *x <= upper);
            values
                .map(|x| [point.clone(), vec![x]].concat())
                .collect::<Vec<_>>()
        };
        points = points.iter().flat_map(extend).collect();
        unknowns.push(Unknown::new(format!("x{index}"), lower, upper));
        (previous, last_equation, is_easy) = (x, equation, is_easy && is_simple);
    }
    (System::new(unknowns, rules).unwrap(), points, is_easy)
}

#[test]
fn no_root_is_lost_or_invented_and_simple_ones_are_proved() {
    let (mut proved, mut undecided) = (0, 0);
    for (case, mut random) in cases(240).enumerate() {
        let (system, points, is_easy) = planted(&mut random, 1 + case % 3);
        let found = roots_within(&system, if is_easy { 200_000 } else { 1_000 });
        for sides in &found.proved {
            let inside = points.iter().filter(|point| holds(sides, point));
            assert_eq!(inside.count(), 1, "{case}: {system:?} {sides:?}");
        }
        for point in &points {
            let count = found
                .proved
                .iter()
                .filter(|sides| holds(sides, point))
                .count();
            let is_undecided = found.undecided.iter().any(|sides| holds(sides, point));
            assert!(
                count == 1 || (count == 0 && is_undecided),
                "{case}: {system:?} {point:?}"
            );
        }
        assert!(
            !is_easy || found.undecided.is_empty(),
            "{case}: {system:?} {found:?}"
        );
        (proved, undecided) = (
            proved + found.proved.len(),
            undecided + found.undecided.len(),
        );
    }
    assert!(proved > 300 && undecided > 10, "{proved} {undecided}");
}
