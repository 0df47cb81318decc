//! Holds the workspace to the rules of `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::shell::{Run, cargo};
use crate::workspace::published;

const MOST_LINES: usize = 12_000;

/// Every crate that building `name` compiles.
fn reached_from(name: &str, flags: &str) -> BTreeSet<String> {
    let tree = cargo(&format!("tree --prefix none --package {name} {flags}"))
        .read()
        .unwrap();
    tree.lines()
        .filter_map(|line| line.split(' ').next())
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_checker_reaches_no_search_and_none_of_its_geometry() {
    let reached = reached_from("geost-check", "--all-features --edges normal,build,dev");
    assert!(reached.contains("geost-exact"));
    for other in [
        "geost-collide",
        "geost-forbid",
        "geost-layout",
        "geost-proof",
    ] {
        assert!(!reached.contains(other), "{other}");
    }
}

#[test]
fn the_verifier_reaches_no_filter_and_no_search() {
    let reached = reached_from("geost-verify", "--all-features --edges normal,build,dev");
    assert!(reached.contains("geost-model"));
    for other in [
        "geost-inner-inflate",
        "geost-sweep",
        "geost-propagate",
        "geost-proof",
    ] {
        assert!(!reached.contains(other), "{other}");
    }
}

#[test]
fn a_single_layer_brings_no_reader_and_no_search() {
    for name in ["geost-collide", "geost-exact", "geost-propagate"] {
        let reached = reached_from(name, "--edges normal,build");
        assert!(reached.contains("geost-shape"));
        for other in ["toml", "csv", "serde_json", "geost-layout", "geost-proof"] {
            assert!(!reached.contains(other), "{name} reaches {other}");
        }
    }
}

type Module = Vec<String>;

/// The source of each module under `folder`, without its tests.
fn sources(folder: &Path, module: &[String]) -> BTreeMap<Module, String> {
    let mut found = BTreeMap::new();
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for path in paths.collect::<Vec<PathBuf>>() {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let mut module = module.to_vec();
        if !["lib", "main", "mod"].contains(&stem) {
            module.push(stem.to_owned());
        }
        if stem.ends_with("tests") {
            continue;
        } else if path.is_dir() {
            found.extend(sources(&path, &module));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            found.insert(
                module,
                text.split("#[cfg(test)]\nmod tests {")
                    .next()
                    .unwrap()
                    .to_owned(),
            );
        }
    }
    found
}

#[test]
fn no_crate_is_too_large() {
    for member in published().unwrap() {
        let sources = sources(&member.folder().join("src"), &[]);
        let lines: usize = sources.values().map(|text| text.lines().count()).sum();
        assert!(
            (1..=MOST_LINES).contains(&lines),
            "{} has {lines} lines",
            member.name
        );
    }
}

/// The paths of a `use` tree, such as `a::{b, c::{d, e}}`.
fn paths(tree: &str) -> Vec<Vec<String>> {
    let (mut found, mut path, mut open) = (Vec::new(), Vec::new(), Vec::new());
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let names = piece.trim_end_matches(['{', '}', ',']).split("::");
        path.extend(
            names
                .filter_map(|name| name.split_whitespace().next())
                .map(str::to_owned),
        );
        if piece.ends_with('{') {
            open.push(path.len());
            continue;
        }
        found.push(path.clone());
        if piece.ends_with('}') {
            open.pop();
        }
        path.truncate(open.last().copied().unwrap_or(0));
    }
    found
}

/// The modules that `module` names in its `use` lines.
fn imports(module: &Module, sources: &BTreeMap<Module, String>) -> BTreeSet<Module> {
    let statements = sources[module].split("use ").skip(1);
    let resolve = |path: Vec<String>| {
        let ups = path.iter().take_while(|name| *name == "super").count();
        let mut target = match path.first()?.as_str() {
            "crate" => path[1..].to_vec(),
            "super" => [&module[..module.len().checked_sub(ups)?], &path[ups..]].concat(),
            _ => return None,
        };
        while !sources.contains_key(&target) {
            target.pop()?;
        }
        Some(target)
    };
    statements
        .filter_map(|rest| rest.split(';').next())
        .flat_map(paths)
        .filter_map(resolve)
        .collect()
}

#[test]
fn no_two_files_import_each_other_but_parent_and_child() {
    let mut pairs = Vec::new();
    for member in published().unwrap() {
        let sources = sources(&member.folder().join("src"), &[]);
        for first in sources.keys() {
            for second in imports(first, &sources) {
                if *first < second
                    && !second.starts_with(first)
                    && imports(&second, &sources).contains(first)
                {
                    pairs.push(format!(
                        "{}: {} and {}",
                        member.name,
                        first.join("/"),
                        second.join("/")
                    ));
                }
            }
        }
    }
    assert!(pairs.is_empty(), "{pairs:#?}");
}

#[test]
fn a_use_tree_is_read_whole() {
    let found: Vec<_> = paths("super::{a, b::{c as d, e}, f}")
        .iter()
        .map(|path| path.join("/"))
        .collect();
    for path in ["super/a", "super/b/c", "super/b/e", "super/f"] {
        assert!(found.contains(&path.to_owned()), "{found:?}");
    }
}
