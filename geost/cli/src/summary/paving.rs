//! A paving, for a person.

use geost::file::printable;
use geost::{Interval, Paving, PavingStatus};

use super::numbers::{approximate, grouped};
use super::page;
use super::table::Table;

/// With an `object`, the paving is of the poses of one more copy.
pub fn paving(paving: &Paving, object: Option<&str>) -> String {
    let has_inner = paving.inner().len() > 0;
    let finding = match (object.map(printable), paving.status, has_inner) {
        (None, PavingStatus::Infeasible, _) => "there is no solution".to_owned(),
        (None, _, true) => "there are solutions".to_owned(),
        (None, _, false) => "any solution lies in the undecided boxes".to_owned(),
        (Some(name), PavingStatus::Infeasible, _) => {
            format!("there is no room for one more {name}")
        }
        (Some(name), _, true) => format!("there is room for one more {name}"),
        (Some(name), _, false) => {
            format!("any room for one more {name} lies in the undecided boxes")
        }
    };
    let (mut volumes, mut ranges) = (Table::default(), Table::default());
    if paving.status != PavingStatus::Infeasible {
        for (kind, count, volume) in [
            ("inner", paving.inner().len(), paving.inner_volume),
            (
                "undecided",
                paving.undecided().len(),
                paving.undecided_volume,
            ),
        ] {
            let boxes = format!(
                "{} box{}",
                grouped(count as u64),
                if count == 1 { "" } else { "es" }
            );
            volumes.row([
                kind.to_owned(),
                boxes,
                format!("volume {}", approximate(volume)),
            ]);
        }
        for (index, axis) in paving.axes().iter().enumerate() {
            let sides = paving
                .inner()
                .chain(paving.undecided())
                .map(|sides| sides[index]);
            let hull = sides.fold(Interval::EMPTY, |hull, side| hull.hull(&side));
            ranges.row([
                printable(axis.name()).into_owned(),
                format!("within {}", outward(&hull, axis.width())),
            ]);
        }
    }
    let headline = format!("{}: {finding}", paving.status);
    page(&headline, paving.message.as_deref(), &[volumes, ranges])
}

/// To a tenth of the width of the undecided boxes, where that is short.
fn outward(side: &Interval, width: f64) -> String {
    let places = 1.0 - width.log10().floor();
    if (0.0..12.0).contains(&places) && side.mag() < 1e12 {
        format!("{side:.0$}", places as usize)
    } else {
        side.to_string()
    }
}
