//! Each sort of shape, as an object and as the container.

use std::f64::consts::SQRT_2;

use super::{assert_reaches, placed};

#[test]
fn objects_get_into_holes_and_hollows() {
    let pipes = r#"container = { shape = "ball", radius = 5.1 }
        object = [
            { shape = "ball", radius = 5, holes = [{ shape = "ball", radius = 4 }] },
            { shape = "ball", radius = 3.5, holes = [{ shape = "ball", radius = 2.5 }] },
            { shape = "ball", radius = 2 },
        ]"#;
    placed(pipes, 100);
    let telescoped = r#"clearance = 0.1
        container = { shape = "box", size = [23.5, 23.9] }
        object = [
            { shape = "ball", radius = 5.5, holes = [{ shape = "ball", radius = 5 }], count = 4 },
            { shape = "ball", radius = 3.9, holes = [{ shape = "ball", radius = 3.5 }], count = 4 },
            { shape = "box", size = [4, 4], rotate = "free", count = 4 },
        ]"#;
    placed(telescoped, 200);
    let horseshoes = r#"container = { shape = "box", size = [2.05, 2.3] }
        [[object]]
        shape = "formula"
        inside = "x^2 + y^2 <= 1 and x^2 + y^2 >= 0.64 and y <= 0"
        bounds = [[-1, 1], [-1, 0]]
        count = 3"#;
    placed(horseshoes, 200);
    let flowers = r#"container = { shape = "box", size = [3.7, 1.95] }
        [[object]]
        shape = "formula"
        inside = "hypot(x, y) <= 0.8 + 0.2 * cos(5 * atan2(y, x))"
        bounds = [[-1, 1], [-1, 1]]
        rotate = "free"
        count = 2"#;
    placed(flowers, 100);
    let tubes = r#"container = { shape = "box", size = [4.1, 4.1, 2.1] }
        object = [
            { shape = "cylinder", radius = 2, height = 2, holes = [{ shape = "cylinder", radius = 1.5, height = 3 }] },
            { shape = "cylinder", radius = 1.4, height = 1.9, rotate = "axes" },
        ]"#;
    placed(tubes, 100);
}

fn least(container: &str, objects: &str) -> String {
    format!(
        "minimize = \"s\"\nunknowns = {{ s = [0.1, 100] }}\ncontainer = {{ {container} }}\nobject = [{objects}]"
    )
}

#[test]
fn containers_of_any_shape_shrink() {
    let discs = |count: usize| format!(r#"{{ shape = "ball", radius = 1, count = {count} }}"#);
    let triangle =
        r#"shape = "polygon", points = [[0, 0], ["s", 0], ["s / 2", "s * sqrt(3) / 2"]]"#;
    assert_reaches(
        &least(triangle, &discs(6)),
        80,
        4.0 + 2.0 * 3_f64.sqrt(),
        1e-6,
    );
    let formula =
        r#"shape = "formula", inside = "x^2 + y^2 <= s^2", bounds = [["-s", "s"], ["-s", "s"]]"#;
    assert_reaches(&least(formula, &discs(4)), 24, 1.0 + SQRT_2, 1e-6);
    let ring = r#"shape = "ball", radius = "s", holes = [{ shape = "ball", radius = 3 }]"#;
    assert_reaches(&least(ring, &discs(5)), 24, 5.0, 1e-6);
    let ell = r#"shape = "union", parts = [{ shape = "box", size = ["s", 2] }, { shape = "box", size = [2, "s"] }]"#;
    assert_reaches(&least(ell, &discs(3)), 60, 4.0, 1e-6);
    let can = r#"shape = "cylinder", radius = "s", height = 2"#;
    assert_reaches(&least(can, &discs(3)), 24, 1.0 + 2.0 / 3_f64.sqrt(), 1e-6);
}

#[test]
fn curved_objects_are_polished_to_six_digits() {
    let strip = r#"shape = "box", size = ["s", 2.2]"#;
    let formula = r#"{ shape = "formula", inside = "x^2 + y^2 <= 1", bounds = [[-3, 1], [-1, 8]], count = 2 }"#;
    assert_reaches(&least(strip, formula), 16, 2.0 + 3.96_f64.sqrt(), 1e-6);
    let rings =
        r#"{ shape = "ball", radius = 1, holes = [{ shape = "ball", radius = 0.5 }], count = 2 }"#;
    assert_reaches(&least(strip, rings), 16, 2.0 + 3.96_f64.sqrt(), 1e-6);
    let notched = r#"{ shape = "ball", radius = 1, holes = [{ shape = "ball", radius = 0.2, offset = [0.7, 0.7] }], count = 2 }"#;
    assert_reaches(&least(strip, notched), 40, 2.0 + 3.96_f64.sqrt(), 1e-6);
    let ellipse = r#"{ shape = "ellipse", radii = [2, 1], rotate = "free" }"#;
    assert_reaches(
        &least(r#"shape = "box", size = ["s", "s"]"#, ellipse),
        16,
        10_f64.sqrt(),
        1e-6,
    );
    let ellipsoids = r#"{ shape = "ellipsoid", radii = [2, 1, 1], count = 2 }"#;
    let stretched = r#"shape = "box", size = ["2 * s", "s", "s"]"#;
    assert_reaches(
        &least(stretched, ellipsoids),
        24,
        2.0 + 2.0 / 3_f64.sqrt(),
        1e-6,
    );
}

#[test]
fn solids_fit_their_crate() {
    let text = r#"container = { shape = "box", size = [4.1, 4.1, 3.1] }
        object = [
            { shape = "cylinder", radius = 1, height = 2, count = 4 },
            { shape = "box", size = [1, 2, 4], rotate = "axes" },
            { shape = "ball", radius = 0.5, count = 8 },
        ]"#;
    placed(text, 1500);
}
