//! Seeded mutation of good files. `GEOST_FUZZ_CASES` sets a longer run.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{PLANE, with_parts};
use crate::file::{FileError, Source};

const JSON_PROBLEM: &str = r#"{"rules": ["a.x ≤ 2", "\u0061.y > 0"], "unknowns": {"w": [1, "inf"]},
"container": {"shape": "box", "size": ["w", 3, 4e0]}, "object": [{"name": "a", "shape": "cylinder",
"radius": 1, "height": 2, "rotation": [[1,0,0], [0,1,0], [0,0,1]], "count": null}]}"#;

const JSON_LAYOUT: &str = r#"{"format": 1, "unknowns": {"w": "1/3"}, "placements": [{"object": "ü\n",
"copy": 1, "position": [0.5, -2e-3], "angle": 9, "variant": 0, "start": 1}], "stats": {"x": true}}"#;

const CSV_LAYOUT: &str = "Title\nobject,copy,x,y,angle,unknowns.w\n\"'=a \"\"b\"\"\",0,1.5,'1/3,,2\n\n幅,1,\"2,5\",3,90,\n";

const PARTS: &str = "List;;\nname;shape;radius;width;height;rotate;within\nlid;ball;1,5;;;free;[[0, 9], [0, 9]]\n\"t;ü\";box;;2;3,25;0 90;\n";

const SPLINTERS: &[&str] = &[
    "[",
    "]",
    "{",
    "}",
    "\"",
    "'",
    "\"\"\"",
    "\\",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "=",
    ".",
    "-",
    "#",
    " ",
    "0",
    "1e400",
    "1e-400",
    "nan",
    "inf",
    "null",
    "[]",
    "{}",
    "é",
    "幅",
    "\u{feff}",
    "\u{1b}",
    "\u{a0}",
    "/0",
    "^999",
    "[[object]]\n",
    "\\u",
];

fn mutate(seed: &str, random: &mut impl Rng) -> Vec<u8> {
    let mut characters: Vec<char> = seed.chars().collect();
    for _ in 0..random.random_range(1..4) {
        let mut stretch = || {
            let start = random.random_range(0..=characters.len());
            let longest = if random.random() { 1 } else { 20 };
            start
                ..characters
                    .len()
                    .min(start + random.random_range(0..=longest))
        };
        let (target, other) = (stretch(), stretch());
        let filling: Vec<_> = match random.random_range(0..4) {
            0 => Vec::new(),
            1 => characters[other].to_vec(),
            _ => SPLINTERS.choose(random).unwrap().chars().collect(),
        };
        characters.splice(target, filling);
    }
    let mut bytes = String::from_iter(characters).into_bytes();
    let at = random.random_range(0..bytes.len());
    match random.random_range(0..20) {
        0 => bytes.truncate(at),
        1 => bytes[at] = random.random(),
        _ => {}
    }
    bytes
}

/// Requires no panic, a printable refusal, and that both outcomes occur.
fn fuzz<T>(seed: &str, read: impl Fn(&[u8]) -> Result<T, FileError>) {
    let cases = std::env::var("GEOST_FUZZ_CASES").map_or(2000, |cases| cases.parse().unwrap());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(8);
    assert_eq!(read(seed.as_bytes()).err(), None);
    let mut accepted = 0;
    for _ in 0..cases {
        let bytes = mutate(seed, &mut random);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(&bytes)));
        let Err(error) =
            outcome.unwrap_or_else(|_| panic!("on {:?}", String::from_utf8_lossy(&bytes)))
        else {
            accepted += 1;
            continue;
        };
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
        if let Some(location) = &error.location {
            assert!(
                location.excerpt.get(location.marked.clone()).is_some(),
                "{error:?}"
            );
            assert!(!location.excerpt.contains(char::is_control), "{error:?}");
        }
    }
    assert!((1..cases).contains(&accepted));
}

#[test]
fn mutated_problems_are_read_or_refused() {
    for seed in [PLANE, JSON_PROBLEM] {
        fuzz(seed, |bytes| Source::from_bytes("job", bytes)?.problem());
    }
}

#[test]
fn mutated_layouts_are_read_or_refused() {
    for seed in [JSON_LAYOUT, CSV_LAYOUT] {
        fuzz(seed, |bytes| Source::from_bytes("layout", bytes)?.layout());
    }
}

#[test]
fn mutated_parts_lists_are_read_or_refused() {
    fuzz(PARTS, |bytes| {
        with_parts("container = { shape = 'ball', radius = 9 }", bytes)
    });
}
