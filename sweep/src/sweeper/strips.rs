//! Algorithm 1 of Chabert and Beldiceanu, *Sweeping with Continuous Domains*.

use geost_interval::{Interval, Scalar};

use crate::area::Inflation;
use crate::{Inflater, Observer, Sweeper};

impl<T: Scalar> Sweeper<T> {
    /// Covers `domain` strip by strip along `leading`, and cuts each strip off as it is completed.
    pub(crate) fn sweep_strips(
        &mut self,
        domain: &mut [Interval<T>],
        leading: usize,
        inflater: &mut (impl Inflater<T> + ?Sized),
        observer: &mut (impl Observer<T> + ?Sized),
    ) {
        self.whole.clone_from(&self.work.area);
        let dimensions = domain.len();
        'boxes: while self.may_step(observer) {
            let Inflation::Accepted(source) = self.work.inflate(|work| inflater.propose(0, work))
            else {
                return;
            };
            observer.forbidden(source, &self.work.best);
            self.work.snap_best();
            let work = &mut self.work;
            std::mem::swap(&mut work.area, &mut work.best);
            for dimension in (0..dimensions)
                .rev()
                .map(|rank| (rank + leading) % dimensions)
            {
                let whole = &self.whole[dimension];
                let Some(rest) =
                    work.axes[dimension].rest(whole, &work.area[dimension], work.heading)
                else {
                    // Saturated: the next bar spans it again.
                    work.area[dimension] = whole.clone();
                    continue;
                };
                work.area[dimension] = rest.clone();
                if dimension == leading {
                    self.cut(domain, leading, Some(rest), observer);
                }
                continue 'boxes;
            }
            return self.cut(domain, leading, None, observer);
        }
    }
}
