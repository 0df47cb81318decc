//! Whole formulas, on cases worked out on paper.

use geost_expr::{Expr, Formula};
use geost_inner_inflate::{BuildError, FormulaInflater, Scratch};
use geost_interval::Interval;

const TINY: f64 = 5e-324;

type Method = fn(&FormulaInflater, &[Interval], &mut [Interval], &mut Scratch) -> bool;
const FORBIDDEN: Method = FormulaInflater::forbidden;
const ALLOWED: Method = FormulaInflater::allowed;
const GROWN: Method = FormulaInflater::forbidden_grown;

/// Inflates over the first `N` of `x`, `y` and `z`, each in `[-10, 10]`.
fn inflate<const N: usize>(method: Method, text: &str, at: [f64; N]) -> Option<[Interval; N]> {
    let inflater = FormulaInflater::new(&text.parse().unwrap(), &["x", "y", "z"][..N], ()).unwrap();
    let (anchor, mut area) = (at.map(Interval::point), [Interval::new(-10.0, 10.0); N]);
    method(&inflater, &anchor, &mut area, &mut Scratch::default()).then_some(area)
}

fn bounds(method: Method, text: &str, at: f64) -> Option<(f64, f64)> {
    inflate(method, text, [at]).map(|[x]| (x.lo(), x.hi()))
}

#[test]
fn strict_and_weak_relations_differ_by_one_float() {
    let before = 2f64.next_down();
    assert_eq!(bounds(FORBIDDEN, "x >= 2", 0.0), Some((-10.0, before)));
    assert_eq!(bounds(FORBIDDEN, "x > 2", 0.0), Some((-10.0, 2.0)));
    assert_eq!(bounds(FORBIDDEN, "x == 2", 0.0), Some((-10.0, before)));
    assert_eq!(bounds(FORBIDDEN, "x != 2", 2.0), Some((2.0, 2.0)));
    assert_eq!(bounds(FORBIDDEN, "x >= 2", 2.0), None);
    assert_eq!(bounds(ALLOWED, "x <= 2", 0.0), Some((-10.0, 2.0)));
    assert_eq!(bounds(ALLOWED, "not x >= 2", 0.0), Some((-10.0, before)));
    assert_eq!(bounds(ALLOWED, "floor(x) == 1", 1.5), Some((1.0, before)));
}

#[test]
fn a_constant_between_floats_is_not_rounded() {
    // The float 0.1 is above one tenth.
    let below = Some((-10.0, 0.1f64.next_down()));
    assert_eq!(bounds(FORBIDDEN, "x >= 0.1", 0.0), below);
    assert_eq!(bounds(FORBIDDEN, "x > 0.1", 0.0), below);
    assert_eq!(bounds(ALLOWED, "x == 0.1", 0.1), None);
}

#[test]
fn a_product_forbids_up_to_zero_but_not_zero() {
    assert_eq!(
        bounds(FORBIDDEN, "0.99 * x >= 0", -10.0),
        Some((-10.0, -TINY))
    );
    let [x, y] = inflate(FORBIDDEN, "x * y >= 0", [-1.0, 1.0]).unwrap();
    assert!(x.lo() == -10.0 && -1e-150 < x.hi() && x.hi() < 0.0, "{x:?}");
    assert!(y.hi() == 10.0 && 0.0 < y.lo() && y.lo() < 1e-150, "{y:?}");
}

#[test]
fn occurrences_of_a_variable_intersect() {
    let (_, plain) = bounds(FORBIDDEN, "x + x^2 >= 6", 0.0).unwrap();
    assert!(1.7 < plain && plain < 2.0, "{plain}");
}

#[test]
fn undefined_points_forbid_and_are_never_allowed() {
    let before_four = 4f64.next_down();
    for anchor in [-5.0, -TINY, 0.0, 1.0] {
        let (lo, hi) = bounds(FORBIDDEN, "sqrt(x) >= 2", anchor).unwrap();
        assert!(lo == -10.0 && 3.999 < hi && hi <= before_four, "{hi}");
        let (lo, hi) = bounds(FORBIDDEN, "ln(x) >= 1", anchor).unwrap();
        assert!(lo == -10.0 && (hi - std::f64::consts::E).abs() < 1e-14);
    }
    assert_eq!(
        bounds(FORBIDDEN, "sqrt(x) <= 2", -5.0),
        Some((-10.0, -TINY))
    );
    assert_eq!(bounds(ALLOWED, "sqrt(x) <= 9", 1.0), Some((0.0, 10.0)));
    assert_eq!(bounds(ALLOWED, "not ln(x) > 9", 1.0), Some((TINY, 10.0)));
    assert_eq!(bounds(ALLOWED, "not sqrt(x) > 2", -1.0), None);
    let (lo, hi) = bounds(FORBIDDEN, "1 / x <= 1", 0.0).unwrap();
    assert!(lo == 0.0 && 0.999 < hi && hi < 1.0, "{hi}");
}

