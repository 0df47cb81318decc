//! What a box must prove, and the values of a comparison's left side that prove it.

use geost_expr::{Comparison, Relation};
use geost_interval::{Interval, Scalar};

use crate::operator::Undefined;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// No point of the box satisfies the formula.
    Forbid,
    /// Every point does.
    Allow,
}

impl Goal {
    #[inline]
    pub fn undefined(self) -> Undefined {
        match self {
            Self::Forbid => Undefined::Accept,
            Self::Allow => Undefined::Reject,
        }
    }

    /// The values that meet this goal, as closed intervals: none, one, or two on either side of the
    /// constant. An open end stops one float short.
    pub fn targets<T: Scalar>(self, comparison: &Comparison<T>) -> Vec<Interval<T>> {
        let bound = comparison.bound();
        let (lo, hi) = (bound.lo(), bound.hi());
        let (below, above) = match comparison.bound_is_interior() {
            true => (lo.clone(), hi.clone()),
            false => (lo.next_down(), hi.next_up()),
        };
        let relation = match self {
            Self::Forbid => comparison.relation().negated(),
            Self::Allow => comparison.relation(),
        };
        let mut targets = match relation {
            Relation::Lt => vec![Interval::at_most(below)],
            Relation::Le => vec![Interval::at_most(lo)],
            Relation::Eq => vec![Interval::new(hi, lo)],
            Relation::Ne => vec![Interval::at_most(below), Interval::at_least(above)],
            Relation::Ge => vec![Interval::at_least(hi)],
            Relation::Gt => vec![Interval::at_least(above)],
        };
        targets.retain(|target| !target.is_empty());
        targets
    }
}
