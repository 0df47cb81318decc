//! The contact kernel and the raster, against the exact distances of `geost-collide`.

use geost_collide::{Outline, Vec2};
use rand::{Rng, SeedableRng};

use crate::job::Detail;
use crate::moves::Mover;
use crate::scene::Scene;
use crate::shape::Posed;
use crate::{Boundary, Form, Goal, Job, Kind, Nest, Placed, Random};

/// A star-shaped outline, with arcs that bulge both ways.
fn blob(random: &mut Random) -> Outline {
    let count = random.random_range(5..30);
    let corner = |index: i32| {
        let at = Vec2::at_degrees(f64::from(360 * index / count)) * random.random_range(0.7..1.2);
        (
            at,
            if index % 3 == 0 {
                random.random_range(-0.08..0.08)
            } else {
                0.0
            },
        )
    };
    Outline::polygon(&(0..count).map(corner).collect::<Vec<_>>())
}

fn job(outlines: Vec<Outline>, clearance: f64) -> Job {
    let kind = |outline: usize| Kind {
        forms: vec![Form {
            outline,
            angle: 0.0,
            anchor: Vec2::default(),
        }],
        turns: false,
        count: 1,
        value: 1.0,
        within: None,
    };
    let kinds = (0..outlines.len()).map(kind).collect();
    Job::new(outlines, kinds, Vec::new(), Goal::Fit, [clearance, 0.0]).unwrap()
}

/// The least signed distance of many points of one outline from the other.
fn sampled_distance(own: (&Outline, &Posed<'_>), other: (&Outline, &Posed<'_>)) -> f64 {
    let points = own
        .0
        .edges
        .iter()
        .flat_map(|edge| (-8..=8).map(|step| edge.point(edge.span * f64::from(step) / 8.0)));
    let distance = |point: Vec2| {
        other
            .0
            .distance((point.turned(own.1.turn) + own.1.at - other.1.at).unturned(other.1.turn))
            .0
    };
    points.map(distance).fold(f64::INFINITY, f64::min)
}

#[test]
fn contacts_keep_the_true_outlines_apart_and_waste_little() {
    let (mut random, mut counts) = (Random::seed_from_u64(1), [0, 0]);
    for _ in 0..12 {
        let outlines = vec![blob(&mut random), blob(&mut random)];
        let job = job(outlines.clone(), 0.1);
        for (detail, waste) in [(Detail::Rough, 0.03), (Detail::Fine, 0.003)].repeat(15) {
            let mut pose = |index: usize, at: Vec2| Posed {
                shape: job.shape(&job.figures[index], detail),
                at,
                turn: Vec2::at_angle(random.random_range(0.0..7.0)),
            };
            let (first, second) = (pose(0, Vec2::default()), pose(1, Vec2::new(2.15, 0.1)));
            let (own, other) = ((&outlines[0], &first), (&outlines[1], &second));
            let truth = 0.1 - sampled_distance(own, other).min(sampled_distance(other, own));
            let mut contacts = Vec::new();
            first.contacts(&second, 0.1, 0.0, &mut contacts);
            let found = contacts
                .iter()
                .map(|contact| contact.depth)
                .fold(0.0, f64::max);
            if truth < 0.09 {
                assert!(
                    (truth - 1e-4..truth.max(0.0) + waste).contains(&found),
                    "{found} for {truth}"
                );
                counts[usize::from(truth > 0.0)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

fn rectangle(width: f64, height: f64) -> Outline {
    let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
    Outline::polygon(&corners.map(|(x, y)| (Vec2::new(x * width, y * height), 0.0)))
}

#[test]
fn a_new_part_finds_the_one_place_that_holds_it_exactly() {
    let job = job(vec![rectangle(2.0, 2.0)], 0.0);
    let tray = Boundary::Rectangle(Vec2::default(), Vec2::new(10.0, 10.0));
    let centre = |cell: u32| Vec2::new(f64::from(cell % 5 * 2 + 1), f64::from(cell / 5 * 2 + 1));
    for empty in 0..25 {
        let part = |cell: u32| Placed {
            kind: 0,
            form: 0,
            at: centre(cell),
            angle: 0.0,
        };
        let parts = (0..25).filter(|&cell| cell != empty).map(part).collect();
        let scene = Scene::new(
            &job,
            &tray,
            &Nest {
                parts,
                ..Nest::default()
            },
            Detail::Rough,
        )
        .unwrap();
        let body = Mover::default().insert(&scene, 0, &mut Random::seed_from_u64(empty.into()));
        assert!(
            (body.part.at - centre(empty)).length() < 1e-3,
            "{:?}",
            body.part
        );
    }
}

#[test]
fn needles_that_cross_between_their_probes_are_seen() {
    let job = job(vec![rectangle(4.0, 0.001)], 0.0);
    let tray = Boundary::Rectangle(Vec2::new(-9.0, -9.0), Vec2::new(9.0, 9.0));
    let crossing = |x: f64| {
        let parts = [(0.0, 0.0), (x, 1.5)].map(|(x, angle)| Placed {
            kind: 0,
            form: 0,
            at: Vec2::new(x, 0.0),
            angle,
        });
        Scene::new(
            &job,
            &tray,
            &Nest {
                parts: parts.into(),
                ..Nest::default()
            },
            Detail::Fine,
        )
        .unwrap()
        .crossing()
    };
    assert_eq!([crossing(0.3), crossing(2.05)], [Some(1), None]);
}
