//! Which parts go in which containers, and how two such plans compare.

use std::sync::Arc;

use geost_model::{Container, InspectProblem, Layout};

use crate::bin::Bin;
use crate::job::Job;
use crate::parts::Parts;
use crate::tuning;

#[derive(Clone, Debug)]
pub struct Plan {
    /// Each layout, and how many containers have it.
    pub bins: Vec<(Arc<Bin>, usize)>,
    /// The parts that are in none.
    pub left: Parts,
    /// How many containers of each kind are not used.
    pub spare: Vec<usize>,
}

/// Some containers in place of others. Parts come from, and go to, those that are left.
#[derive(Debug, Default)]
pub struct Exchange {
    pub old: Vec<Arc<Bin>>,
    pub new: Vec<Arc<Bin>>,
}

/// Figures to be made least, the most important first.
#[derive(Clone, Copy, Debug)]
pub struct Rank([f64; 4]);

impl Rank {
    /// Sums of the same terms may differ in their last digits, so near figures tie.
    pub fn beats(self, other: Self) -> bool {
        let differ = |(a, b): &(f64, f64)| (a - b).abs() > tuning::TIE * a.abs().min(b.abs());
        (self.0.into_iter().zip(other.0).find(differ)).is_some_and(|(own, other)| own < other)
    }
}

impl Plan {
    pub fn empty(job: &Job<'_>) -> Self {
        Self {
            bins: Vec::new(),
            left: job.demand.clone(),
            spare: job.kinds.iter().map(|kind| kind.count).collect(),
        }
    }

    /// The plan of a layout that is known to be valid.
    pub fn of(job: &Job<'_>, layout: &Layout) -> Self {
        let mut plan = Self::empty(job);
        for load in job.problem.loads(layout).unwrap_or_default() {
            let placements = load
                .placements
                .iter()
                .map(|&index| &layout.placements[index]);
            if let Some(bin) = Bin::new(job, load.stock, placements) {
                plan.add(&bin, 1);
            }
        }
        plan
    }

    /// Adds a layout up to `most` times, as parts and stock allow. Returns how often.
    pub fn add(&mut self, bin: &Arc<Bin>, most: usize) -> usize {
        let times = most
            .min(self.spare[bin.kind])
            .min(self.left.times(&bin.parts));
        if times > 0 {
            self.left.remove(&bin.parts, times);
            self.spare[bin.kind] -= times;
            match self.position(bin) {
                Some(index) => self.bins[index].1 += times,
                None => self.bins.push((bin.clone(), times)),
            }
        }
        times
    }

    fn position(&self, bin: &Arc<Bin>) -> Option<usize> {
        self.bins.iter().position(|(own, _)| Arc::ptr_eq(own, bin))
    }

    /// Empties one container that has this layout. `None` if there is none.
    pub fn remove(&mut self, bin: &Arc<Bin>) -> Option<()> {
        let index = self.position(bin)?;
        self.bins[index].1 -= 1;
        if self.bins[index].1 == 0 {
            self.bins.remove(index);
        }
        self.left.add(&bin.parts, 1);
        self.spare[bin.kind] += 1;
        Some(())
    }

    /// `None` if the plan no longer has what the exchange needs.
    pub fn after(&self, exchange: &Exchange) -> Option<Self> {
        let mut plan = self.clone();
        exchange.old.iter().try_for_each(|bin| plan.remove(bin))?;
        (exchange.new.iter().all(|bin| plan.add(bin, 1) == 1)).then_some(plan)
    }

    /// The number of containers used.
    pub fn len(&self) -> usize {
        self.bins.iter().map(|(_, times)| times).sum()
    }

    /// The sum of a figure over the containers used.
    pub fn total(&self, figure: impl Fn(&Bin) -> f64) -> f64 {
        let terms = self
            .bins
            .iter()
            .map(|(bin, times)| figure(bin) * *times as f64);
        terms.fold(0.0, |sum, term| sum + term)
    }

    pub fn cost(&self, job: &Job<'_>) -> f64 {
        self.total(|bin| job.kinds[bin.kind].cost)
    }

    /// Whether it is a layout of the problem.
    pub fn is_complete(&self, job: &Job<'_>) -> bool {
        job.is_selection || self.left.is_empty()
    }

    pub fn emptiest(&self) -> Option<&Arc<Bin>> {
        let bins = self.bins.iter().map(|(bin, _)| bin);
        bins.max_by(|a, b| fuller_first(a, b))
    }

    /// The used length of the emptiest container.
    pub fn last_length(&self) -> f64 {
        self.emptiest().map_or(0.0, |bin| bin.used_length)
    }

    /// The sum of the squares of the utilisations, which rises as parts gather in full containers
    /// (Falkenauer, 1996).
    fn concentration(&self, job: &Job<'_>) -> f64 {
        self.total(|bin| job.kinds[bin.kind].volume * bin.utilisation.powi(2))
    }

    /// As the user ranks plans.
    pub fn rank(&self, job: &Job<'_>) -> Rank {
        let loss = self.left.weigh(&job.losses);
        Rank([
            loss,
            self.cost(job),
            self.last_length(),
            -self.concentration(job),
        ])
    }

    /// As the search does: a plan is promising if a container is nearly empty.
    pub fn promise(&self, job: &Job<'_>) -> Rank {
        let Rank([loss, cost, length, spread]) = self.rank(job);
        Rank([loss, cost, spread, length])
    }

    /// With the fullest container first, and the copies of each object numbered through.
    pub fn layout(&self, job: &Job<'_>) -> Layout {
        let mut bins: Vec<_> = self.bins.iter().collect();
        bins.sort_by(|a, b| fuller_first(&a.0, &b.0));
        let bins = bins
            .into_iter()
            .flat_map(|(bin, times)| std::iter::repeat_n(bin, *times));
        let (mut layout, mut by_object) = (Layout::default(), vec![Vec::new(); job.volumes.len()]);
        for (container, bin) in bins.enumerate() {
            let stock = job.problem.stock()[bin.kind].name();
            layout.containers.push(Container::new(stock));
            for part in &bin.placed {
                let mut placement = part.placement.clone();
                placement.copy = by_object[part.object].len();
                placement.container = Some(container);
                by_object[part.object].push(placement);
            }
        }
        layout.placements = by_object.into_iter().flatten().collect();
        layout
    }
}

fn fuller_first(a: &Bin, b: &Bin) -> std::cmp::Ordering {
    (b.utilisation.total_cmp(&a.utilisation)).then(b.used_length.total_cmp(&a.used_length))
}
