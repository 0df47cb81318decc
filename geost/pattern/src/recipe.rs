//! A list of steps from which a layout is built, and how good that layout is.

use geost_shape::Deadline;

use crate::block::Plan;
use crate::catalogue::{Catalogue, Kind};
use crate::fill::{Fill, Rule};
use crate::packing::{Packing, Placed};
use crate::point::FAR;
use crate::pool::Pool;
use crate::sheet::Sheet;
use crate::tuning;

/// What a layout is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// To hold every copy, as far to the left as can be.
    Shortest,
    /// To hold the copies that are worth most.
    MostValue,
}

/// How good a layout is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    /// The value of what is placed, or for [`Goal::Shortest`] its area.
    pub value: f64,
    /// Whether every copy is placed.
    pub is_complete: bool,
    /// How far the parts reach to the right, and upward.
    pub reach: [i64; 2],
    /// The moment of the parts about the left of the sheet, which breaks ties.
    moment: f64,
}

impl Score {
    /// Whether it holds more, or as much farther to the left.
    pub fn beats(&self, other: &Self) -> bool {
        let key = |score: &Self| {
            (
                score.is_complete,
                score.value,
                -score.reach[0],
                -score.moment,
            )
        };
        key(self) > key(other)
    }
}

/// Places copies of one kind: into gaps, then as a block if it has a plan, and the rest one by one.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub kind: usize,
    pub copies: usize,
    pub rule: Rule,
    pub plan: Option<Plan>,
}

/// A recipe, and the layout that it gave.
#[derive(Clone, Debug)]
pub struct Trial {
    pub steps: Vec<Step>,
    pub placed: Vec<Placed>,
    /// How many parts were placed by the end of each step.
    ends: Vec<usize>,
    pub score: Score,
}

/// Whether a kind has copies enough for a pattern: a few lines of them, or most of the job.
pub fn is_repeated(kind: &Kind, job_area: f64, sheet: &Sheet) -> bool {
    let lines = kind.copies as f64 * kind.bulk.sqrt() / sheet.bounds.size().y as f64;
    let is_most = 3.0 * kind.area * kind.copies as f64 > job_area;
    kind.copies >= tuning::FEWEST_IN_PATTERN && (lines >= tuning::FEWEST_LINES || is_most)
}

/// Large kinds first. Where not all will fit, those worth least for their room come after the rest.
pub fn first_steps(catalogue: &Catalogue, sheet: &Sheet, goal: Goal) -> Vec<Step> {
    let kinds = &catalogue.kinds;
    let mut order: Vec<_> = (0..kinds.len())
        .filter(|&kind| kinds[kind].copies > 0)
        .collect();
    let by_size = |a: &usize, b: &usize| kinds[*b].bulk.total_cmp(&kinds[*a].bulk);
    order.sort_by(by_size);
    if goal == Goal::MostValue {
        // The logarithm is rounded, so that values which stand for areas leave the order alone.
        order.sort_by_key(|&kind| {
            (-tuning::WORTH_STEPS * (kinds[kind].value / kinds[kind].area).ln() + 0.3).floor()
                as i64
        });
        let mut room = tuning::LIKELY_DENSITY * sheet.area;
        let chosen = order.iter().take_while(|&&kind| {
            room -= kinds[kind].area * kinds[kind].copies as f64;
            room >= 0.0
        });
        let count = chosen.count();
        order[..count].sort_by(by_size);
    }
    let job_area = catalogue.area();
    let step = |kind: usize| Step {
        kind,
        copies: kinds[kind].copies,
        rule: Rule::default(),
        plan: is_repeated(&kinds[kind], job_area, sheet).then(Plan::default),
    };
    order.into_iter().map(step).collect()
}

