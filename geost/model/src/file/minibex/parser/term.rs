//! Parses expressions. As in Ibex, every operator groups to the left, `^` too.

use geost_expr::{BinaryOp, Expr, parse_decimal};

use super::Parser;
use crate::file::error::{Fault, FileFault, Span};
use crate::file::minibex::lexer::{Kind, Token};
use crate::file::minibex::syntax::{Argument, Form, Term};

/// The operators of each level, from the loosest.
const LEVELS: [&[(&str, BinaryOp)]; 3] = [
    &[("+", BinaryOp::Add), ("-", BinaryOp::Sub)],
    &[("*", BinaryOp::Mul), ("/", BinaryOp::Div)],
    &[("^", BinaryOp::Pow)],
];
const POWERS: usize = 2;

impl<'t> Parser<'t> {
    pub(super) fn term(&mut self) -> Result<Term<'t>, Fault> {
        self.nested(|parser| parser.chain(0))
    }

    fn finish(&self, start: Span, form: Form<'t>) -> Term<'t> {
        let span = self.since(start);
        Term { form, span }
    }

    fn chain(&mut self, level: usize) -> Result<Term<'t>, Fault> {
        let Some(operators) = LEVELS.get(level) else {
            return self.operand();
        };
        let (first, mut rest) = (self.chain(level + 1)?, Vec::new());
        while let Some(&(_, op)) = operators.iter().find(|(sign, _)| *sign == self.next.text) {
            let operator = self.advance()?.span;
            let is_signed = ["-", "+"].contains(&self.next.text);
            rest.push((op, self.chain(level + 1)?));
            // Ibex lets the sign reach over the product: its `x^-2*y` is `x^(-2*y)`.
            let would_differ = matches!(op, BinaryOp::Div | BinaryOp::Pow);
            if is_signed && would_differ && ["*", "/"].contains(&self.next.text) {
                let cause = "it is unclear how far this sign reaches; add brackets";
                return Err(self.since(operator).fault(FileFault::Syntax, cause));
            }
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.finish(first.span, Form::Chain(Box::new(first), rest)))
    }

    fn operand(&mut self) -> Result<Term<'t>, Fault> {
        let start = self.next.span;
        if self.take("+")? {
            return self.nested(|parser| parser.chain(POWERS));
        }
        if self.take("-")? {
            let operand = self.nested(|parser| parser.chain(POWERS))?;
            return Ok(self.finish(start, Form::Negated(Box::new(operand))));
        }
        let (mut term, depth) = (self.primary()?, self.depth);
        while ["'", "(", "["].contains(&self.next.text) {
            let form = match self.advance()?.text {
                "'" => Form::Transposed(Box::new(term)),
                "(" => Form::Applied(Box::new(term), self.arguments()?),
                _ => {
                    let index = self.argument()?;
                    self.expect("]")?;
                    Form::Subscripted(Box::new(term), Box::new(index))
                }
            };
            term = self.finish(start, form);
            self.descend()?;
        }
        self.depth = depth;
        Ok(term)
    }

    fn primary(&mut self) -> Result<Term<'t>, Fault> {
        let start = self.next.span;
        let form = match (self.next.kind, self.next.text) {
            (Kind::Number, _) => Form::Number(number(self.advance()?)?),
            (Kind::Name, "sum") if self.opens_a_sum()? => self.sum()?,
            (Kind::Name, _) => Form::Name(self.advance()?.text),
            (_, "(") => self.bracketed()?,
            (_, "[") => Form::Interval(self.pair("]")?),
            (_, "<") => Form::Ball(self.pair(">")?),
            _ => return Err(self.expected("a number, a name or `(`")),
        };
        Ok(self.finish(start, form))
    }

    fn opens_a_sum(&self) -> Result<bool, Fault> {
        let mut ahead = self.lexer.clone();
        let (bracket, _, sign) = (ahead.token()?, ahead.token()?, ahead.token()?);
        Ok(bracket.text == "(" && sign.text == "=")
    }

    fn sum(&mut self) -> Result<Form<'t>, Fault> {
        self.advance()?;
        self.expect("(")?;
        let counter = self.counter()?;
        self.expect(",")?;
        let term = self.term()?;
        self.expect(")")?;
        Ok(Form::Sum(Box::new(counter), Box::new(term)))
    }

    fn bracketed(&mut self) -> Result<Form<'t>, Fault> {
        self.advance()?;
        let mut terms = vec![self.term()?];
        let separator = if self.next.text == ";" { ";" } else { "," };
        while self.take(separator)? {
            terms.push(self.term()?);
        }
        self.expect(")")?;
        Ok(match (terms.len(), separator) {
            (1, _) => terms.swap_remove(0).form,
            (_, ";") => Form::Column(terms),
            _ => Form::Row(terms),
        })
    }

    fn pair(&mut self, closing: &str) -> Result<Box<[Term<'t>; 2]>, Fault> {
        self.advance()?;
        let first = self.term()?;
        self.expect(",")?;
        let second = self.term()?;
        self.expect(closing)?;
        Ok(Box::new([first, second]))
    }

    fn arguments(&mut self) -> Result<Vec<Argument<'t>>, Fault> {
        let mut arguments = vec![self.argument()?];
        while self.take(",")? {
            arguments.push(self.argument()?);
        }
        self.expect(")")?;
        Ok(arguments)
    }

    fn argument(&mut self) -> Result<Argument<'t>, Fault> {
        if self.take(":")? {
            return Ok(Argument::All);
        }
        let first = self.term()?;
        if self.take(":")? {
            return Ok(Argument::Slice(first, self.term()?));
        }
        Ok(Argument::One(first))
    }
}

/// The decimal as typed, or the double whose bits follow `#` in hexadecimal.
fn number(token: Token) -> Result<Expr, Fault> {
    let refuse = |cause: String| token.span.fault(FileFault::Value, cause);
    let Some(bits) = token.text.strip_prefix('#') else {
        let value = parse_decimal(token.text).map_err(|error| refuse(error.kind.to_string()))?;
        return Ok(value.into());
    };
    let double = u64::from_str_radix(bits, 16).map(f64::from_bits);
    double.ok().and_then(Expr::from_f64).ok_or_else(|| {
        refuse("`#` starts a finite double in hexadecimal; a comment starts with `//`".to_owned())
    })
}
