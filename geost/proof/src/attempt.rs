//! One tree, the goal that it serves, and how far its search has come.

use geost_interval::{Rational, Scalar};
use geost_shape::Deadline;

use super::branch_and_bound::{BranchAndBound, Node, Quota, Tally};
use super::checkpoint::{SavedNode, SavedTree, digest};
use super::discs::{DiscState, DiscTree};
use super::formulation::Formulation;
use super::general::{GeneralTree, State};
use super::goal::Goal;
use super::presolve::Presolve;
use super::rule::Rules;

enum Tree {
    Discs(DiscTree, BranchAndBound<DiscState>),
    General(Box<GeneralTree>, BranchAndBound<State>),
}

pub(super) struct Attempt {
    pub formulation: Formulation,
    /// Only ever lowered, so that what was refuted stays refuted.
    pub goal: Goal,
    built_for: Goal,
    rules: Rules,
    tree: Tree,
}

/// What an attempt has shown.
pub(super) enum Shown {
    Nothing,
    NoLayout,
    Bound(Rational),
}

macro_rules! on_search {
    ($tree:expr, $search:ident => $body:expr) => {
        match $tree {
            Tree::Discs(_, $search) => $body,
            Tree::General(_, $search) => $body,
        }
    };
}

impl Attempt {
    /// `None` if the formulation cannot serve this goal.
    pub fn open(
        presolve: &Presolve<'_>,
        formulation: Formulation,
        goal: Goal,
        rules: Rules,
    ) -> Option<Self> {
        let tree = if formulation.as_discs {
            let tree = DiscTree::new(presolve, formulation.largest, &goal, rules)?;
            let search = BranchAndBound::new(tree.root().cloned(), tree.node_bytes());
            Tree::Discs(tree, search)
        } else {
            let tree = GeneralTree::new(presolve, formulation.largest, &goal, rules)?;
            let search =
                BranchAndBound::new(tree.root().cloned(), tree.root().map_or(0, State::bytes));
            Tree::General(Box::new(tree), search)
        };
        log::debug!("new tree, {formulation:?}, for costs up to {}", goal.limit);
        Some(Self {
            formulation,
            built_for: goal.clone(),
            goal,
            rules,
            tree,
        })
    }

    /// As [`Self::open`], and on the general tree if the discs will not do.
    pub fn open_either(
        presolve: &Presolve<'_>,
        formulation: Formulation,
        goal: Goal,
        rules: Rules,
    ) -> Option<Self> {
        let general = || {
            Self::open(
                presolve,
                Formulation {
                    as_discs: false,
                    ..formulation
                },
                goal.clone(),
                rules,
            )
        };
        formulation
            .as_discs
            .then(|| Self::open(presolve, formulation, goal.clone(), rules))
            .flatten()
            .or_else(general)
    }

    pub fn tally(&self) -> Tally {
        on_search!(&self.tree, search => search.tally)
    }

    pub fn is_finished(&self) -> bool {
        on_search!(&self.tree, search => search.stacks.is_empty())
    }

    /// Whether lowering the goal makes the rest of the search easier.
    pub fn follows_goal(&self) -> bool {
        matches!(&self.tree, Tree::General(tree, _) if tree.follows_goal())
    }

    /// Searches for a quota, and returns the nodes spent. No node is worked on past `end`.
    pub fn run(&mut self, presolve: &Presolve<'_>, quota: &Quota, end: &Deadline) -> u64 {
        let before = self.tally();
        match &mut self.tree {
            Tree::Discs(tree, search) => search.run(|| tree.brancher(presolve), &self.goal, quota),
            Tree::General(tree, search) => {
                search.run(|| tree.brancher(presolve, end), &self.goal, quota)
            }
        }
        let after = self.tally();
        presolve.incumbent.count_nodes(
            after.nodes - before.nodes,
            after.inflations - before.inflations,
        );
        after.nodes - before.nodes
    }

    pub fn shown(&self) -> Shown {
        let open = on_search!(&self.tree, search => search.bound())
            .filter(|&bound| !self.goal.excludes(bound));
        match (open, &self.goal.below) {
            (None, None) => Shown::NoLayout,
            (None, Some(below)) => Shown::Bound(below.clone()),
            (Some(bound), below) => bound.to_rational().map_or(Shown::Nothing, |bound| {
                Shown::Bound(below.iter().cloned().fold(bound, Ord::min))
            }),
        }
    }

    fn signature(&self) -> String {
        digest(match &self.tree {
            Tree::Discs(tree, _) => tree.signature(),
            Tree::General(tree, _) => tree.signature(),
        })
    }

    pub fn save(&self) -> SavedTree {
        let Tally {
            nodes,
            closed,
            abandoned,
            undecided,
            ..
        } = self.tally();
        let text = |goal: &Goal| goal.below.as_ref().map(Rational::to_string);
        SavedTree {
            formulation: self.formulation,
            rules: self.rules,
            built_for: text(&self.built_for),
            goal: text(&self.goal),
            signature: self.signature(),
            nodes,
            closed: closed.to_bits(),
            abandoned: abandoned.map(f64::to_bits),
            undecided,
            stacks: match &self.tree {
                Tree::Discs(_, search) => saved_stacks(search, DiscState::write),
                Tree::General(_, search) => saved_stacks(search, State::write),
            },
        }
    }

    /// Rebuilds the tree as it was first built. `None` if it does not come out the same.
    pub fn restore(presolve: &Presolve<'_>, saved: &SavedTree) -> Option<Self> {
        let goal = |text: &Option<String>| {
            Some(
                presolve
                    .attainable
                    .goal(text.as_deref().map(str::parse).transpose().ok()?),
            )
        };
        let mut attempt = Self::open(
            presolve,
            saved.formulation,
            goal(&saved.built_for)?,
            saved.rules,
        )?;
        attempt.goal = goal(&saved.goal).filter(|goal| {
            !goal.exceeds(&attempt.built_for) && attempt.signature() == saved.signature
        })?;
        match &mut attempt.tree {
            Tree::Discs(tree, search) => {
                search.stacks = stacks(saved, |words| tree.root()?.read_alike(words))?
            }
            Tree::General(tree, search) => search.stacks = stacks(saved, |words| tree.read(words))?,
        }
        let (closed, abandoned) = (
            f64::from_bits(saved.closed),
            saved.abandoned.map(f64::from_bits),
        );
        let tally = Tally {
            nodes: saved.nodes.min(u64::MAX / 2),
            inflations: 0,
            closed,
            abandoned,
            undecided: saved.undecided,
        };
        on_search!(&mut attempt.tree, search => search.tally = tally);
        Some(attempt)
    }
}

fn stacks<S>(saved: &SavedTree, read: impl Fn(&[u64]) -> Option<S>) -> Option<Vec<Vec<Node<S>>>> {
    let node = |node: &SavedNode| {
        Some(Node {
            state: read(&node.words)?,
            bound: f64::from_bits(node.bound),
            share: f64::from_bits(node.share),
            fine: node.fine,
        })
    };
    saved
        .stacks
        .iter()
        .filter(|stack| !stack.is_empty())
        .map(|stack| stack.iter().map(node).collect())
        .collect()
}

fn saved_stacks<S>(
    search: &BranchAndBound<S>,
    write: impl Fn(&S) -> Vec<u64>,
) -> Vec<Vec<SavedNode>> {
    let save = |node: &Node<S>| SavedNode {
        bound: node.bound.to_bits(),
        share: node.share.to_bits(),
        fine: node.fine,
        words: write(&node.state),
    };
    search
        .stacks
        .iter()
        .map(|stack| stack.iter().map(save).collect())
        .collect()
}
