//! A closed outline as it was given: whether it is simple, and which side is its inside.

use super::{Area, Curve};
use crate::effort::Effort;
use crate::number::{Decision, Floats, Real, Undecided, Vector, both};
use crate::tuning::MOST_UNDECIDED_EDGE_PAIRS;

pub(crate) struct Outline {
    /// Wound either way.
    area: Area,
    /// An arc whose ends are one point.
    pinch: Option<Floats>,
}

impl Outline {
    /// From points, each with the bulge of the edge that leaves it. Repeated points count once.
    pub(crate) fn new(corners: &[(Vector, Real)]) -> Decision<Self> {
        let (mut curves, mut pinch) = (Vec::new(), None);
        for ((from, bulge), (to, _)) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let is_straight = bulge.is_zero()?;
            let agree = |axis: usize| from[axis].compare(&to[axis]).map(|order| order.is_eq());
            let evidently_differ = from[1].enclosure().is_disjoint(&to[1].enclosure());
            if evidently_differ || !both(agree(0), || agree(1))? {
                curves.push(Curve::new(
                    from,
                    to,
                    if is_straight {
                        Real::ZERO
                    } else {
                        bulge.clone()
                    },
                ));
            } else if !is_straight {
                pinch = Some(from.approximate());
            }
        }
        Ok(Self {
            area: Area::of_loop(curves),
            pinch,
        })
    }

    fn curve(&self, edge: usize) -> &Curve {
        &self.area.edges()[edge].curve
    }

    /// What keeps it from being a simple closed curve, for a person.
    pub(crate) fn flaw(&self, effort: &Effort<'_>) -> Decision<Option<String>> {
        let place = |point: &[f64]| format!("({}, {})", point[0] as f32, point[1] as f32);
        let count = self.area.edges().len();
        if let Some(point) = &self.pinch {
            return Ok(Some(format!(
                "an arc at {} ends where it starts; draw a circle as two arcs",
                place(point)
            )));
        }
        if count < 2 {
            return Ok(Some("the outline is a single point".to_owned()));
        }
        let mut undecided = 0;
        for edge in 0..count {
            let curve = self.curve(edge);
            for other in self
                .area
                .index()
                .find(|bounds| curve.may_reach(bounds, 0.0))
                .filter(|&other| other > edge)
            {
                effort.spend(1)?;
                let judge = |own: &Curve, later: &Curve| match (
                    other - edge == 1,
                    other - edge == count - 1,
                ) {
                    (true, _) => beyond_joint(own, later, count),
                    (_, true) => beyond_joint(later, own, count),
                    _ => crossing(own, later),
                };
                let flaw = if undecided < MOST_UNDECIDED_EDGE_PAIRS {
                    judge(curve, self.curve(other))
                } else {
                    judge(&curve.rough(), &self.curve(other).rough())
                };
                match flaw {
                    Ok(None) => {}
                    Ok(Some((what, point))) => {
                        return Ok(Some(format!(
                            "the outline {what} at {}",
                            place(&point.approximate())
                        )));
                    }
                    Err(Undecided) => undecided += 1,
                }
            }
        }
        if undecided == 0 {
            Ok(None)
        } else {
            Err(Undecided)
        }
    }

    /// For an outline without a flaw. Steps to the left of its first edge, by so little that no
    /// other is in the way, and sees whether that is inside.
    pub(crate) fn into_area(self) -> Decision<Area> {
        let first = &self.area.edges().first().ok_or(Undecided)?.curve;
        let start = first.at(&Real::ZERO);
        for halvings in [2, 5, 16, 64, 256, 1000] {
            let step = (first.half.leftward() + first.half.map(Real::half).map(Real::half))
                .scaled(&Real::from(0.5f64.powi(halvings)));
            let probe = Curve::new(&start, &(&start + step), Real::ZERO);
            let is_in_the_way = |edge: usize| {
                let other = self.curve(edge);
                probe.may_approach(other, 0.0)
                    && !probe.contacts(other).is_ok_and(|contacts| {
                        contacts.parameters.iter().all(|found| found.is_empty())
                    })
            };
            if self
                .area
                .index()
                .meeting(probe.bounds)
                .any(|edge| edge > 0 && is_in_the_way(edge))
            {
                continue;
            }
            match self.area.contains(&probe.ends[1]) {
                Ok(true) => return Ok(self.area),
                Ok(false) => {
                    return Ok(Area::of_loop(
                        self.area
                            .edges()
                            .iter()
                            .rev()
                            .map(|edge| edge.curve.clone().reversed()),
                    ));
                }
                Err(Undecided) => {}
            }
        }
        Err(Undecided)
    }
}

type Flaw = Decision<Option<(&'static str, Vector)>>;

const CROSSES: &str = "crosses or touches itself";

fn crossing(first: &Curve, second: &Curve) -> Flaw {
    if !first.may_approach(second, 0.0) {
        return Ok(None);
    }
    let [own, other] = first.contacts(second)?.parameters;
    let point = own
        .first()
        .map(|parameter| first.at(parameter))
        .or_else(|| Some(second.at(other.first()?)));
    Ok(point.map(|point| (CROSSES, point)))
}

/// For `second` starting where `first` ends. That is one root of their quadratic, so the other
/// needs no square root.
fn beyond_joint(first: &Curve, second: &Curve, edges: usize) -> Flaw {
    let folded = || Some(("doubles back on itself", second.ends[0].clone()));
    if first.is_straight() && second.is_straight() {
        let turns_back = both(first.half.dot(&second.half).is_negative(), || {
            first.half.cross(&second.half).is_zero()
        })?;
        return Ok(folded().filter(|_| turns_back));
    }
    let [constant, linear, square] = first.against(second);
    if square.is_zero()? {
        if !linear.is_zero()? {
            return Ok(None);
        }
        if !first.runs_with(second)? {
            return Ok(folded());
        }
        let wraps =
            edges > 2 && (first.locate(&second.ends[1]).0? || second.locate(&first.ends[0]).0?);
        return Ok(wraps.then(|| (CROSSES, second.ends[1].clone())));
    }
    if edges == 2 {
        return Ok(None);
    }
    let root = constant / square;
    let in_range = both(first.range[0].is_at_most(&root), || {
        root.is_below(&first.range[1])
    });
    let point = first.at(&root);
    Ok(both(in_range, || second.locate(&point).0)?.then_some((CROSSES, point)))
}
