//! A formula shape in floats: membership, and distances by Newton's method on each comparison.

use std::cell::RefCell;
use std::sync::Arc;

use geost_expr::{FloatScratch, Formula, Relation};
use geost_shape::AXIS_NAMES;

use crate::block::Block;
use crate::condition::{Clause, FloatFormula};
use crate::tuning::{
    LONGEST_PROJECTION_STEP, PROJECTION_STEPS, RIDGE, SAME_CONTACT, SLIDING_STEPS,
};
use crate::vector::{Point, Vector};

thread_local! {
    /// Shapes are shared between threads, so their scratch cannot be theirs.
    static SCRATCH: RefCell<(FloatScratch, Vec<f64>, Vec<f64>)> = RefCell::default();
}

#[derive(Clone, Debug)]
pub struct Implicit {
    /// Over the axes, then the unknowns that the formula names.
    pub condition: Arc<FloatFormula>,
    pub unknowns: Vector,
    /// Where the origin of the formula's own coordinates lies.
    pub origin: Point,
    /// The length, in those coordinates, of one of ours.
    pub unit: f64,
    pub bounds: Block,
}

impl Implicit {
    /// The condition, and the names in it that are not axes.
    pub fn compile(inside: &Formula, dimensions: usize) -> Option<(FloatFormula, Vec<String>)> {
        let axes = &AXIS_NAMES[..dimensions.min(3)];
        let mut others = inside.variables();
        others.retain(|name| !axes.contains(&name.as_str()));
        let names: Vec<_> = axes
            .iter()
            .map(|&axis| axis.to_owned())
            .chain(others.clone())
            .collect();
        Some((FloatFormula::compile(inside, |_| names.clone())?, others))
    }

    fn with_arguments<R>(
        &self,
        point: Point,
        work: impl FnOnce(&[f64], &mut [f64], &mut FloatScratch) -> R,
    ) -> R {
        SCRATCH.with_borrow_mut(|(scratch, arguments, gradient)| {
            let own = ((point - self.origin) * self.unit).array();
            arguments.clear();
            arguments.extend(own[..self.bounds.centre.len()].iter().chain(&self.unknowns));
            gradient.resize(arguments.len(), 0.0);
            work(arguments, gradient, scratch)
        })
    }

    pub fn contains(&self, point: Point) -> bool {
        let mut axes = point
            .array()
            .into_iter()
            .zip(&self.bounds.centre)
            .zip(&self.bounds.half);
        axes.all(|((at, centre), half)| (at - centre).abs() <= *half)
            && self.with_arguments(point, |arguments, _, scratch| {
                self.condition
                    .holds(self.condition.root(), arguments, scratch)
            })
    }

    /// A comparison's excess, negative where it holds, and the gradient.
    fn excess(&self, comparison: usize, point: Point) -> (f64, Point) {
        self.with_arguments(point, |arguments, gradient, scratch| {
            let tape = &self.condition.comparisons[comparison].excess;
            let value = tape.value_and_gradient(arguments, gradient, scratch);
            (
                value,
                Point::of(&gradient[..self.bounds.centre.len()]) * self.unit,
            )
        })
    }

    /// A point near `point` at which a comparison is tight, and the outward normal there.
    fn project(&self, comparison: usize, mut point: Point) -> Option<(Point, Point)> {
        let size = self.bounds.reach();
        let longest = LONGEST_PROJECTION_STEP * size;
        for _ in 0..PROJECTION_STEPS {
            let (excess, gradient) = self.excess(comparison, point);
            let step = Some(excess / gradient.length()).filter(|step| !step.is_nan())?;
            point = point - gradient.unit() * step.clamp(-longest, longest);
            if step.abs() < 1e-7 * size {
                return Some((point, gradient.unit()));
            }
        }
        None
    }

    fn comparison_distance(&self, comparison: usize, point: Point) -> (f64, Point) {
        let (excess, size) = (self.excess(comparison, point).0, self.bounds.reach());
        let side = match self.condition.comparisons[comparison].relation {
            Relation::Eq => return (size, Point::default().unit()),
            Relation::Ne => return (-size, Point::default().unit()),
            _ if excess <= 0.0 => -1.0,
            _ => 1.0,
        };
        let Some(first) = self.project(comparison, point) else {
            let from_centre = point - Point::of(&self.bounds.centre);
            return (
                side * (size + side * 0.5 * from_centre.length()),
                from_centre.unit(),
            );
        };
        let (foot, outward) = self.slide_toward(comparison, point, first);
        (side * (point - foot).length(), outward)
    }

