//! No-fit regions and the sweep against brute force, and lattices against known tilings.

use geost_collide::{Outline, Vec2};
use geost_shape::Deadline;
use rand::{Rng, SeedableRng};

use crate::body::Body;
use crate::contour::Contour;
use crate::nofit::NoFit;
use crate::point::{Point, Rect, point, rect};
use crate::{Catalogue, Figure, Goal, Part, Random, Search, Sheet, Turns};

type Triangle = [Point; 3];

/// A polygon that the origin sees all of, as a fan of triangles.
fn star(random: &mut Random, corners: usize, size: f64) -> Vec<Triangle> {
    loop {
        let corner = |rank: usize| {
            let degrees = 360.0 * (rank as f64 + random.random::<f64>()) / corners as f64;
            let at = Vec2::at_degrees(degrees) * (size * random.random_range(0.2..1.0));
            point(at.x as i64, at.y as i64)
        };
        let ring: Vec<_> = (0..corners).map(corner).collect();
        let fan: Vec<_> = (0..corners)
            .map(|rank| [Point::default(), ring[rank], ring[(rank + 1) % corners]])
            .collect();
        if fan.iter().all(|[_, from, to]| from.cross(*to) > 0.0) {
            return fan;
        }
    }
}

fn ring(fan: &[Triangle]) -> Vec<Vec2> {
    fan.iter()
        .map(|[_, at, _]| Vec2::new(at.x as f64, at.y as f64))
        .collect()
}

fn body(fan: &[Triangle]) -> Body {
    Body::new(&Contour(vec![ring(fan)]), 0.0)
}

/// By separating axes, on each pair of triangles.
fn overlap(fixed: &[Triangle], moving: &[Triangle], shift: Point) -> bool {
    let separates = |own: &Triangle, other: &Triangle| {
        (0..3).any(|side| {
            other
                .iter()
                .all(|&at| (own[(side + 1) % 3] - own[side]).cross(at - own[side]) <= 0.0)
        })
    };
    let mut moved = moving.iter().map(|triangle| triangle.map(|at| at + shift));
    moved.any(|other| {
        fixed
            .iter()
            .any(|own| !separates(own, &other) && !separates(&other, own))
    })
}

fn points(area: Rect) -> impl Iterator<Item = Point> {
    (area.low.x..=area.high.x)
        .flat_map(move |x| (area.low.y..=area.high.y).map(move |y| point(x, y)))
}

#[test]
fn a_region_holds_every_overlap_and_little_else() {
    let mut random = Random::seed_from_u64(1);
    for case in 0..60 {
        let [fixed, moving] = [0; 2].map(|_| star(&mut random, 3 + case % 8, 20.0));
        let (bodies, mut nofit) = ([body(&fixed), body(&moving)], NoFit::default());
        nofit.forbid(&bodies[0], Point::default(), &bodies[1], Rect::ALL);
        // Only a cut between two pieces is rounded.
        let slack = if bodies.iter().all(|body| body.pieces.len() == 1) {
            0
        } else {
            3
        };
        for at in points(rect(point(-40, -40), point(40, 40))) {
            let mut near = points(rect(at - point(slack, slack), at + point(slack, slack)));
            match nofit.is_free(at) {
                true => assert!(!overlap(&fixed, &moving, at), "{case}: {at:?}"),
                false => assert!(
                    near.any(|at| overlap(&fixed, &moving, at)),
                    "{case}: {at:?}"
                ),
            }
        }
    }
}

#[test]
fn the_sweep_passes_no_position_that_has_room_to_spare() {
    let (mut random, area, mut found) = (
        Random::seed_from_u64(2),
        rect(point(0, 0), point(150, 60)),
        0,
    );
    for case in 0..150 {
        let (moving, mut nofit) = (
            body(&star(&mut random, 3 + case % 6, 20.0)),
            NoFit::default(),
        );
        for _ in 0..30 {
            let at = point(random.random_range(-10..140), random.random_range(-10..70));
            nofit.forbid(
                &body(&star(&mut random, 3 + case % 7, 30.0)),
                at,
                &moving,
                Rect::ALL,
            );
        }
        let first = nofit.first_free(area);
        assert!(first.is_none_or(|at| nofit.is_free(at) && area.meets(Rect::at(at))));
        found += usize::from(first.is_some());
        for at in points(area).take_while(|&at| first.is_none_or(|first| at < first)) {
            assert!(
                !(nofit.is_free(at) && nofit.is_free(at + point(0, 1)) && at.y < area.high.y),
                "{case}: {at:?} is before {first:?}"
            );
        }
    }
    assert!(found > 75);
}

