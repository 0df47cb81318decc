//! Visiting each node of an expression once, without recursion.

use std::collections::HashMap;

use smallvec::SmallVec;

use crate::{Expr, Formula, Node};

/// The distinct nodes under some roots, operands before their users.
#[derive(Default)]
pub(crate) struct Graph<'a> {
    pub nodes: Vec<&'a Expr>,
    /// For each node, the positions of its operands.
    pub operands: Vec<SmallVec<[usize; 2]>>,
    positions: HashMap<&'a Expr, usize>,
}

impl<'a> Graph<'a> {
    pub fn of(roots: impl IntoIterator<Item = &'a Expr>) -> Self {
        let mut graph = Self::default();
        let mut pending = Vec::new();
        for root in roots {
            pending.push((root, false));
            while let Some((expr, expanded)) = pending.pop() {
                if expanded {
                    let operands = expr.node().operands().map(|x| graph.position(x)).collect();
                    graph.operands.push(operands);
                    graph.positions.insert(expr, graph.nodes.len());
                    graph.nodes.push(expr);
                } else if !graph.positions.contains_key(expr) {
                    pending.push((expr, true));
                    pending.extend(expr.node().operands().rev().map(|x| (x, false)));
                }
            }
        }
        graph
    }

    pub fn position(&self, expr: &Expr) -> usize {
        self.positions[expr]
    }

    /// One result for each node, made from the results for its operands.
    pub fn map<R>(&self, mut visit: impl FnMut(&'a Expr, &[&R]) -> R) -> Vec<R> {
        let mut results: Vec<R> = Vec::with_capacity(self.nodes.len());
        for (expr, operands) in self.nodes.iter().zip(&self.operands) {
            let result = match operands[..] {
                [a, b] => visit(expr, &[&results[a], &results[b]]),
                [a] => visit(expr, &[&results[a]]),
                _ => visit(expr, &[]),
            };
            results.push(result);
        }
        results
    }

    pub fn variables(&self) -> Vec<String> {
        let names = self.nodes.iter().filter_map(|expr| expr.as_variable());
        let mut names: Vec<String> = names.map(str::to_owned).collect();
        names.sort_unstable();
        names
    }
}

impl Expr {
    /// Works out a result from the leaves up, without recursion.
    ///
    /// `visit` is called once for each distinct subexpression, with the results for its operands.
    pub fn fold<R>(&self, visit: impl FnMut(&Expr, &[&R]) -> R) -> R {
        let mut results = Graph::of([self]).map(visit);
        results.swap_remove(results.len() - 1)
    }

    /// The names of the variables, sorted, each once.
    pub fn variables(&self) -> Vec<String> {
        Graph::of([self]).variables()
    }

    /// Replaces, all at once, each variable for which `replacement` gives an expression.
    #[must_use]
    pub fn substitute(&self, mut replacement: impl FnMut(&str) -> Option<Expr>) -> Self {
        self.fold(|expr, operands| expr.substitute_top(operands, &mut replacement))
    }

    fn substitute_top(
        &self,
        operands: &[&Expr],
        replacement: &mut dyn FnMut(&str) -> Option<Expr>,
    ) -> Self {
        self.as_variable()
            .and_then(replacement)
            .unwrap_or_else(|| self.with_operands(operands))
    }

    /// The same top operation on other operands.
    pub(crate) fn with_operands(&self, operands: &[&Expr]) -> Self {
        match self.node() {
            node if node.operands().eq(operands.iter().copied()) => self.clone(),
            Node::Unary(op, _) => Self::unary(*op, operands[0]),
            Node::Binary(op, ..) => Self::binary(*op, operands[0], operands[1]),
            Node::Powi(_, exponent) => operands[0].powi(*exponent),
            Node::Constant(_) | Node::Pi | Node::Variable(_) => self.clone(),
        }
    }
}

impl Formula {
    /// The names of the variables, sorted, each once.
    pub fn variables(&self) -> Vec<String> {
        self.graph().variables()
    }

    /// Replaces, all at once, each variable for which `replacement` gives an expression.
    #[must_use]
    pub fn substitute(&self, mut replacement: impl FnMut(&str) -> Option<Expr>) -> Self {
        self.map_nodes(|expr, operands| expr.substitute_top(operands, &mut replacement))
    }

    /// Rebuilds every side from the leaves up, and each shared node once.
    pub(crate) fn map_nodes(&self, rebuild: impl FnMut(&Expr, &[&Expr]) -> Expr) -> Self {
        let graph = self.graph();
        let new = graph.map(rebuild);
        self.map_comparisons(|left, relation, right| {
            Self::compare(
                &new[graph.position(left)],
                relation,
                &new[graph.position(right)],
            )
        })
    }

    pub(crate) fn graph(&self) -> Graph<'_> {
        Graph::of(
            self.comparisons()
                .into_iter()
                .flat_map(|(left, _, right)| [left, right]),
        )
    }
}
