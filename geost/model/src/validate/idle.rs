//! Names that count for nothing in a measure, as `w` does in `1 + 0*w`.

use std::cell::Cell;
use std::collections::HashSet;

use geost_expr::{Expr, Formula};
use geost_shape::{InspectShape, Range, Shape};

use super::Draft;
use crate::Rotation;

/// The draft with 0 for each idle name that `is_known`, or `None` if it has no such name.
pub(super) fn zeroed(draft: &Draft, is_known: impl Fn(&str) -> bool) -> Option<Draft> {
    let has_changed = Cell::new(false);
    let zero = |name: &str, needed: &HashSet<String>| {
        let is_idle = !needed.contains(name) && is_known(name);
        has_changed.set(has_changed.get() || is_idle);
        is_idle.then(|| Expr::from(0))
    };
    let in_measure = |measure: &Expr| {
        if measure.is_constant() {
            return measure.clone();
        }
        let needed = HashSet::from_iter(measure.without_idle_terms().variables());
        measure.substitute(|name| zero(name, &needed))
    };
    let in_formula = |inside: &Formula| {
        let needed = HashSet::from_iter(inside.without_idle_terms().variables());
        inside.substitute(|name| zero(name, &needed))
    };
    let mut draft = draft.clone();
    for shape in shapes(&mut draft) {
        *shape = shape.map_measures(&in_measure, &in_formula);
    }
    for measure in other_measures(&mut draft) {
        *measure = in_measure(measure);
    }
    has_changed.get().then_some(draft)
}

fn shapes(draft: &mut Draft) -> impl Iterator<Item = &mut Shape> {
    let of_stock = draft.stock.iter_mut().map(|kind| &mut kind.shape);
    let of_objects = draft.objects.iter_mut().flat_map(|one| &mut one.shapes);
    draft.container.iter_mut().chain(of_stock).chain(of_objects)
}

fn other_measures(draft: &mut Draft) -> Vec<&mut Expr> {
    fn ends(range: &mut Range) -> impl Iterator<Item = &mut Expr> {
        range.lower.iter_mut().chain(&mut range.upper)
    }
    let mut all: Vec<_> = draft
        .clearance
        .iter_mut()
        .chain(&mut draft.margin)
        .collect();
    for unknown in &mut draft.unknowns {
        all.extend(ends(&mut unknown.range));
    }
    for object in &mut draft.objects {
        all.push(&mut object.value);
        all.extend(&mut object.typed_grid);
        all.extend(object.at.iter_mut().flatten());
        all.extend(object.within.iter_mut().flat_map(ends));
        if let Rotation::Angles(angles) = &mut object.rotation {
            all.extend(angles);
        }
        if let Some(presence) = &mut object.presence {
            all.extend(ends(&mut presence.start));
            all.push(&mut presence.duration);
        }
    }
    all
}
