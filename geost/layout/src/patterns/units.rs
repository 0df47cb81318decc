//! Between the problem's exact measures and the whole numbers of `geost-pattern`.

use geost_collide::{Blueprint, Csg, Edge, Outline, Vec2};
use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Layout, Object, Problem, Rotation};
use geost_pattern::{Figure, LARGEST, Part, Pose, Turns};
use geost_shape::{Constant, InspectShape, Shape, ShapeKind, decimal};

use super::tuning;

/// A shape, with its measures in floats.
pub struct Drawing {
    blueprint: Blueprint,
    values: Vec<f64>,
    /// The most decimals of a measure, if all have an end and its outline is the true one.
    places: Option<u32>,
}

fn places<'e>(measures: impl IntoIterator<Item = &'e Expr>) -> Option<u32> {
    measures.into_iter().try_fold(0, |most, measure| {
        Some(decimal::places(measure.as_rational()?)?.max(most))
    })
}

/// Whether its outline is only close to the shape.
fn is_traced(shape: &Shape) -> bool {
    shape.holes().iter().any(|hole| is_traced(&hole.shape))
        || match shape.kind() {
            ShapeKind::Ellipsoid { .. } | ShapeKind::Formula { .. } => true,
            ShapeKind::Union { parts } => parts.iter().any(|part| is_traced(&part.shape)),
            ShapeKind::Box { .. }
            | ShapeKind::Ball { .. }
            | ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. }
            | ShapeKind::Polygon { .. } => false,
        }
}

impl Drawing {
    /// `None` unless its measures are finite constants.
    pub fn new(shape: &Shape) -> Option<Self> {
        let mut measures = Vec::new();
        let blueprint = Blueprint::new(shape, &[Expr::from(0), Expr::from(0)], &mut measures)?;
        let value = |measure: &Expr| {
            measure
                .is_constant()
                .then(|| measure.approximate())
                .filter(|value| value.is_finite())
        };
        Some(Self {
            blueprint,
            values: measures.iter().map(value).collect::<Option<_>>()?,
            places: places(&measures).filter(|_| !is_traced(shape)),
        })
    }

    fn solid(&self, unit: f64) -> Csg {
        self.blueprint.build(&self.values, &[], unit)
    }

    fn across(&self) -> f64 {
        self.solid(1.0).bounds(2).diagonal()
    }
}

/// The shapes of each object.
pub struct Drawings(Vec<Vec<Drawing>>);

impl Drawings {
    pub fn new(problem: &Problem) -> Option<Self> {
        let draw = |object: &Object| object.shapes().iter().map(Drawing::new).collect();
        problem
            .objects()
            .iter()
            .map(draw)
            .collect::<Option<_>>()
            .map(Self)
    }
}

/// A unit is a power of ten, so that positions are short decimals.
#[derive(Clone, Copy)]
pub struct Units {
    decimals: i32,
    /// Whether x and y are exchanged, since layouts grow along x.
    pub is_transposed: bool,
    /// Whether figures may touch.
    pub trusts_contacts: bool,
}

impl Units {
    /// Fine enough for the usual part and, if it can be, for every measure.
    pub fn new(problem: &Problem, drawings: &Drawings, is_transposed: bool) -> Option<Self> {
        let mut sizes: Vec<_> = drawings.0.iter().flatten().map(Drawing::across).collect();
        sizes.sort_by(f64::total_cmp);
        let (container, (usual, largest)) = (
            problem.container()?,
            (sizes.get((sizes.len().max(1) - 1) / 2)?, sizes.last()?),
        );
        let fixed = Drawing::new(container);
        let is_plain_box =
            matches!(container.kind(), ShapeKind::Box { .. }) && container.holes().is_empty();
        let wall = match &fixed {
            _ if is_plain_box => 0.0,
            Some(container) => container.across(),
            None => tuning::ROOMIEST * usual.max(*largest) * (problem.items().len() as f64).sqrt(),
        };
        let gaps = [problem.clearance(), problem.margin()];
        let across =
            wall.max(*largest) + 2.0 * gaps.iter().map(|gap| gap.approximate()).sum::<f64>();
        let (finest, wanted) = (
            (0.99 * LARGEST / across).log10().floor(),
            (tuning::UNITS_ACROSS / usual).log10().ceil(),
        );
        // Half the clearance is to be whole, which takes one more decimal.
        let stated = drawings
            .0
            .iter()
            .flatten()
            .chain(&fixed)
            .map(|drawing| drawing.places);
        let stated = stated
            .chain([places(gaps).map(|places| places + 1)])
            .flatten()
            .map(f64::from);
        let decimals = stated
            .filter(|&places| places <= wanted + tuning::EXTRA_DECIMALS)
            .fold(wanted, f64::max)
            .min(finest);
        (decimals.abs() < 100.0).then_some(Self {
            decimals: decimals as i32,
            is_transposed,
            trusts_contacts: true,
        })
    }

    /// The length of a unit.
    pub fn unit(self) -> f64 {
        10_f64.powi(-self.decimals)
    }

    pub fn count(self, length: &Expr) -> f64 {
        length.approximate() / self.unit()
    }

