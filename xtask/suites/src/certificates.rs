//! What certificates and shards cost, beside the plain proof of the same claim.

use std::fs::File;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use geost::{
    Object, Problem, Shape, SolveOptions, Status, Strategy, Verification, VerifyOptions, shard,
};

use crate::Settings;
use crate::families::Family;
use crate::row::Row;

/// The family, the count, and the share of the record that is refuted.
const MISSES: [(Family, usize, f64); 5] = [
    (Family::DiscsInSquare, 20, 0.999_999),
    (Family::DiscsInCircle, 15, 0.999_999),
    (Family::DiscsInCircle, 16, 0.999_999),
    (Family::GrowingDiscsInCircle, 12, 0.99),
    (Family::SpheresInCube, 6, 0.99),
];

fn options() -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.strategy, options.threads) = (Strategy::Proof, Some(1));
    options.time_limit = Duration::from_secs(60);
    options
}

fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let started = Instant::now();
    Ok((work()?, started.elapsed().as_secs_f64()))
}

pub fn run(settings: &Settings) -> Result<()> {
    let mut problems = Vec::new();
    for (family, n, share) in MISSES {
        let title = format!("{n} {}, at {share} of the record", family.title());
        problems.push((title, family.fit(n, family.record(n)? * share)?));
    }
    let squares = Object::new("square", Shape::cuboid([1, 1]))
        .count(3)
        .rotate_freely();
    let title = "3 turning unit squares, circle of radius 1.28".to_owned();
    problems.push((
        title,
        Problem::builder()
            .container(Shape::ball(1.28))
            .object(squares)
            .build()?,
    ));
    problems.retain(|(title, _)| settings.wants(title));
    problems
        .iter()
        .try_for_each(|(title, problem)| measure(title, problem))
}

fn measure(title: &str, problem: &Problem) -> Result<()> {
    let refute = |options: &SolveOptions| {
        let solution = geost::solve(problem, options)?;
        ensure!(
            solution.status == Status::Infeasible,
            "{title}: ended {}",
            solution.status
        );
        Ok(solution.stats.nodes)
    };
    let folder = tempfile::tempdir()?;
    let (path, mut writing) = (folder.path().join("certificate"), options());
    writing.certificate = Some(path.clone());
    let (nodes, search) = timed(|| refute(&options()))?;
    let (_, written) = timed(|| refute(&writing))?;
    let (verification, verified) = timed(|| {
        Ok(geost::verify(
            problem,
            File::open(&path)?,
            &VerifyOptions::default(),
        )?)
    })?;
    ensure!(
        matches!(verification, Verification::Valid(_)),
        "{title}: {verification:?}"
    );
    let (merged, in_shards) = timed(|| {
        for path in shard::split(problem, 64, folder.path(), &options())? {
            shard::run(problem, &path, &options())?;
        }
        Ok(shard::merge(problem, folder.path(), &options())?)
    })?;
    ensure!(
        merged.status == Status::Infeasible,
        "{title}: the shards ended {}",
        merged.status
    );
    let work = merged.stats.nodes as f64 / nodes as f64;
    Row::new("Certificates and shards, one thread")
        .cell("Refuted", title)
        .cell("Search, s", format!("{search:.2}"))
        .cell(
            "Writing, times (target 1.5)",
            format!("{:.2}", written / search),
        )
        .cell(
            "Verifying, times (target 3)",
            format!("{:.2}", verified / search),
        )
        .cell("MB", format!("{:.1}", path.metadata()?.len() as f64 / 1e6))
        .cell(
            "64 shards, times the nodes (target 1.3)",
            format!("{work:.2}"),
        )
        .cell("and the time", format!("{:.2}", in_shards / search))
        .met(written <= 1.5 * search && verified <= 3.0 * search && work <= 1.3)
        .print()
}
