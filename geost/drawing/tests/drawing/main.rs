//! Drawings made up here, whose parts are known.

mod bad_input;
mod covers;
mod dxf;
mod svg;

use std::f64::consts::PI;

use geost_drawing::{Contour, Drawing, Options, Part};

/// Groups written as `code=value`, with spaces between them.
fn groups(text: &str) -> String {
    let lines = |group: &str| group.replacen('=', "\n", 1) + "\n";
    text.split_whitespace().map(lines).collect()
}

fn dxf_with(sections: &str, entities: &str) -> String {
    groups(&format!(
        "{sections} 0=SECTION 2=ENTITIES {entities} 0=ENDSEC 0=EOF"
    ))
}

fn dxf(entities: &str) -> String {
    dxf_with("0=SECTION 2=HEADER 9=$INSUNITS 70=4 0=ENDSEC", entities)
}

fn svg(elements: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='500mm' height='500mm' viewBox='0 0 500 500'>{elements}</svg>"
    )
}

#[track_caller]
fn read(file: &str) -> Drawing {
    geost_drawing::read(file.as_bytes(), &Options::default()).unwrap()
}

#[track_caller]
fn assert_refused(file: &str, cause: &str) {
    let error = geost_drawing::read(file.as_bytes(), &Options::default()).unwrap_err();
    assert!(
        error.cause.contains(cause),
        "expected `{cause}` in: {error}"
    );
}

#[track_caller]
fn assert_notes(drawing: &Drawing, words: &[&str]) {
    let notes = drawing.notes.join("\n");
    words
        .iter()
        .for_each(|word| assert!(notes.contains(word), "expected `{word}` in: {notes}"));
}

fn area(contour: &Contour) -> f64 {
    match contour {
        Contour::Circle { radius, .. } => PI * radius * radius,
        Contour::Polygon(corners) => {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let swept = edges.map(|(&[x, y, bulge], &[u, v, _])| {
                let angle = 4.0 * bulge.atan();
                let radius = (u - x).hypot(v - y) / (2.0 * (angle / 2.0).sin());
                x * v - y * u
                    + if bulge == 0.0 {
                        0.0
                    } else {
                        radius * radius * (angle - angle.sin())
                    }
            });
            swept.sum::<f64>().abs() / 2.0
        }
    }
}

#[track_caller]
fn assert_part(part: &Part, copies: usize, holes: usize, net_area: f64) {
    assert_eq!((part.copies.len(), part.holes.len()), (copies, holes));
    let found = area(&part.outline) - part.holes.iter().map(area).sum::<f64>();
    assert!(
        (found / net_area - 1.0).abs() < 1e-4,
        "{found} is not {net_area}"
    );
}
