//! Many formulas over many variables.

use std::collections::HashMap;

use geost_expr::{Formula, FormulaNode};
use geost_inner_inflate::BuildError;
use geost_interval::{Interval, Scalar};

use super::FormulaConstraint;
use super::groups::{Incidence, union};
use crate::{Fixpoint, Group, Inflater, Observer, Outcome, Sweeper};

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
    fixpoint: Fixpoint<Vec<FormulaConstraint<T>>, T>,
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

    /// Narrows `domains`, one for each variable. No solution is ever removed.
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

    /// The groups, in the order that [`Observer::entered`] counts them.
    pub fn groups(&self) -> &[Group<Vec<FormulaConstraint<T>>>] {
        self.fixpoint.groups()
    }
}

/// The formulas with their conjunctions taken apart, so that each member goes only where it matters.
struct Parts<'a> {
    formulas: Vec<&'a Formula>,
    names: Vec<&'a str>,
    positions: HashMap<&'a str, usize>,
    incidence: Incidence,
}

impl<'a> Parts<'a> {
    fn new(formulas: &'a [Formula], variables: &'a [impl AsRef<str>]) -> Result<Self, SystemError> {
        let names: Vec<&str> = variables.iter().map(AsRef::as_ref).collect();
        let mut positions = HashMap::new();
        for (position, &name) in names.iter().enumerate() {
            if positions.insert(name, position).is_some() {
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
        let mut is_contradictory = false;
        for (formula, scope) in self.formulas.iter().zip(&self.incidence.scopes) {
            if scope.is_empty() {
                let mut constant = FormulaConstraint::<T>::new(formula, &[""; 0], precision)?;
                is_contradictory |= constant.inflate(&[], &mut []);
            }
        }
        let groups = groups.into_iter().map(|swept| self.group(swept, precision));
        Ok(System {
            sweeper: Sweeper::default(),
            fixpoint: Fixpoint::new(groups.collect::<Result<_, _>>()?),
            is_contradictory,
        })
    }

    fn group<T: Scalar>(
        &self,
        swept: Vec<usize>,
        precision: T::Precision,
    ) -> Result<Group<Vec<FormulaConstraint<T>>>, BuildError> {
        let formulas = self.incidence.formulas_of(&swept);
        let mut held = union(formulas.iter().map(|&f| &self.incidence.scopes[f][..]));
        held.retain(|variable| !swept.contains(variable));
        let names: Vec<&str> = swept.iter().chain(&held).map(|&v| self.names[v]).collect();
        let constraints = formulas
            .iter()
            .map(|&formula| FormulaConstraint::new(self.formulas[formula], &names, precision));
        let constraints = constraints.collect::<Result<_, _>>()?;
        Ok(Group::new(swept, held, constraints))
    }
}

/// The positions of these names, in rising order, each once.
fn indices(
    positions: &HashMap<&str, usize>,
    names: &[impl AsRef<str>],
) -> Result<Vec<usize>, SystemError> {
    let found = names.iter().map(AsRef::as_ref).map(|name| {
        let unknown = || SystemError::UnknownVariable(name.to_owned());
        positions.get(name).copied().ok_or_else(unknown)
    });
    Ok(union([&found.collect::<Result<Vec<_>, _>>()?[..]]))
}
