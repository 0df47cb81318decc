//! The traits that the released types had, auto traits among them. The compiler is the judge.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use geost::file::{FileError, FileFault, Location, Source};
use geost::*;
use geost_expr as expr;
use geost_inner_inflate as inflate;
use geost_interval as interval;
use geost_sweep as sweep;

macro_rules! have {
    ([$($bounds:tt)*] $($kind:ty),* $(,)?) => {
        const _: () = {
            const fn has<T: $($bounds)*>() {}
            $(has::<$kind>();)*
        };
    };
}

trait Plain: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Plain for T {}

have!([Plain + Clone] Checkpoint, Condition, Measure, Object, Problem, Solution, Source);
have!([Plain + Clone + Default] CheckOptions, Interrupt, Progress, PruneOptions, SolveOptions);
have!([Plain + Clone + PartialEq] Report, TraceBox, Violation);
have!([Plain + Clone + PartialEq + Default] Pruned, Trace);
have!([Plain + Clone + Eq] Bounds, Domain, Location, Placement, Shape, Step);
have!([Plain + Clone + Eq + Default] Layout, Place);
have!([Plain + Clone + Eq + Hash + Display] CopyOf, Expr, Formula, Rational);
have!([Plain + Copy] Pose<'static>, Poses<'static>);
have!([Plain + Copy + PartialEq + Default] Stats, Tuning);
have!([Plain + Copy + Eq] FileFault, ModelFault, TraceKind, ViolationKind);
have!([Plain + Copy + Eq + Default] Filter, Strategy);
have!([Plain + Copy + Eq + Display] PruningRule, Status, Verdict);
have!([Plain + Copy + Eq + Hash] AxisTurn, PruningRule);
have!([Debug + Default + Unpin] ProblemBuilder);
have!([Plain + Error + From<CheckpointError>] SolveError);
have!([Plain + Error + Clone + Eq] CheckError, CheckpointError, FileError, ModelError, PruneError);
have!([std::str::FromStr<Err = FileError>] Layout, Problem);

have!([Plain + Copy + Eq + Hash] interval::Interval, interval::Round, interval::Overlap);
have!([Plain + Copy + Eq + Hash] interval::Elementary, expr::Instruction);
have!([Plain + Copy + Ord + Hash] expr::UnaryOp, expr::BinaryOp, expr::Relation, expr::Truth);
have!([Plain + Copy + Ord] interval::InstructionPath, sweep::Outcome);
have!([Plain + Clone + Eq] interval::IntervalBox, expr::Clause, expr::exact::Value);
have!([Plain + Clone] expr::Tape, expr::FormulaTape, expr::FloatTape, expr::Comparison);
have!([Plain + Clone] inflate::FormulaInflater, sweep::Grid, sweep::WorkingArea);
have!([Plain + Clone] sweep::formula::System, sweep::formula::FormulaConstraint);
have!([Plain + Clone + Default] expr::Scratch, expr::FloatScratch, inflate::Scratch);
have!([Plain + Clone + Default] sweep::Sweeper, sweep::Axis, sweep::Settings);
have!([Plain + Error + Clone + Eq] interval::IntervalError, interval::slices::LengthMismatch);
have!([Plain + Error + Clone + Eq] expr::ParseError, expr::ParseErrorKind, expr::CompileError);
have!([Plain + Error + Clone + Eq] inflate::BuildError, sweep::formula::SystemError);
