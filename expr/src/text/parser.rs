//! A precedence-climbing parser. One grammar serves values and conditions, since a bracket can
//! open either.

use std::collections::HashMap;
use std::ops::Range;
use std::str::FromStr;

use super::decimal::is_space;
use super::function::look_up;
use super::lexer::{Token, next_token};
use super::{ParseError, ParseErrorKind as Kind};
use crate::exact::ratio;
use crate::limits::{MAX_ARITHMETIC_BITS, MAX_LENGTH, MAX_NESTING};
use crate::{BinaryOp, Expr, Formula, normal_name};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Or,
    And,
    Compare,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

enum Item {
    Value(Expr),
    Condition(Formula),
}

struct Phrase {
    item: Item,
    span: Range<usize>,
}

/// The error is boxed to keep the frames of the recursion small.
type Parsed<T> = Result<T, Box<ParseError>>;

impl Phrase {
    fn value(self) -> Parsed<Expr> {
        match self.item {
            Item::Value(expr) => Ok(expr),
            Item::Condition(_) => Err(Kind::ExpectedValue.at(self.span).into()),
        }
    }

    fn condition(self) -> Parsed<Formula> {
        match self.item {
            Item::Condition(formula) => Ok(formula),
            Item::Value(_) => Err(Kind::ExpectedCondition.at(self.span).into()),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    token: Token,
    span: Range<usize>,
    /// Where the last token taken ends.
    taken: usize,
    depth: usize,
    /// The summed length of the numbers read or worked out so far.
    arithmetic_bits: u64,
    /// Each variable as it was first spelt, by its normal name.
    variables: HashMap<String, Expr>,
}

impl Parser<'_> {
    fn whole(text: &str) -> Parsed<Phrase> {
        if text.len() > MAX_LENGTH {
            return Err(Kind::TooLong.at(0..text.len()).into());
        }
        let (token, span) = next_token(text, 0)?;
        let mut parser = Parser {
            text,
            token,
            span,
            taken: 0,
            depth: 0,
            arithmetic_bits: 0,
            variables: HashMap::new(),
        };
        let phrase = parser.phrase(Level::Or)?;
        match parser.token {
            Token::End => Ok(phrase),
            _ => Err(parser.stray_token()),
        }
    }

    fn advance(&mut self) -> Parsed<Token> {
        self.taken = self.span.end;
        let (next, span) = next_token(self.text, self.taken)?;
        self.span = span;
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Explains a token that follows a complete phrase and does not continue it.
    fn stray_token(&self) -> Box<ParseError> {
        let kind = match self.token {
            Token::Close => Kind::Unmatched(')'),
            Token::Comma if self.at_decimal_comma() => Kind::DecimalComma,
            Token::Comma => Kind::UnexpectedCharacter(','),
            Token::Constant(_) | Token::Name(_) | Token::Open => Kind::MissingOperator,
            _ => Kind::Expected("an operator"),
        };
        kind.at(self.span.clone()).into()
    }

    /// Whether the current comma has a whole number just before it and a digit just after.
    fn at_decimal_comma(&self) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        let before = &self.text[..self.span.start];
        let in_word = |c: char| c.is_alphabetic() || c == '_';
        before.ends_with(is_digit)
            && !before.trim_end_matches(is_digit).ends_with(in_word)
            && self.text[self.span.end..].starts_with(is_digit)
    }

    /// A phrase one level of nesting further in.
    fn nested(&mut self, least: Level) -> Parsed<Phrase> {
        if self.depth == MAX_NESTING {
            return Err(Kind::TooDeep.at(self.span.clone()).into());
        }
        self.depth += 1;
        let phrase = self.phrase(least);
        self.depth -= 1;
        phrase
    }

    /// The longest phrase whose operators all bind at least as tightly as `least`.
    fn phrase(&mut self, least: Level) -> Parsed<Phrase> {
        let start = self.span.start;
        let mut item = self.operand()?;
        loop {
            let left = Phrase {
                item,
                span: start..self.taken,
            };
            self.charge(&left)?;
            let level = match self.token {
                Token::Or => Level::Or,
                Token::And => Level::And,
                Token::Relation(_) => Level::Compare,
                Token::Operator(BinaryOp::Add | BinaryOp::Sub) => Level::Sum,
                Token::Operator(BinaryOp::Mul | BinaryOp::Div) => Level::Product,
                Token::Operator(_) | Token::Superscript(_) => Level::Power,
                _ => return Ok(left),
            };
            item = match level {
                _ if level < least => return Ok(left),
                Level::Or | Level::And => Item::Condition(self.junction(left.condition()?)?),
                Level::Compare => Item::Condition(self.chain(left.value()?)?),
                _ => Item::Value(self.arithmetic(left.value()?, level)?),
            };
        }
    }

    /// A few bytes, such as `9^4000`, can make a long number. Many of them would take minutes.
    fn charge(&mut self, phrase: &Phrase) -> Parsed<()> {
        if let Item::Value(value) = &phrase.item {
            self.arithmetic_bits += value.as_rational().map_or(0, ratio::size);
        }
        if self.arithmetic_bits > MAX_ARITHMETIC_BITS {
            return Err(Kind::TooMuchArithmetic.at(phrase.span.clone()).into());
        }
        Ok(())
    }

    fn junction(&mut self, left: Formula) -> Parsed<Formula> {
        Ok(match self.advance()? {
            Token::Or => left | self.phrase(Level::And)?.condition()?,
            _ => left & self.phrase(Level::Compare)?.condition()?,
        })
    }

    /// `a < b < c` is `a < b and b < c`.
    fn chain(&mut self, mut left: Expr) -> Parsed<Formula> {
        let mut links = Vec::new();
        while let Token::Relation(relation) = self.token {
            self.advance()?;
            let right = self.phrase(Level::Sum)?.value()?;
            links.push(Formula::compare(left, relation, &right));
            left = right;
        }
        Ok(Formula::all(links))
    }

    fn arithmetic(&mut self, left: Expr, level: Level) -> Parsed<Expr> {
        let tighter = if level == Level::Sum {
            Level::Product
        } else {
            Level::Sign
        };
        Ok(match self.advance()? {
            Token::Superscript(exponent) => left.pow(exponent),
            Token::Operator(op) if level < Level::Power => {
                Expr::binary(op, left, self.phrase(tighter)?.value()?)
            }
            _ => left.pow(self.nested(Level::Power)?.value()?),
        })
    }

    fn operand(&mut self) -> Parsed<Item> {
        let span = self.span.clone();
        Ok(match self.advance()? {
            Token::Constant(value) => Item::Value(value),
            Token::Truth(truth) => Item::Condition(truth.into()),
            Token::Name(name) if self.token == Token::Open => Item::Value(self.call(&name, span)?),
            Token::Name(name) => Item::Value(self.variable(&name)),
            Token::Operator(BinaryOp::Add) => Item::Value(self.nested(Level::Sign)?.value()?),
            Token::Operator(BinaryOp::Sub) => Item::Value(-self.nested(Level::Sign)?.value()?),
            Token::Not => Item::Condition(!self.nested(Level::Compare)?.condition()?),
            Token::Open => {
                let inside = self.nested(Level::Or)?;
                self.close(span)?;
                inside.item
            }
            Token::Or if &self.text[span.clone()] == "|" => {
                return Err(Kind::Expected("a value: write abs(x) for |x|")
                    .at(span)
                    .into());
            }
            _ => {
                return Err(Kind::Expected("a number, a name or a bracket")
                    .at(span)
                    .into());
            }
        })
    }

    fn variable(&mut self, name: &str) -> Expr {
        let known = self.variables.entry(normal_name(name).into_owned());
        known.or_insert_with(|| Expr::variable(name)).clone()
    }

    fn close(&mut self, opening: Range<usize>) -> Parsed<()> {
        match self.token {
            Token::Close => self.advance().map(drop),
            Token::End => Err(Kind::Unmatched('(').at(opening).into()),
            _ => Err(self.stray_token()),
        }
    }

    fn call(&mut self, typed: &str, span: Range<usize>) -> Parsed<Expr> {
        let (name, function) = look_up(typed).map_err(|kind| kind.at(span.clone()))?;
        let opening = self.span.clone();
        self.advance()?;
        let mut arguments = Vec::new();
        let (mut tight_comma, mut spaced_comma) = (None, false);
        while self.token != Token::Close || !arguments.is_empty() {
            arguments.push(self.nested(Level::Or)?.value()?);
            if self.token != Token::Comma {
                break;
            }
            if self.at_decimal_comma() {
                tight_comma.get_or_insert(self.span.clone());
            }
            spaced_comma |= self.text[self.span.end..].starts_with(is_space);
            self.advance()?;
        }
        self.close(opening)?;
        let found = arguments.len();
        let error = match (function.apply(&arguments), tight_comma) {
            // `max(1,5)` has two arguments, but `max(x, 1,5)` and `sqrt(1,5)` show another intent.
            (Ok(_), Some(comma)) if spaced_comma => Kind::DecimalComma.at(comma),
            (Err(_), Some(comma)) if function.apply(&arguments[1..]).is_ok() => {
                Kind::DecimalComma.at(comma)
            }
            (Ok(value), _) => return Ok(value),
            (Err(expected), _) => Kind::ArgumentCount {
                function: name,
                expected,
                found,
            }
            .at(span.start..self.taken),
        };
        Err(error.into())
    }
}

impl FromStr for Expr {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Parser::whole(text)
            .and_then(Phrase::value)
            .map_err(|error| *error)
    }
}

impl FromStr for Formula {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Parser::whole(text)
            .and_then(Phrase::condition)
            .map_err(|error| *error)
    }
}
