//! Hash-consing: the table that makes equal nodes one allocation.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, Weak};

use num_traits::{Signed, Zero};
use smallvec::SmallVec;

use super::{Expr, Node};
use crate::{BinaryOp, UnaryOp};

pub(in crate::symbolic) struct Shared {
    pub node: Node,
    /// Depends on the structure alone, never on addresses, so that runs repeat.
    pub hash: u64,
    pub constant: bool,
    pub total: bool,
}

/// Entries are weak, and dead ones are swept out when the shard has doubled. Dropping an
/// expression therefore takes no lock.
#[derive(Default)]
struct Shard {
    buckets: HashMap<u64, SmallVec<[Weak<Shared>; 1]>>,
    sweep_at: usize,
}

const SHARDS: usize = 64;

static TABLE: LazyLock<[Mutex<Shard>; SHARDS]> =
    LazyLock::new(|| std::array::from_fn(|_| Mutex::default()));

/// The one expression with this top node.
pub(in crate::symbolic) fn intern(node: Node) -> Expr {
    let hash = hash_of(&node);
    let mut shard = TABLE[hash as usize % SHARDS]
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    if shard.buckets.len() >= shard.sweep_at {
        shard
            .buckets
            .retain(|_, bucket| bucket.iter().any(|entry| entry.strong_count() > 0));
        shard.sweep_at = 2 * shard.buckets.len() + 64;
        let room = shard.sweep_at;
        shard.buckets.shrink_to(room);
    }
    let bucket = shard.buckets.entry(hash).or_default();
    if let Some(known) = bucket
        .iter()
        .filter_map(Weak::upgrade)
        .find(|old| same(&old.node, &node))
    {
        return Expr(known);
    }
    let constant = !matches!(node, Node::Variable(_)) && node.operands().all(Expr::is_constant);
    let total = is_total_step(&node) && node.operands().all(Expr::is_total);
    let shared = Arc::new(Shared {
        node,
        hash,
        constant,
        total,
    });
    bucket.retain(|entry| entry.strong_count() > 0);
    bucket.push(Arc::downgrade(&shared));
    Expr(shared)
}

fn is_total_step(node: &Node) -> bool {
    let positive =
        |x: &Expr| matches!(x.node(), Node::Pi) || x.as_rational().is_some_and(Signed::is_positive);
    match node {
        Node::Constant(_) | Node::Pi | Node::Variable(_) => true,
        Node::Unary(UnaryOp::Sqrt | UnaryOp::Ln, x) | Node::Binary(BinaryOp::Pow, x, _) => {
            positive(x)
        }
        Node::Unary(op, _) => op.is_total(),
        Node::Binary(BinaryOp::Div, _, divisor) => {
            positive(divisor) || divisor.as_rational().is_some_and(|value| !value.is_zero())
        }
        Node::Binary(op, ..) => op.is_total(),
        Node::Powi(_, exponent) => *exponent >= 0,
    }
}

// A rational's own `Hash` and `Eq` expand it as a continued fraction; its parts are far cheaper.
fn hash_of(node: &Node) -> u64 {
    let mut state = DefaultHasher::new();
    match node {
        Node::Constant(value) => (0u8, value.numer(), value.denom()).hash(&mut state),
        Node::Pi => 1u8.hash(&mut state),
        Node::Variable(name) => (2u8, name).hash(&mut state),
        Node::Unary(op, x) => (3u8, op, x).hash(&mut state),
        Node::Binary(op, a, b) => (4u8, op, a, b).hash(&mut state),
        Node::Powi(x, exponent) => (5u8, x, exponent).hash(&mut state),
    }
    state.finish()
}

fn same(first: &Node, second: &Node) -> bool {
    match (first, second) {
        (Node::Constant(a), Node::Constant(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
        (Node::Pi, Node::Pi) => true,
        (Node::Variable(a), Node::Variable(b)) => a == b,
        (Node::Unary(f, x), Node::Unary(g, y)) => f == g && x == y,
        (Node::Binary(f, a, b), Node::Binary(g, c, d)) => f == g && a == c && b == d,
        (Node::Powi(x, n), Node::Powi(y, m)) => x == y && n == m,
        _ => false,
    }
}

impl Drop for Shared {
    // The derived drop would recurse once for each term of a long sum.
    fn drop(&mut self) {
        let mut orphans = SmallVec::<[Expr; 8]>::new();
        let mut node = std::mem::replace(&mut self.node, Node::Pi);
        loop {
            match node {
                Node::Unary(_, x) | Node::Powi(x, _) => orphans.push(x),
                Node::Binary(_, a, b) => orphans.extend([a, b]),
                Node::Constant(_) | Node::Pi | Node::Variable(_) => {}
            }
            node = loop {
                let Some(orphan) = orphans.pop() else { return };
                if let Some(mut last) = Arc::into_inner(orphan.0) {
                    break std::mem::replace(&mut last.node, Node::Pi);
                }
            };
        }
    }
}
