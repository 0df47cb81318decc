//! Solids that are stacks of prisms, judged layer by layer in one dimension less.
//!
//! This settles unions of boxes in any dimension, tubes, drilled blocks and stepped drums.

use std::sync::Arc;

use super::number::{Real, Undecided};
use super::pair::{Clash, Outcome, Pair};
use super::solid::{Ellipsoid, Layer, Primitive, Rounded, Solid, Span};

/// For a first solid that is a stack, and a second that is one too or is a convex primitive or
/// the outside of one.
pub(super) fn judge(pair: Pair<'_>) -> Outcome {
    if pair.first.dimensions() == 2 {
        return Err(Undecided);
    }
    for axis in 0..pair.first.dimensions() {
        let Ok(layers) = pair.first.layers(axis, pair.effort) else {
            continue;
        };
        let (source, reversed) = pair.to_first.turn.source(axis).ok_or(Undecided)?;
        let (to_first, to_second) = (
            &pair.to_first.without(axis),
            &pair.to_second.without(source),
        );
        let cut = Cut {
            pair,
            lower: Pair {
                to_first,
                to_second,
                ..pair
            },
            axis,
            source,
            reversed,
        };
        if let Ok(others) = pair.second.layers(source, pair.effort) {
            return pair.worst(
                layers
                    .iter()
                    .flat_map(|layer| others.iter().map(|other| cut.two_prisms(layer, other))),
            );
        }
        let is_plain = pair.clearance.is_evidently_zero();
        match pair.second.as_leaf() {
            Some((Primitive::Rounded(rounded), false))
                if is_plain || (rounded.flat.is_none() && rounded.is_round_along(source)) =>
            {
                return pair.worst(
                    layers
                        .iter()
                        .map(|layer| cut.prism_and_rounded(layer, rounded)),
                );
            }
            Some((Primitive::Ellipsoid(ellipsoid), false)) if is_plain => {
                return pair.worst(
                    layers
                        .iter()
                        .map(|layer| cut.prism_and_ellipsoid(layer, ellipsoid)),
                );
            }
            Some((wall, true)) => {
                let outcome = pair.worst(layers.iter().map(|layer| cut.prism_inside(layer, wall)));
                if outcome.is_ok() {
                    return outcome;
                }
            }
            _ => {}
        }
    }
    Err(Undecided)
}

/// A pair seen along one axis of the first solid.
struct Cut<'a> {
    pair: Pair<'a>,
    /// Holds the motions between the sections.
    lower: Pair<'a>,
    axis: usize,
    source: usize,
    reversed: bool,
}

