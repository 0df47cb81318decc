//! A formula as float tapes, for shapes and rules alike.

use crate::tuning::DEEPEST_CLAUSE;
use geost_expr::{Expr, FloatScratch, FloatTape, Formula, FormulaNode, Relation};

/// A node of a formula.
#[derive(Debug)]
pub enum Clause {
    /// The comparison of this index.
    Compare(usize),
    /// Holds if all these clauses do.
    All(Vec<usize>),
    /// Holds if any of these clauses does.
    Any(Vec<usize>),
}

/// A comparison of two expressions.
#[derive(Debug)]
pub struct Comparison {
    /// The side that should be the smaller, less the other.
    pub expression: Expr,
    /// Computes `expression`.
    pub excess: FloatTape,
    /// How the two sides are compared.
    pub relation: Relation,
}

/// Members come before the clauses that use them, and the whole is last.
#[derive(Debug)]
pub struct FloatFormula {
    /// The nodes of the formula.
    pub clauses: Vec<Clause>,
    /// Its leaves.
    pub comparisons: Vec<Comparison>,
}

impl FloatFormula {
    /// Compiles each comparison, in order, over the variables that `names` gives for it.
    pub fn compile(formula: &Formula, mut names: impl FnMut(&Expr) -> Vec<String>) -> Option<Self> {
        let (mut clauses, mut comparisons) = (Vec::new(), Vec::new());
        formula.fold(|node, members: &[&Option<(usize, usize)>]| {
            let members: Vec<_> = members
                .iter()
                .map(|member| **member)
                .collect::<Option<_>>()?;
            let depth = members
                .iter()
                .map(|(_, depth)| depth + 1)
                .max()
                .unwrap_or(0);
            let members = members.into_iter().map(|(clause, _)| clause).collect();
            clauses.push(match node {
                FormulaNode::And(_) => Clause::All(members),
                FormulaNode::Or(_) => Clause::Any(members),
                FormulaNode::Compare(left, relation, right) => {
                    let expression = match relation {
                        Relation::Ge | Relation::Gt => right.clone() - left.clone(),
                        _ => left.clone() - right.clone(),
                    };
                    let excess = FloatTape::compile(&expression, &names(&expression)).ok()?;
                    comparisons.push(Comparison {
                        expression,
                        excess,
                        relation: *relation,
                    });
                    Clause::Compare(comparisons.len() - 1)
                }
            });
            (depth <= DEEPEST_CLAUSE).then_some((clauses.len() - 1, depth))
        })?;
        Some(Self {
            clauses,
            comparisons,
        })
    }

    /// The clause that is the whole formula.
    #[inline]
    pub fn root(&self) -> usize {
        self.clauses.len() - 1
    }

    /// Whether a clause holds, when all comparisons share their variables.
    pub fn holds(&self, clause: usize, arguments: &[f64], scratch: &mut FloatScratch) -> bool {
        match &self.clauses[clause] {
            Clause::All(members) => members
                .iter()
                .all(|&member| self.holds(member, arguments, scratch)),
            Clause::Any(members) => members
                .iter()
                .any(|&member| self.holds(member, arguments, scratch)),
            Clause::Compare(index) => {
                let comparison = &self.comparisons[*index];
                let excess = comparison.excess.value(arguments, scratch);
                match comparison.relation {
                    Relation::Eq => excess == 0.0,
                    Relation::Ne => excess.abs() > 0.0,
                    _ => excess <= 0.0,
                }
            }
        }
    }
}
