//! Exact contacts are valid, and the least step into them is not.

use geost_check::Verdict;
use geost_model::{Placement, Problem};

use super::{checked, number, place, problem};

/// The fixed shape is pinned at the origin unless it is the container. Then come the moving shape,
/// its position and angle at contact, and a unit direction in which it moves clear.
type Case = (
    &'static str,
    &'static str,
    &'static [f64],
    f64,
    &'static [f64],
);

const DISC: &str = "shape = 'ball', radius = 0.1";
const TILE: &str = "shape = 'box', size = [0.3, 0.1]";
const BRICK: &str = "shape = 'box', size = [0.3, 0.2, 0.1]";
const ELLIPSE: &str = "shape = 'ellipse', radii = [0.5, 0.25]";
const EGG: &str = "shape = 'ellipsoid', radii = [0.5, 0.3, 0.2]";
const CAPSULE: &str = "shape = 'capsule', radius = 0.1, length = 0.6";
const DRUM: &str = "shape = 'cylinder', radius = 0.5, height = 0.6";
const DOME: &str = "shape = 'polygon', points = [[-0.4, 0], [0.4, 0, 1]]";
const WEDGE: &str = "shape = 'polygon', points = [[0, 0], [0.4, 0], [0, 0.3]]";
const SQUIRCLE: &str = "shape = 'formula', inside = 'x^4 + y^4 <= 1', bounds = [[-1, 1], [-1, 1]]";
const HORSESHOE: &str = "shape = 'formula', inside = 'x^2 + y^2 <= 1 and x^2 + y^2 >= 0.36 and y <= 0', bounds = [[-1, 1], [-1, 0]]";
const RING: &str = "shape = 'ball', radius = 1, holes = [{ shape = 'ball', radius = 0.6 }]";
const TUBE: &str = "shape = 'cylinder', radius = 1, height = 0.2, holes = [{ shape = 'cylinder', radius = 0.6, height = 0.2 }]";
const ELL: &str = "shape = 'union', parts = [{ shape = 'box', size = [0.2, 0.7] }, { shape = 'box', size = [0.5, 0.3], offset = [0.2, 0] }]";
const STEPS: &str = "shape = 'union', parts = [{ shape = 'box', size = [1, 2, 2] }, { shape = 'box', size = [1, 2, 1], offset = [1, 0, 0] }]";

const RIGHT: &[f64] = &[1.0, 0.0];
const UP: &[f64] = &[0.0, 1.0];
const SLANT: &[f64] = &[0.6, 0.8];
const BACK: &[f64] = &[-0.6, -0.8];

fn pose(case: &Case, step: &str) -> Placement {
    let &(_, _, position, angle, clear) = case;
    let mut placement = place("moving", 0, position, angle);
    for (entry, share) in placement.position.iter_mut().zip(clear) {
        *entry += number(step) * number(share);
    }
    placement
}

fn setting(case: &Case, is_container: bool, distance: f64) -> Problem {
    let &(fixed, moving, position, ..) = case;
    let turning = if position.len() == 2 {
        ", rotate = 'free'"
    } else {
        ""
    };
    let moving = format!(
        "{{ name = 'moving', {moving}{turning}, within = {:?} }}",
        vec![[-9, 9]; position.len()]
    );
    problem(&match is_container {
        true => format!("margin = {distance}\ncontainer = {{ {fixed} }}\nobject = [{moving}]"),
        false => format!(
            "clearance = {distance}\nobject = [{moving}, {{ {fixed}, at = {:?} }}]",
            vec![0; position.len()]
        ),
    })
}

