//! `geost pave`, and Minibex files.

use serde_json::json;

use crate::{Desk, TILES, tiles_at};

const RING: &str = "variables x[2] in [-3, 3]; constraints x'*x in [1, 4]; end";

#[test]
fn a_minibex_set_is_paved_and_drawn() {
    let desk = Desk::with(TILES);
    desk.write("ring.bch", RING);
    let result = desk
        .run("pave ring.bch --eps 0.05 --json --svg ring.svg")
        .exits(0)
        .json();
    let volume = |key: &str| result[key].as_f64().unwrap();
    let area = 3.0 * std::f64::consts::PI;
    assert_eq!(result["status"], "paved");
    assert!((area - volume("undecided_volume")..area).contains(&volume("inner_volume")));
    for undecided in result["undecided"].as_array().unwrap() {
        let end = |index: usize| undecided["x(2)"][index].as_f64().unwrap();
        assert!(end(1) - end(0) < 0.05);
    }
    assert!(desk.read("ring.svg").contains("x(1)"));

    let summary = desk.pipe(RING, "pave - --max-boxes 10").exits(3).stdout;
    assert!(
        summary.starts_with("unknown") && summary.contains("limit of 10 boxes"),
        "{summary}"
    );
    let empty = desk
        .pipe(&RING.replace("1, 4", "19, 20"), "pave - --json")
        .exits(1);
    assert_eq!(empty.json()["undecided"], json!([]));
    desk.run("pave ring.bch --eps 0").refuses("width");
    desk.pipe("variables x;\nminimize saw(x)", "solve -")
        .refuses("2:10: `saw` is not supported");
}

#[test]
fn the_room_in_a_layout_is_paved_or_refuted() {
    let desk = Desk::with(TILES);
    desk.write("one.csv", "object,copy,x,y\ntile,0,0,0\n");
    let room = desk
        .run("pave job.toml one.csv --object tile --json")
        .exits(0)
        .json();
    assert_eq!(room["inner"][0]["y"], json!([0, 0]));
    let full = desk.run("solve job.toml --json").exits(0).stdout;
    let summary = desk
        .pipe(&full, "pave job.toml - --object tile")
        .exits(1)
        .stdout;
    assert!(
        summary.starts_with("infeasible: there is no room"),
        "{summary}"
    );

    desk.run("pave job.toml").refuses("--object NAME");
    desk.run("pave job.toml one.csv --object tyle")
        .refuses("`tile`");
    desk.pipe(
        &tiles_at("1").replace("tile,1", "tile,7"),
        "pave job.toml - --object tile",
    )
    .refuses("no copy 7");
}
