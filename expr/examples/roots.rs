//! Encloses every point where a circle meets a sine wave, by HC4 and bisection.

use geost_expr::{Formula, FormulaTape, Interval, Scratch};

const WIDTH: f64 = 1e-12;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let system: Formula = "x² + y² = 4 and y = 2*sin(3*x)".parse()?;
    let tape = FormulaTape::<f64>::compile(&system, &["x", "y"], ())?;
    let mut scratch = Scratch::default();
    let mut pending = vec![[Interval::ENTIRE; 2]];
    let mut clusters: Vec<[Interval; 2]> = Vec::new();

    while let Some(mut domain) = pending.pop() {
        if !tape.contract(&mut domain, &mut scratch) {
            continue;
        }
        let [x, y] = domain;
        match (
            x.bisect().filter(|_| x.width() > WIDTH),
            clusters.last_mut(),
        ) {
            (Some((left, right)), _) => pending.extend([[right, y], [left, y]]),
            (None, Some(last)) if x.lo() - last[0].hi() < 10.0 * WIDTH => {
                *last = [last[0].hull(&x), last[1].hull(&y)]
            }
            (None, _) => clusters.push(domain),
        }
    }

    println!("Every solution of {system} is in one of these boxes:");
    for [x, y] in clusters {
        println!("  x in {x:?}, y in {y:?}");
    }
    Ok(())
}
