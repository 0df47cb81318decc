//! Narrowing a box without losing a solution.

mod newton;
mod propagate;
mod shave;

use geost_expr::{Scratch, Truth};
use geost_interval::{Interval, Round, Scalar};

use self::newton::Newton;
pub(crate) use self::propagate::Propagator;
use self::shave::Shaver;
use crate::branch::Brancher;
use crate::network::Network;
use crate::tuning::{NEWTON_ENTRIES, NEWTON_STEPS, WORTHWHILE_GAIN};

/// Propagation, Newton steps and shaving. `None` from a method proves that the box has no solution.
#[derive(Clone, Debug)]
pub(crate) struct Contractor<T: Scalar> {
    pub propagator: Propagator<T>,
    newton: Newton<T>,
    shaver: Shaver<T>,
    before: Vec<Interval<T>>,
    scratch: Scratch<T>,
}

/// The mean share of its width that each side of `old` has lost in `new`.
pub(crate) fn gain<T: Scalar>(old: &[Interval<T>], new: &[Interval<T>]) -> f64 {
    let width = |x: &Interval<T>| x.width().to_f64(Round::Up);
    let shares = old.iter().zip(new).map(|(a, b)| 1.0 - width(b) / width(a));
    shares.filter(|share| *share > 0.0).sum::<f64>() / old.len().max(1) as f64
}

impl<T: Scalar> Contractor<T> {
    pub fn new(network: &Network<T>) -> Self {
        Self {
            propagator: Propagator::new(network),
            newton: Newton::new(network),
            shaver: Shaver::new(network),
            before: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    /// All of them, cheapest first. It stops early at a box that is narrow enough to try a proof on.
    /// `stop` cuts a long shaving short, which only leaves the box wider.
    pub fn contract(
        &mut self,
        network: &Network<T>,
        brancher: &mut Brancher,
        values: &mut [Interval<T>],
        stop: &dyn Fn() -> bool,
    ) -> Option<()> {
        self.propagator.run_all(network, values)?;
        self.converge(network, values, |values| brancher.is_narrow(values))?;
        if !brancher.is_narrow(values) {
            let order = brancher.ranking(network, values);
            self.remember(network, values);
            (self.shaver).run(network, &mut self.propagator, values, order, stop)?;
            if gain(&self.before, values) > WORTHWHILE_GAIN {
                self.converge(network, values, |values| brancher.is_narrow(values))?;
            }
        }
        let mut strict = network.strict.iter();
        (strict.all(|rule| rule.truth(values, &mut self.scratch) != Truth::False)).then_some(())
    }

    /// Takes Newton steps for as long as they pay, or until `is_done`.
    pub fn converge(
        &mut self,
        network: &Network<T>,
        values: &mut [Interval<T>],
        is_done: impl Fn(&[Interval<T>]) -> bool,
    ) -> Option<()> {
        let rows = network.rows.len();
        if rows * (rows + network.dimension()) > NEWTON_ENTRIES {
            return Some(());
        }
        for _ in 0..NEWTON_STEPS {
            self.remember(network, values);
            self.newton.step(network, &mut self.propagator, values)?;
            self.propagator.run(network, values)?;
            if gain(&self.before, values) < WORTHWHILE_GAIN || is_done(values) {
                break;
            }
        }
        Some(())
    }

    fn remember(&mut self, network: &Network<T>, values: &[Interval<T>]) {
        self.before.clear();
        (self.before).extend_from_slice(&values[..network.dimension()]);
    }
}
