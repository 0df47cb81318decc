//! Long input on a small stack. Quadratic work would not end in any reasonable time.

use geost_expr::exact::{self, Value};
use geost_expr::{
    CompileError, Expr, FloatScratch, FloatTape, Formula, FormulaTape, Interval, Scratch, Tape,
    Truth,
};

use crate::{expr, formula, rational};

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_sum_of_100_000_terms() {
    on_a_small_stack(|| {
        let text = (1..=100_000)
            .map(|n| format!("abs(x - {n})"))
            .collect::<Vec<_>>()
            .join(" + ");
        let sum = expr(&text);
        assert!(sum.to_string() == text);
        let total = 5_000_050_000.0;
        let tape = Tape::compile(&sum, &["x"], ()).unwrap();
        assert_eq!(
            tape.evaluate(&[Interval::ZERO], &mut Scratch::default()),
            Interval::point(total)
        );
        assert_eq!(
            sum.substitute(|_| Some(0.into())),
            Expr::from_f64(total).unwrap()
        );
        let slope = exact::evaluate(&sum.derivative("x"), |_| Some(rational("0")), 53);
        assert_eq!(slope, Value::Exact(rational("-100000")));
        assert_eq!(
            expr(&["x"; 100_000].join(" + ")).simplify(),
            expr("100000*x")
        );
    });
}

#[test]
fn sharing_is_not_unfolded() {
    on_a_small_stack(|| {
        let doubled = (0..1000).fold(expr("x + y"), |sum, _| &sum + &sum);
        assert_eq!(doubled.simplify(), expr("2^1000*x + 2^1000*y"));
        let fibonacci = (0..5000)
            .fold((expr("x"), expr("y")), |(a, b), _| {
                (b.clone(), (a * &b).sin() + b)
            })
            .1;
        let tape = FloatTape::compile(&fibonacci.derivative("x"), &["x", "y"]).unwrap();
        assert_eq!(tape.value(&[1.0, 0.0], &mut FloatScratch::default()), 0.0);
    });
}

#[test]
fn long_and_deep_formulas() {
    on_a_small_stack(|| {
        let x = Expr::variable("x");
        let deep = || (0..20_000).fold(x.le(0), |inner, n| (inner | x.equals(n)) & x.ge(-n));
        assert!(!!deep() == deep());
        assert!(deep().to_string().ends_with("x == 19999) and x >= -19999"));
        let long: Formula = formula(
            &(0..20_000)
                .map(|n| format!("x == {n}"))
                .collect::<Vec<_>>()
                .join(" or "),
        );
        for formula in [deep(), long] {
            let tape = FormulaTape::compile(&formula, &["x"], ()).unwrap();
            let (mut domain, scratch) = ([Interval::ENTIRE], &mut Scratch::default());
            assert!(tape.contract(&mut domain, scratch));
            assert_eq!(domain, [Interval::new(0.0, 19_999.0)]);
            assert_eq!(tape.truth(&[Interval::point(0.5)], scratch), Truth::False);
            assert_eq!(exact::truth(&formula, |_| Some(rational("7"))), Truth::True);
        }
    });
}

#[test]
fn a_formula_that_explodes_when_written_out_is_refused() {
    let x = Expr::variable("x");
    let shared = (0..60).fold(x.ge(0), |inner: Formula, level| {
        (&inner | x.le(level)) & (&inner | x.ge(level))
    });
    let tape = FormulaTape::<f64>::compile(&shared, &["x"], ());
    assert_eq!(tape.err(), Some(CompileError::TooLarge));
}
