//! An object as a ball or a convex polygon, about its pivot.

use geost_expr::Expr;
use geost_interval::Interval;
use geost_model::{InspectObject, Object, Problem, Rotation};
use geost_shape::{InspectShape, ShapeKind};
use num_traits::Zero;

use crate::formula::constant;
use crate::number::{Dyadic, Enclosure};

pub type Vector = [Interval; 2];

pub struct Part {
    /// So many copies are in every layout in question.
    pub required: usize,
    /// The radius of a ball about the pivot that lies in the part.
    pub core: Enclosure,
    pub polygon: Option<Polygon>,
}

pub struct Polygon {
    /// Counter-clockwise, about their mean.
    pub corners: Vec<Vector>,
    /// For each edge, an outward normal and its product with any point of the edge.
    pub edges: Vec<(Vector, Interval)>,
    pub area: Enclosure,
    /// In degrees. `None` is any angle.
    pub angles: Option<Vec<Interval>>,
    /// It is the same after a full turn divided by this: 1, 2 or 4.
    pub symmetry: usize,
}

impl Part {
    pub fn new(object: &Object, required: usize, problem: &Problem) -> Option<Self> {
        let [shape] = object.shapes() else {
            return None;
        };
        if object.is_pinned() || object.presence().is_some() || !shape.holes().is_empty() {
            return None;
        }
        let zero = || Expr::from(0);
        let corners = match shape.kind() {
            ShapeKind::Ball { radius } => {
                return Some(Self {
                    required,
                    core: constant(radius, problem)?,
                    polygon: None,
                });
            }
            ShapeKind::Box { size } => {
                let [width, height] = <[Expr; 2]>::try_from(size.clone()).ok()?;
                vec![
                    [zero(), zero()],
                    [width.clone(), zero()],
                    [width, height.clone()],
                    [zero(), height],
                ]
            }
            ShapeKind::Polygon { corners } => {
                let straight = corners.iter().map(|corner| {
                    is_zero(&corner.bulge).then(|| [corner.x.clone(), corner.y.clone()])
                });
                straight.collect::<Option<_>>()?
            }
            ShapeKind::Ellipsoid { .. }
            | ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. }
            | ShapeKind::Formula { .. }
            | ShapeKind::Union { .. } => return None,
        };
        let polygon = Polygon::new(corners, object.rotation(), problem)?;
        let distances = polygon
            .edges
            .iter()
            .map(|([x, y], offset)| *offset / x.hypot(y));
        let core =
            Enclosure::of_interval(distances.reduce(|least, distance| least.min(&distance))?)?;
        (core.lo > Dyadic::ZERO).then_some(Self {
            required,
            core,
            polygon: Some(polygon),
        })
    }

    /// Whether a turn of the whole layout leaves it in an allowed orientation.
    pub fn turns_freely(&self) -> bool {
        self.polygon
            .as_ref()
            .is_none_or(|polygon| polygon.angles.is_none())
    }
}

fn is_zero(value: &Expr) -> bool {
    value.as_rational().is_some_and(Zero::is_zero)
}

impl Polygon {
    /// The outline is simple, so it is convex if it bends one way only.
    fn new(mut corners: Vec<[Expr; 2]>, rotation: &Rotation, problem: &Problem) -> Option<Self> {
        const MOST_CORNERS: usize = 256;
        let count = Some(corners.len()).filter(|&count| count <= MOST_CORNERS)?;
        let bend = |index: usize| {
            let [[ax, ay], [bx, by], [cx, cy]] =
                [0, 1, 2].map(|step| corners[(index + step) % count].clone());
            constant(
                &((bx - ax.clone()) * (cy - ay.clone()) - (by - ay) * (cx - ax)),
                problem,
            )
        };
        let bends: Vec<_> = (0..count).map(bend).collect::<Option<_>>()?;
        if bends.iter().all(|bend| bend.hi <= Dyadic::ZERO) {
            corners.reverse();
        } else if bends.iter().any(|bend| bend.lo < Dyadic::ZERO) {
            return None;
        }
        let mean = [0, 1].map(|axis| {
            corners
                .iter()
                .fold(Expr::from(0), |sum, corner| sum + corner[axis].clone())
                / Expr::from(count as i32)
        });
        let exact: Vec<_> = corners
            .iter()
            .map(|corner| [0, 1].map(|axis| corner[axis].clone() - mean[axis].clone()))
            .collect();
        let repeats = |times: usize| {
            count.is_multiple_of(times)
                && exact.iter().enumerate().all(|(index, [x, y])| {
                    let image = if times == 2 {
                        [-x.clone(), -y.clone()]
                    } else {
                        [-y.clone(), x.clone()]
                    };
                    image
                        .into_iter()
                        .zip(&exact[(index + count / times) % count])
                        .all(|(own, other)| is_zero(&(own - other.clone())))
                })
        };
        let enclose = |value: &Expr| constant(value, problem).map(Enclosure::to_interval);
        let corners: Vec<Vector> = exact
            .iter()
            .map(|[x, y]| Some([enclose(x)?, enclose(y)?]))
            .collect::<Option<_>>()?;
        let edge = |index: usize| {
            let ([ax, ay], [bx, by]) = (corners[index], corners[(index + 1) % count]);
            ([by - ay, ax - bx], ax * by - ay * bx)
        };
        let edges: Vec<_> = (0..count).map(edge).collect();
        Some(Self {
            area: Enclosure::of_interval(
                edges
                    .iter()
                    .fold(Interval::point(0.0), |sum, (_, twice)| sum + *twice)
                    / 2.0,
            )?,
            angles: match rotation {
                Rotation::Free => None,
                Rotation::None => Some(vec![Interval::point(0.0)]),
                Rotation::Angles(angles) => {
                    Some(angles.iter().map(enclose).collect::<Option<_>>()?)
                }
                Rotation::Turns(_) => return None,
            },
            symmetry: [4, 2]
                .into_iter()
                .find(|&times| repeats(times))
                .unwrap_or(1),
            corners,
            edges,
        })
    }
}
