//! Certificates are written, accepted, and refused once they or their problems are changed.

use geost::{Claim, SolveError, SolveOptions, Status, Strategy, Verification, VerifyOptions};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::support::{effort, number, problem, proof};

const SQUARE: &str = "container = { shape = 'box', size = ['S', 'S'] }";
const CIRCLE: &str = "container = { shape = 'ball', radius = 'S' }";
const CUBE: &str = "container = { shape = 'box', size = ['S', 'S', 'S'] }";

/// Problems with `S` for a size, each with a size that is too small and the least that is enough,
/// rounded up.
fn cases() -> Vec<(String, &'static str, &'static str)> {
    let discs =
        |count: usize| format!("object = [{{ shape = 'ball', radius = 1, count = {count} }}]");
    let squares = |rotate: &str| {
        format!("object = [{{ shape = 'box', size = [1, 1], count = 2, rotate = {rotate} }}]")
    };
    let triangle = "{ shape = 'polygon', points = [[0, 0], [0, 3], [4, 0]], rotate = 'free' }";
    let unequal = "object = [{ shape = 'ball', radius = 1 }, { shape = 'ball', radius = 2 }, { shape = 'ball', radius = 3 }]";
    [
        (SQUARE, discs(2), "3.414", "3.41422"),
        (SQUARE, discs(7), "5.73", "5.73206"),
        (CIRCLE, discs(6), "2.999", "3"),
        (CIRCLE, unequal.to_owned(), "4.99", "5"),
        (SQUARE, format!("clearance = 0.5\nmargin = 0.25\n{}", discs(4)), "4.99", "5"),
        (CUBE, discs(2), "3.15", "3.15471"),
        (CUBE, discs(4), "3.3", "3.41422"),
        (CIRCLE, format!("dimensions = 3\n{}", discs(3)), "2.1", "2.15471"),
        (CIRCLE, squares("'free'"), "1.1", "1.11804"),
        (SQUARE, squares("[0, 30]"), "1.9", "2"),
        (SQUARE, format!("clearance = 0.2\n{}", squares("'free'")), "1.8", "2.14143"),
        (CIRCLE, format!("object = [{triangle}]"), "2.49", "2.5"),
        (CIRCLE, "object = [{ shape = 'box', size = [2, 2], rotate = 'free' }, { shape = 'ball', radius = 1 }]".to_owned(), "2.08", "2.125"),
        ("unknowns = { x = [-9, 9], y = [-inf, inf] }", "rules = ['x^2 + y^2 <= S', 'x * y >= 1']".to_owned(), "1.99", "2"),
        ("unknowns = { x = [0, 9] }", "rules = ['exp(-x) + x / 3 <= S or sqrt(x - 10) >= 0']".to_owned(), "0.699", "0.69954"),
    ]
    .map(|(frame, rest, short, enough)| (format!("{frame}\n{rest}"), short, enough))
    .into()
}

fn certified(text: &str, mut options: SolveOptions) -> (geost::Solution, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    options.certificate = Some(path.clone());
    let solution = geost::solve(&problem(text), &options).unwrap();
    let bytes = std::fs::read(path).unwrap_or_else(|_| panic!("{solution:?}\n{text}"));
    (solution, bytes)
}

fn verify(problem: &geost::Problem, bytes: &[u8]) -> Option<Verification> {
    geost::verify(problem, bytes, &VerifyOptions::default()).ok()
}

fn is_valid(problem: &geost::Problem, bytes: &[u8]) -> bool {
    matches!(verify(problem, bytes), Some(Verification::Valid(_)))
}

#[test]
fn a_refutation_holds_for_its_problem_and_for_none_that_has_a_layout() {
    let mut random = Random::seed_from_u64(16);
    for (text, short, enough) in cases() {
        let (solution, bytes) = certified(&text.replace('S', short), proof(400_000));
        assert_eq!(solution.status, Status::Infeasible, "{text}");
        let [short, enough] = [short, enough].map(|size| problem(&text.replace('S', size)));
        assert_eq!(
            verify(&short, &bytes),
            Some(Verification::Valid(Claim::Infeasible)),
            "{text}"
        );
        assert!(!is_valid(&enough, &bytes), "{text}");
        for _ in 0..effort(10, 500) {
            let at = random.random_range(0..bytes.len());
            assert!(!is_valid(&short, &bytes[..at]), "{text}");
            // No change can make a proof of what is false, and none may panic.
            let mut changed = bytes.clone();
            changed[at] = random.random();
            assert!(!is_valid(&enough, &changed), "{text}");
            verify(&short, &changed);
        }
    }
}

