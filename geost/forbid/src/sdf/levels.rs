//! A formula in doubles, as one function for each comparison.

use geost_expr::{
    BinaryOp, Clause, Expr, FloatTape, Formula, FormulaNode, Node, Relation, UnaryOp,
};

/// A formula as functions that are positive where their comparison holds.
#[derive(Debug)]
pub struct Levels {
    pub(super) functions: Vec<Option<FloatTape>>,
    /// Which of them only say where another is defined.
    pub(super) guards: Vec<bool>,
    pub(super) clauses: Vec<Clause>,
}

/// Expressions that are positive where the partial operations in `level` are defined.
fn guards_of(level: &Expr) -> Vec<Expr> {
    let mut guards = Vec::new();
    level.fold(|part, _: &[&()]| {
        guards.extend(match part.node() {
            Node::Unary(UnaryOp::Sqrt | UnaryOp::Ln | UnaryOp::Log2 | UnaryOp::Log10, operand)
            | Node::Binary(BinaryOp::Pow, operand, _) => Some(operand.clone()),
            Node::Unary(UnaryOp::Asin | UnaryOp::Acos | UnaryOp::Atanh, operand) => {
                Some(Expr::from(1) - operand.sqr())
            }
            Node::Unary(UnaryOp::Acosh, operand) => Some(operand - 1),
            _ => None,
        });
    });
    guards
}

impl Levels {
    pub fn new(formula: &Formula, names: &[String]) -> Self {
        let (mut functions, mut guards, mut clauses) = (Vec::new(), Vec::new(), Vec::new());
        formula.fold(|node, members: &[&usize]| {
            let members = members.iter().map(|&&member| member).collect();
            let clause = match node {
                FormulaNode::Compare(_, Relation::Ne, _) => Clause::And(members),
                FormulaNode::Compare(_, Relation::Eq, _) => Clause::Or(members),
                FormulaNode::Compare(left, relation, right) => {
                    let less = matches!(relation, Relation::Lt | Relation::Le);
                    let level = if less { right - left } else { left - right };
                    let first = clauses.len();
                    for function in guards_of(&level).iter().chain([&level]) {
                        clauses.push(Clause::Compare(functions.len()));
                        functions.push(FloatTape::compile(function, names).ok());
                        guards.push(*function != level);
                    }
                    Clause::And((first..clauses.len()).collect())
                }
                FormulaNode::And(_) => Clause::And(members),
                FormulaNode::Or(_) => Clause::Or(members),
            };
            clauses.push(clause);
            clauses.len() - 1
        });
        Self {
            functions,
            guards,
            clauses,
        }
    }
}
