use super::{assert_refused, number};
use crate::file::Source;
use crate::{CheckError, Layout, Placement};

#[test]
fn a_foreign_file_needs_only_names_and_positions() {
    let expected = Layout::new([Placement::new("a", 0, [number("0.1"), number("1/3")])]);
    for (name, text) in [
        (
            "-",
            r#"{"placements": [{"object": "a", "position": [0.1, "1/3"]}]}"#,
        ),
        (
            "-",
            r#"{"solver": {"v": 2}, "Placements": [{"OBJECT": "a", "position": ["1e-1", "1/3"], "angle": null}], "unknowns": null}"#,
        ),
        ("-", r#"[{"object": "a", "position": [0.10, "2/6"]}]"#),
        (
            "a.toml",
            "[[placements]]\nobject = 'a'\nposition = [0.1, '1/3']",
        ),
        ("a.CSV", "[draft]\n\nY;Name;X\n1/3;a;0,1"),
        ("-", "object\tposition\na\t0.1 1/3"),
    ] {
        assert_eq!(
            Source::from_bytes(name, text.as_bytes()).unwrap().layout(),
            Ok(expected.clone())
        );
    }
}

#[test]
fn a_bad_layout_is_refused_at_its_fault() {
    for (text, marked, cause) in [
        (
            r#"[{"object": "a", "position": [0, 0], "angel": 9}]"#,
            "\"angel\"",
            "did you mean `angle`?",
        ),
        (
            r#"[{"object": "a"}]"#,
            r#"{"object": "a"}"#,
            "needs `position`",
        ),
        (
            r#"[{"object": "a", "position": ["nan", 0]}]"#,
            "\"nan\"",
            "NaN",
        ),
        (
            r#"[{"object": "a", "position": ["1/0", 0]}]"#,
            "\"1/0\"",
            "zero",
        ),
        (
            r#"[{"object": "a", "position": [null, 0]}]"#,
            "null",
            "expected a number",
        ),
        (
            r#"[{"object": "a", "position": [0, 0], "copy": 0.5}]"#,
            "0.5",
            "whole number",
        ),
        (
            r#"{"unknowns": {}, "placement": []}"#,
            "\"placement\"",
            "did you mean `placements`?",
        ),
        (r#"{"unknowns": {"x": 1, "x": 2}}"#, "\"x\"", "twice"),
        (r#"{"format": 2, "placements": []}"#, "2", "format 1"),
        (r#"{"container": {}}"#, "\"container\"", "this is a problem"),
        ("{}", "{}", "needs `placements`"),
        ("object,x,y\na,,1", "a,,1", "no `x`"),
        ("object,x,r11\na,1,1", "a,1,1", "no `r12`"),
        ("object,x,unknowns.w\na,0,1\nb,0,2", "2", "another value"),
    ] {
        assert_refused(text.parse::<Layout>(), marked, cause);
    }
}

#[test]
fn a_placement_that_the_checker_refuses_is_found_again() {
    let source = Source::from_bytes("a.csv", b"object,x\na,0\n\nb,1\n").unwrap();
    let error = CheckError::Placement {
        index: 1,
        cause: "no such object".to_owned(),
    };
    assert_refused::<()>(Err(source.locate(&error)), "b,1", "no such object");
}
