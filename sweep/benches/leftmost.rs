//! The leftmost position that 1,000 discs leave free, to 1e-6.
//!
//! Every method gets the same constraints, as formulas. The baseline is best-first search with HC4
//! and bisection. All but the indexed one scan every constraint at each step. A formula's inflater
//! first compares the anchor with a box around what it forbids, so `hc4-bisection-boxed` gives the
//! baseline the same shortcut.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::black_box;

use criterion::{Criterion, SamplingMode};
use geost_expr::{Formula, FormulaTape, Scratch};
use geost_interval::Interval;
use geost_sweep::formula::FormulaConstraint;
use geost_sweep::{Inflater, Method, Sweeper, WorkingArea};

const COLUMNS: usize = 40;
const ROWS: usize = 25;
const TOLERANCE: f64 = 1e-6;
const NAMES: [&str; 2] = ["x", "y"];

/// Discs near the points of a unit lattice, which cover all but a gap around the last column.
fn constraints() -> Vec<Formula> {
    let mut state = 1u64;
    let mut jitter = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((state >> 40) as f64 / (1u64 << 24) as f64 - 0.5) * 0.2
    };
    let mut disc = |index: usize| {
        let (x, y) = (
            (index / ROWS) as f64 + jitter(),
            (index % ROWS) as f64 + jitter(),
        );
        format!("(x - {x:.4})^2 + (y - {y:.4})^2 >= 0.9^2")
            .parse()
            .expect("a formula")
    };
    (0..COLUMNS * ROWS).map(&mut disc).collect()
}

/// In an order that has nothing to do with position.
fn shuffled(constraints: &[Formula]) -> impl Iterator<Item = &Formula> {
    (0..constraints.len()).map(|index| &constraints[index * 617 % constraints.len()])
}

fn domain() -> [Interval; 2] {
    [
        Interval::new(0.0, COLUMNS as f64 + 2.0),
        Interval::new(0.0, ROWS as f64 - 1.0),
    ]
}

fn by_bisection(mut contract: impl FnMut(&mut [Interval; 2]) -> bool) -> f64 {
    // The bits of doubles that are not negative are in their order.
    let key = |sides: &[Interval; 2]| {
        Reverse([sides[0].lo(), sides[0].hi(), sides[1].lo(), sides[1].hi()].map(f64::to_bits))
    };
    let mut open = BinaryHeap::from([key(&domain())]);
    while let Some(Reverse(bits)) = open.pop() {
        let [left, right, bottom, top] = bits.map(f64::from_bits);
        let mut sides = [Interval::new(left, right), Interval::new(bottom, top)];
        let widest = usize::from(sides[1].width() > sides[0].width());
        if sides[widest].width() <= TOLERANCE {
            return left;
        }
        let halves = sides[widest].bisect().expect("wider than the tolerance");
        for half in [halves.0, halves.1] {
            sides[widest] = half;
            let mut narrowed = sides;
            if contract(&mut narrowed) {
                open.push(key(&narrowed));
            }
        }
    }
    f64::INFINITY
}

/// A box around what a constraint forbids.
fn reach(constraint: &Formula) -> [Interval; 2] {
    let negation = FormulaTape::compile(&!constraint.clone(), &NAMES, ()).expect("over x and y");
    let mut reach = [Interval::ENTIRE; 2];
    assert!(negation.contract(&mut reach, &mut Scratch::default()));
    reach
}

/// Asks only the discs of the four lattice points around the anchor.
struct Indexed(Vec<FormulaConstraint>);

impl Inflater for Indexed {
    fn inflate(&mut self, anchor: &[Interval], area: &mut [Interval]) -> bool {
        self.0.inflate(anchor, area)
    }

    fn propose(&mut self, _: usize, work: &mut WorkingArea) {
        let [column, row] = [0, 1].map(|axis| work.anchor()[axis].lo() as usize);
        for column in column..COLUMNS.min(column + 2) {
            for index in (row..ROWS.min(row + 2)).map(|row| column * ROWS + row) {
                self.0[index].propose(index, work);
            }
        }
    }
}

fn by_sweeping(sweeper: &mut Sweeper, inflater: &mut impl Inflater) -> f64 {
    let mut domain = domain();
    sweeper.prune_min(&mut domain, 0, inflater, &mut ());
    domain[0].lo()
}

fn sweeper(method: Method) -> Sweeper {
    let mut sweeper = Sweeper::default();
    sweeper.settings.method = method;
    (sweeper.settings.floor, sweeper.settings.relative_floor) = (TOLERANCE / 4.0, 0.0);
    sweeper
}

fn main() {
    let formulas = constraints();
    let tapes: Vec<_> = shuffled(&formulas)
        .map(|formula| FormulaTape::compile(formula, &NAMES, ()).expect("over x and y"))
        .collect();
    let inflater = |formula| FormulaConstraint::new(formula, &NAMES, ()).expect("over x and y");
    let mut scratch = Scratch::default();
    let reaches: Vec<_> = shuffled(&formulas).map(reach).collect();
    let mut plain =
        || by_bisection(|sides| tapes.iter().all(|tape| tape.contract(sides, &mut scratch)));
    let expected = plain();

    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("leftmost");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    let mut bench = |name: &str, leftmost: &mut dyn FnMut() -> f64| {
        let found = leftmost();
        assert!(
            (found - expected).abs() <= TOLERANCE,
            "{name} gives {found}, not {expected}"
        );
        group.bench_function(name, |bencher| bencher.iter(|| black_box(leftmost())));
    };
    bench("hc4-bisection", &mut plain);
    bench("hc4-bisection-boxed", &mut || {
        by_bisection(|sides| {
            let is_far = |reach: &[Interval; 2], sides: &[Interval; 2]| {
                reach[0].is_disjoint(&sides[0]) || reach[1].is_disjoint(&sides[1])
            };
            tapes
                .iter()
                .zip(&reaches)
                .all(|(tape, reach)| is_far(reach, sides) || tape.contract(sides, &mut scratch))
        })
    });
    for (name, method) in [
        ("algorithm-1", Method::Strips),
        ("frontier", Method::Frontier),
    ] {
        let (mut sweeper, mut all) = (
            sweeper(method),
            shuffled(&formulas).map(inflater).collect::<Vec<_>>(),
        );
        bench(name, &mut || by_sweeping(&mut sweeper, &mut all));
    }
    let (mut sweeper, mut indexed) = (
        sweeper(Method::Frontier),
        Indexed(formulas.iter().map(inflater).collect()),
    );
    bench("frontier-indexed", &mut || {
        by_sweeping(&mut sweeper, &mut indexed)
    });
    group.finish();
    criterion.final_summary();
}
