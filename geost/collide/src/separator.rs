//! The separating axis of two convex plane solids, or the axis of least penetration.
//!
//! The energy of a pair is the least, over directions, of the summed squared overlaps of their caps.
//! Two edges that lie flat on each other thus get two contacts, and the energy has no kink there.

use crate::convex::{MOST_SIDES, Posed};
use crate::vector::Vec2;

/// A cap's farthest point, in the frame of the direction tried.
#[derive(Clone, Copy, Debug)]
struct Tip {
    at: Vec2,
    curvature_radius: f64,
}

/// The energy along one direction, with half its first two derivatives in the angle.
#[derive(Clone, Copy, Default)]
struct Trial {
    direction: Vec2,
    energy: f64,
    penetration: f64,
    contacts: u32,
    slope: f64,
    stiffness: f64,
    bending: f64,
    /// The summed depths, and their moment about the origin.
    force: f64,
    moment: f64,
}

/// What two convex solids do to each other, along the best direction from the first to the second.
#[derive(Debug, Default)]
pub struct Overlap {
    /// The sum of the squared depths of the contacts.
    pub energy: f64,
    /// The penetration depth of the deepest contact.
    pub penetration: f64,
    /// The gradient of the energy in the first solid's position.
    pub slope: Vec2,
    /// Its derivative as the first solid turns about the origin of coordinates.
    pub torque: f64,
}

/// Scratch for the search of a direction.
#[derive(Debug, Default)]
pub struct Separator {
    tips: Vec<Tip>,
}

impl Separator {
    #[inline]
    fn attempt(
        &mut self,
        first: &Posed<'_>,
        second: &Posed<'_>,
        growth: f64,
        direction: Vec2,
    ) -> Trial {
        let offset = (second.origin - first.origin).unturned(direction);
        let (own, mut highest) = (-direction.unturned(second.turn), f64::NEG_INFINITY);
        self.tips.clear();
        for cap in &second.convex.caps {
            let (point, curvature_radius) = cap.support(own);
            let at = point.unturned(own) - offset;
            highest = if at.x > highest { at.x } else { highest };
            self.tips.push(Tip {
                at,
                curvature_radius,
            });
        }
        let own = direction.unturned(first.turn);
        let mut trial = Trial {
            direction,
            ..Trial::default()
        };
        for cap in &first.convex.caps {
            let (point, curvature_radius) = cap.support(own);
            let at = point.unturned(own);
            if at.x + highest + growth <= 0.0 {
                continue;
            }
            for tip in &self.tips {
                let sum = at + tip.at;
                let depth = sum.x + growth;
                if depth > 0.0 {
                    trial.energy += depth * depth;
                    trial.penetration = if depth > trial.penetration {
                        depth
                    } else {
                        trial.penetration
                    };
                    trial.contacts += 1;
                    trial.slope += depth * sum.y;
                    trial.stiffness += sum.y * sum.y;
                    trial.bending += depth * (curvature_radius + tip.curvature_radius - sum.x);
                    trial.force += depth;
                    trial.moment -= depth * at.y;
                }
            }
        }
        trial
    }

