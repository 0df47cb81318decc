//! The summary of `geost roots`.

use geost::{Bounds, Roots, RootsStatus};

use super::numbers::{about, counted, range};
use super::{first_rows, page};

/// With `every_digit`, roots are shown as their ranges too.
pub fn roots(found: &Roots, every_digit: bool) -> String {
    let proved = counted(found.roots.len(), "root");
    let finding = match (found.status, found.undecided.len()) {
        (RootsStatus::Infeasible, _) => "proved that there is no root".to_owned(),
        (_, 0) => format!("{proved}, and proved that there is no other"),
        (_, 1) => format!("{proved} proved, and 1 box undecided"),
        (_, count) => format!("{proved} proved, and {count} boxes undecided"),
    };
    let row = |sides: &Vec<Bounds>, every_digit: bool| -> Vec<String> {
        let cell = |(name, side): (&String, &Bounds)| match every_digit {
            true => format!("{name} in {}", range(side)),
            false => format!("{name} {}", about(side)),
        };
        found.names.iter().zip(sides).map(cell).collect()
    };
    let undecided =
        |sides: &Vec<Bounds>| [vec!["undecided:".to_owned()], row(sides, true)].concat();
    page(
        &format!("{}: {finding} ({:.2} s)", found.status, found.stats.seconds),
        found.message.as_deref(),
        &[
            first_rows(&found.roots, |sides| row(sides, every_digit)),
            first_rows(&found.undecided, undecided),
        ],
    )
}
