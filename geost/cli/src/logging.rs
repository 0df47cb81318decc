//! Shows the engines' log on standard error.

use std::io::{self, Write};
use std::time::Instant;

use geost::file::printable;
use log::{LevelFilter, Log, Metadata, Record};

struct Logger {
    started: Instant,
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("geost")
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            let engine = record.target().split("::").next().unwrap_or_default();
            let seconds = self.started.elapsed().as_secs_f64();
            let message = record.args().to_string();
            // A closed terminal must not end the search.
            let _ = writeln!(
                io::stderr(),
                "{seconds:8.3} {engine}: {}",
                printable(&message)
            );
        }
    }

    fn flush(&self) {}
}

/// `verbosity` is the number of `-v` flags.
pub fn start(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => LevelFilter::Info,
        _ => LevelFilter::Debug,
    };
    let logger = Box::leak(Box::new(Logger {
        started: Instant::now(),
    }));
    if log::set_logger(logger).is_ok() {
        log::set_max_level(level);
    }
}
