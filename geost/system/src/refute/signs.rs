//! Which slots cannot be zero, though their closed ranges may hold it.

use geost_expr::{Relation, UnaryOp};
use geost_interval::{Interval, Scalar};
use num_traits::{Signed, Zero};

use crate::network::{Curve, Network, Node, Slot, Sum};

/// For each slot, whether it is proved to differ from zero at every solution in the box.
pub(super) fn nonzero<T: Scalar>(network: &Network<T>, values: &[Interval<T>]) -> Vec<bool> {
    let mut known: Vec<bool> = values.iter().map(|x| !x.contains_zero()).collect();
    let strict = network.targets.iter();
    for target in strict.filter(|x| matches!(x.relation, Relation::Lt | Relation::Gt)) {
        known[target.slot] |= target.bound.is_zero();
        // From `x > 2`, `x - 2` is not zero.
        for &user in &network.users[target.slot] {
            if let Node::Sum(sum) = &network.nodes[user]
                && sum.terms.len() == 1
            {
                let value = &sum.exact.terms[&target.slot] * &target.bound + &sum.exact.constant;
                known[user] |= value.is_zero();
            }
        }
    }
    let slots = 0..values.len();
    for slot in slots.clone().chain(slots.clone().rev()).chain(slots) {
        revise(&network.nodes[slot], slot, values, &mut known);
    }
    known
}

fn revise<T: Scalar>(node: &Node<T>, slot: Slot, values: &[Interval<T>], known: &mut [bool]) {
    use UnaryOp::*;
    // The node is zero exactly where one of these is.
    let mut vanishes_with = |operands: &[Slot]| {
        known[slot] |= operands.iter().all(|&operand| known[operand]);
        operands.iter().for_each(|&x| known[x] |= known[slot]);
    };
    match *node {
        Node::Product(a, b) => vanishes_with(&[a, b]),
        Node::Quotient { top, .. } => vanishes_with(&[top]),
        Node::Curve(Curve::Powi(1..) | Curve::Power(_), a)
        | Node::Curve(
            Curve::Unary(Sqrt | Abs | Sign | Asin | Atan | Sinh | Tanh | Asinh | Atanh),
            a,
        ) => {
            vanishes_with(&[a]);
        }
        Node::Curve(Curve::Powi(..=-1), a) => (known[slot], known[a]) = (true, true),
        Node::Curve(Curve::Unary(Exp | Exp2 | Exp10), _) => known[slot] = true,
        Node::Curve(Curve::Unary(Ln | Log2 | Log10), a) => known[a] = true,
        Node::Sum(ref sum) => known[slot] |= cannot_cancel(sum, values, known),
        _ => {}
    }
}

/// Whether the terms have one sign, and one of them is not zero.
fn cannot_cancel<T: Scalar>(sum: &Sum<T>, values: &[Interval<T>], known: &[bool]) -> bool {
    let terms = || sum.terms.iter().map(|term| term.times(&values[term.slot]));
    let constant = &sum.exact.constant;
    let rises = !constant.is_negative() && terms().all(|x| !x.lo().below_zero());
    let falls = !constant.is_positive() && terms().all(|x| !x.hi().above_zero());
    (rises || falls) && sum.terms.iter().any(|term| known[term.slot])
}
