//! One line of the benchmark report.

use serde::{Deserialize, Serialize};

/// A measurement, printed as one line of JSON for `cargo xtask bench` to gather.
#[derive(Debug, Default, Deserialize, Serialize)]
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
#[derive(Debug, Deserialize, Serialize)]
pub struct Point {
    /// The line that it is on.
    pub series: String,
    /// The title of the x axis.
    pub x_label: String,
    /// The title of the y axis.
    pub y_label: String,
    /// Where it is across.
    pub x: f64,
    /// Where it is upward.
    pub y: f64,
}

impl Row {
    /// An empty row of a table.
    pub fn new(table: &str) -> Self {
        Self {
            table: table.to_owned(),
            ..Self::default()
        }
    }

    /// Adds a column.
    pub fn cell(mut self, column: &str, text: impl ToString) -> Self {
        self.cells.push((column.to_owned(), text.to_string()));
        self
    }

    /// Says whether the target is met.
    pub fn met(self, met: bool) -> Self {
        Self {
            met: Some(met),
            ..self
        }
    }

    /// Sets the points that it adds to the plot.
    pub fn points(self, points: Vec<Point>) -> Self {
        Self { points, ..self }
    }

    /// Writes it to standard output.
    pub fn print(self) -> anyhow::Result<()> {
        println!("{}", serde_json::to_string(&self)?);
        Ok(())
    }
}