#[test]
fn the_terms_of_a_sum_share_alike() {
    let found = inflate(ALLOWED, "x^2 + y^2 + z^2 <= 12", [0.0; 3]).unwrap();
    for side in found {
        assert!((side.hi() - 2.0).abs() < 1e-14 && side.lo() == -side.hi());
    }
}

#[test]
fn the_member_with_the_larger_box_forbids_a_conjunction() {
    for text in [
        "x > 1 and x > 5",
        "x > 5 and x > 1",
        "x > 1 and (x > 5 or x > 7)",
    ] {
        assert_eq!(bounds(FORBIDDEN, text, 1.0), Some((-10.0, 5.0)), "{text}");
    }
    assert_eq!(bounds(ALLOWED, "x <= 1 or x <= 5", 1.0), Some((-10.0, 5.0)));
}

#[test]
fn every_member_must_forbid_a_disjunction() {
    let apart = "x < -1 or x > 2 or y < -3 or y > 4";
    assert_eq!(
        inflate(FORBIDDEN, apart, [0.0; 2]),
        Some([Interval::new(-1.0, 2.0), Interval::new(-3.0, 4.0)])
    );
    assert_eq!(inflate(FORBIDDEN, apart, [0.0, 5.0]), None);
}

#[test]
fn growth_enlarges_the_box_in_a_rotated_ellipse() {
    let text = "(0.8*x + 0.6*y)^2 / 16 + (0.8*y - 0.6*x)^2 >= 1";
    let size = |method| {
        let [x, y] = inflate(method, text, [1.0, 1.0]).unwrap();
        x.width() * y.width()
    };
    assert!(size(GROWN) > 1.2 * size(FORBIDDEN));
}

#[test]
fn growth_hands_out_slack_that_a_branch_could_not_use() {
    // The square is offered values up to 100, but on the anchor's side of 0 the area ends at 3.
    let formula = "abs(x^2 + y - 50) <= 49".parse().unwrap();
    let inflater = FormulaInflater::new(&formula, &["x", "y"], ()).unwrap();
    let anchor = [2.0, 0.0].map(Interval::point);
    let mut area = [Interval::new(-10.0, 3.0), Interval::new(0.0, 200.0)];
    assert!(inflater.allowed_grown(&anchor, &mut area, &mut Scratch::default()));
    assert!(area[0].hi() == 3.0 && 89.0 < area[1].hi(), "{area:?}");
    assert!(area[1].hi() <= 90.0, "{area:?}");
}

#[test]
fn bad_boxes_are_refused_untouched() {
    let inflater = FormulaInflater::new(&"x > 5".parse().unwrap(), &["x"], ()).unwrap();
    let whole = Interval::new(0.0, 9.0);
    let (outside, one) = (Interval::point(-1.0), Interval::ONE);
    for anchor in [&[][..], &[Interval::EMPTY], &[outside], &[one, one]] {
        for method in [FORBIDDEN, ALLOWED, GROWN] {
            let mut area = [whole];
            assert!(!method(
                &inflater,
                anchor,
                &mut area,
                &mut Scratch::default()
            ));
            assert_eq!(area, [whole]);
        }
    }
    let unknown = FormulaInflater::<f64>::new(&"y > 5".parse().unwrap(), &["x"], ());
    assert!(matches!(unknown, Err(BuildError::Compile(_))));
}

#[test]
fn deep_formulas_need_no_stack() {
    let x = Expr::variable("x");
    let chain = (0..10_000).fold(x.clone(), |chain, _| (chain + 1).abs());
    let nested = (0..3_000).fold(chain.le(10_003), |inner, level| match level % 2 {
        0 => inner & x.le(100 + level),
        _ => inner | x.le(-100 - level),
    });
    let inflater = FormulaInflater::new(&nested, &["x"], ()).unwrap();
    let mut area = [Interval::new(0.0, 9.0)];
    assert!(inflater.allowed(&[Interval::ONE], &mut area, &mut Scratch::default()));
    assert_eq!(area, [Interval::new(0.0, 3.0)]);
}

#[test]
fn a_formula_that_explodes_when_written_out_is_refused() {
    let x = Expr::variable("x");
    let shared = (0..60).fold(x.ge(0), |inner: Formula, level| {
        (inner.clone() | x.le(level)) & (inner | x.ge(level))
    });
    let inflater = FormulaInflater::<f64>::new(&shared, &["x"], ());
    assert_eq!(
        inflater.err(),
        Some(BuildError::Compile(geost_expr::CompileError::TooLarge))
    );
}
