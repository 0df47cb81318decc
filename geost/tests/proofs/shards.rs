//! A proof in shards gives the verdict of one run, and none without all of them.

use std::fs;
use std::path::{Path, PathBuf};

use geost::{Claim, Problem, SolveOptions, Status, Verification, VerifyOptions, shard};

use crate::support::{discs_in_square, number, problem, proof};

const SQUARES: &str = "container = { shape = 'ball', radius = 1.275 }
object = [{ shape = 'box', size = [1, 1], rotate = 'free', count = 3 }]";

/// Each unknown occurs twice, so intervals need many boxes.
const SYSTEM: &str = "unknowns = { x = [-1, 1], y = [-1, 1] }
rules = ['x^2 - 2*x*y + y^2 + 0.001 <= 0']";

fn enough() -> SolveOptions {
    proof(4_000_000)
}

fn finish(problem: &Problem, paths: &[PathBuf]) {
    for path in paths {
        assert!(shard::run(problem, path, &enough()).unwrap().is_finished);
    }
}

fn refusal(problem: &Problem, folder: &Path) -> String {
    shard::merge(problem, folder, &enough())
        .unwrap_err()
        .to_string()
}

#[test]
fn only_all_the_shards_of_one_split_make_a_claim() {
    let (discs, folder) = (
        problem(&discs_in_square(17, 8.47)),
        tempfile::tempdir().unwrap(),
    );
    let (own, other) = (folder.path().join("own"), folder.path().join("other"));
    let paths = shard::split(&discs, 3, &own, &enough()).unwrap();
    let merged = || shard::merge(&discs, &own, &enough()).unwrap();
    let is_unknown_for =
        |text: &str| merged().status == Status::Unknown && merged().message.unwrap().contains(text);
    finish(&discs, &paths[1..]);
    assert!(
        !shard::run(&discs, &paths[0], &proof(8))
            .unwrap()
            .is_finished
    );
    assert!(is_unknown_for("0.shard: unfinished"));
    finish(&discs, &paths[..1]);
    assert_eq!(merged().status, Status::Infeasible);
    let alone = geost::solve(&discs, &enough()).unwrap().stats.nodes;
    assert!(merged().stats.nodes * 10 <= alone * 13);

    let saved = fs::read_to_string(&paths[1]).unwrap();
    fs::remove_file(&paths[1]).unwrap();
    assert!(is_unknown_for("1.shard: missing"));
    fs::copy(&paths[0], &paths[1]).unwrap();
    assert!(refusal(&discs, &own).contains("repeats"));
    fs::write(&paths[1], saved.replace("\"nodes\":", "\"nodes\":1")).unwrap();
    assert!(refusal(&discs, &own).contains("1.shard: the shard is damaged"));
    fs::copy(
        &shard::split(&discs, 2, &other, &enough()).unwrap()[1],
        &paths[1],
    )
    .unwrap();
    assert!(refusal(&discs, &own).contains("different splits"));
    fs::write(&paths[1], saved).unwrap();
    assert!(refusal(&problem(&discs_in_square(17, 8.48)), &own).contains("another problem"));
    assert!(shard::split(&discs, 3, &own, &enough()).is_err());
}

