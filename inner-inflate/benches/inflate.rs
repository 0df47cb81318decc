//! The time of one inflation.
#![allow(missing_docs)]

mod workload;

use std::hint::black_box;

use criterion::{Bencher, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use geost_expr::Expr;
use geost_inner_inflate::{BatchScratch, FormulaInflater, Scratch};
use geost_interval::{InstructionPath, Interval};

use workload::{ROTATED_ELLIPSE, compile, queries};

const DISC: &str = "(x - 0.3)^2 + (y - 0.1)^2 >= 1.7^2";

/// Too many for the branch predictor to learn.
const QUERIES: usize = 4096;

fn time(
    bencher: &mut Bencher<'_>,
    queries: &[workload::Query],
    mut inflate: impl FnMut(&[Interval], &mut [Interval], &mut Scratch) -> bool,
) {
    let (mut queries, mut scratch) = (queries.iter().cycle(), Scratch::default());
    bencher.iter(|| {
        let (anchor, area) = queries.next().expect("the cycle has no end");
        let mut area = *area;
        inflate(black_box(anchor), &mut area, &mut scratch);
        area
    });
}

fn shapes(criterion: &mut Criterion) {
    let disc = compile(DISC);
    let ellipse = compile(ROTATED_ELLIPSE);
    let (in_disc, in_ellipse) = (queries(&disc, QUERIES), queries(&ellipse, QUERIES));
    let mut group = criterion.benchmark_group("inflate");
    group.bench_function("disc", |bencher| {
        time(bencher, &in_disc, |x, area, s| disc.forbidden(x, area, s));
    });
    group.bench_function("rotated-ellipse", |bencher| {
        time(bencher, &in_ellipse, |x, area, s| {
            ellipse.forbidden(x, area, s)
        });
    });
    group.bench_function("rotated-ellipse-grown", |bencher| {
        time(bencher, &in_ellipse, |x, area, s| {
            ellipse.forbidden_grown(x, area, s)
        });
    });
}

/// A sum of squared distances, with three nodes a term, whose tape has about `length` nodes.
fn long_formula(length: i32) -> FormulaInflater {
    let terms = length / 3;
    let square = |term: i32| {
        let variable = Expr::variable(if term % 2 == 0 { "x" } else { "y" });
        (variable - Expr::from(term + 1) / (terms + 1)).sqr()
    };
    let sum = (1..terms).fold(square(0), |sum, term| sum + square(term));
    FormulaInflater::new(&sum.ge(terms), &["x", "y"], ()).expect("it has no other variables")
}

fn lengths(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("inflate");
    for length in [10, 100, 1000, 10_000] {
        let inflater = long_formula(length);
        let queries = queries(&inflater, 256);
        let nodes = inflater.tape().comparisons()[0].tape().instructions().len();
        group.throughput(Throughput::Elements(nodes as u64));
        group.bench_function(BenchmarkId::new("length", length), |bencher| {
            time(bencher, &queries, |x, area, s| {
                inflater.forbidden(x, area, s)
            });
        });
    }
}

/// The same 1,024 queries one by one and in lanes, on each instruction path.
fn paths(criterion: &mut Criterion) {
    for (name, text) in [("disc", DISC), ("rotated-ellipse", ROTATED_ELLIPSE)] {
        let inflater = compile(text);
        let (anchors, areas): (Vec<_>, Vec<_>) = queries(&inflater, 1024).into_iter().unzip();
        let (mut work, mut found) = (areas.clone(), vec![false; areas.len()]);
        let (single, batch) = (&mut Scratch::default(), &mut BatchScratch::default());
        for path in InstructionPath::available() {
            path.select();
            criterion.bench_function(&format!("single/{path:?}/inflate/{name}"), |bencher| {
                bencher.iter(|| {
                    work.copy_from_slice(&areas);
                    for ((anchor, area), found) in anchors.iter().zip(&mut work).zip(&mut found) {
                        *found = inflater.forbidden(anchor, area, single);
                    }
                });
            });
            criterion.bench_function(&format!("lanes/{path:?}/inflate/{name}"), |bencher| {
                bencher.iter(|| {
                    work.copy_from_slice(&areas);
                    let (anchors, areas) = (anchors.as_flattened(), work.as_flattened_mut());
                    inflater.forbidden_each(anchors, areas, &mut found, batch);
                });
            });
        }
    }
}

criterion_group!(benches, shapes, lengths, paths);
criterion_main!(benches);
