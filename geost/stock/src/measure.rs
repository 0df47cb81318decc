//! Volumes and lengths in floats. They steer the search and go into reports, and prove nothing.

use std::sync::OnceLock;

use geost_collide::{Blueprint, Collider, Region, Vec2};
use geost_expr::Expr;
use geost_model::{InspectObject, InspectProblem, Layout, Placement, Problem, Rotation};
use geost_shape::{Constant, Shape};

use crate::tuning;

/// A shape in its own frame.
pub struct Size {
    pub volume: f64,
    /// The range that it covers along each axis.
    pub spans: Vec<[f64; 2]>,
    collider: Option<Collider>,
}

impl Size {
    /// A formula that is nested too deeply to be measured counts as a point.
    fn of(shape: &Shape, dimensions: usize) -> Self {
        let mut measures = Vec::new();
        let blueprint = Blueprint::new(shape, &vec![Expr::from(0); dimensions], &mut measures);
        let values: Vec<_> = measures.iter().map(Constant::approximate).collect();
        let solid = blueprint.map(|blueprint| blueprint.build(&values, &[], 1.0));
        let collider = solid.as_ref().map(|solid| Collider::new(solid, dimensions));
        let volume = match (&solid, &collider) {
            // Pieces may overlap, and an outline counts each point once.
            (Some(solid), _) if dimensions == 2 && solid.as_block().is_none() => {
                Region::new(solid, 2).volume()
            }
            (_, collider) => collider.as_ref().map_or(0.0, |collider| collider.volume),
        };
        let span = |axis| (collider.as_ref()).map_or([0.0; 2], |collider| collider.span(axis));
        Self {
            volume: volume
                .max(0.0)
                .clamp(tuning::VOLUMES[0], tuning::VOLUMES[1]),
            spans: (0..dimensions).map(span).collect(),
            collider,
        }
    }

    /// As in `120 × 45.5`.
    pub fn describe(&self) -> String {
        let side = |[low, high]: &[f64; 2]| rounded(high - low, tuning::QUOTED_DIGITS).to_string();
        self.spans.iter().map(side).collect::<Vec<_>>().join(" × ")
    }
}

/// To so many significant digits.
fn rounded(value: f64, digits: usize) -> f64 {
    (format!("{value:.*e}", digits - 1).parse()).unwrap_or(value)
}

/// The sizes of a problem's parts and stock, each found when first asked for.
pub struct Sizes<'p> {
    problem: &'p Problem,
    variants: Vec<Vec<OnceLock<Size>>>,
    stock: Vec<OnceLock<Size>>,
}

impl<'p> Sizes<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        let cells = |count: usize| (0..count).map(|_| OnceLock::new()).collect();
        let objects = problem.objects().iter();
        Self {
            problem,
            variants: objects
                .map(|object| cells(object.variants().len()))
                .collect(),
            stock: cells(problem.stock().len()),
        }
    }

    pub fn of_stock(&self, kind: usize) -> &Size {
        let shape = self.problem.stock()[kind].shape();
        self.stock[kind].get_or_init(|| Size::of(shape, self.problem.dimensions()))
    }

    /// Of each variant of an object.
    pub fn of_object(&self, object: usize) -> impl Iterator<Item = &Size> {
        (0..self.variants[object].len()).filter_map(move |variant| self.of_variant(object, variant))
    }

    fn of_variant(&self, object: usize, variant: usize) -> Option<&Size> {
        let shape = self.problem.objects()[object].variants().get(variant)?;
        Some(
            self.variants[object][variant]
                .get_or_init(|| Size::of(shape, self.problem.dimensions())),
        )
    }

    /// The volume of a placed part, and the greatest x that it reaches.
    pub fn of_placement(&self, object: usize, placement: &Placement) -> Option<(f64, f64)> {
        let size = self.of_variant(object, placement.variant.unwrap_or(0))?;
        let rotation = self.problem.objects()[object].rotation();
        let reach = if let ([_, _], Some(collider)) = (&size.spans[..], &size.collider) {
            let Vec2 { x, y } = Vec2::at_degrees(degrees(rotation, placement));
            collider.height(Vec2::new(if placement.mirrored { -x } else { x }, -y))
        } else {
            let row = first_row(rotation, placement);
            let along = |(share, [low, high]): (f64, &[f64; 2])| (share * low).max(share * high);
            row.into_iter().zip(&size.spans).map(along).sum()
        };
        Some((
            size.volume,
            placement.position.first()?.approximate() + reach,
        ))
    }

    /// The share of a container that is filled, and the length from its left end that is used.
    pub fn use_of(&self, kind: usize, parts: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
        let stock = self.of_stock(kind);
        let left = stock.spans[0][0];
        let (volume, right) = parts.fold((0.0, left), |(volume, right), part| {
            (volume + part.0, part.1.max(right))
        });
        let digits = tuning::REPORTED_DIGITS;
        (
            rounded(volume / stock.volume, digits),
            rounded(right - left, digits),
        )
    }
}

/// A placement may leave out a turn that its object has no choice of.
fn degrees(rotation: &Rotation, placement: &Placement) -> f64 {
    match (&placement.angle, rotation) {
        (Some(angle), _) => angle.approximate(),
        (None, Rotation::Angles(only)) if only.len() == 1 => only[0].approximate(),
        (None, _) => 0.0,
    }
}

fn first_row(rotation: &Rotation, placement: &Placement) -> [f64; 3] {
    match (&placement.rotation, rotation) {
        (Some(rows), _) => rows[0].each_ref().map(Constant::approximate),
        (None, Rotation::Turns(only)) if only.len() == 1 => only[0].matrix()[0].map(f64::from),
        (None, _) => [1.0, 0.0, 0.0],
    }
}

/// How one container of a layout is used. The figures are for information, and are not proved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Usage {
    /// The name of its stock.
    pub stock: String,
    /// How many parts it holds.
    pub parts: usize,
    /// Their volume, as a share of its own.
    pub utilisation: f64,
    /// Along x, from its left end to the farthest point of a part.
    pub used_length: f64,
}

/// The use of each of a layout's containers, in their order. Empty without stock.
pub fn usage(problem: &Problem, layout: &Layout) -> Vec<Usage> {
    let loads = problem.loads(layout).unwrap_or_default();
    let unused = |container: usize| Usage {
        stock: (layout.containers.get(container)).map_or_else(String::new, |it| it.stock.clone()),
        parts: 0,
        utilisation: 0.0,
        used_length: 0.0,
    };
    let (sizes, mut all) = (Sizes::new(problem), Vec::new());
    for load in (loads.iter()).take_while(|load| load.container <= geost_shape::limits::OBJECTS) {
        let parts = load.placements.iter().filter_map(|&index| {
            let placement = &layout.placements[index];
            sizes.of_placement(problem.object_index(&placement.object)?, placement)
        });
        let (utilisation, used_length) = sizes.use_of(load.stock, parts);
        all.extend((all.len()..load.container).map(unused));
        all.push(Usage {
            stock: problem.stock()[load.stock].name().to_owned(),
            parts: load.placements.len(),
            utilisation,
            used_length,
        });
    }
    all
}
