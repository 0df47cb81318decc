//! The choices that a sweep leaves open.

/// How the covered part of the domain is remembered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Algorithm 1 of the paper. Memory is constant, but each strip is covered from scratch.
    Strips,
    /// What is not yet covered is kept as boxes in a heap, so nothing is covered twice. Memory
    /// grows with the steps.
    #[default]
    Frontier,
}

/// Which box is used when several inflaters forbid the anchor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// The first that passes the floor. Steps are cheaper, but under a fine floor the sweep
    /// creeps along the boundary of one constraint where another would carry it far.
    First,
    /// The one that covers most of the working area, as in the paper. Steps are fewer.
    #[default]
    Largest,
}

/// Settings of a [`Sweeper`](crate::Sweeper). None of them can cost a solution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// How the covered part is remembered.
    pub method: Method,
    /// Which of several boxes is used.
    pub pick: Pick,
    /// A box is dropped if it stops short of the working area on a side narrower than this. Sides
    /// that span the area, and sides on a grid, are progress however thin they are.
    pub floor: f64,
    /// The floor as a share of the domain's width on each bounded side. The greater floor counts.
    pub relative_floor: f64,
    /// Most boxes spent on one bound.
    pub max_steps: u64,
    /// Most times that a bound, or a group of a [`Fixpoint`](crate::Fixpoint), is swept again.
    pub max_rounds: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            pick: Pick::default(),
            floor: 0.0,
            relative_floor: 1e-6,
            max_steps: 100_000,
            max_rounds: 64,
        }
    }
}
