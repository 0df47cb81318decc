//! Comparisons joined by `and` and `or`.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use crate::{Expr, Relation};

/// A condition on named variables: comparisons joined by `and`, `or` and `not`.
///
/// A comparison is true at a point when both sides are defined there and the relation holds.
/// Negation keeps that demand: `!f` exchanges `and` with `or` and reverses each relation, so
/// `not (sqrt(x) < 1)` is `sqrt(x) >= 1`, and neither is true at `x = -1`. A formula is thus
/// always in negation normal form, and `!!f == f`. Where all its expressions are defined, exactly
/// one of `f` and `!f` is true.
#[derive(Clone)]
pub struct Formula(Arc<Shared>);

/// The top operation of a [`Formula`].
#[derive(Clone, Debug)]
pub enum FormulaNode {
    /// Both sides are defined, and the relation holds between them.
    Compare(Expr, Relation, Expr),
    /// Every member is true. With no members this is `true`.
    And(Vec<Formula>),
    /// Some member is true. With no members this is `false`.
    Or(Vec<Formula>),
}

struct Shared {
    node: FormulaNode,
    hash: u64,
}

impl FormulaNode {
    /// The members of a conjunction or disjunction. A comparison has none.
    pub fn members(&self) -> &[Formula] {
        match self {
            Self::Compare(..) => &[],
            Self::And(members) | Self::Or(members) => members,
        }
    }

    fn take_members(&mut self) -> Vec<Formula> {
        match self {
            Self::Compare(..) => Vec::new(),
            Self::And(members) | Self::Or(members) => std::mem::take(members),
        }
    }
}

impl Formula {
    /// The comparison `left relation right`.
    pub fn compare(left: impl Into<Expr>, relation: Relation, right: impl Into<Expr>) -> Self {
        let (left, right) = (left.into(), right.into());
        let mut state = DefaultHasher::new();
        (&left, relation, &right).hash(&mut state);
        let node = FormulaNode::Compare(left, relation, right);
        Self(Arc::new(Shared {
            node,
            hash: state.finish(),
        }))
    }

