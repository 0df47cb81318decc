//! A layout as a sheet, with one placement a row.

use geost_interval::Rational;
use geost_shape::decimal::exact_text;

use crate::file::layout::columns::{AXES, MATRIX, UNKNOWN_PREFIX};
use crate::file::sheet::name;
use crate::{Layout, Placement, Problem};

/// A layout as comma-separated values. It reads back exactly, and no cell is a formula.
pub fn layout_csv(problem: &Problem, layout: &Layout) -> String {
    sheet(problem, layout, ",")
}

/// The same as [`layout_csv`], separated by tabs.
pub fn layout_tsv(problem: &Problem, layout: &Layout) -> String {
    sheet(problem, layout, "\t")
}

type CellOf<'a> = Box<dyn Fn(&Placement) -> Option<String> + 'a>;

fn sheet(problem: &Problem, layout: &Layout, separator: &str) -> String {
    let columns = columns(problem, layout);
    let row =
        |pose: Vec<String>, unknowns: Vec<String>| [pose, unknowns].concat().join(separator) + "\n";
    let mut text = row(
        columns
            .iter()
            .map(|(heading, _)| (*heading).to_owned())
            .collect(),
        layout
            .unknowns
            .keys()
            .map(|unknown| quoted(&format!("{UNKNOWN_PREFIX}{}", name::encode(unknown))))
            .collect(),
    );
    // The unknowns stand in the first row, which is there for them even when nothing is placed.
    let mut values: Vec<_> = layout.unknowns.values().map(number).collect();
    if layout.placements.is_empty() && !values.is_empty() {
        text += &row(vec![String::new(); columns.len()], values.clone());
    }
    for placement in &layout.placements {
        let pose = columns
            .iter()
            .map(|(_, cell)| cell(placement).unwrap_or_default())
            .collect();
        text += &row(
            pose,
            std::mem::replace(&mut values, vec![String::new(); layout.unknowns.len()]),
        );
    }
    // Without the mark, spreadsheets take the text for a legacy code page.
    if text.is_ascii() {
        text
    } else {
        format!("\u{feff}{text}")
    }
}

fn columns<'a>(problem: &Problem, layout: &'a Layout) -> Vec<(&'static str, CellOf<'a>)> {
    let mut columns: Vec<(_, CellOf)> = vec![
        (
            "object",
            Box::new(|placement| Some(quoted(&name::encode(&placement.object)))),
        ),
        (
            "copy",
            Box::new(|placement| Some(placement.copy.to_string())),
        ),
    ];
    for (axis, heading) in AXES.into_iter().enumerate().take(problem.dimensions()) {
        columns.push((
            heading,
            Box::new(move |placement| placement.position.get(axis).map(number)),
        ));
    }
    let mut optional: Vec<(_, CellOf)> = vec![(
        "angle",
        Box::new(|placement| placement.angle.as_ref().map(number)),
    )];
    for (rank, heading) in MATRIX.into_iter().enumerate() {
        optional.push((
            heading,
            Box::new(move |placement| {
                Some(number(&placement.rotation.as_ref()?[rank / 3][rank % 3]))
            }),
        ));
    }
    optional.push((
        "variant",
        Box::new(|placement| placement.variant.map(|variant| variant.to_string())),
    ));
    optional.push((
        "start",
        Box::new(|placement| placement.start.as_ref().map(number)),
    ));
    optional.push((
        "mirrored",
        Box::new(|placement| placement.mirrored.then(|| "true".to_owned())),
    ));
    optional.push((
        "container",
        Box::new(|placement| placement.container.map(|container| container.to_string())),
    ));
    optional.push((
        "stock",
        Box::new(|placement| {
            let container = layout.containers.get(placement.container.unwrap_or(0))?;
            Some(quoted(&name::encode(&container.stock)))
        }),
    ));
    optional.retain(|(_, cell)| {
        layout
            .placements
            .iter()
            .any(|placement| cell(placement).is_some())
    });
    columns.extend(optional);
    columns
}

fn number(value: &Rational) -> String {
    let text = exact_text(value);
    if text.contains('/') {
        format!("'{text}")
    } else {
        text
    }
}

/// Quotes against every usual separator, since the reader's locale decides which one splits.
fn quoted(text: &str) -> String {
    if text.contains([',', ';', '|', '"']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}
