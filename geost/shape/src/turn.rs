//! The rotations that map the axes of space onto themselves.

/// One of the 24 axis-aligned turns of 3D space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AxisTurn([[i8; 3]; 3]);

impl AxisTurn {
    /// No turn.
    pub const IDENTITY: Self = Self([[1, 0, 0], [0, 1, 0], [0, 0, 1]]);

    /// All 24 turns, the identity first.
    pub fn all() -> impl Iterator<Item = Self> {
        const ORDERS: [[usize; 3]; 6] = [
            [0, 1, 2],
            [1, 2, 0],
            [2, 0, 1],
            [0, 2, 1],
            [1, 0, 2],
            [2, 1, 0],
        ];
        ORDERS.into_iter().enumerate().flat_map(|(rank, order)| {
            let parity = if rank < 3 { 1 } else { -1 };
            [(1, 1), (1, -1), (-1, 1), (-1, -1)].map(|(first, second)| {
                let signs = [first, second, parity * first * second];
                let mut rows = [[0; 3]; 3];
                for row in 0..3 {
                    rows[row][order[row]] = signs[row];
                }
                Self(rows)
            })
        })
    }

    /// The turn with these rows, or `None` for a mirror or any other matrix.
    pub fn from_matrix(rows: [[i8; 3]; 3]) -> Option<Self> {
        Self::all().find(|turn| turn.0 == rows)
    }

    /// The matrix, by rows.
    pub fn matrix(self) -> [[i8; 3]; 3] {
        self.0
    }

    /// Which axis of the shape lands on `axis`, and whether it is reversed.
    pub fn source(self, axis: usize) -> (usize, bool) {
        let row = self.0[axis];
        let column = row.iter().position(|&entry| entry != 0).unwrap_or(axis);
        (column, row[column] < 0)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn there_are_24_distinct_proper_rotations() {
        let turns: HashSet<_> = AxisTurn::all().collect();
        assert_eq!(turns.len(), 24);
        for AxisTurn([a, b, c]) in turns {
            let determinant = a[0] * (b[1] * c[2] - b[2] * c[1])
                - a[1] * (b[0] * c[2] - b[2] * c[0])
                + a[2] * (b[0] * c[1] - b[1] * c[0]);
            assert_eq!(determinant, 1);
        }
        assert_eq!(AxisTurn::all().next(), Some(AxisTurn::IDENTITY));
        assert_eq!(
            AxisTurn::from_matrix([[-1, 0, 0], [0, 1, 0], [0, 0, 1]]),
            None
        );
    }
}
