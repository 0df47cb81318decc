//! Finds every solution of `sin x = x / 10` with the interval Newton method.
//!
//! Run with `cargo run -p geost-interval --example newton`.

use geost_interval::Interval;

fn function(x: Interval) -> Interval {
    x.sin() - x / 10.0
}

fn derivative(x: Interval) -> Interval {
    x.cos() - Interval::ONE / 10.0
}

fn main() {
    // Each part carries whether it is proved to hold exactly one solution.
    let mut parts = vec![(Interval::new(-20.0, 21.0), false)];
    while let Some((x, proved)) = parts.pop() {
        // A solution `s` has `derivative(t) * (mid - s) = function(mid)` for some `t` in `x`.
        let mid = Interval::point(x.mid());
        let (first, second) = function(mid).mul_rev_to_pair(&derivative(x));
        let proved = proved || (first.is_bounded() && (mid - first).is_interior(&x));
        for part in [first, second].map(|step| x.intersection(&(mid - step))) {
            if !function(part).contains_zero() {
                continue;
            }
            if part != x {
                parts.push((part, proved));
            } else if let Some((lower, upper)) = x.bisect().filter(|_| x.width() > 1e-12) {
                parts.extend([(upper, false), (lower, false)]);
            } else {
                println!(
                    "{x:.14} {}",
                    if proved {
                        "holds exactly one solution"
                    } else {
                        "may hold a solution"
                    }
                );
            }
        }
    }
}
