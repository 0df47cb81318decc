//! A solid as the pieces that the overlap kernels work on.

use std::sync::OnceLock;

use crate::block::Block;
use crate::convex::Convex;
use crate::csg::Csg;
use crate::decompose::decompose;
use crate::outline::Outline;
use crate::region::Region;
use crate::tuning::FITTED_SLACK;
use crate::vector::{Point, Vec2, Vector, norm};

/// A part of a solid. It has up to three descriptions, and a pair uses the cheapest that both have.
#[derive(Debug)]
pub struct Piece {
    /// As a block, if it is one.
    pub block: Option<Block>,
    /// As a convex plane solid, with its `hollows` filled.
    pub convex: Option<Convex>,
    /// Holes that lie wholly inside, and apart from each other.
    pub hollows: Vec<Block>,
    region: OnceLock<Box<Region>>,
    /// The centre of a ball that holds it, in the first three dimensions.
    pub middle: Point,
    /// The radius of that ball.
    pub reach: f64,
    /// Whether it is that ball.
    pub is_ball: bool,
}

impl Piece {
    fn of_block(block: &Block) -> Self {
        Self {
            convex: (block.centre.len() == 2).then(|| Convex::of_block(block)),
            hollows: Vec::new(),
            region: OnceLock::new(),
            middle: Point::of(&block.centre),
            reach: block.reach(),
            is_ball: block.is_ball(),
            block: Some(block.clone()),
        }
    }

    fn of_region(region: Region, convex: Option<Convex>) -> Self {
        let middle = region.bounds.centre();
        let reach = match region.outline() {
            Some(outline) => farthest(outline, middle.flat()),
            None => 0.5 * region.bounds.diagonal(),
        };
        Self {
            block: None,
            convex,
            hollows: Vec::new(),
            region: Box::new(region).into(),
            middle,
            reach,
            is_ball: false,
        }
    }

    /// As a region, which any piece is.
    #[inline]
    pub fn region(&self) -> &Region {
        self.region.get_or_init(|| {
            let block = self
                .block
                .clone()
                .unwrap_or_else(|| Block::ball(Vector::from([0.0; 3]), 0.0));
            let dimensions = block.centre.len();
            Box::new(Region::new(&block.into(), dimensions))
        })
    }

    /// How far it reaches from the origin in a direction of length one.
    pub(crate) fn height(&self, direction: Vec2) -> f64 {
        if let Some(block) = &self.block {
            let oval = super::ellipsoid::reach(&block.oval, &[direction.x, direction.y]);
            let corner = Vec2::of(&block.half).dot(Vec2::new(direction.x.abs(), direction.y.abs()));
            return Vec2::of(&block.centre).dot(direction) + corner + oval + block.radius;
        }
        let edges = self
            .region()
            .outline()
            .into_iter()
            .flat_map(|outline| &outline.edges);
        edges
            .map(|edge| edge.support(direction).0.dot(direction))
            .fold(f64::NEG_INFINITY, f64::max)
    }
}

/// The distance from `point` to the farthest point of an outline.
fn farthest(outline: &Outline, point: Vec2) -> f64 {
    let distance = |edge: &super::edge::Edge| {
        let radial = (edge.point(0.0) - point) * edge.curvature - edge.outward(0.0);
        let bulging = edge.support(radial.unit()).0;
        (edge.from - point).length().max((bulging - point).length())
    };
    outline.edges.iter().map(distance).fold(0.0, f64::max)
}

/// A solid, cut into pieces for collision queries.
#[derive(Debug)]
pub struct Collider {
    /// It is their union. They may overlap.
    pub pieces: Vec<Piece>,
    /// The radius of a ball about the origin that holds it.
    pub reach: f64,
    /// The sum of the volumes of its pieces.
    pub volume: f64,
    /// The middle of each of its holes, and half that hole's width.
    pub pockets: Vec<(Point, f64)>,
}

impl Collider {
    /// Cuts a solid into blocks and convex pieces where it can.
    pub fn new(solid: &Csg, dimensions: usize) -> Self {
        let mut pieces = Vec::with_capacity(1);
        for part in solid.parts() {
            match part.as_block() {
                Some(block) => pieces.push(Piece::of_block(block)),
                None if dimensions == 2 => push_plane_pieces(part, &mut pieces),
                None => match part.as_boxes() {
                    Some(boxes) => pieces.extend(boxes.iter().map(Piece::of_block)),
                    None if dimensions <= 3 => {
                        pieces.push(Piece::of_region(Region::new(part, dimensions), None))
                    }
                    // Beyond three dimensions, round holes are filled.
                    None => pieces.extend(part.filled().iter().map(Piece::of_block)),
                },
            }
        }
        let volume = |piece: &Piece| {
            piece
                .block
                .as_ref()
                .map_or_else(|| piece.region().volume(), Block::volume)
        };
        let reach = |piece: &Piece| match (
            &piece.block,
            piece.region.get().and_then(|region| region.outline()),
        ) {
            (Some(block), _) if block.is_box() => norm(
                &block
                    .centre
                    .iter()
                    .zip(&block.half)
                    .map(|(at, half)| at.abs() + half)
                    .collect::<Vector>(),
            ),
            (Some(block), _) => norm(&block.centre) + piece.reach,
            (None, Some(outline)) => farthest(outline, Vec2::default()),
            (None, None) => piece.middle.length() + piece.reach,
        };
        let holes = solid.parts().into_iter().flat_map(|part| &part.holes);
        Self {
            reach: pieces.iter().map(reach).fold(0.0, f64::max),
            volume: pieces.iter().map(volume).sum(),
            pockets: holes
                .map(|hole| {
                    (
                        hole.bounds(dimensions).centre(),
                        0.5 * (hole.span(0)[1] - hole.span(0)[0]),
                    )
                })
                .collect(),
            pieces,
        }
    }

