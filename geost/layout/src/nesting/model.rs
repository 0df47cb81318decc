//! A problem as a job of `geost-nest`, and states as its nests.

use std::collections::HashMap;
use std::sync::Arc;

use geost_collide::{Blueprint, Outline, Vec2};
use geost_expr::Expr;
use geost_model::{InspectObject, InspectProblem, Problem, Variable};
use geost_nest::{Goal, Nest, Placed};
use geost_shape::{Constant, InspectShape, Shape, ShapeKind};

use crate::instance::{Aim, Form, Instance};
use crate::state::State;
use crate::tuning;

pub struct Model<'p> {
    pub instance: Instance<'p>,
    pub job: geost_nest::Job,
    /// For each kind, the edges of its outline.
    edges: Vec<usize>,
}

/// Whether the problem is one of parts in a plane container, not all of them discs, and nothing more.
pub fn is_nesting(problem: &Problem) -> bool {
    let is_disc =
        |shape: &Shape| matches!(shape.kind(), ShapeKind::Ball { .. }) && shape.holes().is_empty();
    let objects = || problem.objects().iter();
    let is_of_container =
        |name: &String| matches!(problem.variable(name), Some(Variable::Unknown(_)));
    problem.dimensions() == 2
        && problem.container().is_some()
        && problem.rules().is_empty()
        && problem.items().len() <= tuning::MOST_NESTED
        && problem
            .cost()
            .filter(|_| !problem.unknowns().is_empty())
            .is_none_or(|cost| cost.variables().iter().all(is_of_container))
        && objects().all(|object| object.presence().is_none() && object.grid_step().is_none())
        && objects().any(|object| !object.is_pinned() && !object.shapes().iter().all(is_disc))
}

impl<'p> Model<'p> {
    /// `None` if the objective is not a matter of the container alone, or an outline is empty.
    pub fn new(instance: Instance<'p>) -> Option<Self> {
        let sizes = |variable: &Variable| matches!(variable, Variable::Unknown(index) if instance.container.unknowns.contains(index));
        let goal = match instance.aim {
            Aim::Fit => Goal::Fit,
            Aim::MostValue => Goal::MostValue,
            Aim::LeastCost if instance.cost.as_ref()?.variables.iter().all(sizes) => {
                Goal::LeastCost
            }
            Aim::LeastCost => return None,
        };
        let (mut outlines, mut known, mut kinds) = (Vec::new(), HashMap::new(), Vec::new());
        for (kind, object) in instance.kinds.iter().zip(instance.problem.objects()) {
            let mut forms = Vec::new();
            for form in &instance.forms[kind.forms.clone()] {
                let pivot = Vec2::of(&form.pivot).unturned(form.turn);
                let index = *known
                    .entry(Arc::as_ptr(&form.collider))
                    .or_insert(outlines.len());
                if index == outlines.len() {
                    outlines.push(outline(
                        &object.shapes()[form.variant],
                        form,
                        pivot,
                        instance.unit,
                    )?);
                }
                forms.push(geost_nest::Form {
                    outline: index,
                    angle: form.degrees.to_radians(),
                    anchor: -pivot,
                });
            }
            let end = |side: usize| Vec2::new(kind.within[0][side], kind.within[1][side]);
            kinds.push(geost_nest::Kind {
                forms,
                turns: kind.arm.is_some() && kind.pin.is_none(),
                count: if kind.pin.is_some() {
                    0
                } else {
                    object.copies()
                },
                value: kind.value,
                within: (!kind.within.is_empty()).then(|| [end(0), end(1)]),
            });
        }
        let edges = kinds
            .iter()
            .map(|kind| outlines[kind.forms[0].outline].edges.len())
            .collect();
        let pinned = parts(&instance, &instance.bare_state(), 0);
        let job = geost_nest::Job::new(
            outlines,
            kinds,
            pinned,
            goal,
            [instance.clearance, instance.margin],
        )?;
        Some(Self {
            instance,
            job,
            edges,
        })
    }

    /// Whether the penalty function is quick on this nest.
    pub fn is_light(&self, nest: &Nest) -> bool {
        self.edges(nest) <= tuning::FEW_EDGES
    }

    /// The edges of all its parts.
    pub fn edges(&self, nest: &Nest) -> usize {
        nest.parts.iter().map(|part| self.edges[part.kind]).sum()
    }

    /// Whether its parts are simple enough to fit with no gap, in decimals.
    pub fn may_fit_exactly(&self, nest: &Nest) -> bool {
        self.is_light(nest)
            || nest
                .parts
                .iter()
                .all(|part| self.edges[part.kind] <= tuning::EDGES_OF_A_TILE)
    }

    pub fn nest(&self, state: &State, cost: f64) -> Nest {
        Nest {
            parts: parts(&self.instance, state, self.instance.pinned),
            unknowns: state.values[..self.instance.unknowns.len()].to_vec(),
            cost,
        }
    }

    pub fn state(&self, nest: &Nest) -> State {
        let instance = &self.instance;
        let mut state = instance.bare_state();
        state.values[..nest.unknowns.len()].copy_from_slice(&nest.unknowns);
        let mut items: Vec<_> = (0..instance.kinds.len())
            .map(|kind| instance.problem.items_of(kind))
            .collect();
        for part in &nest.parts {
            let Some(item) = items[part.kind].next() else {
                continue;
            };
            let index = state.slots.len();
            instance.add(&mut state, item);
            state.slots[index].form += part.form;
            let pose = &mut state.values[instance.pose(index)];
            (pose[0], pose[1]) = (part.at.x, part.at.y);
            if let Some(arm) = instance.kinds[part.kind].arm {
                pose[2] = arm * part.angle;
            }
        }
        state
    }
}

/// The slots of a state from `first` on.
fn parts(instance: &Instance<'_>, state: &State, first: usize) -> Vec<Placed> {
    let part = |index: usize| {
        let (slot, pose) = (&state.slots[index], &state.values[instance.pose(index)]);
        let kind = &instance.kinds[slot.kind];
        Placed {
            kind: slot.kind,
            form: slot.form - kind.forms.start,
            at: Vec2::of(pose),
            angle: kind
                .arm
                .map_or(instance.forms[slot.form].degrees.to_radians(), |arm| {
                    pose[2] / arm
                }),
        }
    };
    (first..state.slots.len()).map(part).collect()
}

/// A shape's boundary about its form's centre, which is at `pivot` in its own frame.
fn outline(shape: &Shape, form: &Form, pivot: Vec2, unit: f64) -> Option<Outline> {
    if let [piece] = form.collider.pieces.as_slice() {
        return piece.region().outline().cloned();
    }
    let mut measures = Vec::new();
    let blueprint = Blueprint::new(shape, &[Expr::from(0), Expr::from(0)], &mut measures)?;
    let values: Vec<_> = measures.iter().map(Constant::approximate).collect();
    Some(
        blueprint
            .build(&values, &[pivot.x * unit, pivot.y * unit], unit)
            .outline(),
    )
}
