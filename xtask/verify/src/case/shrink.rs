//! Making a failing case smaller.

use super::{Case, Logic, Side, Subject, Tree};

/// Takes simpler variants of `case` for as long as one still fails.
pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    const MAX_STEPS: usize = 500;
    for _ in 0..MAX_STEPS {
        match variants(&case)
            .into_iter()
            .find(|variant| is_valid(variant) && fails(variant))
        {
            Some(simpler) => case = simpler,
            None => break,
        }
    }
    case
}

fn is_valid(case: &Case) -> bool {
    let holds_a_real = |[lo, hi]: Side| lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY;
    let nested = |(anchor, area): (&Side, &Side)| {
        holds_a_real(*anchor) && area[0] <= anchor[0] && anchor[1] <= area[1]
    };
    let target_is_valid = match case.subject {
        Subject::Operator { target, .. } => holds_a_real(target),
        Subject::Formula(_) => true,
    };
    target_is_valid && case.anchor.iter().zip(&case.area).all(nested)
}

fn variants(case: &Case) -> Vec<Case> {
    let subjects: Vec<Subject> = match case.subject {
        Subject::Formula(ref logic) => simpler_logic(logic)
            .into_iter()
            .map(Subject::Formula)
            .collect(),
        Subject::Operator {
            operator,
            target,
            accept_undefined,
        } => simpler_sides(target)
            .into_iter()
            .map(|target| Subject::Operator {
                operator,
                target,
                accept_undefined,
            })
            .collect(),
    };
    let mut variants: Vec<Case> = subjects
        .into_iter()
        .map(|subject| Case {
            subject,
            ..case.clone()
        })
        .collect();
    for (axis, (&anchor, &area)) in case.anchor.iter().zip(&case.area).enumerate() {
        let areas = simpler_sides(area)
            .into_iter()
            .chain([[anchor[0], area[1]], [area[0], anchor[1]]]);
        let with_area = areas
            .filter(|side| *side != area)
            .flat_map(|side| [(anchor, side), (side, side)]);
        let with_anchor = simpler_sides(anchor).into_iter().map(|side| (side, area));
        for sides in with_area
            .chain(with_anchor)
            .filter(|sides| cost(*sides) < cost((anchor, area)))
        {
            let mut variant = case.clone();
            (variant.anchor[axis], variant.area[axis]) = sides;
            variants.push(variant);
        }
    }
    variants
}

/// Falls with each step, so that shrinking cannot go round in a circle.
fn cost((anchor, area): (Side, Side)) -> usize {
    let mut bounds = vec![area[0], anchor[0], anchor[1], area[1]];
    bounds.dedup();
    bounds.into_iter().map(length).sum()
}

fn length(value: f64) -> usize {
    format!("{value:?}").len()
}

fn simpler_numbers(value: f64) -> Vec<f64> {
    let rounded = [0, 2, 5, 10].map(|digits| format!("{value:.digits$e}").parse().unwrap_or(value));
    [0.0, 1.0]
        .into_iter()
        .chain(rounded)
        .filter(|x: &f64| x.is_finite() && length(*x) < length(value))
        .collect()
}

fn simpler_sides([lo, hi]: Side) -> Vec<Side> {
    let points = [[lo; 2], [hi; 2]]
        .into_iter()
        .filter(|side| *side != [lo, hi]);
    let lows = simpler_numbers(lo)
        .into_iter()
        .map(|new| [new, if lo == hi { new } else { hi }]);
    points
        .chain(lows)
        .chain(simpler_numbers(hi).into_iter().map(|new| [lo, new]))
        .collect()
}

/// Each member alone, then the whole with one member made simpler.
fn simpler_lists<T: Clone>(
    members: &[T],
    simpler: fn(&T) -> Vec<T>,
    join: impl Fn(Vec<T>) -> T,
) -> Vec<T> {
    let mut variants = members.to_vec();
    for (position, member) in members.iter().enumerate() {
        for replacement in simpler(member) {
            let mut changed = members.to_vec();
            changed[position] = replacement;
            variants.push(join(changed));
        }
    }
    variants
}

fn simpler_tree(tree: &Tree) -> Vec<Tree> {
    match tree {
        Tree::Variable(_) | Tree::Pi => Vec::new(),
        Tree::Fraction(top, 1) => simpler_numbers(*top)
            .into_iter()
            .map(|top| Tree::Fraction(top, 1))
            .collect(),
        Tree::Fraction(top, _) => vec![Tree::Fraction(*top, 1)],
        Tree::Apply(operator, operands) => simpler_lists(operands, simpler_tree, |operands| {
            Tree::Apply(*operator, operands)
        }),
    }
}

fn simpler_logic(logic: &Logic) -> Vec<Logic> {
    match logic {
        Logic::And(members) => simpler_lists(members, simpler_logic, Logic::And),
        Logic::Or(members) => simpler_lists(members, simpler_logic, Logic::Or),
        Logic::Not(inner) => {
            simpler_lists(std::slice::from_ref(inner), simpler_logic, |mut only| {
                Logic::Not(Box::new(only.remove(0)))
            })
        }
        Logic::Compare(left, relation, right) => {
            let lefts = simpler_tree(left)
                .into_iter()
                .map(|left| (left, right.clone()));
            let rights = simpler_tree(right)
                .into_iter()
                .map(|right| (left.clone(), right));
            lefts
                .chain(rights)
                .map(|(left, right)| Logic::Compare(left, *relation, right))
                .collect()
        }
    }
}
