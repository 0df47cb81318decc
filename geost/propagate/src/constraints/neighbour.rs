//! Another item, with every pose that is left to it.

use geost_forbid::numbers::{PoseBox, ends, float};
use geost_forbid::witness::{Mover, Posed, Request};
use geost_forbid::{NoFitRegion, RotationRange, witness};
use geost_interval::{Interval, Scalar};
use smallvec::SmallVec;

use super::{InflationMode, Tools, largest_of};
use crate::domains::Domains;
use crate::network::{Coarse, Form, Network};

#[derive(Debug)]
pub(crate) struct Neighbour<'n, T: Scalar> {
    pub item: usize,
    pose: PoseBox<T>,
    /// No two are the same solid.
    forms: SmallVec<[usize; 4]>,
    /// The range of a free angle.
    turn: Option<RotationRange<T>>,
    coarse: &'n Coarse<T>,
    clearance: f64,
    /// The subject's starts that conflict in time, if both come and go.
    stay: Option<NoFitRegion<T>>,
}

/// Whether some position in `own_places` can be near the other shape wherever in `places` that is.
/// Where it says no, the pair is skipped, which can lose no solution.
#[inline]
pub(crate) fn may_meet<T: Scalar>(
    own: &Coarse<T>,
    own_places: &[Interval<T>],
    other: &Coarse<T>,
    places: &[Interval<T>],
    clearance: f64,
) -> bool {
    (own.outer
        .iter()
        .zip(&other.outer)
        .zip(own_places.iter().zip(places)))
    .all(|((own, other), (here, there))| {
        let ([lo, hi], [first, last]) = (ends(here), ends(there));
        let (below, above) = (other[0] - own[1] - clearance, other[1] - own[0] + clearance);
        let rounding = 1e-15 * (below.abs() + above.abs() + first.abs().min(last.abs()));
        let (left, right) = (last + below - rounding, first + above + rounding);
        left < right && left < hi && lo < right
    })
}

impl<'n, T: Scalar> Neighbour<'n, T> {
    /// `item` at the given `pose`, as a neighbour of `subject`.
    pub fn new(
        network: &'n Network<'_, T>,
        domains: &Domains<T>,
        subject: usize,
        item: usize,
        pose: &[Interval<T>],
    ) -> Self {
        let mut forms: SmallVec<[usize; 4]> = network
            .forms(domains, item)
            .map(|form| network.twin(item, form))
            .collect();
        forms.sort_unstable();
        forms.dedup();
        let free = forms
            .iter()
            .any(|&form| network.form(item, form).turn.is_none());
        let durations = network
            .kind(subject)
            .duration
            .as_ref()
            .zip(network.kind(item).duration.as_ref());
        Self {
            item,
            pose: pose.into(),
            forms,
            turn: free.then(|| RotationRange::over(&pose[network.problem().dimensions()])),
            coarse: network.coarse(domains, item),
            clearance: float(&network.clearance),
            stay: durations
                .map(|(own, other)| NoFitRegion::in_time(own, other, &pose[pose.len() - 1])),
        }
    }

    /// Whether its core is all that there is to it.
    pub fn is_simple(&self) -> bool {
        self.coarse.exact
    }

    #[inline]
    pub fn is_near(&self, own: &Coarse<T>, places: &[Interval<T>]) -> bool {
        may_meet(own, places, self.coarse, &self.pose, self.clearance)
    }

    /// A box must be forbidden against each form that is left, so they shrink the area in turn.
    pub fn inflate(
        &self,
        network: &Network<'_, T>,
        own: &Form<T>,
        mode: InflationMode,
        tools: &mut Tools<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool {
        let last = area.len() - 1;
        if self.forms.is_empty()
            || self
                .stay
                .as_ref()
                .is_some_and(|stay| !stay.holds(&anchor[last..]))
        {
            return false;
        }
        let places = &self.pose[..own.geometry.dimensions];
        let generic = mode.is_generic().then(|| network.generic()).flatten();
        let mut trial = PoseBox::from(&*area);
        let found = self
            .forms
            .iter()
            .map(|&form| network.form(self.item, form))
            .all(|other| {
                tools.inflations += 1;
                let pairs = own
                    .blocks
                    .iter()
                    .flat_map(|first| other.blocks.iter().map(move |second| Some((first, second))));
                let by_witness = (!(own.all_blocks && other.all_blocks)).then_some(None);
                largest_of(
                    pairs.chain(by_witness),
                    &mut trial,
                    |pair, area| match pair {
                        Some((first, second)) => {
                            let no_fit =
                                NoFitRegion::between(first, second, places, &network.clearance);
                            match generic {
                                Some(generic) => generic.inflate_no_fit(
                                    &no_fit,
                                    anchor,
                                    area,
                                    &mut tools.inflation,
                                ),
                                None => no_fit.inflate(anchor, area),
                            }
                        }
                        None => other
                            .turn
                            .as_ref()
                            .or(self.turn.as_ref())
                            .is_some_and(|turn| {
                                let mover = Mover {
                                    geometry: &own.geometry,
                                    turn: own.turn.as_ref(),
                                };
                                let mut request = Request {
                                    mover,
                                    anchor,
                                    thorough: mode.thorough,
                                    scratch: &mut tools.scratch,
                                };
                                let posed = Posed {
                                    geometry: &other.geometry,
                                    turn,
                                    places,
                                };
                                witness::against_shape(
                                    &mut request,
                                    &posed,
                                    &network.clearance,
                                    area,
                                )
                            }),
                    },
                )
            });
        let found = found
            && self
                .stay
                .as_ref()
                .is_none_or(|stay| stay.inflate(&anchor[last..], &mut trial[last..]));
        if found {
            area.clone_from_slice(&trial);
        }
        found
    }
}
