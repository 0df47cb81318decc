//! Truth, HC4 and inflation of several boxes at once.

use geost_expr::{Formula, Truth};
use geost_inner_inflate::FormulaInflater;
use geost_interval::Interval;

use super::{Backend, Outcome, Trial};
use crate::case::{Logic, NAMES};

/// Boxes in a batch: they fill the widest register. The first is judged.
const BOXES: usize = 4;

impl<T: Backend> Trial<'_, T> {
    pub(super) fn lanes(&mut self, logic: &Logic, formula: &Formula) -> Outcome {
        let (dimension, precision) = (self.area.len(), self.precision);
        let inflater =
            FormulaInflater::new(formula, &NAMES[..dimension], ()).expect("the names are listed");
        let repeated = |sides: &[Interval<T>]| {
            Vec::from_iter(sides.iter().map(Interval::to_f64)).repeat(BOXES)
        };
        let first = |boxes: &[Interval]| -> Vec<Interval<T>> {
            let own = |side: &Interval| Interval::from_f64_bounds(side.lo(), side.hi(), precision);
            boxes[..dimension].iter().map(own).collect()
        };
        let (anchors, areas) = (repeated(&self.anchor), repeated(&self.area));

        let (mut truths, mut flags) = ([Truth::Unknown; BOXES], [false; BOXES]);
        inflater
            .tape()
            .truth_each(&areas, &mut truths, &mut Default::default());
        if truths[0] != Truth::Unknown {
            self.constant_on(logic, &first(&areas), truths[0] == Truth::True)?;
        }

        let mut after = areas.clone();
        inflater
            .tape()
            .contract_each(&mut after, &mut flags, &mut Default::default());
        self.keeps_solutions(logic, flags[0], &first(&after))?;

        let inflations = [
            FormulaInflater::forbidden_each,
            FormulaInflater::allowed_each,
        ];
        for (inflate, truth) in inflations.into_iter().zip([false, true]) {
            let mut inflated = areas.clone();
            inflate(
                &inflater,
                &anchors,
                &mut inflated,
                &mut flags,
                &mut Default::default(),
            );
            if flags[0] {
                self.require_nested(&first(&inflated))?;
                self.constant_on(logic, &first(&inflated), truth)?;
            }
        }
        Ok(())
    }
}
