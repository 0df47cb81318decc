//! Roots on edges, at poles and jumps, on curves, and without end.

use geost_interval::{Interval, float_state};
use geost_system::SystemError;

use crate::support::{roots_within, system};

#[test]
fn roots_are_counted_right() {
    let cases = [
        ("x 0 2*pi", "sin(x) == 0", 3),
        ("x 0 sqrt(2)", "x^2 == 2", 1),
        ("x 0.1 0.3", "(x - 0.1)*(x - 0.3) == 0", 2),
        ("x 0 1, y -2 2", "x*y + sin(x) == 0 and y^2 + x == 2", 2),
        ("x -1 1", "x^3 == x and x > 0", 1),
        ("x -1 1", "x^3 == x and x >= 0", 2),
        ("x -1 1", "x^3 == x and x != 0", 2),
        ("x -2 2", "x^3 == x and (x < -0.5 or x > 0.5)", 2),
        ("x 1.00000000000000000001 2", "x^2 == 1", 0),
        ("x -10 10", "tan(x) == x/2", 5),
        ("x 1 2", "tan(x) == 0", 0),
        ("x 1 2", "tan(x) == 1e9", 1),
        ("x -1 1", "1/x == 0", 0),
        ("x -1 1", "1/x == 1e12", 1),
        ("x -4 4", "sin(x)/x == 0", 2),
        ("x -4 4", "floor(x) + x == 2.5", 1),
        ("x -4 4", "floor(x) + x == 1.5", 0),
        ("x -4 4", "sign(x) + x == 0.5", 0),
        ("x -4 4", "abs(x) + 2*x == 0", 1),
        ("x -4 4", "max(x, -2*x) == 1", 2),
        ("x -4 4", "0*sqrt(x) + x^2 == 1", 1),
        ("x -2 -1, y -1 1", "atan2(y, x) == 0 and x == -1.5", 0),
        ("x 0.1 9", "x^x == 0.8", 1),
        ("x 0 1", "(x - 1e-20)*(x - 2e-20) == 0", 2),
        ("x", "x^3 - 2*x^2 + x - 5 == 0", 1),
        ("x", "exp(x) == x + 2", 2),
        ("x", "x^2 == 1e200", 2),
        ("x, y", "x^2 - y == 1 and y^2 - x == 3", 2),
        ("x, y", "x + y == 1 and 3*x + 3*y == 2", 0),
        ("x, y", "x/3 + y == 1 and x - y/7 == 2", 1),
        ("x -9 9, n 1 3", "x^2 == n and floor(n) == n", 6),
        ("x -9 9, k 0.1 0.1", "x^2 == k", 2),
    ];
    for (unknowns, rules, count) in cases {
        let found = roots_within(&system(unknowns, rules), 10_000);
        assert_eq!(
            (found.proved.len(), found.undecided.len()),
            (count, 0),
            "{rules}: {found:?}"
        );
    }
}

#[test]
fn a_held_unknown_is_not_taken_for_the_fraction_beside_it() {
    let held = system("x -9 9, k 1+1e-20 1+1e-20", "x^2 == k and x >= 1");
    let found = roots_within(&held, 10_000);
    let boxes: Vec<_> = found.proved.iter().chain(&found.undecided).collect();
    assert_eq!(boxes.len(), 1, "{found:?}");
    assert!(boxes[0][0].lo() <= 1.0 && 1.0 < boxes[0][0].hi());
}

#[test]
fn a_multiple_root_is_one_narrow_box() {
    let cases = [
        ("x -9 9", "x^3 - 3*x + 2 == 0", 1),
        ("x -9 9", "sqrt(x - 1) == 0", 0),
        ("x -3 3, y -3 3", "x^2 + y^2 == 2 and x + y == 2", 0),
    ];
    for (unknowns, rules, simple) in cases {
        let found = roots_within(&system(unknowns, rules), 10_000);
        assert_eq!(
            (found.proved.len(), found.undecided.len()),
            (simple, 1),
            "{rules}"
        );
        assert!(
            found.undecided[0]
                .iter()
                .all(|x| x.contains(&1.0) && x.width() < 1e-6)
        );
    }
}

#[test]
fn a_curve_is_one_box_and_hides_no_root_within_it() {
    let rules = "x*(x^2 + y^2 - 1) == 0 and y*(x^2 + y^2 - 1) == 0";
    let found = roots_within(&system("x -9 9, y -9 9", rules), 100_000);
    assert!(!found.is_cut_short);
    assert_eq!((found.proved.len(), found.undecided.len()), (1, 1));
    let (circle, near) = (Interval::new(-1.0, 1.0), Interval::new(-1.2, 1.2));
    assert!(
        found.undecided[0]
            .iter()
            .all(|x| circle.is_subset(x) && x.is_subset(&near))
    );
}

#[test]
fn endless_roots_leave_the_rest_undecided() {
    let found = roots_within(&system("x", "sin(x) == 0.5"), u32::MAX);
    assert!(found.is_cut_short && found.proved.len() <= 50_000 && found.undecided.len() < 100);
    for turns in [-1e12, -3.0, 0.0, 7.0, 1e4, 1e5, 1e9] {
        let root = Interval::PI * (Interval::point(12.0 * turns + 1.0) / Interval::point(6.0));
        let mut boxes = found.proved.iter().chain(&found.undecided);
        assert!(boxes.any(|sides| !sides[0].is_disjoint(&root)), "{turns}");
    }
}

#[test]
fn a_system_that_is_not_square_is_refused() {
    let error = geost_system::roots::<f64>(&system("x, y", "x == y and x < 1"), (), &|| false);
    assert_eq!(
        error.unwrap_err(),
        SystemError::NotSquare {
            equations: 1,
            unknowns: 2
        }
    );
}

#[test]
fn the_callers_float_state_changes_nothing() {
    let system = system("x, y", "x^2 + y^2 == 4 and x*y == 1e-310");
    let expected = roots_within(&system, 10_000).proved;
    float_state::in_each_other_state(|| {
        let found = roots_within(&system, 10_000).proved;
        float_state::with_default(|| assert_eq!(found, expected));
    });
}

#[cfg(feature = "mpfr")]
#[test]
fn more_bits_part_roots_that_doubles_cannot() {
    use crate::support::{fraction, holds};
    let system = system("x -9 9", "x^3 - (3 + 1e-18)*x^2 + 4 + 1e-18*(x + 2) == 0");
    let coarse = roots_within(&system, 10_000);
    assert_eq!((coarse.proved.len(), coarse.undecided.len()), (1, 1));
    let fine = coarse
        .refined::<geost_interval::Mpfr>(&system, 200, &|| false)
        .unwrap();
    assert_eq!((fine.proved.len(), fine.undecided.len()), (3, 0));
    let roots = [
        fraction(-1, 1),
        fraction(2, 1),
        fraction(2, 1) + fraction(1, 10i64.pow(18)),
    ];
    for (sides, root) in fine.proved.iter().zip(roots) {
        assert!(holds(sides, &[root]) && sides[0].width().as_float().to_f64() < 1e-35);
    }
}
