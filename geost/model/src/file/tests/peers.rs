use super::{assert_refused, read};
use crate::Problem;

pub(super) const SPARROW: &str = r#"{ "name": "two", "strip_height": 10.5, "items": [
    { "id": 0, "demand": 3, "dxf": "a.dxf", "allowed_orientations": [0.0, 180.0],
      "shape": { "type": "simple_polygon", "data": [[0, 0], [4.1, 0], [4.1, 0], [0, 3], [0, 0]] } },
    { "id": 1, "demand": 1, "shape": { "type": "polygon",
      "data": { "outer": [[0, 0], [9, 0], [0, 9]], "inner": [[[1, 1], [2, 1], [1, 2]]] } } },
    { "id": 2, "demand": 2, "allowed_orientations": [],
      "shape": { "type": "rectangle", "data": { "x_min": 0, "y_min": 0, "width": 2, "height": 1 } } }
] }"#;

#[test]
fn a_strip_of_sparrow_is_a_problem() {
    let ours = "minimize = 'length'
        unknowns = { length = [0, inf] }
        container = { shape = 'box', size = ['length', 10.5] }
        object = [
          { name = 'item0', shape = 'polygon', points = [[0, 0], [4.1, 0], [0, 3]], count = 3, rotate = [0, 180] },
          { name = 'item1', shape = 'polygon', points = [[0, 0], [9, 0], [0, 9]], rotate = 'free', holes = [{ shape = 'polygon', points = [[1, 1], [2, 1], [1, 2]] }] },
          { name = 'item2', shape = 'box', size = [2, 1], count = 2 },
        ]";
    assert_eq!(read(SPARROW), read(ours));
}

#[test]
fn a_fault_in_another_program_s_file_is_shown_there() {
    for (from, to, marked, cause) in [
        ("\"rectangle\"", "\"oval\"", "\"oval\"", "unknown type"),
        ("[0, 3]", "[0, 3, 1]", "[0, 3, 1]", "[x, y]"),
        ("\"demand\": 3", "\"demand\": -3", "-3", "whole number"),
    ] {
        assert_refused(SPARROW.replace(from, to).parse::<Problem>(), marked, cause);
    }
}

pub(super) const PACKINGSOLVER: &str = r#"{ "objective": "open-dimension-y",
    "parameters": { "item_item_minimum_spacing": 0.5 },
    "bin_types": [{ "type": "rectangle", "width": 20, "height": 99, "item_bin_minimum_spacing": 1 }],
    "item_types": [
      { "type": "circle", "radius": 2, "copies": 2, "allowed_rotations": [{ "start": 0, "end": 360 }] },
      { "allowed_rotations": [{ "start": 0, "end": 0 }, { "start": 90, "end": 90 }], "shapes": [
        { "type": "general", "holes": [{ "type": "circle", "x": 0, "y": 1, "radius": 0.5 }], "elements": [
          { "type": "LineSegment", "start": { "x": -2, "y": 0 }, "end": { "x": 2, "y": 0 } },
          { "type": "CircularArc", "start": { "x": 2, "y": 0 }, "end": { "x": -2, "y": 0 },
            "center": { "x": 0, "y": 0 }, "orientation": "Anticlockwise" }] }] }
] }"#;

#[test]
fn a_strip_of_packingsolver_is_a_problem() {
    let ours = "minimize = 'length'
        clearance = 0.5
        margin = 1
        unknowns = { length = [0, inf] }
        container = { shape = 'box', size = [20, 'length'] }
        object = [
          { name = 'item0', shape = 'ball', radius = 2, count = 2, rotate = 'free' },
          { name = 'item1', shape = 'polygon', points = [[-2, 0], [2, 0, 1]], rotate = [0, 90], holes = [{ shape = 'polygon', points = [[0.5, 1, 1], [-0.5, 1, 1]] }] },
        ]";
    assert_eq!(read(PACKINGSOLVER), read(ours));
}
