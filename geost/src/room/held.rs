//! Restates a layout as a problem in which one copy moves and all else is pinned.

use std::collections::HashMap;

use geost_expr::{Expr, Formula};
use geost_interval::Rational;
use geost_model::{
    InspectObject, InspectProblem, Layout, Object, Placement, Problem, Rotation, Variable,
};
use geost_shape::{AXIS_NAMES, AxisTurn, Shape};

use crate::PaveError;

/// One container with what it holds.
pub(super) struct Room {
    /// Its first object is the copy that moves. Its rules name that copy alone.
    pub problem: Problem,
    /// With stock, its number in the layout.
    pub container: Option<usize>,
}

/// A copy that stays where it is.
struct Held {
    item: usize,
    container: Option<usize>,
    /// Pinned, with one shape, one orientation and at most one start.
    object: Object,
}

/// The rooms that one more copy of the object with this index might join. There is at least one.
pub(super) fn rooms(
    problem: &Problem,
    layout: &Layout,
    object: usize,
) -> Result<Vec<Room>, PaveError> {
    let held = held_copies(problem, layout, problem.objects()[object].name())?;
    let unknowns = problem.unknowns().iter().map(|unknown| {
        let given = layout
            .unknown(&unknown.name)
            .or_else(|| unknown.range.single()?.as_rational());
        given.cloned().unwrap_or_default()
    });
    let unknowns: Vec<Rational> = unknowns.collect();
    let rules = rules_of_copy(problem, object, &held, &unknowns);
    let room = |container: Option<usize>, shape: Option<Shape>| {
        let inside = held.iter().filter(|copy| copy.container == container);
        let builder = Problem::builder()
            .dimensions(problem.dimensions())
            .clearance(problem.clearance())
            .margin(problem.margin())
            .object(problem.objects()[object].clone().count(1))
            .objects(inside.map(|copy| copy.object.clone()));
        let builder = shape
            .into_iter()
            .fold(builder, |builder, shape| builder.container(shape));
        let built = rules
            .iter()
            .fold(builder, |builder, rule| builder.rule(rule.clone()))
            .build();
        let built = built
            .map_err(|error| PaveError::Room(format!("the layout cannot be held: {error}")))?;
        let problem = built.with_every_image().into_owned();
        Ok(Room { problem, container })
    };
    if problem.stock().is_empty() {
        return Ok(vec![room(None, problem.container_at(&unknowns))?]);
    }
    let loads = problem.loads(layout)?;
    if loads.is_empty() {
        return Err(PaveError::Room(
            "the layout uses no container of the stock".to_owned(),
        ));
    }
    let shape = |stock: usize| problem.stock()[stock].shape().clone();
    loads
        .iter()
        .map(|load| room(Some(load.container), Some(shape(load.stock))))
        .collect()
}

/// They are named after the copy that moves, with a number, so that no name is taken twice.
fn held_copies(problem: &Problem, layout: &Layout, mover: &str) -> Result<Vec<Held>, PaveError> {
    let placed = layout.placements.iter().filter_map(|placement| {
        Some((
            problem.item_named(&placement.object, placement.copy)?,
            placement,
        ))
    });
    let placed: HashMap<usize, &Placement> = placed.collect();
    let mut held = Vec::new();
    for item in 0..problem.items().len() {
        let (object, placement) = (problem.object_of(item), placed.get(&item).copied());
        let has_start = object
            .presence()
            .is_none_or(|presence| presence.start.single().is_some());
        if placement.is_none() && !(object.is_pinned() && has_start) {
            continue;
        }
        let unplaced = Placement::new("", 0, []);
        let placement = placement.unwrap_or(&unplaced);
        let object = pinned(format!("{mover} {item}"), object, placement).ok_or_else(|| {
            let copy = problem.item_label(item);
            PaveError::Room(format!(
                "{copy} has a variant or a rotation that does not exist"
            ))
        })?;
        let container = (!problem.stock().is_empty()).then(|| placement.container.unwrap_or(0));
        held.push(Held {
            item,
            container,
            object,
        });
    }
    Ok(held)
}

