//! Sizes for the bounds of a proof.

use geost_expr::Scratch;
use geost_forbid::numbers::{ends, float};
use geost_interval::{Round, Scalar, float_state};

use super::Network;
use crate::domains::Domains;
use crate::tuning;

/// The size of a turned shape, relative to its position. Every figure errs on its safe side.
#[derive(Clone, Debug)]
pub struct Extent {
    /// A box around it, at every angle if that is free.
    pub outer: Vec<[f64; 2]>,
    /// On each axis it reaches at least this far down, and this far up.
    pub inner: Vec<[f64; 2]>,
    /// Of a ball about the position that lies inside it; may be 0.
    pub inradius: f64,
    /// Of a ball about the position that holds it.
    pub circumradius: f64,
    /// A lower and an upper bound.
    pub volume: [f64; 2],
    /// Whether it is an axis-aligned box, so that `inner` lies inside it.
    pub is_box: bool,
}

/// The size of the container over all values left to the unknowns, with no margin taken off.
#[derive(Clone, Debug)]
pub struct ContainerExtent {
    /// A box around it.
    pub outer: Vec<[f64; 2]>,
    /// An upper bound.
    pub volume: f64,
}

impl<T: Scalar> Network<'_, T> {
    /// The size of one form of an item.
    pub fn extent(&self, item: usize, form: usize) -> &Extent {
        let form = self.form(item, form);
        form.extent.get_or_init(|| {
            float_state::with_default(|| {
                let (geometry, coarse) = (&form.geometry, &form.coarse);
                let inward = |[down, up]: &[T; 2]| [down.to_f64(Round::Up), up.to_f64(Round::Down)];
                Box::new(Extent {
                    outer: coarse.outer.to_vec(),
                    inner: coarse.inner.iter().map(inward).collect(),
                    inradius: float(geometry.inradius()).max(0.0),
                    circumradius: geometry.reach.to_f64(Round::Up),
                    volume: ends(&geometry.volume(tuning::VOLUME_CELLS)),
                    is_box: coarse.exact
                        && coarse
                            .core
                            .as_ref()
                            .is_some_and(|core| core.radius.equals_zero()),
                })
            })
        })
    }

    /// `None` if there is no container, or no valid one.
    pub fn container_extent(&self, domains: &Domains<T>) -> Option<ContainerExtent> {
        float_state::with_default(|| {
            let container = self.container.as_ref()?;
            let enclosure = container.at(&domains.ranges, &self.margin, &mut Scratch::default())?;
            let cells = if container.unknowns.is_empty() {
                tuning::VOLUME_CELLS
            } else {
                tuning::VOLUME_CELLS / tuning::VARYING_VOLUME_DIVISOR
            };
            Some(ContainerExtent {
                outer: enclosure.bounds.iter().map(ends).collect(),
                volume: ends(&enclosure.outside.volume(cells))[1],
            })
        })
    }
}
