//! Flags that change the work.

use crate::{Desk, OPEN_ENDED, TILES, tiles_at};

#[test]
fn one_set_of_flags_serves_every_command() {
    let desk = Desk::with(TILES);
    desk.write("layout.csv", tiles_at("10"));
    let flags = "--json -o out.json --svg out.svg --time-limit 1e2 --gap 1e-3 --seed 7 --threads 1 --eps 1e-6 --filter sweep --quiet --seed 8";
    for (command, status) in [
        ("solve job.toml", "placed"),
        ("check job.toml layout.csv", "valid"),
        ("draw job.toml layout.csv", "valid"),
        ("prune job.toml", "pruned"),
    ] {
        assert_eq!(
            desk.run(&format!("{command} {flags}")).exits(0).json()["status"],
            status
        );
    }
}

#[test]
fn a_bad_value_refuses_by_its_flag() {
    let desk = Desk::with(TILES);
    for flag in [
        "--time-limit -1",
        "--time-limit nan",
        "--time-limit 1,5",
        "--gap -1",
        "--gap inf",
        "--eps nan",
        "--threads 0",
        "--seed x",
        "--filter fast",
    ] {
        desk.run(&format!("solve job.toml {flag}"))
            .refuses(flag.split(' ').next().unwrap());
    }
    desk.run("solve job.toml --time-limit inf").exits(0);
    desk.run("solve job.toml --time-limit 1e300").exits(0);
}

#[test]
fn the_filter_is_the_one_asked_for() {
    let desk = Desk::with(include_str!("../cases/sweep-only.toml"));
    let lower = |filter| {
        desk.run(&format!("prune job.toml --json --filter {filter}"))
            .json()["unknowns"]["x"][0]
            .as_f64()
            .unwrap()
    };
    assert_eq!(lower("hc4"), 0.0);
    assert!(lower("sweep") > 0.99);
}

#[test]
fn a_work_limit_gives_one_layout_at_any_thread_count() {
    let desk = Desk::with(OPEN_ENDED);
    let layout = |threads| {
        desk.run(&format!(
            "solve job.toml --json --max-steps 40 --seed 3 --threads {threads}"
        ))
        .exits(0)
        .json()["placements"]
            .take()
    };
    assert_eq!(layout(1), layout(3));
}

#[test]
fn a_start_may_be_improved_in_place() {
    let desk = Desk::with(OPEN_ENDED);
    let objective = |flags| {
        desk.run(&format!("solve job.toml --json -o best.json {flags}"))
            .exits(0)
            .json()["objective"]
            .as_f64()
            .unwrap()
    };
    let first = objective("--max-steps 40");
    assert!(objective("--max-steps 1 --seed 1 --start best.json") <= first);
    desk.run("solve job.toml --start best.json --svg best.json")
        .refuses("is an input");
    desk.write("other.csv", tiles_at("10"));
    desk.run("solve job.toml --start other.csv")
        .refuses("other.csv");
}

#[test]
fn a_start_is_not_replaced_by_no_layout() {
    let desk = Desk::with(&TILES.replace("[20, 10]", "[19, 10]"));
    desk.write("best.csv", tiles_at("10"));
    desk.run("solve job.toml --start best.csv -o best.csv")
        .exits(1);
    assert_eq!(desk.read("best.csv"), tiles_at("10"));
}

#[test]
fn a_checkpoint_resumes_and_a_wrong_one_is_left_alone() {
    let desk = Desk::with(OPEN_ENDED);
    desk.write("tiles.toml", TILES);
    let bytes = || std::fs::read(desk.path("proof")).unwrap();
    let solve = "solve job.toml --json --strategy proof --max-steps 20 --checkpoint proof";
    desk.run(solve).json();
    let first = bytes();
    desk.run(solve).json();
    let mut second = bytes();
    assert_ne!(first, second);

    desk.run("solve tiles.toml --checkpoint proof")
        .refuses("another problem");
    assert_eq!(bytes(), second);
    let middle = second.len() / 2;
    second[middle] ^= 1;
    desk.write("proof", &second);
    desk.run(solve).refuses("damaged");
    assert_eq!(bytes(), second);
}

#[test]
fn precision_works_or_says_how_to_get_it() {
    let desk = Desk::with(TILES);
    desk.write("layout.csv", tiles_at("10"));
    for command in [
        "solve job.toml",
        "check job.toml layout.csv",
        "prune job.toml",
    ] {
        let run = |bits| desk.run(&format!("{command} --precision {bits}"));
        if cfg!(feature = "mpfr") {
            run(200).exits(0);
            run(0).refuses("bits");
        } else {
            run(200).refuses("--features mpfr");
        }
    }
}

#[test]
fn the_log_is_shown_only_when_asked_for() {
    let desk = Desk::with(TILES);
    assert_eq!(desk.run("solve job.toml --json").exits(0).stderr, "");
    let run = desk.run("solve job.toml --json -v").exits(0);
    assert!(
        run.stderr.contains("geost: solving for 2 items"),
        "{}",
        run.stderr
    );
    assert!(run.stderr.contains("geost_check: "), "{}", run.stderr);
    assert_eq!(run.json()["status"], "placed");
}