    /// The overlap of two solids that should be `gap` apart, if any. `direction` carries the answer
    /// from one call to the next; `line` leads from the middle of the first to that of the second.
    pub fn overlap(
        &mut self,
        [first, second]: [&Posed<'_>; 2],
        gap: f64,
        line: Vec2,
        direction: &mut Vec2,
    ) -> Option<Overlap> {
        let growth = gap + first.convex.radius + second.convex.radius;
        if !first.convex.sides.is_empty() && !second.convex.sides.is_empty() {
            // Polygons part along a side of one of them. Only a clearance rounds their corners.
            let by_first = least_by_sides(first, second, growth, -1.0)?;
            let by_second = least_by_sides(second, first, growth, 1.0)?;
            if growth < 1e-6 {
                return Some(if by_first.energy < by_second.energy {
                    by_first
                } else {
                    by_second
                });
            }
        }
        let is_warm = direction.dot(line) > 0.0;
        let mut best = self.attempt(
            first,
            second,
            growth,
            if is_warm { *direction } else { line.unit() },
        );
        if !is_warm {
            for side in [
                first.turn,
                second.turn,
                best.direction.turned(Vec2::new(0.8, 0.6)),
            ] {
                for axis in [side, side.left()] {
                    if best.energy > 0.0 {
                        let trial = self.attempt(
                            first,
                            second,
                            growth,
                            axis * 1.0_f64.copysign(axis.dot(line)),
                        );
                        best = if trial.energy < best.energy {
                            trial
                        } else {
                            best
                        };
                    }
                }
            }
        }
        for _ in 0..30 {
            let Some(mut step) = newton_step(&best) else {
                break;
            };
            let better = (0..8).find_map(|_| {
                let turned = best.direction.turned(Vec2::new(1.0, step)).unit();
                let trial = self.attempt(first, second, growth, turned);
                // The least of the parabola through what is known, kept within reason.
                let fall = -2.0 * best.slope * step;
                step *= (0.5 * fall / (trial.energy - best.energy + fall)).clamp(0.01, 0.5);
                (trial.energy < best.energy).then_some(trial)
            });
            let Some(trial) = better else { break };
            best = trial;
        }
        *direction = best.direction;
        let slope = best.direction * (2.0 * best.force);
        (best.energy > 0.0).then(|| Overlap {
            energy: best.energy,
            penetration: best.penetration,
            slope,
            torque: 2.0 * best.moment + first.origin.cross(slope),
        })
    }
}

/// The next change of angle, or `None` when nothing more is to be gained.
#[inline]
fn newton_step(trial: &Trial) -> Option<f64> {
    let curvature = trial.stiffness + trial.bending.max(0.0);
    if trial.slope.powi(2) <= curvature * (1e-9 * trial.energy + 1e-31) {
        return None;
    }
    let step = match trial.contacts {
        // One contact: go to the least depth, or to a little past where the depth runs out.
        1 if trial.stiffness < 2.0 * trial.bending => -trial.slope / trial.bending,
        1 => -1.5 * trial.slope / trial.stiffness,
        _ => -trial.slope / curvature,
    };
    step.is_finite().then(|| step.clamp(-0.7, 0.7))
}

/// The least overlap of the guest's corners with a side of the host, with the gradient for the guest
/// times `sign`. `None` when some side has all of them `growth` beyond it.
fn least_by_sides(host: &Posed<'_>, guest: &Posed<'_>, growth: f64, sign: f64) -> Option<Overlap> {
    let (origin, turn) = (
        (guest.origin - host.origin).unturned(host.turn),
        guest.turn.unturned(host.turn),
    );
    let mut corners = [Vec2::default(); MOST_SIDES];
    let corners = &mut corners[..guest.convex.sides.len()];
    for (corner, (own, _)) in corners.iter_mut().zip(&guest.convex.sides) {
        *corner = origin + own.turned(turn);
    }
    let mut least = (f64::INFINITY, 0.0, Vec2::NO_TURN);
    for &(start, normal) in &host.convex.sides {
        let limit = start.dot(normal) + growth;
        let energy: f64 = corners
            .iter()
            .map(|corner| (limit - corner.dot(normal)).max(0.0).powi(2))
            .sum();
        if energy == 0.0 {
            return None;
        } else if energy < least.0 {
            least = (energy, limit, normal);
        }
    }
    let (energy, limit, normal) = least;
    let mut overlap = Overlap {
        energy,
        ..Overlap::default()
    };
    for corner in corners {
        let depth = (limit - corner.dot(normal)).max(0.0);
        let slope = normal.turned(host.turn) * (-2.0 * depth * sign);
        overlap.penetration = overlap.penetration.max(depth);
        overlap.slope = overlap.slope + slope;
        overlap.torque += (host.origin + corner.turned(host.turn)).cross(slope);
    }
    Some(overlap)
}
