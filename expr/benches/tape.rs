//! Times of one call on typical constraints.

use std::hint::black_box;

use criterion::Criterion;
use geost_expr::{
    BatchScratch, Expr, FloatScratch, FloatTape, Formula, FormulaTape, Interval, Scratch, Truth,
    exact,
};
use geost_interval::InstructionPath;

const NAMES: [&str; 4] = ["x1", "x2", "x3", "x4"];
const DISTANCE: &str = "(x1 - x2)^2 + (x3 - x4)^2 >= 2.1^2";
const ELLIPSE: &str = "((x1*cos(x3) + x2*sin(x3))/2)^2 + (x2*cos(x3) - x1*sin(x3))^2 <= x4";
const BOXES: &str = "x1 + 1 <= x2 or x2 + 1 <= x1 or x3 + 1 <= x4 or x4 + 1 <= x3";

/// Varied boxes that `tape` narrows but does not empty, so that both passes of HC4 run.
fn narrowed_boxes(tape: &FormulaTape) -> Vec<[Interval; 4]> {
    let mut state = 1u64;
    let mut random = move || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 11) as f64 / (1u64 << 53) as f64
    };
    let boxes = std::iter::repeat_with(|| {
        std::array::from_fn(|_| {
            let lo = 2.0 * random() - 1.0;
            Interval::new(lo, lo + random())
        })
    });
    let narrows = |before: &[Interval; 4]| {
        let mut after = *before;
        tape.contract(&mut after, &mut Scratch::default()) && after != *before
    };
    boxes.filter(narrows).take(1024).collect()
}

fn on_boxes(criterion: &mut Criterion, name: &str, text: &str) {
    let formula: Formula = text.parse().unwrap();
    let tape = FormulaTape::compile(&formula, &NAMES, ()).unwrap();
    let boxes = narrowed_boxes(&tape);
    let mut boxes = boxes.iter().copied().cycle();
    let mut scratch = Scratch::default();
    criterion.bench_function(&format!("hc4/{name}"), |bencher| {
        bencher.iter(|| tape.contract(black_box(&mut boxes.next().unwrap()), &mut scratch));
    });
    criterion.bench_function(&format!("truth/{name}"), |bencher| {
        bencher.iter(|| tape.truth(black_box(&boxes.next().unwrap()), &mut scratch));
    });

    let floats = FloatTape::violation(&formula, &NAMES).unwrap();
    let (mut gradient, mut scratch) = ([0.0; 4], FloatScratch::default());
    criterion.bench_function(&format!("float_gradient/{name}"), |bencher| {
        bencher.iter(|| {
            floats.value_and_gradient(
                black_box(&[0.3, 1.1, 0.7, 0.2]),
                &mut gradient,
                &mut scratch,
            )
        });
    });
}

/// The same 1,024 boxes one by one and in lanes, on each instruction path.
fn on_each_path(criterion: &mut Criterion, name: &str, text: &str) {
    let tape = FormulaTape::compile(&text.parse().unwrap(), &NAMES, ()).unwrap();
    let boxes = narrowed_boxes(&tape);
    let (mut work, mut survive) = (boxes.clone(), vec![true; boxes.len()]);
    let mut truths = vec![Truth::Unknown; boxes.len()];
    let (single, batch) = (&mut Scratch::default(), &mut BatchScratch::default());
    for path in InstructionPath::available() {
        path.select();
        criterion.bench_function(&format!("single/{path:?}/hc4/{name}"), |bencher| {
            bencher.iter(|| {
                work.copy_from_slice(&boxes);
                work.iter_mut()
                    .map(|sides| usize::from(tape.contract(sides, single)))
                    .sum::<usize>()
            });
        });
        criterion.bench_function(&format!("lanes/{path:?}/hc4/{name}"), |bencher| {
            bencher.iter(|| {
                work.copy_from_slice(&boxes);
                tape.contract_each(work.as_flattened_mut(), &mut survive, batch);
            });
        });
        criterion.bench_function(&format!("single/{path:?}/truth/{name}"), |bencher| {
            bencher.iter(|| {
                let rows = truths.iter_mut().zip(&boxes);
                rows.for_each(|(truth, sides)| *truth = tape.truth(sides, single));
            });
        });
        criterion.bench_function(&format!("lanes/{path:?}/truth/{name}"), |bencher| {
            bencher.iter(|| tape.truth_each(boxes.as_flattened(), &mut truths, batch));
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    on_boxes(&mut criterion, "distance", DISTANCE);
    on_boxes(&mut criterion, "ellipse", ELLIPSE);
    on_boxes(&mut criterion, "boxes", BOXES);
    criterion.bench_function("compile/ellipse", |bencher| {
        bencher
            .iter(|| FormulaTape::<f64>::compile(&black_box(ELLIPSE).parse().unwrap(), &NAMES, ()));
    });
    let sine: Expr = "sin(0.7)".parse().unwrap();
    criterion.bench_function("exact/sin_128_bits", |bencher| {
        bencher.iter(|| exact::evaluate(&sine, |_| None, 128))
    });
    on_each_path(&mut criterion, "distance", DISTANCE);
    criterion.final_summary();
}
