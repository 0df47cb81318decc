//! What was counted, and the report in Markdown.

use std::collections::BTreeMap;
use std::fmt;

use crate::check::FORMULA_ROWS;
use crate::oracle::JUDGES;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub claims: u64,
    pub points: u64,
    /// Points that no judge could decide.
    pub undecided: u64,
    pub unsound: u64,
    pub loose: u64,
    /// Bounded enclosures on doubles, and how they compare with the tightest.
    pub enclosures: u64,
    pub tightest: u64,
    pub widest_excess: u64,
    /// Inflated bounds short of the area, and how many are proved unable to move by one double.
    pub bounds: u64,
    pub maximal: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    rows: BTreeMap<&'static str, Row>,
    /// How many points each judge confirmed.
    pub verdicts: [u64; JUDGES.len()],
}

impl Tally {
    pub fn row(&mut self, name: &'static str) -> &mut Row {
        self.rows.entry(name).or_default()
    }

    pub fn total(&self, count: fn(&Row) -> u64) -> u64 {
        self.rows.values().map(count).sum()
    }

    pub fn absorb(&mut self, other: Self) {
        for (name, other) in other.rows {
            let row = self.row(name);
            macro_rules! add {
                ($($count:ident)*) => { $(row.$count += other.$count;)* };
            }
            add!(claims points undecided unsound loose enclosures tightest bounds maximal);
            row.widest_excess = row.widest_excess.max(other.widest_excess);
        }
        self.verdicts
            .iter_mut()
            .zip(other.verdicts)
            .for_each(|(own, other)| *own += other);
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let soundness = |name, row: &Row| {
            format!(
                "| {name:<16} | {:>7} | {:>8} | {:>9} | {:>7} |",
                row.claims, row.points, row.undecided, row.unsound
            )
        };
        let head = |first| format!("| {first:<16} |  Claims |   Points | Undecided | Unsound |");
        let rule = "|------------------|--------:|---------:|----------:|--------:|";

        writeln!(
            out,
            "{} Tightest enclosures | Most floats over |      Maximal bounds | Loose |",
            head("Operator")
        )?;
        writeln!(
            out,
            "{rule}--------------------:|-----------------:|--------------------:|------:|"
        )?;
        for (name, row) in self
            .rows
            .iter()
            .filter(|(name, _)| !FORMULA_ROWS.contains(name))
        {
            let tightest = format!("{} of {}", row.tightest, row.enclosures);
            let maximal = format!("{} of {}", row.maximal, row.bounds);
            writeln!(
                out,
                "{} {tightest:>19} | {:>16} | {maximal:>19} | {:>5} |",
                soundness(name, row),
                row.widest_excess,
                row.loose
            )?;
        }
        writeln!(out, "\n{}\n{rule}", head("On formulas"))?;
        for (name, row) in FORMULA_ROWS
            .iter()
            .filter_map(|name| self.rows.get_key_value(name))
        {
            writeln!(out, "{}", soundness(name, row))?;
        }
        writeln!(
            out,
            "\n| Judge            | Points confirmed |\n|------------------|-----------------:|"
        )?;
        JUDGES
            .iter()
            .zip(self.verdicts)
            .try_for_each(|(judge, count)| {
                writeln!(out, "| {:<16} | {count:>16} |", judge.to_string())
            })
    }
}
