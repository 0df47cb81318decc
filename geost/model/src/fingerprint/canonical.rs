//! The canonical form of a problem, which `docs/proofs.md` describes.
//!
//! Stored checkpoints depend on every word and on the order of the lines. To add a field, give it
//! a new key and write nothing while it has its default.

use std::collections::HashMap;
use std::fmt::Display;

use geost_expr::{Expr, Formula, FormulaNode, Node};
use geost_shape::{AxisTurn, Corner, InspectShape, Part, Range, Shape, ShapeKind};

use crate::object::{Object, Rotation, TimeWindow};
use crate::problem::{Objective, Problem, Unknown};
use crate::stock::Stock;

/// One line for each distinct term, after the lines that it refers to.
pub(super) fn text(problem: &Problem) -> String {
    let mut terms = Terms::default();
    terms.problem(problem);
    terms.text
}

/// The number of a term's line, from 0.
type Id = usize;

struct Line(String);

impl Line {
    fn new(kind: &str) -> Self {
        Self(kind.to_owned())
    }

    /// Adds ` key=a,b,c`, or nothing if there are no values.
    fn with(mut self, key: &str, values: impl IntoIterator<Item = impl Display>) -> Self {
        let values: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
        if !values.is_empty() {
            self.0.extend([" ", key, "=", &values.join(",")]);
        }
        self
    }

    /// The length comes first, because a name may hold any separator.
    fn named(self, name: &str) -> Self {
        self.with("name", [format!("{}:{name}", name.len())])
    }
}

#[derive(Default)]
struct Terms<'p> {
    text: String,
    lines: HashMap<String, Id>,
    expressions: HashMap<&'p Expr, Id>,
}

impl<'p> Terms<'p> {
    fn add(&mut self, Line(line): Line) -> Id {
        let next = self.lines.len();
        *self.lines.entry(line).or_insert_with_key(|line| {
            self.text.extend([line, "\n"]);
            next
        })
    }

    fn each<T: 'p>(
        &mut self,
        items: impl IntoIterator<Item = &'p T>,
        term: impl Fn(&mut Self, &'p T) -> Id,
    ) -> Vec<Id> {
        items.into_iter().map(|item| term(self, item)).collect()
    }

    fn measures(&mut self, measures: impl IntoIterator<Item = &'p Expr>) -> Vec<Id> {
        self.each(measures, Self::expression)
    }

    fn unless(&mut self, default: i32, measure: &'p Expr) -> Option<Id> {
        (*measure != Expr::from(default)).then(|| self.expression(measure))
    }

    fn problem(&mut self, problem: &'p Problem) -> Id {
        let Problem {
            dimensions,
            unknowns,
            container,
            stock,
            objects,
            clearance,
            margin,
            rules,
            objective,
            // These follow from the rest.
            items: _,
            index: _,
        } = problem;
        let line = Line::new("problem")
            .with("dimensions", [dimensions])
            .with("unknowns", self.each(unknowns, Self::unknown))
            .with("container", self.each(container, Self::shape))
            .with("stock", self.each(stock, Self::stock))
            .with("objects", self.each(objects, Self::object))
            .with("clearance", self.unless(0, clearance))
            .with("margin", self.unless(0, margin))
            .with("rules", self.each(rules, Self::formula));
        let line = match objective {
            None => line,
            Some(Objective::Minimize(cost)) => line.with("minimize", [self.expression(cost)]),
            Some(Objective::Maximize(gain)) => line.with("maximize", [self.expression(gain)]),
            Some(Objective::MaximizePlaced) => line.with("maximize", ["placed"]),
        };
        self.add(line)
    }

    fn stock(&mut self, stock: &'p Stock) -> Id {
        let Stock {
            name,
            shape,
            count,
            cost,
            deferred: _,
        } = stock;
        let line = Line::new("stock")
            .named(name)
            .with("shape", [self.shape(shape)])
            .with("count", count)
            .with("cost", [cost]);
        self.add(line)
    }

    fn unknown(&mut self, Unknown { name, range }: &'p Unknown) -> Id {
        let range = self.range(range);
        self.add(Line::new("unknown").named(name).with("range", [range]))
    }

    fn range(&mut self, Range { lower, upper }: &'p Range) -> Id {
        let line = Line::new("range")
            .with("lower", self.measures(lower))
            .with("upper", self.measures(upper));
        self.add(line)
    }

    fn object(&mut self, object: &'p Object) -> Id {
        let Object {
            name,
            shapes,
            images,
            mirror,
            has_variants,
            count,
            value,
            at,
            within,
            grid,
            typed_grid: _,
            rotation,
            presence,
            // Empty once the problem is built.
            deferred: _,
        } = object;
        let variants = &shapes[..shapes.len() - images.len()];
        let key = if *has_variants { "variants" } else { "shape" };
        let line = Line::new("object")
            .named(name)
            .with(key, self.each(variants, Self::shape))
            .with("mirror", mirror.then_some(true))
            .with("count", (*count != 1).then_some(count))
            .with("value", self.unless(1, value))
            .with("at", self.measures(at.iter().flatten()))
            .with("within", self.each(within, Self::range))
            .with("grid", grid);
        let line = match rotation {
            Rotation::None => line,
            Rotation::Angles(angles) => line.with("rotate", self.measures(angles)),
            Rotation::Free => line.with("rotate", ["free"]),
            Rotation::Turns(turns) => line.with("turns", self.each(turns, Self::turn)),
        };
        let line = match presence {
            None => line,
            Some(TimeWindow { start, duration }) => line
                .with("start", [self.range(start)])
                .with("duration", [self.expression(duration)]),
        };
        self.add(line)
    }

