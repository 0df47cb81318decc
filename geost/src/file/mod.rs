//! Reads problems and layouts from TOML, JSON and CSV, and writes results.
//!
//! An [`Order`] makes a problem of drawings and parts lists, and [`cut_files`] gives its layout back as drawings.
//!
//! A number means the decimal that was typed. Every refusal is a [`FileError`] that names its
//! cause and its line.
//!
//! ```
//! use geost::{Problem, file::Source};
//!
//! let problem: Problem = r#"
//!     container = { shape = "box", size = [0.2, 0.1] }
//!     object = [{ name = "tile", shape = "box", size = [0.1, 0.1], count = 2 }]
//! "#
//! .parse()?;
//! let layout = Source::from_bytes("tiles.csv", b"object;copy;x;y\ntile;0;0;0\ntile;1;0,1;0")?.layout()?;
//! assert_eq!(geost::file::layout_csv(&problem, &layout), "object,copy,x,y\ntile,0,0,0\ntile,1,0.1,0\n");
//!
//! let error = "clearence = 1".parse::<Problem>().unwrap_err();
//! assert!(error.cause.ends_with("did you mean `clearance`?"));
//! # Ok::<(), geost::file::FileError>(())
//! ```

mod cut;
mod json;
mod paving;
mod proofs;
mod results;
#[cfg(test)]
mod tests;

pub use cut::{CutError, cut_files};
pub use geost_drawing::{
    Artwork, CutFile, Pose, Unit, limits as drawing_limits, short as short_length,
};
pub use geost_model::file::{
    FORMAT, FileError, FileFault, FileSummary, Import, Job, Location, Order, Origin,
    PROBLEM_SCHEMA, PartSummary, Source, layout_csv, layout_tsv, printable, read_layout,
    read_problem,
};
pub use paving::paving_json;
pub use proofs::{advanced_json, shards_json, verification_json};
pub use results::{pruned_json, report_json, roots_json, solution_json};
