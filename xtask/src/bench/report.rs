//! The report: JSON for programs, Markdown with plots for people.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use xtask::row::Row;

use super::plot;

#[derive(Default, Deserialize, Serialize)]
pub struct Report {
    pub suites: Vec<SuiteRun>,
}

/// One run of one suite.
#[derive(Deserialize, Serialize)]
pub struct SuiteRun {
    pub name: String,
    pub quick: bool,
    pub date: String,
    pub machine: String,
    pub commands: Vec<String>,
    /// What could not be run, and why.
    pub skipped: Vec<String>,
    pub rows: Vec<Row>,
}

impl Report {
    /// The report already in `folder`, so that a suite run alone replaces only its own part.
    pub fn open(folder: &Path) -> Result<Self> {
        let file = folder.join("report.json");
        if !file.exists() {
            return Ok(Self::default());
        }
        serde_json::from_str(&fs::read_to_string(&file)?)
            .with_context(|| format!("{} is not a report", file.display()))
    }

    pub fn save(&self, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder)?;
        fs::write(
            folder.join("report.json"),
            serde_json::to_string(self)? + "\n",
        )?;
        let mut page = "# Benchmark report\n\nWritten by `cargo xtask bench`. Each suite is one run; compare figures only within a suite.\n".to_owned();
        for suite in &self.suites {
            suite.write(&mut page, folder)?;
        }
        Ok(fs::write(folder.join("report.md"), page)?)
    }
}

impl SuiteRun {
    fn write(&self, page: &mut String, folder: &Path) -> Result<()> {
        let extent = if self.quick {
            "A quick slice, measured"
        } else {
            "Measured"
        };
        writeln!(
            page,
            "\n## Suite `{}`\n\n{extent} on {}: {}.",
            self.name, self.date, self.machine
        )?;
        writeln!(page, "\n```text\n{}\n```", self.commands.join("\n"))?;
        for reason in &self.skipped {
            writeln!(page, "\nSkipped: {reason}.")?;
        }
        let mut titles: Vec<&str> = Vec::new();
        for row in &self.rows {
            if !titles.contains(&row.table.as_str()) {
                titles.push(&row.table);
            }
        }
        for (index, title) in titles.into_iter().enumerate() {
            let rows: Vec<&Row> = self.rows.iter().filter(|row| row.table == title).collect();
            write!(page, "\n### {title}\n\n{}", table(&rows))?;
            let points: Vec<_> = rows.iter().flat_map(|row| &row.points).collect();
            if let Some(picture) = plot::draw(title, &points) {
                let file = format!("{}-{}.svg", self.name, index + 1);
                fs::write(folder.join(&file), picture)?;
                writeln!(page, "\n![{title}]({file})")?;
            }
        }
        Ok(())
    }
}

fn table(rows: &[&Row]) -> String {
    let has_targets = rows.iter().any(|row| row.met.is_some());
    let line = |cells: Vec<&str>, result: &str| {
        let cells: Vec<_> = cells
            .into_iter()
            .chain(has_targets.then_some(result))
            .map(|cell| cell.replace('|', "\\|"))
            .collect();
        format!("| {} |\n", cells.join(" | "))
    };
    let titles: Vec<&str> = rows[0]
        .cells
        .iter()
        .map(|(title, _)| title.as_str())
        .collect();
    let mut text = line(titles.clone(), "Result") + &line(vec!["---"; titles.len()], "---");
    for row in rows {
        text += &line(
            row.cells.iter().map(|(_, cell)| cell.as_str()).collect(),
            verdict(row),
        );
    }
    text
}

pub fn verdict(row: &Row) -> &'static str {
    match row.met {
        Some(true) => "met",
        Some(false) => "**missed**",
        None => "",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miss_is_stated_as_a_miss() {
        let row = |work: &str, met| Row::new("t").cell("Work", work).met(met);
        let expected = "| Work | Result |\n| --- | --- |\n| add | met |\n| a\\|b | **missed** |\n";
        assert_eq!(table(&[&row("add", true), &row("a|b", false)]), expected);
    }
}
