use std::f64::consts::PI;

use geost_drawing::{Contour, CutFile, Pose, Unit};

use crate::{assert_notes, assert_part, read, svg};

/// Each shape with its area.
pub const SHAPES: [(&str, f64); 8] = [
    ("<rect width='40' height='20' rx='5'/>", 700.0 + 25.0 * PI),
    (
        "<rect width='40' height='20' rx='4' ry='2'/>",
        768.0 + 8.0 * PI,
    ),
    (
        "<circle r='10' transform='skewX(30) scale(2 1)'/>",
        200.0 * PI,
    ),
    ("<polyline points='0,0 30,0 0,40'/>", 600.0),
    ("<path d='M0 0h20a10 10 0 0 1-20 0z'/>", 50.0 * PI),
    (
        "<path d='M0 0L20 0A20 10 0 1 1 0-10Z' transform='rotate(20)'/>",
        150.0 * PI,
    ),
    ("<path d='M0 0Q15 30 30 0T60 0V-50H0Z'/>", 3000.0),
    ("<path d='M0 0c0 10 30 10 30 0s-30-10-30 0'/>", 360.0),
];

#[test]
fn every_shape_keeps_its_area_through_either_cut_file() {
    for (element, area) in SHAPES {
        let part = &read(&svg(element)).parts[0];
        assert_part(part, 1, 0, area);
        let mut sheet = CutFile::new(Unit::Millimetre);
        sheet.place(
            &part.copies[0],
            Pose {
                position: [7.0, 9.0],
                degrees: 37.0,
                mirrored: true,
            },
            "</g>\n0\nEOF",
        );
        for file in [sheet.to_dxf(), sheet.to_svg()] {
            assert_part(&read(&file).parts[0], 1, 0, area);
        }
    }
}

#[test]
fn y_points_up_and_units_are_converted() {
    let file = "<svg width='4in' height='2in' viewBox='0 0 40 20'><rect width='100%' height='20'/><circle cx='10' cy='5' r='1'/></svg>";
    assert_eq!(
        read(file).parts[0].holes,
        [Contour::Circle {
            centre: [25.4, 38.1],
            radius: 2.54
        }]
    );
}

#[test]
fn uses_are_copies_and_hidden_elements_are_not() {
    let drawing = read(&svg(
        "<style>.off { display: none } g .ghost { fill: none }</style>
         <defs><path id='a' d='M0 0h30v10z'/></defs>
         <symbol id='b' viewBox='0 0 60 60'><path d='M0 0h60v20z'/></symbol>
         <use href='#a'/><use href='#a' transform='rotate(70 99 99)'/><use href='#b' y='50' width='30' height='30'/>
         <use href='other.svg#a'/><circle class='off' r='400'/><g><circle class='ghost' r='300'/></g>",
    ));
    assert_eq!(drawing.parts.len(), 1);
    assert_part(&drawing.parts[0], 3, 0, 150.0);
    assert_notes(&drawing, &["hidden elements (2)", "another file (1)"]);
}

#[test]
fn transforms_that_are_not_followed_are_named() {
    let drawing = read(&svg(
        "<rect width='9' height='9' style='transform: scale(2)'/>
         <rect x='50' width='9' height='9' transform='scale(2)' transform-origin='5 5'/>
         <rect x='90' width='9' height='9' transform='scale(2)'/>",
    ));
    assert_notes(&drawing, &["check sizes and places (2)"]);
}
