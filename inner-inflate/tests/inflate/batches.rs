//! Many boxes at once, held to the calls for one box on every instruction path.

use geost_inner_inflate::{BatchScratch, FormulaInflater, Scratch};
use geost_interval::InstructionPath;
use proptest::prelude::*;

use crate::random_formulas::{NAMES, formula, plain_number};
use crate::support::{number, run, side};

#[test]
fn a_batch_gives_the_boxes_that_single_calls_do() {
    let side = prop_oneof![4 => side(plain_number()), 1 => side(number())];
    let boxes = prop::collection::vec(prop::array::uniform3(side), 0..70);
    run(700, (formula(), boxes), |(formula, boxes)| {
        let inflater = FormulaInflater::new(&formula, &NAMES, ()).unwrap();
        let anchors: Vec<_> = boxes
            .iter()
            .map(|sides| sides.map(|side| side.anchor))
            .collect();
        let areas: Vec<_> = boxes
            .iter()
            .map(|sides| sides.map(|side| side.area))
            .collect();
        let (single, batch) = (&mut Scratch::default(), &mut BatchScratch::default());
        let singles = [FormulaInflater::allowed, FormulaInflater::forbidden];
        let batches = [
            FormulaInflater::allowed_each,
            FormulaInflater::forbidden_each,
        ];
        for path in InstructionPath::available() {
            path.select();
            for (one, each) in singles.iter().zip(batches) {
                let (mut inflated, mut found) = (areas.clone(), vec![false; boxes.len()]);
                each(
                    &inflater,
                    anchors.as_flattened(),
                    inflated.as_flattened_mut(),
                    &mut found,
                    batch,
                );
                for (row, mut area) in areas.iter().copied().enumerate() {
                    let expected = (one(&inflater, &anchors[row], &mut area, single), area);
                    prop_assert_eq!(
                        (found[row], inflated[row]),
                        expected,
                        "{:?} on {:?}",
                        path,
                        boxes[row]
                    );
                }
            }
        }
        Ok(())
    });
}
