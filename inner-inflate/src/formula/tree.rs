//! `and` and `or`, walked without recursion.
//!
//! One violated member forbids a conjunction, and the member with the largest box is taken. A
//! disjunction needs all violated, so its members shrink the box in turn. For allowed boxes the two
//! change places.

use geost_expr::{Clause, FormulaTape};
use geost_interval::{Interval, Scalar};

use super::choice::Choices;
use super::goal::Goal;

/// The clauses in prefix order, with each use of a shared one written out.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    kind: Kind,
    parent: usize,
    /// The first node after this one's descendants.
    end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Compare(usize),
    And,
    Or,
}

impl Node {
    fn needs_all(&self, goal: Goal) -> bool {
        (self.kind == Kind::And) == (goal == Goal::Allow)
    }
}

impl Tree {
    pub fn new<T: Scalar>(tape: &FormulaTape<T>) -> Self {
        let clauses = tape.clauses();
        let mut sizes: Vec<usize> = Vec::with_capacity(clauses.len());
        for clause in clauses {
            let below: usize = members(clause).iter().map(|&member| sizes[member]).sum();
            sizes.push(1 + below);
        }
        let mut nodes = Vec::new();
        let mut pending = vec![(clauses.len() - 1, 0)];
        while let Some((clause, parent)) = pending.pop() {
            let kind = match clauses[clause] {
                Clause::Compare(index) => Kind::Compare(index),
                Clause::And(_) => Kind::And,
                Clause::Or(_) => Kind::Or,
            };
            let (position, members) = (nodes.len(), members(&clauses[clause]));
            let end = position + sizes[clause];
            pending.extend(members.iter().rev().map(|&member| (member, position)));
            nodes.push(Node { kind, parent, end });
        }
        Self { nodes }
    }

    #[inline]
    pub fn lone_comparison(&self) -> Option<usize> {
        match self.nodes[0].kind {
            Kind::Compare(index) => Some(index),
            _ => None,
        }
    }

    /// Whether the goal follows from the comparisons for which it `holds`.
    pub fn judge(
        &self,
        goal: Goal,
        proved: &mut Vec<bool>,
        holds: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        self.walk(goal, false, proved, holds)
    }

    /// Like [`judge`](Self::judge), but leaves in `proved` every member that could be chosen.
    pub fn judge_each(
        &self,
        goal: Goal,
        proved: &mut Vec<bool>,
        holds: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        self.walk(goal, true, proved, holds)
    }

    fn walk(
        &self,
        goal: Goal,
        tries_each: bool,
        proved: &mut Vec<bool>,
        holds: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        if proved.len() < self.nodes.len() {
            proved.resize(self.nodes.len(), false);
        }
        let mut at = 0;
        loop {
            let node = &self.nodes[at];
            proved[at] = match node.kind {
                Kind::Compare(index) => holds(index),
                _ => node.needs_all(goal),
            };
            if at + 1 < node.end {
                at += 1;
                continue;
            }
            // Climb to the first clause that has members left to judge.
            loop {
                if at == 0 {
                    return proved[0];
                }
                let Node { parent, end, .. } = self.nodes[at];
                let is_open = if self.nodes[parent].needs_all(goal) {
                    proved[parent] = proved[at];
                    proved[parent]
                } else {
                    proved[parent] |= proved[at];
                    tries_each || !proved[parent]
                };
                if is_open && end < self.nodes[parent].end {
                    at = end;
                    break;
                }
                at = parent;
            }
        }
    }

    /// Shrinks the area through the comparisons that [`judge_each`](Self::judge_each) proved.
    pub fn inflate<T: Scalar>(
        &self,
        goal: Goal,
        proved: &[bool],
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        choices: &mut Choices<T>,
        shrink: &mut dyn FnMut(usize, &mut [Interval<T>]),
    ) {
        let next_proved = |mut at: usize, end: usize| {
            while at < end && !proved[at] {
                at = self.nodes[at].end;
            }
            (at < end).then_some(at)
        };
        let mut at = 0;
        loop {
            let node = &self.nodes[at];
            if let Kind::Compare(index) = node.kind {
                shrink(index, area);
            } else if let Some(first) = next_proved(at + 1, node.end) {
                if !node.needs_all(goal) {
                    choices.open(area);
                }
                at = first;
                continue;
            }
            loop {
                if at == 0 {
                    return;
                }
                let Node { parent, end, .. } = self.nodes[at];
                let mut next = next_proved(end, self.nodes[parent].end);
                if !self.nodes[parent].needs_all(goal) {
                    next = choices.offer(anchor, area, next);
                }
                at = next.unwrap_or(parent);
                if next.is_some() {
                    break;
                }
            }
        }
    }
}

fn members(clause: &Clause) -> &[usize] {
    match clause {
        Clause::Compare(_) => &[],
        Clause::And(members) | Clause::Or(members) => members,
    }
}
