//! Joining boxes that touch.

use geost_interval::{Interval, Round, Scalar};

pub(super) fn touch<T: Scalar>(a: &[Interval<T>], b: &[Interval<T>]) -> bool {
    a.iter().zip(b).all(|(a, b)| !a.is_disjoint(b))
}

pub(super) fn absorb<T: Scalar>(hull: &mut [Interval<T>], other: &[Interval<T>]) {
    hull.iter_mut().zip(other).for_each(|(a, b)| *a = a.hull(b));
}

/// The shadow of a box on a skew line. Boxes that touch have shadows that do, and few others have.
fn shadow<T: Scalar>(sides: &[Interval<T>]) -> Interval {
    let terms = sides.iter().zip(2..);
    terms.fold(Interval::ZERO, |sum, (side, index)| {
        sum + side.to_f64() * Interval::point(f64::from(index).ln())
    })
}

/// Replaces boxes that touch with their hull, until none do. Each comes with how many it joins.
pub(super) fn join<T: Scalar>(boxes: Vec<Vec<Interval<T>>>) -> Vec<(Vec<Interval<T>>, usize)> {
    let mut groups: Vec<_> = boxes.into_iter().map(|x| (shadow(&x), x, 1)).collect();
    loop {
        let count = groups.len();
        groups.sort_by(|a, b| a.0.lo().total_cmp(&b.0.lo()));
        let (mut passed, mut open) = (
            Vec::new(),
            Vec::<(Interval, Vec<Interval<T>>, usize)>::new(),
        );
        for next in groups {
            passed.extend(open.extract_if(.., |group| group.0.hi() < next.0.lo()));
            match open.iter_mut().find(|group| touch(&group.1, &next.1)) {
                Some(group) => {
                    absorb(&mut group.1, &next.1);
                    (group.0, group.2) = (shadow(&group.1), group.2 + next.2);
                }
                None => open.push(next),
            }
        }
        passed.append(&mut open);
        groups = passed;
        if groups.len() == count {
            return groups.into_iter().map(|(_, x, count)| (x, count)).collect();
        }
    }
}

/// Sorts boxes by their first side, then their second. Sides that agree to some seven digits tie.
pub(super) fn sort<T: Scalar>(boxes: &mut [Vec<Interval<T>>]) {
    let key = |side: &Interval<T>| {
        let lo = side.lo().to_f64(Round::Down);
        if side.contains_zero() && side.to_f64().width() < 1e-9 {
            0.0
        } else {
            lo as f32
        }
    };
    boxes.sort_by(|a, b| {
        let mut coarse = a.iter().zip(b).map(|(a, b)| key(a).total_cmp(&key(b)));
        let mut fine = a
            .iter()
            .zip(b)
            .filter_map(|(a, b)| a.lo().partial_cmp(&b.lo()));
        let order = coarse
            .find(|x| x.is_ne())
            .or_else(|| fine.find(|x| x.is_ne()));
        order.unwrap_or(std::cmp::Ordering::Equal)
    });
}
