//! From expressions to nodes.

use std::collections::HashMap;

use geost_expr::exact::ratio;
use geost_expr::limits::MAX_OPERATIONS;
use geost_expr::{BinaryOp, CompileError, Expr, Node as Top, Relation, Tape, UnaryOp};
use geost_interval::{Interval, Rational, Scalar};
use num_traits::{One, Signed, Zero};

use super::curve::Curve;
use super::form::{Form, Slot};
use super::{Node, Sum, Target, Term};

/// What makes two nodes equal.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Sum(Form),
    Unary(UnaryOp, Slot),
    Powi(Slot, i32),
    Power(Slot, Expr),
    Entropy(Slot),
    Binary(BinaryOp, Slot, Slot),
}

pub(super) struct Builder<T: Scalar> {
    pub nodes: Vec<Node<T>>,
    pub start: Vec<Interval<T>>,
    pub targets: Vec<Target>,
    slots: HashMap<Key, Slot>,
    /// Each expression that is no sum, as a multiple of a slot.
    atoms: HashMap<Expr, (Rational, Slot)>,
    operations: usize,
    precision: T::Precision,
}

/// The rational multiples of operands that an expression is the sum of, if it is one.
fn summands(expr: &Expr) -> Option<Vec<(Rational, &Expr)>> {
    let one = Rational::one;
    Some(match expr.node() {
        Top::Unary(UnaryOp::Neg, a) => vec![(-one(), a)],
        Top::Binary(BinaryOp::Add, a, b) => vec![(one(), a), (one(), b)],
        Top::Binary(BinaryOp::Sub, a, b) => vec![(one(), a), (-one(), b)],
        Top::Binary(BinaryOp::Mul, a, b) => match a.as_rational() {
            Some(factor) => vec![(factor.clone(), b)],
            None => vec![(b.as_rational()?.clone(), a)],
        },
        Top::Binary(BinaryOp::Div, a, b) => vec![(ratio::div(&one(), b.as_rational()?)?, a)],
        _ => return None,
    })
}

impl<T: Scalar> Builder<T> {
    pub fn new(names: &[&str], domain: Vec<Interval<T>>, precision: T::Precision) -> Self {
        let atom = |(slot, name): (Slot, &&str)| (Expr::variable(name), (Rational::one(), slot));
        Self {
            nodes: vec![Node::Unknown; names.len()],
            start: domain,
            targets: Vec::new(),
            slots: HashMap::new(),
            atoms: names.iter().enumerate().map(atom).collect(),
            operations: 0,
            precision,
        }
    }

    /// Gives a node to each operation, even one that a zero multiplies: it must still be defined.
    pub fn form_of(&mut self, expr: &Expr) -> Result<Form, CompileError> {
        let mut outcome = Ok(());
        expr.fold(|part, _: &[&()]| {
            let is_new = !(part.is_constant() || self.atoms.contains_key(part));
            if outcome.is_ok() && is_new && summands(part).is_none() {
                outcome = self.atom(part).map(|atom| {
                    self.atoms.insert(part.clone(), atom);
                });
            }
        });
        outcome?;
        self.flatten(expr)
    }

    /// The form of an expression whose atoms have their nodes.
    fn flatten(&mut self, expr: &Expr) -> Result<Form, CompileError> {
        let mut form = Form::default();
        let mut pending = vec![(Rational::one(), expr)];
        while let Some((scale, part)) = pending.pop() {
            self.operations += 1;
            if self.operations > MAX_OPERATIONS {
                return Err(CompileError::TooLarge);
            }
            if let Some(value) = part.as_rational() {
                form.constant = ratio::add(&form.constant, &ratio::mul(&scale, value));
            } else if let Some((factor, slot)) = self.atoms.get(part) {
                form.add_term(ratio::mul(&scale, factor), *slot);
            } else if let Some(parts) = summands(part) {
                pending.extend(parts.into_iter().map(|(k, x)| (ratio::mul(&scale, &k), x)));
            } else {
                let slot = self.push(Node::Constant, self.enclose(part));
                self.atoms.insert(part.clone(), (Rational::one(), slot));
                form.add_term(scale, slot);
            }
        }
        Ok(form)
    }

    /// A constant that may be undefined has no value outside this.
    fn enclose(&self, constant: &Expr) -> Interval<T> {
        let tape = Tape::compile(constant, &[""; 0], self.precision);
        tape.map_or(Interval::entire(self.precision), |tape| {
            tape.evaluate(&[], &mut Default::default())
        })
    }

    fn operand(&mut self, expr: &Expr) -> Result<Slot, CompileError> {
        let form = self.flatten(expr)?;
        Ok(self.slot_of(form))
    }

    fn factor(&mut self, expr: &Expr) -> Result<(Rational, Slot), CompileError> {
        let (scale, rest) = self.flatten(expr)?.normalized();
        Ok((scale, self.slot_of(rest)))
    }

