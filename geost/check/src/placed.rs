//! Solids at their poses, with a box and a ball about each.

use std::sync::Arc;

use geost_exact::{Decision, IntervalBox, Motion, Real, Solid, Vector};
use geost_interval::Interval;

use super::poses::StatedPose;
use crate::tuning::CONTAINER_SPACING;

/// One variant of one object.
pub(super) struct VariantSolid {
    pub solid: Arc<Solid>,
    pub is_round: bool,
    /// A ball that holds it.
    pub centre: IntervalBox,
    pub radius: f64,
    pub edges: u64,
}

pub(super) struct PlacedSolid {
    pub item: usize,
    pub container: usize,
    pub is_pinned: bool,
    pub form: Arc<VariantSolid>,
    pub to_world: Motion,
    /// These two are in the world.
    pub bounds: IntervalBox,
    pub centre: IntervalBox,
    pub span: Option<Box<[Real; 2]>>,
}

impl VariantSolid {
    pub(super) fn new(solid: Arc<Solid>) -> Self {
        let middle: Vector = solid
            .bounds
            .iter()
            .map(|range| Real::from(range.mid()))
            .collect();
        let (centre, radius) = (
            middle.iter().map(Real::enclosure).collect(),
            solid.radius_about(&middle),
        );
        Self {
            is_round: solid.is_round(),
            centre,
            radius,
            edges: solid.edge_count(),
            solid,
        }
    }
}

impl PlacedSolid {
    pub(super) fn new(
        item: usize,
        pose: StatedPose<'_>,
        form: Arc<VariantSolid>,
    ) -> Decision<Option<Self>> {
        let Some(to_world) = pose.motion(form.is_round)? else {
            return Ok(None);
        };
        let centre = to_world.bounds(&form.centre);
        let ball = centre
            .iter()
            .map(|centre| *centre + Interval::new(-form.radius, form.radius));
        let bounds = to_world
            .bounds(&form.solid.bounds)
            .iter()
            .zip(ball)
            .map(|(range, ball)| range.intersection(&ball))
            .collect();
        let span = pose.span()?.map(Box::new);
        Ok(Some(Self {
            item,
            container: pose.container(),
            is_pinned: pose.object.is_pinned(),
            form,
            to_world,
            bounds,
            centre,
            span,
        }))
    }

    /// Its box in the index, grown in space by `reach`. Stock has no times, so there the fourth
    /// axis sets the containers apart.
    pub(super) fn extent(&self, reach: Interval, has_stock: bool) -> [Interval; 4] {
        let apart = self.container as f64 * CONTAINER_SPACING;
        let always = if has_stock {
            Interval::new(apart, apart)
        } else {
            Interval::ENTIRE
        };
        let time = self.span.as_deref().map_or(always, |[start, end]| {
            start.enclosure().hull(&end.enclosure())
        });
        let along = |axis: usize| {
            self.bounds
                .get(axis)
                .map_or(Interval::ZERO, |range| *range + reach)
        };
        [along(0), along(1), along(2), time]
    }
}
