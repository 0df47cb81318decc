//! Objects in floats: the forms that they may take, and their freedom.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use geost_collide::{Block, Blueprint, Collider, Vec2, Vector};
use geost_expr::{Expr, Formula};
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Object, Problem, Rotation, Variable};
use geost_shape::{AxisTurn, Constant, Deadline, InspectShape, Shape, ShapeKind};
use smallvec::SmallVec;

use super::{Cost, Rule, Ruler};
use crate::tuning;

/// One variant in one listed orientation. Its centre is the middle of its bounding box.
pub struct Form {
    pub collider: Arc<Collider>,
    pub variant: usize,
    /// Which of the object's listed orientations it has.
    pub orientation: usize,
    pub degrees: f64,
    pub turn: Vec2,
    pub axes: Option<AxisTurn>,
    /// For each piece that is an axis-aligned block, that block, already turned.
    pub blocks: Vec<Option<Block>>,
    /// From its position to its centre. Turned already, unless it turns freely.
    pub pivot: Vector,
    /// What it covers about its centre. Under free rotation, that is before it turns.
    pub spans: SmallVec<[[f64; 2]; 3]>,
    pub reach: f64,
    pub is_ball: bool,
}

pub struct Grid {
    pub step: f64,
    /// A grid point near the origin, and exactly which one it is.
    pub base: Vector,
    pub base_count: Vec<Rational>,
}

impl Grid {
    /// The search walks on a coarse grid. A fine one is left to the last step.
    pub fn is_coarse(&self) -> bool {
        self.step > tuning::COARSE_GRID
    }
}

pub struct TimeWindow {
    pub start: [f64; 2],
    pub duration: f64,
}

pub struct Kind {
    pub forms: std::ops::Range<usize>,
    /// Under free rotation, the angle in radians times this is the value that the search moves.
    pub arm: Option<f64>,
    pub pin: Option<Vector>,
    pub within: Vec<[f64; 2]>,
    pub grid: Option<Box<Grid>>,
    pub timing: Option<TimeWindow>,
    pub value: f64,
    pub volume: f64,
    /// The volume of its bounding box, which counts its holes too.
    pub bulk: f64,
    /// Whether a rule or the objective names one of its copies.
    pub is_named: bool,
}

impl Kind {
    /// The step of its grid, if the search walks on it.
    pub fn coarse_step(&self) -> Option<f64> {
        self.grid
            .as_ref()
            .filter(|grid| grid.is_coarse())
            .map(|grid| grid.step)
    }
}

/// Objects of one shape and rotation share their forms.
#[derive(PartialEq, Eq, Hash)]
struct Likeness<'p> {
    shape: (u8, Vec<&'p Expr>),
    inside: Option<&'p Formula>,
    rotation: &'p Rotation,
    keeps_origin: bool,
}

impl<'p> Likeness<'p> {
    fn of(object: &'p Object, keeps_origin: bool) -> Option<Self> {
        let mut formula = None;
        let shape = match object.shapes() {
            [shape] if shape.holes().is_empty() => match shape.kind() {
                ShapeKind::Ball { radius } => (0, vec![radius]),
                ShapeKind::Box { size } => (1, size.iter().collect()),
                ShapeKind::Ellipsoid { radii } => (2, radii.iter().collect()),
                ShapeKind::Polygon { corners } => (
                    3,
                    corners
                        .iter()
                        .flat_map(|at| [&at.x, &at.y, &at.bulge])
                        .collect(),
                ),
                ShapeKind::Formula { inside, bounds } => {
                    formula = Some(inside);
                    (4, bounds.iter().flatten().collect())
                }
                ShapeKind::Capsule { .. }
                | ShapeKind::Cylinder { .. }
                | ShapeKind::Union { .. } => return None,
            },
            _ => return None,
        };
        Some(Self {
            shape,
            inside: formula,
            rotation: object.rotation(),
            keeps_origin,
        })
    }
}

