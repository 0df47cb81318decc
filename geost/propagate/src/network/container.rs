//! The container, whose measures may hold unknowns.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};

use geost_expr::{Expr, Formula, Scratch, Tape};
use geost_forbid::numbers::{PoseBox, Vector, constant, exact, least, most};
use geost_forbid::{
    CompiledFormula, IntervalShape, MeasureValues, PreparedShape, RoundedKind, Side,
};
use geost_interval::{Interval, Round, Scalar};
use geost_model::{InspectProblem, Problem};
use geost_shape::{AXIS_NAMES, InspectShape, Shape, ShapeKind};
use smallvec::SmallVec;

#[derive(Debug)]
pub(crate) struct Container<'p, T: Scalar> {
    shape: &'p Shape,
    dimensions: usize,
    precision: T::Precision,
    /// The unknowns that it depends on, in order.
    pub unknowns: Vec<usize>,
    /// The measures that hold unknowns.
    tapes: HashMap<Expr, Tape<T>>,
    formulas: HashMap<Formula, Arc<CompiledFormula<T>>>,
    /// Each of these measures is at least the need that it is paired with.
    demands: Vec<(Need, Tape<T>)>,
    /// The only enclosure, when there is no unknown.
    rigid: OnceLock<Option<Arc<ContainerEnclosure<T>>>>,
}

#[derive(Clone, Copy, Debug)]
enum Need {
    Wall { axis: usize, upper: bool },
    HalfSpan { axis: usize },
    Radius,
}

/// How far the items that are present are sure to reach.
#[derive(Clone, Debug)]
pub(crate) struct Needs<T: Scalar> {
    /// On each axis: downward, negated, and upward.
    pub walls: SmallVec<[[T; 2]; 3]>,
    /// Half the length of the longest on each axis, wherever it lies.
    pub half_spans: SmallVec<[T; 3]>,
    /// From the centre of a round container.
    pub radius: T,
}

impl<T: Scalar> Needs<T> {
    pub fn none(dimensions: usize, precision: T::Precision) -> Self {
        let none = T::neg_infinity(precision);
        Self {
            walls: SmallVec::from_elem([none.clone(), none.clone()], dimensions),
            half_spans: SmallVec::from_elem(none.clone(), dimensions),
            radius: none,
        }
    }
}

/// The container over a box of values of the unknowns.
#[derive(Debug)]
pub(crate) struct ContainerEnclosure<T: Scalar> {
    pub outside: PreparedShape<T>,
    pub bounds: Vector<T>,
    /// On each axis every object stays between these, the margin included.
    pub walls: SmallVec<[[T; 2]; 3]>,
    /// The same for a round container: its centre, and a radius.
    pub round_wall: Option<(Vector<T>, T)>,
    /// Whether walls and round wall say less than its shape does.
    pub irregular: bool,
}

impl<'p, T: Scalar> Container<'p, T> {
    pub(super) fn new(problem: &Problem, shape: &'p Shape, precision: T::Precision) -> Self {
        let (measures, conditions) = (RefCell::new(Vec::new()), RefCell::new(Vec::new()));
        shape.map_measures(
            &|measure| {
                measures
                    .borrow_mut()
                    .extend((!measure.is_constant()).then(|| measure.clone()));
                measure.clone()
            },
            &|inside| {
                conditions.borrow_mut().push(inside.clone());
                inside.clone()
            },
        );
        let (measures, conditions) = (measures.into_inner(), conditions.into_inner());
        let dimensions = problem.dimensions();
        let is_axis = |name: &String| AXIS_NAMES.iter().take(dimensions).any(|axis| axis == name);
        let in_formulas = conditions
            .iter()
            .flat_map(Formula::variables)
            .filter(|name| !is_axis(name));
        let used = measures.iter().flat_map(Expr::variables).chain(in_formulas);
        let unknowns: BTreeSet<usize> = used
            .filter_map(|name| problem.unknown_index(&name))
            .collect();
        let names: Vec<_> = unknowns
            .iter()
            .map(|&index| problem.unknowns()[index].name.clone())
            .collect();
        // In a formula, a coordinate hides an unknown of the same name.
        let visible: Vec<_> = names
            .iter()
            .map(|name| {
                if is_axis(name) {
                    format!("`{name}")
                } else {
                    name.clone()
                }
            })
            .collect();
        let tape = |measure: &Expr| Tape::compile(measure, &names, precision).ok();
        let compiled = |inside: Formula| {
            let compiled = CompiledFormula::new(&inside, dimensions, &visible, precision);
            (inside, Arc::new(compiled))
        };
        let demands = demands(shape.kind(), dimensions)
            .into_iter()
            .filter(|(_, measure)| !measure.is_constant());
        Self {
            shape,
            dimensions,
            precision,
            unknowns: unknowns.into_iter().collect(),
            tapes: measures
                .into_iter()
                .filter_map(|measure| Some((measure.clone(), tape(&measure)?)))
                .collect(),
            formulas: conditions.into_iter().map(compiled).collect(),
            demands: demands
                .filter_map(|(need, measure)| Some((need, tape(&measure)?)))
                .collect(),
            rigid: OnceLock::new(),
        }
    }

    /// The ranges of its unknowns.
    pub fn values(&self, ranges: &[Interval<T>]) -> PoseBox<T> {
        self.unknowns
            .iter()
            .map(|&index| ranges[index].clone())
            .collect()
    }

