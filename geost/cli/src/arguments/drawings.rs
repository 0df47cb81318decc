//! The flags of `import` and `nest`.

use std::path::PathBuf;

use clap::Args;
use geost::file::{Order, Unit};

use super::{Common, Solve};

#[derive(Args)]
pub struct Import {
    /// Drawings (DXF, SVG) and parts lists (CSV, xlsx, ods), or one problem of sparrow or packingsolver
    #[arg(value_name = "FILE[:COUNT]", required = true)]
    pub files: Vec<String>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub common: Common,
}

/// The first file stands where `solve` has its problem.
#[derive(Args)]
#[command(mut_arg("problem", |first| {
    let help = "A drawing (DXF, SVG) or a parts list (CSV, xlsx, ods), and how many times to cut all in it";
    first.index(1).value_name("FILE[:COUNT]").help(help)
}))]
pub struct Nest {
    /// More of them
    #[arg(value_name = "FILE[:COUNT]", index = 2)]
    pub more: Vec<String>,
    /// A size such as 2440x1220, or a drawing; without a count there are any number. May be repeated
    #[arg(long, value_name = "SIZE[:COUNT]")]
    pub sheet: Vec<String>,
    /// In place of sheets: a strip of this height, to be made short
    #[arg(long, value_name = "HEIGHT")]
    pub strip: Option<String>,
    /// The least distance between parts [default: 0]
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    pub spacing: Option<String>,
    /// The least distance from a part to the edge [default: 0]
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    pub margin: Option<String>,
    /// free, none, or degrees such as 0,90 [default: free]
    #[arg(long, value_name = "ANGLES", allow_hyphen_values = true)]
    pub rotate: Option<String>,
    /// Let parts be flipped
    #[arg(long)]
    pub mirror: bool,
    /// Write the job as a problem file, for solve, check and draw
    #[arg(long, value_name = "FILE")]
    pub save_problem: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(Args)]
pub struct Reading {
    /// The unit of the problem: mm, cm, m, in or ft [default: mm]
    #[arg(long, value_name = "UNIT")]
    unit: Option<Unit>,
    /// Overrule the drawings' own unit; also pt or px
    #[arg(long, value_name = "UNIT")]
    drawing_unit: Option<Unit>,
    /// How far a spline or an ellipse may be widened into arcs [default: follows the part's size]
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    tolerance: Option<String>,
    /// Close gaps in contours up to this wide [default: follows the drawing's size]
    #[arg(long, value_name = "GAP", allow_negative_numbers = true)]
    join: Option<String>,
    /// Read only this layer. May be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// Take this layer's lines for engraving, even where they close. May be repeated
    #[arg(long, value_name = "NAME")]
    engrave: Vec<String>,
}

impl Reading {
    pub fn order(&self, files: Vec<String>) -> Order {
        let mut order = Order::default();
        (order.files, order.unit, order.drawing_unit) = (files, self.unit, self.drawing_unit);
        (order.tolerance, order.join) = (self.tolerance.clone(), self.join.clone());
        (order.layers, order.engrave) = (self.layer.clone(), self.engrave.clone());
        order
    }
}

impl Nest {
    pub fn order(&self) -> Order {
        let first = self.solve.problem.to_string_lossy().into_owned();
        let mut order = self.reading.order([&[first], &self.more[..]].concat());
        (order.sheets, order.strip) = (self.sheet.clone(), self.strip.clone());
        (order.spacing, order.margin) = (self.spacing.clone(), self.margin.clone());
        (order.rotate, order.mirror) = (self.rotate.clone(), self.mirror);
        order
    }
}
