//! What each command prints and writes.

use serde_json::json;

use crate::{Desk, TILES, tiles_at};

const SPACING: &str = include_str!("../cases/spacing.toml");

#[test]
fn solve_gives_the_same_json_on_standard_output_and_in_a_file() {
    let desk = Desk::with(SPACING);
    let run = desk
        .run("solve job.toml --json -o out.json --svg out.svg")
        .exits(0);
    assert_eq!(
        (desk.read("out.json"), ""),
        (run.stdout.clone(), run.stderr.as_str())
    );
    let result = run.json();
    assert_eq!(
        (&result["format"], &result["unplaced"]),
        (&json!(1), &json!([]))
    );
    assert_eq!(result["objective"], result["unknowns"]["length"]);
    assert!(result["bound"].as_f64().unwrap() <= 670.0 && result["gap"].as_f64().unwrap() <= 1e-6);
    assert_eq!(result["placements"][1]["copy"], 1);
    assert!(
        ["seconds", "nodes", "inflations", "steps"]
            .iter()
            .all(|key| result["stats"][key].is_number())
    );
    assert!(desk.read("out.svg").contains("plate"));
}

#[test]
fn the_summary_starts_with_the_status_and_groups_what_is_left_out() {
    let desk = Desk::with(&format!(
        "maximize = 'placed'\n{}",
        TILES.replace("count = 2", "count = 5")
    ));
    let summary = desk.run("solve job.toml").exits(0).stdout;
    assert!(
        summary.starts_with("optimal: 2 of 5 objects in 2D") && summary.contains("tile ×3"),
        "{summary}"
    );
    assert_eq!(desk.run("solve job.toml --quiet").exits(0).stdout, "");
}

#[test]
fn check_names_what_fails_and_by_how_much() {
    let desk = Desk::with(TILES);
    assert_eq!(
        desk.pipe(&tiles_at("10"), "check job.toml - --json")
            .exits(0)
            .json()["status"],
        "valid"
    );
    desk.pipe(&tiles_at("9.99999999999999999999999"), "check job.toml -")
        .exits(1);
    let report = desk
        .pipe(&tiles_at("9.5"), "check job.toml - --json")
        .exits(1)
        .json();
    let violation = &report["violations"][0];
    assert_eq!(
        (&report["status"], &violation["kind"]),
        (&json!("invalid"), &json!("overlap"))
    );
    assert_eq!(
        violation["objects"],
        json!([{ "object": "tile", "copy": 0 }, { "object": "tile", "copy": 1 }])
    );
    assert!((violation["amount"].as_f64().unwrap() - 0.5).abs() < 1e-9);
    desk.pipe("object,x,y\n\ntile,0,0\nslab,0,0", "check job.toml -")
        .refuses("<stdin>:4:1");
}

#[test]
fn draw_succeeds_on_an_invalid_layout_and_marks_it() {
    let desk = Desk::with(TILES);
    let drawn = desk
        .pipe(&tiles_at("9.5"), "draw job.toml - --svg -")
        .exits(0)
        .stdout;
    assert!(
        drawn.contains("overlap") && drawn.trim_end().ends_with("</svg>"),
        "{drawn}"
    );
    assert_eq!(
        desk.pipe(&tiles_at("9.5"), "check job.toml - --svg -")
            .exits(1)
            .stdout,
        drawn
    );
    desk.run("draw job.toml -").refuses("--svg");
}

#[test]
fn prune_gives_domains_or_a_refutation() {
    let desk = Desk::with(&format!(
        "rules = ['t >= 2']\nunknowns.t = [-inf, inf]\n{TILES}"
    ));
    let result = desk
        .run("prune job.toml --json --svg out.svg")
        .exits(0)
        .json();
    assert_eq!(result["unknowns"], json!({ "t": [2, "inf"] }));
    assert_eq!(
        result["domains"][1],
        json!({ "object": "tile", "copy": 1, "position": [[0, 10], [0, 0]] })
    );
    assert!(desk.read("out.svg").contains("<svg"));
    let refuted = desk
        .pipe(
            "rules = ['t^2 < 0']\nunknowns.t = [-1, 1]",
            "prune - --json",
        )
        .exits(1);
    assert_eq!(refuted.json()["status"], "infeasible");
}

#[test]
fn a_job_goes_from_sheet_to_sheet() {
    let desk = Desk::with("");
    std::fs::create_dir(desk.path("jobs")).unwrap();
    desk.write("jobs/a.toml", "objects = 'parts.csv'\nunknowns.w = [8, 9]\ncontainer = { shape = 'box', size = ['w', 2, 2] }");
    desk.write(
        "jobs/parts.csv",
        "name;width;height;depth;rotate;start;duration\n=1+1;1;1;7,5;axes;[0, 3];1\nKühler;1;1;1\n",
    );
    desk.run("solve jobs/a.toml -o layout.csv").exits(0);
    assert!(desk.read("layout.csv").contains("\n'=1+1,0,"));
    desk.run("check jobs/a.toml layout.csv").exits(0);
    desk.run("solve jobs/a.toml --start layout.csv -o layout.tsv")
        .exits(0);
    desk.run("draw jobs/a.toml layout.tsv --svg layout.svg")
        .exits(0);
    desk.run("solve jobs/a.toml -o jobs/parts.csv")
        .refuses("is an input");
    desk.run("check jobs/a.toml layout.csv -o report.csv")
        .refuses("JSON");
}

#[test]
fn bad_input_is_shown_in_its_line() {
    let desk = Desk::with("# 幅\nrules = ['幅 <= 2 $']");
    let expected = "error: job.toml:2:18: rules: unexpected character '$'\n 2 | rules = ['幅 <= 2 $']\n   |                   ^\n";
    desk.run("solve job.toml --json").refuses(expected);
    desk.run("solve absent.toml")
        .refuses("absent.toml: cannot be read");
    desk.run("solve -").refuses("empty");
    desk.pipe(TILES, "check - -").refuses("only one");
}

#[test]
fn a_name_is_never_a_control_sequence() {
    let hostile = TILES.replace("\"tile\"", r#""\u001b[2J\u009b\u202e<b>""#);
    let desk = Desk::with(&hostile);
    desk.write("tight.toml", hostile.replace("[20, 10]", "[20, 9]"));
    desk.write("raw.toml", TILES.replace("tile", "\u{1b}[2J"));
    desk.write("none.json", "[]");
    for arguments in [
        "solve job.toml",
        "solve job.toml --json",
        "solve tight.toml",
        "prune job.toml",
        "check job.toml none.json",
        "solve raw.toml",
    ] {
        let run = desk.run(arguments);
        let shown = run.stdout + &run.stderr;
        assert!(
            shown.contains("[2J") && !shown.contains(['\u{1b}', '\u{9b}', '\u{202e}']),
            "{arguments}: {shown:?}"
        );
    }
}