    /// Moves a point of a comparison's boundary along it, for as long as that brings it nearer to `point`.
    fn slide_toward(
        &self,
        comparison: usize,
        point: Point,
        (mut foot, mut outward): (Point, Point),
    ) -> (Point, Point) {
        let slant =
            |foot: Point, outward: Point| (point - foot) - outward * (point - foot).dot(outward);
        let mut stride: f64 = 1.0;
        for _ in 0..SLIDING_STEPS {
            let (distance, sideways) = ((point - foot).length(), slant(foot, outward));
            if sideways.length() * stride <= 1e-5 * distance + 1e-12 {
                break;
            }
            match self.project(comparison, foot + sideways * stride) {
                Some(nearer) if (point - nearer.0).length() < distance => {
                    // A secant gives the next stride: near a centre of curvature, it must be long.
                    let (step, left) = (nearer.0 - foot, slant(nearer.0, nearer.1));
                    let secant = step.dot(step) / step.dot(sideways - left);
                    let longest = (0.3 * distance / left.length()).clamp(1.0, 100.0);
                    stride = if secant > 0.0 {
                        secant.min(longest)
                    } else {
                        longest
                    };
                    (foot, outward) = nearer;
                }
                _ => stride *= 0.4,
            }
        }
        (foot, outward)
    }

    /// A ball in a bend that is tighter than itself touches the wall on both sides of the foot that
    /// the gradient leads to. Reports those contacts, or else that foot.
    fn confine_in_bend(
        &self,
        comparison: usize,
        (centre, radius): (Point, f64),
        (room, outward): (f64, Point),
        emit: &mut dyn FnMut(f64, Point),
    ) {
        let first = Point::of(&[-outward.array()[1], outward.array()[0]]).unit();
        let second = outward.cross(first);
        let sides = [first, -first, second, -second];
        let mut contacts: Vec<(f64, Point)> = Vec::new();
        for &side in &sides[..2 * (self.bounds.centre.len() - 1)] {
            let aside = centre + (outward + side).unit() * room;
            let Some(start) = self.project(comparison, aside) else {
                continue;
            };
            let (foot, normal) = self.slide_toward(comparison, centre, start);
            let found = ((centre - foot).length(), normal);
            match contacts
                .iter_mut()
                .find(|known| known.1.dot(normal) > SAME_CONTACT)
            {
                Some(known) if found.0 < known.0 => *known = found,
                Some(_) => {}
                None => contacts.push(found),
            }
        }
        // The first foot may lie on the ridge between two contacts, so it counts only if it is nearer.
        if contacts.iter().all(|known| room < known.0 * (1.0 - 1e-9)) {
            contacts = vec![(room, outward)];
        }
        for (room, outward) in contacts.into_iter().filter(|(room, _)| *room < radius) {
            emit(radius - room, outward);
        }
    }

    fn clause_distance(&self, clause: usize, point: Point) -> (f64, Point) {
        let (members, sign) = match &self.condition.clauses[clause] {
            Clause::Compare(comparison) => return self.comparison_distance(*comparison, point),
            Clause::All(members) => (members, 1.0),
            Clause::Any(members) => (members, -1.0),
        };
        let distances = members
            .iter()
            .map(|&member| self.clause_distance(member, point));
        let deciding = distances.max_by(|a, b| (sign * a.0).total_cmp(&(sign * b.0)));
        deciding.unwrap_or((-sign * self.bounds.reach(), Point::default().unit()))
    }

    /// The signed distance and its gradient. Off an edge, the distance is too small.
    pub fn distance(&self, point: Point) -> (f64, Point) {
        let (dimensions, mut normal) = (self.bounds.centre.len(), [0.0; 3]);
        let framed = self
            .bounds
            .distance(&point.array()[..dimensions], &mut normal[..dimensions]);
        let own = self.clause_distance(self.condition.root(), point);
        if framed > own.0 {
            (framed, Point::of(&normal))
        } else {
            own
        }
    }

    /// As a container: reports how far a ball sticks out through each wall, and that wall's normal.
    pub fn confine_ball(&self, centre: Point, radius: f64, emit: &mut dyn FnMut(f64, Point)) {
        let coordinates = &centre.array()[..self.bounds.centre.len()];
        self.bounds
            .confine_ball(coordinates, radius, &mut |depth, normal| {
                emit(depth, Point::of(normal))
            });
        let root = [self.condition.root()];
        let walls = match &self.condition.clauses[root[0]] {
            Clause::All(members) => members.as_slice(),
            _ => &root,
        };
        for &wall in walls {
            let (distance, outward) = self.clause_distance(wall, centre);
            match self.condition.clauses[wall] {
                Clause::Compare(comparison)
                    if (-RIDGE * radius..-0.5 * radius).contains(&distance) =>
                {
                    self.confine_in_bend(comparison, (centre, radius), (-distance, outward), emit);
                }
                _ if distance + radius > 0.0 => emit(distance + radius, outward),
                _ => {}
            }
        }
    }
}
