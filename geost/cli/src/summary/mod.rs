//! The short text that a person reads. Its first word is the status.

pub mod numbers;
mod origin;
mod paving;
mod roots;
mod solution;
pub mod table;

use geost::{Domain, Pruned, Report, Verdict, Violation};
use numbers::{counted, grouped, range, short};
pub use origin::origin;
pub use paving::paving;
pub use roots::roots;
pub use solution::solution;
use table::Table;

/// The most rows of one list. A list only just longer is shown whole.
const ROWS: usize = 10;

/// The first few of `items`, and how many more there are.
fn first_rows<T>(items: &[T], row: impl Fn(&T) -> Vec<String>) -> Table {
    let shown = if items.len() <= ROWS + 2 {
        items.len()
    } else {
        ROWS
    };
    let mut table = Table::default();
    items[..shown].iter().for_each(|item| table.row(row(item)));
    if shown < items.len() {
        table.row([format!(
            "… and {} more; --json lists them all",
            grouped((items.len() - shown) as u64)
        )]);
    }
    table
}

/// A headline, and below it each table that has rows.
fn page(headline: &str, message: Option<&str>, tables: &[Table]) -> String {
    let mut text = format!("{headline}\n");
    if let Some(message) = message {
        text += &format!("{}\n", geost::file::printable(message));
    }
    for block in tables
        .iter()
        .map(|table| table.render("  "))
        .filter(|block| !block.is_empty())
    {
        text += &format!("\n{block}");
    }
    text
}

pub fn report(report: &Report) -> String {
    let headline = match report.verdict {
        Verdict::Valid => "valid: every condition is proved to hold".to_owned(),
        Verdict::Invalid => format!(
            "invalid: {} proved",
            counted(report.violations.len(), "violation")
        ),
        Verdict::Unknown => format!(
            "unknown: {} neither proved nor refuted",
            counted(report.undecided.len(), "condition")
        ),
    };
    let mut facts = Table::default();
    if let Some(objective) = &report.objective {
        facts.row(["objective", &short(objective)]);
    }
    let messages = |prefix: &str, list: &[Violation]| {
        first_rows(list, |violation| {
            vec![format!("{prefix}{}", violation.message)]
        })
    };
    page(
        &headline,
        None,
        &[
            messages("", &report.violations),
            messages("undecided: ", &report.undecided),
            facts,
        ],
    )
}

/// Every domain, however many: they are what was asked for.
pub fn pruned(pruned: &Pruned) -> String {
    let headline = if pruned.infeasible {
        "infeasible: proved, since a domain became empty"
    } else {
        "pruned: no solution lies outside these domains"
    };
    let (mut unknowns, mut domains) = (Table::default(), Table::default());
    for (name, bounds) in &pruned.unknowns {
        unknowns.row([name, &range(bounds)]);
    }
    for domain in &pruned.domains {
        domains.row(domain_row(domain));
    }
    page(headline, pruned.message.as_deref(), &[unknowns, domains])
}

fn domain_row(domain: &Domain) -> Vec<String> {
    let mut row = vec![domain.of.to_string()];
    if domain.position.is_empty() {
        row.push("has no place".to_owned());
        return row;
    }
    row.push(
        domain
            .position
            .iter()
            .map(range)
            .collect::<Vec<_>>()
            .join(" × "),
    );
    row.extend(
        domain
            .angle
            .as_ref()
            .map(|angle| format!("angle {}", range(angle))),
    );
    row.extend(
        domain
            .start
            .as_ref()
            .map(|start| format!("start {}", range(start))),
    );
    row.extend(
        domain
            .variants
            .as_ref()
            .map(|variants| format!("variants {variants:?}")),
    );
    row
}
