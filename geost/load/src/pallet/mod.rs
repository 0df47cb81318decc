//! The manufacturer's pallet loading problem: the most equal rectangles in a rectangle.
//!
//! This is the recursive partitioning of Birgin, Lobato and Morabito (JORS 61, 2010), asked as a
//! series of questions, "does this piece hold that many?", so that bounds refuse most divisions.

mod division;
mod piece;

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::ControlFlow::{self, Break, Continue};

use division::{Level, Part, families};
use piece::{Piece, Points};

use crate::tuning;

pub struct Pallet {
    points: Points,
    whole: Piece,
    /// More than this many are of no use.
    wanted: u32,
    memo: Memo,
    is_done: bool,
}

/// What is known of the pieces, at one level.
struct Memo {
    level: Level,
    pieces: HashMap<u64, Known, BuildHasherDefault<KeyHasher>>,
    /// The best division of each canonical piece that has one, and whether it is of the transpose.
    divisions: HashMap<u64, (Vec<Part>, bool)>,
    /// The family at which a paused question of a piece and a count goes on.
    paused: HashMap<(u64, u32), usize>,
    work: u64,
    pause_at: u64,
}

#[derive(Clone, Copy)]
struct Known {
    found: u32,
    most: u32,
}

struct Paused;

/// One multiplication is enough for keys that no adversary picks, and look-ups are all of the work.
#[derive(Default)]
struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, key: u64) {
        let product = u128::from(self.0 ^ key) * 0x9e37_79b9_7f4a_7c15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }
}

impl Pallet {
    /// `None` if the pallet is too large for the box. The box must fit it.
    pub fn new(pallet: [i32; 2], sides: [i32; 2], wanted: u32) -> Option<Self> {
        let points = Points::new(sides, pallet[0].max(pallet[1]))?;
        let whole = Piece::rectangle(pallet.map(|side| points.within(side)));
        let memo = Memo {
            level: Level::Guillotine,
            pieces: HashMap::default(),
            divisions: HashMap::new(),
            paused: HashMap::new(),
            work: 0,
            pause_at: 0,
        };
        Some(Self {
            points,
            whole,
            wanted,
            memo,
            is_done: false,
        })
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Searches for about this much work. Returns the work done.
    pub fn advance(&mut self, work: u64) -> u64 {
        let Self {
            points,
            whole,
            memo,
            ..
        } = self;
        (memo.work, memo.pause_at) = (0, work);
        let most = points.bound(*whole).min(self.wanted);
        while !self.is_done {
            let count = memo.known(points, *whole).found + 1;
            if count > most || memo.pieces.len() > tuning::MOST_PIECES {
                self.is_done = true;
                break;
            }
            match (memo.holds(points, *whole, count), memo.level) {
                (Break(Paused), _) => break,
                (Continue(true), _) => {}
                (Continue(false), Level::Guillotine) => {
                    memo.reopen(points, *whole, Level::FiveBlock)
                }
                (Continue(false), Level::FiveBlock) => memo.reopen(points, *whole, Level::Ells),
                (Continue(false), Level::Ells) => self.is_done = true,
            }
        }
        memo.work
    }

    /// The least corner of each box of the best pattern, and whether the box is turned.
    pub fn boxes(&self) -> Vec<([i32; 2], bool)> {
        let is_turned =
            |[low, high]: [[i32; 2]; 2]| (high[0] - low[0]).abs() != self.points.sides[0];
        let corner = |[low, high]: [[i32; 2]; 2]| [low[0].min(high[0]), low[1].min(high[1])];
        (self.pattern(self.whole).into_iter())
            .map(|ends| (corner(ends), is_turned(ends)))
            .collect()
    }

    /// Two opposite corners of each box in a piece.
    fn pattern(&self, piece: Piece) -> Vec<[[i32; 2]; 2]> {
        let Some((parts, is_transposed)) = self.memo.divisions.get(&piece.key()) else {
            return self.homogeneous_pattern(piece);
        };
        let mut boxes = Vec::new();
        for part in parts {
            let place = |corner: [i32; 2]| {
                let [x, y] = [0, 1].map(|axis| {
                    let sign = if part.flips[axis] { -1 } else { 1 };
                    self.points.length(part.origin[axis]) + sign * corner[axis]
                });
                if *is_transposed == piece.is_canonical() {
                    [y, x]
                } else {
                    [x, y]
                }
            };
            boxes.extend(
                self.pattern(part.piece)
                    .into_iter()
                    .map(|ends| ends.map(place)),
            );
        }
        boxes
    }

    fn homogeneous_pattern(&self, piece: Piece) -> Vec<[[i32; 2]; 2]> {
        let [outer, inner] =
            [piece.outer, piece.inner].map(|corner| corner.map(|point| self.points.length(point)));
        let mut sides = self.points.sides;
        if self.points.homogeneous(piece).1 {
            sides.reverse();
        }
        let ends =
            |axis: usize| (1..=outer[axis] / sides[axis]).map(move |rank| rank * sides[axis]);
        (ends(0).flat_map(|x| ends(1).map(move |y| [x, y])))
            .filter(|&[x, y]| x <= inner[0] || y <= inner[1])
            .map(|[x, y]| [[x - sides[0], y - sides[1]], [x, y]])
            .collect()
    }
}

impl Memo {
    #[inline]
    fn known(&mut self, points: &Points, piece: Piece) -> &mut Known {
        self.pieces.entry(piece.key()).or_insert_with(|| Known {
            found: points.homogeneous(piece).0,
            most: points.bound(piece),
        })
    }

