//! The sharp edges that holes cut into curved shapes, a millionth to either side of contact.

use geost_check::Verdict;
use proptest::prelude::*;

use super::support::unit;
use super::{checked, place, problem, runner};

const HAIR: f64 = 1e-6;

/// A unit ball, less a ball about `(0, offset, 0)` that breaks through its surface.
#[derive(Clone, Copy, Debug)]
struct Cup {
    hollow: f64,
    offset: f64,
}

impl Cup {
    /// From a point outside it. It is a solid of revolution, bounded in its meridian by two arcs.
    fn distance(self, [x, y, z]: [f64; 3]) -> f64 {
        let (Self { hollow, offset }, across) = (self, x.hypot(z));
        let level = (1.0 - hollow * hollow + offset * offset) / (2.0 * offset);
        let to_rim = (across - (1.0 - level * level).sqrt()).hypot(y - level);
        let to_arc = |centre: f64, radius: f64| {
            let length = across.hypot(y - centre);
            let is_on_arc = centre + (y - centre) * radius / length <= level;
            if is_on_arc {
                (length - radius).abs()
            } else {
                f64::INFINITY
            }
        };
        to_rim.min(to_arc(0.0, 1.0)).min(to_arc(offset, hollow))
    }

    /// The greatest `direction·p`.
    fn support(self, [x, y, z]: [f64; 3]) -> f64 {
        let level = (1.0 - self.hollow.powi(2) + self.offset.powi(2)) / (2.0 * self.offset);
        if y <= level {
            1.0
        } else {
            y * level + x.hypot(z) * (1.0 - level * level).sqrt()
        }
    }

    fn keys(self) -> String {
        let Self { hollow, offset } = self;
        format!(
            "shape = 'ball', radius = 1, holes = [{{ shape = 'ball', radius = {hollow}, offset = [0, {offset}, 0] }}]"
        )
    }
}

fn cups() -> impl Strategy<Value = Cup> {
    (60..97, 5..40).prop_map(|(hollow, beyond): (i32, i32)| Cup {
        hollow: f64::from(hollow) / 100.0,
        offset: f64::from(100 - hollow + beyond) / 100.0,
    })
}

fn verdict(first: &str, second: &str, position: [f64; 3], clearance: f64) -> Verdict {
    let within = "within = [[-99, 99], [-99, 99], [-99, 99]]";
    let problem = problem(&format!(
        "clearance = {clearance}
        object = [{{ name = 'a', {first}, at = [0, 0, 0] }}, {{ name = 'b', {second}, {within} }}]"
    ));
    checked(&problem, [place("b", 0, &position, 0.0)]).verdict
}

fn cases(quick: u32) -> u32 {
    if std::env::var_os("GEOST_FULL").is_some() {
        5 * quick
    } else {
        quick
    }
}

fn upward() -> impl Strategy<Value = [f64; 3]> {
    let slanted =
        (-1.0..1.0, 0.3..2.0, -1.0..1.0).prop_map(|(x, y, z)| unit(&[x, y, z]).try_into().unwrap());
    prop_oneof![4 => slanted, 1 => Just([0.0, 1.0, 0.0])]
}

