//! The constants of the search. None can make a load invalid.

use std::ops::Range;

// Work is counted in units of about two nanoseconds.

/// Somewhat under a millisecond.
pub const WORK_A_STEP: u64 = 200_000;
/// What the tables of a new search cost, so that many short searches are not taken for free.
pub const SET_UP_WORK: u64 = 20_000;
/// What it costs to hand a batch to the threads.
pub const BATCH_WORK: u64 = 500;
/// What it costs to make and index one block.
pub const BLOCK_WORK: u64 = 150;
/// Sums of the same values in another order differ by less than this share.
pub const VALUE_NOISE: f64 = 1e-11;

// The beam.

/// A run costs the square of its width, so each takes twice as long as the last.
pub const WIDENING: f64 = std::f64::consts::SQRT_2;
/// The children of one level, the square of this, must fit in memory.
pub const WIDEST: usize = 1024;
/// A run branches at every block once no more than this many for each unit of width are to come.
pub const LEVELS_A_WIDTH: usize = 8;

// The order of the spaces.

/// The first load goes wall by wall along the longest axis, which keeps the spaces few.
pub const FIRST_SWEEP: f32 = 100.0;
/// The weight of that axis in later runs.
pub const SWEEP: Range<f32> = 1.0..4.0;
/// The share of those that fill it from both ends. Neither way wins on all jobs.
pub const TWO_ENDED: f64 = 0.3;

// Blocks.

/// Narrow runs get few blocks, so that making them does not outweigh the run.
pub const BLOCKS_A_WIDTH: usize = 500;
/// More blocks slow each choice by more than they gain.
pub const MOST_BLOCKS: usize = 10_000;
/// What a joined block may leave empty, as a share of what the best load does. Below 0 it is none.
pub const JOIN_WASTE: Range<f64> = -0.1..0.5;
/// Two faces are tried together if their sides differ by at most this many times the waste allowed.
pub const FACE_MISMATCH: f64 = 3.0;
/// The work that the search for joins may take for each block wanted.
pub const JOIN_WORK: u64 = 1000;
/// The sets of blocks by length on each axis. More would fall out of the cache.
pub const SIEVE_BANDS: usize = 64;

// The choice of a block.

/// The power of the covered share of a block's surface: α of the VCS function.
pub const COVER_POWER: i32 = 4;
/// The power by which a block of many parts scores less: γ of the VCS function.
pub const THRIFT: Range<f64> = 0.1..0.3;
/// A face counts as covered by what is within a share of the block's side: p of the VCS function.
/// It is this many times the share of the room that the best load leaves empty.
pub const TOLERANCE: Range<f64> = 0.5..1.5;
/// Gaps are judged as if no more of the room than this were empty.
pub const MOST_WASTE: f64 = 0.05;
/// A space is offered this many blocks for each unit of width. More cost much on large jobs.
pub const SHORTLIST: usize = 100;
/// Only so many of the latest blocks count as neighbours, or a load would take quadratic time.
pub const RECALL: usize = 1000;
/// Blocks that touch nothing are still told apart.
pub const LEAST_COVERED: f32 = 0.01;
/// Keeps the scores of the least blocks within the range of floats.
pub const LEAST_MERIT: f32 = 1e-25;
/// The share of the room that a load is expected to fill, to tell which kinds there is room for.
pub const LIKELY_FILL: f64 = 0.92;
/// How strongly value for volume counts. No one power suits all jobs, so each run draws its own.
pub const GREED: Range<f64> = 1.0..4.0;
/// A kind that is worth this many times the rest goes first in any case.
pub const GREATEST_RATIO: f64 = 1e4;
/// A length of this many of the longest parts is taken to be fillable.
pub const WASTE_SIDES: i32 = 16;
/// The table of unfillable lengths has up to twice this many entries.
pub const WASTE_LENGTHS: i32 = 2048;
/// Sums of this many different sides leave no gap worth knowing.
pub const WASTE_PARTS: usize = 128;

// Layers.

/// Rows of cylinders are stretched by up to this many fewer than fit.
pub const SPARSER_ROWS: i32 = 6;
/// Eight hexagonal rows save the depth of one, so giving up more than twice that cannot pay.
pub const UNSTAGGERED_ROWS: i32 = 16;
/// A kind gets a pallet pattern if its copies cover this share of a side of the room.
pub const LEAST_COVER: f64 = 0.75;
/// Each pattern takes its share of the work.
pub const MOST_PALLETS: usize = 12;
/// How many different heights a pattern is stacked to.
pub const PALLET_HEIGHTS: usize = 24;
/// The tables of a pallet grow with the square of this.
pub const MOST_NORMAL_POINTS: usize = 600;
/// A pallet's search ends when it remembers this many pieces, which take some 70 MB.
pub const MOST_PIECES: usize = 3_000_000;
/// The work of the pallet patterns for each unit of the beam's, when there are several kinds.
pub const LAYER_SHARE: f64 = 0.1;
/// The same for one kind, where the pattern is most of the answer.
pub const LAYER_SHARE_ALONE: f64 = 4.0;
