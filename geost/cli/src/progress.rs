//! One line of progress on standard error, when that is a terminal.

use std::io::{self, IsTerminal};
use std::time::Duration;

use geost::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use crate::summary::numbers::{approximate, grouped};

/// Clears itself when dropped.
pub struct ProgressLine(ProgressBar);

impl ProgressLine {
    pub fn start(activity: &'static str, quiet: bool) -> Self {
        // The log would break into the line.
        if quiet || log::max_level() != log::LevelFilter::Off || !io::stderr().is_terminal() {
            return Self(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3}  {wide_msg}");
        let bar = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
            .with_message(activity);
        bar.enable_steady_tick(Duration::from_millis(120));
        Self(bar)
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }

    pub fn show(&self, progress: &Progress) {
        if self.0.is_hidden() {
            return;
        }
        let mut facts = vec![match (progress.objective, progress.placed) {
            (Some(objective), _) => format!("best {}", approximate(objective)),
            (None, true) => "placed".to_owned(),
            (None, false) => "no layout yet".to_owned(),
        }];
        facts.extend(
            progress
                .bound
                .map(|bound| format!("bound {}", approximate(bound))),
        );
        facts.push(format!(
            "{} steps, {} nodes",
            grouped(progress.stats.steps),
            grouped(progress.stats.nodes)
        ));
        self.0
            .set_message(facts.join("   ") + "   (Ctrl-C keeps the best)");
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.clear();
    }
}
