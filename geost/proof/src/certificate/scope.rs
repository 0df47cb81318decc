//! A problem in the terms that certificates have: balls and convex polygons in a box or a ball, and
//! rules on unknowns.

use geost_expr::{Expr, Formula, FormulaNode, Relation, Tape};
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Object, Objective, Problem, Rotation};
use geost_shape::{Constant, InspectShape, ShapeKind};
use num_traits::Zero;

use super::geometry::Figure;
use crate::tuning;

/// Members are the indices of earlier clauses.
enum Clause {
    Compare(Box<[Tape; 2]>, Relation),
    All(Vec<usize>),
    Any(Vec<usize>),
}

pub(super) struct Rule {
    clauses: Vec<Clause>,
    pub unknowns: Vec<usize>,
}

pub(super) struct Scope {
    pub dimensions: usize,
    pub unknowns: Vec<[f64; 2]>,
    pub rules: Vec<Rule>,
    pub cost: Option<Tape>,
    pub is_round: bool,
    /// How far the container reaches from its centre along each axis. Empty without objects.
    pub halves: Vec<Tape>,
    /// One for each object.
    pub figures: Vec<Figure>,
    pub clearance: f64,
    pub margin: f64,
}

impl Scope {
    /// Fails with what certificates do not cover.
    pub fn of(problem: &Problem) -> Result<Self, String> {
        let names: Vec<&str> = problem.unknown_names().collect();
        let tape = |expression: &Expr| Tape::compile(expression, &names, ()).ok();
        if !problem.stock().is_empty() {
            return Err("stock".to_owned());
        }
        if matches!(problem.objective(), Some(Objective::MaximizePlaced))
            && !matches!(problem.objects(), [only] if only.worth().as_rational().is_some_and(|worth| !worth.is_zero()))
        {
            return Err(
                "`maximize = \"placed\"` with other than one object of a plain value".to_owned(),
            );
        }
        let figure = |object: &Object| {
            figure(object).map_err(|cause| format!("`{}`, which {cause}", object.name()))
        };
        let figures: Vec<_> = problem
            .objects()
            .iter()
            .map(figure)
            .collect::<Result<_, _>>()?;
        let (is_round, halves) = match figures.is_empty() {
            true => (false, Vec::new()),
            false => {
                container(problem).ok_or("a container that is not a box or a ball without holes")?
            }
        };
        let rule = |(index, rule)| {
            Rule::new(rule, problem, &tape).ok_or(format!("rules[{index}], which names an object"))
        };
        Ok(Self {
            dimensions: problem.dimensions(),
            unknowns: problem
                .unknowns()
                .iter()
                .map(|unknown| unknown.range.enclosure())
                .map(|range| [range.lo(), range.hi()])
                .collect(),
            rules: problem
                .rules()
                .iter()
                .enumerate()
                .map(rule)
                .collect::<Result<_, _>>()?,
            cost: problem
                .cost()
                .map(|cost| tape(&cost).ok_or("an objective that names an object"))
                .transpose()?,
            is_round,
            halves: halves
                .iter()
                .map(tape)
                .collect::<Option<_>>()
                .ok_or("this container")?,
            figures,
            clearance: problem.clearance().approximate(),
            margin: problem.margin().approximate(),
        })
    }
}

fn container(problem: &Problem) -> Option<(bool, Vec<Expr>)> {
    match problem
        .container()
        .filter(|shape| shape.holes().is_empty())?
        .kind()
    {
        ShapeKind::Box { size } => Some((
            false,
            size.iter()
                .map(|side| side.clone() / Expr::from(2))
                .collect(),
        )),
        ShapeKind::Ball { radius } => Some((true, vec![radius.clone(); problem.dimensions()])),
        ShapeKind::Ellipsoid { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. }
        | ShapeKind::Polygon { .. }
        | ShapeKind::Formula { .. }
        | ShapeKind::Union { .. } => None,
    }
}