/// What a placement leaves out is what its object leaves no choice about, as for the checker.
fn pinned(name: String, object: &Object, placement: &Placement) -> Option<Object> {
    let shape = object.shape(placement.variant.unwrap_or(0), placement.mirrored)?;
    let given = || placement.position.iter().map(Expr::from).collect();
    let position: Vec<Expr> = object.pinned_at().map_or_else(given, <[Expr]>::to_vec);
    let is_plane = position.len() == 2;
    let copy = Object::new(name, shape.into_owned()).at(position);
    let copy = match (&placement.angle, &placement.rotation, object.rotation()) {
        (Some(angle), ..) if is_plane => copy.angle(angle.clone()),
        (_, Some(rows), _) => {
            let is_stated = |turn: &AxisTurn| {
                Placement::new("", 0, []).turned(*turn).rotation.as_ref() == Some(rows)
            };
            copy.turned(AxisTurn::all().find(is_stated)?)
        }
        (.., Rotation::Angles(only)) if only.len() == 1 => copy.angle(&only[0]),
        (.., Rotation::Turns(only)) if only.len() == 1 => copy.turned(only[0]),
        _ => copy,
    };
    let Some(presence) = object.presence() else {
        return Some(copy);
    };
    let start = placement.start.as_ref().map(Expr::from);
    let start = start.as_ref().or(presence.start.single())?;
    Some(copy.present([start, start], &presence.duration))
}

/// The rules that name the first copy left out, with all else at its value. A rule that names
/// another absent copy is waived.
fn rules_of_copy(
    problem: &Problem,
    object: usize,
    held: &[Held],
    unknowns: &[Rational],
) -> Vec<Formula> {
    let find = |item: usize| held.binary_search_by_key(&item, |copy| copy.item).ok();
    let Some(own) = problem.items_of(object).find(|&item| find(item).is_none()) else {
        return Vec::new();
    };
    let mover = &problem.objects()[object];
    let field = |field: &str| Some(Expr::variable(&format!("{}.{field}", mover.name())));
    let pinned = |item: usize| Some(&held[find(item)?].object);
    let value = |name: &str| match problem.variable(name)? {
        Variable::Unknown(index) => Some((&unknowns[index]).into()),
        Variable::Position { item, axis } if item == own => field(AXIS_NAMES[axis]),
        Variable::Angle { item } if item == own && *mover.rotation() == Rotation::None => {
            Some(0.into())
        }
        Variable::Angle { item } if item == own => field("angle"),
        Variable::Start { item } if item == own => field("start"),
        Variable::Position { item, axis } => Some(pinned(item)?.pinned_at()?[axis].clone()),
        Variable::Angle { item } => Some(listed_angle(problem.object_of(item), pinned(item)?)),
        Variable::Start { item } => pinned(item)?.presence()?.start.single().cloned(),
    };
    let binds = |rule: &&Formula| {
        let names = rule.variables();
        names.iter().all(|name| value(name).is_some())
            && names
                .iter()
                .any(|name| problem.variable(name).and_then(Variable::item) == Some(own))
    };
    problem
        .rules()
        .iter()
        .filter(binds)
        .map(|rule| rule.substitute(value))
        .collect()
}

/// Rules see a listed angle as it is listed, even where the layout adds whole turns to it.
fn listed_angle(object: &Object, pinned: &Object) -> Expr {
    let given = match pinned.rotation() {
        Rotation::Angles(only) => only[0].clone(),
        Rotation::None | Rotation::Free | Rotation::Turns(_) => 0.into(),
    };
    let listed = match object.rotation() {
        Rotation::Angles(listed) if !listed.contains(&given) => listed.clone(),
        Rotation::None => vec![0.into()],
        Rotation::Angles(_) | Rotation::Free | Rotation::Turns(_) => Vec::new(),
    };
    let is_same_turn = |angle: &Expr| {
        ((angle - &given) / 360)
            .as_rational()
            .is_some_and(Rational::is_integer)
    };
    listed.into_iter().find(is_same_turn).unwrap_or(given)
}