    fn atom(&mut self, expr: &Expr) -> Result<(Rational, Slot), CompileError> {
        let slot = match expr.node() {
            Top::Binary(op @ (BinaryOp::Mul | BinaryOp::Div), a, b) => {
                let ((j, a), (k, b)) = (self.factor(a)?, self.factor(b)?);
                return Ok(match op {
                    BinaryOp::Mul => (ratio::mul(&j, &k), self.product(a, b)),
                    _ => (j / k, self.quotient(a, b)),
                });
            }
            Top::Unary(op, a) => {
                let a = self.operand(a)?;
                match op {
                    UnaryOp::Sqr => self.power(a, 2),
                    UnaryOp::Recip => self.power(a, -1),
                    _ => self.intern(Key::Unary(*op, a), Node::Curve(Curve::Unary(*op), a)),
                }
            }
            Top::Powi(a, exponent) => {
                let a = self.operand(a)?;
                self.power(a, *exponent)
            }
            Top::Binary(BinaryOp::Pow, a, b) if b.is_constant() => {
                let a = self.operand(a)?;
                let node = Node::Curve(Curve::Power(self.enclose(b)), a);
                self.intern(Key::Power(a, b.clone()), node)
            }
            Top::Binary(op, a, b) => {
                let (a, b) = (self.operand(a)?, self.operand(b)?);
                let function = Expr::binary(*op, Expr::variable("a"), Expr::variable("b"));
                let tape = Tape::compile(&function, &["a", "b"], self.precision)?;
                self.intern(Key::Binary(*op, a, b), Node::Pair(*op, a, b, tape.into()))
            }
            Top::Constant(_) | Top::Pi | Top::Variable(_) => {
                return Err(CompileError::UnknownVariable(expr.to_string()));
            }
        };
        Ok((Rational::one(), slot))
    }

    fn push(&mut self, node: Node<T>, range: Interval<T>) -> Slot {
        self.nodes.push(node);
        self.start.push(range);
        self.nodes.len() - 1
    }

    fn intern(&mut self, key: Key, node: Node<T>) -> Slot {
        if let Some(&slot) = self.slots.get(&key) {
            return slot;
        }
        let slot = self.push(node, Interval::entire(self.precision));
        self.slots.insert(key, slot);
        slot
    }

    pub fn power(&mut self, a: Slot, exponent: i32) -> Slot {
        if exponent == 1 {
            return a;
        }
        self.intern(
            Key::Powi(a, exponent),
            Node::Curve(Curve::Powi(exponent), a),
        )
    }

    pub fn product(&mut self, a: Slot, b: Slot) -> Slot {
        let (a, b) = (a.min(b), a.max(b));
        if a == b {
            return self.power(a, 2);
        }
        (self.with_entropy(a, b))
            .unwrap_or_else(|| self.intern(Key::Binary(BinaryOp::Mul, a, b), Node::Product(a, b)))
    }

    /// The product, if `b` is `ln a` or has that for a term.
    fn with_entropy(&mut self, a: Slot, b: Slot) -> Option<Slot> {
        let logarithm = *self.slots.get(&Key::Unary(UnaryOp::Ln, a))?;
        let mut rest = match &self.nodes[b] {
            Node::Sum(sum) => sum.exact.clone(),
            _ => Form::of(Rational::one(), b),
        };
        let factor = rest.terms.remove(&logarithm)?;
        let entropy = self.intern(Key::Entropy(a), Node::Curve(Curve::Entropy, a));
        let mut form = Form::of(factor, entropy);
        form.add_term(std::mem::take(&mut rest.constant), a);
        if !rest.terms.is_empty() {
            let rest = self.slot_of(rest);
            form.add_term(Rational::one(), self.product(a, rest));
        }
        Some(self.slot_of(form))
    }

    fn quotient(&mut self, top: Slot, bottom: Slot) -> Slot {
        let node = Node::Quotient {
            top,
            bottom,
            reciprocal: self.power(bottom, -1),
        };
        self.intern(Key::Binary(BinaryOp::Div, top, bottom), node)
    }

    pub fn slot_of(&mut self, form: Form) -> Slot {
        if let Some(slot) = form.as_slot() {
            return slot;
        }
        let enclose = |value| Interval::from_rational(value, self.precision);
        let terms = form.terms.iter();
        let sum = Sum {
            terms: terms.map(|(&s, k)| Term::new(s, enclose(k))).collect(),
            constant: enclose(&form.constant),
            exact: form.clone(),
        };
        self.intern(Key::Sum(form), Node::Sum(sum.into()))
    }

    /// Demands `form relation 0`, and returns the slot that bears the demand.
    pub fn require(&mut self, mut form: Form, relation: Relation) -> Slot {
        let constant = std::mem::replace(&mut form.constant, Rational::zero());
        let (factor, rest) = form.normalized();
        let (slot, bound) = (self.slot_of(rest), -constant / &factor);
        let relation = if factor.is_negative() {
            relation.mirrored()
        } else {
            relation
        };
        let enclosure = Interval::<T>::from_rational(&bound, self.precision);
        let range = match relation {
            Relation::Lt | Relation::Le => Interval::at_most(enclosure.hi()),
            Relation::Gt | Relation::Ge => Interval::at_least(enclosure.lo()),
            Relation::Eq => enclosure,
            Relation::Ne => return slot,
        };
        self.start[slot] = self.start[slot].intersection(&range);
        self.targets.push(Target {
            slot,
            relation,
            bound,
        });
        slot
    }
}
