//! Results as JSON, and layouts as sheets.

mod json;
mod results;
mod sheet;

pub use results::{pruned_json, report_json, solution_json};
pub use sheet::{layout_csv, layout_tsv};
