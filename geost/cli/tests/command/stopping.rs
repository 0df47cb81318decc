//! The time limit and Ctrl-C.

use std::io::Write;
use std::process::Command;
use std::time::Duration;

use crate::{Desk, OPEN_ENDED, Run, TILES, tiles_at};

#[test]
fn the_time_limit_ends_an_open_search_with_its_answer() {
    let desk = Desk::with(OPEN_ENDED);
    let run = desk.run("solve job.toml --json --time-limit 0.3");
    let outcome = (
        run.json()["status"].as_str().unwrap().to_owned(),
        run.code.unwrap(),
    );
    assert!(
        [("placed".to_owned(), 0), ("unknown".to_owned(), 3)].contains(&outcome),
        "{outcome:?}"
    );
}

#[test]
fn a_step_that_outlasts_the_limit_is_left_behind() {
    // Tracing this outline takes the better part of a minute, and is one step.
    let terms: String = (1..=3000)
        .map(|k| format!(" + sin({k}*x/100 + y)/1e4"))
        .collect();
    let desk = Desk::with(&format!(
        "container = {{ shape = 'box', size = [9, 9] }}
        object = [{{ shape = 'formula', inside = 'x^2 + y^2{terms} <= 1', bounds = [[-2, 2], [-2, 2]] }}]"
    ));
    let run = desk
        .run("solve job.toml --json --strategy layout --time-limit 3")
        .exits(3);
    assert!(
        run.stdout.contains("the time limit passed"),
        "{}",
        run.stdout
    );
}

#[test]
fn waiting_for_standard_input_does_not_count_against_the_limit() {
    let desk = Desk::with(TILES);
    let child = desk
        .command("check job.toml - --time-limit 1")
        .spawn()
        .unwrap();
    std::thread::sleep(Duration::from_secs(2));
    child
        .stdin
        .as_ref()
        .unwrap()
        .write_all(tiles_at("10").as_bytes())
        .unwrap();
    Run::of(child).exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_writes_the_best_layout() {
    let desk = Desk::with(OPEN_ENDED);
    desk.run("solve job.toml --max-steps 10 -o start.json")
        .exits(0);
    let child = desk
        .command(
            "solve job.toml --start start.json --time-limit inf -o best.json --checkpoint proof",
        )
        .spawn()
        .unwrap();
    // After half a second of its own processor time, it is surely searching.
    let ticks = || {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        let fields: Vec<_> = stat.rsplit_once(") ").unwrap().1.split(' ').collect();
        assert_ne!(fields[0], "Z", "the search ended by itself");
        fields[11].parse::<u64>().unwrap()
    };
    while ticks() < 50 {
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    Run::of(child).exits(0);
    desk.run("check job.toml best.json").exits(0);
    assert!(desk.path("proof").is_file());
}