impl Trial {
    /// Follows `steps`. What they share with the start of an earlier trial is not worked out again.
    pub fn build(
        steps: Vec<Step>,
        earlier: Option<&Self>,
        mut packing: Packing<'_>,
        pools: &mut [Option<Pool>],
        goal: Goal,
        deadline: &Deadline,
    ) -> Self {
        let mut ends = Vec::with_capacity(steps.len());
        if let Some(earlier) = earlier {
            let shared = steps
                .iter()
                .zip(&earlier.steps)
                .take(steps.len().saturating_sub(1))
                .take_while(|(new, old)| new == old)
                .count();
            ends.extend(earlier.ends.iter().take(shared));
            earlier.placed[..ends.last().copied().unwrap_or(0)]
                .iter()
                .for_each(|&placed| packing.add(placed));
        }
        for step in steps[ends.len()..]
            .iter()
            .take_while(|_| !deadline.has_passed())
        {
            step.follow(&mut packing, &mut pools[step.kind], deadline);
            ends.push(packing.placed.len());
        }
        Self {
            score: score(&packing, goal),
            placed: packing.placed,
            steps,
            ends,
        }
    }

    /// How many parts a step placed.
    pub fn count(&self, step: usize) -> usize {
        let end = |step: usize| self.ends.get(step).copied().unwrap_or(self.placed.len());
        end(step) - step.checked_sub(1).map_or(0, end)
    }
}

impl Step {
    fn follow(&self, packing: &mut Packing<'_>, pool: &mut Option<Pool>, deadline: &Deadline) {
        let (catalogue, sheet, mut left) = (packing.catalogue, packing.sheet, self.copies);
        let start = first_column(packing, self.kind);
        let mut fill = Fill::new(packing, self.kind, self.rule, start);
        if let Some(plan) = &self.plan {
            left -= fill.run(packing, left, packing.reach.x, deadline);
            let room =
                (sheet.bounds.high.x - packing.reach.x) as f64 * sheet.bounds.size().y as f64;
            if left > 0 && room >= catalogue.kinds[self.kind].area {
                let pool = pool
                    .get_or_insert_with(|| Pool::new(self.kind, catalogue, sheet, packing.nofit));
                left -= plan.lay(packing, pool, self.kind, left);
            }
        }
        left -= fill.run(packing, left, FAR, deadline);
        if left > 0 && self.rule.barred != 0 {
            let rule = Rule {
                barred: !self.rule.barred,
                ..self.rule
            };
            Fill::new(packing, self.kind, rule, start).run(packing, left, FAR, deadline);
        }
    }
}

/// Where to start looking for holes. Among very many kinds, each part passed costs a new region.
fn first_column(packing: &Packing<'_>, kind: usize) -> i64 {
    let (catalogue, copies) = (packing.catalogue, packing.catalogue.copies);
    let regions = tuning::REGIONS_IN_ALL.max(tuning::REGIONS_A_PART * copies);
    let regions = regions.max((packing.nofit.work / tuning::WORK_A_REGION) as usize);
    let recent = regions / catalogue.forms.len() * copies / catalogue.kinds.len();
    if packing.placed.len() <= recent {
        return -FAR;
    }
    let size = catalogue.typical_size as f64;
    let depth = size * (1.0 + recent as f64 * size / packing.sheet.bounds.size().y.max(1) as f64);
    packing.reach.x - (depth + catalogue.kinds[kind].bulk.sqrt()).min(FAR as f64) as i64
}

fn score(packing: &Packing<'_>, goal: Goal) -> Score {
    let (catalogue, mut moment) = (packing.catalogue, 0.0);
    let mut counts = vec![0_u32; catalogue.kinds.len()];
    for placed in &packing.placed {
        let form = &catalogue.forms[placed.form];
        let lever = (placed.at.x + form.balance - packing.sheet.bounds.low.x) as f64;
        counts[form.pose.part] += 1;
        moment += catalogue.kinds[form.pose.part].area * lever * lever;
    }
    let worth = |kind: &Kind| {
        if goal == Goal::MostValue {
            kind.value
        } else {
            kind.area
        }
    };
    Score {
        value: catalogue
            .kinds
            .iter()
            .zip(counts)
            .map(|(kind, count)| worth(kind) * f64::from(count))
            .sum(),
        is_complete: packing.placed.len() == catalogue.copies(),
        reach: [packing.reach.x, packing.reach.y],
        moment,
    }
}