#[test]
fn a_ball_near_the_rim_of_a_cup() {
    let strategy = (
        cups(),
        upward(),
        1..12,
        prop::sample::select(&[0.0, 0.15][..]),
    );
    let outcome = runner(cases(3)).run(&strategy, |(cup, ray, tenths, clearance)| {
        let radius = f64::from(tenths) / 10.0;
        let at = |along: f64| ray.map(|part| part * along);
        // Stepping by the distance cannot pass the first contact.
        let room = |along: f64| cup.distance(at(along)) - radius - clearance;
        let contact = (0..5000).fold(9.0, |along, _| along - room(along));
        for along in [contact + 4.0 * HAIR, contact - 4.0 * HAIR] {
            let expected = if room(along) > 0.0 {
                Verdict::Valid
            } else {
                Verdict::Invalid
            };
            let ball = format!("shape = 'ball', radius = {radius}");
            prop_assert_eq!(
                verdict(&cup.keys(), &ball, at(along), clearance),
                expected,
                "{:e} of room",
                room(along)
            );
        }
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn a_cup_near_a_flat_face() {
    let strategy = (cups(), upward(), prop::sample::select(&[0.0, 0.15][..]));
    let outcome = runner(cases(3)).run(&strategy, |(cup, normal, clearance)| {
        let [x, y, z] = normal;
        let face = format!("shape = 'formula', inside = '{x}*x + {y}*y + {z}*z >= 0', bounds = [[-3, 3], [-3, 3], [-3, 3]]");
        for (room, expected) in [(HAIR, Verdict::Valid), (-HAIR, Verdict::Invalid), (-0.1, Verdict::Invalid)] {
            let position = normal.map(|part| part * (cup.support(normal) + clearance + room));
            prop_assert_eq!(verdict(&cup.keys(), &face, position, clearance), expected, "{:e} of room", room);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn a_seam_that_cannot_be_resolved_hides_no_clash() {
    // The hole's lower wall is tangent to the ellipse, just where that is nearest to the capsule.
    let problem = problem(
        "clearance = 0.1
        [[object]]
        shape = 'capsule'
        radius = 0.1
        length = 0.4
        at = [0, 0]
        [[object]]
        name = 'b'
        shape = 'ellipsoid'
        radii = [0.3, 0.1]
        holes = [{ shape = 'box', size = [0.3, 0.4], offset = [0, -0.1] }]
        within = [[-9, 9], [-9, 9]]",
    );
    assert_eq!(
        checked(&problem, [place("b", 0, &[0.0, 0.2], 0.0)]).verdict,
        Verdict::Invalid
    );
}

/// Shapes with an edge of every kind that a hole or a formula can make.
const EDGED: [&str; 10] = [
    "shape = 'ball', radius = 0.9, holes = [{ shape = 'ball', radius = 0.84, offset = [0, 0.3, 0] }]",
    "shape = 'ball', radius = 0.9, holes = [{ shape = 'box', size = [2, 2, 2], offset = [-0.3, -0.2, 0.1] }]",
    "shape = 'ball', radius = 0.9, holes = [{ shape = 'cylinder', radius = 0.7, height = 3, offset = [0.3, 0, 0] }]",
    "shape = 'box', size = [1, 1.2, 0.8], holes = [{ shape = 'ball', radius = 0.9, offset = [0.7, 0.8, 0.6] }]",
    "shape = 'cylinder', radius = 0.7, height = 1, holes = [{ shape = 'capsule', radius = 0.55, length = 3, offset = [0, 0.1, 0.2] }]",
    "shape = 'ellipsoid', radii = [1, 0.6, 0.8], holes = [{ shape = 'ellipsoid', radii = [0.8, 0.7, 0.6], offset = [0.3, 0.1, 0] }]",
    "shape = 'formula', inside = 'x^4 + y^4 + z^4 <= 0.5 and z <= x*y and x + y/3 <= 0.4', bounds = [[-1, 1], [-1, 1], [-1, 1]]",
    "shape = 'box', size = [1, 0.7, 1.3]",
    "shape = 'ellipsoid', radii = [0.5, 0.9, 0.3]",
    "shape = 'cylinder', radius = 0.5, height = 1.1",
];

/// No oracle is needed to see that the undecided stretch of a ray is short: bisection by the
/// checker's own verdicts ends with a valid and an invalid layout that are a few hairs apart.
#[test]
fn only_a_hair_about_contact_is_undecided() {
    let shapes = (0..7_usize, 0..EDGED.len());
    let ray = prop::array::uniform3(-1.0..1.0_f64);
    let strategy = (shapes, ray, prop::sample::select(&[0.0, 0.3][..]));
    let faults = std::cell::RefCell::new(Vec::new());
    let outcome = runner(cases(2)).run(&strategy, |((first, second), ray, clearance)| {
        let ray: [f64; 3] = unit(&ray).try_into().unwrap();
        let verdict = |along: f64| verdict(EDGED[first], EDGED[second], ray.map(|part| part * along), clearance);
        let Some(mut near) = [0.0, 0.4, 0.8].into_iter().find(|&along| verdict(along) != Verdict::Valid) else {
            return Ok(());
        };
        let mut far = 4.0;
        while far - near > 4.0 * HAIR {
            let middle = f64::midpoint(near, far);
            match verdict(middle) {
                Verdict::Valid => far = middle,
                Verdict::Invalid => near = middle,
                Verdict::Unknown => {
                    let sides = [verdict(middle - 2.0 * HAIR), verdict(middle + 2.0 * HAIR)];
                    if sides != [Verdict::Invalid, Verdict::Valid] {
                        faults.borrow_mut().push(format!("{first} and {second}, {clearance} apart, {middle} along {ray:?}: {sides:?} within {:e}", far - near));
                    }
                    break;
                }
            }
        }
        Ok(())
    });
    assert!(
        outcome.is_ok() && faults.borrow().is_empty(),
        "{:#?}",
        faults.borrow()
    );
}
