//! The free poses of one copy, as a set that a paver can work on.

use std::sync::Arc;

use geost_exact::Undecided;
use geost_expr::{Expr, Formula, FormulaTape, Scratch, Truth};
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Object, Problem, Rotation};
use geost_propagate::{Domains, Network, Propagator, Settings};
use geost_shape::{AXIS_NAMES, AxisTurn, Constant, Deadline, Range};
use geost_system::{Axis, Cell, Separator, Sides};

use super::clear::{Obstacles, Poses};
use super::held::Room;
use crate::PaveError;

/// The copy that moves is the first item of its room.
const MOVER: usize = 0;

/// What a side of a box stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Position(usize),
    FreeAngle,
    ListedAngle,
    Start,
    Turn,
    Variant,
    Mirrored,
    Container,
}

impl Field {
    fn name(self) -> String {
        let word = match self {
            Self::Position(axis) if axis >= AXIS_NAMES.len() => return format!("x{}", axis + 1),
            Self::Position(axis) => AXIS_NAMES[axis],
            Self::FreeAngle | Self::ListedAngle => "angle",
            Self::Start => "start",
            Self::Turn => "turn",
            Self::Variant => "variant",
            Self::Mirrored => "mirrored",
            Self::Container => "container",
        };
        word.to_owned()
    }

    /// The index of its range, if the network has one.
    fn range(self, network: &Network) -> Option<usize> {
        match self {
            Self::Position(axis) => network.position(MOVER).nth(axis),
            Self::FreeAngle => network.angle(MOVER),
            Self::Start => network.start(MOVER),
            Self::ListedAngle | Self::Turn | Self::Variant | Self::Mirrored | Self::Container => {
                None
            }
        }
    }

    /// The value of a field that has no range.
    fn label(self, room: &Room, form: usize) -> Interval {
        let object = room.problem.object_of(MOVER);
        let listed = object.rotation().listed();
        let (variant, is_mirrored) = object.variant_of(form / listed);
        let number = match (self, object.rotation()) {
            (Self::ListedAngle, Rotation::Angles(angles)) => {
                return angles[form % listed].enclosure();
            }
            (Self::Turn, Rotation::Turns(turns)) => {
                AxisTurn::all().position(|turn| turn == turns[form % listed])
            }
            (Self::Variant, _) => Some(variant),
            (Self::Mirrored, _) => Some(is_mirrored.into()),
            _ => room.container,
        };
        Interval::point(number.unwrap_or(0) as f64)
    }
}

#[derive(Clone)]
pub(super) struct Memory {
    room: usize,
    form: usize,
    /// The obstacles that it may not be clear of.
    near: Arc<[usize]>,
}

struct Scene<'a> {
    room: &'a Room,
    network: &'a Network<'a>,
    propagator: Propagator<'a, f64>,
    root: Domains,
    obstacles: Obstacles<'a>,
}

pub(super) struct PoseSeparator<'a> {
    scenes: Vec<Scene<'a>>,
    fields: Vec<Field>,
    /// All that is asked of a pose but to keep clear.
    conditions: FormulaTape,
    deadline: &'a Deadline,
    domains: Domains,
    scratch: Scratch,
}

