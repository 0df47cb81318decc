//! Text in aligned columns.

use geost::file::printable;
use unicode_width::UnicodeWidthStr;

/// A longer cell pushes its own row aside, and not every other.
const WIDEST_COLUMN: usize = 48;

#[derive(Default)]
pub struct Table(Vec<Vec<String>>);

impl Table {
    /// Adds a row. Control characters in it are spelled out.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        self.0.push(
            cells
                .into_iter()
                .map(|cell| printable(cell.as_ref()).into_owned())
                .collect(),
        );
    }

    pub fn render(&self, indent: &str) -> String {
        let columns = self.0.iter().map(Vec::len).max().unwrap_or(0);
        let width = |column: usize| {
            // The last cell of a row has nothing to push aside.
            let cells = self
                .0
                .iter()
                .filter(|row| column + 1 < row.len())
                .map(|row| row[column].width());
            cells
                .filter(|&width| width <= WIDEST_COLUMN)
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<_> = (0..columns).map(width).collect();
        let line = |row: &Vec<String>| {
            let padded = row.iter().zip(&widths).map(|(cell, width)| {
                cell.clone() + &" ".repeat(width.saturating_sub(cell.width()) + 2)
            });
            format!("{indent}{}\n", padded.collect::<String>().trim_end())
        };
        self.0.iter().map(line).collect()
    }
}
