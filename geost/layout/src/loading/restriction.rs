//! A problem restricted to boxes and cylinders in a box, in whole numbers.
//!
//! Each part is padded by the clearance at its far sides, and so is the room, after the margin is
//! taken off. Parts that touch then keep both distances.

use std::collections::HashMap;

use geost_expr::exact::ratio;
use geost_interval::Rational;
use geost_load::{Cargo, Cuboid, Form, Kind, LONGEST, Placed, Size};
use geost_model::{InspectObject, InspectProblem, Layout, Object, Objective, Problem, Rotation};
use geost_shape::{Constant, Deadline, InspectShape, decimal};

use super::bounds::{Bounds, Likeness, ends};
use super::hold::Hold;
use super::poses::{Loose, Pose, poses, sides};
use super::units::{reach, scale, units, whole};

pub struct Restriction<'p> {
    pub problem: &'p Problem,
    pub hold: Hold,
    /// Without a room.
    cargo: Cargo,
    /// For each kind of the cargo, the objects that it stands for. Their poses are its forms.
    members: Vec<Vec<Loose>>,
    /// Where the room begins.
    origin: Vec<Rational>,
    /// How much longer a side of the container is than that of the room.
    trim: Rational,
    /// Whole units to a unit of the problem.
    scale: Rational,
    pub likeness: Likeness,
    /// The volume of all the parts, in whole units.
    pub volume: f64,
}

impl<'p> Restriction<'p> {
    /// `air` is a further gap around each part, as a share of the longest.
    pub fn new(problem: &'p Problem, air: f64, deadline: &Deadline) -> Option<Self> {
        let (hold, dimensions) = (Hold::new(problem)?, problem.dimensions());
        let (mut loose, mut pinned, mut likeness) = (Vec::new(), Vec::new(), Likeness::Exact);
        for (index, object) in problem
            .objects()
            .iter()
            .enumerate()
            .filter(|(_, object)| object.copies() > 0)
        {
            (!deadline.has_passed()).then_some(())?;
            let (poses, own) = poses(object, dimensions)?;
            match object.pinned_at() {
                Some(at) => {
                    pinned.push(bounds_of(poses.first()?).moved(at)?);
                    likeness = likeness.min(own.max(Likeness::Near));
                }
                None => {
                    loose.push((index, poses));
                    likeness = likeness.min(own);
                }
            }
        }
        let longest = sides(&loose).map(Constant::approximate).fold(0.0, f64::max);
        let air = decimal::round(
            &decimal::shortest(air * longest)?,
            1,
            geost_interval::Round::Up,
        );
        let [clearance, margin] =
            [problem.clearance(), problem.margin()].map(|gap| Some(&ends(gap)?[1] + &air));
        let (clearance, margin) = (clearance?, margin?);
        let origin: Vec<_> = hold.corner.iter().map(|corner| corner + &margin).collect();
        let mut blocked: Vec<_> = pinned
            .iter()
            .map(|bounds| kept_clear(bounds, &clearance, &clearance, &origin))
            .collect();
        for hole in problem.container()?.holes() {
            let bounds = Bounds::of_part(hole, dimensions)?;
            likeness = likeness.min(bounds.likeness.max(Likeness::Near));
            blocked.push(kept_clear(&bounds, &margin, &clearance, &origin));
        }
        let lengths = sides(&loose)
            .chain([&clearance])
            .chain(blocked.iter().flatten().map(|[_, high]| high));
        let reach = reach(problem, &hold, &loose, clearance.approximate(), &blocked);
        let is_round = loose
            .iter()
            .flat_map(|(_, poses)| poses)
            .any(|pose| pose.round.is_some());
        let mut restriction = Self {
            problem,
            hold,
            cargo: Cargo {
                room: [0; 3],
                kinds: Vec::new(),
                obstacles: Vec::new(),
            },
            members: Vec::new(),
            origin,
            trim: &margin + &margin - &clearance,
            scale: scale(lengths, reach, is_round)?,
            likeness,
            volume: 0.0,
        };
        restriction.cargo.obstacles = blocked
            .iter()
            .map(|spans| restriction.obstacle(spans))
            .collect();
        restriction.gather(loose, &clearance);
        Some(restriction)
    }

    fn obstacle(&self, spans: &[[Rational; 2]]) -> Cuboid {
        let mut obstacle = Cuboid {
            low: [0; 3],
            high: [1; 3],
        };
        for (axis, [low, high]) in spans.iter().enumerate() {
            obstacle.low[axis] = units(&(low * &self.scale).floor());
            obstacle.high[axis] = units(&(high * &self.scale).ceil());
        }
        obstacle
    }

    /// Makes one kind of all the objects that have the same forms and the same worth.
    fn gather(&mut self, loose: Vec<Loose>, clearance: &Rational) {
        let is_by_value = matches!(self.problem.objective(), Some(Objective::MaximizePlaced));
        let mut known = HashMap::new();
        for (index, poses) in loose {
            let object: &Object = &self.problem.objects()[index];
            let mut forms: Vec<_> = poses
                .into_iter()
                .map(|pose| (self.form(&pose, clearance), pose))
                .collect();
            forms.sort_by_key(|(form, _)| *form);
            forms.dedup_by_key(|(form, _)| *form);
            let (forms, poses): (Vec<_>, Vec<_>) = forms.into_iter().unzip();
            let volume = forms.iter().map(Form::volume).fold(f64::INFINITY, f64::min);
            let value = if is_by_value {
                object.worth().approximate()
            } else {
                volume
            };
            let kind = *known
                .entry((forms.clone(), value.to_bits()))
                .or_insert_with(|| {
                    self.cargo.kinds.push(Kind {
                        forms,
                        count: 0,
                        value,
                    });
                    self.members.push(Vec::new());
                    self.members.len() - 1
                });
            self.cargo.kinds[kind].count += object.copies() as u32;
            self.members[kind].push((index, poses));
            self.volume += volume * object.copies() as f64;
        }
    }

