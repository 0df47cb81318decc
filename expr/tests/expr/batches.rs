//! Many boxes at once, held to the calls for one box on every instruction path.

use geost_expr::{BatchScratch, Formula, FormulaTape, Interval, Scratch, Tape, Truth};
use geost_interval::InstructionPath;
use proptest::prelude::*;

use crate::random::{NAMES, any_expr, any_formula, seeded};

fn boxes() -> impl Strategy<Value = Vec<[Interval; 3]>> {
    let end = prop_oneof![
        8 => -4.0..4.0,
        6 => (-3..=3).prop_map(f64::from),
        1 => prop::sample::select(vec![1e-300, -1e-170, 1e300, f64::INFINITY, f64::NEG_INFINITY]),
    ];
    let side = (end.clone(), end).prop_map(|(a, b): (f64, f64)| Interval::new(a.min(b), a.max(b)));
    prop::collection::vec(prop::array::uniform3(side), 0..80)
}

proptest! {
    #![proptest_config(seeded(if std::env::var_os("GEOST_FULL").is_some() { 3000 } else { 200 }))]

    #[test]
    fn a_batch_gives_what_single_calls_do(
        expr in any_expr(),
        first in any_formula(),
        bound in -3..=3,
        boxes in boxes(),
    ) {
        let (single, batch) = (&mut Scratch::default(), &mut BatchScratch::default());
        let tape = Tape::compile(&expr, &NAMES, ()).unwrap();
        let both: Formula = expr.lt(bound) & first.clone();
        let formulas = [expr.equals(bound), first, both].map(|formula| FormulaTape::compile(&formula, &NAMES, ()).unwrap());
        for path in InstructionPath::available() {
            path.select();
            let mut values = vec![Interval::EMPTY; boxes.len()];
            tape.evaluate_each(boxes.as_flattened(), &mut values, batch);
            for (sides, value) in boxes.iter().zip(values) {
                prop_assert_eq!(value, tape.evaluate(sides, single));
            }
            for tape in &formulas {
                let mut truths = vec![Truth::Unknown; boxes.len()];
                tape.truth_each(boxes.as_flattened(), &mut truths, batch);
                let (mut narrowed, mut survive) = (boxes.clone(), vec![false; boxes.len()]);
                tape.contract_each(narrowed.as_flattened_mut(), &mut survive, batch);
                for (row, mut sides) in boxes.iter().copied().enumerate() {
                    prop_assert_eq!(truths[row], tape.truth(&sides, single));
                    let expected = tape.contract(&mut sides, single).then_some(sides);
                    prop_assert_eq!(survive[row].then_some(narrowed[row]), expected, "{:?} on {:?}", path, boxes[row]);
                }
            }
        }
    }
}
