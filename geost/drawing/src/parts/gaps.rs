//! Finds the lines that were meant to close, and says what would close them.

use super::nesting::Forest;
use super::piece::{Loop, Piece};
use super::{Context, cycles, links};
use crate::error::{DrawingError, Outcome};
use crate::geometry::{Point, Side};
use crate::notes::significant;
use crate::tuning::{LETTER, OPEN_GAP, SLIP_GAP};

struct OpenContour {
    contour: Loop,
    /// Its widest gap.
    place: Point,
    gap: f64,
    /// All its gaps, as a share of its length.
    share: f64,
}

/// An open outline is an error, since its holes would pass for parts. An open hole is engraving.
pub(super) fn report(open: &[Piece], forest: &Forest, context: &mut Context) -> Outcome<()> {
    let mut found = open_contours(open, context.join);
    let size = |one: &Loop| one.ring.bounds.diagonal();
    found.sort_by(|a, b| size(&b.contour).total_cmp(&size(&a.contour)));
    let largest = forest.loops.first().map_or(0.0, size);
    for one in &found {
        let ring = &one.contour.ring;
        let near = forest.near(&ring.bounds, context)?;
        let holds_it = |&&index: &&usize| {
            let other = &forest.loops[index].ring;
            other.bounds.grown(context.join).encloses(&ring.bounds)
                && other.side(one.place, context.join) != Side::Outside
        };
        let is_in_part = near
            .iter()
            .find(holds_it)
            .is_some_and(|&index| forest.is_outline(index));
        let holds_others = near.iter().take(1000).any(|&index| {
            let other = &forest.loops[index].ring;
            ring.bounds.encloses(&other.bounds)
                && ring.side(other.edges[0].from, context.join) == Side::Inside
        });
        let is_slip = one.share <= SLIP_GAP && size(&one.contour) > LETTER * largest;
        let line = format!(
            "a contour is open at {}, with a gap of {}; --join {} would close it",
            context.place(one.place),
            context.length(one.gap),
            wider(one.gap)
        );
        if !is_in_part && (is_slip || holds_others || forest.loops.is_empty()) {
            return Err(DrawingError::geometry(line));
        }
        let fate = if is_in_part {
            "it is kept as engraving"
        } else {
            "it is ignored"
        };
        context
            .notes
            .place("open contours", format!("{line}; as it is, {fate}"));
    }
    Ok(())
}

/// The next number of two digits.
fn wider(gap: f64) -> f64 {
    let step = 10f64.powf(gap.log10().floor() - 1.0);
    significant(((gap / step + 1e-6).floor() + 1.0) * step, 3)
}

/// Tries ever wider joins, so that narrow gaps are found before stray lines can confuse them.
fn open_contours(open: &[Piece], join: f64) -> Vec<OpenContour> {
    let extent = crate::geometry::Bounds::hull(open.iter().map(|piece| piece.bounds)).diagonal();
    let (mut pending, mut found): (Vec<_>, _) = (open.iter().collect(), Vec::new());
    for reach in [1e-4, 1e-3, 1e-2, 1e-1, 1.0].map(|share| share * extent) {
        if reach <= join {
            continue;
        }
        let mut is_used = vec![false; pending.len()];
        for cycle in cycles::trace(&pending, &links::link(&pending, join, reach)) {
            if let Some(one) = OpenContour::new(Loop::new(&pending, &cycle), join) {
                cycle.iter().for_each(|dart| is_used[dart / 2] = true);
                found.push(one);
            }
        }
        let mut is_used = is_used.into_iter();
        pending.retain(|_| is_used.next() == Some(false));
    }
    found
}

impl OpenContour {
    fn new(contour: Loop, join: f64) -> Option<Self> {
        let (place, gap) = contour.gaps(join).max_by(|a, b| a.1.total_cmp(&b.1))?;
        let length = contour.ring.length();
        let share = contour.gaps(0.0).map(|(_, gap)| gap).sum::<f64>() / length;
        // Two lines side by side are no contour with gaps at its ends.
        let is_wide = contour.ring.area.abs() > gap * length / 2.0 || contour.segments.len() > 2;
        let has_area = contour.ring.area.abs() > 1e-4 * length * length;
        (share <= OPEN_GAP + 1e-9 && is_wide && has_area).then_some(Self {
            contour,
            place,
            gap,
            share,
        })
    }
}
