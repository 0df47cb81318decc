//! The columns of a layout in a sheet.

use geost_shape::limits::DIMENSIONS;

/// The coordinates of the position.
pub(crate) const AXES: [&str; DIMENSIONS] = [
    "x", "y", "z", "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15",
    "x16", "x17", "x18", "x19", "x20", "x21", "x22", "x23", "x24", "x25", "x26", "x27", "x28",
    "x29", "x30", "x31", "x32",
];

/// The entries of a 3D rotation, by rows.
pub(crate) const MATRIX: [&str; 9] = [
    "r11", "r12", "r13", "r21", "r22", "r23", "r31", "r32", "r33",
];

/// Starts the name of a column that holds an unknown.
pub(crate) const UNKNOWN_PREFIX: &str = "unknowns.";
