//! One line of the benchmark report.

use serde::Serialize;

/// A measurement, printed as one line of JSON for `cargo xtask bench` to gather.
#[derive(Debug, Default, Serialize)]
pub struct Row {
    /// The title of the table that it belongs to.
    pub table: String,
    /// Column titles with their texts, the same titles for every row of a table.
    pub cells: Vec<(String, String)>,
    /// Whether its target is met, when it has one.
    pub met: Option<bool>,
    /// Points for the table's plot.
    pub points: Vec<Point>,
}

/// A point of a plot. The y axis is logarithmic.
#[derive(Debug, Serialize)]
pub struct Point {
    pub series: String,
    pub x_label: &'static str,
    pub y_label: &'static str,
    pub x: f64,
    pub y: f64,
}

impl Row {
    pub fn new(table: &str) -> Self {
        Self {
            table: table.to_owned(),
            ..Self::default()
        }
    }

    pub fn cell(mut self, column: &str, text: impl ToString) -> Self {
        self.cells.push((column.to_owned(), text.to_string()));
        self
    }

    pub fn met(self, met: bool) -> Self {
        Self {
            met: Some(met),
            ..self
        }
    }

    pub fn points(self, points: Vec<Point>) -> Self {
        Self { points, ..self }
    }

    pub fn print(self) -> anyhow::Result<()> {
        println!("{}", serde_json::to_string(&self)?);
        Ok(())
    }
}
