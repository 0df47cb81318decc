//! Rules, and the limit on the cost.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::OnceLock;

use geost_expr::{Expr, Formula, FormulaTape};
use geost_inner_inflate::FormulaInflater;
use geost_interval::{Interval, Scalar};
use geost_model::{InspectProblem, Variable};

use super::Network;
use crate::domains::{Domains, Presence};
use crate::tuning;

/// No file can give an unknown this name.
const LIMIT: &str = "\0limit";

/// Where a variable of a rule takes its value from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Range(usize),
    /// The listed angles of this item.
    Forms(usize),
    CostLimit,
}

#[derive(Debug)]
pub(crate) struct Rule<T: Scalar> {
    formula: Formula,
    names: Vec<String>,
    pub sources: Vec<Source>,
    /// The items that it names, each once.
    pub items: Vec<usize>,
    precision: T::Precision,
    tape: OnceLock<Option<FormulaTape<T>>>,
    inflater: OnceLock<Option<FormulaInflater<T>>>,
}

impl<T: Scalar> Rule<T> {
    fn new(network: &Network<'_, T>, formula: Formula) -> Self {
        let names = formula.variables();
        let variables: Vec<_> = names
            .iter()
            .map(|name| network.problem.variable(name))
            .collect();
        let source = |variable: &Option<Variable>| match *variable {
            Some(Variable::Unknown(index)) => Source::Range(index),
            Some(Variable::Position { item, axis }) => {
                Source::Range(network.position(item).start + axis)
            }
            Some(Variable::Angle { item }) => network
                .angle(item)
                .map_or(Source::Forms(item), Source::Range),
            Some(Variable::Start { item }) => Source::Range(network.pose(item).end - 1),
            None => Source::CostLimit,
        };
        let items: BTreeSet<_> = variables
            .iter()
            .flatten()
            .filter_map(|variable| variable.item())
            .collect();
        Self {
            formula,
            names,
            sources: variables.iter().map(source).collect(),
            items: items.into_iter().collect(),
            precision: network.precision,
            tape: OnceLock::new(),
            inflater: OnceLock::new(),
        }
    }

    pub fn tape(&self) -> Option<&FormulaTape<T>> {
        self.tape
            .get_or_init(|| FormulaTape::compile(&self.formula, &self.names, self.precision).ok())
            .as_ref()
    }

    pub fn inflater(&self) -> Option<&FormulaInflater<T>> {
        self.inflater
            .get_or_init(|| FormulaInflater::new(&self.formula, &self.names, self.precision).ok())
            .as_ref()
    }

    /// Whether it must hold, supposing that `placed` is present.
    pub fn binds(&self, domains: &Domains<T>, placed: Option<usize>) -> bool {
        self.items
            .iter()
            .all(|&item| Some(item) == placed || domains.presence[item] == Presence::Present)
    }

    /// The range of each variable. The cost is at most `limit`.
    pub fn load(
        &self,
        network: &Network<'_, T>,
        domains: &Domains<T>,
        limit: &T,
        values: &mut Vec<Interval<T>>,
    ) {
        values.clear();
        values.extend(self.sources.iter().map(|source| {
            match *source {
                Source::Range(index) => domains.ranges[index].clone(),
                Source::Forms(item) => (network.forms(domains, item))
                    .fold(Interval::empty(self.precision), |hull, form| {
                        hull.hull(&network.kind(item).angle(form))
                    }),
                Source::CostLimit => Interval::at_most(limit.clone()),
            }
        }));
    }
}

/// The problem's rules in order, and then the rule that the cost stays within its limit.
#[derive(Debug)]
pub(crate) struct Rules<T: Scalar> {
    pub list: Vec<Rule<T>>,
    /// The index of the rule on the cost.
    pub cost: Option<usize>,
    of_item: HashMap<usize, Vec<usize>>,
    pub of_unknown: Vec<Vec<usize>>,
    /// Unknowns that share a rule.
    pub groups: Vec<Vec<usize>>,
    pub groups_of_rule: Vec<Vec<usize>>,
    named_objects: HashSet<usize>,
    named_angles: HashSet<usize>,
}

impl<T: Scalar> Default for Rules<T> {
    fn default() -> Self {
        Self {
            list: Vec::new(),
            cost: None,
            of_item: HashMap::new(),
            of_unknown: Vec::new(),
            groups: Vec::new(),
            groups_of_rule: Vec::new(),
            named_objects: HashSet::new(),
            named_angles: HashSet::new(),
        }
    }
}

impl<T: Scalar> Rules<T> {
    pub(super) fn of(network: &Network<'_, T>) -> Self {
        let problem = network.problem;
        let list = problem
            .rules()
            .iter()
            .map(|rule| Rule::new(network, rule.clone()))
            .collect();
        let mut rules = Self {
            list,
            of_unknown: vec![Vec::new(); problem.unknowns().len()],
            ..Self::default()
        };
        if let Some(cost) = problem.cost() {
            let rule = Rule::new(network, cost.le(Expr::variable(LIMIT)));
            rules.cost = Some(rules.list.len());
            rules.list.push(rule);
        }
        let mut groups = BTreeSet::new();
        for (index, rule) in rules.list.iter().enumerate() {
            let mut unknowns = Vec::new();
            for source in &rule.sources {
                match (*source, source_owner(network, *source)) {
                    (Source::Range(unknown), None) => unknowns.push(unknown),
                    (Source::Range(range), Some(item)) if network.angle(item) != Some(range) => {}
                    (_, item) => rules.named_angles.extend(item),
                }
            }
            for &item in &rule.items {
                rules.of_item.entry(item).or_default().push(index);
                rules.named_objects.insert(problem.items()[item].object);
            }
            unknowns.sort_unstable();
            unknowns
                .iter()
                .for_each(|&unknown| rules.of_unknown[unknown].push(index));
            if index < problem.rules().len() {
                groups.extend(unknowns.chunks(tuning::GROUP_SIZE).map(<[usize]>::to_vec));
            }
        }
        rules.groups = groups.into_iter().collect();
        rules.groups_of_rule = vec![Vec::new(); rules.list.len()];
        rules.link_groups();
        rules
    }

    /// A rule that names an unknown of very many groups wakes only the first of them.
    fn link_groups(&mut self) {
        let mut groups_of_unknown = vec![Vec::new(); self.of_unknown.len()];
        for (index, group) in self.groups.iter().enumerate() {
            group
                .iter()
                .for_each(|&unknown| groups_of_unknown[unknown].push(index));
        }
        for (rules, groups) in self.of_unknown.iter().zip(&groups_of_unknown) {
            for &rule in rules {
                self.groups_of_rule[rule].extend(groups.iter().take(tuning::MOST_GROUP_LINKS));
            }
        }
    }

    pub fn of_item(&self, item: usize) -> &[usize] {
        if self.of_item.is_empty() {
            return &[];
        }
        self.of_item.get(&item).map_or(&[], Vec::as_slice)
    }

    pub fn names_object(&self, object: usize) -> bool {
        self.named_objects.contains(&object)
    }

    pub fn names_angle(&self, item: usize) -> bool {
        self.named_angles.contains(&item)
    }

    pub fn is_cost(&self, rule: usize) -> bool {
        self.list[rule].sources.contains(&Source::CostLimit)
    }
}

fn source_owner<T: Scalar>(network: &Network<'_, T>, source: Source) -> Option<usize> {
    match source {
        Source::Range(index) => network.owner(index),
        Source::Forms(item) => Some(item),
        Source::CostLimit => None,
    }
}
