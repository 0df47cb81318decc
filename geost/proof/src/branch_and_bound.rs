//! Depth-first branch and bound (Land and Doig, 1960) on one tree, a quota at a time.
//!
//! Each worker has a stack, and donates its shallowest node when another runs out.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use geost_interval::float_state;
use geost_shape::Deadline;

use super::goal::Goal;
use crate::tuning;

/// A part of the search space that is still open.
#[derive(Clone, Debug)]
pub(super) struct Node<S> {
    pub state: S,
    /// No layout in it costs less.
    pub bound: f64,
    /// A rough measure of its part in the whole tree.
    pub share: f64,
    /// Whether it was cut from a box that was already very small.
    pub fine: bool,
}

/// What became of a node.
pub(super) enum Step<S> {
    /// It holds no layout that disproves the goal.
    Refuted,
    /// It can be neither refuted nor usefully split.
    Undecided { bound: f64 },
    /// It waits for the next quota: time is up, or it gave the incumbent a better layout.
    Paused(S),
    /// Two parts that together hold all that matters of it, the first to be searched first.
    Split {
        parts: [S; 2],
        bound: f64,
        fine: bool,
    },
}

impl<S> Step<S> {
    /// The first part is changed first.
    pub fn map<T>(self, mut change: impl FnMut(S) -> T) -> Step<T> {
        match self {
            Self::Refuted => Step::Refuted,
            Self::Undecided { bound } => Step::Undecided { bound },
            Self::Paused(state) => Step::Paused(change(state)),
            Self::Split { parts, bound, fine } => Step::Split {
                parts: parts.map(change),
                bound,
                fine,
            },
        }
    }
}

/// One thread's means to work on a tree.
pub(super) trait Brancher<S> {
    fn expand(&mut self, state: S, goal: &Goal) -> Step<S>;

    fn inflations(&self) -> u64;
}

/// How much of a tree to search now.
#[derive(Clone)]
pub(super) struct Quota {
    pub end: Deadline,
    pub nodes: u64,
    /// One thread gives the same result every time.
    pub parallel: bool,
    pub stop_if_undecided: bool,
}

/// What a search has met so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tally {
    pub nodes: u64,
    pub inflations: u64,
    /// The summed share of the closed nodes.
    pub closed: f64,
    /// The least bound of the nodes that were given up, if any was.
    pub abandoned: Option<f64>,
    /// Whether one of those was too small to split, rather than one too many to keep.
    pub undecided: bool,
}

impl Tally {
    pub const NONE: Self = Self {
        nodes: 0,
        inflations: 0,
        closed: 0.0,
        abandoned: None,
        undecided: false,
    };

    fn abandon(&mut self, bound: f64, share: f64) {
        self.abandoned = Some(self.abandoned.map_or(bound, |least| least.min(bound)));
        self.closed += share;
    }

    fn add(&mut self, other: &Self) {
        self.nodes += other.nodes;
        self.inflations += other.inflations;
        self.closed += other.closed;
        self.undecided |= other.undecided;
        if let Some(bound) = other.abandoned {
            self.abandon(bound, 0.0);
        }
    }
}

/// A search that can pause.
pub(super) struct BranchAndBound<S> {
    /// Each is one thread's way down the tree, the deepest node last.
    pub stacks: Vec<Vec<Node<S>>>,
    pub tally: Tally,
    /// Open nodes that were dealt to others, and are no longer this search's.
    hands: Vec<Vec<Node<S>>>,
    node_bytes: usize,
}

struct Pool<S> {
    stacks: Vec<Vec<Node<S>>>,
    busy: usize,
    waiting: usize,
    tally: Tally,
}

struct Workers<'c, S> {
    pool: Mutex<Pool<S>>,
    changed: Condvar,
    /// How many threads wait for a stack that is not there.
    hungry: AtomicUsize,
    stopped: AtomicBool,
    goal: &'c Goal,
    quota: &'c Quota,
    nodes_each: u64,
    deepest: usize,
}

