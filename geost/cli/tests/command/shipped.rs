//! Examples, the schema and completions.

use geost::Problem;

use crate::Desk;

#[test]
fn every_listed_example_has_a_title_and_is_a_whole_problem() {
    let desk = Desk::with("");
    let list = desk.run("example").exits(0).stdout;
    assert!(list.lines().count() >= 5, "{list}");
    for line in list.lines() {
        let (name, title) = line.split_once(' ').unwrap();
        let text = desk.run(&format!("example {name}")).exits(0).stdout;
        assert!(text.contains(title.trim()));
        text.parse::<Problem>()
            .unwrap_or_else(|error| panic!("{name}: {error}"));
    }
    desk.run("example nonesuch").refuses("choose from");
}

#[test]
fn the_schema_and_completions_are_printed() {
    let desk = Desk::with("");
    assert!(desk.run("schema").exits(0).json()["properties"]["container"].is_object());
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            desk.run(&format!("completions {shell}"))
                .exits(0)
                .stdout
                .contains("time-limit")
        );
    }
    assert!(desk.run("--version").exits(0).stdout.starts_with("geost "));
    desk.run("").refuses("Usage");
}