    fn turn(&mut self, turn: &AxisTurn) -> Id {
        self.add(Line::new("turn").with("rows", turn.matrix().as_flattened()))
    }

    fn shape(&mut self, shape: &'p Shape) -> Id {
        let line = match shape.kind() {
            ShapeKind::Box { size } => Line::new("box").with("size", self.measures(size)),
            ShapeKind::Ball { radius } => {
                Line::new("ball").with("radius", [self.expression(radius)])
            }
            ShapeKind::Ellipsoid { radii } => {
                Line::new("ellipsoid").with("radii", self.measures(radii))
            }
            ShapeKind::Capsule { radius, length } => Line::new("capsule")
                .with("radius", [self.expression(radius)])
                .with("length", [self.expression(length)]),
            ShapeKind::Cylinder { radius, height } => Line::new("cylinder")
                .with("radius", [self.expression(radius)])
                .with("height", [self.expression(height)]),
            ShapeKind::Polygon { corners } => {
                Line::new("polygon").with("points", self.each(corners, Self::corner))
            }
            ShapeKind::Formula { inside, bounds } => Line::new("formula")
                .with("inside", [self.formula(inside)])
                .with("bounds", self.measures(bounds.as_flattened())),
            ShapeKind::Union { parts } => {
                Line::new("union").with("parts", self.each(parts, Self::part))
            }
        };
        let line = line.with("holes", self.each(shape.holes(), Self::part));
        self.add(line)
    }

    fn corner(&mut self, Corner { x, y, bulge }: &'p Corner) -> Id {
        let line = Line::new("point")
            .with("at", self.measures([x, y]))
            .with("bulge", self.unless(0, bulge));
        self.add(line)
    }

    fn part(&mut self, Part { shape, offset }: &'p Part) -> Id {
        let line = Line::new("part")
            .with("shape", [self.shape(shape)])
            .with("offset", self.measures(offset));
        self.add(line)
    }

    fn formula(&mut self, formula: &'p Formula) -> Id {
        formula.fold(|node, members: &[&Id]| {
            let line = match node {
                FormulaNode::Compare(left, relation, right) => {
                    Line::new(relation.symbol()).with("of", self.measures([left, right]))
                }
                FormulaNode::And(_) => Line::new("and").with("of", members),
                FormulaNode::Or(_) => Line::new("or").with("of", members),
            };
            self.add(line)
        })
    }

    /// `Expr::fold` would walk a subexpression again for each rule that shares it.
    fn expression(&mut self, root: &'p Expr) -> Id {
        let mut pending = vec![(root, false)];
        while let Some((expression, has_operands)) = pending.pop() {
            let node = expression.node();
            if has_operands {
                let operands = node.operands().map(|operand| self.expressions[operand]);
                let id = self.add(operation(node).with("of", operands));
                self.expressions.insert(expression, id);
            } else if !self.expressions.contains_key(expression) {
                pending.push((expression, true));
                pending.extend(node.operands().rev().map(|operand| (operand, false)));
            }
        }
        self.expressions[root]
    }
}

fn operation(node: &Node) -> Line {
    match node {
        Node::Constant(value) => Line::new("number").with("value", [value]),
        Node::Pi => Line::new("pi"),
        Node::Variable(name) => Line::new("variable").named(name),
        Node::Unary(op, _) => Line::new(op.name()),
        Node::Binary(op, ..) => Line::new(op.name()),
        Node::Powi(_, exponent) => Line::new("powi").with("exponent", [exponent]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn system(rule: Formula) -> Problem {
        let builder = Problem::builder().unknown("u", 0, 1).rule(rule);
        builder.build().unwrap()
    }

    #[test]
    fn the_form_is_the_documented_one() {
        let problem = Problem::builder()
            .unknown("side", 0, f64::INFINITY)
            .container(Shape::cuboid(["side", "side"]))
            .object(Object::new("can", Shape::ball(0.5)).count(3))
            .minimize("side");
        let expected = "\
number value=0
range lower=0
unknown name=4:side range=1
variable name=4:side
box size=3,3
number value=1/2
ball radius=5
object name=3:can shape=6 count=3
problem dimensions=2 unknowns=2 container=4 objects=7 minimize=3
";
        assert_eq!(text(&problem.build().unwrap()), expected);
    }

    #[test]
    fn a_shared_subexpression_is_written_once() {
        let doubled = (0..16).fold(Expr::variable("u"), |inner, _| inner.sin() + inner.cos());
        assert_eq!(text(&system(doubled.le(1))).lines().count(), 3 * 16 + 7);
    }

    #[test]
    fn equal_formulas_are_one_term_whether_or_not_they_share_memory() {
        let low = || Expr::variable("u").le(1);
        let shared = low();
        assert_eq!(
            text(&system(Formula::any([shared.clone(), shared]))),
            text(&system(Formula::any([low(), low()])))
        );
    }
}
