//! The mirrors and turns that map axes onto axes.

use geost_shape::AxisTurn;

/// A signed permutation of the axes: coordinate `a` of the image is ± coordinate `source(a)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AxisMap(Vec<(usize, bool)>);

impl AxisMap {
    pub fn identity(dimensions: usize) -> Self {
        Self((0..dimensions).map(|axis| (axis, false)).collect())
    }

    /// Every map but the identity; beyond three dimensions, single mirrors and swaps of neighbours.
    pub fn all(dimensions: usize) -> Vec<Self> {
        let identity = Self::identity(dimensions);
        let changed = |change: &dyn Fn(&mut Self)| {
            let mut map = identity.clone();
            change(&mut map);
            map
        };
        let mirrors = (0..dimensions).map(|axis| changed(&|map| map.0[axis].1 = true));
        let swaps = (1..dimensions).map(|axis| changed(&|map| map.0.swap(axis - 1, axis)));
        let generators: Vec<Self> = mirrors.chain(swaps).collect();
        let mut maps = generators.clone();
        let mut next = 0;
        while dimensions <= 3 && next < maps.len() {
            for generator in &generators {
                let product = generator.after(&maps[next]);
                if product != identity && !maps.contains(&product) {
                    maps.push(product);
                }
            }
            next += 1;
        }
        maps
    }

    pub fn of_turn(turn: AxisTurn) -> Self {
        Self((0..3).map(|axis| turn.source(axis)).collect())
    }

    /// For each axis of the image, the axis that it comes from and whether that is reversed.
    pub fn sources(&self) -> impl Iterator<Item = (usize, bool)> + '_ {
        self.0.iter().copied()
    }

    /// The first axis that it changes.
    pub fn first_moved(&self) -> Option<(usize, (usize, bool))> {
        self.sources()
            .enumerate()
            .find(|&(axis, source)| source != (axis, false))
    }

    /// `first`, and then this.
    pub fn after(&self, first: &Self) -> Self {
        Self(
            self.sources()
                .map(|(source, flipped)| (first.0[source].0, first.0[source].1 != flipped))
                .collect(),
        )
    }

    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        for (axis, (source, flipped)) in self.sources().enumerate() {
            inverse.0[source] = (axis, flipped);
        }
        inverse
    }

    /// In the plane, the map is a turn by this many degrees, after the mirror `y → −y` if `true`.
    pub fn in_plane(&self) -> (i32, bool) {
        let [(x_source, x_flipped), (_, y_flipped)] = [self.0[0], self.0[1]];
        match (x_source, x_flipped, y_flipped) {
            (0, false, _) => (0, y_flipped),
            (0, true, _) => (180, !y_flipped),
            (_, _, false) => (90, !x_flipped),
            (_, _, true) => (270, x_flipped),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_groups_are_whole_and_the_angles_are_right() {
        assert_eq!(
            [1, 2, 3].map(|dimensions| AxisMap::all(dimensions).len() + 1),
            [2, 8, 48]
        );
        for map in AxisMap::all(2) {
            assert_eq!(map.after(&map.inverse()), AxisMap::identity(2));
            let (degrees, mirrored) = map.in_plane();
            let start = [1, if mirrored { -2 } else { 2 }];
            let turned = (0..degrees / 90).fold(start, |[x, y], _| [-y, x]);
            let image: Vec<i32> = map
                .sources()
                .map(|(source, flipped)| [1, 2][source] * if flipped { -1 } else { 1 })
                .collect();
            assert_eq!(image, turned);
        }
    }
}
