//! Drawings in, cut files out.

use std::process::Command;

use serde_json::Value;

use crate::{Desk, Run};

/// Prints each entity with its layer and its extent.
const READER: &str = include_str!("read_cut_file.py");

fn desk() -> Desk {
    let desk = Desk::with("");
    desk.write("bracket.dxf", include_str!("../../gallery/bracket.dxf"));
    desk.write("lid.svg", include_str!("../../gallery/lid.svg"));
    desk
}

const JOB: &str = "stock = [{ name = 'sheet', shape = 'box', size = [500, 300], count = 2 }]
object = [
  { name = 'bracket', file = 'bracket.dxf', count = 2, rotate = 'free', mirror = true },
  { name = 'lid', file = 'lid.svg' },
  { name = 'washer', shape = 'ball', radius = 9, holes = [{ shape = 'ball', radius = 4 }] },
]";

const LAYOUT: &str = "object,copy,x,y,angle,mirrored,container
bracket,0,140,200,90,true,0\nbracket,1,200,10,0,false,0\nlid,0,10,10,,,1\nwasher,0,95,80,,,1";

fn drawn(ending: &str) -> Desk {
    let desk = desk();
    desk.write("job.toml", JOB);
    desk.write("layout.csv", LAYOUT);
    desk.run("check job.toml layout.csv").exits(0);
    desk.run(&format!("draw job.toml layout.csv --cut cut.{ending}"))
        .exits(0);
    desk
}

/// `cargo xtask test` names a Python that has ezdxf.
#[test]
fn another_reader_finds_the_entities_where_the_layout_puts_them() {
    let Some(python) = std::env::var_os("GEOST_PYTHON") else {
        return eprintln!("skipped: GEOST_PYTHON is not set");
    };
    let desk = drawn("dxf");
    let entities = |name: &str| {
        let mut reader = Command::new(&python);
        let output = reader
            .args(["-c", READER])
            .arg(desk.path(name))
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    };
    let (first, second) = (entities("cut-1.dxf"), entities("cut-2.dxf"));
    for (sheet, line) in [
        (&first, "unit 4"),
        (&first, "LWPOLYLINE GEOST_SHEET 0 0 500 300"),
        (&first, "CIRCLE CUT 113 33 127 47"),
        (&first, "ARC CUT 100 20 140 40"),
        (&first, "ARC CUT 360 10 380 50"),
        (&first, "TEXT ETCH B-17"),
        (&second, "SPLINE CUT 10 10 210 150"),
        (&second, "ELLIPSE CUT 50 52 140 108"),
        (&second, "CIRCLE CUT 91 76 99 84"),
    ] {
        assert!(
            sheet.lines().any(|found| found == line),
            "no `{line}` in:\n{sheet}"
        );
    }
}

fn counts(run: &Run) -> Vec<(Value, usize)> {
    let objects = run.json()["object"].as_array().unwrap().clone();
    let holes = |object: &Value| object["holes"].as_array().map_or(0, Vec::len);
    objects
        .iter()
        .map(|object| (object["count"].clone(), holes(object)))
        .collect()
}

#[test]
fn a_cut_file_is_imported_as_the_parts_in_it() {
    for ending in ["dxf", "svg"] {
        let desk = drawn(ending);
        let sheet = |number| {
            counts(
                &desk
                    .run(&format!("import cut-{number}.{ending} --json"))
                    .exits(0),
            )
        };
        assert_eq!(sheet(1), [(1.into(), 3), (1.into(), 3)]);
        assert_eq!(sheet(2), [(1.into(), 2), (1.into(), 1)]);
    }
}

#[test]
fn a_saved_problem_is_the_job_that_was_nested() {
    let desk = desk();
    desk.write("order.csv", "Part,Qty,File\narm,2,bracket.dxf\n");
    std::fs::create_dir(desk.path("saved")).unwrap();
    let flags = "--strip 20in --spacing 3 --rotate 0,90 --max-steps 3 --strategy layout";
    let run = desk
        .run(&format!(
            "nest order.csv {flags} --save-problem saved/job.toml -o layout.json --cut first.dxf"
        ))
        .exits(0);
    assert!(run.stdout.contains("180 × 130 mm"), "{}", run.stdout);
    desk.run("check saved/job.toml layout.json").exits(0);
    desk.run("draw saved/job.toml layout.json --cut second.dxf")
        .exits(0);
    assert_eq!(desk.read("first.dxf").matches("B-17").count(), 2);
    assert_eq!(desk.read("first.dxf"), desk.read("second.dxf"));
}

#[test]
fn a_slip_is_refused_before_the_search() {
    let desk = desk();
    for (arguments, cause) in [
        ("nest lid.svg", "--sheet"),
        ("nest lid.svg --sheet 2440", "2440x1220"),
        ("nest lid.svg:many --sheet 900x900", "count"),
        (
            "nest lid.svg --sheet 900x900 --cut lid.svg",
            "would be overwritten",
        ),
        ("nest lid.svg --sheet 900x900 --cut job.pdf", ".dxf or .svg"),
        ("import bracket.dxf --layer outline", "`CUT`, `ETCH`"),
        ("import absent.dxf", "absent.dxf"),
        ("solve bracket.dxf", "geost nest"),
    ] {
        desk.run(arguments).refuses(cause);
    }
}

#[test]
fn layers_are_chosen_by_flags() {
    let run = desk()
        .run("import bracket.dxf --layer CUT --engrave ETCH --json")
        .exits(0);
    assert_eq!(counts(&run), [(1.into(), 3)]);
}

#[test]
fn a_flag_that_cannot_act_is_named() {
    let desk = desk();
    desk.write("job.toml", JOB);
    desk.write("order.csv", "name,radius\na,2\n");
    for (file, note) in [
        ("job.toml", Some("ignored --unit, --join: a whole problem")),
        ("order.csv", Some("ignored --join: no drawing")),
        ("bracket.dxf", None),
    ] {
        let run = desk
            .run(&format!("import {file} --unit in --join 0.0001"))
            .exits(0);
        let is_as_expected = match note {
            Some(note) => run.stderr.contains(note),
            None => !run.stderr.contains("ignored --"),
        };
        assert!(is_as_expected, "{file}: {}", run.stderr);
    }
}
