//! Stands in until the expression crate has its tapes.
use geost_expr::{Expr, Formula};
use geost_interval::Interval;
pub(crate) trait Enclose {
    fn enclose<T>(&self, _: ()) -> Option<Interval> {
        None
    }
}
impl Enclose for Expr {}
#[derive(Default)]
pub(crate) struct FloatScratch;
pub(crate) struct FloatTape;
impl FloatTape {
    pub(crate) fn violation(_: &Formula, _: &[&str]) -> Result<Self, ()> {
        Err(())
    }
    pub(crate) fn value(&self, _: &[f64], _: &mut FloatScratch) -> f64 {
        1.0
    }
}
