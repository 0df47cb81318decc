//! Asks every question a little, and the hard ones again with more steps.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use geost_interval::float_state;
use rayon::prelude::*;

use super::arrangement::{Answer, Arrangement, Question};
use super::findings::Findings;
use crate::tuning::{MOST_OPEN, QUESTION_BATCH, ROUNDS, VERDICT_STEPS};

fn is_clear(answer: &Answer) -> bool {
    matches!(answer.outcome, Ok(None))
}

pub(super) fn run(arrangement: &Arrangement<'_>, findings: &mut Findings<'_>) {
    let deadline = findings.deadline;
    let was_late = AtomicBool::new(false);
    let is_in_time = || {
        !(deadline.has_passed() && {
            was_late.store(true, Relaxed);
            true
        })
    };
    let solids = (0..arrangement.solid_count())
        .into_par_iter()
        .with_min_len(QUESTION_BATCH);
    let ask = |question: Question, steps: u64, measure: bool| {
        (
            question,
            arrangement.answer(question, steps, measure, deadline),
        )
    };
    let mut answers: Vec<(Question, Answer)>;
    if findings.verdict_only {
        let first_not_clear = |placed| {
            let questions = arrangement.questions(placed).take_while(|_| is_in_time());
            questions
                .map(|question| ask(question, VERDICT_STEPS, false))
                .find(|(_, answer)| !is_clear(answer))
        };
        answers = solids
            .find_map_first(|placed| float_state::with_default(|| first_not_clear(placed)))
            .into_iter()
            .collect();
    } else {
        let (clashes, open, room) = (AtomicUsize::new(0), AtomicUsize::new(0), findings.room());
        // Past the limit an open question is dropped, which cannot make the verdict `valid`.
        let is_kept = |(_, answer): &(Question, Answer)| match answer.outcome {
            Ok(None) => false,
            Ok(Some(_)) => clashes.fetch_add(1, Relaxed) < room,
            Err(_) => open.fetch_add(1, Relaxed) < MOST_OPEN,
        };
        let not_clear = |placed| {
            let questions = arrangement
                .questions(placed)
                .take_while(|_| clashes.load(Relaxed) < room && is_in_time());
            questions
                .map(|question| ask(question, ROUNDS[0], true))
                .filter(is_kept)
                .collect::<Vec<_>>()
        };
        answers = solids
            .flat_map_iter(|placed| float_state::with_default(|| not_clear(placed)))
            .collect();
        if open.into_inner() > MOST_OPEN {
            findings.leave_open("too many contacts were hard to decide");
        }
        for steps in &ROUNDS[1..] {
            let hard = answers
                .par_iter_mut()
                .filter(|(_, answer)| answer.wants_more_steps && is_in_time());
            hard.for_each(|entry| {
                *entry = float_state::with_default(|| ask(entry.0, *steps, true))
            });
        }
    }
    if was_late.into_inner() {
        findings.run_out_of_time();
    }
    answers.sort_by_key(|(question, _)| *question);
    for (question, answer) in answers {
        arrangement.report(question, answer.outcome, findings);
    }
}
