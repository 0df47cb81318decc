//! Proofs that a box holds exactly one root.
//!
//! Krawczyk's operator (1969) is `K(X) = c - Y f(c) + (I - Y J(X)) (X - c)`. Every root in `X`
//! lies in `K(X)`, and if that is interior to `X` there is exactly one. The box is found by Rump's
//! inflation (1980). The tapes give `J(X)` only where `f` is defined and Lipschitz on all of `X`,
//! so no pole or jump can pass for a root.

use geost_expr::{Scratch, Tape};
use geost_interval::{Interval, Round, Scalar};

use crate::tuning::{INFLATIONS, REFINEMENTS};

/// As many equations `tape == 0` as `free` unknowns. What is proved holds for every value that the
/// box gives the other unknowns.
pub(crate) struct Krawczyk<'a, T: Scalar> {
    pub tapes: Vec<&'a Tape<T>>,
    pub free: &'a [usize],
}

/// The only root in `region` lies in `enclosure`, which is interior to it.
#[derive(Clone, Debug)]
pub(crate) struct Isolated<T: Scalar> {
    pub enclosure: Vec<Interval<T>>,
    pub region: Vec<Interval<T>>,
}

/// The columns and entries of one row that are not zero.
type SparseRow<T> = Vec<(usize, Interval<T>)>;

impl<T: Scalar> Krawczyk<'_, T> {
    /// Looks for a region that holds `sides` and exactly one root.
    pub fn isolate(&self, sides: &[Interval<T>]) -> Option<Isolated<T>> {
        let (mut region, scratch) = (sides.to_vec(), &mut Scratch::default());
        for round in 1..=INFLATIONS {
            for &index in self.free {
                region[index] = inflated(&region[index].hull(&sides[index]), round);
            }
            let image = self.image(&region, scratch)?;
            if (self.free.iter()).all(|&index| image[index].is_interior(&region[index])) {
                let enclosure = self.refine(image);
                return Some(Isolated { enclosure, region });
            }
            region = image;
        }
        None
    }

    /// Narrows a box for as long as that pays, and keeps its roots.
    pub fn refine(&self, mut sides: Vec<Interval<T>>) -> Vec<Interval<T>> {
        let scratch = &mut Scratch::default();
        for _ in 0..REFINEMENTS {
            let Some(image) = self.image(&sides, scratch) else {
                break;
            };
            let mut has_paid = false;
            for &index in self.free {
                let narrower = sides[index].intersection(&image[index]);
                let twice = narrower.width().add_round(&narrower.width(), Round::Up);
                has_paid |= twice < sides[index].width() && !is_negligible(&narrower);
                sides[index] = narrower;
            }
            if !has_paid {
                break;
            }
        }
        sides
    }

    /// `None` where the operator does not exist, or plainly cannot contract.
    fn image(&self, sides: &[Interval<T>], scratch: &mut Scratch<T>) -> Option<Vec<Interval<T>>> {
        let mut centre = sides.to_vec();
        for &index in self.free {
            let side = Some(&sides[index]).filter(|side| side.is_bounded())?;
            centre[index] = Interval::point(side.mid()).non_empty()?;
        }
        let jacobian = self.jacobian(sides, scratch)?;
        let residuals = (self.tapes.iter()).map(|tape| tape.evaluate_defined(&centre, scratch));
        let residuals: Vec<_> = residuals.collect::<Option<_>>()?;
        let steps: Vec<_> = self.free.iter().map(|&i| &sides[i] - &centre[i]).collect();
        let mut image = centre;
        for (place, weights) in inverse(&jacobian)?.into_iter().enumerate() {
            let precision = steps[place].precision();
            let mut shift = Interval::point(T::zero_at(precision));
            let mut row = vec![shift.clone(); steps.len()];
            row[place] = Interval::point(T::one_at(precision));
            for ((weight, entries), residual) in weights.into_iter().zip(&jacobian).zip(&residuals)
            {
                let weight = Interval::point(weight).non_empty()?;
                shift -= &weight * residual;
                for (column, entry) in entries {
                    row[*column] -= &weight * entry;
                }
            }
            (row[place].mag() < T::one_at(precision)).then_some(())?;
            let shift = (row.iter().zip(&steps)).fold(shift, |sum, (a, b)| sum + a * b);
            image[self.free[place]] += shift.non_empty()?;
        }
        Some(image)
    }

    fn jacobian(
        &self,
        sides: &[Interval<T>],
        scratch: &mut Scratch<T>,
    ) -> Option<Vec<SparseRow<T>>> {
        let mut gradient = sides.to_vec();
        let row = |tape: &&Tape<T>| {
            tape.generalized_gradient(sides, &mut gradient, scratch)?;
            let entries = self.free.iter().map(|&i| gradient[i].clone()).enumerate();
            let row: SparseRow<T> = entries.filter(|x| !x.1.mag().equals_zero()).collect();
            (row.iter().all(|(_, x)| x.mag().is_finite())).then_some(row)
        };
        self.tapes.iter().map(row).collect()
    }
}

/// Whether a side closes in on zero, and has passed twice the digits that there are.
fn is_negligible<T: Scalar>(side: &Interval<T>) -> bool {
    let one = T::one_at(side.precision());
    let epsilon = one.next_up().sub_round(&one, Round::Up);
    side.contains_zero() && side.mag() < epsilon.mul_round(&epsilon, Round::Up)
}

/// Each round adds more, since rounding moves the image about by its own width.
fn inflated<T: Scalar>(side: &Interval<T>, round: usize) -> Interval<T> {
    let number = |value| T::from_f64(value, side.precision(), Round::Up);
    let margin = side
        .width()
        .mul_round(&number(0.25 * round as f64), Round::Up);
    let margin = margin.greater(&number(1e-150));
    let wider = side + Interval::new(margin.negated(), margin);
    Interval::new(wider.lo().next_down(), wider.hi().next_up())
}

/// About the inverse of the midpoint, by Gauss-Jordan elimination at the working precision.
fn inverse<T: Scalar>(jacobian: &[SparseRow<T>]) -> Option<Vec<Vec<T>>> {
    let size = jacobian.len();
    let mut rows = Vec::with_capacity(size);
    for (index, entries) in jacobian.iter().enumerate() {
        let largest = entries
            .iter()
            .map(|x| x.1.mag())
            .reduce(|a, b| a.greater(&b))?;
        let precision = largest.precision();
        let mut row = vec![T::zero_at(precision); 2 * size];
        for (column, entry) in entries {
            row[*column] = entry.mid().div_round(&largest, Round::Up);
        }
        row[size + index] = T::one_at(precision).div_round(&largest, Round::Up);
        rows.push(row);
    }
    for column in 0..size {
        let larger = |a: usize, b: usize| {
            if rows[b][column].abs() > rows[a][column].abs() {
                b
            } else {
                a
            }
        };
        let best = (column..size).reduce(larger)?;
        rows.swap(column, best);
        let mut pivot_row = std::mem::take(&mut rows[column]);
        let pivot = Some(pivot_row[column].clone()).filter(|x| !x.equals_zero())?;
        (pivot_row.iter_mut()).for_each(|x| *x = x.div_round(&pivot, Round::Up));
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[column].clone();
            if !factor.equals_zero() {
                for (x, by) in row.iter_mut().zip(&pivot_row).skip(column) {
                    *x = x.sub_round(&factor.mul_round(by, Round::Up), Round::Up);
                }
            }
        }
        rows[column] = pivot_row;
    }
    Some(
        rows.into_iter()
            .map(|mut row| row.split_off(size))
            .collect(),
    )
}