impl<'a> PoseSeparator<'a> {
    /// There is at least one room, and a network for each.
    pub fn new(
        rooms: &'a [Room],
        networks: &'a [Network<'a>],
        deadline: &'a Deadline,
    ) -> Result<Self, PaveError> {
        let scene = |(room, network): (&'a Room, &'a Network<'a>)| {
            let settings = Settings {
                deadline: deadline.clone(),
                ..Settings::default()
            };
            Ok(Scene {
                room,
                network,
                propagator: Propagator::new(network, settings),
                root: network.root(),
                obstacles: Obstacles::of(&room.problem)?,
            })
        };
        let scenes = rooms
            .iter()
            .zip(networks)
            .map(scene)
            .collect::<Result<Vec<_>, _>>();
        let scenes = scenes.map_err(|Undecided| {
            PaveError::Room("a shape is too intricate to work out exactly".to_owned())
        })?;
        let (problem, fields) = (&rooms[0].problem, fields(&scenes[0]));
        let names: Vec<_> = fields
            .iter()
            .map(|&field| variable(problem.object_of(MOVER), field))
            .collect();
        let conditions = FormulaTape::compile(&conditions(problem), &names, ());
        Ok(Self {
            conditions: conditions.map_err(|error| PaveError::Room(error.to_string()))?,
            domains: scenes[0].root.clone(),
            scenes,
            fields,
            deadline,
            scratch: Scratch::default(),
        })
    }

    /// The poses that propagation leaves to each form in each room.
    pub fn roots(&mut self) -> Vec<(Sides, Memory)> {
        let mut roots = Vec::new();
        for (room, scene) in self.scenes.iter().enumerate() {
            let near: Arc<[usize]> = (0..scene.obstacles.count()).collect();
            for form in 0..scene.network.form_count(MOVER) {
                let side = |field: &Field| match field.range(scene.network) {
                    Some(index) => scene.root.ranges[index],
                    None => field.label(scene.room, form),
                };
                let memory = Memory {
                    room,
                    form,
                    near: near.clone(),
                };
                roots.push((self.fields.iter().map(side).collect::<Sides>(), memory));
            }
        }
        roots.retain_mut(|(sides, memory)| self.narrow(sides, memory));
        roots
    }

    pub fn axes(
        &self,
        roots: &[(Sides, Memory)],
        eps: Option<f64>,
    ) -> Result<Vec<Axis>, PaveError> {
        let Scene {
            network,
            obstacles,
            room,
            ..
        } = &self.scenes[0];
        let presence = room.problem.object_of(MOVER).presence();
        let is_cut = |field: Field| match (field, presence) {
            (Field::Start, Some(presence)) => presence.start.single().is_none(),
            _ => field.range(network).is_some(),
        };
        let dimension = self.fields.iter().filter(|&&field| is_cut(field)).count();
        let axis = |(index, &field): (usize, &Field)| {
            if !is_cut(field) {
                return Ok(Axis::label(field.name()));
            }
            let hull = roots
                .iter()
                .fold(Interval::EMPTY, |hull, (sides, _)| hull.hull(&sides[index]));
            let axis = Axis::new(
                field.name(),
                eps.unwrap_or_else(|| Axis::default_width(&hull, dimension)),
            )?;
            let arc = obstacles.arc_of_degree();
            Ok(if field == Field::FreeAngle && arc > 0.0 {
                axis.weighted(arc)
            } else {
                axis
            })
        };
        self.fields.iter().enumerate().map(axis).collect()
    }

    /// Cuts forbidden boxes from the sides, and returns whether anything is left.
    fn narrow(&mut self, sides: &mut [Interval], memory: &Memory) -> bool {
        let (scene, domains) = (&mut self.scenes[memory.room], &mut self.domains);
        if self.deadline.has_passed() {
            return true;
        }
        domains.clone_from(&scene.root);
        scene.network.keep_form(domains, MOVER, memory.form);
        let ranges = self.fields.iter().map(|field| field.range(scene.network));
        for (side, index) in sides.iter().zip(ranges.clone()) {
            index
                .into_iter()
                .for_each(|index| domains.ranges[index] = *side);
        }
        scene.propagator.touch_item(MOVER);
        let survives = scene.propagator.propagate(domains).is_ok();
        for (side, index) in sides.iter_mut().zip(ranges) {
            *side = index.map_or(*side, |index| side.intersection(&domains.ranges[index]));
        }
        survives
    }

    /// Whether every pose is proved free. It notes the obstacles that are out of the way.
    fn is_free(&mut self, sides: &[Interval], memory: &mut Memory) -> bool {
        let Scene {
            obstacles, room, ..
        } = &self.scenes[memory.room];
        let side = |wanted| Some(sides[self.fields.iter().position(|&field| field == wanted)?]);
        let poses = Poses {
            form: memory.form,
            position: &sides[..room.problem.dimensions()],
            angle: side(Field::FreeAngle),
            start: side(Field::Start),
        };
        let mut near = memory.near.to_vec();
        obstacles.strike_off(&poses, &mut near, self.deadline);
        if near.len() < memory.near.len() {
            memory.near = near.into();
        }
        memory.near.is_empty() && self.conditions.truth(sides, &mut self.scratch) == Truth::True
    }
}

impl Separator for PoseSeparator<'_> {
    type Memory = Memory;

    fn separate(&mut self, cells: &mut [Cell<Memory>]) {
        for cell in cells {
            // What is noted must hold on the whole box as given, so this comes before narrowing.
            let given = cell.sides.clone();
            if self.is_free(&cell.sides, &mut cell.memory) {
                cell.truth = Truth::True;
            } else if !self.narrow(&mut cell.sides, &cell.memory) {
                cell.truth = Truth::False;
            } else if cell.sides != given && self.is_free(&cell.sides, &mut cell.memory.clone()) {
                cell.truth = Truth::True;
            }
        }
    }
}

fn variable(object: &Object, field: Field) -> String {
    format!("{}.{}", object.name(), field.name())
}

fn fields(scene: &Scene) -> Vec<Field> {
    let problem = &scene.room.problem;
    let object = problem.object_of(MOVER);
    let angle = variable(object, Field::FreeAngle);
    let names_angle = problem
        .rules()
        .iter()
        .any(|rule| rule.variables().contains(&angle));
    let turning = match object.rotation() {
        Rotation::None => None,
        Rotation::Free => {
            (names_angle || scene.obstacles.arc_of_degree() > 0.0).then_some(Field::FreeAngle)
        }
        Rotation::Angles(_) => Some(Field::ListedAngle),
        Rotation::Turns(_) => Some(Field::Turn),
    };
    let others = [
        turning,
        object.presence().map(|_| Field::Start),
        object.has_variants().then_some(Field::Variant),
        object.may_mirror().then_some(Field::Mirrored),
        scene.room.container.map(|_| Field::Container),
    ];
    (0..problem.dimensions())
        .map(Field::Position)
        .chain(others.into_iter().flatten())
        .collect()
}

/// The rules, and the ranges and the grid of the copy that moves.
fn conditions(problem: &Problem) -> Formula {
    let object = problem.object_of(MOVER);
    let value = |field| Expr::variable(&variable(object, field));
    let mut rules = problem.rules().to_vec();
    let mut hold = |value: Expr, range: &Range| {
        rules.extend(range.lower.iter().map(|end| value.ge(end)));
        rules.extend(range.upper.iter().map(|end| value.le(end)));
    };
    for (axis, range) in object.position_ranges().iter().enumerate() {
        hold(value(Field::Position(axis)), range);
    }
    // A start with no choice is a label: its side stands for that one number.
    if let Some(presence) = object
        .presence()
        .filter(|presence| presence.start.single().is_none())
    {
        hold(value(Field::Start), &presence.start);
    }
    if let Some(step) = object.grid_step() {
        let steps = (0..problem.dimensions()).map(|axis| value(Field::Position(axis)) / step);
        rules.extend(steps.map(|steps| steps.floor().equals(&steps)));
    }
    Formula::all(rules)
}
