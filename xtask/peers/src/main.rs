//! Times one interval library, and prints a JSON line for each operation.

mod library;

use std::hint::black_box;
use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use library::{Interval, interval, slices};

/// Too many for the branch predictor to learn their signs, and few enough to stay in the cache.
const COUNT: usize = 16_384;
const TIME_EACH: Duration = Duration::from_millis(200);

/// Intervals between two numbers drawn from `-10..10`, or their magnitudes.
fn intervals(random: &mut impl Rng, one_sign: bool) -> Vec<(f64, f64)> {
    let mut draw = || {
        let value: f64 = random.random_range(-10.0..10.0);
        if one_sign { value.abs() } else { value }
    };
    (0..COUNT)
        .map(|_| (draw(), draw()))
        .map(|(a, b)| (a.min(b), a.max(b)))
        .collect()
}

/// Prints the least time for one operation, over as many passes as fit.
fn report(name: &str, mut pass: impl FnMut()) {
    let (started, mut best) = (Instant::now(), Duration::MAX);
    let mut passes = 0;
    while passes < 5 || started.elapsed() < TIME_EACH {
        let start = Instant::now();
        pass();
        best = best.min(start.elapsed());
        passes += 1;
    }
    println!(
        r#"{{"name": "{name}", "ns": {:.3}}}"#,
        best.as_secs_f64() * 1e9 / COUNT as f64
    );
}

#[inline(never)]
fn time_single(
    name: &str,
    x: &[Interval],
    y: &[Interval],
    operation: impl Fn(Interval, Interval) -> Interval,
) {
    report(&format!("single/{name}"), || {
        for (&x, &y) in black_box(x).iter().zip(black_box(y)) {
            black_box(operation(x, y));
        }
    });
}

fn time_slice(
    name: &str,
    x: &[Interval],
    y: &[Interval],
    operation: impl Fn(&[Interval], &[Interval], &mut [Interval]),
) {
    let mut output = x.to_vec();
    report(&format!("slice/{name}"), || {
        operation(black_box(x), black_box(y), black_box(&mut output))
    });
}

fn main() {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1788);
    let [x, y, positive, divisors] =
        [false, false, true, true].map(|one_sign| intervals(random, one_sign));
    let divisors = divisors
        .into_iter()
        .map(|(lo, hi)| {
            if random.random() {
                (lo, hi)
            } else {
                (-hi, -lo)
            }
        })
        .collect();
    // Narrow, so that both bounds must be computed.
    let angles = x
        .iter()
        .zip(&positive)
        .map(|(&(lo, _), &(width, _))| (lo, lo + width / 100.0))
        .collect();
    let [x, y, positive, divisors, angles] = [x, y, positive, divisors, angles]
        .map(|bounds| bounds.into_iter().map(interval).collect::<Vec<_>>());

    time_single("add", &x, &y, |x, y| x + y);
    time_single("mul", &x, &y, |x, y| x * y);
    time_single("div", &x, &divisors, |x, y| x / y);
    time_single("sqr", &x, &x, |x, _| x.sqr());
    time_single("sqrt", &positive, &positive, |x, _| x.sqrt());
    time_single("sin", &angles, &angles, |x, _| x.sin());
    time_single("exp", &x, &x, |x, _| x.exp());
    time_slice("add", &x, &y, slices::add);
    time_slice("mul", &x, &y, slices::mul);
    time_slice("div", &x, &divisors, slices::div);
    time_slice("sqr", &x, &x, |x, _, output| slices::sqr(x, output));
    time_slice("sqrt", &positive, &positive, |x, _, output| {
        slices::sqrt(x, output)
    });
}