    fn form(&self, pose: &Pose, clearance: &Rational) -> Form {
        let mut size = [1; 3];
        for (units_long, side) in size.iter_mut().zip(&pose.sides) {
            *units_long =
                units(&ratio::mul(&ratio::add(side, clearance), &self.scale).ceil()).max(1);
        }
        Form {
            size,
            round: pose.round,
        }
    }

    pub fn kinds(&self) -> &[Kind] {
        &self.cargo.kinds
    }

    /// How many copies are not pinned.
    pub fn count(&self) -> usize {
        self.kinds().iter().map(|kind| kind.count as usize).sum()
    }

    pub fn cargo(&self, room: Size) -> Cargo {
        Cargo {
            room,
            ..self.cargo.clone()
        }
    }

    /// The room at the greatest unknowns.
    pub fn largest_room(&self) -> Size {
        let side = |longest: Rational| {
            units(&((longest - &self.trim) * &self.scale).floor()).clamp(0, LONGEST)
        };
        std::array::from_fn(|axis| match axis < self.origin.len() {
            true => self.hold.longest(axis).map_or(LONGEST, side),
            false => 1,
        })
    }

    /// The units of room in a side of the container of this length, and the reverse.
    pub fn room_side(&self, length: f64) -> f64 {
        (length - self.trim.approximate()) * self.scale.approximate()
    }

    pub fn container_side(&self, units: f64) -> f64 {
        units / self.scale.approximate() + self.trim.approximate()
    }

    /// The least unknowns that hold a load.
    pub fn unknowns(&self, load: &[Placed]) -> Vec<Rational> {
        let length = |axis: usize| {
            let end =
                |part: &Placed| part.at[axis] + self.kinds()[part.kind].forms[part.form].size[axis];
            let reach = load.iter().map(end).max().unwrap_or(0);
            let least = units(&(-&self.trim * &self.scale).floor()) + 1;
            whole(reach.max(least)) / &self.scale + &self.trim
        };
        self.hold
            .unknowns_for(&(0..self.origin.len()).map(length).collect::<Vec<_>>())
    }

    /// For each kind, its items and their poses.
    fn items(&self) -> Vec<impl Iterator<Item = (usize, &[Pose])>> {
        let kinds = self.members.iter().map(|members| {
            (members.iter()).flat_map(|(object, poses)| {
                self.problem
                    .items_of(*object)
                    .map(|item| (item, poses.as_slice()))
            })
        });
        kinds.collect()
    }

    /// The items that a load lacks.
    pub fn left_out(&self, load: &[Placed]) -> Vec<usize> {
        let mut items = self.items();
        for part in load {
            items[part.kind].next();
        }
        items.into_iter().flatten().map(|(item, _)| item).collect()
    }

    pub fn layout(&self, load: &[Placed]) -> Option<Layout> {
        let (problem, unit, mut items) = (self.problem, self.scale.recip(), self.items());
        let mut placements = Vec::with_capacity(load.len());
        for part in load {
            let (item, poses) = items[part.kind].next()?;
            let pose = &poses[part.form];
            let coordinate = |axis: usize| {
                let corner = ratio::add(
                    &self.origin[axis],
                    &ratio::mul(&whole(part.at[axis]), &unit),
                );
                ratio::sub(&corner, &pose.corner[axis])
            };
            let position = (0..self.origin.len()).map(coordinate).collect();
            let mut placement = problem.placement_in_form(
                item,
                position,
                pose.shape,
                pose.orientation,
                |angle| angle.as_rational().cloned(),
            )?;
            if *problem.object_of(item).rotation() == Rotation::Free {
                placement.angle = Some(whole(90 * pose.orientation as i32));
            }
            placements.push((item, placement));
        }
        placements.sort_unstable_by_key(|(item, _)| *item);
        let unknowns = problem
            .unknown_names()
            .map(str::to_owned)
            .zip(self.unknowns(load));
        Some(
            Layout::new(placements.into_iter().map(|(_, placement)| placement))
                .with_unknowns(unknowns.collect()),
        )
    }
}

fn bounds_of(pose: &Pose) -> Bounds {
    let span = |(corner, side): (&Rational, &Rational)| [corner.clone(), corner + side];
    Bounds {
        spans: pose.corner.iter().zip(&pose.sides).map(span).collect(),
        round: None,
        likeness: Likeness::Exact,
    }
}

/// The spans of the room that padded parts must keep out of, to stay `distance` from these bounds.
fn kept_clear(
    bounds: &Bounds,
    distance: &Rational,
    padding: &Rational,
    origin: &[Rational],
) -> Vec<[Rational; 2]> {
    let span = |([low, high], origin): (&[Rational; 2], &Rational)| {
        [low - distance + padding - origin, high + distance - origin]
    };
    bounds.spans.iter().zip(origin).map(span).collect()
}
