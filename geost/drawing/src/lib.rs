#![doc = include_str!("../README.md")]

mod artwork;
mod cut;
mod dxf;
mod entity;
mod error;
mod geometry;
pub mod limits;
mod notes;
mod options;
mod parts;
mod pen;
mod svg;
mod text;
mod tuning;
mod unit;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use artwork::{Artwork, Contour};
pub use cut::{CutFile, Pose};
pub use error::{DrawingError, DrawingFault};
use notes::Notes;
pub use notes::short;
pub use options::{Options, Role};
pub use parts::Part;
pub use unit::Unit;

/// What a drawing holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// At least one, the largest first.
    pub parts: Vec<Part>,
    /// What was ignored, joined or assumed, a line each.
    pub notes: Vec<String>,
}

/// Reads a DXF or SVG file, whichever it is. It opens no other file.
///
/// # Errors
///
/// The file is damaged, passes one of the [`limits`], or has no part or one that is not closed.
pub fn read(bytes: &[u8], options: &Options) -> Result<Drawing, DrawingError> {
    refuse_other_formats(bytes)?;
    let mut notes = Notes::default();
    let parse = || match svg::is_xml(bytes) {
        true => svg::read(bytes, options, &mut notes),
        false => dxf::read(bytes, options, &mut notes),
    };
    // The parsers are other people's, and promise no freedom from panics.
    let sketch = catch_unwind(AssertUnwindSafe(parse))
        .unwrap_or_else(|_| Err(DrawingError::damaged("the file is damaged")))?;
    let parts = parts::find(sketch, options, &mut notes)?;
    let notes = notes.into_lines();
    Ok(Drawing { parts, notes })
}

fn refuse_other_formats(bytes: &[u8]) -> Result<(), DrawingError> {
    let cause = match bytes {
        _ if bytes.trim_ascii().is_empty() => "the file is empty",
        [b'A', b'C', b'1', b'0', ..] => "this is a DWG file; save it as DXF",
        [b'%', b'P', b'D', b'F', ..] | [b'%', b'!', b'P', b'S', ..] => {
            "this is PDF or PostScript; save it as SVG or DXF"
        }
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            "this file is compressed; save it as plain SVG or DXF"
        }
        _ => return Ok(()),
    };
    Err(DrawingError::damaged(cause))
}
