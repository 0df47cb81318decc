//! Problems with stock, through every command.

use serde_json::json;

use crate::Desk;

const SQUARES: &str = include_str!("../cases/twenty-squares.toml");

#[test]
fn every_output_tells_the_containers() {
    let desk = Desk::with(SQUARES);
    let solve = "solve job.toml --max-steps 100000";
    let summary = desk.run(&format!("{solve} -o job.csv --svg job.svg"));
    let summary = summary.exits(0).stdout;
    assert!(
        summary.contains("4 parts  45.9% used  used length 46"),
        "{summary}"
    );
    assert!(
        desk.read("job.csv")
            .starts_with("object,copy,x,y,container,stock\n")
    );
    let report = desk.run("check job.toml job.csv --json").exits(0).json();
    assert_eq!(report["objective"], 3);
    for caption in ["0: sheet", "1: sheet", "2: sheet", "tile × 20"] {
        assert!(desk.read("job.svg").contains(caption), "{caption}");
    }
    let result = desk.run(&format!("{solve} --json --start job.csv"));
    let result = result.exits(0).json();
    assert_eq!(result["containers"][2]["stock"], "sheet");
    assert_eq!(result["containers"][2]["used_length"], 46.0);
    assert_eq!(result["placements"][19]["container"], 2);
}

#[test]
fn a_checkpoint_keeps_containers_and_hands() {
    // Each tray holds one triangle, and only flipped.
    let desk = Desk::with(
        "stock = { shape = 'polygon', points = [[0, 0], [-41, 0], [0, 31]], count = 3 }
        object = { shape = 'polygon', points = [[0, 0], [40, 0], [0, 30]], mirror = true, count = 2 }",
    );
    let solve = |flags: &str| {
        let run = desk.run(&format!(
            "solve job.toml --json --checkpoint job.proof {flags}"
        ));
        run.exits(0).json()
    };
    let first = solve("--strategy layout --max-steps 20");
    assert_eq!(first["placements"][1]["mirrored"], true);
    let resumed = solve("--strategy proof --max-steps 0");
    assert_eq!(resumed["status"], "optimal");
    assert_eq!(resumed["placements"], first["placements"]);
}

#[test]
fn pruning_keeps_the_poses_of_every_kind_and_both_hands() {
    let desk = Desk::with(
        "stock = [{ shape = 'box', size = [10, 3] }, { shape = 'box', size = [4, 8] }]
        object = { shape = 'box', size = [4, 2], mirror = true, count = 2 }",
    );
    let pruned = desk.run("prune job.toml --json").exits(0).json();
    assert_eq!(pruned["domains"][1]["position"], json!([[0, 10], [0, 6]]));
    desk.write(
        "job.toml",
        desk.read("job.toml").replace("[4, 2]", "[5, 5]"),
    );
    desk.run("prune job.toml").exits(1);
}

#[test]
fn what_stock_does_not_support_is_refused() {
    let (stock, part) = ("shape = 'box', size = [9, 9]", "shape = 'ball', radius = 1");
    for (top, in_stock, in_part, cause) in [
        (
            "container = { shape = 'ball', radius = 9 }",
            "",
            "",
            "not both",
        ),
        ("rules = ['object1.x <= 3']", "", "", "rules cannot be used"),
        ("unknowns = { u = [0, 1] }", "", "", "fixed sizes"),
        ("maximize = 'object1.x'", "", "", "cost of the containers"),
        ("", "", ", at = [1, 1]", "`holes` of its stock"),
        ("", "", ", start = 0, duration = 1", "times cannot be used"),
        ("", "", ", rotate = 'upright'", "dimensions"),
        ("", "", ", mirror = 'perhaps'", "true or false"),
        ("", ", cost = -1", "", "stock[0].cost"),
        ("", ", cost = 'pi'", "", "a decimal or a fraction"),
        ("", ", count = -inf", "", "count"),
    ] {
        let text =
            format!("{top}\nstock = [{{ {stock}{in_stock} }}]\nobject = [{{ {part}{in_part} }}]");
        Desk::with(&text).run("solve job.toml").refuses(cause);
    }
}
