//! A solid as a stack of prisms along an axis.

use std::sync::Arc;

use super::{Kind, Primitive, Solid};
use crate::effort::Effort;
use crate::number::{Decision, Levels, Real, Undecided};

/// The heights from one level to another. A missing level is infinite.
#[derive(Clone)]
pub(crate) struct Span {
    pub low: Option<Real>,
    pub high: Option<Real>,
}

/// A part of a solid that has the same section at every height.
pub(crate) struct Layer {
    pub span: Span,
    pub section: Arc<Solid>,
}

impl Span {
    /// The distance between two spans, negative by how far they are pushed into each other.
    pub(crate) fn gap(&self, other: &Self) -> Option<Real> {
        let above = |upper: &Self, lower: &Self| Some(upper.low.as_ref()? - lower.high.as_ref()?);
        [above(self, other), above(other, self)]
            .into_iter()
            .flatten()
            .reduce(|a, b| a.max(&b))
    }

    /// How far it reaches beyond `other`, or 0, and about at which level. `None` if one is infinite.
    pub(crate) fn overhang(&self, other: &Self) -> Option<(Real, f64)> {
        let (low, high) = (self.low.as_ref()?, self.high.as_ref()?);
        let (below, above) = (other.low.as_ref()? - low, high - other.high.as_ref()?);
        let level = if below.approximate() > above.approximate() {
            low
        } else {
            high
        };
        Some((below.max(&above).max(&Real::ZERO), level.approximate()))
    }

    /// About where they meet.
    pub(crate) fn meeting(&self, other: &Self) -> f64 {
        let low = [&self.low, &other.low]
            .into_iter()
            .flatten()
            .map(Real::approximate)
            .reduce(f64::max);
        let high = [&self.high, &other.high]
            .into_iter()
            .flatten()
            .map(Real::approximate)
            .reduce(f64::min);
        low.or(high)
            .unwrap_or(0.0)
            .midpoint(high.or(low).unwrap_or(0.0))
    }

    pub(crate) fn moved(&self, reversed: bool, shift: &Real) -> Self {
        let level = |level: &Option<Real>| {
            level.as_ref().map(|level| {
                if reversed {
                    shift - level
                } else {
                    shift + level
                }
            })
        };
        let (low, high) = if reversed {
            (&self.high, &self.low)
        } else {
            (&self.low, &self.high)
        };
        Self {
            low: level(low),
            high: level(high),
        }
    }
}

impl Layer {
    pub(super) fn stack(solid: &Solid, axis: usize, effort: &Effort<'_>) -> Decision<Vec<Self>> {
        let mut levels = Levels::default();
        let is_stack = solid.every_primitive(&mut |primitive| {
            matches!(primitive, Primitive::Rounded(prism) if !prism.is_round_along(axis)
                && levels.insert(&prism.low[axis]).and(levels.insert(&prism.high[axis])).is_ok())
        });
        if !is_stack {
            return Err(Undecided);
        }
        let mut layers = Vec::new();
        for rank in 0..=levels.values().len() {
            let level = |rank: Option<usize>| levels.values().get(rank?).cloned();
            let span = Span {
                low: level(rank.checked_sub(1)),
                high: level(Some(rank)),
            };
            let section = section(solid, axis, &span, effort)?;
            if section.as_constant() != Some(false) {
                layers.push(Self { span, section });
            }
        }
        Ok(layers)
    }
}

fn section(solid: &Solid, axis: usize, span: &Span, effort: &Effort<'_>) -> Decision<Arc<Solid>> {
    effort.spend(1)?;
    let dimensions = solid.dimensions() - 1;
    let Some((Primitive::Rounded(prism), outside)) = solid.as_leaf() else {
        let members = solid
            .members()
            .iter()
            .map(|member| section(member, axis, span, effort));
        return Ok(Solid::joined(
            matches!(solid.kind, Kind::All(_)),
            members.collect::<Decision<_>>()?,
            dimensions,
        ));
    };
    let is_present = match span {
        Span {
            low: Some(low),
            high: Some(high),
        } => prism.low[axis].is_at_most(low)? && high.is_at_most(&prism.high[axis])?,
        _ => false,
    };
    if !is_present || dimensions == 0 {
        return Ok(Solid::constant(is_present != outside, dimensions));
    }
    Ok(Solid::leaf(
        Primitive::Rounded(prism.without(axis)),
        outside,
    ))
}
