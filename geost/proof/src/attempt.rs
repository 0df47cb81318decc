//! One tree, the goal that it serves, and how far its search has come.

use geost_interval::{Rational, Scalar};
use geost_shape::Deadline;

use super::branch_and_bound::{BranchAndBound, Node, Quota, Tally};
use super::certificate::{CertifiedTree, Log, Numbered};
use super::checkpoint::{SavedNode, SavedTree, digest};
use super::discs::{DiscState, DiscTree};
use super::formulation::Formulation;
use super::general::{GeneralTree, State};
use super::goal::Goal;
use super::presolve::Presolve;
use super::rule::Rules;
use crate::tuning;

enum Tree {
    Discs(Box<DiscTree>, BranchAndBound<DiscState>),
    General(Box<GeneralTree>, BranchAndBound<State>),
    Certified(Box<CertifiedTree>, BranchAndBound<Numbered>),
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
            Tree::Certified(_, $search) => $body,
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
        let tree = if let Some(target) = presolve.options.certificate {
            let tree = CertifiedTree::new(presolve, formulation, &goal, rules, target)?;
            let search = BranchAndBound::new(tree.root.clone(), tree.node_bytes());
            Tree::Certified(Box::new(tree), search)
        } else if formulation.as_discs {
            let tree = DiscTree::new(presolve, formulation.largest, &goal, rules)?;
            let search = BranchAndBound::new(tree.root().cloned(), tree.node_bytes());
            Tree::Discs(Box::new(tree), search)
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
            Tree::Certified(tree, search) => {
                search.run(|| tree.brancher(presolve), &self.goal, quota)
            }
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

    /// Opens about `count` nodes, breadth first.
    pub fn spread(&mut self, presolve: &Presolve<'_>, count: usize) {
        let end = &presolve.incumbent.deadline;
        let nodes = (count * tuning::NODES_AN_OPEN_NODE) as u64;
        let (goal, quota) = (
            &self.goal,
            &Quota {
                end: end.clone(),
                nodes,
                parallel: false,
                stop_if_undecided: false,
            },
        );
        match &mut self.tree {
            Tree::Discs(tree, search) => search.spread(tree.brancher(presolve), goal, quota, count),
            Tree::General(tree, search) => {
                search.spread(tree.brancher(presolve, end), goal, quota, count)
            }
            Tree::Certified(tree, search) => {
                search.spread(tree.brancher(presolve), goal, quota, count)
            }
        }
    }

    /// Deals the open nodes into hands, and shows `visit` the attempt with each hand alone. The first
    /// has the tally.
    pub fn deal(&mut self, hands: usize, mut visit: impl FnMut(usize, &Self)) {
        on_search!(&mut self.tree, search => search.deal(hands));
        for hand in 0..hands {
            on_search!(&mut self.tree, search => search.take_up_hand(hand == 0));
            visit(hand, self);
        }
    }

    pub fn give_up(&mut self) {
        on_search!(&mut self.tree, search => search.give_up());
    }

    pub fn log(&self) -> Option<&Log> {
        match &self.tree {
            Tree::Certified(tree, _) => Some(&tree.log),
            Tree::Discs(..) | Tree::General(..) => None,
        }
    }

    /// Writes the certificate of a tree that is wholly refuted, if one is asked for. On a failure the
    /// attempt claims nothing any more.
    pub fn publish(&mut self, presolve: &Presolve<'_>) -> std::io::Result<()> {
        let (Tree::Certified(tree, search), Some(target)) =
            (&mut self.tree, presolve.options.certificate)
        else {
            return Ok(());
        };
        let incumbent = presolve.incumbent;
        let limit = incumbent
            .deadline
            .remaining()
            .saturating_add(tuning::VERIFYING_GRACE);
        let published = tree.publish(
            presolve.problem,
            target,
            &Deadline::after(limit, &incumbent.budget.interrupt),
        );
        published.inspect_err(|_| search.tally.abandoned = Some(f64::NEG_INFINITY))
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
            Tree::Certified(tree, _) => tree.signature.clone(),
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
                Tree::Certified(_, search) => saved_stacks(search, Numbered::write),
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
            Tree::Certified(tree, search) => {
                search.stacks = stacks(saved, |words| tree.read(words))?
            }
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