/// Touching and a gap are valid. Where `is_closed_form`, tiny overlaps are found and measured.
fn hold(cases: &[Case], is_container: bool, distance: f64, is_closed_form: bool) {
    let mut faults = Vec::new();
    for case in cases {
        let problem = setting(case, is_container, distance);
        let overlaps: &[&str] = if is_closed_form {
            &["-5e-17", "-1e-75"]
        } else {
            &["-1e-7"]
        };
        for &step in ["0", "1e-75"].iter().chain(overlaps) {
            let report = checked(&problem, [pose(case, step)]);
            let is_right = match step.strip_prefix('-') {
                None => report.verdict == Verdict::Valid,
                Some(depth) => {
                    let amount = report
                        .violations
                        .first()
                        .and_then(|violation| violation.amount);
                    amount.is_some_and(|amount| {
                        (0.7..1.3).contains(&(amount / depth.parse::<f64>().unwrap()))
                    })
                }
            };
            if !is_right {
                faults.push(format!("{case:?} at {step}: {report:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn neighbours_in_the_plane() {
    let cases: &[Case] = &[
        (DISC, DISC, &[0.12, 0.16], 17.0, SLANT),
        (TILE, TILE, &[0.3, 0.0], 0.0, RIGHT),
        (TILE, TILE, &[0.4, -0.1], 90.0, RIGHT),
        (TILE, DISC, &[0.36, 0.18], 0.0, SLANT),
        (CAPSULE, CAPSULE, &[0.1, 0.5], 90.0, UP),
        (CAPSULE, TILE, &[0.36, 0.08], 0.0, SLANT),
        (WEDGE, WEDGE, &[0.4, 0.3], 180.0, SLANT),
        (WEDGE, DISC, &[0.26, 0.23], 0.0, SLANT),
        (DOME, DOME, &[0.48, 0.64], 180.0, SLANT),
        (DOME, DOME, &[0.1, 0.0], 180.0, &[0.0, -1.0]),
        (DOME, WEDGE, &[0.44, 0.47], 180.0, SLANT),
        (DOME, DISC, &[0.3, 0.4], 0.0, SLANT),
        (RING, DISC, &[0.3, 0.4], 0.0, BACK),
        (RING, DOME, &[0.12, 0.16], 0.0, BACK),
        (RING, RING, &[1.2, 1.6], 33.0, SLANT),
        (ELL, TILE, &[0.2, 0.3], 0.0, UP),
        (HORSESHOE, DISC, &[0.3, -0.4], 0.0, &[-0.6, 0.8]),
        (HORSESHOE, HORSESHOE, &[0.0, 0.0], 180.0, UP),
        (ELLIPSE, ELLIPSE, &[0.75, 0.0], 90.0, RIGHT),
        (ELLIPSE, ELLIPSE, &[0.6, 0.4], 0.0, &[0.35, 0.94]),
        (ELLIPSE, DISC, &[0.0, 0.35], 0.0, UP),
        (
            "shape = 'ellipse', radii = ['sqrt(0.21)', 'sqrt(0.07)']",
            "shape = 'ball', radius = 'sqrt(0.05)'",
            &[0.4, 0.4],
            0.0,
            &[0.45, 0.89],
        ),
        (ELLIPSE, WEDGE, &[-0.1, 0.25], 0.0, UP),
        (ELLIPSE, CAPSULE, &[0.1, 0.35], 0.0, UP),
        (ELLIPSE, DOME, &[0.0, 0.65], 180.0, UP),
        (
            TILE,
            "shape = 'box', size = ['sqrt(2)/10', 'sqrt(2)/10']",
            &[0.4, -0.05],
            45.0,
            RIGHT,
        ),
        (
            TILE,
            "shape = 'box', size = [0.2, 0.2]",
            &[0.4, -0.1],
            30.0,
            RIGHT,
        ),
    ];
    hold(cases, false, 0.0, true);
}

#[test]
fn neighbours_in_space() {
    let cases: &[Case] = &[
        (BRICK, BRICK, &[0.1, 0.1, 0.1], 0.0, &[0.0, 0.0, 1.0]),
        (BRICK, DISC, &[0.36, 0.28, 0.05], 0.0, &[0.6, 0.8, 0.0]),
        (DRUM, DRUM, &[0.6, 0.8, 0.1], 0.0, &[0.6, 0.8, 0.0]),
        (DRUM, DISC, &[0.336, 0.448, 0.38], 0.0, &[0.36, 0.48, 0.8]),
        (DRUM, CAPSULE, &[0.0, 0.6, 0.0], 0.0, &[0.0, 1.0, 0.0]),
        (
            DRUM,
            "shape = 'formula', inside = 'y^2 + z^2 <= 0.25', bounds = [[-1, 1], [-1, 1], [-1, 1]]",
            &[0.0, 0.9, 0.6],
            0.0,
            &[0.0, 0.8, 0.6],
        ),
        (EGG, EGG, &[0.0, 0.6, 0.0], 0.0, &[0.0, 1.0, 0.0]),
        (EGG, BRICK, &[-0.1, -0.1, 0.2], 0.0, &[0.0, 0.0, 1.0]),
        (EGG, DRUM, &[0.1, 0.0, 0.5], 0.0, &[0.0, 0.0, 1.0]),
        (TUBE, DRUM, &[0.06, 0.08, 0.1], 0.0, &[-0.6, -0.8, 0.0]),
        (TUBE, DISC, &[0.3, 0.4, 0.1], 0.0, &[-0.6, -0.8, 0.0]),
        (RING, DISC, &[0.3, 0.0, 0.4], 0.0, &[-0.6, 0.0, -0.8]),
        (STEPS, DRUM, &[1.5, 1.0, 1.3], 0.0, &[0.0, 0.0, 1.0]),
        (
            "shape = 'ball', radius = 1",
            "shape = 'ball', radius = 1",
            &[1.0; 4],
            0.0,
            &[0.5; 4],
        ),
        ("shape = 'box', size = [0.3]", DISC, &[0.4], 0.0, &[1.0]),
    ];
    hold(cases, false, 0.0, true);
}

#[test]
fn containers() {
    let room = "shape = 'box', size = [3, 3]";
    let cases: &[Case] = &[
        (room, DISC, &[0.1, 0.1], 0.0, RIGHT),
        (room, TILE, &[1.0, 0.0], 17.3, UP),
        (room, DOME, &[1.0, 0.4], 163.0, UP),
        (room, ELLIPSE, &[0.25, 1.0], 90.0, RIGHT),
        (
            room,
            "shape = 'ellipse', radii = [0.7, 0.1]",
            &[0.5, 1.0],
            45.0,
            RIGHT,
        ),
        ("shape = 'ball', radius = 0.5", TILE, &[0.0, 0.3], 0.0, BACK),
        (
            "shape = 'ball', radius = 0.6",
            ELLIPSE,
            &[0.1, 0.0],
            0.0,
            &[-1.0, 0.0],
        ),
        (ELLIPSE, DISC, &[0.0, 0.15], 0.0, &[0.0, -1.0]),
        (ELLIPSE, TILE, &[0.0, 0.1], 0.0, &[-0.35, -0.94]),
        (
            CAPSULE,
            "shape = 'ball', radius = 0.05",
            &[0.33, 0.04],
            0.0,
            BACK,
        ),
        (ELL, TILE, &[0.1, 0.2], 0.0, &[0.0, -1.0]),
        (ELL, DISC, &[0.14, 0.22], 0.0, BACK),
        (RING, DISC, &[0.42, 0.56], 0.0, SLANT),
        (DRUM, BRICK, &[0.0, 0.2, 0.2], 0.0, &[-0.6, -0.8, 0.0]),
        (
            DRUM,
            "shape = 'ellipsoid', radii = [0.4, 0.2, 0.1]",
            &[0.1, 0.0, 0.0],
            0.0,
            &[-1.0, 0.0, 0.0],
        ),
        (STEPS, DRUM, &[1.0, 1.0, 0.7], 0.0, &[0.0, 0.0, -1.0]),
        (STEPS, DISC, &[0.94, 1.0, 0.92], 0.0, &[-0.6, 0.0, -0.8]),
        (STEPS, EGG, &[1.1, 1.0, 0.8], 0.0, &[0.0, 0.0, -1.0]),
    ];
    hold(cases, true, 0.0, true);
}

#[test]
fn clearances_and_margins_are_euclidean() {
    let neighbours: &[Case] = &[
        (TILE, TILE, &[0.33, 0.14], 0.0, SLANT),
        (WEDGE, WEDGE, &[0.43, 0.34], 180.0, SLANT),
        (DOME, DOME, &[0.51, 0.68], 180.0, SLANT),
        (RING, DOME, &[0.09, 0.12], 0.0, BACK),
        (ELLIPSE, DISC, &[0.65, 0.0], 0.0, RIGHT),
        (ELLIPSE, ELLIPSE, &[0.8, 0.0], 90.0, RIGHT),
        (ELLIPSE, WEDGE, &[-0.1, 0.3], 0.0, UP),
        (DRUM, DRUM, &[1.03, 0.0, 0.64], 0.0, &[0.6, 0.0, 0.8]),
        (TUBE, DRUM, &[0.03, 0.04, 0.0], 0.0, &[-0.6, -0.8, 0.0]),
    ];
    hold(neighbours, false, 0.05, true);
    let contents: &[Case] = &[
        (
            ELL,
            "shape = 'box', size = [0.1, 0.1]",
            &[0.07, 0.16],
            0.0,
            BACK,
        ),
        (STEPS, BRICK, &[0.67, 1.0, 0.86], 0.0, &[-0.6, 0.0, -0.8]),
        (DRUM, DISC, &[0.21, 0.28, 0.0], 0.0, &[-0.6, -0.8, 0.0]),
    ];
    hold(contents, true, 0.05, true);
}

#[test]
fn formula_shapes_may_touch_along_their_bounds() {
    hold(
        &[
            (SQUIRCLE, SQUIRCLE, &[2.0, 0.0], 90.0, RIGHT),
            (SQUIRCLE, DISC, &[0.0, 1.1], 0.0, UP),
        ],
        false,
        0.0,
        false,
    );
    hold(
        &[(
            "shape = 'box', size = [3, 3]",
            SQUIRCLE,
            &[1.0, 1.0],
            0.0,
            UP,
        )],
        true,
        0.0,
        false,
    );
}

#[test]
fn turns_agree_with_the_sine_and_cosine_at_every_half_degree() {
    let problem = setting(
        &("shape = 'box', size = [3, 3]", TILE, UP, 0.0, UP),
        true,
        0.0,
    );
    for degrees in (-20..740).map(|halves| f64::from(halves) / 2.0) {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let height = -(0.3 * sine).min(0.0) - (0.1 * cosine).min(0.0);
        let verdicts = [1e-13, -1e-13].map(|step| {
            checked(
                &problem,
                [place("moving", 0, &[1.0, height + step], degrees)],
            )
            .verdict
        });
        assert_eq!(verdicts, [Verdict::Valid, Verdict::Invalid], "{degrees}");
    }
}

fn verdict(
    fixed: &'static str,
    moving: &'static str,
    position: &'static [f64],
    is_container: bool,
) -> Verdict {
    let case = (fixed, moving, position, 0.0, position);
    checked(&setting(&case, is_container, 0.0), [pose(&case, "0")]).verdict
}

#[test]
fn a_shape_fills_its_own_hole_and_overlaps_itself() {
    for shape in [DISC, TILE, ELLIPSE, CAPSULE, DOME, RING, ELL, HORSESHOE] {
        assert_eq!(
            verdict(shape, shape, &[0.0; 2], false),
            Verdict::Invalid,
            "{shape}"
        );
        assert_eq!(
            verdict(shape, shape, &[0.0; 2], true),
            Verdict::Valid,
            "{shape}"
        );
    }
    for shape in [BRICK, EGG, DRUM, TUBE, STEPS] {
        assert_eq!(
            verdict(shape, shape, &[0.0; 3], false),
            Verdict::Invalid,
            "{shape}"
        );
        assert_eq!(
            verdict(shape, shape, &[0.0; 3], true),
            Verdict::Valid,
            "{shape}"
        );
    }
    assert_eq!(
        verdict(SQUIRCLE, SQUIRCLE, &[0.0; 2], false),
        Verdict::Invalid
    );
    assert_eq!(
        verdict(RING, "shape = 'ball', radius = 0.6", &[0.0; 2], false),
        Verdict::Valid
    );
    assert_eq!(
        verdict(
            TUBE,
            "shape = 'cylinder', radius = 0.6, height = 5",
            &[0.0; 3],
            false
        ),
        Verdict::Valid
    );
}

#[test]
fn one_shape_wholly_inside_another_overlaps_it() {
    let speck = "shape = 'polygon', points = [[0, 0], [0.001, 0], [0, 0.001]]";
    for shape in [TILE, ELLIPSE, CAPSULE, DOME, WEDGE, ELL, SQUIRCLE] {
        assert_eq!(
            verdict(shape, speck, &[0.05, 0.05], false),
            Verdict::Invalid,
            "{shape}"
        );
        assert_eq!(
            verdict(speck, shape, &[-0.05, -0.05], false),
            Verdict::Invalid,
            "{shape}"
        );
    }
}

#[test]
fn a_seam_is_interior() {
    let seamed = [
        "shape = 'union', parts = [{ shape = 'polygon', points = [[-3, -3], [3, -3], [3, 3]] }, { shape = 'polygon', points = [[-3, -3], [3, 3], [-3, 3]] }]",
        "shape = 'union', parts = [{ shape = 'box', size = [3.1, 6], offset = [-3, -3] }, { shape = 'formula', inside = 'x^4 + y^4 <= 80', bounds = [[0.1, 3], [-3, 3]] }]",
        "shape = 'union', parts = [{ shape = 'ellipse', radii = [0.5, 0.3] }, { shape = 'ball', radius = 3, holes = [{ shape = 'ellipse', radii = [0.5, 0.3] }] }]",
        "shape = 'formula', inside = 'y <= sin(x) or y >= sin(x)', bounds = [[-3, 3], [-3, 3]]",
        "shape = 'formula', inside = 'y <= x^3 or x^3 <= y', bounds = [[-3, 3], [-3, 3]]",
        "shape = 'formula', inside = 'x + y <= 0 and x^4 + y^4 <= 80 or x + y >= 0 and x^2 + 2*y^2 <= 8', bounds = [[-3, 3], [-3, 3]]",
        "shape = 'formula', inside = 'hypot(x, y) <= 2.5 + 0.3*cos(5*atan2(y, x))', bounds = [[-3, 3], [-3, 3]]",
        "shape = 'formula', inside = '1/x^2 >= 0.2', bounds = [[-3, 3], [-3, 3]]",
        "shape = 'formula', inside = 'abs(x + y^3) + x^4 <= 50', bounds = [[-3, 3], [-3, 3]]",
    ];
    for (container, content) in seamed
        .iter()
        .flat_map(|container| [(container, SQUIRCLE), (container, RING)])
    {
        assert_eq!(
            verdict(container, content, &[0.2, 0.1], true),
            Verdict::Valid,
            "{container}"
        );
    }
    let cracked = "shape = 'union', parts = [{ shape = 'box', size = [3, 6] }, { shape = 'box', size = [3, 6], offset = ['3 + 1e-30', 0] }]";
    assert_eq!(verdict(cracked, RING, &[3.0, 3.0], true), Verdict::Invalid);
    assert_ne!(
        verdict(cracked, SQUIRCLE, &[3.0, 3.0], true),
        Verdict::Valid
    );
}

#[test]
fn a_spike_a_millionth_wide_is_respected() {
    let spiked = [
        "shape = 'polygon', points = [[-1, -1], [1, -1], [1, 0], [0.3000005, 0], [0.3, 3], [0.2999995, 0], [-1, 0]]",
        "shape = 'formula', inside = 'y <= 0 or abs(x - 0.3) <= 5e-7', bounds = [[-1, 1], [-1, 3]]",
        "shape = 'formula', inside = 'y <= 3*exp(-((x - 0.3)*1e6)^2)', bounds = [[-1, 1], [-1, 3]]",
        "shape = 'formula', inside = 'y <= 0 or (x - 0.3 + (y - 2)/1000)^4 <= 1e-25', bounds = [[-1, 1], [-1, 3]]",
    ];
    for shape in spiked {
        for other in [DISC, SQUIRCLE, ELLIPSE] {
            assert_eq!(
                verdict(shape, other, &[0.27, 2.0], false),
                Verdict::Invalid,
                "{shape}, {other}"
            );
        }
        assert_eq!(
            verdict(shape, DISC, &[0.401, 2.0], false),
            Verdict::Valid,
            "{shape}"
        );
    }
}

#[test]
fn a_polar_formula_is_judged_where_its_angle_jumps() {
    let flower = "shape = 'formula', inside = 'hypot(x, y) <= 0.8 + 0.1*cos(5*atan2(y, x))', bounds = [[-1, 1], [-1, 1]]";
    assert_eq!(
        verdict(flower, DISC, &[-0.800001, 0.0], false),
        Verdict::Valid
    );
    assert_eq!(
        verdict(flower, DISC, &[-0.799999, 0.0], false),
        Verdict::Invalid
    );
}

#[test]
fn where_a_formula_is_undefined_is_outside() {
    let holed =
        "shape = 'formula', inside = 'sqrt(x^2 + y^2 - 0.0001) <= 2', bounds = [[-3, 3], [-3, 3]]";
    assert_eq!(verdict(holed, DISC, &[0.03, 0.0], true), Verdict::Invalid);
    assert_eq!(verdict(holed, DISC, &[0.12, 0.0], true), Verdict::Valid);
}

#[test]
fn concentric_ellipses_give_no_direction_from_centre_to_centre() {
    let plate = "shape = 'ball', radius = 30, holes = [{ shape = 'ellipse', radii = [2.1, 5], offset = ['0.1 + 0.2', 0] }]";
    let text = format!(
        "clearance = 0.1\nobject = [{{ {plate}, at = [0.1, 0] }}, {{ name = 'a', shape = 'ellipse', radii = [2, 1], within = [[0, 1], [0, 1]] }}]"
    );
    assert_ne!(
        checked(&problem(&text), [place("a", 0, &[0.4, 0.0], 0.0)]).verdict,
        Verdict::Invalid
    );
}

#[test]
fn what_cannot_be_decided_is_unknown() {
    let loose = "shape = 'formula', inside = 'x^4 + y^4 <= 2', bounds = [[-2, 2], [-2, 2]]";
    assert_eq!(verdict(loose, loose, &[2.0, 2.0], false), Verdict::Unknown);
    assert_eq!(
        verdict(loose, loose, &[2.0, 2.00000000001], false),
        Verdict::Valid
    );
    assert_eq!(
        verdict(loose, loose, &[2.0, 1.99999999999], false),
        Verdict::Invalid
    );
}

#[cfg(feature = "mpfr")]
#[test]
fn more_bits_decide_finer_gaps() {
    let loose = "shape = 'formula', inside = 'x^4 + y^4 <= 2', bounds = [[-2, 2], [-2, 2]]";
    let case: Case = (loose, loose, &[2.0, 2.0], 0.0, UP);
    let mut options = super::patient();
    options.precision = Some(160);
    for (step, verdict) in [("1e-22", Verdict::Valid), ("-1e-22", Verdict::Invalid)] {
        let (problem, layout) = (
            setting(&case, false, 0.0),
            geost_model::Layout::new([pose(&case, step)]),
        );
        assert_eq!(
            geost_check::check(&problem, &layout, &options)
                .unwrap()
                .verdict,
            verdict
        );
        assert_eq!(
            checked(&problem, layout.placements).verdict,
            Verdict::Unknown
        );
    }
}
