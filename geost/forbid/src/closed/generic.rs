//! The closed forms as formulas, for the generic inflater. The kernels are held to these.

use geost_expr::{Expr, Formula};
use geost_inner_inflate::{FormulaInflater, Scratch};
use geost_interval::{Interval, Round, Scalar};
use smallvec::SmallVec;

use super::{InnerFitRegion, NoFitRegion};
use crate::numbers::exact;

/// Each formula is over a position `p`, then the centre `q` and half-size `h` of a box, then a
/// radius `r`. All but `p` are held at their enclosures.
#[derive(Debug)]
pub struct GenericInflater<T: Scalar> {
    apart: FormulaInflater<T>,
    clear: FormulaInflater<T>,
    within: FormulaInflater<T>,
}

impl<T: Scalar> GenericInflater<T> {
    /// Compiles the formulas; `None` if one does not compile.
    pub fn new(dimensions: usize, precision: T::Precision) -> Option<Self> {
        let name = |letter: char, axis: usize| format!("{letter}{axis}");
        let of = |letter, axis| Expr::variable(&name(letter, axis));
        let indexed = "pqh"
            .chars()
            .flat_map(|letter| (0..dimensions).map(move |axis| name(letter, axis)));
        let names: Vec<_> = indexed.chain(["r".to_owned()]).collect();
        let offset = |axis| (of('p', axis) - of('q', axis)).abs();
        let squares = |reach: &dyn Fn(usize) -> Expr| {
            (0..dimensions).fold(Expr::from(0), |sum, axis| sum + reach(axis).max(0).sqr())
        };
        let squared_radius = Expr::variable("r").sqr();
        let compile = |formula: Formula| FormulaInflater::new(&formula, &names, precision).ok();
        Some(Self {
            apart: compile(Formula::any(
                (0..dimensions).map(|axis| offset(axis).ge(of('h', axis))),
            ))?,
            clear: compile(squares(&|axis| offset(axis) - of('h', axis)).ge(&squared_radius))?,
            within: compile(squares(&|axis| offset(axis) + of('h', axis)).le(&squared_radius))?,
        })
    }

    /// Does the work of [`NoFitRegion::inflate`] with a formula.
    pub fn inflate_no_fit(
        &self,
        no_fit: &NoFitRegion<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        let formula = if no_fit.radius.above_zero() {
            &self.clear
        } else {
            &self.apart
        };
        inflate(
            formula,
            [&no_fit.lo, &no_fit.hi],
            &no_fit.radius,
            anchor,
            area,
            scratch,
        )
    }

    /// Does the work of [`InnerFitRegion::inflate`] with a formula.
    pub fn inflate_inner_fit(
        &self,
        inner_fit: &InnerFitRegion<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> bool {
        inner_fit.radius.below_zero()
            || inflate(
                &self.within,
                [&inner_fit.lo, &inner_fit.hi],
                &inner_fit.radius,
                anchor,
                area,
                scratch,
            )
    }
}

fn inflate<T: Scalar>(
    formula: &FormulaInflater<T>,
    [lo, hi]: [&[T]; 2],
    radius: &T,
    anchor: &[Interval<T>],
    area: &mut [Interval<T>],
    scratch: &mut Scratch<T>,
) -> bool {
    if !lo.iter().chain(hi).chain([radius]).all(T::is_finite) {
        return false;
    }
    let (dimensions, half) = (lo.len(), exact::<T>(0.5, radius.precision()));
    let halved = |combine: fn(&T, &T, Round) -> T, k: usize| {
        Interval::new(
            combine(&hi[k], &lo[k], Round::Down),
            combine(&hi[k], &lo[k], Round::Up),
        ) * &half
    };
    let mut at: SmallVec<[Interval<T>; 10]> = anchor[..dimensions].into();
    at.extend((0..dimensions).map(|k| halved(T::add_round, k)));
    at.extend((0..dimensions).map(|k| halved(T::sub_round, k)));
    at.push(Interval::point(radius.clone()));
    let mut all = at.clone();
    all[..dimensions].clone_from_slice(&area[..dimensions]);
    let found = formula.forbidden(&at, &mut all, scratch);
    area[..dimensions].clone_from_slice(&all[..dimensions]);
    found
}
