//! Where to split a node.
//!
//! The widest range is split, measured by how far it moves a part, weighted by the part's bulk and
//! by its share in past failures. So large parts go first, and one that rattles is left alone.
//! The failures are counted as in dom/wdeg (Boussemart, Hemery, Lecoutre and Sais, 2004).

use std::sync::atomic::Ordering::Relaxed;

use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem};
use geost_propagate::{Domains, Presence};
use geost_shape::Constant;

use super::Mover;
use super::expand::Expander;
use super::state::{Change, State};
use crate::goal::Goal;
use crate::tape::split;
use crate::tuning;

#[derive(Clone, Copy, Debug)]
pub(super) enum Choice {
    Presence(usize),
    /// Whether this copy takes the next cell.
    Cell(usize),
    Forms(usize),
    Range {
        index: usize,
        parts: [Interval; 2],
        fine: bool,
    },
}

impl Expander<'_> {
    /// `None` at a leaf.
    pub(super) fn choose(&mut self, state: &State, goal: &Goal) -> Option<Choice> {
        let domains = &state.domains;
        let undecided = self.most_valuable_undecided(domains).map(Choice::Presence);
        // Once enough is placed to beat the goal, the question is only whether that much fits.
        if undecided.is_some() && goal.excludes(-self.value_placed(domains)) {
            return undecided;
        }
        let placed = self
            .tree
            .movers
            .iter()
            .filter(|mover| domains.presence[mover.item] == Presence::Present);
        let scored = placed.filter_map(|mover| self.best_of_item(mover, state));
        let unknowns =
            (0..self.presolve.roles.len()).filter_map(|index| self.split_unknown(index, domains));
        let starts = self
            .tree
            .pinned_starts
            .iter()
            .filter_map(|&(item, index)| self.split_pinned_start(item, index, domains));
        let best = scored
            .chain(unknowns)
            .chain(starts)
            .reduce(|best, next| if next.0 > best.0 { next } else { best });
        best.map(|(_, choice)| choice).or(undecided)
    }

    pub(super) fn value_placed(&self, domains: &Domains) -> f64 {
        let placed = self
            .tree
            .movers
            .iter()
            .filter(|mover| domains.presence[mover.item] == Presence::Present);
        placed
            .fold(Interval::ZERO, |sum, mover| {
                sum + self.presolve.classes[mover.class].value
            })
            .hi()
    }

    fn most_valuable_undecided(&self, domains: &Domains) -> Option<usize> {
        let undecided = self
            .tree
            .movers
            .iter()
            .filter(|mover| domains.presence[mover.item] == Presence::Undecided);
        let density = |mover: &Mover| {
            let class = &self.presolve.classes[mover.class];
            class.value.hi() / class.bulk.powi(self.presolve.problem.dimensions() as i32)
        };
        undecided
            .reduce(|best, next| {
                if density(next) > density(best) {
                    next
                } else {
                    best
                }
            })
            .map(|mover| mover.item)
    }

    fn failure_weight(&self, index: usize) -> f64 {
        f64::from(self.tree.blame[index].load(Relaxed)) + tuning::PRIOR_FAILURES
    }

    fn best_of_item(&self, &Mover { item, class }: &Mover, state: &State) -> Option<(f64, Choice)> {
        let (network, classes) = (&self.presolve.network, &self.presolve.classes);
        let (class, domains) = (&classes[class], &state.domains);
        let (angle, start) = (network.angle(item), network.start(item));
        let ranges = network.pose(item).filter_map(|index| {
            let scale = match class.timing {
                _ if angle == Some(index) => 1f64.to_degrees(),
                Some(timing) if start == Some(index) => timing.duration / 2.0,
                _ => class.circumradius,
            };
            let choice = self.split_range(index, domains.ranges[index], scale)?;
            Some((domains.ranges[index].width() / scale, choice))
        });
        let widest = ranges.reduce(|best, next| if next.0 > best.0 { next } else { best });
        let forms = network.forms(domains, item).count();
        // Little can be said of a part whose form is open, so a few forms are settled first.
        let by_forms = (forms > 1).then(|| {
            let spread = tuning::OPEN_FORMS_WIDTH * forms as f64 / network.form_count(item) as f64;
            (
                if forms <= tuning::FEW_FORMS {
                    spread.max(widest.map_or(0.0, |widest| widest.0))
                } else {
                    spread
                },
                Choice::Forms(item),
            )
        });
        let (width, choice) = by_forms
            .into_iter()
            .chain(widest)
            .reduce(|best, next| if next.0 > best.0 { next } else { best })?;
        let weight = (class.bulk / classes[0].bulk)
            .powi(2)
            .max(tuning::LEAST_BULK_WEIGHT)
            * class.circumradius
            / classes[0].circumradius;
        let urgency = match self.presolve.problem.object_of(item).grid_step() {
            // On a grid, a part that is nearly fixed is soon fixed, and then forbids the most.
            Some(_)
                if matches!(choice, Choice::Forms(_))
                    || network.position(item).any(|index| {
                        network.grid_split(index, &domains.ranges[index]).is_some()
                    }) =>
            {
                tuning::GRID_URGENCY[0]
                    + tuning::GRID_URGENCY[1]
                        / (network
                            .position(item)
                            .map(|index| 1.0 + domains.ranges[index].width() / class.bulk)
                            .product::<f64>()
                            * forms as f64)
            }
            _ => width,
        };
        let cell = self
            .tree
            .order
            .tiling
            .as_ref()
            .and_then(|tiling| tiling.next_before(item, state));
        Some((
            urgency * weight * self.failure_weight(item),
            cell.map_or(choice, Choice::Cell),
        ))
    }

    fn split_pinned_start(
        &self,
        item: usize,
        index: usize,
        domains: &Domains,
    ) -> Option<(f64, Choice)> {
        let presence = self.presolve.problem.object_of(item).presence()?;
        let (range, scale) = (domains.ranges[index], presence.duration.approximate() / 2.0);
        Some((
            range.width() / scale * self.failure_weight(item),
            self.split_range(index, range, scale)?,
        ))
    }

    fn split_unknown(&self, index: usize, domains: &Domains) -> Option<(f64, Choice)> {
        let (role, range) = (self.presolve.roles[index], domains.ranges[index]);
        if role.monotone || !(role.in_container || role.in_rules || role.in_cost) {
            return None;
        }
        let first_width = self.tree.root.as_ref()?.domains.ranges[index].width();
        let scale = match self.presolve.classes.first() {
            Some(largest) if role.in_container => largest.circumradius / 2.0,
            _ if first_width.is_finite() => first_width / 4.0,
            _ => 1.0,
        };
        let choice = self.split_range(index, range, scale.min(1.0) * 1e-3)?;
        Some((
            range.width() / scale
                * self.failure_weight(self.presolve.problem.items().len() + index),
            choice,
        ))
    }

    fn split_range(&self, index: usize, range: Interval, scale: f64) -> Option<Choice> {
        let network = &self.presolve.network;
        if network.grid(index).is_some() {
            return network
                .grid_split(index, &range)
                .map(|parts| Choice::Range {
                    index,
                    parts,
                    fine: false,
                });
        }
        let finest = if self.tree.is_relaxed {
            tuning::RELAXED_RESOLUTION * scale
        } else {
            tuning::RESOLUTION * scale
        };
        let is_wide = !range.is_bounded()
            || range.width() > finest.max(tuning::RESOLUTION / 16.0 * range.mag());
        let fine = range.width() < tuning::FINE_RANGE * scale.max(tuning::FINE_RANGE * range.mag());
        split(range)
            .filter(|_| is_wide)
            .map(|parts| Choice::Range { index, parts, fine })
    }

    /// The two parts of a node, and whether they are very small.
    pub(super) fn split(&mut self, state: State, choice: Choice) -> ([State; 2], bool) {
        let network = &self.presolve.network;
        let mut parts = [state.clone(), state];
        let [first, second] = &mut parts;
        let mut is_fine = false;
        let change = match choice {
            Choice::Presence(item) => {
                (first.domains.presence[item], second.domains.presence[item]) =
                    (Presence::Present, Presence::Absent);
                Change::Item(item)
            }
            Choice::Cell(item) => {
                first.dealt.push(first.next_cell);
                first.next_cell += 1;
                second.next_cell += 1;
                Change::Item(item)
            }
            Choice::Forms(item) => {
                let forms: Vec<usize> = network.forms(&first.domains, item).collect();
                for (rank, &form) in forms.iter().enumerate() {
                    let without = if rank < forms.len() / 2 {
                        &mut *second
                    } else {
                        &mut *first
                    };
                    network.remove_form(&mut without.domains, item, form);
                }
                Change::Item(item)
            }
            Choice::Range {
                index,
                parts: halves,
                fine,
            } => {
                [first.domains.ranges[index], second.domains.ranges[index]] = halves;
                is_fine = fine;
                let is_priced = self
                    .presolve
                    .cost
                    .iter()
                    .any(|cost| cost.indices().any(|own| own == index));
                if is_priced && self.least_cost(&second.domains) < self.least_cost(&first.domains) {
                    std::mem::swap(first, second);
                }
                network
                    .owner(index)
                    .map_or(Change::Unknown(index), Change::Item)
            }
        };
        parts.iter_mut().for_each(|part| part.change = change);
        (parts, is_fine)
    }
}