fn figure(object: &Object) -> Result<Figure, &'static str> {
    const OTHER_SHAPE: &str = "is no ball and no convex polygon";
    let [shape] = object.shapes() else {
        return Err("has variants or a mirror image");
    };
    let obstacles = [
        (object.is_pinned(), "is pinned"),
        (object.presence().is_some(), "has a `start`"),
        (
            object.grid_step().is_some() || !object.position_ranges().is_empty(),
            "has a `grid` or `within`",
        ),
        (!shape.holes().is_empty(), "has holes"),
    ];
    if let Some((_, cause)) = obstacles.into_iter().find(|(applies, _)| *applies) {
        return Err(cause);
    }
    let is_straight = |bulge: &Expr| bulge.as_rational().is_some_and(Zero::is_zero);
    let corners: Vec<[Expr; 2]> = match shape.kind() {
        ShapeKind::Ball { radius } => return Ok(Figure::ball(radius.approximate())),
        ShapeKind::Box { size } if size.len() == 2 => [[0, 0], [1, 0], [1, 1], [0, 1]]
            .map(|corner| [0, 1].map(|axis| size[axis].clone() * Expr::from(corner[axis])))
            .into(),
        ShapeKind::Polygon { corners }
            if corners.iter().all(|corner| is_straight(&corner.bulge)) =>
        {
            corners
                .iter()
                .map(|corner| [corner.x.clone(), corner.y.clone()])
                .collect()
        }
        ShapeKind::Box { .. }
        | ShapeKind::Polygon { .. }
        | ShapeKind::Ellipsoid { .. }
        | ShapeKind::Capsule { .. }
        | ShapeKind::Cylinder { .. }
        | ShapeKind::Formula { .. }
        | ShapeKind::Union { .. } => return Err(OTHER_SHAPE),
    };
    if corners.len() > tuning::MOST_CERTIFIED_CORNERS {
        return Err("has too many corners");
    }
    let angles = match object.rotation() {
        Rotation::Free => None,
        Rotation::Angles(angles) => Some(angles.iter().map(Constant::approximate).collect()),
        Rotation::None | Rotation::Turns(_) => Some(vec![0.0]),
    };
    Figure::polygon(corners, angles).ok_or(OTHER_SHAPE)
}

/// Evaluates tapes over the unknowns, which are the first of a node's ranges.
#[derive(Default)]
pub(super) struct Evaluator {
    unknowns: Vec<Interval>,
    values: Vec<Interval>,
    fails: Vec<bool>,
}

impl Evaluator {
    pub fn load(&mut self, unknowns: &[[f64; 2]]) -> &mut Self {
        self.unknowns.clear();
        self.unknowns
            .extend(unknowns.iter().map(|&[lo, hi]| Interval::new(lo, hi)));
        self
    }

    pub fn value(&mut self, tape: &Tape) -> Interval {
        tape.forward(&self.unknowns, &mut self.values);
        self.values[tape.root()]
    }

    /// Whether the rule is false throughout. Each side is evaluated alone, as the verifier does.
    pub fn refutes(&mut self, rule: &Rule) -> bool {
        self.fails.clear();
        for clause in &rule.clauses {
            let fails = match clause {
                Clause::All(members) => members.iter().any(|&member| self.fails[member]),
                Clause::Any(members) => members.iter().all(|&member| self.fails[member]),
                Clause::Compare(sides, relation) => {
                    let [left, right] = sides.each_ref().map(|side| self.value(side));
                    left.is_empty()
                        || right.is_empty()
                        || match relation {
                            Relation::Lt => right.precedes(&left),
                            Relation::Le => right.strictly_precedes(&left),
                            Relation::Gt => left.precedes(&right),
                            Relation::Ge => left.strictly_precedes(&right),
                            Relation::Eq => left.is_disjoint(&right),
                            Relation::Ne => left.is_point() && left == right,
                        }
                }
            };
            self.fails.push(fails);
        }
        self.fails.last() == Some(&true)
    }
}

impl Rule {
    fn new(
        formula: &Formula,
        problem: &Problem,
        tape: &impl Fn(&Expr) -> Option<Tape>,
    ) -> Option<Self> {
        let unknowns = formula
            .variables()
            .iter()
            .map(|name| problem.unknown_index(name))
            .collect::<Option<_>>()?;
        let mut clauses = Vec::new();
        formula.fold(|node, members: &[&Option<usize>]| {
            let members = members
                .iter()
                .map(|member| **member)
                .collect::<Option<_>>()?;
            clauses.push(match node {
                FormulaNode::And(_) => Clause::All(members),
                FormulaNode::Or(_) => Clause::Any(members),
                FormulaNode::Compare(left, relation, right) => {
                    Clause::Compare(Box::new([tape(left)?, tape(right)?]), *relation)
                }
            });
            Some(clauses.len() - 1)
        })?;
        Some(Self { clauses, unknowns })
    }
}