impl<S: Send> BranchAndBound<S> {
    /// Without a root there is nothing to search.
    pub fn new(root: Option<S>, node_bytes: usize) -> Self {
        let node = |state| {
            vec![Node {
                state,
                bound: f64::NEG_INFINITY,
                share: 1.0,
                fine: false,
            }]
        };
        Self {
            stacks: root.map(node).into_iter().collect(),
            tally: Tally::NONE,
            hands: Vec::new(),
            node_bytes,
        }
    }

    /// The least bound of all that is not refuted, or `None` if all is.
    pub fn bound(&self) -> Option<f64> {
        self.stacks
            .iter()
            .flatten()
            .map(|node| node.bound)
            .chain(self.tally.abandoned)
            .reduce(f64::min)
    }

    /// Sets the open nodes aside, dealt round into hands.
    pub fn deal(&mut self, hands: usize) {
        self.hands.resize_with(hands, Vec::new);
        for (rank, node) in self.stacks.drain(..).flatten().enumerate() {
            self.hands[hands - 1 - rank % hands].push(node);
        }
    }

    /// Makes the next hand the only open nodes. The first keeps the tally.
    pub fn take_up_hand(&mut self, is_first: bool) {
        let hand = self.hands.pop().into_iter().flatten();
        // One stack each, or giving up a fine node would take strangers for its neighbours.
        self.stacks = hand.map(|node| vec![node]).collect();
        if !is_first {
            self.tally = Tally::NONE;
        }
    }

    /// Leaves the open nodes unsearched, so that their bounds stand.
    pub fn give_up(&mut self) {
        for node in self.stacks.drain(..).flatten() {
            self.tally.abandon(node.bound, node.share);
        }
    }

    /// Searches breadth first, until `count` nodes are open or the quota of nodes is spent.
    pub fn spread(
        &mut self,
        mut brancher: impl Brancher<S>,
        goal: &Goal,
        quota: &Quota,
        count: usize,
    ) {
        let mut open: VecDeque<_> = self.stacks.drain(..).flatten().collect();
        let workers = Workers::new(Vec::new(), Tally::NONE, goal, quota, 1, usize::MAX);
        for _ in 0..quota.nodes {
            let Some(node) = (open.len() < count && !quota.end.has_passed())
                .then(|| open.pop_front())
                .flatten()
            else {
                break;
            };
            let (mut stack, mut tally) = (vec![node], Tally::NONE);
            workers.stopped.store(false, Relaxed);
            workers.descend(&mut stack, &mut brancher, &mut tally);
            self.tally.add(&tally);
            open.extend(stack);
        }
        self.stacks = open.into_iter().map(|node| vec![node]).collect();
    }

    /// Searches until the quota or the tree ends, or the incumbent gets a better layout.
    pub fn run<B: Brancher<S>>(
        &mut self,
        brancher: impl Fn() -> B + Sync,
        goal: &Goal,
        quota: &Quota,
    ) {
        let solo = !quota.parallel || self.tally.nodes < tuning::SOLO_NODES;
        let threads = if solo {
            1
        } else {
            rayon::current_num_threads()
        };
        let nodes = if solo && quota.parallel {
            quota.nodes.min(tuning::SOLO_NODES)
        } else {
            quota.nodes
        };
        let deepest = (tuning::MOST_NODE_BYTES / threads / self.node_bytes.max(1))
            .max(tuning::LEAST_STACK_DEPTH);
        let workers = Workers::new(
            std::mem::take(&mut self.stacks),
            self.tally,
            goal,
            quota,
            nodes.div_ceil(threads as u64),
            deepest,
        );
        if threads == 1 {
            workers.work(brancher());
        } else {
            // Unlike spawned jobs, these cannot end up nested on one thread and wait for each other.
            rayon::broadcast(|_| float_state::with_default(|| workers.work(brancher())));
        }
        let pool = workers
            .pool
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        (self.stacks, self.tally) = (pool.stacks, pool.tally);
    }
}