    pub fn exact(self, units: i64) -> Rational {
        match 10_i64.checked_pow(self.decimals.unsigned_abs()) {
            Some(power) if self.decimals >= 0 => {
                let common = num_integer::gcd(units, power);
                Rational::new_raw((units / common).into(), (power / common).into())
            }
            _ => decimal::power_of_ten(-self.decimals) * Rational::from_integer(units.into()),
        }
    }

    /// In the other's order of axes.
    pub fn ordered<T>(self, [x, y]: [T; 2]) -> [T; 2] {
        if self.is_transposed { [y, x] } else { [x, y] }
    }

    pub fn figure(self, drawing: &Drawing) -> Figure {
        self.posed(drawing, 0.0, &[])
    }

    /// Turned, and then moved.
    fn posed(self, drawing: &Drawing, degrees: f64, at: &[Expr]) -> Figure {
        let mut outline = drawing.solid(self.unit()).outline();
        if self.is_transposed || !at.is_empty() {
            let [x, y] = [0, 1].map(|axis| at.get(axis).map_or(0.0, |at| self.count(at)));
            let moved = |own: Vec2| {
                let own = own.turned(Vec2::at_degrees(degrees));
                Vec2::of(&self.ordered([own.x + x, own.y + y]))
            };
            // A mirror image runs the other way round.
            let edges = outline.edges.iter().map(|edge| {
                let [from, to] = self.ordered([edge.from, edge.to]);
                Edge::new(moved(from), moved(to), edge.bulge)
            });
            outline = Outline::new(edges.collect());
        }
        let is_whole = |places: Option<u32>| {
            places.is_some_and(|places| i64::from(places) <= i64::from(self.decimals.max(0)))
        };
        match self.trusts_contacts
            && is_whole(drawing.places)
            && is_whole(places(at))
            && degrees % 90.0 == 0.0
        {
            true => Figure::exact(outline),
            false => Figure::approximate(outline),
        }
    }

    /// One part for each object that is not pinned.
    pub fn parts(self, problem: &Problem, drawings: &Drawings) -> Vec<Part> {
        let sense = if self.is_transposed { -1.0 } else { 1.0 };
        let part = |(object, drawings): (&Object, &Vec<Drawing>)| {
            let turns = match object.rotation() {
                Rotation::Free => Turns::Free,
                Rotation::Angles(angles) => Turns::Listed(
                    angles
                        .iter()
                        .map(|angle| sense * angle.approximate())
                        .collect(),
                ),
                Rotation::None | Rotation::Turns(_) => Turns::Listed(vec![0.0]),
            };
            let mut part = Part::new(
                drawings
                    .iter()
                    .map(|drawing| self.figure(drawing))
                    .collect(),
                turns,
                object.copies(),
            );
            part.value = object.worth().approximate();
            if let [x, y] = object.position_ranges() {
                let ends = |range: &geost_shape::Range| {
                    [range.enclosure().lo(), range.enclosure().hi()].map(|end| end / self.unit())
                };
                part.within = self.ordered([ends(x), ends(y)]);
            }
            part
        };
        problem
            .objects()
            .iter()
            .zip(&drawings.0)
            .filter(|(object, _)| !object.is_pinned())
            .map(part)
            .collect()
    }

    pub fn pinned(self, problem: &Problem, drawings: &Drawings) -> Vec<Figure> {
        let figure = |(object, drawings): (&Object, &Vec<Drawing>)| {
            let degrees = match object.rotation() {
                Rotation::Angles(angles) => angles.first()?.approximate(),
                Rotation::None | Rotation::Free | Rotation::Turns(_) => 0.0,
            };
            Some(self.posed(drawings.first()?, degrees, object.pinned_at()?))
        };
        problem
            .objects()
            .iter()
            .zip(&drawings.0)
            .filter_map(figure)
            .collect()
    }

    /// The poses as placements, with no unknowns.
    pub fn layout(self, problem: &Problem, poses: impl Iterator<Item = Pose>) -> Option<Layout> {
        let loose =
            (0..problem.objects().len()).filter(|&object| !problem.objects()[object].is_pinned());
        let mut items: Vec<_> = loose.map(|object| problem.items_of(object)).collect();
        let place = |pose: Pose| {
            let (item, position) = (
                items[pose.part].next()?,
                self.ordered(pose.position).map(|at| self.exact(at)),
            );
            let mut placement = problem.placement_in_form(
                item,
                position.into(),
                pose.shape,
                pose.turn,
                |angle| angle.as_rational().cloned(),
            )?;
            if *problem.object_of(item).rotation() == Rotation::Free {
                let degrees = if self.is_transposed {
                    360.0 - pose.degrees
                } else {
                    pose.degrees
                };
                let millionths = Self {
                    decimals: 6,
                    ..self
                };
                placement.angle =
                    Some(millionths.exact((degrees % 360.0 / millionths.unit()).round() as i64));
            }
            Some(placement)
        };
        poses
            .map(place)
            .collect::<Option<Vec<_>>>()
            .map(Layout::new)
    }
}
