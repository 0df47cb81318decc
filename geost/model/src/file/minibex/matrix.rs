//! The values of Minibex: matrices of expressions or of intervals. A scalar is 1 by 1.

use std::ops::Range as Indices;

use geost_expr::{BinaryOp, Expr};
use geost_shape::Range;

/// Why an operation is refused. Whoever asked for it knows where.
pub(super) type Refusal = String;

#[derive(Clone)]
pub(super) enum Entry {
    Real(Expr),
    Infinite { negative: bool },
    Interval(Range),
}

impl Entry {
    pub fn real(&self) -> Result<&Expr, Refusal> {
        match self {
            Self::Real(value) => Ok(value),
            Self::Infinite { .. } => Err("`oo` can only be the end of an interval".to_owned()),
            Self::Interval(range) => range.single().ok_or_else(|| {
                "an interval is supported as a domain, and after `in` or `=`, but not within an \
                 expression; declare a variable with that domain"
                    .to_owned()
            }),
        }
    }

    pub fn range(&self) -> Result<Range, Refusal> {
        if let Self::Interval(range) = self {
            return Ok(range.clone());
        }
        let end = Some(self.real()?.clone());
        Ok(Range {
            lower: end.clone(),
            upper: end,
        })
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Real(value) => Self::Real(-value),
            Self::Infinite { negative } => Self::Infinite {
                negative: !negative,
            },
            Self::Interval(Range { lower, upper }) => Self::Interval(Range {
                lower: upper.as_ref().map(|end| -end),
                upper: lower.as_ref().map(|end| -end),
            }),
        }
    }
}

#[derive(Clone)]
pub(super) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row by row, and never none.
    pub entries: Vec<Entry>,
}

impl From<Entry> for Matrix {
    fn from(entry: Entry) -> Self {
        Self::of((1, 1), |_, _| entry.clone())
    }
}

impl From<Expr> for Matrix {
    fn from(value: Expr) -> Self {
        Entry::Real(value).into()
    }
}

pub(super) fn describe((rows, columns): (usize, usize)) -> String {
    match (rows, columns) {
        (1, 1) => "a scalar".to_owned(),
        (_, 1) => format!("a column of {rows}"),
        (1, _) => format!("a row of {columns}"),
        _ => format!("a {rows} by {columns} matrix"),
    }
}

impl Matrix {
    pub fn of((rows, columns): (usize, usize), entry: impl Fn(usize, usize) -> Entry) -> Self {
        let entries = (0..rows * columns).map(|at| entry(at / columns, at % columns));
        Self {
            rows,
            columns,
            entries: entries.collect(),
        }
    }

    pub fn try_of(
        (rows, columns): (usize, usize),
        entry: impl Fn(usize, usize) -> Result<Expr, Refusal>,
    ) -> Result<Self, Refusal> {
        let entries =
            (0..rows * columns).map(|at| entry(at / columns, at % columns).map(Entry::Real));
        Ok(Self {
            rows,
            columns,
            entries: entries.collect::<Result<_, _>>()?,
        })
    }

    pub fn size(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub fn is_vector(&self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    pub fn at(&self, row: usize, column: usize) -> &Entry {
        &self.entries[row * self.columns + column]
    }

    pub fn only_entry(&self) -> Result<&Entry, Refusal> {
        match &self.entries[..] {
            [entry] => Ok(entry),
            _ => Err(format!(
                "expected a scalar, but this is {}",
                describe(self.size())
            )),
        }
    }

    pub fn scalar(&self) -> Result<&Expr, Refusal> {
        self.only_entry()?.real()
    }

    pub fn map(&self, map: impl Fn(&Expr) -> Expr) -> Result<Self, Refusal> {
        Self::try_of(self.size(), |row, column| {
            self.at(row, column).real().map(&map)
        })
    }

    pub fn transposed(&self) -> Self {
        Self::of((self.columns, self.rows), |row, column| {
            self.at(column, row).clone()
        })
    }

    pub fn part(&self, rows: Indices<usize>, columns: Indices<usize>) -> Self {
        Self::of((rows.len(), columns.len()), |row, column| {
            self.at(rows.start + row, columns.start + column).clone()
        })
    }

    /// A scalar is repeated to that size, and a vector may be turned.
    pub fn fitted(self, size: (usize, usize)) -> Result<Self, Refusal> {
        match self.size() {
            own if own == size => Ok(self),
            (1, 1) => Ok(Self::of(size, |_, _| self.entries[0].clone())),
            (rows, columns) if self.is_vector() && (columns, rows) == size => Ok(self.transposed()),
            own => Err(format!(
                "expected {}, but this is {}",
                describe(size),
                describe(own)
            )),
        }
    }

    /// One above the other. There is at least one.
    pub fn stacked(parts: Vec<Self>) -> Result<Self, Refusal> {
        let columns = parts[0].columns;
        if parts.iter().any(|part| part.columns != columns) {
            return Err("the parts of this matrix differ in size".to_owned());
        }
        Ok(Self {
            rows: parts.iter().map(|part| part.rows).sum(),
            columns,
            entries: parts.into_iter().flat_map(|part| part.entries).collect(),
        })
    }

    /// A bound on the scalar operations in [`combined`](Self::combined).
    pub fn cost(&self, op: BinaryOp, other: &Self) -> usize {
        match op {
            BinaryOp::Mul if self.columns == other.rows => {
                self.entries.len().saturating_mul(other.columns)
            }
            _ => self.entries.len().max(other.entries.len()),
        }
    }

    pub fn combined(&self, op: BinaryOp, other: &Self) -> Result<Self, Refusal> {
        use BinaryOp::{Add, Div, Mul, Pow, Sub};
        match (op, self.size(), other.size()) {
            (Pow, (1, 1), (1, 1)) => Ok(self.scalar()?.pow(other.scalar()?).into()),
            (Mul | Div, _, (1, 1)) => {
                let scale = other.scalar()?;
                self.map(|entry| Expr::binary(op, entry, scale))
            }
            (Mul, (1, 1), _) => {
                let scale = self.scalar()?;
                other.map(|entry| scale * entry)
            }
            (Mul, (_, inner), (rows, _)) if inner == rows => self.product(other),
            // Of two columns, `*` is the dot product.
            (Mul, (length, 1), (rows, 1)) if length == rows => self.transposed().product(other),
            (Add | Sub, own, others) if own == others => Self::try_of(own, |row, column| {
                let (left, right) = (self.at(row, column), other.at(row, column));
                Ok(Expr::binary(op, left.real()?, right.real()?))
            }),
            (_, own, others) => Err(format!(
                "this operation does not apply to {} and {}",
                describe(own),
                describe(others)
            )),
        }
    }

    fn product(&self, other: &Self) -> Result<Self, Refusal> {
        Self::try_of((self.rows, other.columns), |row, column| {
            (0..self.columns).try_fold(Expr::from(0), |sum, k| {
                Ok(sum + self.at(row, k).real()? * other.at(k, column).real()?)
            })
        })
    }
}
