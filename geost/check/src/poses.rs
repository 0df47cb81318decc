//! Matches placements to the problem's objects, and fills in what they omit.

use geost_exact::{Decision, ExactRotation, Motion, Real, Undecided, Vector};
use geost_expr::Expr;
use geost_interval::Rational;
use geost_model::{
    CheckError, InspectObject, InspectProblem, Object, Placement, Problem, Rotation,
};
use geost_shape::{AXIS_NAMES, AxisTurn, Constant, Range, suggestion};
use num_traits::{ToPrimitive, Zero};

use super::findings::{Failure, Findings};
use crate::ViolationKind;

/// One copy that is present: placed, pinned, or both.
#[derive(Clone, Copy)]
pub(super) struct StatedPose<'a> {
    pub object: &'a Object,
    placement: Option<&'a Placement>,
}

/// For each item, its pose, unless it is left out.
pub(super) fn read<'a>(
    problem: &'a Problem,
    placements: &'a [Placement],
) -> Result<Vec<Option<StatedPose<'a>>>, CheckError> {
    let mut given: Vec<Option<usize>> = vec![None; problem.items().len()];
    for (index, placement) in placements.iter().enumerate() {
        let refusal = |cause| CheckError::Placement { index, cause };
        let item = item_of(problem, placement).map_err(refusal)?;
        if let Some(earlier) = given[item].replace(index) {
            let hint = if problem.object_of(item).copies() > 1 {
                "; give each its own `copy`"
            } else {
                ""
            };
            return Err(refusal(format!(
                "`{}` is already placed by placements[{earlier}]{hint}",
                problem.item_label(item)
            )));
        }
    }
    let pose = |(item, index): (usize, Option<usize>)| {
        let pose = StatedPose {
            object: problem.object_of(item),
            placement: index.map(|index| &placements[index]),
        };
        // A pinned object with a choice of starts says nothing by being left out.
        (index.is_some() || (pose.object.is_pinned() && pose.has_start())).then_some(pose)
    };
    Ok(given.into_iter().enumerate().map(pose).collect())
}

fn item_of(problem: &Problem, placement: &Placement) -> Result<usize, String> {
    let Placement {
        object: name,
        copy,
        position,
        ..
    } = placement;
    let Some(index) = problem.object_index(name) else {
        return Err(format!(
            "the problem has no object named `{name}`{}",
            suggestion(name, problem.objects().iter().map(Object::name))
        ));
    };
    let (object, dimensions) = (&problem.objects()[index], problem.dimensions());
    let item = problem.items_of(index).nth(*copy);
    match item.ok_or_else(|| {
        format!(
            "there is no copy {copy} of `{name}`: it has {}, counted from 0",
            object.copies()
        )
    })? {
        _ if position.len() != dimensions => Err(format!(
            "the position has {} coordinates, but the problem has {dimensions} dimensions",
            position.len()
        )),
        _ if dimensions != 2
            && placement
                .angle
                .as_ref()
                .is_some_and(|angle| !angle.is_zero()) =>
        {
            Err(format!(
                "an `angle` means nothing in {dimensions} dimensions"
            ))
        }
        _ if dimensions != 2 && placement.mirrored => Err(format!(
            "`mirrored` means nothing in {dimensions} dimensions"
        )),
        _ if dimensions != 3 && placement.rotation.is_some() => Err(format!(
            "a `rotation` matrix means nothing in {dimensions} dimensions"
        )),
        _ if !(StatedPose {
            object,
            placement: Some(placement),
        })
        .has_start() =>
        {
            Err(format!("`{name}` needs a `start`"))
        }
        item => Ok(item),
    }
}

/// Holds `value` to a range.
pub(super) fn check_range(
    findings: &mut Findings<'_>,
    value: &Rational,
    range: &Range,
    items: &[usize],
    name: impl Fn() -> String,
) {
    let value = || Ok(Real::from(value));
    if let Some(lower) = &range.lower {
        findings.note(
            Failure::if_above(Real::of(lower), value()),
            ViolationKind::Domain,
            items,
            || format!("{} is below its least value, {lower},", name()),
        );
    }
    if let Some(upper) = &range.upper {
        findings.note(
            Failure::if_above(value(), Real::of(upper)),
            ViolationKind::Domain,
            items,
            || format!("{} is above its greatest value, {upper},", name()),
        );
    }
}

