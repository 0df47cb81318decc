//! Formula shapes as solids, in closed forms where their comparisons allow.

mod quadratic;

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, OnceLock};

use geost_expr::{Expr, Formula, FormulaNode, Relation};
use num_traits::Zero;

use self::quadratic::closed_form;
use super::regularity::{cases, has_thin_gaps, has_thin_zeros};
use super::{Implicit, Primitive, Rounded, Sense, Solid};
use crate::number::{Decision, Real, Undecided, Vector};
use crate::tuning::DEEPEST_FORMULA;

/// The box of the bounds, and a solid that agrees with the condition inside that box.
pub(crate) fn solids(
    inside: &Formula,
    bounds: &[[Expr; 2]],
    origin: &Vector,
) -> Decision<[Arc<Solid>; 2]> {
    let corner = |end: usize| {
        bounds
            .iter()
            .map(|ends| Real::of(&ends[end]))
            .collect::<Decision<Vector>>()
    };
    let frame = Solid::rounded(Rounded::cuboid(origin + corner(0)?, origin + corner(1)?));
    let site = Site {
        origin,
        frame: &frame,
        closed_forms: RefCell::default(),
    };
    let (condition, _) = inside.fold(|node, members: &[&Decision<(Arc<Solid>, usize)>]| {
        if let FormulaNode::Compare(left, relation, right) = node {
            // One order for the sides, so that a surface is one function however it is written.
            let key = |side: &Expr| BuildHasherDefault::<DefaultHasher>::default().hash_one(side);
            let (function, relation) = if key(left) <= key(right) {
                (left - right, *relation)
            } else {
                (right - left, relation.mirrored())
            };
            return Ok((site.comparison(&function, relation), 0));
        }
        let (members, depths): (Vec<_>, Vec<_>) =
            members.iter().copied().cloned().collect::<Decision<_>>()?;
        let depth = Some(1 + depths.into_iter().max().unwrap_or(0))
            .filter(|&depth| depth <= DEEPEST_FORMULA);
        Ok((
            Solid::joined(matches!(node, FormulaNode::And(_)), members, origin.len()),
            depth.ok_or(Undecided)?,
        ))
    })?;
    Ok([frame, condition])
}

/// Where a formula shape stands.
pub(super) struct Site<'a> {
    pub origin: &'a Vector,
    pub frame: &'a Solid,
    /// Both sides of one surface must come from one solid for their seam to be known.
    closed_forms: RefCell<HashMap<Expr, Option<Arc<Solid>>>>,
}

impl Site<'_> {
    /// Where `function` has this relation to zero.
    fn comparison(&self, function: &Expr, relation: Relation) -> Arc<Solid> {
        let dimensions = self.origin.len();
        if let Some(value) = function.as_rational() {
            return Solid::constant(
                relation.accepts(value.numer().cmp(&Zero::zero())),
                dimensions,
            );
        }
        if let Some((switch, [below, above])) = cases(function) {
            let side = self.comparison(&switch, Relation::Le);
            let case = |side: &Arc<Solid>, function| {
                Solid::all(
                    vec![side.clone(), self.comparison(function, relation)],
                    dimensions,
                )
            };
            return Solid::any(
                vec![case(&side, &below), case(side.complement(), &above)],
                dimensions,
            );
        }
        let thin = has_thin_zeros(function);
        let both = |first, second| {
            vec![
                self.comparison(function, first),
                self.comparison(function, second),
            ]
        };
        let (positive, zero) = match relation {
            Relation::Eq | Relation::Ne if thin => {
                return Solid::constant(relation == Relation::Ne, dimensions);
            }
            Relation::Eq => return Solid::all(both(Relation::Le, Relation::Ge), dimensions),
            Relation::Ne => return Solid::any(both(Relation::Lt, Relation::Gt), dimensions),
            Relation::Lt => (false, false),
            Relation::Le => (false, true),
            Relation::Ge => (true, true),
            Relation::Gt => (true, false),
        };
        let known = || {
            self.closed_forms
                .borrow_mut()
                .entry(function.clone())
                .or_insert_with(|| closed_form(function, self))
                .clone()
        };
        if thin && let Some(negative) = known() {
            return if positive {
                negative.complement().clone()
            } else {
                negative
            };
        }
        let sense = Sense {
            positive,
            zero: (!thin).then_some(zero),
            undefined: false,
        };
        let implicit = Implicit {
            function: function.clone(),
            origin: self.origin.clone(),
            sense,
            has_thin_gaps: has_thin_gaps(function),
            tape: OnceLock::new(),
        };
        Solid::leaf(Primitive::Implicit(implicit), false)
    }
}
