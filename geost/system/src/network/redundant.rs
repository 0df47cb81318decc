//! Consequences of the rules that propagation would not find by itself.
//!
//! Horner forms (greedy, as in Ceberio and Kreinovich, 2004) repeat fewer unknowns, and stay of
//! use on infinite ranges. Gaussian elimination gives shorter equations.

use std::collections::BTreeMap;

use geost_expr::Relation;
use geost_interval::{Rational, Scalar};
use num_traits::One;

use super::Node;
use super::build::Builder;
use super::curve::Curve;
use super::form::{Form, Slot};
use crate::tuning::{ELIMINATION_WORK, HORNER_FACTORS, HORNER_TERMS, LONGEST_COEFFICIENT};

/// A coefficient, and the positive power of each factor.
type Monomial = (Rational, BTreeMap<Slot, i32>);

/// Adds the consequences, and returns the rules that earlier equations imply.
pub(super) fn add<'a, T: Scalar>(
    builder: &mut Builder<T>,
    stated: &[(usize, Form, Relation)],
    outputs: impl Iterator<Item = (Form, &'a Slot)>,
) -> Vec<usize> {
    for (_, form, relation) in stated {
        if let Some(nested) = nested(builder, form) {
            builder.require(nested, *relation);
        }
    }
    for (form, &slot) in outputs {
        if let Some(mut nested) = nested(builder, &form) {
            nested.add_term(-Rational::one(), slot);
            builder.require(nested, Relation::Eq);
        }
    }
    let equations = stated.iter().filter(|rule| rule.2 == Relation::Eq);
    let (shorter, implied) = eliminate(equations.map(|(index, form, _)| (*index, form)));
    for form in shorter {
        builder.require(form, Relation::Eq);
    }
    implied
}

/// A Horner form, if some terms share a factor.
fn nested<T: Scalar>(builder: &mut Builder<T>, form: &Form) -> Option<Form> {
    if form.terms.len() > HORNER_TERMS {
        return None;
    }
    let terms = form.terms.iter();
    let monomials = terms.map(|(&slot, k)| Some((k.clone(), factors(&builder.nodes, slot)?)));
    let monomials = monomials.collect::<Option<Vec<Monomial>>>()?;
    commonest(&monomials)?;
    let mut nested = horner(builder, monomials);
    nested.constant += &form.constant;
    Some(nested)
}

fn factors<T: Scalar>(nodes: &[Node<T>], slot: Slot) -> Option<BTreeMap<Slot, i32>> {
    let (mut powers, mut pending) = (BTreeMap::new(), vec![slot]);
    for _ in 0..HORNER_FACTORS {
        let Some(slot) = pending.pop() else {
            return Some(powers);
        };
        let (base, power) = match nodes[slot] {
            Node::Product(a, b)
            | Node::Quotient {
                top: a,
                reciprocal: b,
                ..
            } => {
                pending.extend([a, b]);
                continue;
            }
            Node::Curve(Curve::Powi(power @ 1..), base) => (base, power),
            _ => (slot, 1),
        };
        let total: &mut i32 = powers.entry(base).or_default();
        *total = total.checked_add(power)?;
    }
    None
}

/// The factor that most monomials have, if two do.
fn commonest(monomials: &[Monomial]) -> Option<Slot> {
    let mut counts: BTreeMap<Slot, usize> = BTreeMap::new();
    for slot in monomials.iter().flat_map(|(_, powers)| powers.keys()) {
        *counts.entry(*slot).or_default() += 1;
    }
    let (slot, count) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    (count > 1).then_some(slot)
}

fn horner<T: Scalar>(builder: &mut Builder<T>, mut monomials: Vec<Monomial>) -> Form {
    let mut form = Form::default();
    while let Some(base) = commonest(&monomials) {
        let has_base = |monomial: &mut Monomial| monomial.1.contains_key(&base);
        let mut with: Vec<Monomial> = monomials.extract_if(.., has_base).collect();
        let least = with.iter().map(|(_, powers)| powers[&base]).min();
        let least = least.unwrap_or(1);
        for (_, powers) in &mut with {
            powers.entry(base).and_modify(|power| *power -= least);
            powers.retain(|_, power| *power > 0);
        }
        let (scale, inner) = horner(builder, with).normalized();
        let (outer, inner) = (builder.power(base, least), builder.slot_of(inner));
        form.add_term(scale, builder.product(outer, inner));
    }
    for (scale, powers) in monomials {
        let product = powers.into_iter().fold(None, |product, (base, power)| {
            let factor = builder.power(base, power);
            Some(product.map_or(factor, |product| builder.product(product, factor)))
        });
        match product {
            Some(slot) => form.add_term(scale, slot),
            None => form.constant += scale,
        }
    }
    form
}

/// Gauss-Jordan elimination, latest slots first. Returns the rows that came out shorter than they
/// went in, and the equations that came out as `0 == 0`.
fn eliminate<'a>(equations: impl Iterator<Item = (usize, &'a Form)>) -> (Vec<Form>, Vec<usize>) {
    let mut rows: Vec<(Slot, Form, usize)> = Vec::new();
    let (mut shorter, mut implied, mut work) = (Vec::new(), Vec::new(), 0);
    for (index, equation) in equations {
        let mut cancel = |row: &mut Form, pivot: Slot, other: &Form| {
            if let Some(factor) = row.terms.get(&pivot) {
                row.add(&-(factor / &other.terms[&pivot]), other);
                work += other.terms.len();
            }
        };
        let mut row = equation.clone();
        for (pivot, earlier, _) in &rows {
            cancel(&mut row, *pivot, earlier);
        }
        match row.terms.last_key_value() {
            _ if row.bits() > LONGEST_COEFFICIENT => break,
            Some((&pivot, _)) => {
                for (_, earlier, _) in &mut rows {
                    cancel(earlier, pivot, &row);
                }
                rows.push((pivot, row, equation.terms.len()));
            }
            None if row == Form::default() => implied.push(index),
            None => shorter.push(row),
        }
        if work > ELIMINATION_WORK {
            break;
        }
    }
    rows.retain(|(_, row, length)| row.terms.len() < *length);
    shorter.extend(rows.into_iter().map(|(_, row, _)| row));
    (shorter, implied)
}
