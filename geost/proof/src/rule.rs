//! The shortcuts of a proof, each of which can be switched off.

use std::fmt;

/// A way to shorten a proof. Switching one off costs time, and never changes a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PruningRule {
    // Checkpoints store these numbers: a new rule takes the next one.
    /// Identical copies are taken in one order only.
    CopyOrder = 0,
    /// Of the container's mirror images and turns of a layout, one is searched.
    ContainerSymmetry = 1,
    /// Of the orientations that give the same solid, one is searched.
    ShapeSymmetry = 2,
    /// Copies are dealt to cells that cannot hold two. Needs [`CopyOrder`](Self::CopyOrder).
    Cells = 3,
    /// The parts cannot have more volume than the container, at any time.
    Volume = 4,
    /// Only so many balls of a given size fit, by Oler's inequality or by counting cells.
    Count = 5,
    /// Boxes cannot load a slice of the container past its cross-section.
    SliceLoad = 6,
    /// If a part or the largest few do not fit alone, the whole does not.
    LargestParts = 7,
    /// Discs in a box or a circle get convex polygons as domains.
    DiscOutlines = 8,
    /// The objective is bounded by its slopes.
    MeanValue = 9,
    /// Tight packings of boxes, and of shapes made of boxes, are also searched cell by cell.
    Raster = 10,
}

impl PruningRule {
    /// Every rule.
    pub const ALL: &[Self] = &[
        Self::CopyOrder,
        Self::ContainerSymmetry,
        Self::ShapeSymmetry,
        Self::Cells,
        Self::Volume,
        Self::Count,
        Self::SliceLoad,
        Self::LargestParts,
        Self::DiscOutlines,
        Self::MeanValue,
        Self::Raster,
    ];

    /// Its name in lower case with hyphens, such as `copy-order`.
    pub fn name(self) -> &'static str {
        match self {
            Self::CopyOrder => "copy-order",
            Self::ContainerSymmetry => "container-symmetry",
            Self::ShapeSymmetry => "shape-symmetry",
            Self::Cells => "cells",
            Self::Volume => "volume",
            Self::Count => "count",
            Self::SliceLoad => "slice-load",
            Self::LargestParts => "largest-parts",
            Self::DiscOutlines => "disc-outlines",
            Self::MeanValue => "mean-value",
            Self::Raster => "raster",
        }
    }
}

impl fmt::Display for PruningRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The rules in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
pub(super) struct Rules {
    #[serde(rename = "disabled")]
    disabled: u32,
}

impl Rules {
    pub fn without(disabled: &[PruningRule]) -> Self {
        Self {
            disabled: disabled
                .iter()
                .fold(0, |bits, &rule| bits | 1 << rule as u32),
        }
    }

    pub fn allow(self, rule: PruningRule) -> bool {
        self.disabled >> rule as u32 & 1 == 0
    }
}