pub fn read_objects(
    problem: &Problem,
    axes: &[Ruler],
    clock: &Ruler,
    (rules, cost): (&[Rule], Option<&Cost>),
    deadline: &Deadline,
) -> Option<(Vec<Kind>, Vec<Form>)> {
    let in_rules = rules
        .iter()
        .flat_map(|rule| rule.variables.iter().flatten());
    let variables = in_rules.chain(cost.iter().flat_map(|cost| &cost.variables));
    let named: HashSet<_> = variables
        .copied()
        .filter_map(Variable::item)
        .map(|item| problem.items()[item].object)
        .collect();
    let (mut kinds, mut forms, mut known) = (Vec::new(), Vec::new(), HashMap::new());
    for (index, object) in problem.objects().iter().enumerate() {
        if deadline.has_passed() {
            return None;
        }
        let is_free = *object.rotation() == Rotation::Free;
        // A grid holds the position, so that is what the object must turn about.
        let keeps_origin = is_free && object.grid_step().is_some();
        let likeness = Likeness::of(object, keeps_origin);
        let range = match likeness.as_ref().and_then(|likeness| known.get(likeness)) {
            Some(range) => std::ops::Range::clone(range),
            None => {
                let first = forms.len();
                push_forms(object, axes, keeps_origin, &mut forms)?;
                known.extend(likeness.map(|likeness| (likeness, first..forms.len())));
                first..forms.len()
            }
        };
        let (own, is_named) = (&forms[range.clone()], named.contains(&index));
        let is_round = |form: &Form| form.is_ball && form.pivot.iter().all(|&part| part == 0.0);
        let turns = is_free && (is_named || !own.iter().all(is_round));
        let timing = |presence: &geost_model::TimeWindow| TimeWindow {
            start: clock.read_range(&presence.start),
            duration: presence.duration.approximate() / clock.unit,
        };
        kinds.push(Kind {
            arm: turns.then(|| 0.5 * own[0].reach.max(1e-9)),
            pin: object.pinned_at().map(|at| {
                at.iter()
                    .zip(axes)
                    .map(|(at, axis)| axis.read(at))
                    .collect()
            }),
            within: object
                .position_ranges()
                .iter()
                .zip(axes)
                .map(|(range, axis)| axis.read_range(range))
                .collect(),
            grid: object
                .grid_step()
                .map(|step| Box::new(read_grid(step, axes))),
            timing: object.presence().map(timing),
            value: object.worth().approximate(),
            volume: own
                .iter()
                .map(|form| form.collider.volume)
                .fold(f64::INFINITY, f64::min),
            bulk: own[0].spans.iter().map(|[low, high]| high - low).product(),
            is_named,
            forms: range,
        });
    }
    Some((kinds, forms))
}

fn read_grid(step: &Rational, axes: &[Ruler]) -> Grid {
    let base_count: Vec<_> = axes
        .iter()
        .map(|axis| (&axis.origin / step).round())
        .collect();
    let base = base_count
        .iter()
        .zip(axes)
        .map(|(count, axis)| axis.read(&Expr::constant(count * step)));
    Grid {
        step: step.approximate() / axes[0].unit,
        base: base.collect(),
        base_count,
    }
}

fn push_forms(
    object: &Object,
    axes: &[Ruler],
    keeps_origin: bool,
    forms: &mut Vec<Form>,
) -> Option<()> {
    let (dimensions, unit) = (axes.len(), axes[0].unit);
    for (variant, shape) in object.shapes().iter().enumerate() {
        let (collider, pivot) = read_collider(shape, dimensions, unit, keeps_origin)?;
        let first = forms.len();
        for orientation in 0..object.rotation().listed() {
            let (degrees, turn) = match object.rotation() {
                Rotation::Angles(angles) => (angles[orientation].approximate(), None),
                Rotation::Turns(turns) => (0.0, Some(turns[orientation])),
                Rotation::None | Rotation::Free => (0.0, None),
            };
            let form = Form::new(
                &collider,
                &pivot,
                (degrees, turn),
                *object.rotation() == Rotation::Free,
            );
            // Of the 24 turns of a box, at most six differ. Where its position matters, all are kept.
            let is_repeated = turn.is_some()
                && object.position_ranges().is_empty()
                && object.grid_step().is_none()
                && form.pivot.iter().all(|&part| part == 0.0)
                && forms[first..]
                    .iter()
                    .any(|known| known.is_same_block(&form));
            if !is_repeated {
                forms.push(Form {
                    variant,
                    orientation,
                    ..form
                });
            }
        }
    }
    Some(())
}

