//! The filter against oracles that share no code with it.

mod contacts;
mod grids;
mod oracle;
mod pairs;
mod refutations;
mod sizes;

use geost_interval::Interval;
use geost_model::Problem;
use proptest::test_runner::{Config, RngSeed};

use super::{Domains, Network, Propagator, Settings};
use crate::Filter;

const FILTERS: [Filter; 3] = [Filter::Auto, Filter::Hc4, Filter::Sweep];

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2010),
        failure_persistence: None,
        ..Config::default()
    }
}

fn parse(text: &str) -> Problem {
    text.parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The domains after propagation, or `None` if they were refuted.
fn propagated(network: &Network<'_>, mut domains: Domains, filter: Filter) -> Option<Domains> {
    let mut propagator = Propagator::new(
        network,
        Settings {
            filter,
            ..Settings::default()
        },
    );
    propagator.touch_all();
    propagator.propagate(&mut domains).ok().map(|()| domains)
}

/// The root, with the ranges from `first` on set to these values.
fn fixed(network: &Network<'_>, first: usize, values: &[f64]) -> Domains {
    let mut domains = network.root();
    for (range, &value) in domains.ranges[first..].iter_mut().zip(values) {
        *range = Interval::point(value);
    }
    domains
}
