//! The judges. They work on single points with `rug` alone, and share no arithmetic with the
//! crates that they judge.

mod mpfr;
mod rational;

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::fmt;

use geost_expr::Relation;
use rug::Float;

pub use mpfr::{Range, enclose};

use crate::case::{Logic, Tree};

/// Why a judge has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Unknown,
    Undefined,
}

/// What is proved true or false, or `None`.
pub type Verdict = Option<bool>;

#[derive(Clone, Copy, Debug)]
pub enum Judge {
    Mpfr(u32),
    Rationals,
}

pub const JUDGES: [Judge; 4] = [
    Judge::Mpfr(53),
    Judge::Mpfr(113),
    Judge::Mpfr(256),
    Judge::Rationals,
];

/// The least and the greatest way in which two values may compare.
type Orderings = Option<(Ordering, Ordering)>;

impl Judge {
    /// Whether the value lies in `range`, or `if_undefined` if there is no value.
    pub fn lies_in(
        self,
        tree: &Tree,
        point: &[Float],
        range: &Range,
        if_undefined: bool,
    ) -> Verdict {
        let inside = match self {
            Self::Mpfr(bits) => enclose(tree, point, bits).map(|value| {
                let outside = value.hi < range.lo || value.lo > range.hi;
                // An inexact bound is not itself the value, if only one operation was rounded.
                let touches = value.open && (value.hi == range.lo || value.lo == range.hi);
                if outside || touches {
                    Some(false)
                } else {
                    (range.lo <= value.lo && value.hi <= range.hi).then_some(true)
                }
            }),
            Self::Rationals => rational::evaluate(tree, point)
                .map(|value| Some(range.lo <= value && value <= range.hi)),
        };
        inside.unwrap_or_else(|gap| (gap == Gap::Undefined).then_some(if_undefined))
    }

    /// Whether the formula is true at the point.
    pub fn satisfies(self, logic: &Logic, point: &[Float]) -> Verdict {
        self.signed(logic, point, true)
    }

    /// A comparison needs its sides defined under any number of `not`s.
    fn signed(self, logic: &Logic, point: &[Float], positive: bool) -> Verdict {
        let (members, decisive) = match logic {
            Logic::Not(inner) => return self.signed(inner, point, !positive),
            Logic::And(members) => (members, !positive),
            Logic::Or(members) => (members, positive),
            Logic::Compare(left, relation, right) => {
                return match self.compare(left, right, point) {
                    Ok(orderings) => holds(*relation, orderings).map(|holds| holds == positive),
                    Err(gap) => (gap == Gap::Undefined).then_some(false),
                };
            }
        };
        let mut verdict = Some(!decisive);
        for member in members {
            match self.signed(member, point, positive) {
                Some(truth) if truth == decisive => return Some(decisive),
                Some(_) => {}
                None => verdict = None,
            }
        }
        verdict
    }

    fn compare(self, left: &Tree, right: &Tree, point: &[Float]) -> Result<Orderings, Gap> {
        Ok(match self {
            Self::Mpfr(bits) => {
                let sides = all([left, right].map(|side| enclose(side, point, bits)))?;
                sides[0]
                    .lo
                    .partial_cmp(&sides[1].hi)
                    .zip(sides[0].hi.partial_cmp(&sides[1].lo))
            }
            Self::Rationals => {
                let sides = all([left, right].map(|side| rational::evaluate(side, point)))?;
                Some((sides[0].cmp(&sides[1]), sides[0].cmp(&sides[1])))
            }
        })
    }
}

fn holds(relation: Relation, orderings: Orderings) -> Verdict {
    let (least, greatest) = orderings?;
    let accepted: &[Ordering] = match relation {
        Relation::Lt => &[Less],
        Relation::Le => &[Less, Equal],
        Relation::Eq => &[Equal],
        Relation::Ne => &[Less, Greater],
        Relation::Ge => &[Equal, Greater],
        Relation::Gt => &[Greater],
    };
    let first = accepted.contains(&least);
    let mut possible = [Less, Equal, Greater]
        .into_iter()
        .filter(|way| (least..=greatest).contains(way));
    possible
        .all(|way| accepted.contains(&way) == first)
        .then_some(first)
}

/// All the values, or the worst gap: one undefined operand makes the whole undefined.
fn all<T>(values: impl IntoIterator<Item = Result<T, Gap>>) -> Result<Vec<T>, Gap> {
    let (mut found, mut worst) = (Vec::new(), None);
    for value in values {
        match value {
            Ok(value) => found.push(value),
            Err(gap) => worst = worst.max(Some(gap)),
        }
    }
    worst.map_or(Ok(found), Err)
}

impl fmt::Display for Judge {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mpfr(bits) => write!(out, "MPFR at {bits} bits"),
            Self::Rationals => out.write_str("exact rationals"),
        }
    }
}
