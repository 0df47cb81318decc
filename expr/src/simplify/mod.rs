//! Cutting repeated occurrences, without a change of value or domain.

mod product;
mod sum;

use std::collections::HashSet;

pub(crate) use sum::as_multiple;

use crate::symbolic::Graph;
use crate::{Expr, Formula, Node, UnaryOp};

/// A finished sum or product of more nodes than this is not opened again by those that use it,
/// which keeps the whole pass linear.
const REOPEN_LIMIT: usize = 24;

/// The finished sums and products that count as one term or one factor.
#[derive(Default)]
struct Sealed {
    sums: HashSet<Expr>,
    products: HashSet<Expr>,
}

impl Expr {
    /// An expression with the same value and the same domain, and no more occurrences of any
    /// variable. One that cancels is gone, so ask the original for its [`variables`](Expr::variables).
    ///
    /// Like terms and like factors are gathered. Products are never expanded, and a sum or
    /// product with nothing to gather keeps its order. Compiling a tape does this first.
    ///
    /// ```
    /// # use geost_expr::Expr;
    /// let simple = |text: &str| text.parse::<Expr>().unwrap().simplify().to_string();
    /// assert_eq!(simple("x*y*x + 2*y*x^2 - z + z"), "3*(x^2*y)");
    /// assert_eq!(simple("ln(x) - ln(x)"), "0*ln(x)"); // still undefined at -1
    /// ```
    #[must_use]
    pub fn simplify(&self) -> Self {
        let mut results = simplify_each(&Graph::of([self]), []);
        results.swap_remove(results.len() - 1)
    }

    /// Drops each `x` of `0*x` and `x^0` that is defined everywhere, and gathers nothing.
    ///
    /// Like [`Expr::simplify`] it keeps value and domain, and may lose variables.
    #[must_use]
    pub fn without_idle_terms(&self) -> Self {
        if self.is_constant() {
            return self.clone();
        }
        self.fold(|expr, operands| expr.with_operands(operands).without_idle_operand())
    }
}

impl Formula {
    /// Simplifies each side of each comparison, as [`Expr::simplify`] does.
    #[must_use]
    pub fn simplify(&self) -> Self {
        self.map_comparisons(|left, relation, right| {
            Self::compare(left.simplify(), relation, right.simplify())
        })
    }

    /// Applies [`Expr::without_idle_terms`] to each side of each comparison.
    #[must_use]
    pub fn without_idle_terms(&self) -> Self {
        self.map_nodes(|expr, operands| expr.with_operands(operands).without_idle_operand())
    }
}

/// Simplifies several expressions in one pass, so that what they share stays shared.
pub(crate) fn simplify_all(roots: &[Expr]) -> Vec<Expr> {
    let graph = Graph::of(roots);
    let positions = || roots.iter().map(|root| graph.position(root));
    let results = simplify_each(&graph, positions());
    positions()
        .map(|position| results[position].clone())
        .collect()
}

fn simplify_each(graph: &Graph<'_>, roots: impl IntoIterator<Item = usize>) -> Vec<Expr> {
    // A node inside a larger sum or product is gathered with it, once, at the top.
    let mut sole_user = vec![None; graph.nodes.len()];
    let mut uses = vec![0usize; graph.nodes.len()];
    for (user, operands) in graph.nodes.iter().zip(&graph.operands) {
        for &operand in operands {
            uses[operand] += 1;
            sole_user[operand] = (uses[operand] == 1).then_some(*user);
        }
    }
    roots.into_iter().for_each(|root| sole_user[root] = None);

    let mut sealed = Sealed::default();
    let mut users = sole_user.into_iter();
    graph.map(|original, operands| {
        let user = users.next().flatten();
        let mut expr = original.with_operands(operands).without_idle_operand();
        if product::is_product(&expr) && !user.is_some_and(product::is_product) {
            expr = product::gather(expr, &mut sealed);
        }
        if sum::is_sum(&expr) && !user.is_some_and(sum::is_sum) {
            expr = sum::gather(expr, &mut sealed);
        }
        if let Node::Unary(UnaryOp::Sqrt, square) = expr.node()
            && let Node::Unary(UnaryOp::Sqr, base) = square.node()
        {
            return base.abs();
        }
        expr
    })
}
