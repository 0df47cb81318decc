//! Simple blocks: like parts in rows, columns and layers (Eley, EJOR 141, 2002).

use crate::block::{Block, Build};
use crate::cargo::{Cargo, Form};

/// Up to `rungs` counts from 1 to `most`: all of them, or else 1, `most` and a geometric series between.
pub fn ladder(most: u32, rungs: usize) -> Vec<u32> {
    let mut counts: Vec<u32> = Vec::new();
    for left in (1..=rungs.max(2)).rev() {
        let next = counts.last().map_or(1, |&last| {
            let ratio = (f64::from(most) / f64::from(last)).powf(1.0 / left as f64);
            ((f64::from(last) * ratio).round() as u32).max(last + 1)
        });
        if next > most {
            break;
        }
        counts.push(next);
    }
    counts
}

/// About `limit` blocks at most, and each part alone in any case.
pub fn grids(cargo: &Cargo, limit: usize) -> Vec<Block> {
    let repeated = cargo
        .forms()
        .filter(|&(kind, ..)| cargo.kinds[kind].count > 1);
    let quota = limit / repeated.count().max(1);
    let mut blocks = Vec::new();
    for (kind, form, Form { size, .. }) in cargo.forms() {
        let count = cargo.kinds[kind].count;
        let most = [0, 1, 2].map(|axis| count.min((cargo.room[axis] / size[axis]) as u32));
        blocks.extend(repeats(most, count, quota).into_iter().map(|repeats| {
            let size = std::array::from_fn(|axis| size[axis] * repeats[axis] as i32);
            Block::of_one_kind(size, kind, repeats.iter().product(), Build::Grid { form })
        }));
    }
    blocks
}

/// Counts along the three axes, of product at most `count`. They are thinned to about `quota`.
fn repeats(most: [u32; 3], count: u32, quota: usize) -> Vec<[u32; 3]> {
    let mut axes = [0, 1, 2];
    axes.sort_by_key(|&axis| most[axis]);
    let [first, second, third] = axes;
    let mut rungs = quota.min(most[third] as usize);
    loop {
        let mut found = Vec::new();
        'listing: for a in ladder(most[first], rungs) {
            for b in ladder(most[second].min(count / a), rungs) {
                for c in ladder(most[third].min(count / a / b), rungs) {
                    let mut repeats = [a; 3];
                    (repeats[second], repeats[third]) = (b, c);
                    found.push(repeats);
                }
                if found.len() > quota && rungs > 2 {
                    break 'listing;
                }
            }
        }
        if found.len() <= quota || rungs <= 2 {
            return found;
        }
        rungs = rungs * 3 / 4;
    }
}
