//! A formula as float tapes, for shapes and rules alike.

use geost_expr::{Expr, FloatScratch, FloatTape, Formula, FormulaNode, Relation};

pub enum Clause {
    Compare(usize),
    All(Vec<usize>),
    Any(Vec<usize>),
}

pub struct Comparison {
    /// The side that should be the smaller, less the other.
    pub expression: Expr,
    pub excess: FloatTape,
    pub relation: Relation,
}

/// Members come before the clauses that use them, and the whole is last.
pub struct Condition {
    pub clauses: Vec<Clause>,
    pub comparisons: Vec<Comparison>,
}

impl Condition {
    /// The code that walks clauses recurses, so deeper formulas are left to the other searches.
    const DEEPEST: usize = 200;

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
            (depth <= Self::DEEPEST).then_some((clauses.len() - 1, depth))
        })?;
        Some(Self {
            clauses,
            comparisons,
        })
    }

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
