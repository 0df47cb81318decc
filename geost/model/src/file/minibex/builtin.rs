//! The functions that Minibex knows by name.

use geost_expr::{BinaryOp, Expr, UnaryOp};

use super::matrix::{Entry, Matrix, Refusal, describe};
use crate::file::error::shortened;

const OTHERS: &[&str] = &[
    "min", "max", "atan2", "pow", "chi", "inf", "sup", "mid", "diff", "trace", "cross",
];

/// Functions of Ibex that no expression of ours equals at every point.
const UNSUPPORTED: &[&str] = &["saw", "sinc", "atanhc", "atanhccc", "det"];

pub(super) fn apply(name: &str, arguments: &[Matrix]) -> Result<Matrix, Refusal> {
    let unary = UnaryOp::ALL.iter().find(|op| op.name() == name);
    match (name, arguments, unary) {
        (_, [x], Some(&op)) => x.map(|entry| Expr::unary(op, entry)),
        ("min", [_, _, ..], _) => extreme(BinaryOp::Min, arguments),
        ("max", [_, _, ..], _) => extreme(BinaryOp::Max, arguments),
        ("atan2", [y, x], _) => Ok(y.scalar()?.atan2(x.scalar()?).into()),
        ("pow", [base, exponent], _) => base.combined(BinaryOp::Pow, exponent),
        ("chi", [a, b, c], _) => chi(a.scalar()?, b.scalar()?, c.scalar()?),
        ("inf" | "sup" | "mid", [x], _) => part_of_interval(name, x.only_entry()?),
        ("diff", [f, unknowns @ ..], _) if !unknowns.is_empty() => jacobian(f, unknowns),
        ("trace", [m], _) => trace(m),
        ("cross", [a, b], _) => cross(a, b),
        _ if unary.is_some() || OTHERS.contains(&name) => Err(format!(
            "`{name}` does not take {} arguments",
            arguments.len()
        )),
        _ if UNSUPPORTED.contains(&name) => Err(format!("`{name}` is not supported")),
        ("log", ..) => Err("`log` is ambiguous; write `ln` or `log10`".to_owned()),
        _ => {
            let known = UnaryOp::ALL.iter().map(|op| op.name());
            let hint = geost_shape::suggestion(name, known.chain(OTHERS.iter().copied()));
            Err(format!("`{}` is not declared{hint}", shortened(name)))
        }
    }
}

fn extreme(op: BinaryOp, arguments: &[Matrix]) -> Result<Matrix, Refusal> {
    let first = arguments[0].scalar()?.clone();
    let next = |so_far, next: &Matrix| Ok(Expr::binary(op, so_far, next.scalar()?));
    arguments[1..]
        .iter()
        .try_fold(first, next)
        .map(Matrix::from)
}

/// `otherwise` where `test` is positive, and `chosen` elsewhere.
fn chi(test: &Expr, chosen: &Expr, otherwise: &Expr) -> Result<Matrix, Refusal> {
    // The sum below is undefined wherever either branch is, even the one not taken.
    if !(chosen.is_total() && otherwise.is_total()) {
        return Err("`chi` is not supported with a branch that may be undefined".to_owned());
    }
    let is_positive = test.sign().max(0);
    Ok(((Expr::from(1) - &is_positive) * chosen + is_positive * otherwise).into())
}

fn part_of_interval(name: &str, interval: &Entry) -> Result<Matrix, Refusal> {
    let range = interval.range()?;
    let end = |end: Option<Expr>, negative| end.map_or(Entry::Infinite { negative }, Entry::Real);
    let (lower, upper) = (end(range.lower, true), end(range.upper, false));
    Ok(match name {
        "inf" => lower.into(),
        "sup" => upper.into(),
        _ => ((lower.real()? + upper.real()?) / 2).into(),
    })
}

/// A row for each entry of `function`, and a column for each variable.
fn jacobian(function: &Matrix, variables: &[Matrix]) -> Result<Matrix, Refusal> {
    let variables: Vec<_> = variables.iter().flat_map(|list| &list.entries).collect();
    Matrix::try_of((function.entries.len(), variables.len()), |row, column| {
        let name = variables[column].real()?.as_variable();
        let name = name.ok_or("`diff` takes an expression, and then variables")?;
        Ok(function.entries[row].real()?.derivative(name))
    })
}

fn trace(matrix: &Matrix) -> Result<Matrix, Refusal> {
    if matrix.rows != matrix.columns {
        return Err(format!(
            "`trace` takes a square matrix, not {}",
            describe(matrix.size())
        ));
    }
    let add = |sum: Expr, k| Ok(sum + matrix.at(k, k).real()?);
    (0..matrix.rows).try_fold(0.into(), add).map(Matrix::from)
}

fn cross(a: &Matrix, b: &Matrix) -> Result<Matrix, Refusal> {
    if a.entries.len() != 3 || b.entries.len() != 3 {
        return Err("`cross` takes two vectors of 3".to_owned());
    }
    Matrix::try_of((3, 1), |row, _| {
        let (i, j) = ((row + 1) % 3, (row + 2) % 3);
        let (a, b) = (&a.entries, &b.entries);
        Ok(a[i].real()? * b[j].real()? - a[j].real()? * b[i].real()?)
    })
}
