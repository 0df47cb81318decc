//! What is drawn, against closed forms.

use geost_model::{Layout, Object, Problem};
use geost_shape::Shape;

/// The data of the first path in the picture of a container. A disc is no path.
fn path_of(container: Shape) -> String {
    let bead = Object::new("bead", Shape::ball(0.1)).at([0, 1]);
    let problem = Problem::builder()
        .container(container)
        .object(bead)
        .build()
        .unwrap();
    let picture = geost_picture::layout(&problem, &Layout::default(), &[]);
    let data = picture.split(" d=\"").nth(1).unwrap();
    data.split('"').next().unwrap().to_owned()
}

#[test]
fn a_traced_formula_keeps_to_its_curve() {
    // The page is 800 pixels wide inside its margins, so one unit is 100.
    let data = path_of(Shape::formula("x^2 + y^2 <= 2.25", [[-4, 4], [-2, 2]]));
    let numbers: Vec<f64> = data
        .trim_matches(['M', 'Z'])
        .split(' ')
        .map(|number| number.parse().unwrap())
        .collect();
    assert!(numbers.len() > 100);
    for point in numbers.chunks(2) {
        assert!(((point[0] - 400.0).hypot(point[1] - 200.0) - 150.0).abs() < 0.02);
    }
}

#[test]
fn a_long_arc_is_one_command_with_its_radius() {
    // A chord of 8 with a bulge of 2 is an arc of radius 5 and height 8, at 75 pixels a unit.
    let data = path_of(Shape::polygon([[-4, 0, 0], [4, 0, 2]]));
    assert_eq!(data, "M75 0L675 0A375 375 0 1 1 75 0Z");
}
