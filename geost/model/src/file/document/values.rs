//! Reads a node as the type that its key asks for.

use std::borrow::Cow;

use geost_expr::{Expr, Formula, ParseError, parse_decimal};
use geost_interval::Rational;
use geost_shape::Measure;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Entry, Node, Value};
use crate::file::error::{Fault, FileFault, Span};

impl<'t> Node<'t> {
    pub(crate) fn fault(&self, cause: impl Into<String>) -> Fault {
        self.span.fault(FileFault::Value, cause)
    }

    pub(crate) fn expected(&self, wanted: &str) -> Fault {
        let found = match &self.value {
            Value::Null => "null".to_owned(),
            Value::Boolean(truth) => format!("`{truth}`"),
            Value::Number(_) => "a number".to_owned(),
            Value::Text(_) => "text".to_owned(),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Table(_) => "a table".to_owned(),
        };
        self.fault(format!("expected {wanted}, found {found}"))
    }

    pub(crate) fn entries(&self) -> Result<&[Entry<'t>], Fault> {
        match &self.value {
            Value::Table(entries) => Ok(entries),
            _ => Err(self.expected("a table of keys and values")),
        }
    }

    /// The items of a list, or else the node itself as the only one.
    pub(crate) fn one_or_many(&self) -> &[Self] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn each<T>(
        &self,
        read: impl FnMut(&Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        match &self.value {
            Value::List(items) => items.iter().map(read).collect(),
            _ => Err(self.expected("a list in square brackets")),
        }
    }

    /// A list of exactly `N` items. `form` shows it, as in `[lower, upper]`.
    pub(crate) fn array<T, const N: usize>(
        &self,
        form: &str,
        read: impl FnMut(&Self) -> Result<T, Fault>,
    ) -> Result<[T; N], Fault> {
        if self.one_or_many().len() != N {
            return Err(self.expected(form));
        }
        self.each(read)?.try_into().map_err(|_| self.expected(form))
    }

    /// A word or a name. One of digits may be written without quotes.
    pub(crate) fn text(&self) -> Result<&str, Fault> {
        self.scalar("text in quotes")
    }

    pub(crate) fn is_word(&self, word: &str) -> bool {
        self.text()
            .is_ok_and(|text| text.trim().eq_ignore_ascii_case(word))
    }

    fn scalar(&self, wanted: &str) -> Result<&str, Fault> {
        match &self.value {
            Value::Number(text) | Value::Text(text) => Ok(text),
            _ => Err(self.expected(wanted)),
        }
    }

    /// The text of a finite number or expression.
    fn finite(&self) -> Result<&str, Fault> {
        let text = self.scalar("a number")?;
        match unsigned(text) {
            word if word.eq_ignore_ascii_case("nan") => Err(self.fault("NaN is not a number")),
            _ if is_infinity(text) => Err(self.fault("must be finite")),
            _ => Ok(text),
        }
    }

    /// Points inside the string, where the file holds it letter for letter.
    fn parse_fault(&self, error: &ParseError) -> Fault {
        let range = self.span.range();
        let opening = match &self.value {
            // No quotes, one on each side, or three and perhaps a line break.
            Value::Text(Cow::Borrowed(text)) => range
                .len()
                .checked_sub(text.len())
                .map(|quotes| quotes.div_ceil(2)),
            _ => None,
        };
        let inside = |opening| {
            Span::from(
                range.start + opening + error.span.start..range.start + opening + error.span.end,
            )
        };
        opening
            .map_or(self.span, inside)
            .fault(FileFault::Value, error.to_string())
    }

    /// A decimal, or a fraction such as `"1/3"`.
    pub(crate) fn rational(&self) -> Result<Rational, Fault> {
        let text = self.finite()?;
        let decimal = |text| parse_decimal(text).map_err(|error| self.fault(error.to_string()));
        let Some((numerator, denominator)) = text.split_once('/') else {
            return decimal(text);
        };
        match (decimal(numerator)?, decimal(denominator)?) {
            (_, denominator) if denominator.is_zero() => Err(self.fault("division by zero")),
            (numerator, denominator) => Ok(numerator / denominator),
        }
    }

    pub(crate) fn whole_number(&self) -> Result<usize, Fault> {
        let value = self.rational()?;
        if !value.is_integer() || value.is_negative() {
            return Err(self.fault("must be a whole number, 0 or more"));
        }
        value
            .numer()
            .to_usize()
            .ok_or_else(|| self.span.fault(FileFault::Limit, "is far past any limit"))
    }

    /// A whole number, or `None` for `inf`.
    pub(crate) fn count_or_infinity(&self) -> Result<Option<usize>, Fault> {
        match self.text() {
            Ok(text) if is_infinity(text) && !text.contains(['-', '−']) => Ok(None),
            _ => self.whole_number().map(Some),
        }
    }

    /// `true` or `false`, or one of the words that a sheet has for them.
    pub(crate) fn truth(&self) -> Result<bool, Fault> {
        let is_among = |words: &[&str]| words.iter().any(|word| self.is_word(word));
        match self.value {
            Value::Boolean(truth) => Ok(truth),
            _ if is_among(&["true", "yes", "y", "1", "wahr", "vrai"]) => Ok(true),
            _ if is_among(&["false", "no", "n", "0", "falsch", "faux"]) => Ok(false),
            _ => Err(self.expected("true or false")),
        }
    }

    pub(crate) fn expression(&self) -> Result<Expr, Fault> {
        let text = self.finite()?;
        let parsed = parse_decimal(text)
            .map(Expr::constant)
            .or_else(|_| text.parse());
        parsed.map_err(|error| self.parse_fault(&error))
    }

    pub(crate) fn expressions(&self) -> Result<Vec<Expr>, Fault> {
        self.each(Self::expression)
    }

    pub(crate) fn formula(&self) -> Result<Formula, Fault> {
        self.scalar("a condition in quotes")?
            .parse()
            .map_err(|error| self.parse_fault(&error))
    }

    /// `[lower, upper]`, where either may be infinite.
    pub(crate) fn range(&self) -> Result<[Measure; 2], Fault> {
        self.array("[lower, upper]", |end| match end.text() {
            Ok(text) if is_infinity(text) => Ok(text.into()),
            _ => end.expression().map(Measure::from),
        })
    }
}

fn unsigned(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix(['+', '-', '−']).unwrap_or(text)
}

fn is_infinity(text: &str) -> bool {
    ["inf", "infinity", "∞"]
        .iter()
        .any(|name| unsigned(text).eq_ignore_ascii_case(name))
}
