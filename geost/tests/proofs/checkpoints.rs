//! A proof that is cut into pieces.

use geost::{
    Checkpoint, CheckpointError, Filter, PruningRule, Solution, SolveError, SolveOptions, Status,
};

use crate::support::{discs_in_square, number, problem, proof, solve, without};

/// Resumes through bytes until the question is answered. Returns the answer and the number of pieces.
fn in_pieces(text: &str, options: impl Fn(usize) -> SolveOptions) -> (Solution, usize) {
    let mut resume = None;
    for piece in 0..400 {
        let mut options = options(piece);
        (options.resume, options.keep_checkpoint) = (resume, true);
        let solution = solve(text, &options);
        let Some(checkpoint) = &solution.checkpoint else {
            return (solution, piece + 1);
        };
        resume = Some(Checkpoint::from_bytes(&checkpoint.to_bytes()).unwrap());
    }
    panic!("the pieces made no progress")
}

#[test]
fn pieces_add_up_to_the_same_verdict() {
    for (side, expected) in [(8.5, Status::Infeasible), (8.5327, Status::Placed)] {
        let (solution, pieces) = in_pieces(&discs_in_square(17, side), |_| proof(400));
        assert!(
            solution.status == expected && pieces > 2,
            "{side}: {:?} in {pieces}",
            solution.status
        );
    }
}

#[test]
fn the_filter_and_the_rules_may_change_between_pieces() {
    let options = |piece: usize| {
        let mut options = without(
            &[PruningRule::DiscOutlines, PruningRule::ALL[piece % 4]][..piece.min(1) + 1],
            proof(64),
        );
        options.filter = [Filter::Auto, Filter::Hc4, Filter::Sweep][piece % 3];
        options
    };
    for (side, expected) in [(5.7, Status::Infeasible), (5.733, Status::Placed)] {
        let (solution, pieces) = in_pieces(&discs_in_square(7, side), options);
        assert!(
            solution.status == expected && (pieces > 1 || expected == Status::Placed),
            "{side}: {:?} in {pieces}",
            solution.status
        );
    }
}

#[test]
fn a_wide_gap_does_not_count_for_a_narrow_one() {
    let text = "minimize = 's'\nunknowns = { s = [0, 99] }\ncontainer = { shape = 'box', size = ['s', 's'] }\nobject = [{ shape = 'ball', radius = 1, count = 11 }]";
    let (solution, pieces) = in_pieces(text, |piece| {
        let mut options = proof(if piece < 3 { 200 } else { 4_000 });
        options.gap = if piece < 3 { 0.01 } else { 1e-5 };
        options
    });
    assert!(solution.status == Status::Optimal && pieces > 3 && solution.gap() <= Some(1e-5));
    assert!(solution.bound.unwrap() <= number("7.022509503431"));
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused() {
    let mut options = proof(80);
    options.keep_checkpoint = true;
    let checkpoint = solve(&discs_in_square(17, 8.5), &options)
        .checkpoint
        .unwrap();
    let bytes = checkpoint.to_bytes();
    let refusal = |bytes: &[u8]| Checkpoint::from_bytes(bytes).unwrap_err();
    for at in (20..bytes.len() - 1).step_by(bytes.len() / 20) {
        let mut flipped = bytes.clone();
        flipped[at] ^= 1;
        assert_eq!(
            (refusal(&flipped), refusal(&bytes[..at])),
            (CheckpointError::Damaged, CheckpointError::Damaged)
        );
    }
    assert_eq!(refusal(b"{}"), CheckpointError::NotACheckpoint);
    assert_eq!(refusal(b"geost checkpoint 2\n"), CheckpointError::Format(2));

    options.resume = Some(checkpoint);
    let error = geost::solve(&problem(&discs_in_square(17, 8.6)), &options).unwrap_err();
    assert!(matches!(
        error,
        SolveError::Checkpoint(CheckpointError::OtherProblem)
    ));
}