impl Cut<'_> {
    fn two_prisms(&self, layer: &Layer, other: &Layer) -> Outcome {
        let clearance = self.pair.clearance;
        self.within_reach(layer, &other.span, clearance, |rest| {
            Pair {
                first: &layer.section,
                second: &other.section,
                clearance: &rest,
                ..self.lower
            }
            .by_closed_forms()
        })
    }

    /// Grown by the clearance, it clashes where its widest section in the layer does.
    fn prism_and_rounded(&self, layer: &Layer, rounded: &Rounded) -> Outcome {
        let span = Span {
            low: Some(rounded.low[self.source].clone()),
            high: Some(rounded.high[self.source].clone()),
        };
        self.within_reach(
            layer,
            &span,
            &(&rounded.radius + self.pair.clearance),
            |radius| {
                self.sections(
                    layer,
                    &Solid::rounded(Rounded {
                        radius,
                        ..rounded.without(self.source)
                    }),
                )
            },
        )
    }

    fn prism_and_ellipsoid(
        &self,
        layer: &Layer,
        Ellipsoid { centre, radii }: &Ellipsoid,
    ) -> Outcome {
        let (level, reach) = (Some(centre[self.source].clone()), &radii[self.source]);
        self.within_reach(
            layer,
            &Span {
                low: level.clone(),
                high: level,
            },
            reach,
            |rest| {
                let radii = radii.without(self.source).scaled(&(rest / reach));
                self.sections(
                    layer,
                    &Solid::leaf(
                        Primitive::Ellipsoid(Ellipsoid {
                            centre: centre.without(self.source),
                            radii,
                        }),
                        false,
                    ),
                )
            },
        )
    }

    /// It is inside a round wall if its section is inside the narrowest one that the wall has along
    /// it. A ball or a capsule keeps its form when the clearance is taken off.
    fn prism_inside(&self, layer: &Layer, wall: &Primitive) -> Outcome {
        let (source, clearance) = (self.source, self.pair.clearance);
        let is_plain = clearance.is_evidently_zero();
        match wall {
            Primitive::Rounded(wall)
                if wall.is_round_along(source) && (is_plain || wall.flat.is_none()) =>
            {
                let core = [&wall.low[source], &wall.high[source]];
                self.in_narrowest(layer, core, &(&wall.radius - clearance), |radius| {
                    Solid::rounded(Rounded {
                        radius,
                        ..wall.without(source)
                    })
                })
            }
            Primitive::Ellipsoid(Ellipsoid { centre, radii }) if is_plain => {
                self.in_narrowest(layer, [&centre[source]; 2], &radii[source], |rest| {
                    Solid::ellipsoid(Ellipsoid {
                        centre: centre.without(source),
                        radii: radii.without(source).scaled(&(rest / &radii[source])),
                    })
                })
            }
            _ => Err(Undecided),
        }
    }

    /// `inside` makes the wall's section from what is left of `reach` at the layer's farther end.
    fn in_narrowest(
        &self,
        layer: &Layer,
        core: [&Real; 2],
        reach: &Real,
        inside: impl FnOnce(Real) -> Arc<Solid>,
    ) -> Outcome {
        let [low, high] = core.map(|level| Some(level.clone()));
        let core = Span { low, high }.moved(self.reversed, &self.pair.to_first.shift[self.axis]);
        let (beyond, level) = layer.span.overhang(&core).ok_or(Undecided)?;
        self.pair.effort.spend(1)?;
        let (outside, rest) = if beyond.is_below(reach)? {
            let rest = (reach.square() - beyond.square()).sqrt();
            (inside(rest.clone()).complement().clone(), rest)
        } else {
            // The section may be empty, though its form does not show it.
            (
                Solid::constant(true, layer.section.dimensions()),
                Real::ZERO,
            )
        };
        let Some(Clash { amount, mut point }) = self.sections(layer, &outside)? else {
            return Ok(None);
        };
        self.pair.clash(|| {
            point.insert(self.axis.min(point.len()), level);
            let (beyond, rest) = (beyond.estimate(), rest.estimate());
            let across = if amount.is_finite() { amount } else { 0.0 };
            let (reach, far) = (reach.approximate(), beyond.hypot(rest + across));
            // The excess of a hypotenuse, in a form that does not cancel.
            let amount = if rest > 0.0 {
                across * (2.0 * rest + across) / (reach + far)
            } else {
                far - reach
            };
            Clash { amount, point }
        })
    }

    fn sections(&self, layer: &Layer, second: &Solid) -> Outcome {
        Pair {
            first: &layer.section,
            second,
            clearance: &Real::ZERO,
            ..self.lower
        }
        .by_closed_forms()
    }

    /// Passes on what is left of `reach` across the axis, once the gap along it is used up.
    fn within_reach(
        &self,
        layer: &Layer,
        span: &Span,
        reach: &Real,
        judge: impl FnOnce(Real) -> Outcome,
    ) -> Outcome {
        let span = span.moved(self.reversed, &self.pair.to_first.shift[self.axis]);
        let gap = layer.span.gap(&span);
        let is_near = gap.as_ref().map_or(Ok(true), |gap| gap.is_below(reach));
        if is_near == Ok(false) {
            return Ok(None);
        }
        self.pair.effort.spend(1)?;
        let rest = match &gap {
            Some(gap) if !reach.is_evidently_zero() && gap.is_positive() != Ok(false) => {
                is_near?;
                (reach.square() - gap.max(&Real::ZERO).square()).sqrt()
            }
            _ => reach.clone(),
        };
        let Some(Clash { amount, mut point }) = judge(rest.clone())? else {
            return Ok(None);
        };
        is_near?;
        self.pair.clash(|| {
            point.insert(self.axis.min(point.len()), layer.span.meeting(&span));
            let (gap, reach, rest) = (
                gap.map_or(f64::NEG_INFINITY, |gap| gap.estimate()),
                reach.approximate(),
                rest.estimate(),
            );
            if gap <= 0.0 {
                return Clash {
                    amount: amount.min(reach - gap),
                    point,
                };
            }
            // The shortfall of a hypotenuse, in a form that does not cancel.
            let across = amount.min(rest);
            Clash {
                amount: across * (2.0 * rest - across) / (reach + gap.hypot(rest - across)),
                point,
            }
        })
    }
}