#[test]
fn shards_split_again_and_their_certificates_merge() {
    for (text, is_certified) in [
        (discs_in_square(17, 8.47), true),
        (SQUARES.to_owned(), true),
        (SYSTEM.to_owned(), false),
    ] {
        let (problem, folder) = (problem(&text), tempfile::tempdir().unwrap());
        let (mut options, certificate) = (enough(), folder.path().join("whole"));
        options.certificate = is_certified.then(|| certificate.clone());
        let paths = shard::split(&problem, 2, folder.path(), &options).unwrap();
        assert!(
            !shard::run(&problem, &paths[0], &proof(16))
                .unwrap()
                .is_finished,
            "{text}"
        );
        let parent = fs::read(&paths[0]).unwrap();
        let parts = shard::split_again(&problem, &paths[0], 3, folder.path(), &enough()).unwrap();
        finish(&problem, &[&paths[1..], &parts].concat());
        assert_eq!(
            shard::merge(&problem, folder.path(), &options)
                .unwrap()
                .status,
            Status::Infeasible
        );
        if is_certified {
            let verification = geost::verify(
                &problem,
                fs::File::open(certificate).unwrap(),
                &VerifyOptions::default(),
            );
            assert_eq!(
                verification.unwrap(),
                Verification::Valid(Claim::Infeasible)
            );
        }
        fs::remove_file(&parts[2]).unwrap();
        let message = shard::merge(&problem, folder.path(), &enough())
            .unwrap()
            .message
            .unwrap();
        assert!(message.contains("0-2.shard: missing"), "{message}");
        fs::write(&paths[0], parent).unwrap();
        assert!(refusal(&problem, folder.path()).contains("repeats"));
    }
}

fn by_shards(text: &str, options: &SolveOptions) -> geost::Solution {
    let (problem, folder) = (problem(text), tempfile::tempdir().unwrap());
    finish(
        &problem,
        &shard::split(&problem, 3, folder.path(), options).unwrap(),
    );
    shard::merge(&problem, folder.path(), &enough()).unwrap()
}

#[test]
fn shards_find_a_layout_and_close_a_gap() {
    assert_eq!(
        by_shards(&discs_in_square(5, 4.83), &enough()).status,
        Status::Placed
    );
    assert_eq!(
        by_shards(&discs_in_square(50, 4.0), &enough()).status,
        Status::Infeasible
    );
    let least =
        "minimize = 's'\nunknowns.s = [1, 20]\ncontainer = { shape = 'box', size = ['s', 's'] }
        object = [{ shape = 'ball', radius = 1, count = 5 }]";
    let solution = by_shards(least, &proof(800));
    assert_eq!(solution.status, Status::Optimal);
    assert!(solution.bound.unwrap() <= number("4.8284272"));

    // A poor start sets a goal that is false.
    let mut options = enough();
    let start = "object,copy,x,y,unknowns.s\nball1,0,1,1,6\nball1,1,3,1,\nball1,2,5,1,\nball1,3,1,3,\nball1,4,3,3,";
    let name = problem(least).objects()[0].name().to_owned();
    options.start = Some(start.replace("ball1", &name).parse().unwrap());
    let solution = by_shards(least, &options);
    assert_eq!(solution.status, Status::Placed);
    assert!(
        solution.bound.unwrap() <= number("4.8284272")
            && solution.message.unwrap().contains("split again")
    );
}

#[test]
fn certified_shards_claim_only_what_their_steps_prove() {
    let least = problem(
        "minimize = 's'\nunknowns.s = [1, 20]\ncontainer = { shape = 'box', size = ['s', 's'] }
        object = [{ name = 'a', shape = 'ball', radius = 1, count = 5 }]",
    );
    let start = "object,copy,x,y,unknowns.s\na,0,1,1,4.83\n\
        a,1,3.83,1,\na,2,1,3.83,\na,3,3.83,3.83,\na,4,2.415,2.415,";
    let folder = tempfile::tempdir().unwrap();
    let [weak, strong] = [0.1, 0.001].map(|gap| {
        let (mut options, parts) = (enough(), folder.path().join(gap.to_string()));
        options.gap = gap;
        options.start = Some(start.parse().unwrap());
        options.certificate = Some(folder.path().join("whole"));
        let paths = shard::split(&least, 1, &parts, &options).unwrap();
        shard::merge(&least, &parts, &enough()).unwrap();
        finish(&least, &paths);
        let bound = shard::merge(&least, &parts, &enough()).unwrap().bound;
        (bound.unwrap(), parts)
    });
    assert!(weak.0 < number("4.5") && strong.0 > number("4.82"));
    fs::copy(weak.1.join("0.steps"), strong.1.join("0.steps")).unwrap();
    assert!(refusal(&least, &strong.1).contains("prove less"));
}