    /// The conjunction of the members. Of none, it is `true`.
    pub fn all(members: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, &mut members.into_iter())
    }

    /// The disjunction of the members. Of none, it is `false`.
    pub fn any(members: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, &mut members.into_iter())
    }

    fn join(conjunction: bool, parts: &mut dyn Iterator<Item = Self>) -> Self {
        let mix = |hash: u64, member: &Self| {
            (hash.rotate_left(23) ^ member.0.hash).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let (mut members, mut hash) = (Vec::new(), 1 + u64::from(conjunction));
        for mut part in parts {
            let same_kind = match part.node() {
                FormulaNode::Compare(..) => false,
                FormulaNode::And(_) => conjunction,
                FormulaNode::Or(_) => !conjunction,
            };
            if !same_kind {
                hash = mix(hash, &part);
                members.push(part);
            } else if let (true, Some(only)) = (members.is_empty(), Arc::get_mut(&mut part.0)) {
                // Taking over the list keeps `f = f & g` in a loop linear.
                (members, hash) = (only.node.take_members(), only.hash);
            } else {
                hash = part.node().members().iter().fold(hash, mix);
                members.extend_from_slice(part.node().members());
            }
        }
        if members.len() == 1 {
            return members.swap_remove(0);
        }
        let node = if conjunction {
            FormulaNode::And(members)
        } else {
            FormulaNode::Or(members)
        };
        Self(Arc::new(Shared { node, hash }))
    }

    /// The top operation and its members. To visit every node, use [`Formula::fold`].
    pub fn node(&self) -> &FormulaNode {
        &self.0.node
    }

    /// Works out a result from the comparisons up, without recursion.
    ///
    /// `visit` is called with each node and the results for its members; once for a shared node.
    pub fn fold<'a, R>(&'a self, mut visit: impl FnMut(&'a FormulaNode, &[&R]) -> R) -> R {
        let mut positions = HashMap::new();
        let mut results: Vec<R> = Vec::new();
        let mut pending = vec![(self, false)];
        while let Some((formula, expanded)) = pending.pop() {
            let members = formula.node().members();
            if expanded {
                let done = members
                    .iter()
                    .map(|member| positions[&Arc::as_ptr(&member.0)]);
                let done: Vec<&R> = done.map(|position: usize| &results[position]).collect();
                let result = visit(formula.node(), &done);
                positions.insert(Arc::as_ptr(&formula.0), results.len());
                results.push(result);
            } else if !positions.contains_key(&Arc::as_ptr(&formula.0)) {
                pending.push((formula, true));
                pending.extend(members.iter().rev().map(|member| (member, false)));
            }
        }
        results.swap_remove(results.len() - 1)
    }

    /// The comparisons, from left to right.
    pub fn comparisons(&self) -> Vec<(&Expr, Relation, &Expr)> {
        let mut found = Vec::new();
        self.fold(|node, _| {
            if let FormulaNode::Compare(left, relation, right) = node {
                found.push((left, *relation, right));
            }
        });
        found
    }

    /// Replaces each comparison with a formula, keeping the `and`s and `or`s.
    #[must_use]
    pub fn map_comparisons(&self, mut map: impl FnMut(&Expr, Relation, &Expr) -> Self) -> Self {
        self.rebuild(true, &mut map)
    }

    pub(crate) fn negated(&self) -> Self {
        self.rebuild(false, &mut |a, relation, b| {
            Self::compare(a, relation.negated(), b)
        })
    }

    fn rebuild(&self, positive: bool, map: &mut dyn FnMut(&Expr, Relation, &Expr) -> Self) -> Self {
        self.fold(|node, members: &[&Self]| {
            let mut members = members.iter().copied().cloned();
            match node {
                FormulaNode::Compare(left, relation, right) => map(left, *relation, right),
                FormulaNode::And(_) => Self::join(positive, &mut members),
                FormulaNode::Or(_) => Self::join(!positive, &mut members),
            }
        })
    }
}

macro_rules! comparison_methods {
    ($($method:ident $relation:ident $symbol:literal,)*) => {$(
        #[doc = concat!("The formula `self ", $symbol, " other`.")]
        pub fn $method(&self, other: impl Into<Self>) -> Formula {
            Formula::compare(self, Relation::$relation, other)
        }
    )*};
}

impl Expr {
    comparison_methods! {
        lt Lt "<", le Le "<=", equals Eq "==", differs Ne "!=", ge Ge ">=", gt Gt ">",
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Self {
        Self::join(truth, &mut std::iter::empty())
    }
}

impl From<&Formula> for Formula {
    fn from(formula: &Formula) -> Self {
        formula.clone()
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        use FormulaNode::{And, Compare, Or};
        let mut seen = HashSet::new();
        let mut pending = vec![(self, other)];
        while let Some((first, second)) = pending.pop() {
            let addresses = (Arc::as_ptr(&first.0), Arc::as_ptr(&second.0));
            match (first.node(), second.node()) {
                _ if addresses.0 == addresses.1 => {}
                _ if first.0.hash != second.0.hash => return false,
                (Compare(a, r, b), Compare(c, s, d)) if (a, r, b) == (c, s, d) => {}
                (And(a), And(b)) | (Or(a), Or(b)) if a.len() == b.len() => {
                    if seen.insert(addresses) {
                        pending.extend(a.iter().zip(b));
                    }
                }
                _ => return false,
            }
        }
        true
    }
}

impl Eq for Formula {}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Drop for Shared {
    // The derived drop would recurse once for each level of nesting.
    fn drop(&mut self) {
        let mut orphans = self.node.take_members();
        while let Some(orphan) = orphans.pop() {
            if let Some(mut last) = Arc::into_inner(orphan.0) {
                orphans.append(&mut last.node.take_members());
            }
        }
    }
}
