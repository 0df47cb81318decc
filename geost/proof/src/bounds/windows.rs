//! Spans of time over which a load is averaged: the energetic reasoning of cumulative scheduling.

use geost_interval::{Round, Scalar};

use crate::classes::{Class, Timing};
use crate::tuning;

/// For each class, at most the share of the window during which a copy is present.
pub(super) type Window = Vec<f64>;

/// Of `marks` points that divide a length evenly, at most the share that lies inside any open
/// stretch that takes `share` of the length.
pub(super) fn share_of_marks(share: f64, marks: u32) -> f64 {
    let marks = f64::from(marks);
    (share.mul_round(&(marks + 1.0), Round::Down).ceil() - 1.0)
        .max(0.0)
        .div_round(&marks, Round::Down)
}

/// Empty if nothing comes and goes.
pub(super) fn windows(classes: &[Class]) -> Vec<Window> {
    let timings = classes.iter().filter_map(|class| class.timing);
    if timings.clone().next().is_none() {
        return Vec::new();
    }
    let most_ends = (tuning::MOST_WINDOW_SHARES / classes.len())
        .isqrt()
        .clamp(2, tuning::MOST_WINDOW_ENDS);
    let ends = |of: fn(Timing) -> [f64; 2]| {
        let mut times: Vec<f64> = timings
            .clone()
            .flat_map(of)
            .filter(|time| time.is_finite())
            .collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let kept = times.len().min(most_ends);
        (0..kept)
            .map(|rank| times[rank * (times.len() - 1) / (kept - 1).max(1)])
            .collect::<Vec<_>>()
    };
    let openings = ends(|timing| [timing.start.lo(), timing.start.hi()]);
    let closings = ends(|timing| {
        [
            timing.start.lo() + timing.duration,
            timing.start.hi() + timing.duration,
        ]
    });
    let spans = openings
        .iter()
        .flat_map(|&from| closings.iter().rev().map(move |&to| (from, to)))
        .filter(|(from, to)| from < to);
    let mut windows: Vec<Window> = spans
        .map(|(from, to)| {
            classes
                .iter()
                .map(|class| {
                    class
                        .timing
                        .map_or(1.0, |timing| least_share(timing, from, to))
                })
                .collect()
        })
        .collect();
    // Stays that cannot be cut fill the longest window in whole numbers.
    let longest = windows.first().cloned().unwrap_or_default();
    let timed = || {
        longest
            .iter()
            .copied()
            .filter(|share| 0.0 < *share && *share < 1.0)
    };
    for share in [timed().reduce(f64::min), timed().reduce(f64::max)]
        .into_iter()
        .flatten()
    {
        let marks = (1.0 / share + 1e-9).min(1e6) as u32;
        windows.push(
            longest
                .iter()
                .map(|&share| share_of_marks(share, marks))
                .collect(),
        );
    }
    windows.push(
        classes
            .iter()
            .map(|class| f64::from(class.timing.is_none()))
            .collect(),
    );
    windows
}

fn least_share(Timing { start, duration }: Timing, from: f64, to: f64) -> f64 {
    let if_earliest = start
        .lo()
        .add_round(&duration, Round::Down)
        .sub_round(&from, Round::Down);
    let if_latest = to.sub_round(&start.hi(), Round::Down);
    let present = duration.min(if_earliest).min(if_latest).max(0.0);
    present
        .div_round(&to.sub_round(&from, Round::Up), Round::Down)
        .min(1.0)
}
