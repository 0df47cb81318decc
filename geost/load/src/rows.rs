//! Equal discs in rows: square, hexagonal, stretched, or some rows of each.

use crate::cargo::Size;

/// Rows of which every second one is shifted and sinks between its neighbours, until the last
/// `square` rows, which stand squarely on the row before.
#[derive(Clone, Copy, Debug)]
pub struct Rows {
    /// The axis along a row, and the one from row to row.
    axes: [usize; 2],
    diameter: i32,
    /// The discs of a row that is not shifted, and of one that is.
    discs: [i32; 2],
    pitch: i32,
    shift: i32,
    /// From a row to the next, when just one of them is shifted.
    rise: i32,
    staggered: i32,
    square: i32,
}

impl Rows {
    /// The fullest rows in a rectangle of these sides along `axes`. Of equals, the smallest.
    pub fn fullest(diameter: i32, [width, depth]: [i32; 2], axes: [usize; 2]) -> Option<Self> {
        let (most, play) = (width / diameter, width - diameter);
        (most > 0 && depth >= diameter).then_some(())?;
        let mut found = Vec::new();
        // Beyond a pitch of √3 diameters, rows that are two apart would meet.
        for discs in ((most * 4 / 7)
            .max(most - crate::tuning::SPARSER_ROWS)
            .max(1)..=most)
            .rev()
        {
            let pitch = diameter.max(2 * play / (2 * discs - 1));
            let equal = (
                [discs; 2],
                pitch,
                (pitch / 2).min(play - (discs - 1) * pitch),
            );
            let pitch = play / (discs - 1).max(1);
            let unequal = (discs > 1).then_some(([discs, discs - 1], pitch, pitch / 2));
            for (discs, pitch, shift) in [Some(equal), unequal].into_iter().flatten() {
                let rise = rise(diameter, shift);
                let most_staggered = (depth - diameter) / rise;
                // A square row holds more than a short one, and may use up the depth that is left.
                let fewest = (most_staggered - crate::tuning::UNSTAGGERED_ROWS).max(0);
                found.extend((fewest..=most_staggered).map(|staggered| Self {
                    axes,
                    diameter,
                    discs,
                    pitch,
                    shift,
                    rise,
                    staggered,
                    square: (depth - diameter - staggered * rise) / diameter,
                }));
            }
        }
        let area = |rows: &Self| rows.sides().map(i64::from).iter().product::<i64>();
        (found.into_iter()).max_by_key(|rows| (rows.count(), -area(rows)))
    }

    pub fn count(&self) -> u64 {
        let [plain, shifted] = self.discs.map(|discs| discs as u64);
        let (staggered, square) = (self.staggered as u64, self.square as u64);
        let last = [plain, shifted][self.staggered as usize % 2];
        (staggered / 2 + 1) * plain + staggered.div_ceil(2) * shifted + square * last
    }

    /// How far they reach along their two axes.
    pub fn sides(&self) -> [i32; 2] {
        let [plain, shifted] = self.discs.map(|discs| (discs - 1) * self.pitch);
        let shifted = if self.staggered > 0 {
            shifted + self.shift
        } else {
            0
        };
        let depth = self.staggered * self.rise + self.square * self.diameter;
        [plain.max(shifted), depth].map(|between| between + self.diameter)
    }

    /// The least corner of the square around each disc.
    pub fn corners(&self) -> impl Iterator<Item = Size> {
        (0..=self.staggered + self.square).flat_map(move |row| {
            let staggered = row.min(self.staggered);
            (0..self.discs[staggered as usize % 2]).map(move |disc| {
                let mut at = [0; 3];
                at[self.axes[0]] = disc * self.pitch + staggered % 2 * self.shift;
                at[self.axes[1]] = staggered * self.rise + (row - staggered) * self.diameter;
                at
            })
        })
    }
}

/// The least distance between two rows that are shifted against each other by at most half a pitch.
fn rise(diameter: i32, shift: i32) -> i32 {
    let square = (i64::from(diameter).pow(2) - i64::from(shift).pow(2)).max(1);
    ((square - 1).isqrt() as i32 + 1).max((diameter + 1) / 2)
}
