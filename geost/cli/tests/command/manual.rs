//! Runs the commands of the manual, and reads its problem files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use geost::Problem;

use crate::{Desk, Run};

/// The pages of the manual. A packaged crate has only its own README.
fn pages() -> Vec<PathBuf> {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = own.join("../..");
    let mut pages = vec![own.join("README.md")];
    if root.join("docs/command-line.md").is_file() {
        pages.extend(
            ["README.md", "CONTRIBUTING.md", "examples/README.md"].map(|page| root.join(page)),
        );
        let docs = fs::read_dir(root.join("docs"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        pages.extend(docs.filter(|page| page.extension().is_some_and(|ending| ending == "md")));
    }
    pages
}

fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(str::to_owned)
        .collect()
}

#[test]
fn every_command_ends_as_the_page_says() {
    let binary = Path::new(env!("CARGO_BIN_EXE_geost"));
    let path = format!(
        "{}:{}",
        binary.parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut commands = 0;
    for page in pages() {
        let desk = Desk::with("");
        fs::create_dir(desk.path("examples")).unwrap();
        for example in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("gallery"))
            .unwrap()
            .flatten()
        {
            fs::copy(
                example.path(),
                desk.path("examples").join(example.file_name()),
            )
            .unwrap();
        }
        for line in blocks(&page, "sh").concat().lines() {
            let line = line.replace("cargo run --release --", "geost");
            // `cargo xtask packages` runs the installs, and the task runner's own test its commands.
            if line.starts_with("cargo install ") || line.starts_with("cargo xtask ") {
                continue;
            }
            let code = line
                .rsplit_once("# exit ")
                .map_or(0, |(_, code)| code.parse().unwrap());
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &line])
                .env("PATH", &path)
                .current_dir(desk.path(""));
            let run = Run::of(
                shell
                    .stdout(Stdio::piped())
                    .stderr(Stdio::piped())
                    .spawn()
                    .unwrap(),
            );
            assert_eq!(
                run.code,
                Some(code),
                "{}: {line}\n{}{}",
                page.display(),
                run.stdout,
                run.stderr
            );
            commands += 1;
        }
    }
    assert!(commands > 0);
}

#[test]
fn every_problem_file_is_read() {
    for page in pages() {
        for block in blocks(&page, "toml") {
            if let Err(error) = block.parse::<Problem>() {
                panic!("{}: {error}", page.display());
            }
        }
    }
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
