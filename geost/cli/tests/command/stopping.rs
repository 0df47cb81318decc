//! The time limit, signals, and what is saved on the way.

use std::io::Write;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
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

/// Tracing this outline, to search or to draw, takes the better part of a minute and is one step.
fn slow_job() -> Desk {
    let terms: String = (1..=3000)
        .map(|k| format!(" + sin({k}*x/100 + y)/1e4"))
        .collect();
    let desk = Desk::with(&format!(
        "minimize = 'blob.x'
        container = {{ shape = 'box', size = [9, 9] }}
        object = [{{ name = 'blob', shape = 'formula', inside = 'x^2 + y^2{terms} <= 1', bounds = [[-2, 2], [-2, 2]] }}]"
    ));
    desk.write("start.csv", "object,x,y\nblob,4,4");
    desk
}

#[test]
fn a_step_that_outlasts_the_limit_is_left_behind() {
    let desk = slow_job();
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

#[test]
fn the_layout_and_the_proof_outlive_a_step_and_a_picture_that_are_left_behind() {
    let desk = slow_job();
    desk.write("plan.svg", "an older picture");
    let run = desk
        .run("solve job.toml --json --strategy layout --threads 1 --time-limit 3 --start start.csv -o best.json --checkpoint proof --svg plan.svg")
        .exits(0);
    assert_eq!(run.json()["objective"], 4);
    assert_eq!(desk.read("best.json"), run.stdout);
    assert!(desk.path("proof").is_file());
    assert!(desk.read("plan.svg").contains("Not drawn"));
    assert!(
        run.stderr.contains("picture was not finished"),
        "{}",
        run.stderr
    );
}

const ENDLESS: &str =
    "solve job.toml --threads 1 --time-limit inf --save-every 0 -o best.json --checkpoint proof";

/// Starts a search, and waits until it has saved a layout and a proof.
fn under_way(desk: &Desk, mut command: Command) -> Child {
    let mut child = command.spawn().unwrap();
    await_saving(desk, &mut child);
    child
}

fn await_saving(desk: &Desk, child: &mut Child) {
    while !(desk.path("best.json").exists() && desk.path("proof").exists()) {
        assert_eq!(child.try_wait().unwrap(), None, "the search ended");
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn each_request_to_stop_writes_the_best_layout() {
    for signal in ["INT", "TERM", "HUP"] {
        let desk = Desk::with(OPEN_ENDED);
        let mut command = desk.command(&format!("{ENDLESS} --json"));
        set_action(&mut command, libc::SIG_DFL);
        let child = under_way(&desk, command);
        send(signal, &child);
        assert_eq!(Run::of(child).exits(0).stdout, desk.read("best.json"));
        desk.run("check job.toml best.json").exits(0);
    }
}

#[test]
fn a_request_to_stop_does_not_wait_for_a_long_step() {
    let desk = slow_job();
    let command = desk.command(&format!(
        "{ENDLESS} --json --strategy layout --start start.csv"
    ));
    let child = under_way(&desk, command);
    send("TERM", &child);
    assert_eq!(Run::of(child).exits(0).json()["objective"], 4);
}

/// Sets what the child inherits for SIGTERM and SIGHUP, whatever the tests run under.
fn set_action(command: &mut Command, action: libc::sighandler_t) {
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGHUP, action);
            libc::signal(libc::SIGTERM, action);
            Ok(())
        });
    }
}

#[test]
fn ignored_signals_stay_ignored_and_a_killed_run_resumes() {
    let desk = Desk::with(OPEN_ENDED);
    let mut command = desk.command(ENDLESS);
    set_action(&mut command, libc::SIG_IGN);
    let mut child = under_way(&desk, command);
    send("HUP", &child);
    send("TERM", &child);
    // A run that was stopping would not go on to save so many times.
    for _ in 0..30 {
        std::fs::remove_file(desk.path("proof")).unwrap();
        await_saving(&desk, &mut child);
    }
    child.kill().unwrap();
    assert_eq!(Run::of(child).code, None);
    desk.run("check job.toml best.json").exits(0);
    let resumed = desk.run("solve job.toml --json --max-steps 0 --checkpoint proof");
    assert!(resumed.json()["bound"].as_f64().unwrap() > 1.0);
}
