//! The commands and their flags.

mod drawings;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};
pub use drawings::{Import, Nest};

const EPILOGUE: &str = "\
Exit codes:
  0  placed, optimal, enclosed, valid, pruned, complete or paved
  1  proved infeasible or invalid
  2  bad input or usage
  3  unknown: no layout and no proof

To start:
  geost nest part.dxf:40 --sheet 2440x1220 --spacing 3 --cut job.dxf
  geost example                 list the shipped problems
  geost example NAME | geost solve - --svg layout.svg";

/// Places curved objects in space and time, and proves its answers.
#[derive(Parser)]
#[command(name = "geost", version, propagate_version = true, after_help = EPILOGUE, args_override_self = true)]
pub enum Command {
    /// Place the objects, or prove that they cannot be placed
    Solve(Solve),
    /// Nest the parts of drawings and parts lists on sheets
    Nest(Box<Nest>),
    /// Print drawings, parts lists or another program's instance as a problem file
    Import(Import),
    /// Prove or refute a layout from any source
    Check(Judge),
    /// Narrow every domain without losing a solution
    Prune(Prune),
    /// Cover the solutions with boxes, or show where one more copy could go
    Pave(Pave),
    /// Find all solutions of as many equations as unknowns, each proved
    Roots(Prune),
    /// Draw a layout, with violations marked (needs --svg or --cut)
    Draw(Draw),
    /// Replay a certificate that `solve --certificate` wrote
    Verify(Verify),
    /// Cut a proof into files for a job array, run one, or merge them
    #[command(subcommand)]
    Shard(Shard),
    /// List the shipped problems, or print one
    Example {
        /// The problem to print
        name: Option<String>,
    },
    /// Print the JSON Schema of a problem file
    Schema,
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn common(&self) -> Option<&Common> {
        match self {
            Self::Solve(Solve { common, .. })
            | Self::Check(Judge { common, .. })
            | Self::Pave(Pave { common, .. })
            | Self::Draw(Draw {
                judge: Judge { common, .. },
                ..
            })
            | Self::Import(Import { common, .. })
            | Self::Verify(Verify { common, .. })
            | Self::Shard(
                Shard::Split(Split {
                    job: ShardJob { common, .. },
                    ..
                })
                | Shard::Run {
                    job: ShardJob { common, .. },
                    ..
                }
                | Shard::Merge {
                    job: ShardJob { common, .. },
                    ..
                },
            )
            | Self::Roots(Prune { common, .. })
            | Self::Prune(Prune { common, .. }) => Some(common),
            Self::Nest(nest) => Some(&nest.solve.common),
            Self::Example { .. } | Self::Schema | Self::Completions { .. } => None,
        }
    }
}

