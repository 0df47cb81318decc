//! The `geost` command: arguments, progress and messages around the `geost` library.

mod arguments;
mod clock;
mod commands;
mod failure;
mod input;
mod logging;
mod output;
mod progress;
mod signals;
mod summary;

use std::process::ExitCode;

use arguments::Command;
use clap::Parser;

/// The exit codes that scripts rely on.
#[derive(Clone, Copy)]
enum Exit {
    Yes = 0,
    ProvedNo = 1,
    BadInput = 2,
    Unknown = 3,
}

fn main() -> ExitCode {
    let command = Command::parse();
    logging::start(command.common().map_or(0, |common| common.verbose));
    let outcome = match command {
        Command::Solve(arguments) => commands::solve::run(&arguments),
        Command::Nest(arguments) => commands::drawings::nest(&arguments),
        Command::Import(arguments) => commands::drawings::import(&arguments),
        Command::Check(arguments) => commands::check::check(&arguments),
        Command::Draw(arguments) => commands::check::draw(&arguments),
        Command::Prune(arguments) => commands::prune::run(&arguments),
        Command::Verify(arguments) => commands::verify::run(&arguments),
        Command::Shard(arguments) => commands::shard::run(&arguments),
        Command::Pave(arguments) => commands::pave::run(&arguments),
        Command::Roots(arguments) => commands::roots::run(&arguments),
        Command::Example { name } => commands::shipped::example(name.as_deref()),
        Command::Schema => commands::shipped::schema(),
        Command::Completions { shell } => commands::shipped::completions(shell),
    };
    ExitCode::from(outcome.unwrap_or_else(failure::Failure::report) as u8)
}
