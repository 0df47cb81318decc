//! Cuts the domain of a class into cells that two copies cannot share.

use geost_expr::Expr;
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem};

use super::order::Tiling;
use super::symmetry_breaking::SymmetryBreaker;
use crate::cells::Cells;
use crate::classes::Class;
use crate::symmetry::AxisMap;
use crate::tuning;

impl SymmetryBreaker<'_, '_> {
    /// `None` if there would be too many cells to beat a plain order.
    ///
    /// Cells map onto each other only about a centre that stays put. For that, a container whose
    /// unknowns are all monotone is fixed at its largest, if `may_fix`.
    pub(super) fn tile(
        &mut self,
        class: &Class,
        items: &[usize],
        maps: &[AxisMap],
        offset: &[Interval],
        may_fix: bool,
    ) -> Option<Tiling> {
        let network = &self.presolve.network;
        if items.len() < 3
            || self
                .presolve
                .problem
                .object_of(items[0])
                .grid_step()
                .is_some()
        {
            return None;
        }
        let mut largest = self.root.ranges.clone();
        for (range, role) in largest.iter_mut().zip(&self.presolve.roles) {
            if may_fix && role.in_container {
                *range = Interval::point(range.hi());
            }
        }
        let is_constant =
            |centre: &[(Expr, Interval)]| centre.iter().all(|(centre, _)| centre.is_constant());
        let centre = self
            .container_centre(&largest)
            .filter(|centre| !maps.is_empty() && (may_fix || is_constant(centre)));
        let declared = &self.root.ranges[network.position(items[0])];
        let (shift, region, maps) = match &centre {
            Some(centre) => {
                let shift: Vec<_> = centre
                    .iter()
                    .zip(offset)
                    .map(|((_, centre), offset)| *centre - *offset)
                    .collect();
                let region = balanced(declared, &shift, maps);
                (shift, region, maps)
            }
            None => (
                vec![Interval::ZERO; declared.len()],
                declared.to_vec(),
                &[][..],
            ),
        };
        let moved = |cell: &[Interval]| -> Vec<Interval> {
            cell.iter()
                .zip(&shift)
                .map(|(side, shift)| *side + *shift)
                .collect()
        };
        let length = |[lo, hi]: &[f64; 2]| {
            if network.form_count(items[0]) == 1 {
                hi - lo
            } else {
                class.bulk
            }
        };
        let stretch: Vec<f64> = network
            .extent(items[0], 0)
            .outer
            .iter()
            .map(length)
            .collect();
        let cells = Cells::fit(
            &region,
            &stretch,
            (tuning::CELLS_A_COPY * items.len()).min(tuning::MOST_TILING_CELLS),
            |cell| {
                !self.propagator.settings.deadline.has_passed()
                    && self
                        .propagator
                        .cannot_share(items[0], items[1], &moved(cell), self.root)
            },
        )?;
        if centre.is_some_and(|centre| !is_constant(&centre)) {
            self.root.ranges = largest;
            self.fixes_container = true;
        }
        Some(Tiling {
            items: items.to_vec(),
            cells: (0..cells.len())
                .map(|index| moved(&cells.cell(index)))
                .collect(),
            images: maps.iter().filter_map(|map| cells.images(map)).collect(),
        })
    }
}

/// A box about the origin that holds `declared` less `shift`, and that each of `maps` keeps.
fn balanced(declared: &[Interval], shift: &[Interval], maps: &[AxisMap]) -> Vec<Interval> {
    let halves: Vec<f64> = declared
        .iter()
        .zip(shift)
        .map(|(side, shift)| (*side - *shift).mag())
        .collect();
    let widest = |axis: usize| {
        maps.iter()
            .filter_map(|map| map.sources().nth(axis))
            .map(|(source, _)| halves[source])
            .fold(halves[axis], f64::max)
    };
    (0..halves.len())
        .map(widest)
        .map(|half| Interval::new(-half, half))
        .collect()
}
