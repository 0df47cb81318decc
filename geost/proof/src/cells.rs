//! Equal cells over a box, and the choice of one among the symmetric ways to occupy them.
//!
//! That choice is lex-leader symmetry breaking (Crawford, Ginsberg, Luks and Roy, 1996).

use geost_interval::Interval;

use super::symmetry::AxisMap;

/// A division of a box into `counts[axis]` equal parts along each axis.
#[derive(Clone, Debug)]
pub(super) struct Cells {
    region: Vec<Interval>,
    counts: Vec<usize>,
}

impl Cells {
    /// Few cells, and at most `most`, such that `is_small` accepts each. `stretch` is the length
    /// along each axis that counts as one unit.
    ///
    /// The cells are exactly equal parts of `region`; `is_small` and [`Self::cell`] see enclosures.
    pub fn fit(
        region: &[Interval],
        stretch: &[f64],
        most: usize,
        mut is_small: impl FnMut(&[Interval]) -> bool,
    ) -> Option<Self> {
        if !region
            .iter()
            .all(|side| side.is_bounded() && !side.is_empty())
        {
            return None;
        }
        let mut cells = Self {
            region: region.to_vec(),
            counts: vec![1; region.len()],
        };
        let mut fits = |cells: &Self| (0..cells.len()).all(|index| is_small(&cells.cell(index)));
        while !fits(&cells) {
            let width =
                |axis: &usize| region[*axis].width() / cells.counts[*axis] as f64 / stretch[*axis];
            let widest = (0..region.len()).max_by(|a, b| width(a).total_cmp(&width(b)))?;
            cells.counts[widest] += 1;
            if cells.len() > 2 * most {
                return None;
            }
        }
        for axis in 0..region.len() {
            while cells.counts[axis] > 1 {
                cells.counts[axis] -= 1;
                if !fits(&cells) {
                    cells.counts[axis] += 1;
                    break;
                }
            }
        }
        (cells.len() <= most).then_some(cells)
    }

    /// The number of cells along each axis.
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    pub fn len(&self) -> usize {
        self.counts.iter().product()
    }

    /// The place of a cell along each axis. The last axis runs fastest.
    fn places(&self, mut index: usize) -> Vec<usize> {
        let mut places = vec![0; self.counts.len()];
        for (place, count) in places.iter_mut().zip(&self.counts).rev() {
            (*place, index) = (index % count, index / count);
        }
        places
    }

    pub fn cell(&self, index: usize) -> Vec<Interval> {
        let side = |((side, &count), place): ((&Interval, &usize), usize)| {
            let width = (Interval::point(side.hi()) - side.lo()) / count as f64;
            (width * Interval::new(place as f64, place as f64 + 1.0) + side.lo()).intersection(side)
        };
        self.region
            .iter()
            .zip(&self.counts)
            .zip(self.places(index))
            .map(side)
            .collect()
    }

    /// Where each cell lands under a map about the origin, if the cells map onto each other.
    pub fn images(&self, map: &AxisMap) -> Option<Vec<usize>> {
        let matches = |(axis, (source, flipped)): (usize, (usize, bool))| {
            let side = if flipped {
                -self.region[source]
            } else {
                self.region[source]
            };
            self.counts[axis] == self.counts[source] && self.region[axis] == side
        };
        let image = |index| {
            let places = self.places(index);
            map.sources()
                .zip(&self.counts)
                .fold(0, |image, ((source, flipped), count)| {
                    image * count
                        + if flipped {
                            count - 1 - places[source]
                        } else {
                            places[source]
                        }
                })
        };
        map.sources()
            .enumerate()
            .all(matches)
            .then(|| (0..self.len()).map(image).collect())
    }
}

/// Whether an occupation of cells can still be the greatest of its images, reading the cells in
/// `order`. `occupied` is `None` for a cell not yet decided.
pub(super) fn may_be_lex_leader(
    order: impl Iterator<Item = usize> + Clone,
    images: &[Vec<usize>],
    occupied: impl Fn(usize) -> Option<bool>,
) -> bool {
    images.iter().all(|image| {
        let mut pairs = order
            .clone()
            .map(|cell| (cell, image[cell]))
            .filter(|(cell, image)| cell != image);
        // Where the first is occupied or the second is not, the first is ahead or they are level.
        let verdict = pairs.find_map(|(cell, image)| match (occupied(cell), occupied(image)) {
            (Some(own), Some(other)) => (own != other).then_some(own),
            _ => Some(true),
        });
        verdict.unwrap_or(true)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_one_occupation_of_each_orbit_leads() {
        let cells = Cells::fit(&[Interval::new(-1.5, 1.5); 2], &[1.0; 2], 9, |cell| {
            cell.iter().all(|side| side.width() < 1.1)
        })
        .unwrap();
        let images: Vec<_> = AxisMap::all(2)
            .iter()
            .filter_map(|map| cells.images(map))
            .collect();
        let leaders = (0..512)
            .filter(|bits| may_be_lex_leader(0..9, &images, |cell| Some(bits >> cell & 1 == 1)));
        // Burnside's count of the two-colourings of a 3 by 3 board.
        assert_eq!(leaders.count(), 102);
    }
}
