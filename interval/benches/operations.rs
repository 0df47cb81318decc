//! Single operations and slices, over intervals of mixed signs.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use geost_interval::{Interval, slices};

const COUNT: usize = 4096;

/// Intervals up to 1 wide, scattered over `-4..4`.
fn scattered(seed: f64) -> Vec<Interval> {
    let scatter = |index: usize| 4.0 * (seed * (index * index) as f64).sin();
    (1..=COUNT)
        .map(|index| {
            Interval::new(
                scatter(index),
                scatter(index) + scatter(index + COUNT).abs() / 4.0,
            )
        })
        .collect()
}

fn operations(criterion: &mut Criterion) {
    let (x, y) = (scattered(1.0), scattered(2.0));
    let positive: Vec<_> = y.iter().map(|y| y.abs() + 0.5).collect();
    let mut group = criterion.benchmark_group("interval");
    group.throughput(Throughput::Elements(COUNT as u64));

    macro_rules! single {
        ($($name:literal, $second:ident: |$a:pat_param, $b:pat_param| $result:expr;)*) => {$(
            group.bench_function($name, |bencher| {
                bencher.iter(|| {
                    for ($a, $b) in black_box(&x).iter().zip(&$second) {
                        black_box($result);
                    }
                });
            });
        )*};
    }
    single! {
        "add", y: |x, y| x + y;
        "mul", y: |x, y| x * y;
        "div", positive: |x, y| x / y;
        "sqr", y: |x, _| x.sqr();
        "sqrt", positive: |_, y| y.sqrt();
        "cube", y: |x, _| x.powi(3);
        "sin", y: |x, _| x.sin();
        "exp", y: |x, _| x.exp();
        "ln", positive: |_, y| y.ln();
        "pow", positive: |x, y| y.pow(x);
        "atan2", y: |x, y| y.atan2(x);
        "sin_rev", y: |x, y| (*y / 4.0).sin_rev(x);
    }

    let mut output = x.clone();
    group.bench_function("slice mul", |bencher| {
        bencher.iter(|| slices::mul(&x, &y, black_box(&mut output)))
    });
    group.bench_function("slice div", |bencher| {
        bencher.iter(|| slices::div(&x, &y, black_box(&mut output)))
    });
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    operations(&mut criterion);
    criterion.final_summary();
}
