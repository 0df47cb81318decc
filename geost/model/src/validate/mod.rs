//! Turns what a builder collected into a problem that makes sense.

mod dimensions;
mod geometry;
mod idle;
mod objects;
mod stock;

use std::collections::{HashMap, HashSet};

use geost_expr::{Expr, Formula, normal_name};
use geost_shape::validate::{ShapeRules, Sign, refuse};
use geost_shape::{InspectShape, ModelError, ModelFault, Shape, Under, limits};

use super::problem::{Item, NameIndex, Objective, Problem, Unknown, Variable};
use crate::{InspectProblem, Object, Stock};
pub(super) use stock::require_compatible;

/// The parts of a problem, as they were given.
#[derive(Clone, Default)]
pub(crate) struct Draft {
    pub dimensions: Option<usize>,
    pub unknowns: Vec<Unknown>,
    pub container: Option<Shape>,
    pub stock: Vec<Stock>,
    pub objects: Vec<Object>,
    pub clearance: Option<Expr>,
    pub margin: Option<Expr>,
    pub rules: Vec<Formula>,
    pub objective: Option<Objective>,
}

/// Validates everything but the names in the rules and the objective.
pub(super) fn assemble(parts: Draft) -> Result<Problem, ModelError> {
    let Some(lean) = idle::zeroed(&parts, |_| true) else {
        return assemble_as_given(parts);
    };
    // Only a problem can say which idle names are misspelt. Those stay, and are refused in place.
    let lean = assemble_as_given(lean)?;
    let known = idle::zeroed(&parts, |name| lean.variable(name).is_some());
    assemble_as_given(known.unwrap_or(parts))
}

fn assemble_as_given(mut parts: Draft) -> Result<Problem, ModelError> {
    let unknowns = index_unknowns(&parts.unknowns).under("unknowns")?;
    let dimensions = dimensions::infer(&parts)?;
    let (clearance, margin) = (
        distance(parts.clearance).under("clearance")?,
        distance(parts.margin).under("margin")?,
    );
    if let Some(container) = &mut parts.container {
        let declared = |name: &str| {
            let index = unknowns.get(normal_name(name).as_ref())?;
            Some(Expr::variable(&parts.unknowns[*index].name))
        };
        *container = container.map_measures(&|measure| measure.substitute(declared), &|inside| {
            inside.substitute(declared)
        });
        let names = parts.unknowns.iter().map(|unknown| unknown.name.clone());
        geometry::apply(
            ShapeRules {
                dimensions,
                unknowns: Some(&names.zip(0..).collect()),
            },
            container,
        )
        .under("container")?;
    }
    stock::validate(&mut parts.stock, dimensions)?;
    let has_container = parts.container.is_some() || !parts.stock.is_empty();

    let mut index = NameIndex {
        unknowns,
        ..NameIndex::default()
    };
    let mut total = 0;
    for (position, object) in parts.objects.iter_mut().enumerate() {
        objects::validate(object, dimensions, has_container).under_entry("object", position)?;
        if index
            .objects
            .insert(normal_name(&object.name).into_owned(), position)
            .is_some()
        {
            let cause = format!(
                "two objects are named `{}`; for copies, use `count`",
                object.name
            );
            return refuse(ModelFault::Name, cause)
                .under("name")
                .under_entry("object", position);
        }
        index.first_items.push(total);
        total = object.count.saturating_add(total);
        if total > limits::OBJECTS {
            let cause = format!(
                "more than the limit of {} objects, copies included",
                limits::OBJECTS
            );
            return refuse(ModelFault::Limit, cause)
                .under("count")
                .under_entry("object", position);
        }
    }
    if parts.objects.is_empty() && parts.unknowns.is_empty() && parts.rules.is_empty() {
        return refuse(
            ModelFault::Conflict,
            "nothing to solve: there is no object, unknown or rule",
        );
    }
    let copies =
        |(object, count): (usize, usize)| (0..count).map(move |copy| Item { object, copy });
    Ok(Problem {
        dimensions,
        items: parts
            .objects
            .iter()
            .map(|object| object.count)
            .enumerate()
            .flat_map(copies)
            .collect(),
        unknowns: parts.unknowns,
        container: parts.container,
        stock: parts.stock,
        objects: parts.objects,
        clearance,
        margin,
        rules: parts.rules,
        objective: parts.objective,
        index,
    })
}

