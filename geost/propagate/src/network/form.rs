//! One variant of an object in one listed orientation.

use std::sync::{Arc, OnceLock};

use geost_expr::Scratch;
use geost_forbid::numbers::{best_by, float, least, middles, most};
use geost_forbid::{Block, PreparedShape, RotationRange};
use geost_interval::{Interval, Round, Scalar};
use smallvec::SmallVec;

use super::Extent;
use crate::tuning;

#[derive(Debug)]
pub(crate) struct Form<T: Scalar> {
    pub geometry: Arc<PreparedShape<T>>,
    /// `None` if the angle is free, and matters.
    pub turn: Option<RotationRange<T>>,
    /// The listed angle.
    pub angle: Interval<T>,
    pub coarse: Coarse<T>,
    /// Blocks inside it as it is turned, and whether they are all of it.
    pub blocks: Vec<Block<T>>,
    pub all_blocks: bool,
    pub(super) extent: OnceLock<Box<Extent>>,
}

/// Cheap facts about a turned shape, relative to its position.
#[derive(Clone, Debug)]
pub(crate) struct Coarse<T: Scalar> {
    /// A block inside it.
    pub core: Option<Block<T>>,
    /// Whether the core is the shape.
    pub exact: bool,
    /// On each axis it reaches at least this far down, and this far up.
    pub inner: SmallVec<[[T; 2]; 3]>,
    /// A box around it.
    pub outer: SmallVec<[[f64; 2]; 3]>,
}

impl<T: Scalar> Form<T> {
    pub(super) fn new(
        geometry: Arc<PreparedShape<T>>,
        turn: Option<RotationRange<T>>,
        angle: Interval<T>,
    ) -> Self {
        let turn = if geometry.is_round() {
            Some(RotationRange::none(angle.precision()))
        } else {
            turn
        };
        let (blocks, all_blocks) = match turn.as_ref().and_then(RotationRange::alignment) {
            Some(source) => {
                let pieces = geometry.blocks();
                (
                    pieces
                        .list
                        .iter()
                        .map(|block| block.turned(&source))
                        .collect(),
                    pieces.complete,
                )
            }
            None => (Vec::new(), false),
        };
        let coarse = match turn
            .as_ref()
            .filter(|turn| turn.end_count() == 1 && !turn.rotations.is_wide())
        {
            Some(turn) => Coarse::turned(&geometry, turn, &blocks, all_blocks),
            None => Coarse::at_any_angle(&geometry),
        };
        Self {
            geometry,
            turn,
            angle,
            coarse,
            blocks,
            all_blocks,
            extent: OnceLock::new(),
        }
    }
}

impl<T: Scalar> Coarse<T> {
    /// What holds at every orientation.
    pub(super) fn at_any_angle(geometry: &PreparedShape<T>) -> Self {
        let (inradius, reach) = (geometry.inradius(), geometry.reach.to_f64(Round::Up));
        Self {
            core: inradius
                .above_zero()
                .then(|| Block::ball(geometry.dimensions, inradius.clone())),
            exact: false,
            inner: SmallVec::from_elem([inradius.negated(), inradius.clone()], geometry.dimensions),
            outer: SmallVec::from_elem([-reach, reach], geometry.dimensions),
        }
    }

    fn turned(
        geometry: &PreparedShape<T>,
        turn: &RotationRange<T>,
        blocks: &[Block<T>],
        all_blocks: bool,
    ) -> Self {
        let reach = |axis: usize, sign: f64| {
            let direction = turn.axis_in_shape(geometry.dimensions, axis, sign);
            let support = geometry.solid.support(&direction);
            let mut lower = least(&support);
            if !lower.is_finite() {
                let precision = tuning::FINEST_REACH * geometry.sdf().size;
                let ball =
                    geometry.farthest(&middles(&direction), precision, &mut Scratch::default());
                lower = ball.map_or(lower, |ball| ball.reach_under(turn, axis, sign));
            }
            (
                lower.greater(&geometry.reach.negated()),
                most(&support).to_f64(Round::Up),
            )
        };
        let sides = (0..geometry.dimensions).map(|axis| {
            let ((down, below), (up, above)) = (reach(axis, -1.0), reach(axis, 1.0));
            ([down.negated(), up], [-below, above])
        });
        let (inner, outer) = sides.unzip();
        let bulk = |block: &&Block<T>| {
            let sides = block.lo.iter().zip(&block.hi);
            sides
                .map(|(lo, hi)| float(hi) - float(lo) + tuning::ROUND_BULK * float(&block.radius))
                .product()
        };
        let core = best_by(blocks, bulk).map(|(block, _)| block.clone());
        Self {
            core: core.or_else(|| Self::at_any_angle(geometry).core),
            exact: all_blocks && blocks.len() == 1,
            inner,
            outer,
        }
    }

    /// What holds whichever of these the shape is. There is at least one.
    pub(super) fn common(all: &[Self]) -> Self {
        let mut common = Self {
            exact: false,
            ..all[0].clone()
        };
        for next in &all[1..] {
            for ([down, up], [next_down, next_up]) in common.inner.iter_mut().zip(&next.inner) {
                (*down, *up) = (down.greater(next_down), up.lesser(next_up));
            }
            for ([below, above], [next_below, next_above]) in
                common.outer.iter_mut().zip(&next.outer)
            {
                (*below, *above) = (below.min(*next_below), above.max(*next_above));
            }
            common.core = common
                .core
                .zip(next.core.as_ref())
                .and_then(|(a, b)| common_block(&a, b));
        }
        common
    }
}

/// A block whose gaps are at least those of both, with the lesser radius.
fn common_block<T: Scalar>(first: &Block<T>, second: &Block<T>) -> Option<Block<T>> {
    let block = Block {
        lo: first
            .lo
            .iter()
            .zip(&second.lo)
            .map(|(a, b)| a.greater(b))
            .collect(),
        hi: first
            .hi
            .iter()
            .zip(&second.hi)
            .map(|(a, b)| a.lesser(b))
            .collect(),
        radius: first.radius.lesser(&second.radius),
    };
    let solid = |(lo, hi): (&T, &T)| lo < hi || lo == hi && block.radius.above_zero();
    block.lo.iter().zip(&block.hi).all(solid).then_some(block)
}
