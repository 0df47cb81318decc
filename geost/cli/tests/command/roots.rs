//! `geost roots`, and the enclosures of `geost solve`.

use serde_json::{Value, json};

use crate::{Desk, TILES};

fn desk(unknowns: &str, rules: &str) -> Desk {
    Desk::with(&format!("unknowns = {{ {unknowns} }}\nrules = [{rules}]"))
}

fn holds(range: &Value, x: f64) -> bool {
    let [lo, hi] = [0, 1].map(|end| range[end].as_f64().unwrap());
    lo - 1e-15 <= x && x <= hi + 1e-15 && hi - lo < 1e-6
}

#[test]
fn each_status_of_roots_has_its_code() {
    let run = |rule| desk("x = [-9, 9]", rule).run("roots job.toml --json --time-limit 120");
    let result = run("'x^2 == 2'").exits(0).json();
    assert_eq!(
        (&result["status"], &result["undecided"]),
        (&json!("complete"), &json!([]))
    );
    assert!(
        holds(&result["roots"][0]["x"], -2f64.sqrt())
            && holds(&result["roots"][1]["x"], 2f64.sqrt())
    );
    assert_eq!(run("'x^2 == -2'").exits(1).json()["status"], "infeasible");
    let result = run("'x^3 - 3*x + 2 == 0'").exits(3).json();
    assert!(holds(&result["roots"][0]["x"], -2.0) && holds(&result["undecided"][0]["x"], 1.0));
}

#[test]
fn the_summary_lists_the_roots() {
    let run = desk("x = [0, 9], y = [-inf, inf]", "'x^2 == 2', 'x*y == y'")
        .run("roots job.toml")
        .exits(0);
    assert!(
        run.stdout.starts_with("complete: 1 root,"),
        "{}",
        run.stdout
    );
    assert!(
        run.stdout.contains("x ≈ 1.41421356  y ≈ 0"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_search_out_of_time_leaves_the_rest_undecided() {
    let run =
        desk("x = [-inf, inf]", "'sin(x) == 0.5'").run("roots job.toml --json --time-limit 0");
    assert_eq!(
        run.exits(3).json()["undecided"],
        json!([{ "x": ["-inf", "inf"] }])
    );
}

#[test]
fn other_problems_are_refused_with_the_cause() {
    let run = desk("x = [0, 1], y = [0, 1]", "'x == y'")
        .run("roots job.toml")
        .exits(2);
    assert!(run.stderr.contains("as many equations as unknowns"));
    assert!(
        Desk::with(TILES)
            .run("roots job.toml")
            .exits(2)
            .stderr
            .contains("has objects")
    );
}

#[cfg(feature = "mpfr")]
#[test]
fn more_bits_give_more_digits() {
    let run = desk("x = [0, 9]", "'x^2 == 2'")
        .run("roots job.toml --json --precision 200")
        .exits(0);
    let digits = "1.41421356237309504880168872420969807856967187537694807317";
    assert_eq!(run.stdout.matches(digits).count(), 2, "{}", run.stdout);
}

#[test]
fn a_solution_that_no_decimal_spells_is_enclosed() {
    let desk = desk("x = [0, 9]", "'x^2 == 2'");
    let result = desk
        .run("solve job.toml --json --max-steps 20")
        .exits(0)
        .json();
    assert_eq!(
        (&result["status"], &result["unknowns"]),
        (&json!("enclosed"), &json!({}))
    );
    assert!(holds(&result["enclosure"]["unknowns"]["x"], 2f64.sqrt()));
    assert!(
        desk.run("solve job.toml --max-steps 20")
            .stdout
            .starts_with("enclosed: ")
    );
}

#[test]
fn an_enclosure_stands_beside_a_worse_layout() {
    let desk = Desk::with("maximize = 'x'\nrules = ['x^2 == 2 or x <= -5']\nunknowns.x = [-9, 9]");
    let result = desk
        .run("solve job.toml --json --max-steps 50")
        .exits(0)
        .json();
    assert_eq!(result["status"], "placed");
    assert!(result["objective"].as_f64().unwrap() <= -5.0);
    assert!(holds(&result["enclosure"]["objective"], 2f64.sqrt()));
    assert!((2f64.sqrt()..1.414215).contains(&result["bound"].as_f64().unwrap()));
}

#[test]
fn decimals_are_preferred_where_there_are_some() {
    let text = "minimize = 'y^2 - 7*y - 12*x'\nrules = ['y == 2 - 2*x^4']\nunknowns = { x = [0, 2], y = [0, 3] }";
    let result = Desk::with(text)
        .run("solve job.toml --json --max-steps 200")
        .exits(0)
        .json();
    assert_eq!(
        (&result["status"], &result["enclosure"]),
        (&json!("optimal"), &Value::Null)
    );
}