/// Requires every name in the rules and the objective to stand for something, and leaves each
/// variable one spelling: later stages would take `a.x` and `a[0].X` for two.
pub(super) fn settle_names(problem: &mut Problem) -> Result<(), ModelError> {
    let declared = problem.unknowns.iter().enumerate();
    let mut spellings: HashMap<_, _> = declared
        .map(|(index, unknown)| (Variable::Unknown(index), unknown.name.clone()))
        .collect();
    let mut aliases = HashMap::new();
    let mut note = |names: Vec<String>| {
        names.into_iter().try_for_each(|name| {
            let first = spellings
                .entry(problem.resolve(&name)?)
                .or_insert_with(|| name.clone());
            if *first != name {
                aliases.insert(name, Expr::variable(first));
            }
            Ok(())
        })
    };
    for (position, rule) in problem.rules.iter().enumerate() {
        note(rule.variables()).under_entry("rules", position)?;
    }
    match &problem.objective {
        Some(Objective::Minimize(objective)) => note(objective.variables()).under("minimize")?,
        Some(Objective::Maximize(objective)) => note(objective.variables()).under("maximize")?,
        Some(Objective::MaximizePlaced) | None => {}
    }
    if aliases.is_empty() {
        return Ok(());
    }
    let first_spelling = |name: &str| aliases.get(name).cloned();
    for rule in &mut problem.rules {
        *rule = rule.substitute(first_spelling);
    }
    if let Some(Objective::Minimize(objective) | Objective::Maximize(objective)) =
        &mut problem.objective
    {
        *objective = objective.substitute(first_spelling);
    }
    Ok(())
}

/// Lists the mirror images of each object that may be flipped.
pub(super) fn list_images(problem: &mut Problem) {
    if !problem.objects.iter().any(|object| object.mirror) {
        return;
    }
    let in_rules = problem.rules.iter().flat_map(Formula::variables);
    let names = in_rules.chain(
        problem
            .cost()
            .iter()
            .flat_map(Expr::variables)
            .collect::<Vec<_>>(),
    );
    let items = names.filter_map(|name| problem.variable(&name)?.item());
    let named: HashSet<_> = items.map(|item| problem.items[item].object).collect();
    for (index, object) in problem.objects.iter_mut().enumerate() {
        let is_held = !object.within.is_empty() || object.grid.is_some();
        object.list_images(is_held || named.contains(&index));
    }
}

/// Drops `0*x` and the like, once their names are settled. A rule keeps them if it would otherwise
/// cease to name an optional object, since leaving that object out waives it.
///
/// This also makes a problem's fingerprint that of 0.1.0 just when 0.1.0, which dropped them all,
/// read the problem rightly.
pub(super) fn drop_idle_terms(problem: &mut Problem) {
    let optional_items = |rule: &Formula| -> HashSet<usize> {
        let names = rule.variables();
        let items = names
            .iter()
            .filter_map(|name| problem.variable(name)?.item());
        items.filter(|&item| problem.is_optional(item)).collect()
    };
    let lean = |rule: &Formula| {
        let lean = rule.without_idle_terms();
        if lean != *rule && optional_items(&lean) == optional_items(rule) {
            lean
        } else {
            rule.clone()
        }
    };
    problem.rules = problem.rules.iter().map(lean).collect();
    if let Some(Objective::Minimize(objective) | Objective::Maximize(objective)) =
        &mut problem.objective
    {
        *objective = objective.without_idle_terms();
    }
}

fn distance(given: Option<Expr>) -> Result<Expr, ModelError> {
    let distance = given.unwrap_or_else(|| Expr::from(0));
    geost_shape::validate::require(&distance, Sign::NotNegative)?;
    Ok(distance)
}

fn index_unknowns(unknowns: &[Unknown]) -> Result<HashMap<String, usize>, ModelError> {
    if unknowns.len() > limits::UNKNOWNS {
        return refuse(
            ModelFault::Limit,
            format!("more than the limit of {} unknowns", limits::UNKNOWNS),
        );
    }
    let mut index = HashMap::new();
    for (position, Unknown { name, range }) in unknowns.iter().enumerate() {
        let name = name.as_str();
        let cause = if name.is_empty() || name.contains('.') {
            Some("the name of an unknown is not empty and has no dot")
        } else if name
            .parse::<Expr>()
            .is_ok_and(|read| read.variables().is_empty())
        {
            Some("an expression would read this name as a constant; choose another")
        } else {
            index
                .insert(normal_name(name).into_owned(), position)
                .map(|_| "this unknown is declared twice")
        };
        cause
            .map_or(Ok(()), |cause| refuse(ModelFault::Name, cause))
            .under(name)?;
        geost_shape::validate::require_range(range).under(name)?;
    }
    Ok(index)
}