#[test]
fn a_bound_is_the_one_that_its_certificate_proves() {
    let discs = "object = [{ shape = 'ball', radius = 1, count = 5 }]";
    let least = format!("minimize = 'S'\nunknowns.S = [0, inf]\n{SQUARE}\n{discs}");
    let most = format!(
        "maximize = 'placed'\n{}\n{discs}",
        SQUARE.replace('S', "4.8")
    );
    let system = "maximize = 'x + y'\nunknowns = { x = [0, 2], y = [0, 3] }\nrules = ['x <= 1.5']";
    for (text, optimum) in [(least.as_str(), "4.8284271"), (&most, "4"), (system, "4.5")] {
        let mut options = proof(40_000);
        options.strategy = Strategy::Both;
        let (solution, bytes) = certified(text, options);
        assert_eq!(solution.status, Status::Optimal, "{text}");
        let bound = solution.bound.unwrap();
        assert!(
            num_traits::Signed::abs(&(&bound - number(optimum))) < number("1e-5"),
            "{bound}"
        );
        assert_eq!(
            verify(&problem(text), &bytes),
            Some(Verification::Valid(Claim::Bound(bound)))
        );

        let steps = bytes.splitn(3, |&byte| byte == b'\n').last().unwrap();
        let cost = if text.starts_with("min") {
            "483/100"
        } else {
            "-399/100"
        };
        for claim in [format!("cost {cost}"), "infeasible".to_owned()] {
            let bolder = [format!("geost certificate 1\n{claim}\n").as_bytes(), steps].concat();
            assert!(!is_valid(&problem(text), &bolder), "{claim}\n{text}");
        }
    }
}

/// The cause for which some steps are refused, or `None`.
fn refusal(text: &str, steps: &[&[u8]]) -> Option<String> {
    match verify(
        &problem(text),
        &[
            b"geost certificate 1\ninfeasible\n",
            &steps.concat()[..],
            &[0],
        ]
        .concat(),
    )
    .unwrap()
    {
        Verification::Invalid { cause, .. } => Some(cause),
        _ => None,
    }
}

#[test]
fn a_dropped_branch_and_a_moved_cut_are_refused() {
    let text = "unknowns.x = [0, 4]\nrules = ['x <= 1', 'x >= 3']";
    let split = |at: f64| [&[1, 0, 4, 0][..], &at.to_le_bytes(), &[1]].concat();
    let (low, high) = ([1, 1, 7, 0, 1, 3], [1, 2, 7, 0, 0, 3]);
    assert_eq!(refusal(text, &[&split(2.0), &low, &high]), None);
    assert!(
        refusal(text, &[&split(2.0), &low])
            .unwrap()
            .contains("left open")
    );
    assert!(
        refusal(text, &[&split(2.0), &low, &low])
            .unwrap()
            .contains("not open")
    );
    assert!(
        refusal(text, &[&split(2.0), &low, &[1, 2, 3]])
            .unwrap()
            .contains("not shown to be empty")
    );
    assert!(
        refusal(text, &[&split(3.0), &low, &high])
            .unwrap()
            .contains("Rule(1)")
    );
}

#[test]
fn a_false_symmetry_is_refused() {
    let oblongs = |container: &str, rotate: &str| {
        format!(
            "{}\nobject = [{{ shape = 'box', size = [2, 1], count = 2, rotate = {rotate} }}]",
            container.replace('S', "3")
        )
    };
    let placed = |text: &str, is_anchored: u8, symmetry: u8| {
        refusal(text, &[&[1, 0, 8, is_anchored, 1, 0, 2, symmetry, 0, 2]]).unwrap()
    };
    assert!(placed(&oblongs(CIRCLE, "'free'"), 1, 2).contains("left open"));
    assert!(placed(&oblongs(CIRCLE, "'free'"), 1, 4).contains("symmetry"));
    assert!(placed(&oblongs(SQUARE, "'free'"), 1, 2).contains("symmetry"));
    assert!(placed(&oblongs(CIRCLE, "[0, 90]"), 1, 2).contains("symmetry"));

    // Discs of radius 1 in a circle of radius 3, at a scale of 1. Integers are doubled.
    let discs = format!(
        "{}\nobject = [{{ shape = 'ball', radius = 1, count = 2 }}]",
        CIRCLE.replace('S', "3")
    );
    let anchor = [0, 2, 1, 1, 4, 0, 4, 0];
    let with_row = |radius: u8, mirrors_x: u8| {
        refusal(
            &discs,
            &[
                &[1, 0, 9, 0, 1, 6, 2],
                &anchor,
                &[1, radius, 1, 0, mirrors_x, 1, 7, 7, 6, 0, 2],
            ],
        )
        .unwrap()
    };
    assert!(with_row(2, 0).contains("left open"));
    assert!(with_row(2, 1).contains("mirror"));
    assert!(with_row(0, 0).contains("equal discs"));
}

#[test]
fn what_is_not_covered_is_refused_at_the_start() {
    let frame = SQUARE.replace('S', "9");
    for (rest, cause) in [
        (
            "object = [{ name = 'egg', shape = 'ellipse', radii = [1, 2] }]",
            "`egg`, which is no ball",
        ),
        (
            "object = [{ shape = 'polygon', points = [[0, 0], [4, 0], [1, 1], [0, 4]] }]",
            "convex",
        ),
        (
            "rules = ['a.x <= 2']\nobject = [{ name = 'a', shape = 'ball', radius = 1 }]",
            "rules[0]",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let mut options = proof(8);
        options.certificate = Some(folder.path().join("proof"));
        let error = geost::solve(&problem(&format!("{frame}\n{rest}")), &options).unwrap_err();
        assert!(
            matches!(&error, SolveError::Certificate(_)) && error.to_string().contains(cause),
            "{error}"
        );
    }
}
