//! Safe bounds against the vertices of a polygon, in exact arithmetic.

use geost_interval::{Interval, Rational, Scalar};
use geost_system::{LinearProgram, Relaxed};
use rand::Rng;

use crate::support::{cases, fraction, holds};

/// The corners of the points with `a*x + b*y <= c` for each row.
fn vertices(rows: &[[Rational; 3]]) -> Vec<[Rational; 2]> {
    let pairs = rows.iter().flat_map(|p| rows.iter().map(move |q| (p, q)));
    let crossings = pairs.filter_map(|([a, b, c], [d, e, f])| {
        let size = Some(a * e - b * d).filter(|size| *size > fraction(0, 1))?;
        Some([(c * e - b * f) / &size, (a * f - c * d) / &size])
    });
    crossings
        .filter(|[x, y]| rows.iter().all(|[a, b, c]| a * x + b * y <= *c))
        .collect()
}

#[test]
fn bounds_are_true_and_tight_whatever_the_multipliers() {
    let mut refuted = 0;
    for mut random in cases(150) {
        let mut program = LinearProgram::new(vec![Interval::new(-9.0, 9.0); 2]);
        let walls = [[1, 0, 9], [-1, 0, 9], [0, 1, 9], [0, -1, 9]];
        let mut rows = walls.map(|row| row.map(|x| fraction(x, 1))).to_vec();
        for _ in 0..4 {
            let row =
                [3, 7, 1].map(|denominator| fraction(random.random_range(-9..=9), denominator));
            let [a, b, c] = row
                .each_ref()
                .map(|x| Interval::<f64>::from_rational(x, ()));
            program.add_row([(0, a), (1, b)], Interval::at_most(c.hi()));
            rows.push(row);
        }
        let (corners, mut solver) = (vertices(&rows), program.solver());
        for (column, sign) in [(0, 1), (0, -1), (1, 1)] {
            let cost = [(column, sign as f64)];
            let least = corners
                .iter()
                .map(|corner| &corner[column] * fraction(sign, 1))
                .min();
            match (solver.minimize(&cost), least) {
                (Relaxed::Infeasible(_), None) => refuted += 1,
                (Relaxed::Bounded(dual), Some(least)) => {
                    let slack = &least - dual.bound.to_rational().unwrap();
                    assert!(fraction(0, 1) <= slack && slack < fraction(1, 1_000_000));
                    let ranges = program.ranges_below(&dual, dual.bound + 1e-5);
                    let mut best = corners
                        .iter()
                        .filter(|x| &x[column] * fraction(sign, 1) == least);
                    assert!(best.all(|corner| holds(&ranges, corner)));
                    let wild = vec![
                        random.random_range(-3.0..3.0),
                        f64::NAN,
                        -1.0,
                        f64::INFINITY,
                    ];
                    assert!(!program.is_refuted_by(&wild));
                    assert!(program.bound_by(&cost, wild).bound.to_rational().unwrap() <= least);
                }
                (outcome, least) => panic!("{outcome:?} for {least:?}: {rows:?}"),
            }
        }
    }
    assert!(refuted > 30);
}
