//! One container with its parts in place.

use std::sync::Arc;

use geost_model::{InspectProblem, Layout, Placement};

use crate::job::Job;
use crate::parts::Parts;

/// Its layout was certified on its own, or is what is left of one that was.
#[derive(Debug)]
pub struct Bin {
    pub kind: usize,
    pub parts: Parts,
    pub utilisation: f64,
    pub used_length: f64,
    /// From left to right, by their right ends.
    pub placed: Vec<Placed>,
}

#[derive(Clone, Debug)]
pub struct Placed {
    pub object: usize,
    /// Its `copy` and `container` mean nothing.
    pub placement: Placement,
    volume: f64,
    right: f64,
}

impl Bin {
    /// `None` if it would be empty.
    pub fn new<'a>(
        job: &Job<'_>,
        kind: usize,
        placements: impl IntoIterator<Item = &'a Placement>,
    ) -> Option<Arc<Self>> {
        let measured = |placement: &Placement| {
            let object = job.problem.object_index(&placement.object)?;
            let (volume, right) = job.sizes.of_placement(object, placement)?;
            Some(Placed {
                object,
                placement: placement.clone(),
                volume,
                right,
            })
        };
        let mut placed: Vec<_> = placements.into_iter().filter_map(measured).collect();
        placed.sort_by(|a, b| a.right.total_cmp(&b.right));
        Self::of(job, kind, placed)
    }

    fn of(job: &Job<'_>, kind: usize, placed: Vec<Placed>) -> Option<Arc<Self>> {
        let sizes = placed.iter().map(|part| (part.volume, part.right));
        let (utilisation, used_length) = job.sizes.use_of(kind, sizes);
        (!placed.is_empty()).then(|| {
            Arc::new(Self {
                kind,
                parts: placed.iter().map(|part| (part.object, 1)).collect(),
                utilisation,
                used_length,
                placed,
            })
        })
    }

    /// The leftmost of its parts that are among `parts`.
    fn among<'a>(&'a self, parts: &'a Parts) -> impl Iterator<Item = (usize, &'a Placed)> {
        let mut seen = std::collections::HashMap::<usize, usize>::new();
        self.placed.iter().filter_map(move |part| {
            let copy = *seen
                .entry(part.object)
                .and_modify(|copy| *copy += 1)
                .or_default();
            (copy < parts.count(part.object)).then_some((copy, part))
        })
    }

    /// With only those of its parts that are among `parts`.
    pub fn keeping(&self, job: &Job<'_>, parts: &Parts) -> Option<Arc<Self>> {
        let kept = self.among(parts).map(|(_, part)| part.clone());
        Self::of(job, self.kind, kept.collect())
    }

    /// As a layout, perhaps incomplete, of `parts` in one container.
    pub fn layout_of(&self, parts: &Parts) -> Layout {
        Layout::new(self.among(parts).map(|(copy, part)| {
            let mut placement = part.placement.clone();
            (placement.copy, placement.container) = (copy, None);
            placement
        }))
    }
}
