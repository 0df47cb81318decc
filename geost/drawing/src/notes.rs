//! What was ignored, joined or assumed.

use std::collections::BTreeMap;

use crate::tuning::PLACES;

#[derive(Clone, Default)]
pub(crate) struct Notes {
    lines: Vec<String>,
    tallies: BTreeMap<String, usize>,
    placed: BTreeMap<&'static str, usize>,
}

impl Notes {
    pub(crate) fn say(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    /// Counts towards a line such as `ignored hatches (3)`.
    pub(crate) fn tally(&mut self, what: &str, count: usize) {
        match self.tallies.get_mut(what) {
            Some(sum) => *sum += count,
            None if count > 0 => _ = self.tallies.insert(what.to_owned(), count),
            None => {}
        }
    }

    /// Says the first few of a `kind`, and counts the rest.
    pub(crate) fn place(&mut self, kind: &'static str, line: String) {
        let said = self.placed.entry(kind).or_default();
        *said += 1;
        match *said <= PLACES {
            true => self.say(line),
            false => self.tally(&format!("there are more {kind}"), 1),
        }
    }

    pub(crate) fn into_lines(mut self) -> Vec<String> {
        let tallies = self.tallies.iter();
        (self.lines).extend(tallies.map(|(what, count)| format!("{what} ({count})")));
        self.lines
    }
}

/// A length for a message: six significant digits at most.
///
/// ```
/// assert_eq!(geost_drawing::short(152.39999999999998), "152.4");
/// ```
pub fn short(number: f64) -> String {
    (significant(number, 6) + 0.0).to_string()
}

pub(crate) fn significant(number: f64, digits: usize) -> f64 {
    let rounded = format!("{number:.*e}", digits - 1);
    rounded.parse().unwrap_or(number)
}