    /// Goes on to a level with more divisions, at which the rectangles may hold more.
    fn reopen(&mut self, points: &Points, whole: Piece, level: Level) {
        self.level = level;
        self.paused.clear();
        for x in 0..=whole.outer[0] {
            for piece in (0..=whole.outer[1]).map(|y| Piece::rectangle([x, y])) {
                self.known(points, piece).most = points.bound(piece);
            }
        }
    }

    fn holds(&mut self, points: &Points, piece: Piece, count: u32) -> ControlFlow<Paused, bool> {
        let Known { found, most } = *self.known(points, piece);
        if count <= found || count > most {
            return Continue(count <= found);
        }
        let piece = if piece.is_canonical() {
            piece
        } else {
            piece.transposed()
        };
        let first = self.paused.remove(&(piece.key(), count)).unwrap_or(0);
        let areas = [points.box_area() * i64::from(count), points.area(piece)];
        let families = families(points, piece, self.level);
        for (rank, &(family, is_transposed)) in families.iter().enumerate().skip(first) {
            let divided = if is_transposed {
                piece.transposed()
            } else {
                piece
            };
            let outcome = family.divide(points, divided, |parts| {
                match self.hold_together(points, parts, count, areas) {
                    Continue(None) => Continue(()),
                    Continue(Some(found)) => Break(Continue((found, parts.to_vec()))),
                    Break(Paused) => Break(Break(Paused)),
                }
            });
            let next = match outcome {
                Continue(()) if self.work < self.pause_at => continue,
                Continue(()) => rank + 1,
                Break(Break(Paused)) => rank,
                Break(Continue((found, parts))) => {
                    self.known(points, piece).found = found;
                    self.divisions.insert(piece.key(), (parts, is_transposed));
                    return Continue(true);
                }
            };
            self.paused.insert((piece.key(), count), next);
            return Break(Paused);
        }
        self.known(points, piece).most = count - 1;
        Continue(false)
    }

    /// What the parts hold, if it is `count` or more. `areas` are those of that many boxes and of
    /// the divided piece.
    #[inline]
    fn hold_together(
        &mut self,
        points: &Points,
        parts: &[Part],
        count: u32,
        [needed, whole]: [i64; 2],
    ) -> ControlFlow<Paused, Option<u32>> {
        self.work += 2 * parts.len() as u64;
        let areas = parts.iter().map(|part| points.area(part.piece));
        if areas.clone().sum::<i64>() < needed || areas.max() >= Some(whole) {
            return Continue(None);
        }
        self.work += 4 * parts.len() as u64;
        let mut most: u32 = parts
            .iter()
            .map(|part| self.known(points, part.piece).most)
            .sum();
        // The smaller parts are quicker to refuse.
        let mut order: smallvec::SmallVec<[Piece; 5]> = match most < count {
            true => return Continue(None),
            false => parts.iter().map(|part| part.piece).collect(),
        };
        order.sort_by_key(|&piece| points.area(piece));
        for &piece in &order {
            while most >= count {
                let own = self.known(points, piece).most;
                if self.holds(points, piece, own)? {
                    break;
                }
                most = order
                    .iter()
                    .map(|&piece| self.known(points, piece).most)
                    .sum();
            }
        }
        let found = order
            .iter()
            .map(|&piece| self.known(points, piece).found)
            .sum();
        Continue((found >= count).then_some(found))
    }
}
