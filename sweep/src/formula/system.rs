//! Many formulas over many variables.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use geost_expr::{Formula, FormulaNode, normal_name};
use geost_inner_inflate::{BuildError, FormulaInflater, Scratch};
use geost_interval::{Interval, Scalar};

use super::groups::{Incidence, union};
use super::members::{Member, Members};
use crate::{Fixpoint, Group, Observer, Outcome, Sweeper};

/// Why a [`System`] could not be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SystemError {
    /// A formula or a group names a variable that is not listed.
    #[error("the variable `{0}` is not listed")]
    UnknownVariable(String),
    /// A name is listed twice.
    #[error("the variable `{0}` is listed twice")]
    RepeatedVariable(String),
    /// A formula has no inflater.
    #[error(transparent)]
    Formula(#[from] BuildError),
}

/// Formulas that must all hold, swept over small groups of variables until nothing more moves.
///
/// A group is swept with every formula that reads one of its variables. The other variables of
/// those formulas are held at their whole domains.
#[derive(Clone, Debug)]
pub struct System<T: Scalar = f64> {
    /// Its settings and its axes, one for each variable, apply to [`prune`](Self::prune).
    pub sweeper: Sweeper<T>,
    fixpoint: Fixpoint<Members<T>, T>,
    /// Whether a formula without variables is proved false.
    is_contradictory: bool,
}

impl<T: Scalar> System<T> {
    /// Sweeps together up to three variables that share formulas. The precision is `()` for `f64`.
    pub fn new(
        formulas: &[Formula],
        variables: &[impl AsRef<str>],
        precision: T::Precision,
    ) -> Result<Self, SystemError> {
        let parts = Parts::new(formulas, variables)?;
        parts.assemble(parts.incidence.groups(), precision)
    }

    /// Sweeps the given groups, such as the coordinates of each object. A variable in no group
    /// keeps its domain.
    pub fn with_groups<Name: AsRef<str>>(
        formulas: &[Formula],
        variables: &[Name],
        groups: &[impl AsRef<[Name]>],
        precision: T::Precision,
    ) -> Result<Self, SystemError> {
        let parts = Parts::new(formulas, variables)?;
        let groups = groups
            .iter()
            .map(|group| indices(&parts.positions, group.as_ref()));
        parts.assemble(groups.collect::<Result<_, _>>()?, precision)
    }

    /// Narrows `domains`, one for each variable. No solution is ever removed. If there are too few
    /// domains, the groups that read a missing one are passed over.
    pub fn prune(&mut self, domains: &mut [Interval<T>]) -> Outcome {
        self.prune_observed(domains, &mut ())
    }

    /// Like [`prune`](Self::prune), with an observer that sees each box and can stop the sweep.
    pub fn prune_observed(
        &mut self,
        domains: &mut [Interval<T>],
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Outcome {
        if self.is_contradictory {
            for domain in domains {
                *domain = Interval::empty(domain.precision());
            }
            return Outcome::Empty;
        }
        self.fixpoint.run(&mut self.sweeper, domains, observer)
    }

    /// For each group, in the order that [`Observer::entered`] counts them, the variable behind
    /// each dimension of its boxes.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.fixpoint.groups().iter().map(Group::variables)
    }
}

/// The formulas with their conjunctions taken apart, so that each member goes only where it matters.
struct Parts<'a> {
    formulas: Vec<&'a Formula>,
    names: Vec<&'a str>,
    positions: HashMap<Cow<'a, str>, usize>,
    incidence: Incidence,
}

impl<'a> Parts<'a> {
    fn new(formulas: &'a [Formula], variables: &'a [impl AsRef<str>]) -> Result<Self, SystemError> {
        let names: Vec<&str> = variables.iter().map(AsRef::as_ref).collect();
        let mut positions = HashMap::new();
        for (position, &name) in names.iter().enumerate() {
            if positions.insert(normal_name(name), position).is_some() {
                return Err(SystemError::RepeatedVariable(name.to_owned()));
            }
        }
        let members = |formula: &'a Formula| match formula.node() {
            FormulaNode::And(members) => members,
            _ => std::slice::from_ref(formula),
        };
        let formulas: Vec<&Formula> = formulas.iter().flat_map(members).collect();
        let scopes = formulas
            .iter()
            .map(|formula| indices(&positions, &formula.variables()));
        let incidence = Incidence::new(scopes.collect::<Result<_, _>>()?, names.len());
        Ok(Self {
            formulas,
            names,
            positions,
            incidence,
        })
    }

    fn assemble<T: Scalar>(
        &self,
        groups: Vec<Vec<usize>>,
        precision: T::Precision,
    ) -> Result<System<T>, SystemError> {
        let (mut inflaters, mut is_contradictory) = (Vec::new(), false);
        for (formula, scope) in self.formulas.iter().zip(&self.incidence.scopes) {
            let names: Vec<&str> = scope.iter().map(|&variable| self.names[variable]).collect();
            let inflater = FormulaInflater::new(formula, &names, precision)?;
            is_contradictory |=
                scope.is_empty() && inflater.forbidden(&[], &mut [], &mut Scratch::default());
            inflaters.push(Arc::new(inflater));
        }
        let groups = groups
            .into_iter()
            .map(|swept| self.group(swept, &inflaters));
        Ok(System {
            sweeper: Sweeper::default(),
            fixpoint: Fixpoint::new(groups.collect()),
            is_contradictory,
        })
    }

    /// `swept` is in rising order.
    fn group<T: Scalar>(
        &self,
        swept: Vec<usize>,
        inflaters: &[Arc<FormulaInflater<T>>],
    ) -> Group<Members<T>> {
        let formulas = self.incidence.formulas_of(&swept);
        let mut held = union(formulas.iter().map(|&f| &self.incidence.scopes[f][..]));
        held.retain(|variable| swept.binary_search(variable).is_err());
        let dimension = |variable: &usize| {
            let among_held = |_| swept.len() + held.partition_point(|other| other < variable);
            swept.binary_search(variable).unwrap_or_else(among_held)
        };
        let members = formulas.iter().map(|&formula| Member {
            inflater: Arc::clone(&inflaters[formula]),
            dimensions: self.incidence.scopes[formula]
                .iter()
                .map(dimension)
                .collect(),
        });
        let members = Members::new(members.collect());
        Group::new(swept, held, members)
    }
}

/// The positions of these names, in rising order, each once.
fn indices(
    positions: &HashMap<Cow<'_, str>, usize>,
    names: &[impl AsRef<str>],
) -> Result<Vec<usize>, SystemError> {
    let found = names.iter().map(AsRef::as_ref).map(|name| {
        let unknown = || SystemError::UnknownVariable(name.to_owned());
        positions
            .get(normal_name(name).as_ref())
            .copied()
            .ok_or_else(unknown)
    });
    Ok(union([&found.collect::<Result<Vec<_>, _>>()?[..]]))
}
