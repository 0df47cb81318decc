//! Certifying layouts whose gaps are a millionth of the objects' size.

use criterion::Criterion;
use geost_check::{CheckOptions, Verdict};
use geost_expr::parse_decimal;
use geost_model::{Layout, Object, Placement, Problem};
use geost_shape::Shape;

const GAP: f64 = 1e-6;

/// Copies of a shape `|x/a|^power + |y/b|^power <= 1`, all at one angle, in the lattice where each
/// nearly touches six others.
fn lattice(shape: Shape, [a, b]: [f64; 2], power: f64, count: usize) -> (Problem, Layout) {
    let degrees = 25.0_f64;
    let (sine, cosine) = degrees.to_radians().sin_cos();
    let rise = 2.0 * b * (1.0 - 0.5_f64.powf(power)).powf(power.recip());
    let side = count.isqrt();
    let number = |value: f64| parse_decimal(&format!("{value:.12}")).expect("it is finite");
    let placements = (0..count).map(|copy| {
        let (row, column) = (copy / side, copy % side);
        let [x, y] =
            [a * (2 * column + row % 2) as f64, rise * row as f64].map(|entry| entry * (1.0 + GAP));
        let mut placement = Placement::new(
            "part",
            copy,
            [cosine * x - sine * y, sine * x + cosine * y].map(number),
        );
        placement.angle = Some(number(degrees));
        placement
    });
    let problem = Problem::builder()
        .container(Shape::ball(4 * side))
        .object(Object::new("part", shape).count(count).rotate_freely());
    (
        problem.build().expect("it is a sound problem"),
        Layout::new(placements),
    )
}

fn main() {
    let squircle = Shape::formula("x^4 + (y/0.6)^4 <= 1", [[-1.1, 1.1], [-0.7, 0.7]]);
    let cases = [
        (
            "certify/100 ellipses",
            lattice(Shape::ellipsoid([1.0, 0.6]), [1.0, 0.6], 2.0, 100),
        ),
        (
            "certify/100 formula shapes",
            lattice(squircle, [1.0, 0.6], 4.0, 100),
        ),
        (
            "certify/1000 discs",
            lattice(Shape::ball(1), [1.0, 1.0], 2.0, 1000),
        ),
    ];
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (name, (problem, layout)) in &cases {
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| {
                let report = geost_check::check(problem, layout, &CheckOptions::default());
                assert_eq!(report.map(|report| report.verdict), Ok(Verdict::Valid));
            });
        });
    }
    criterion.final_summary();
}
