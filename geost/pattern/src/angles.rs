//! The angles to try for a part that turns freely.

use geost_collide::Vec2;

use crate::contour::Contour;
use crate::tuning::{ANGLE_DECIMALS, DISTINCT_DEGREES};

/// At most `count` angles below a quarter turn, in degrees: none, that of the least bounding box,
/// those that lay the longest sides of the convex hull along an axis, and then evenly spread ones.
pub fn promising(contour: &Contour, count: usize) -> Vec<f64> {
    let hull = convex_hull(contour.0.iter().flatten().copied().collect());
    let mut sides: Vec<_> = (0..hull.len())
        .map(|index| hull[(index + 1) % hull.len()] - hull[index])
        .collect();
    sides.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let width = |axis: Vec2| {
        let reach = |sense: f64| {
            hull.iter()
                .map(|at| sense * at.dot(axis))
                .fold(f64::MIN, f64::max)
        };
        reach(1.0) + reach(-1.0)
    };
    let box_area = |side: &&Vec2| (width(side.unit()) * width(side.unit().left())) as f32;
    let tightest = sides
        .iter()
        .min_by(|a, b| box_area(a).total_cmp(&box_area(b)));
    let aligning = tightest
        .into_iter()
        .chain(sides.iter().take(count.div_ceil(2)))
        .map(|side| -side.y.atan2(side.x).to_degrees());
    let spread = [
        45.0, 30.0, 60.0, 15.0, 75.0, 22.5, 67.5, 7.5, 37.5, 52.5, 82.5,
    ];
    let mut angles: Vec<f64> = Vec::new();
    for degrees in std::iter::once(0.0).chain(aligning).chain(spread) {
        let scale = 10_f64.powi(ANGLE_DECIMALS);
        let degrees = (degrees * scale).round().rem_euclid(90.0 * scale) / scale;
        let is_new = |known: &f64| {
            (DISTINCT_DEGREES..90.0 - DISTINCT_DEGREES).contains(&(known - degrees).abs())
        };
        if angles.len() < count && angles.iter().all(is_new) {
            angles.push(degrees);
        }
    }
    angles
}

/// Andrew's monotone chain.
fn convex_hull(mut corners: Vec<Vec2>) -> Vec<Vec2> {
    corners.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull = Vec::new();
    for _ in 0..2 {
        let mut half: Vec<Vec2> = Vec::new();
        for &at in &corners {
            while matches!(half[..], [.., a, b] if (b - a).cross(at - b) <= 0.0) {
                half.pop();
            }
            half.push(at);
        }
        half.pop();
        hull.append(&mut half);
        corners.reverse();
    }
    hull
}
