//! The proof knows one container, and must claim nothing about several.

use geost_check::{Budget, Incumbent};
use geost_model::Problem;
use geost_proof::{ProofOptions, ProofState, Prover};

#[test]
fn parts_that_need_a_container_each_are_not_refuted() {
    let text = "stock = [{ shape = 'box', size = [10, 10], count = 2 }]
        object = [{ shape = 'box', size = [3, 3], count = 2, within = [[0, 1], [0, 1]] }]";
    let problem: Problem = text.parse().unwrap();
    let incumbent = Incumbent::new(&problem, Budget::default(), &|_| {});
    let options = ProofOptions::default();
    let state = Prover::new(&incumbent, &options).unwrap().run();
    assert_eq!(state, ProofState::Exhausted { undecided: false });
}
