//! The cost and the gain of the growth pass on a rotated ellipse. `--json` prints one line of JSON.

#[path = "../benches/workload/mod.rs"]
mod workload;

use std::time::Instant;

use geost_inner_inflate::{FormulaInflater, Scratch};
use geost_interval::Interval;

use workload::{Query, ROTATED_ELLIPSE, compile, queries};

const QUERIES: usize = 3000;

type Method = fn(&FormulaInflater, &[Interval], &mut [Interval], &mut Scratch) -> bool;

/// The boxes, and the nanoseconds that one took in the quickest of a few rounds.
fn measure(ellipse: &FormulaInflater, queries: &[Query], method: Method) -> (Vec<Query>, f64) {
    let (mut found, mut scratch) = (queries.to_vec(), Scratch::default());
    let mut seconds = f64::INFINITY;
    for _ in 0..5 {
        found.copy_from_slice(queries);
        let start = Instant::now();
        for (anchor, area) in &mut found {
            method(ellipse, anchor, area, &mut scratch);
        }
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    (found, seconds * 1e9 / queries.len() as f64)
}

/// How far the loosest face of a box could still move, in widths of the box. The ellipse is convex,
/// so a box is inside it when its corners are.
fn room_left(ellipse: &FormulaInflater, found: &[Interval; 2], area: &[Interval; 2]) -> f64 {
    let mut scratch = Scratch::default();
    let mut room = |axis: usize, face: f64, limit: f64| {
        let mut is_inside = |position: f64| {
            let across = found[1 - axis];
            [across.lo(), across.hi()].into_iter().all(|other| {
                let mut corner = [Interval::point(other); 2];
                corner[axis] = Interval::point(position);
                ellipse.forbidden(&corner.clone(), &mut corner, &mut scratch)
            })
        };
        let (mut inside, mut outside) = (face, limit);
        for _ in 0..40 {
            let middle = inside.midpoint(outside);
            *(if is_inside(middle) {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        (inside - face).abs() / found[axis].width()
    };
    let faces = [0, 1].map(|axis| {
        let lower = room(axis, found[axis].lo(), area[axis].lo());
        lower.max(room(axis, found[axis].hi(), area[axis].hi()))
    });
    faces[0].max(faces[1])
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() {
    let ellipse = compile(ROTATED_ELLIPSE);
    let queries = queries(&ellipse, QUERIES);
    let (plain, plain_ns) = measure(&ellipse, &queries, FormulaInflater::forbidden);
    let (grown, grown_ns) = measure(&ellipse, &queries, FormulaInflater::forbidden_grown);

    let size = |(_, [x, y]): &Query| x.width() * y.width();
    let gain = median(grown.iter().zip(&plain).map(|(a, b)| size(a) / size(b)));
    let [plain_room, grown_room] = [plain, grown].map(|boxes| {
        let pairs = boxes.iter().zip(&queries);
        median(pairs.map(|((_, found), (_, area))| room_left(&ellipse, found, area)))
    });
    let cost = grown_ns / plain_ns;

    if std::env::args().any(|argument| argument == "--json") {
        println!(
            "{{\"queries\":{QUERIES},\"plain_ns\":{plain_ns:.0},\"grown_ns\":{grown_ns:.0},\
             \"cost_ratio\":{cost:.2},\"median_area_gain\":{gain:.3},\
             \"plain_room_widths\":{plain_room:.3},\"grown_room_widths\":{grown_room:.3}}}"
        );
    } else {
        println!("{QUERIES} forbidden boxes in a rotated ellipse");
        println!("        ns a box   room left on the loosest face (median, in widths)");
        println!("plain {plain_ns:10.0}   {plain_room:.3}");
        println!("grown {grown_ns:10.0}   {grown_room:.3}");
        println!("Growth takes {cost:.1} times as long, for {gain:.2} times the median area.");
    }
}