impl<'a> StatedPose<'a> {
    fn has_start(self) -> bool {
        self.object.presence().is_none_or(|presence| {
            self.given_start().is_some() || presence.start.single().is_some()
        })
    }

    fn given_start(self) -> Option<&'a Rational> {
        self.placement?.start.as_ref()
    }

    pub(super) fn start(self) -> Option<Expr> {
        let presence = self.object.presence()?;
        self.given_start()
            .map(Expr::from)
            .or_else(|| presence.start.single().cloned())
    }

    /// When it appears and when it is gone, unless it is always present.
    pub(super) fn span(self) -> Decision<Option<[Real; 2]>> {
        let Some(presence) = self.object.presence() else {
            return Ok(None);
        };
        let start = self.given_start().map_or_else(
            || Real::of(presence.start.single().ok_or(Undecided)?),
            |start| Ok(start.into()),
        )?;
        Ok(Some([start.clone(), start + Real::of(&presence.duration)?]))
    }

    pub(super) fn coordinate(self, axis: usize) -> Option<Expr> {
        self.object
            .pinned_at()
            .map(|at| at[axis].clone())
            .or_else(|| Some((&self.placement?.position[axis]).into()))
    }

    /// `None` if there is no such variant.
    pub(super) fn variant(self) -> Option<usize> {
        Some(
            self.placement
                .and_then(|placement| placement.variant)
                .unwrap_or(0),
        )
        .filter(|&variant| variant < self.object.variants().len())
    }

    pub(super) fn is_mirrored(self) -> bool {
        self.placement.is_some_and(|placement| placement.mirrored)
    }

    /// The number of its container. It is 0 without stock.
    pub(super) fn container(self) -> usize {
        (self.placement.and_then(|placement| placement.container)).unwrap_or(0)
    }

    /// The angle as the problem lists it, or else as given, and whether it is allowed.
    pub(super) fn angle(self) -> (Expr, bool) {
        let given = self
            .placement
            .and_then(|placement| placement.angle.as_ref());
        let (zero, unturned) = (Rational::zero(), [Expr::from(0)]);
        let listed = match (self.object.rotation(), given) {
            (Rotation::Free, _) => return (given.unwrap_or(&zero).into(), true),
            (Rotation::Angles(only), None) if only.len() == 1 => return (only[0].clone(), true),
            (Rotation::Angles(listed), _) => listed.as_slice(),
            _ => &unturned,
        };
        let given = given.unwrap_or(&zero);
        let is_same_turn =
            |angle: &Rational| ((angle - given) / Rational::from_integer(360.into())).is_integer();
        let found = listed
            .iter()
            .find(|angle| angle.as_rational() == Some(given));
        let found = found.or_else(|| {
            listed
                .iter()
                .find(|angle| angle.as_rational().is_some_and(is_same_turn))
        });
        found.map_or_else(|| (given.into(), false), |angle| (angle.clone(), true))
    }

    /// `None` for a matrix that is no turn of the axes.
    fn axis_turn(self) -> Option<AxisTurn> {
        let Some(rows) = self
            .placement
            .and_then(|placement| placement.rotation.as_deref())
        else {
            return Some(match self.object.rotation() {
                Rotation::Turns(only) if only.len() == 1 => only[0],
                _ => AxisTurn::IDENTITY,
            });
        };
        let entry = |entry: &Rational| {
            entry
                .to_i8()
                .filter(|_| entry.is_integer())
                .unwrap_or(i8::MAX)
        };
        AxisTurn::from_matrix(rows.each_ref().map(|row| row.each_ref().map(entry)))
    }

    fn is_plainly_unturned(self) -> bool {
        *self.object.rotation() == Rotation::None
            && self
                .placement
                .is_none_or(|placement| placement.angle.is_none() && placement.rotation.is_none())
    }

    /// From its own frame to the world. `None` if its rotation is none that could be judged.
    pub(super) fn motion(self, is_round: bool) -> Decision<Option<Motion>> {
        let shift: Vector = match (self.object.pinned_at(), self.placement) {
            (Some(at), _) => at.iter().map(Real::of).collect::<Decision<_>>()?,
            (None, placement) => placement
                .ok_or(Undecided)?
                .position
                .iter()
                .map(Real::from)
                .collect(),
        };
        let turn = match shift.len() {
            _ if is_round || self.is_plainly_unturned() => Some(ExactRotation::None),
            2 => Some(ExactRotation::of_angle(&self.angle().0)?),
            3 => self.axis_turn().map(ExactRotation::of_axes),
            _ => Some(ExactRotation::None),
        };
        Ok(turn.map(|turn| Motion { turn, shift }))
    }

    /// Holds it to the freedom that its object has.
    pub(super) fn check(self, problem: &Problem, item: usize, findings: &mut Findings<'_>) {
        let (object, label) = (self.object, || problem.item_label(item));
        let Some(placement) = self.placement else {
            return;
        };
        let mut require = |outcome, fault: &dyn Fn() -> String| {
            findings.note(outcome, ViolationKind::Domain, &[item], fault)
        };
        require(Failure::unless(Ok(self.variant().is_some())), &|| {
            format!(
                "{} has no variant {}: there are {}, counted from 0",
                label(),
                placement.variant.unwrap_or(0),
                object.variants().len()
            )
        });
        require(
            Failure::unless(Ok(object.may_mirror() || !placement.mirrored)),
            &|| format!("{} may not be mirrored", label()),
        );
        if !self.is_plainly_unturned() && *object.rotation() != Rotation::Free {
            let allowed = if let Rotation::Turns(turns) = object.rotation() {
                turns.as_slice()
            } else {
                &[AxisTurn::IDENTITY]
            };
            require(Failure::unless(Ok(self.angle().1)), &|| {
                format!(
                    "{} may not be turned by {} degrees",
                    label(),
                    self.angle().0
                )
            });
            require(
                Failure::unless(Ok(self
                    .axis_turn()
                    .is_some_and(|turn| allowed.contains(&turn)))),
                &|| format!("{} may not be turned by its `rotation` matrix", label()),
            );
        }
        if let Some(at) = object.pinned_at() {
            let distance = at
                .iter()
                .zip(&placement.position)
                .filter(|(at, given)| !stands_for(given, at))
                .map(|(at, given)| Ok(Real::of(at)? - Real::from(given)))
                .collect::<Decision<Vector>>();
            require(
                Failure::if_above(distance.map(|offset| offset.length()), Ok(Real::ZERO)),
                &|| format!("{} is away from where it is pinned", label()),
            );
        }
        let coordinate = |axis: usize| {
            AXIS_NAMES.get(axis).map_or_else(
                || format!("coordinate {axis} of {}", label()),
                |name| format!("{}.{name}", label()),
            )
        };
        for (axis, value) in placement.position.iter().enumerate() {
            if let Some(step) = object.grid_step() {
                let steps = value / step;
                let failure = (!steps.is_integer()).then(|| Failure {
                    amount: Some(
                        Real::from(&((steps.round() - &steps) * step))
                            .abs()
                            .estimate(),
                    ),
                    point: None,
                });
                findings.note(Ok(failure), ViolationKind::Domain, &[item], || {
                    format!(
                        "{} is off its grid of {}",
                        coordinate(axis),
                        Expr::from(step)
                    )
                });
            }
            if let Some(range) = object.position_ranges().get(axis) {
                check_range(findings, value, range, &[item], || coordinate(axis));
            }
        }
        if let Some((start, presence)) = self.given_start().zip(object.presence()) {
            check_range(findings, start, &presence.start, &[item], || {
                format!("{}.start", label())
            });
        }
    }
}

/// No digits spell an irrational pin, so a near decimal may stand for it. The object is judged at
/// the pin itself.
fn stands_for(given: &Rational, pin: &Expr) -> bool {
    let miss = || {
        (pin.clone() - Expr::constant(given.clone()))
            .approximate()
            .abs()
    };
    pin.as_rational().is_none() && miss() <= (1e-12 * pin.approximate().abs()).min(1e-6)
}
