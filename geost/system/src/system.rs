//! Unknowns, the rules that they must meet, and perhaps a cost.

use std::collections::{HashMap, HashSet};

use geost_expr::{CompileError, Expr, Formula, FormulaNode, Node, Relation, UnaryOp};
use geost_interval::{Interval, Scalar};

use crate::SystemError;

/// A real to be chosen from a closed range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unknown {
    /// As rules spell it.
    pub name: String,
    /// Its least value, a constant. `None` is minus infinity.
    pub lower: Option<Expr>,
    /// Its greatest value, a constant. `None` is infinity.
    pub upper: Option<Expr>,
}

impl Unknown {
    /// An unknown from `lower` to `upper`, both included.
    pub fn new(name: impl Into<String>, lower: impl Into<Expr>, upper: impl Into<Expr>) -> Self {
        Self {
            name: name.into(),
            lower: Some(lower.into()),
            upper: Some(upper.into()),
        }
    }

    /// An unknown that may be any real.
    pub fn free(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            lower: None,
            upper: None,
        }
    }

    /// The only value of its range, if both ends are written alike.
    pub(crate) fn only_value(&self) -> Option<&Expr> {
        self.lower.as_ref().filter(|_| self.lower == self.upper)
    }

    /// Encloses the lower end and the upper one. `None` is infinite.
    fn ends<T: Scalar>(&self, precision: T::Precision) -> [Option<Interval<T>>; 2] {
        let enclose = |end: &Expr| {
            end.enclose(precision)
                .unwrap_or(Interval::entire(precision))
        };
        [&self.lower, &self.upper].map(|end| end.as_ref().map(enclose))
    }
}

/// Unknowns with ranges, rules that must all hold, and perhaps a cost to minimise.
///
/// Dimension `i` of a box is unknown `i`. The rule `floor(n) == n` makes `n` an integer.
#[derive(Clone, Debug)]
pub struct System {
    unknowns: Vec<Unknown>,
    rules: Vec<Formula>,
    cost: Option<Expr>,
}

impl System {
    /// A system with no cost. A conjunction counts as one rule for each of its members.
    ///
    /// # Errors
    ///
    /// A name is repeated or missing, or the end of a range is no number.
    pub fn new(
        unknowns: impl IntoIterator<Item = Unknown>,
        rules: impl IntoIterator<Item = Formula>,
    ) -> Result<Self, SystemError> {
        let unknowns: Vec<Unknown> = unknowns.into_iter().collect();
        let mut seen = HashSet::new();
        for unknown in &unknowns {
            if !seen.insert(&unknown.name) {
                return Err(SystemError::RepeatedName(unknown.name.clone()));
            }
            let mut ends = unknown.lower.iter().chain(&unknown.upper);
            if ends.any(|end| end.enclose::<f64>(()).is_none()) {
                return Err(SystemError::Range(unknown.name.clone()));
            }
        }
        let whole = Formula::all(rules);
        let rules = match whole.node() {
            FormulaNode::And(members) => members.clone(),
            _ => vec![whole.clone()],
        };
        let system = Self {
            unknowns,
            rules,
            cost: None,
        };
        system.check_names(whole.variables())?;
        Ok(system)
    }

    /// The same system with a cost. A point at which the cost is undefined is no solution.
    ///
    /// # Errors
    ///
    /// The cost names something that is no unknown.
    pub fn minimizing(mut self, cost: Expr) -> Result<Self, SystemError> {
        self.check_names(cost.variables())?;
        self.cost = Some(cost);
        Ok(self)
    }

    fn check_names(&self, used: Vec<String>) -> Result<(), CompileError> {
        let known: HashSet<&str> = self.names().into_iter().collect();
        let stranger = used.into_iter().find(|name| !known.contains(name.as_str()));
        stranger.map_or(Ok(()), |name| Err(CompileError::UnknownVariable(name)))
    }

    /// The unknowns, in the order given.
    pub fn unknowns(&self) -> &[Unknown] {
        &self.unknowns
    }

    /// Their names, as a tape takes them.
    pub fn names(&self) -> Vec<&str> {
        self.unknowns.iter().map(|x| x.name.as_str()).collect()
    }

    /// The rules: each is a comparison or a disjunction.
    pub fn rules(&self) -> &[Formula] {
        &self.rules
    }

    /// The conjunction of the rules.
    pub fn formula(&self) -> Formula {
        Formula::all(self.rules.iter().cloned())
    }

    /// That each unknown lies in its range.
    pub(crate) fn ranges(&self) -> Formula {
        Formula::all(self.unknowns.iter().flat_map(|unknown| {
            let x = Expr::variable(&unknown.name);
            let lower = unknown.lower.as_ref().map(|end| x.ge(end));
            lower
                .into_iter()
                .chain(unknown.upper.as_ref().map(|end| x.le(end)))
        }))
    }

    /// What is to be made least.
    pub fn cost(&self) -> Option<&Expr> {
        self.cost.as_ref()
    }

    /// For each unknown, whether a rule makes it an integer.
    pub fn integers(&self) -> Vec<bool> {
        let places: HashMap<&str, usize> = self.names().into_iter().zip(0..).collect();
        let mut integers = vec![false; self.unknowns.len()];
        for name in self.rules.iter().filter_map(integer_named_by) {
            integers[places[name]] = true;
        }
        integers
    }

    /// A box that holds every range. It is a little wider where an end is no float.
    pub fn domain<T: Scalar>(&self, precision: T::Precision) -> Vec<Interval<T>> {
        self.rounded_domain(precision, Interval::lo, Interval::hi)
    }

    /// A box within the ranges. A side is empty if its range holds no float.
    pub fn inner_domain<T: Scalar>(&self, precision: T::Precision) -> Vec<Interval<T>> {
        self.rounded_domain(precision, Interval::hi, Interval::lo)
    }

    fn rounded_domain<T: Scalar>(
        &self,
        precision: T::Precision,
        of_lower: fn(&Interval<T>) -> T,
        of_upper: fn(&Interval<T>) -> T,
    ) -> Vec<Interval<T>> {
        let side = |unknown: &Unknown| {
            let [lower, upper] = unknown.ends::<T>(precision);
            let lo = lower.map_or(T::neg_infinity(precision), |end| of_lower(&end));
            let hi = upper.map_or(T::infinity(precision), |end| of_upper(&end));
            Interval::at_least(lo).intersection(&Interval::at_most(hi))
        };
        self.unknowns.iter().map(side).collect()
    }
}

/// The `n` of a rule `floor(n) == n` or `ceil(n) == n`, written either way round.
pub(crate) fn integer_named_by(rule: &Formula) -> Option<&str> {
    let FormulaNode::Compare(left, Relation::Eq, right) = rule.node() else {
        return None;
    };
    let rounds = |outer: &Expr, inner: &Expr| matches!(outer.node(), Node::Unary(UnaryOp::Floor | UnaryOp::Ceil, x) if x == inner);
    [(left, right), (right, left)]
        .into_iter()
        .find(|(outer, inner)| rounds(outer, inner))
        .and_then(|(_, inner)| inner.as_variable())
}
