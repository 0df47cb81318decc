//! A problem with stock, in the terms that the search and the bound share.

use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Objective, Portion, Problem, Unknown};
use geost_shape::decimal::common_divisor;
use geost_shape::{Constant, InspectShape, Range, Shape, ShapeKind};
use num_traits::{One, Zero};

use crate::measure::Sizes;
use crate::parts::Parts;

/// The unknown of a container whose length is to be made least.
pub const LENGTH: &str = "length";

pub struct Job<'p> {
    pub problem: &'p Problem,
    pub sizes: Sizes<'p>,
    pub kinds: Vec<Kind>,
    /// Every copy of every object.
    pub demand: Parts,
    /// The least volume of each object.
    pub volumes: Vec<f64>,
    /// What is lost by leaving one copy out: its value, or its volume if it must be placed.
    pub losses: Vec<f64>,
    /// Whether parts may be left out.
    pub is_selection: bool,
    /// Every cost is a whole multiple of this.
    pub cost_unit: Rational,
}

/// A kind of stock.
pub struct Kind {
    pub shape: Shape,
    pub volume: f64,
    /// No more than there are parts, since a container that is used holds one.
    pub count: usize,
    /// In cost units, rounded down where that is not a double.
    pub cost: f64,
}

/// The greatest number of which all these are whole multiples, or 1 if they are all zero.
pub fn common_unit<'a>(values: impl Iterator<Item = &'a Rational>) -> Rational {
    let unit = values.fold(Rational::zero(), |unit, value| common_divisor(&unit, value));
    if unit.is_zero() {
        Rational::one()
    } else {
        unit
    }
}

impl<'p> Job<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        let (sizes, objects) = (Sizes::new(problem), problem.objects());
        let demand: Parts = objects
            .iter()
            .map(|object| object.copies())
            .enumerate()
            .collect();
        let cost_unit = common_unit(problem.stock().iter().map(|kind| kind.unit_cost()));
        let kinds = problem
            .stock()
            .iter()
            .enumerate()
            .map(|(index, kind)| Kind {
                shape: as_box(kind.shape()).unwrap_or_else(|| kind.shape().clone()),
                volume: sizes.of_stock(index).volume,
                count: kind
                    .available()
                    .unwrap_or(usize::MAX)
                    .min(problem.items().len()),
                cost: (kind.unit_cost() / &cost_unit).enclosure().lo(),
            });
        let least = |object| {
            sizes
                .of_object(object)
                .map(|size| size.volume)
                .fold(f64::MAX, f64::min)
        };
        let volumes: Vec<_> = (0..objects.len()).map(least).collect();
        let is_selection = problem.objective().is_some();
        let losses = if is_selection {
            objects
                .iter()
                .map(|object| object.worth().approximate())
                .collect()
        } else {
            volumes.clone()
        };
        Self {
            problem,
            kinds: kinds.collect(),
            sizes,
            demand,
            volumes,
            losses,
            is_selection,
            cost_unit,
        }
    }

    /// The problem of placing all of `parts` in one container.
    pub fn to_fit(&self, container: Shape, parts: &Parts) -> Problem {
        self.problem
            .portion(portion(container, parts, |_| Expr::from(1)))
    }

    /// The problem of placing the greatest value of `parts` in one container.
    pub fn to_fill(
        &self,
        container: Shape,
        parts: &Parts,
        value: impl Fn(usize) -> Expr,
    ) -> Problem {
        self.problem.portion(Portion {
            objective: Some(Objective::MaximizePlaced),
            ..portion(container, parts, value)
        })
    }

    /// The problem of placing `parts` in the least length of a kind, if that is a box.
    pub fn to_shorten(&self, kind: usize, parts: &Parts) -> Option<Problem> {
        let length = Expr::variable(LENGTH);
        let (container, whole) = with_length(&self.kinds[kind].shape, length.clone())?;
        let range = Range {
            lower: Some(Expr::from(0)),
            upper: Some(whole),
        };
        let name = LENGTH.to_owned();
        Some(self.problem.portion(Portion {
            unknowns: vec![Unknown { name, range }],
            objective: Some(Objective::Minimize(length)),
            ..portion(container, parts, |_| Expr::from(1))
        }))
    }

    /// What is left of a kind when parts may use only `length` of it. `None` if that is nothing.
    pub fn cut(&self, kind: usize, length: f64) -> Option<Shape> {
        let (shape, spans) = (&self.kinds[kind].shape, &self.sizes.of_stock(kind).spans);
        let decimal = |value: f64| geost_shape::decimal::shortest(value).map(Expr::constant);
        let end = spans[0][0] + length + self.problem.margin().approximate();
        if length <= 0.0 || end >= spans[0][1] {
            return (length > 0.0).then(|| shape.clone());
        }
        if let Some((shorter, _)) = with_length(shape, decimal(end)?) {
            return Some(shorter);
        }
        // The block that is cut off sticks out on every other side.
        let size = spans.iter().map(|[low, high]| decimal(3.0 * (high - low)));
        let corner = spans[1..]
            .iter()
            .map(|[low, high]| decimal(2.0 * low - high));
        let corner: Option<Vec<_>> = [decimal(end)].into_iter().chain(corner).collect();
        Some((shape.clone()).hole(Shape::cuboid(size.collect::<Option<Vec<_>>>()?), corner?))
    }
}

fn portion(container: Shape, parts: &Parts, value: impl Fn(usize) -> Expr) -> Portion {
    Portion {
        container,
        unknowns: Vec::new(),
        objective: None,
        objects: (parts
            .iter()
            .map(|(object, count)| (object, count, value(object))))
        .collect(),
    }
}

fn with_holes_of(shape: Shape, other: &Shape) -> Shape {
    let holes = other.holes().iter();
    holes.fold(shape, |shape, hole| {
        shape.hole(hole.shape.clone(), &hole.offset)
    })
}

/// A box with another first side, and the side that it had.
fn with_length(shape: &Shape, length: Expr) -> Option<(Shape, Expr)> {
    let ShapeKind::Box { size } = shape.kind() else {
        return None;
    };
    let other = Shape::cuboid([&length].into_iter().chain(&size[1..]));
    Some((with_holes_of(other, shape), size[0].clone()))
}

/// A drawn sheet is a polygon. If it is the same set as a box, the searches for boxes can serve it.
fn as_box(shape: &Shape) -> Option<Shape> {
    let ShapeKind::Polygon { corners } = shape.kind() else {
        return None;
    };
    let zero = Expr::from(0);
    let far = corners.iter().find(|at| at.x != zero && at.y != zero)?;
    let has =
        |x: &Expr, y: &Expr| (corners.iter()).any(|at| (&at.x, &at.y, &at.bulge) == (x, y, &zero));
    let is_positive = |side: &Expr| side.enclosure().lo() > 0.0;
    let is_box = corners.len() == 4
        && [&far.x, &far.y].into_iter().all(is_positive)
        && [&zero, &far.x]
            .iter()
            .all(|x| has(x, &zero) && has(x, &far.y));
    is_box.then(|| with_holes_of(Shape::cuboid([&far.x, &far.y]), shape))
}