    /// In at most three dimensions: about how far inside a point is. Negative outside.
    pub fn depth(&self, point: Point) -> f64 {
        let depth =
            |piece: &Piece| match (piece.reach - (point - piece.middle).length(), &piece.block) {
                (outside @ ..-2.0, _) => outside,
                (_, Some(block)) => {
                    let dimensions = block.centre.len();
                    -block.distance(&point.array()[..dimensions], &mut [0.0; 3][..dimensions])
                }
                (_, None) => -piece.region().distance(point).0,
            };
        self.pieces
            .iter()
            .map(depth)
            .fold(f64::NEG_INFINITY, f64::max)
    }

    /// Whether it is one convex piece with no flat side.
    pub fn is_rounded(&self) -> bool {
        match self.pieces.as_slice() {
            [
                Piece {
                    block: Some(block), ..
                },
            ] => block.half.iter().all(|&half| half == 0.0),
            [
                Piece {
                    convex: Some(convex),
                    hollows,
                    ..
                },
            ] => hollows.is_empty() && convex.is_rounded(),
            _ => false,
        }
    }

    /// In the plane: how far it reaches from the origin in a direction of length one.
    pub fn height(&self, direction: Vec2) -> f64 {
        self.pieces
            .iter()
            .map(|piece| piece.height(direction))
            .fold(f64::NEG_INFINITY, f64::max)
    }

    /// The range that it covers along an axis.
    pub fn span(&self, axis: usize) -> [f64; 2] {
        let span = |piece: &Piece| match &piece.block {
            Some(block) => [-1.0, 1.0].map(|side| block.centre[axis] + side * block.extent(axis)),
            None => {
                [piece.region().bounds.low, piece.region().bounds.high].map(|end| end.array()[axis])
            }
        };
        let hull = |all: [f64; 2], one: [f64; 2]| [all[0].min(one[0]), all[1].max(one[1])];
        self.pieces
            .iter()
            .map(span)
            .reduce(hull)
            .unwrap_or_default()
    }
}

fn push_plane_pieces(solid: &Csg, pieces: &mut Vec<Piece>) {
    let slack = if solid.has_formula() {
        FITTED_SLACK
    } else {
        1e-9
    };
    let convex_piece = |outline: Outline| match Convex::of_outline(&outline, slack) {
        Some(convex) => Ok(Piece::of_region(outline.into(), Some(convex))),
        None => Err(Box::new(outline)),
    };
    match convex_piece(solid.outline()) {
        Ok(piece) => pieces.push(piece),
        Err(outline) if outline.edges.is_empty() => {}
        Err(outline) => {
            if let Some((convex, hollows)) = hollow_convex(solid, &outline, slack) {
                return pieces.push(Piece {
                    hollows,
                    ..Piece::of_region((*outline).into(), Some(convex))
                });
            }
            let cut = decompose(&outline).map(|cut| {
                cut.into_iter()
                    .map(convex_piece)
                    .collect::<Result<Vec<_>, _>>()
            });
            match cut {
                Some(Ok(cut)) => pieces.extend(cut),
                _ => pieces.push(Piece::of_region((*outline).into(), None)),
            }
        }
    }
}

/// The solid with its holes filled, and those holes, if it is convex and they are blocks inside it.
fn hollow_convex(solid: &Csg, outline: &Outline, slack: f64) -> Option<(Convex, Vec<Block>)> {
    let hollows: Vec<_> = solid
        .holes
        .iter()
        .map(|hole| hole.as_block().cloned())
        .collect::<Option<_>>()?;
    if hollows.is_empty() || outline.loops().len() != hollows.len() + 1 {
        return None;
    }
    let mut filled = solid.clone();
    filled.holes.clear();
    let rim = filled.outline();
    let cut_out: f64 = hollows.iter().map(Block::volume).sum();
    let convex = filled
        .as_block()
        .map(Convex::of_block)
        .or_else(|| Convex::of_outline(&rim, slack))?;
    ((rim.area() - cut_out - outline.area()).abs() < 1e-7 * rim.area()).then_some((convex, hollows))
}