    /// `None` if no value of the unknowns makes a valid container.
    pub fn at(
        &self,
        ranges: &[Interval<T>],
        margin: &T,
        scratch: &mut Scratch<T>,
    ) -> Option<Arc<ContainerEnclosure<T>>> {
        let rigid = self.unknowns.is_empty();
        let mut build = || {
            let origin = Vector::from_elem(exact(0.0, self.precision), self.dimensions);
            let mut measures = Valuation {
                container: self,
                values: self.values(ranges),
                scratch,
            };
            let solid = IntervalShape::new(self.shape, &origin, &mut measures)?;
            Some(Arc::new(ContainerEnclosure::new(
                PreparedShape::new(solid, Side::Outside, rigid, self.dimensions, self.precision),
                margin,
            )))
        };
        if rigid {
            self.rigid.get_or_init(build).clone()
        } else {
            build()
        }
    }

    /// Narrows the `values` of its unknowns so that it meets these needs. False if it cannot.
    pub fn meet(
        &self,
        needs: &Needs<T>,
        margin: &T,
        values: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        self.demands.iter().all(|(need, tape)| {
            let need = match *need {
                Need::Wall { axis, upper } => &needs.walls[axis][usize::from(upper)],
                Need::HalfSpan { axis } => &needs.half_spans[axis],
                Need::Radius => &needs.radius,
            };
            !need.is_finite()
                || tape.contract(
                    &Interval::at_least(need.add_round(margin, Round::Down)),
                    values,
                    scratch,
                )
        })
    }
}

/// The measures that say how far a shape reaches.
fn demands(kind: &ShapeKind, dimensions: usize) -> Vec<(Need, Expr)> {
    let wall = |axis, upper| Need::Wall { axis, upper };
    let centred = |reaches: Vec<Expr>| -> Vec<_> {
        let axes = reaches.into_iter().enumerate();
        axes.flat_map(|(axis, reach)| {
            [wall(axis, false), wall(axis, true), Need::HalfSpan { axis }]
                .map(|need| (need, reach.clone()))
        })
        .collect()
    };
    match kind {
        ShapeKind::Box { size } => size
            .iter()
            .enumerate()
            .map(|(axis, side)| (wall(axis, true), side.clone()))
            .collect(),
        ShapeKind::Ball { radius } => [
            centred(vec![radius.clone(); dimensions]),
            vec![(Need::Radius, radius.clone())],
        ]
        .concat(),
        ShapeKind::Ellipsoid { radii } => centred(radii.clone()),
        ShapeKind::Capsule { radius, length } => centred(
            (0..dimensions)
                .map(|axis| {
                    if axis == 0 {
                        radius + length / 2
                    } else {
                        radius.clone()
                    }
                })
                .collect(),
        ),
        ShapeKind::Cylinder { radius, height } => {
            centred(vec![radius.clone(), radius.clone(), height / 2])
        }
        ShapeKind::Formula { bounds, .. } => (bounds.iter().enumerate())
            .flat_map(|(axis, [lo, hi])| [(wall(axis, false), -lo), (wall(axis, true), hi.clone())])
            .collect(),
        ShapeKind::Polygon { .. } | ShapeKind::Union { .. } => Vec::new(),
    }
}

struct Valuation<'a, 'p, T: Scalar> {
    container: &'a Container<'p, T>,
    values: PoseBox<T>,
    scratch: &'a mut Scratch<T>,
}

impl<T: Scalar> MeasureValues<T> for Valuation<'_, '_, T> {
    fn value(&mut self, measure: &Expr) -> Interval<T> {
        match self.container.tapes.get(measure) {
            Some(tape) => tape.evaluate(&self.values, self.scratch),
            None => constant(measure, self.container.precision),
        }
    }

    fn formula(&mut self, inside: &Formula) -> (Arc<CompiledFormula<T>>, Vec<Interval<T>>) {
        (
            self.container.formulas[inside].clone(),
            self.values.to_vec(),
        )
    }
}

impl<T: Scalar> ContainerEnclosure<T> {
    fn new(outside: PreparedShape<T>, margin: &T) -> Self {
        let bounds = outside.solid.bounds(outside.dimensions, margin.precision());
        let wall = |side: &Interval<T>| {
            [
                least(side).add_round(margin, Round::Down),
                most(side).sub_round(margin, Round::Up),
            ]
        };
        let base = if let IntervalShape::Cut { base, .. } = &outside.solid {
            base
        } else {
            &outside.solid
        };
        let round_wall = match base {
            IntervalShape::Rounded(ball) if ball.kind == RoundedKind::Ball => Some((
                ball.lo.clone(),
                most(&ball.radius).sub_round(margin, Round::Up),
            )),
            _ => None,
        };
        let regular = matches!(&outside.solid, IntervalShape::Rounded(solid) if solid.kind != RoundedKind::Capsule);
        let irregular = !regular && bounds.iter().all(Interval::is_bounded);
        Self {
            walls: bounds.iter().map(wall).collect(),
            bounds,
            round_wall,
            irregular,
            outside,
        }
    }

    /// Whether it keeps objects within the same limits as `other` does.
    pub fn confines_as(&self, other: &Self) -> bool {
        !self.irregular && self.walls == other.walls && self.round_wall == other.round_wall
    }
}
