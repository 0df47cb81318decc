//! The innermost loop of a raster's scan: sums of differences, for a run of positions at once.

use std::ops::Range;

/// Positions along a row that are scored together.
pub const RUN: usize = 32;

pub struct Stencil<'s> {
    pub sums: &'s [f32],
    /// Of a row of the sums.
    pub width: usize,
    /// The offsets of the sums that are taken away, and of those that are added.
    pub taps: &'s [Vec<usize>; 2],
    /// What each score starts from.
    pub bias: &'s [f32; RUN],
}

/// The least score of a run.
#[derive(Debug, PartialEq)]
pub struct Low {
    pub row: usize,
    pub lane: usize,
    pub score: f32,
}

impl Stencil<'_> {
    /// The first of the rows that has a score below `limit`.
    pub fn first_below(&self, limit: f32, rows: Range<usize>) -> Option<Low> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the one feature that the function is compiled for.
            return unsafe { self.in_wide_registers(limit, rows) };
        }
        self.by_lane(limit, rows)
    }

    fn by_lane(&self, limit: f32, mut rows: Range<usize>) -> Option<Low> {
        rows.find_map(|row| {
            let (sums, mut scores) = (&self.sums[row * self.width..], *self.bias);
            for (&begin, &end) in self.taps[0].iter().zip(&self.taps[1]) {
                let ends = sums[end..][..RUN].iter().zip(&sums[begin..][..RUN]);
                scores
                    .iter_mut()
                    .zip(ends)
                    .for_each(|(score, (above, below))| *score += above - below);
            }
            let score = scores.into_iter().fold(f32::INFINITY, f32::min);
            let lane = scores.iter().position(|&own| own == score && own < limit)?;
            Some(Low { row, lane, score })
        })
    }

    /// The same as [`Self::by_lane`], bit for bit.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn in_wide_registers(&self, limit: f32, rows: Range<usize>) -> Option<Low> {
        use std::arch::x86_64::*;
        // SAFETY: a run of floats and four registers of eight have the same size, and any bits are valid in both.
        let load =
            |run: &[f32; RUN]| unsafe { std::mem::transmute::<[f32; RUN], [__m256; 4]>(*run) };
        for row in rows {
            let (sums, mut scores) = (&self.sums[row * self.width..], load(self.bias));
            for (&begin, &end) in self.taps[0].iter().zip(&self.taps[1]) {
                let (below, above) = (
                    load(sums[begin..].first_chunk()?),
                    load(sums[end..].first_chunk()?),
                );
                for part in 0..4 {
                    scores[part] =
                        _mm256_add_ps(scores[part], _mm256_sub_ps(above[part], below[part]));
                }
            }
            let least = _mm256_min_ps(
                _mm256_min_ps(scores[0], scores[1]),
                _mm256_min_ps(scores[2], scores[3]),
            );
            if _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(least, _mm256_set1_ps(limit))) != 0 {
                let least = _mm256_min_ps(least, _mm256_permute2f128_ps::<1>(least, least));
                let least = _mm256_min_ps(least, _mm256_permute_ps::<0b0100_1110>(least));
                let least = _mm256_min_ps(least, _mm256_permute_ps::<0b1011_0001>(least));
                let mut lanes = 0;
                for (part, &scores) in scores.iter().enumerate() {
                    lanes |= _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_EQ_OQ>(scores, least))
                        << (8 * part);
                }
                return Some(Low {
                    row,
                    lane: lanes.trailing_zeros() as usize,
                    score: _mm256_cvtss_f32(least),
                });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn every_processor_finds_the_same_spot() {
        let mut random = crate::Random::seed_from_u64(1);
        let sums: Vec<f32> = (0..2000).map(|_| random.random()).collect();
        let mut found = 0;
        for _ in 0..100 {
            let taps = [0, 1].map(|_| (0..9).map(|_| random.random_range(0..900)).collect());
            let stencil = Stencil {
                sums: &sums,
                width: 50,
                taps: &taps,
                bias: &std::array::from_fn(|lane| 0.01 * lane as f32),
            };
            let low = stencil.first_below(-3.3, 0..20);
            assert_eq!(low, stencil.by_lane(-3.3, 0..20));
            found += usize::from(low.is_some());
        }
        assert!((10..95).contains(&found), "{found}");
    }
}
