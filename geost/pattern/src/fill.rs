//! Bottom-left fill: each copy of a part at the first free position of any of its forms.
//!
//! The sheet is cut into bands, and each form has a cursor in each band, before which nothing is
//! free. Parts are only added, so cursors only advance, and all the copies cost one pass.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geost_shape::Deadline;

use crate::packing::{Packing, Placed};
use crate::point::{FAR, Point, point, rect};
use crate::tuning::{MOST_BANDS, SWEEPS_BETWEEN_CLOCKS, WINDOW};

/// Which form goes first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rule {
    /// The point of a form that is to be leftmost: -1 is its left end, 0 its centroid, 1 its right end.
    pub lead: f64,
    /// Bit `i % 64` bars the part's form `i`.
    pub barred: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cursor {
    /// Where the form's leading point is.
    lead: Point,
    form: usize,
    x: i64,
    band: [i64; 2],
}

pub struct Fill(BinaryHeap<Reverse<Cursor>>);

impl Packing<'_> {
    /// Places up to `copies` of a part, each where its centroid is leftmost. Returns how many.
    pub fn fill(&mut self, part: usize, copies: usize) -> usize {
        Fill::new(self, part, Rule::default(), -FAR).run(self, copies, FAR, &Deadline::default())
    }
}

impl Fill {
    /// For one kind, from the column `start` on.
    pub fn new(packing: &Packing<'_>, kind: usize, rule: Rule, start: i64) -> Self {
        let (catalogue, mut cursors) = (packing.catalogue, Vec::new());
        let forms = catalogue.kinds[kind].forms.clone().enumerate();
        for (_, index) in forms.filter(|(rank, _)| rule.barred >> (rank % 64) & 1 == 0) {
            let (form, range) = (&catalogue.forms[index], packing.range(index));
            let side = if rule.lead < 0.0 {
                form.balance
            } else {
                form.size.x - form.balance
            };
            let (x, lead) = (
                start.max(range.low.x),
                form.balance + (rule.lead * side as f64) as i64,
            );
            let height = (form.size.y.max(catalogue.typical_size)).max(range.size().y / MOST_BANDS);
            cursors.extend(
                (range.low.y..=range.high.y)
                    .step_by(height as usize)
                    .map(|low| {
                        let band = [low, range.high.y.min(low + height - 1)];
                        Reverse(Cursor {
                            lead: point(x + lead, low),
                            form: index,
                            x,
                            band,
                        })
                    }),
            );
        }
        Self(cursors.into())
    }

    /// Places up to `copies`, until one would reach beyond the column `end`. Returns how many.
    pub fn run(
        &mut self,
        packing: &mut Packing<'_>,
        copies: usize,
        end: i64,
        deadline: &Deadline,
    ) -> usize {
        let (catalogue, mut count, mut sweeps) = (packing.catalogue, 0, 0);
        let mut waiting = Vec::new();
        while count < copies
            && let Some(Reverse(mut cursor)) = self.0.pop()
        {
            sweeps += 1;
            if sweeps % SWEEPS_BETWEEN_CLOCKS == 0 && deadline.has_passed() {
                break;
            }
            let (form, width) = (cursor.form, catalogue.forms[cursor.form].size.x);
            if cursor.x > packing.range(form).high.x {
                continue;
            } else if cursor.x + width > end {
                waiting.push(Reverse(cursor));
                continue;
            }
            let last = (cursor.x + WINDOW * width.max(catalogue.typical_size)).min(end - width);
            let area = rect(point(cursor.x, cursor.band[0]), point(last, cursor.band[1]));
            let found = packing.first_free(
                &[Placed {
                    form,
                    at: Point::default(),
                }],
                area,
            );
            let at = found.unwrap_or(point(last + 1, cursor.band[0]));
            (cursor.lead, cursor.x) = (point(cursor.lead.x + at.x - cursor.x, at.y), at.x);
            if found.is_some() && self.0.peek().is_none_or(|next| cursor <= next.0) {
                packing.add(Placed { form, at });
                count += 1;
            }
            self.0.push(Reverse(cursor));
        }
        self.0.extend(waiting);
        count
    }
}
