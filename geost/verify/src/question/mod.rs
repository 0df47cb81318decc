//! What a layout that disproves the claim would have to satisfy.
//!
//! Whatever is not understood is left out: an object, a rule, a hole in the container, a limit on a
//! position. That only admits more layouts, so a refutation of the rest stands.

mod part;

use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Object, Objective, Problem};
use geost_shape::{InspectShape, Shape, ShapeKind};
use num_traits::{Signed, ToPrimitive, Zero};
pub use part::{Part, Vector};
use smallvec::SmallVec;

use crate::formula::{Function, Rule, constant};
use crate::number::Enclosure;

/// The container, moved so that its centre is the origin.
pub struct Container {
    pub is_round: bool,
    /// The radius, or half of each side.
    halves: Vec<Function>,
}

pub struct Question {
    pub dimensions: usize,
    pub unknowns: Vec<[f64; 2]>,
    pub rules: Vec<Option<Rule>>,
    /// The cost, and the value that it must be below.
    pub cost: Option<(Function, Enclosure)>,
    pub container: Option<Container>,
    /// One for each object.
    pub parts: Vec<Option<Part>>,
    /// Whether even all the objects are worth too little.
    pub is_hopeless: bool,
    pub clearance: Enclosure,
    pub margin: Enclosure,
}

impl Question {
    /// The layouts that cost less than `below`, or without it all layouts.
    pub fn new(problem: &Problem, below: Option<&Rational>) -> Self {
        let end = |end: &Option<Expr>| constant(end.as_ref()?, problem).map(Enclosure::to_interval);
        let unknowns = problem.unknowns().iter().map(|unknown| {
            [
                end(&unknown.range.lower).map_or(f64::NEG_INFINITY, |end| end.lo()),
                end(&unknown.range.upper).map_or(f64::INFINITY, |end| end.hi()),
            ]
        });
        let counts_placed = matches!(problem.objective(), Some(Objective::MaximizePlaced));
        let spare = below
            .filter(|_| counts_placed)
            .and_then(|below| Some(total_worth(problem)? + below));
        let required = |object: &Object| match &spare {
            _ if !counts_placed => object.copies(),
            Some(spare) => copies_required(object, spare).unwrap_or(0),
            None => 0,
        };
        let cost = || {
            Some((
                Function::new(&problem.cost()?, problem)?,
                Enclosure::of_rational(below?),
            ))
        };
        let distance = |distance: &Expr| {
            constant(distance, problem)
                .map_or(Enclosure::ZERO, |value| value.greatest(Enclosure::ZERO))
        };
        Self {
            dimensions: problem.dimensions(),
            unknowns: unknowns.collect(),
            rules: problem
                .rules()
                .iter()
                .map(|rule| Rule::new(rule, problem))
                .collect(),
            cost: cost(),
            container: problem
                .container()
                .and_then(|shape| Container::new(shape, problem)),
            parts: problem
                .objects()
                .iter()
                .map(|object| Part::new(object, required(object), problem))
                .collect(),
            is_hopeless: spare.as_ref().is_some_and(|spare| !spare.is_positive()),
            clearance: distance(problem.clearance()),
            margin: distance(problem.margin()),
        }
    }
}

fn total_worth(problem: &Problem) -> Option<Rational> {
    let mut movable = problem
        .objects()
        .iter()
        .filter(|object| !object.is_pinned());
    movable.try_fold(Rational::zero(), |total, object| {
        Some(total + object.worth().as_rational()? * Rational::from_integer(object.copies().into()))
    })
}

/// The copies that must be placed when what is left out is worth less than `spare`.
fn copies_required(object: &Object, spare: &Rational) -> Option<usize> {
    let worth = object
        .worth()
        .as_rational()
        .filter(|worth| worth.is_positive())?;
    let too_many_to_spare = (spare / worth).ceil().to_integer().to_usize()?;
    Some(
        object
            .copies()
            .saturating_sub(too_many_to_spare.checked_sub(1)?),
    )
}

impl Container {
    fn new(shape: &Shape, problem: &Problem) -> Option<Self> {
        let (is_round, halves) = match shape.kind() {
            ShapeKind::Box { size } => (
                false,
                size.iter()
                    .map(|side| side.clone() / Expr::from(2))
                    .collect(),
            ),
            ShapeKind::Ball { radius } => (true, vec![radius.clone(); problem.dimensions()]),
            ShapeKind::Ellipsoid { .. }
            | ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. }
            | ShapeKind::Polygon { .. }
            | ShapeKind::Formula { .. }
            | ShapeKind::Union { .. } => return None,
        };
        let halves = halves
            .iter()
            .map(|half| Function::new(half, problem))
            .collect::<Option<_>>()?;
        Some(Self { is_round, halves })
    }

    /// How far it reaches along each axis. `None` if it is defined nowhere on these unknowns.
    pub fn halves(&self, ranges: &[[f64; 2]]) -> Option<SmallVec<[Enclosure; 3]>> {
        self.halves.iter().map(|half| half.on(ranges)).collect()
    }
}
