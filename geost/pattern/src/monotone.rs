//! Cuts a contour into pieces that each vertical line meets in one interval.
//!
//! The trapezoids of a vertical decomposition are chained from left to right.

use geost_collide::Vec2;

use crate::contour::Contour;
use crate::tuning::SNAP;

/// The upper border of a piece, as stretches from left to right that only turn downward.
#[derive(Default)]
pub struct Border {
    pub runs: Vec<Vec<Vec2>>,
    /// The side of the contour on which it ends.
    side: Option<usize>,
}

/// The top of a trapezoid: its heights at both ends, and the side of the contour that it lies on.
#[derive(Clone, Copy)]
struct Lid {
    heights: [f64; 2],
    side: Option<usize>,
}

/// Anything that comes in pairs here is of the top, and then of the bottom mirrored in the x axis.
type Trapezoid = [Lid; 2];

impl Lid {
    /// Sides that cross within a slab get a lid above both.
    fn highest(self, other: Self) -> Self {
        let heights = [0, 1].map(|end| self.heights[end].max(other.heights[end]));
        [self, other]
            .into_iter()
            .find(|lid| lid.heights == heights)
            .unwrap_or(Self {
                heights,
                side: None,
            })
    }
}

impl Border {
    fn height(&self) -> f64 {
        self.runs
            .last()
            .and_then(|run| run.last())
            .map_or(f64::MIN, |end| end.y)
    }

    fn extend(&mut self, slab: [f64; 2], lid: Lid) {
        let [from, to] = [0, 1].map(|end| Vec2::new(slab[end], lid.heights[end]));
        let is_same_side =
            std::mem::replace(&mut self.side, lid.side).is_some_and(|side| lid.side == Some(side));
        match self.runs.last_mut() {
            Some(run) if is_same_side => {
                run.pop();
                run.push(to);
            }
            Some(run) if matches!(run[..], [.., before, end] if end == from && (end - before).cross(to - from) <= 0.0) => {
                run.push(to)
            }
            _ => self.runs.push(vec![from, to]),
        }
    }
}

/// The top of each piece, and its bottom mirrored in the x axis.
pub fn pieces(contour: &Contour) -> Vec<[Border; 2]> {
    let snap = |value: f64| {
        Some(value.round())
            .filter(|whole| (whole - value).abs() < SNAP)
            .unwrap_or(value)
    };
    let contour = contour.map(|at| Vec2::new(snap(at.x), snap(at.y)));
    let sides: Vec<_> = contour.sides().collect();
    let mut cuts: Vec<_> = sides.iter().map(|[from, _]| from.x).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let (mut pieces, mut open) = (Vec::<[Border; 2]>::new(), Vec::<usize>::new());
    for slab in cuts.windows(2).map(|ends| [ends[0], ends[1]]) {
        let mut ending = std::mem::take(&mut open);
        for trapezoid in trapezoids(&sides, slab) {
            let shared = |piece: usize| -> f64 {
                (0..2)
                    .map(|rim| pieces[piece][rim].height().min(trapezoid[rim].heights[0]))
                    .sum()
            };
            let widest =
                (0..ending.len()).max_by(|&a, &b| shared(ending[a]).total_cmp(&shared(ending[b])));
            let piece = match widest.filter(|&rank| shared(ending[rank]) > 0.0) {
                Some(rank) => ending.swap_remove(rank),
                None => {
                    pieces.push(Default::default());
                    pieces.len() - 1
                }
            };
            (0..2).for_each(|rim| pieces[piece][rim].extend(slab, trapezoid[rim]));
            open.push(piece);
        }
    }
    pieces
}

fn trapezoids(sides: &[[Vec2; 2]], slab: [f64; 2]) -> Vec<Trapezoid> {
    let crossing = |(side, &[from, to]): (usize, &[Vec2; 2])| {
        let height = |x: f64| match x == to.x {
            true => to.y,
            false => from.y + (to.y - from.y) * ((x - from.x) / (to.x - from.x)),
        };
        (from.x.min(to.x) <= slab[0] && slab[1] <= from.x.max(to.x))
            .then(|| (slab.map(height), side, if from.x < to.x { 1 } else { -1 }))
    };
    let mut crossings: Vec<_> = sides.iter().enumerate().filter_map(crossing).collect();
    crossings.sort_by(|(a, ..), (b, ..)| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
    let (mut found, mut winding, mut growing) = (Vec::new(), 0, None::<Trapezoid>);
    for (heights, side, sense) in crossings {
        let own = [heights, heights.map(|y| -y)].map(|heights| Lid {
            heights,
            side: Some(side),
        });
        growing = Some(growing.map_or(own, |lids| [0, 1].map(|rim| lids[rim].highest(own[rim]))));
        winding += sense;
        if winding == 0 {
            let is_solid = |[top, bottom]: &Trapezoid| {
                (0..2).any(|end| top.heights[end] + bottom.heights[end] > SNAP)
            };
            found.extend(growing.take().filter(is_solid));
        }
    }
    found
}
