//! Compositions of all the operators, judged by interval evaluation at points.

use std::cell::Cell;

use geost_expr::{BinaryOp, Expr, Formula, Relation, Truth, UnaryOp};
use geost_inner_inflate::{FormulaInflater, Scratch};
use geost_interval::Interval;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{number, run, side};

fn expression() -> impl Strategy<Value = Expr> {
    let variable = select(vec!["x", "y"]).prop_map(Expr::variable);
    let constant = (-20..20).prop_map(|fifths| Expr::from(fifths) / 5);
    prop_oneof![3 => variable, 1 => constant].prop_recursive(3, 10, 2, |inner| {
        prop_oneof![
            (select(UnaryOp::ALL), inner.clone()).prop_map(|(op, x)| Expr::unary(op, x)),
            (select(BinaryOp::ALL), inner.clone(), inner)
                .prop_map(|(op, x, y)| Expr::binary(op, x, y)),
        ]
    })
}

fn points(side: Interval) -> impl Iterator<Item = Interval> + Clone {
    let near = side.intersection(&Interval::new(-9.0, 9.0));
    let inner = (0..=6).map(move |step| near.lo() + near.width() * f64::from(step) / 6.0);
    let all = inner.chain([side.lo(), side.hi(), 0.0]);
    all.filter(move |x| side.contains(x)).map(Interval::point)
}

#[test]
fn no_point_of_a_box_contradicts_it() {
    let boxes = Cell::new(0);
    let sides = prop::array::uniform2(side(number()));
    let cases = (expression(), select(Relation::ALL), -3..=3, sides);
    run(2000, cases, |(expr, relation, bound, sides)| {
        let formula = Formula::compare(expr, relation, Expr::from(bound));
        let inflater = FormulaInflater::new(&formula, &["x", "y"], ()).unwrap();
        let (anchor, area) = (sides.map(|side| side.anchor), sides.map(|side| side.area));
        let (scratch, mut found) = (&mut Scratch::default(), area);
        let contradiction = if inflater.forbidden_grown(&anchor, &mut found, scratch) {
            Truth::True
        } else if inflater.allowed_grown(&anchor, &mut found, scratch) {
            Truth::False
        } else {
            return Ok(());
        };
        boxes.set(boxes.get() + 1);
        prop_assert!(
            (0..2).all(|k| anchor[k].is_subset(&found[k]) && found[k].is_subset(&area[k]))
        );
        let scratch = &mut geost_expr::Scratch::default();
        for (x, y) in points(found[0]).flat_map(|x| points(found[1]).map(move |y| (x, y))) {
            let truth = inflater.tape().truth(&[x, y], scratch);
            prop_assert_ne!(truth, contradiction, "{:?} in {:?}", (x, y), found);
        }
        Ok(())
    });
    assert!(boxes.get() > 1500, "{}", boxes.get());
}

/// No variable repeats, so only rounding keeps the box from being maximal.
#[test]
fn the_box_in_a_disc_is_maximal_up_to_rounding() {
    let formula = "(x - 0.3)^2 + (y + 0.1)^2 >= 25".parse().unwrap();
    let inflater = FormulaInflater::new(&formula, &["x", "y"], ()).unwrap();
    let sides = prop::array::uniform2((-3.0..3.0, 0.0..9.0, 0.0..9.0));
    run(500, sides, |sides: [(f64, f64, f64); 2]| {
        let anchor = sides.map(|(at, ..)| Interval::point(at));
        let area = sides.map(|(at, below, above)| Interval::new(at - below, at + above));
        let mut found = area;
        prop_assert!(inflater.forbidden(&anchor, &mut found, &mut Scratch::default()));
        for (axis, push) in [(0, -1e-12), (0, 1e-12), (1, -1e-12), (1, 1e-12)] {
            let mut grown = found;
            grown[axis] = found[axis].hull(&(found[axis] + push));
            let farthest = ((grown[0] - 0.3).sqr() + (grown[1] + 0.1).sqr()).hi();
            prop_assert!(farthest >= 25.0 || !grown[axis].is_subset(&area[axis]));
        }
        Ok(())
    });
}
