//! The ways to divide a piece: by one cut, into the five blocks of a pinwheel (Morabito and Morales,
//! JORS 49, 1998), or into two L-shaped pieces (Lins, Lins and Morabito, JORS 54, 2003, with the two
//! further ways of Birgin, Lobato and Morabito, JORS 61, 2010).

use std::ops::ControlFlow;

use super::piece::{Piece, Point, Points};

/// How far the search goes. Each level has the divisions of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Guillotine,
    FiveBlock,
    Ells,
}

/// A piece within its parent.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub piece: Piece,
    /// Where its own origin lies.
    pub origin: [Point; 2],
    /// The axes along which it runs backward from there.
    pub flips: [bool; 2],
}

/// Divisions that differ only in one or two cuts. A search can pause between two families.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    Cuts,
    Pinwheels([Point; 2]),
    Steps(Point),
    OfEll(Point),
}

const FORWARD: [bool; 2] = [false, false];
const FROM_TOP: [bool; 2] = [false, true];
const FROM_RIGHT: [bool; 2] = [true, false];

#[inline]
fn ell(outer: [Point; 2], inner: [Point; 2], origin: [Point; 2], flips: [bool; 2]) -> Part {
    Part {
        piece: Piece::new(outer, inner),
        origin,
        flips,
    }
}

#[inline]
fn block(sides: [Point; 2], origin: [Point; 2]) -> Part {
    Part {
        piece: Piece::rectangle(sides),
        origin,
        flips: FORWARD,
    }
}

/// The families of a piece, each with whether it divides the piece's transpose.
pub fn families(points: &Points, piece: Piece, level: Level) -> Vec<(Family, bool)> {
    let sides = [(piece, false), (piece.transposed(), true)];
    let mut families = Vec::new();
    if !piece.is_rectangle() {
        for (piece, is_transposed) in sides {
            families.extend((0..=piece.inner[0]).map(|cut| (Family::OfEll(cut), is_transposed)));
        }
        return families;
    }
    families.extend([(Family::Cuts, false), (Family::Cuts, true)]);
    if level >= Level::FiveBlock {
        let cuts = inner_cuts(points, piece.outer[0]);
        for (rank, &left) in cuts.iter().enumerate() {
            families.extend(
                cuts[rank + 1..]
                    .iter()
                    .map(|&right| (Family::Pinwheels([left, right]), false)),
            );
        }
    }
    for (piece, is_transposed) in sides.into_iter().filter(|_| level == Level::Ells) {
        let cuts = inner_cuts(points, piece.outer[1]);
        families.extend(cuts.iter().map(|&cut| (Family::Steps(cut), is_transposed)));
    }
    families
}

fn inner_cuts(points: &Points, whole: Point) -> &[Point] {
    let raster = points.raster(whole);
    raster.get(1..raster.len() - 1).unwrap_or_default()
}

impl Family {
    /// Visits each division of a piece.
    #[inline]
    pub fn divide<B>(
        self,
        points: &Points,
        piece: Piece,
        mut visit: impl FnMut(&[Part]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let ([width, depth], rest) = (piece.outer, |whole, cut| points.rest(whole, cut));
        match self {
            Self::Cuts => {
                for cut in (1..width).take_while(|&cut| cut <= rest(width, cut)) {
                    visit(&[
                        block([cut, depth], [0, 0]),
                        block([rest(width, cut), depth], [cut, 0]),
                    ])?;
                }
            }
            Self::Pinwheels([left, right]) => {
                let cuts = inner_cuts(points, depth);
                for (rank, &low) in cuts.iter().enumerate() {
                    for &high in &cuts[rank + 1..] {
                        visit(&[
                            block([rest(right, left), rest(high, low)], [left, low]),
                            block([left, rest(depth, low)], [0, low]),
                            block([rest(width, left), rest(depth, high)], [left, high]),
                            block([right, low], [0, 0]),
                            block([rest(width, right), high], [right, 0]),
                        ])?;
                    }
                }
            }
            Self::Steps(step) => {
                let cuts = points.raster(width);
                for (rank, &left) in cuts.iter().enumerate() {
                    for &right in &cuts[rank + 1..] {
                        visit(&[
                            ell(
                                [right, depth],
                                [left, rest(depth, step)],
                                [0, depth],
                                FROM_TOP,
                            ),
                            ell(
                                [rest(width, left), depth],
                                [rest(width, right), step],
                                [width, 0],
                                FROM_RIGHT,
                            ),
                        ])?;
                    }
                }
            }
            Self::OfEll(cut) => divide_ell(points, piece, cut, visit)?,
        }
        ControlFlow::Continue(())
    }
}

/// The divisions of an L along a path that bends at `p` on the first axis and at any `q` on the second.
#[inline]
fn divide_ell<B>(
    points: &Points,
    Piece {
        outer: [width, depth],
        inner: [x, y],
    }: Piece,
    p: Point,
    mut visit: impl FnMut(&[Part]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let rest = |whole, cut| points.rest(whole, cut);
    for q in 0..=y {
        visit(&[
            ell(
                [x, rest(depth, q)],
                [p, rest(depth, y)],
                [0, depth],
                FROM_TOP,
            ),
            ell([width, y], [rest(width, p), q], [width, 0], FROM_RIGHT),
        ])?;
        visit(&[
            ell([width, depth], [p, q], [0, 0], FORWARD),
            ell(
                [rest(width, p), rest(depth, q)],
                [rest(x, p), rest(y, q)],
                [p, q],
                FORWARD,
            ),
        ])?;
    }
    for q in y..=depth {
        visit(&[
            ell(
                [x, rest(depth, y)],
                [rest(x, p), rest(depth, q)],
                [x, depth],
                [true; 2],
            ),
            ell([width, q], [p, y], [0, 0], FORWARD),
        ])?;
        visit(&[
            ell([x, depth], [p, rest(depth, q)], [0, depth], FROM_TOP),
            ell([rest(width, p), q], [rest(x, p), y], [p, 0], FORWARD),
        ])?;
    }
    ControlFlow::Continue(())
}