#[test]
fn a_simplified_contour_holds_its_outline() {
    let mut random = Random::seed_from_u64(3);
    for case in 0..40 {
        let corners = ring(&star(&mut random, 12, 1e5)).into_iter();
        let corners: Vec<_> = corners
            .map(|at| (at, random.random_range(-0.05..0.05)))
            .collect();
        let outline = Outline::polygon(&corners);
        let contour = Contour::around(&outline, 6 + case, 0.0);
        assert!(contour.sides().count() <= 3 * (6 + case));
        for edge in &outline.edges {
            for share in [-0.9, -0.4, 0.0, 0.3, 0.8] {
                let at = edge.point(share * edge.span) - edge.outward(share * edge.span) * 0.01;
                let winding: f64 = contour
                    .sides()
                    .map(|[from, to]| (from - at).angle_to(to - at))
                    .sum();
                assert!(
                    winding > 6.0 || outline.distance(at).0 > 0.0,
                    "{case}: {at:?}"
                );
            }
        }
    }
}

fn polygon(corners: &[[f64; 2]]) -> Figure {
    let corners: Vec<_> = corners
        .iter()
        .map(|at| (Vec2::of(at) * 1000.0, 0.0))
        .collect();
    Figure::exact(Outline::polygon(&corners))
}

fn rectangle(x: f64, y: f64) -> Figure {
    polygon(&[[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]])
}

fn most(shape: Figure, angles: &[f64], container: &Figure, rounds: usize) -> usize {
    let (parts, never) = (
        [Part::new(vec![shape], Turns::Listed(angles.to_vec()), 2000)],
        Deadline::default(),
    );
    let catalogue = Catalogue::new(&parts, 0.0, &never).unwrap();
    let sheet = Sheet::new(container, 0.0, &[], &catalogue).unwrap();
    let mut search = Search::new(catalogue, sheet, Goal::MostValue, 0, 1);
    (0..rounds).for_each(|_| search.improve(1_000_000, &never, &never));
    search.poses().count()
}

#[test]
fn parts_that_tile_a_sheet_leave_no_gap() {
    let ell = polygon(&[
        [0.0, 0.0],
        [2.0, 0.0],
        [2.0, 1.0],
        [1.0, 1.0],
        [1.0, 2.0],
        [0.0, 2.0],
    ]);
    assert_eq!(most(ell, &[0.0, 180.0], &rectangle(30.0, 14.0), 1), 140);
    let wedge = polygon(&[[0.0, 0.0], [7.0, 0.0], [4.0, 3.0], [0.0, 3.0]]);
    assert_eq!(
        most(wedge, &[0.0, 90.0, 180.0, 270.0], &rectangle(39.0, 55.0), 1),
        130
    );
}

#[test]
fn a_border_takes_another_lattice() {
    // Neither way up do they fill it alone.
    assert_eq!(
        most(
            rectangle(5.0, 3.0),
            &[0.0, 90.0],
            &rectangle(30.0, 22.0),
            10
        ),
        44
    );
}

#[test]
fn rows_slide_to_fit_a_round_sheet() {
    let disc = Figure::exact(Outline::polygon(&[
        (Vec2::new(-1e5, 0.0), 1.0),
        (Vec2::new(1e5, 0.0), 1.0),
    ]));
    // Eight rows about the middle, each as full as its shorter chord allows.
    let row = |rank: i32| (2.0 * (1e4 - f64::from(23 * rank).powi(2)).sqrt() / 17.0) as usize;
    let in_rows = 2 * (1..=4).map(row).sum::<usize>();
    assert!(most(rectangle(17.0, 23.0), &[0.0], &disc, 20) >= in_rows);
}

#[test]
fn what_cannot_be_measured_is_refused() {
    let new = |shapes, angle: f64| {
        Catalogue::new(
            &[Part::new(shapes, Turns::Listed(vec![angle]), 1)],
            0.0,
            &Deadline::default(),
        )
    };
    assert!(new(vec![rectangle(1.0, 1.0)], 0.0).is_some());
    assert!(new(vec![rectangle(1e9, 1.0)], 0.0).is_none());
    assert!(new(vec![rectangle(1.0, 1.0)], f64::NAN).is_none());
    assert!(new(Vec::new(), 0.0).is_none());
}
