//! The predicates against integer arithmetic, on grids of tenths, where exact contact is common.

use geost_exact::{PlacedShape, Truth};
use geost_shape::{AxisTurn, ModelError, ModelFault, Shape};

type Tested = Result<(), ModelError>;

fn tenths(count: i32) -> f64 {
    f64::from(count) / 10.0
}

fn grid(reach: i32) -> impl Iterator<Item = [i32; 2]> {
    (-reach..=reach).flat_map(move |x| (-reach..=reach).map(move |y| [x, y]))
}

fn proved(holds: bool) -> Truth {
    if holds { Truth::True } else { Truth::False }
}

#[test]
fn discs_agree_with_pythagoras() -> Tested {
    let disc = |radius| PlacedShape::new(Shape::ball(tenths(radius)), 2);
    let (small, middle, large) = (disc(2)?, disc(3)?, disc(8)?);
    for [x, y] in grid(11) {
        let (moved, square) = (small.at([x, y].map(tenths))?, x * x + y * y);
        assert_eq!(middle.overlaps(&moved)?, proved(square < 25), "{x} {y}");
        assert_eq!(
            middle.is_clear_of(&moved, 0.5)?,
            proved(square >= 100),
            "{x} {y}"
        );
        assert_eq!(
            large.contains(&moved, 0.1)?,
            proved(square <= 25),
            "{x} {y}"
        );
    }
    Ok(())
}

#[test]
fn a_turned_rectangle_agrees_with_clamping_however_it_is_written() -> Tested {
    let disc = PlacedShape::new(Shape::ball(0.1), 2)?;
    for shape in [
        Shape::cuboid([0.6, 0.4]),
        Shape::polygon([[0.0, 0.0], [0.6, 0.0], [0.6, 0.4], [0.0, 0.4]]),
        Shape::union([0.0, 0.3].map(|x| (Shape::cuboid([0.3, 0.4]), [x, 0.0]))),
        Shape::formula("x <= 0.6", [[0.0, 1.0], [0.0, 0.4]]),
    ] {
        // It covers -1..3 by -2..4, in tenths.
        let rectangle = PlacedShape::new(shape, 2)?
            .at([0.3, -0.2])?
            .with_angle(90)?;
        for [x, y] in grid(8) {
            let moved = disc.at([x, y].map(tenths))?;
            let square = (x - x.clamp(-1, 3)).pow(2) + (y - y.clamp(-2, 4)).pow(2);
            let is_inside = (0..=2).contains(&x) && (-1..=3).contains(&y);
            assert_eq!(moved.overlaps(&rectangle)?, proved(square < 1), "{x} {y}");
            assert_eq!(
                rectangle.is_clear_of(&moved, 0.4)?,
                proved(square >= 25),
                "{x} {y}"
            );
            assert_eq!(rectangle.contains(&moved, 0)?, proved(is_inside), "{x} {y}");
        }
    }
    Ok(())
}

#[test]
fn a_rod_fits_a_tube_only_along_its_axis() -> Tested {
    let tube = PlacedShape::new(
        Shape::cylinder(2, 6).hole(Shape::cylinder(1, 6), [0, 0, 0]),
        3,
    )?;
    let rod = PlacedShape::new(Shape::cylinder(1, 8), 3)?;
    for turn in AxisTurn::all() {
        let is_across = turn.matrix()[2][2] == 0;
        assert_eq!(
            tube.overlaps(&rod.with_axis_turn(turn)?)?,
            proved(is_across)
        );
    }
    Ok(())
}

#[test]
fn too_few_steps_give_unknown() -> Tested {
    let blob = PlacedShape::new(Shape::formula("x^4 + y^4 <= 1", [[-1, 1], [-1, 1]]), 2)?;
    // Along the diagonal they touch at 2^(3/4) = 1.6818.
    let (apart, near) = (blob.at([1.69, 1.69])?, blob.at([1.68, 1.68])?);
    assert_eq!(blob.overlaps(&apart)?, Truth::False);
    assert_eq!(blob.overlaps(&near)?, Truth::True);
    assert_eq!(blob.with_steps(2).overlaps(&apart)?, Truth::Unknown);
    Ok(())
}

#[test]
fn bad_input_is_an_error() -> Tested {
    let (disc, ball) = (
        PlacedShape::new(Shape::ball(1), 2)?,
        PlacedShape::new(Shape::ball(1), 3)?,
    );
    let bow_tie = Shape::polygon([[0, 0], [1, 1], [1, 0], [0, 1]]);
    assert_eq!(
        PlacedShape::new(bow_tie, 2).unwrap_err().fault,
        ModelFault::Geometry
    );
    assert_eq!(
        disc.overlaps(&ball).unwrap_err().fault,
        ModelFault::Dimensions
    );
    assert_eq!(disc.at([1]).unwrap_err().fault, ModelFault::Dimensions);
    assert_eq!(
        ball.with_angle(30).unwrap_err().fault,
        ModelFault::Dimensions
    );
    assert!(disc.with_axis_turn(AxisTurn::IDENTITY).is_err());
    assert!(PlacedShape::new(Shape::ball(-1), 2).is_err());
    assert!(disc.is_clear_of(&disc, -1).is_err());
    for coordinate in ["x", "1/0", "sqrt(-1)", "("] {
        assert!(disc.at([coordinate, "0"]).is_err(), "{coordinate}");
    }
    Ok(())
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[test]
fn the_float_state_changes_no_verdict() {
    geost_interval::float_state::in_each_other_state(|| {
        let tile = PlacedShape::new(Shape::cuboid([1, 1]), 2).unwrap();
        let at = |x: &str| tile.at([x, "0"]).unwrap();
        assert_eq!(at("1e-320").overlaps(&at("1")).unwrap(), Truth::True);
        assert_eq!(at("-1e-320").overlaps(&at("1")).unwrap(), Truth::False);
    });
}
