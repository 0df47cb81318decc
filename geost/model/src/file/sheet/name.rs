//! Names in cells: never a formula, and read back exactly.

use std::borrow::Cow;

use crate::file::escape::{is_active, json_string};

/// What makes a spreadsheet evaluate a cell, and the marks that this module gives a meaning.
const GUARDED: [char; 10] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\'', '#'];

/// Puts an apostrophe before a name that needs one. A name that a cell could not hold as it is
/// follows the apostrophe as a JSON string.
pub(crate) fn encode(name: &str) -> Cow<'_, str> {
    let is_fragile =
        name.is_empty() || name.trim() != name || name.starts_with('"') || name.contains(is_active);
    if is_fragile {
        format!("'{}", json_string(name)).into()
    } else if name.starts_with(GUARDED) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

pub(super) fn decode(cell: Cow<'_, str>) -> Cow<'_, str> {
    match cell.strip_prefix('\'') {
        Some(rest) if rest.starts_with(GUARDED) => rest.to_owned().into(),
        Some(rest) => serde_json::from_str::<String>(rest).map_or(cell, Cow::Owned),
        None => cell,
    }
}
