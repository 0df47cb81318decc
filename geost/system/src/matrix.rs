//! Dense matrices of doubles. They propose, and prove nothing.

/// A matrix, by rows.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<f64>,
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Adds `factor` times `other` to `sum`.
pub(crate) fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut()
        .zip(other)
        .for_each(|(a, b)| *a += factor * b);
}

/// The greatest magnitude, and where it stands.
fn largest(entries: &[f64]) -> (f64, usize) {
    let sizes = entries.iter().map(|entry| entry.abs()).zip(0..);
    sizes.fold(
        (0.0, 0),
        |most, next| if next.0 > most.0 { next } else { most },
    )
}

impl Matrix {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self {
            rows,
            columns,
            entries: vec![0.0; rows * columns],
        }
    }

    pub fn diagonal(entries: &[f64]) -> Self {
        let mut matrix = Self::zeros(entries.len(), entries.len());
        (entries.iter().enumerate()).for_each(|(i, &entry)| matrix.row_mut(i)[i] = entry);
        matrix
    }

    pub fn row(&self, index: usize) -> &[f64] {
        &self.entries[index * self.columns..][..self.columns]
    }

    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.entries[index * self.columns..][..self.columns]
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        (0..self.rows).map(|i| dot(self.row(i), vector)).collect()
    }

    /// The product of a symmetric matrix and a vector of mostly zeros.
    pub fn times_sparse(&self, vector: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; self.columns];
        for (index, &factor) in vector.iter().enumerate().filter(|x| *x.1 != 0.0) {
            add_multiple(&mut product, factor, self.row(index));
        }
        product
    }

    /// Gauss-Jordan elimination with full pivoting on the first `columns`, for as long as some
    /// pivot exceeds `least`. Returns the row and the column of each pivot, which has become 1.
    pub fn eliminate(&mut self, columns: usize, least: f64) -> Vec<(usize, usize)> {
        let best_of = |row: &[f64]| Some(largest(&row[..columns]));
        let mut candidates: Vec<_> = (0..self.rows).map(|i| best_of(self.row(i))).collect();
        let (mut pivots, mut pivot_row) = (Vec::new(), Vec::new());
        loop {
            let open = (candidates.iter().zip(0..)).filter_map(|(best, row)| Some(((*best)?, row)));
            let chosen = open.max_by(|a, b| a.0.0.total_cmp(&b.0.0));
            let Some(((_, column), row)) = chosen.filter(|best| best.0.0 > least) else {
                return pivots;
            };
            let pivot = self.row(row)[column];
            self.row_mut(row).iter_mut().for_each(|x| *x /= pivot);
            pivot_row.clear();
            pivot_row.extend_from_slice(self.row(row));
            candidates[row] = None;
            for (other, best) in candidates.iter_mut().enumerate() {
                let entries = self.row_mut(other);
                if other != row && entries[column] != 0.0 {
                    add_multiple(entries, -entries[column], &pivot_row);
                    *best = best.and_then(|_| best_of(entries));
                }
            }
            pivots.push((row, column));
        }
    }
}