#[derive(Args)]
pub struct Solve {
    /// The problem, in TOML, JSON or Minibex; - is standard input
    pub problem: PathBuf,
    /// Continue from this layout, which may overlap slightly
    #[arg(long, value_name = "SOLUTION")]
    pub start: Option<PathBuf>,
    /// Limit the work instead of the time: the same seed then gives the same layout
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Resume the proof from this file if it exists, and save an unfinished proof to it
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// Write the best layout and the checkpoint this often during the search; inf is never
    #[arg(long, value_name = "SECONDS", default_value = "25", value_parser = seconds, allow_negative_numbers = true)]
    pub save_every: Duration,
    /// Write the proof of `infeasible` or of the bound, for `geost verify`
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Write the layout at true size for a cutter, as .dxf or .svg; several sheets get numbers
    #[arg(long, value_name = "FILE")]
    pub cut: Option<PathBuf>,
    /// Which searches run
    #[arg(long, value_enum, ignore_case = true, default_value_t = Strategy::Both)]
    pub strategy: Strategy,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Judge {
    /// The problem, in TOML, JSON or Minibex; - is standard input
    pub problem: PathBuf,
    /// The layout, in JSON or CSV; - is standard input
    pub solution: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Draw {
    /// Write the layout at true size for a cutter, as .dxf or .svg; several sheets get numbers
    #[arg(long, value_name = "FILE")]
    pub cut: Option<PathBuf>,
    #[command(flatten)]
    pub judge: Judge,
}

#[derive(Args)]
pub struct Prune {
    /// The problem, in TOML, JSON or Minibex; - is standard input
    pub problem: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Verify {
    /// The problem, in TOML, JSON or Minibex; - is standard input
    pub problem: PathBuf,
    /// The certificate; - is standard input
    pub certificate: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(clap::Subcommand)]
pub enum Shard {
    /// Cut the proof, or one of its shards, into files
    Split(Split),
    /// Advance one shard in place: exit 0 when it is finished, 3 when time ran out
    Run {
        #[command(flatten)]
        job: ShardJob,
        /// The shard
        file: PathBuf,
    },
    /// Give the result that the shards in a folder support
    Merge {
        #[command(flatten)]
        job: ShardJob,
        /// The folder
        dir: PathBuf,
        /// Join the steps of shards that were split with --certified
        #[arg(long, value_name = "FILE")]
        certificate: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct ShardJob {
    /// The problem, in TOML, JSON or Minibex; - is standard input
    pub problem: PathBuf,
    /// The best layout known. With --gap it sets the goal of a split
    #[arg(long, value_name = "SOLUTION")]
    pub start: Option<PathBuf>,
    /// Limit the work instead of the time
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Pave {
    /// The problem, in TOML, JSON or Minibex; - is standard input
    pub problem: PathBuf,
    /// The layout to hold, in JSON or CSV [default: only the pinned objects]
    #[arg(requires = "object")]
    pub solution: Option<PathBuf>,
    /// Pave the poses at which one more copy of this object could join the layout
    #[arg(long, value_name = "NAME")]
    pub object: Option<String>,
    /// At about this many boxes, leave the rest undecided [default: 1000000]
    #[arg(long, value_name = "N")]
    pub max_boxes: Option<usize>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Split {
    #[command(flatten)]
    pub job: ShardJob,
    /// Cut this shard again; in its own folder the parts replace it
    pub file: Option<PathBuf>,
    /// How many files
    #[arg(long, value_name = "K")]
    pub parts: usize,
    /// Their folder
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Keep the steps beside each shard, for `merge --certificate`
    #[arg(long, conflicts_with = "file")]
    pub certified: bool,
}

/// Every command takes all of these, so that a script can pass one set of flags to each.
#[derive(Args)]
pub struct Common {
    /// Print the result as JSON, and nothing else, on standard output
    #[arg(long)]
    pub json: bool,
    /// Write the result as JSON; solve writes placements to a .csv or .tsv file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw a picture
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Give the best answer so far after this long; inf is no limit [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Call a layout optimal when it is this near the proved bound (solve)
    #[arg(long, value_name = "RELATIVE", default_value = "1e-6", value_parser = size, allow_negative_numbers = true)]
    pub gap: f64,
    /// Seed the layout search (solve)
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The sweep's floor: drop narrower forbidden boxes (solve, prune); the width of undecided boxes (pave) [default: follows the domains]
    #[arg(long, value_name = "WIDTH", value_parser = size, allow_negative_numbers = true)]
    pub eps: Option<f64>,
    /// How to narrow domains (solve, prune)
    #[arg(long, value_enum, ignore_case = true, default_value_t = Filter::Auto)]
    pub filter: Filter,
    /// Work in MPFR intervals of this many bits; needs the mpfr feature
    #[arg(long, value_name = "BITS", value_parser = bits)]
    pub precision: Option<u32>,
    /// Print no summary and no progress
    #[arg(short, long)]
    pub quiet: bool,
    /// Log what the engines do on standard error; twice for more
    #[arg(short, long, action = clap::ArgAction::Count)]
    pub verbose: u8,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Filter {
    /// Propagation alone
    Hc4,
    /// The sweep of Chabert and Beldiceanu, as published
    Sweep,
    /// Propagation, then sweeping where it pays
    Auto,
}

impl From<Filter> for geost::Filter {
    fn from(filter: Filter) -> Self {
        match filter {
            Filter::Hc4 => Self::Hc4,
            Filter::Sweep => Self::Sweep,
            Filter::Auto => Self::Auto,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Strategy {
    /// The layout search and the proof take turns
    Both,
    /// Only look for layouts
    Layout,
    /// Only branch and prune
    Proof,
}

impl From<Strategy> for geost::Strategy {
    fn from(strategy: Strategy) -> Self {
        match strategy {
            Strategy::Both => Self::Both,
            Strategy::Layout => Self::Layout,
            Strategy::Proof => Self::Proof,
        }
    }
}

fn not_negative(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(value) if value >= 0.0 => Ok(value.abs()),
        _ if text.contains(',') => Err("write a decimal point, not a comma".to_owned()),
        _ => Err("expected a number that is not negative".to_owned()),
    }
}

fn size(text: &str) -> Result<f64, String> {
    Some(not_negative(text)?)
        .filter(|value| value.is_finite())
        .ok_or_else(|| "must be finite".to_owned())
}

fn seconds(text: &str) -> Result<Duration, String> {
    Ok(Duration::try_from_secs_f64(not_negative(text)?).unwrap_or(Duration::MAX))
}

fn bits(text: &str) -> Result<u32, String> {
    if !cfg!(feature = "mpfr") {
        let advice = "this geost was built without the mpfr feature; install it again with \
                      `cargo install --features mpfr`, which needs m4 and a C compiler";
        return Err(advice.to_owned());
    }
    text.parse()
        .map_err(|_| "expected a number of bits, such as 256".to_owned())
}
