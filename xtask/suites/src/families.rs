//! The classic packing families, with their best known figures.

use anyhow::{Context, Result};
use geost::{Measure, Object, Problem, ProblemBuilder, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    DiscsInSquare,
    DiscsInCircle,
    GrowingDiscsInCircle,
    SpheresInCube,
}

impl Family {
    pub fn title(self) -> &'static str {
        match self {
            Self::DiscsInSquare => "discs in a square",
            Self::DiscsInCircle => "discs in a circle",
            Self::GrowingDiscsInCircle => "radii 1..n in a circle",
            Self::SpheresInCube => "spheres in a cube",
        }
    }

    /// The least known side or radius for `n` parts.
    pub fn record(self, n: usize) -> Result<f64> {
        let table = match self {
            Self::DiscsInSquare => include_str!("../records/discs-in-square.tsv"),
            Self::DiscsInCircle => include_str!("../records/discs-in-circle.tsv"),
            Self::GrowingDiscsInCircle => include_str!("../records/growing-discs-in-circle.tsv"),
            Self::SpheresInCube => include_str!("../records/spheres-in-cube.tsv"),
        };
        let figure = table
            .lines()
            .find_map(|line| line.strip_prefix(&format!("{n}\t")));
        Ok(figure
            .with_context(|| format!("no record for {n} {}", self.title()))?
            .parse()?)
    }

    /// Do `n` parts fit a container of this side or radius?
    pub fn fit(self, n: usize, size: f64) -> Result<Problem> {
        Ok(self.parts(n, size.into()).build()?)
    }

    /// The least side or radius for `n` parts, from a range that gives no hint of it.
    pub fn least(self, n: usize) -> Result<Problem> {
        let parts = self.parts(n, "size".into());
        Ok(parts
            .unknown("size", 0, 2 * n * n)
            .minimize("size")
            .build()?)
    }

    fn parts(self, n: usize, size: Measure) -> ProblemBuilder {
        let container = match self {
            Self::DiscsInSquare => Shape::cuboid(vec![size; 2]),
            Self::SpheresInCube => Shape::cuboid(vec![size; 3]),
            Self::DiscsInCircle | Self::GrowingDiscsInCircle => Shape::ball(size),
        };
        let problem = Problem::builder().container(container);
        match self {
            Self::GrowingDiscsInCircle => problem.objects(
                (1..=n).map(|radius| Object::new(format!("r{radius}"), Shape::ball(radius))),
            ),
            _ => problem.object(Object::new("ball", Shape::ball(1)).count(n)),
        }
    }
}