/// The shape about its centre, and where that centre is in its own frame.
fn read_collider(
    shape: &Shape,
    dimensions: usize,
    unit: f64,
    keeps_origin: bool,
) -> Option<(Arc<Collider>, Vector)> {
    let zeros = Vector::from_elem(0.0, dimensions);
    if let (ShapeKind::Ball { radius }, []) = (shape.kind(), shape.holes()) {
        let ball = Block::ball(zeros.clone(), radius.approximate() / unit);
        return Some((Arc::new(Collider::new(&ball.into(), dimensions)), zeros));
    }
    let mut measures = Vec::new();
    let blueprint = Blueprint::new(shape, &vec![Expr::from(0); dimensions], &mut measures)?;
    let values: Vec<_> = measures.iter().map(Constant::approximate).collect();
    let middle = |[low, high]: [f64; 2]| {
        if keeps_origin {
            0.0
        } else {
            0.5 * (low + high)
        }
    };
    let solid = blueprint.build(&values, &zeros, 1.0);
    let mut centre: Vector = (0..dimensions)
        .map(|axis| middle(solid.span(axis)))
        .collect();
    let mut collider = Collider::new(&blueprint.build(&values, &centre, unit), dimensions);
    // A formula's bounds may be loose.
    if (0..dimensions).any(|axis| middle(collider.span(axis)).abs() > 0.1 * collider.reach) {
        centre
            .iter_mut()
            .enumerate()
            .for_each(|(axis, at)| *at += unit * middle(collider.span(axis)));
        collider = Collider::new(&blueprint.build(&values, &centre, unit), dimensions);
    }
    Some((
        Arc::new(collider),
        centre.iter().map(|at| at / unit).collect(),
    ))
}

impl Form {
    /// A collider that stays as it is.
    pub fn fixed(collider: Collider, dimensions: usize) -> Self {
        Self::new(
            &Arc::new(collider),
            &Vector::from_elem(0.0, dimensions),
            (0.0, None),
            false,
        )
    }

    fn new(
        collider: &Arc<Collider>,
        pivot: &Vector,
        (degrees, axes): (f64, Option<AxisTurn>),
        is_free: bool,
    ) -> Self {
        let turn = Vec2::at_degrees(degrees);
        let is_aligned = turn.x == 0.0 || turn.y == 0.0;
        let source = |axis: usize| match axes {
            Some(axes) => axes.source(axis),
            None if turn.x != 0.0 => (axis, turn.x < 0.0),
            None => (1 - axis, (turn.y > 0.0) == (axis == 0)),
        };
        let is_centred_ball =
            |block: &Block| block.is_ball() && block.centre.iter().all(|&at| at == 0.0);
        let block = |piece: &geost_collide::Piece| {
            let block = piece
                .block
                .as_ref()
                .filter(|block| is_aligned && !is_free || is_centred_ball(block));
            block.map(|block| block.turned(source))
        };
        let span = |axis: usize| match source(axis) {
            _ if !is_aligned => {
                let direction = [Vec2::NO_TURN, Vec2::NO_TURN.left()][axis].unturned(turn);
                [-collider.height(-direction), collider.height(direction)]
            }
            (axis, false) => collider.span(axis),
            (axis, true) => [-collider.span(axis)[1], -collider.span(axis)[0]],
        };
        let blocks: Vec<_> = collider.pieces.iter().map(block).collect();
        Self {
            variant: 0,
            orientation: 0,
            degrees,
            turn,
            axes,
            pivot: match is_aligned {
                true => Block::ball(pivot.clone(), 0.0).turned(source).centre,
                false => Vec2::of(pivot).turned(turn).lifted().array()[..2].into(),
            },
            spans: (0..pivot.len()).map(span).collect(),
            reach: collider.reach,
            is_ball: matches!(blocks.as_slice(), [Some(block)] if is_centred_ball(block)),
            blocks,
            collider: collider.clone(),
        }
    }

    fn is_same_block(&self, other: &Self) -> bool {
        match (self.blocks.as_slice(), other.blocks.as_slice()) {
            ([Some(one)], [Some(other)]) => one.half == other.half && one.oval == other.oval,
            _ => false,
        }
    }
}
