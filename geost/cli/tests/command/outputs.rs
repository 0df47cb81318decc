//! Output files are never damaged, and streams are written in place.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::Command;

use crate::{Desk, OPEN_ENDED, Run, TILES};

#[test]
fn a_bad_path_is_reported_before_a_search_that_would_never_end() {
    let desk = Desk::with(OPEN_ENDED);
    symlink("job.toml", desk.path("link")).unwrap();
    symlink("loop", desk.path("loop")).unwrap();
    for (flags, cause) in [
        ("-o absent/out.json", "cannot write absent/out.json"),
        ("--svg .", "cannot write ."),
        ("--checkpoint absent/proof", "cannot write absent/proof"),
        ("-o new/", "cannot write new/"),
        ("-o job.toml/out", "cannot write"),
        ("-o loop", "cannot write loop"),
        ("-o ./job.toml", "is an input"),
        ("--svg link", "is an input"),
        ("-o out --svg ./out", "two outputs"),
        ("--json --svg -", "standard output"),
        ("--checkpoint -", "ordinary file"),
    ] {
        desk.run(&format!("solve job.toml --time-limit inf {flags}"))
            .refuses(cause);
    }
    assert_eq!(desk.read("job.toml"), OPEN_ENDED);
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 3);
}

#[test]
fn bad_input_leaves_old_outputs_as_they_were() {
    let desk = Desk::with("radius = 1");
    desk.write("out.json", "old");
    desk.write("out.svg", "old");
    desk.run("solve job.toml -o out.json --svg out.svg")
        .refuses("unknown key");
    assert_eq!(desk.read("out.json") + &desk.read("out.svg"), "oldold");
}

#[test]
fn a_file_is_replaced_whole_through_its_link_and_keeps_its_mode() {
    let desk = Desk::with(TILES);
    let mode = |name| fs::metadata(desk.path(name)).unwrap().permissions().mode();
    desk.write("real.json", "old");
    fs::set_permissions(desk.path("real.json"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.json", desk.path("link.json")).unwrap();
    symlink("new.svg", desk.path("dangling.svg")).unwrap();
    let earlier_reader = File::open(desk.path("real.json")).unwrap();

    desk.run("solve job.toml -o link.json --svg dangling.svg")
        .exits(0);
    assert!(desk.read("real.json").contains("placed") && desk.path("link.json").is_symlink());
    assert_eq!(
        (mode("real.json") & 0o777, mode("new.svg")),
        (0o640, mode("job.toml"))
    );
    assert_eq!(std::io::read_to_string(earlier_reader).unwrap(), "old");
}

#[test]
fn no_layout_leaves_no_old_picture() {
    let desk = Desk::with(include_str!("../cases/too-big.toml"));
    desk.write("out.svg", "an earlier layout");
    desk.run("solve job.toml --svg out.svg").exits(1);
    assert!(desk.read("out.svg").contains("No layout: infeasible"));
}

#[test]
fn streams_are_written_in_place() {
    let desk = Desk::with(TILES);
    for flags in ["-o -", "-o /dev/stdout", "-o - --json"] {
        assert_eq!(
            desk.run(&format!("solve job.toml {flags}")).exits(0).json()["status"],
            "placed"
        );
    }
    assert!(
        desk.run("solve job.toml -o /dev/stderr")
            .exits(0)
            .stderr
            .contains("placements")
    );

    let fifo = desk.path("fifo");
    assert!(
        Command::new("mkfifo")
            .arg(&fifo)
            .status()
            .unwrap()
            .success()
    );
    let reader = std::thread::spawn(move || fs::read_to_string(fifo).unwrap());
    desk.run("solve job.toml -o fifo").exits(0);
    assert!(
        fs::metadata(desk.path("fifo"))
            .unwrap()
            .file_type()
            .is_fifo()
    );
    assert!(reader.join().unwrap().contains("placements"));
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let desk = Desk::with(TILES);
    for (arguments, code) in [
        ("solve job.toml", 0),
        ("prune job.toml --json", 0),
        ("completions bash", 0),
        ("example", 0),
        ("--help", 0),
        ("solve absent", 2),
    ] {
        let closed = || std::io::pipe().unwrap().1;
        Run::of(
            desk.command(arguments)
                .stdout(closed())
                .stderr(closed())
                .spawn()
                .unwrap(),
        )
        .exits(code);
    }
}
