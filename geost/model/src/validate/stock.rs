//! Requirements on stock, and on a problem that has some.

use std::collections::HashSet;

use geost_expr::{Expr, normal_name};
use geost_shape::validate::{ShapeRules, Sign, refuse, require};
use geost_shape::{ModelError, ModelFault, Under};

use crate::{Objective, Problem, Stock};

/// Most kinds of stock. The solver weighs each against every object.
const MOST_KINDS: usize = 1000;

pub(super) fn validate(stock: &mut [Stock], dimensions: usize) -> Result<(), ModelError> {
    if stock.len() > MOST_KINDS {
        let cause =
            format!("more than the limit of {MOST_KINDS} kinds; for equal ones, use `count`");
        return refuse(ModelFault::Limit, cause).under("stock");
    }
    let mut names = HashSet::new();
    for (position, kind) in stock.iter_mut().enumerate() {
        let is_new = names.insert(normal_name(&kind.name).into_owned());
        validate_kind(kind, is_new, dimensions).under_entry("stock", position)?;
    }
    Ok(())
}

fn validate_kind(kind: &mut Stock, is_new: bool, dimensions: usize) -> Result<(), ModelError> {
    kind.deferred.raise()?;
    if kind.name.trim().is_empty() {
        return refuse(ModelFault::Name, "a name must not be empty").under("name");
    }
    if !is_new {
        let name = &kind.name;
        let cause = format!("two kinds of stock are named `{name}`; for several, use `count`");
        return refuse(ModelFault::Name, cause).under("name");
    }
    require(&Expr::constant(kind.cost.clone()), Sign::NotNegative).under("cost")?;
    let rules = ShapeRules {
        dimensions,
        unknowns: None,
    };
    super::geometry::apply(rules, &mut kind.shape)
}

/// Each container has a frame of its own, so whatever speaks of one common frame is refused.
pub(crate) fn require_compatible(problem: &Problem) -> Result<(), ModelError> {
    if problem.stock.is_empty() {
        return Ok(());
    }
    let conflict = |cause: &str| refuse(ModelFault::Conflict, cause);
    if problem.container.is_some() {
        return conflict("give `container` or `stock`, not both").under("container");
    }
    if let Some(Objective::Minimize(_) | Objective::Maximize(_)) = problem.objective {
        let cause = "with stock, the cost of the containers used is minimised; \
                     the one other objective is maximize = \"placed\"";
        return conflict(cause).under("minimize");
    }
    if !problem.unknowns.is_empty() {
        let cause = "stock has fixed sizes; to solve for a size, use `container`";
        return conflict(cause).under("unknowns");
    }
    if !problem.rules.is_empty() {
        let cause = "rules cannot be used with stock, since each container has its own frame; \
                     `within`, `grid` and `clearance` can";
        return conflict(cause).under("rules");
    }
    for (position, object) in problem.objects.iter().enumerate() {
        let outcome = if object.is_pinned() {
            let cause = "with stock, nothing says which container it is pinned in; \
                         make an obstacle one of the `holes` of its stock";
            conflict(cause).under("at")
        } else if object.presence.is_some() {
            conflict("times cannot be used with stock; use `container`").under("start")
        } else {
            Ok(())
        };
        outcome.under_entry("object", position)?;
    }
    Ok(())
}
