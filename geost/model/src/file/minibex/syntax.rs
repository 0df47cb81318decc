//! A Minibex file as it is written.

use geost_expr::{BinaryOp, Expr, Relation};

use crate::file::error::Span;

#[derive(Clone, Copy)]
pub(super) struct Name<'t> {
    pub text: &'t str,
    pub span: Span,
}

pub(super) struct Term<'t> {
    pub form: Form<'t>,
    pub span: Span,
}

pub(super) enum Form<'t> {
    Number(Expr),
    Name(&'t str),
    Negated(Box<Term<'t>>),
    /// Operations from left to right. A list keeps a long sum from being a deep tree.
    Chain(Box<Term<'t>>, Vec<(BinaryOp, Term<'t>)>),
    Transposed(Box<Term<'t>>),
    /// `f(a, b)`: a call, or indices from 1.
    Applied(Box<Term<'t>>, Vec<Argument<'t>>),
    /// `x[i]`: an index from 0.
    Subscripted(Box<Term<'t>>, Box<Argument<'t>>),
    /// `(a, b)`.
    Row(Vec<Term<'t>>),
    /// `(a; b)`.
    Column(Vec<Term<'t>>),
    /// `[lower, upper]`.
    Interval(Box<[Term<'t>; 2]>),
    /// `<centre, radius>`.
    Ball(Box<[Term<'t>; 2]>),
    /// `sum(i = 1:n, term)`.
    Sum(Box<Counter<'t>>, Box<Term<'t>>),
}

pub(super) enum Argument<'t> {
    One(Term<'t>),
    /// `first:last`.
    Slice(Term<'t>, Term<'t>),
    /// `:`.
    All,
}

/// `i = first:last`.
pub(super) struct Counter<'t> {
    pub name: Name<'t>,
    pub first: Term<'t>,
    pub last: Term<'t>,
}

/// A name with its rows and columns, as in `m[3][2]`.
pub(super) struct Declaration<'t> {
    pub name: Name<'t>,
    pub sizes: Vec<Term<'t>>,
}

pub(super) struct Function<'t> {
    pub name: Name<'t>,
    pub parameters: Vec<Declaration<'t>>,
    pub assignments: Vec<(Name<'t>, Term<'t>)>,
    pub result: Term<'t>,
}

pub(super) enum Statement<'t> {
    Constant(Declaration<'t>, Term<'t>),
    Variable(Declaration<'t>, Option<Term<'t>>),
    Function(Function<'t>),
    Minimize(Term<'t>),
    Maximize(Term<'t>),
    Constraints(Vec<Constraint<'t>>),
}

pub(super) enum Constraint<'t> {
    /// With `=` and a new name on the left, this names the right side.
    Compare(Term<'t>, Relation, Term<'t>),
    Integer(Term<'t>),
    Loop(Counter<'t>, Vec<Constraint<'t>>),
}
