//! `geost-expr`.

use geost_expr::exact::{self, Value, ratio};
use geost_expr::{
    BinaryOp, Clause, CompileError, Expr, FloatScratch, FloatTape, Formula, FormulaNode,
    FormulaTape, Instruction, Interval, Node, ParseError, ParseErrorKind, Relation, Scratch, Tape,
    Truth, UnaryOp, format_decimal, limits, parse_decimal,
};

use super::{Outcome, number};

#[test]
fn building_and_printing() -> Outcome {
    let (x, y): (Expr, geost::Expr) = (Expr::variable("x"), Expr::variable("y"));
    let disc: geost::Formula = (&x * &x + y.sqr()).le(1);
    assert_eq!(disc, "x² + y² ≤ 1".parse::<Formula>()?);
    assert_eq!(disc.variables(), ["x", "y"]);
    assert_eq!((!disc).to_string(), "x^2 + y^2 > 1");
    assert_eq!((x.sin() * &y).derivative("x").to_string(), "y*cos(x)");
    assert_eq!((&x + &x - &x).simplify(), x);
    assert_eq!(
        x.exp().substitute(|_| Some(y.clone())),
        Expr::unary(UnaryOp::Exp, &y)
    );
    assert_eq!(x.hypot(&y), Expr::binary(BinaryOp::Hypot, &x, &y));
    assert_eq!(x.lt(0) | y.ge(1), Formula::any([x.lt(0), y.ge(1)]));
    assert_eq!(
        format_decimal(&parse_decimal("25e-2")?),
        Some("0.25".into())
    );

    let ParseError { kind, span, .. } = "1 + log(x)".parse::<Expr>().unwrap_err();
    assert_eq!((kind, span.start), (ParseErrorKind::AmbiguousLogarithm, 4));
    let long = parse_decimal(&"1".repeat(limits::MAX_DIGITS + 1));
    assert_eq!(long.unwrap_err().kind, ParseErrorKind::TooManyDigits);
    Ok(())
}

#[test]
fn walking_by_exhaustive_patterns() -> Outcome {
    let prefix = |expr: &Expr| {
        expr.fold(|expr, operands: &[&String]| match expr.node() {
            Node::Constant(value) => value.to_string(),
            Node::Pi => "pi".to_owned(),
            Node::Variable(name) => name.clone(),
            Node::Unary(op, _) => format!("{} {}", op.name(), operands[0]),
            Node::Binary(op, _, _) => format!("{} {} {}", op.name(), operands[0], operands[1]),
            Node::Powi(_, exponent) => format!("^{exponent} {}", operands[0]),
        })
    };
    let is_strict = |relation| match relation {
        Relation::Lt | Relation::Gt | Relation::Ne => true,
        Relation::Le | Relation::Ge | Relation::Eq => false,
    };
    let formula: Formula = "sin(x^3) < pi + 0.5 and (x == 0 or x >= 1)".parse()?;
    let strict = formula.fold(|node, members: &[&Vec<String>]| match node {
        FormulaNode::Compare(left, relation, right) if is_strict(*relation) => {
            vec![prefix(left), prefix(right)]
        }
        FormulaNode::Compare(..) => Vec::new(),
        FormulaNode::And(_) | FormulaNode::Or(_) => {
            members.iter().flat_map(|found| found.to_vec()).collect()
        }
    });
    assert_eq!(strict, ["sin ^3 x", "add pi 1/2"]);
    Ok(())
}

#[test]
fn tapes() -> Outcome {
    let (product, names): (Expr, _) = ("x * y".parse()?, ["x", "y"]);
    let (point, mut scratch) = ([2.0, 3.0].map(Interval::point), Scratch::default());
    let tape = Tape::<f64>::compile(&product, &names, ())?;
    assert_eq!(tape.evaluate(&point, &mut scratch), Interval::point(6.0));
    let mut slopes = [Interval::ZERO; 2];
    tape.gradient(&point, &mut slopes, &mut scratch)
        .ok_or("undefined")?;
    assert_eq!(slopes, [point[1], point[0]]);
    let operands = |instruction: &Instruction| match instruction {
        Instruction::Variable(_) | Instruction::Constant(_) => 0,
        Instruction::Unary(_, _) | Instruction::Powi(_, _) => 1,
        Instruction::ConstantRight(_, _, _) | Instruction::ConstantLeft(_, _, _) => 1,
        Instruction::Binary(_, _, _) => 2,
    };
    assert_eq!(operands(&tape.instructions()[tape.root()]), 2);
    let error = Tape::<f64>::compile(&product, &["x"], ()).unwrap_err();
    assert_eq!(error, CompileError::UnknownVariable("y".into()));

    let floats = FloatTape::compile(&product, &names)?;
    assert_eq!(floats.value(&[2.0, 3.0], &mut FloatScratch::default()), 6.0);

    let tape = FormulaTape::<f64>::compile(&"x^2 + y^2 <= 25 and y >= 4".parse()?, &names, ())?;
    let holds = match tape.truth(&point, &mut scratch) {
        Truth::True => Some(true),
        Truth::False => Some(false),
        Truth::Unknown => None,
    };
    assert_eq!(holds, Some(false));
    let members = |clause: &Clause| match clause {
        Clause::Compare(_) => 0,
        Clause::And(members) | Clause::Or(members) => members.len(),
    };
    assert_eq!(tape.clauses().iter().map(members).sum::<usize>(), 2);
    assert_eq!(tape.comparisons()[0].bound(), &Interval::point(25.0));
    let mut domain = [Interval::ENTIRE; 2];
    assert!(tape.contract(&mut domain, &mut scratch) && tape.contract(&mut domain, &mut scratch));
    assert_eq!(domain, [Interval::new(-3.0, 3.0), Interval::new(4.0, 5.0)]);
    Ok(())
}

#[test]
fn exact_values() -> Outcome {
    let tenth = |_: &str| Some(number("0.1"));
    let bounds = |expr: Expr| match exact::evaluate(&expr, tenth, 64) {
        Value::Exact(value) => Some((value.clone(), value)),
        Value::Between(low, high) => Some((low, high)),
        Value::Undefined | Value::Unknown => None,
    };
    assert_eq!(
        bounds("3 * x".parse()?),
        Some((number("0.3"), number("0.3")))
    );
    assert_eq!(bounds("sqrt(-x)".parse()?), None);
    assert_eq!(exact::truth(&"x + 0.2 == 0.3".parse()?, tenth), Truth::True);
    let [(low, high), _] = exact::sin_cos_degrees(&number("30"), 64);
    assert!(low <= number("0.5") && number("0.5") <= high);
    assert_eq!(ratio::root(&number("0.25"), 2), Some(number("0.5")));
    Ok(())
}