impl<'c, S> Workers<'c, S> {
    fn new(
        stacks: Vec<Vec<Node<S>>>,
        tally: Tally,
        goal: &'c Goal,
        quota: &'c Quota,
        nodes_each: u64,
        deepest: usize,
    ) -> Self {
        Self {
            pool: Mutex::new(Pool {
                stacks,
                busy: 0,
                waiting: 0,
                tally,
            }),
            changed: Condvar::new(),
            hungry: AtomicUsize::new(0),
            stopped: AtomicBool::new(false),
            goal,
            quota,
            nodes_each,
            deepest,
        }
    }

    fn pool(&self) -> MutexGuard<'_, Pool<S>> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self, mut brancher: impl Brancher<S>) {
        let mut tally = Tally::NONE;
        while let Some(mut stack) = self.take() {
            self.descend(&mut stack, &mut brancher, &mut tally);
            let mut pool = self.pool();
            pool.busy -= 1;
            pool.stacks.extend((!stack.is_empty()).then_some(stack));
            self.changed.notify_all();
        }
        tally.inflations = brancher.inflations();
        self.pool().tally.add(&tally);
    }

    fn take(&self) -> Option<Vec<Node<S>>> {
        let mut pool = self.pool();
        while !self.stopped.load(Relaxed) {
            if let Some(stack) = pool.stacks.pop() {
                pool.busy += 1;
                return Some(stack);
            }
            if pool.busy == 0 || self.quota.end.has_passed() {
                break;
            }
            pool.waiting += 1;
            self.hungry.store(pool.waiting, Relaxed);
            pool = self
                .changed
                .wait_timeout(pool, tuning::WORKER_NAP)
                .unwrap_or_else(PoisonError::into_inner)
                .0;
            pool.waiting -= 1;
        }
        None
    }

    /// Hands the largest open node to a thread that has none.
    fn donate(&self, stack: &mut Vec<Node<S>>) {
        let mut pool = self.pool();
        if pool.waiting > pool.stacks.len() {
            pool.stacks.push(vec![stack.remove(0)]);
            self.changed.notify_one();
        }
        self.hungry
            .store(pool.waiting.saturating_sub(pool.stacks.len()), Relaxed);
    }

    fn descend(
        &self,
        stack: &mut Vec<Node<S>>,
        brancher: &mut impl Brancher<S>,
        tally: &mut Tally,
    ) {
        while !self.stopped.load(Relaxed)
            && let Some(node) = stack.pop()
        {
            tally.nodes += 1;
            let mut stop = tally.nodes >= self.nodes_each;
            let step = if self.goal.excludes(node.bound) {
                Step::Refuted
            } else {
                brancher.expand(node.state, self.goal)
            };
            match step {
                Step::Refuted => tally.closed += node.share,
                Step::Paused(state) => {
                    stack.push(Node { state, ..node });
                    stop = true;
                }
                Step::Undecided { bound } => {
                    tally.abandon(bound.max(node.bound), node.share);
                    tally.undecided = true;
                    stop |= self.quota.stop_if_undecided;
                    // Its close neighbours are countless, and no easier to decide.
                    while let Some(neighbour) = stack.pop_if(|neighbour| neighbour.fine) {
                        tally.abandon(neighbour.bound, neighbour.share);
                    }
                }
                Step::Split {
                    parts: [first, second],
                    bound,
                    fine,
                } => {
                    let (bound, share) = (bound.max(node.bound), node.share / 2.0);
                    stack.extend([second, first].map(|state| Node {
                        state,
                        bound,
                        share,
                        fine,
                    }));
                    if stack.len() > self.deepest {
                        stack
                            .drain(..self.deepest / tuning::SHED_PART)
                            .for_each(|old| tally.abandon(old.bound, old.share));
                    }
                }
            }
            if stop || self.quota.end.has_passed() {
                self.stopped.store(true, Relaxed);
            } else if stack.len() > 1 && self.hungry.load(Relaxed) > 0 {
                self.donate(stack);
            }
        }
    }
}
