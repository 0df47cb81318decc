//! Numbers and conditions as a caller gives them, and constants as the model keeps them.

use geost_expr::{Expr, Formula};
use geost_interval::{Interval, Rational};

use super::error::{ModelError, ModelFault, Under};

/// A length, angle, time or worth: an exact number, or an expression such as `"sqrt(2)/2"`.
///
/// A float stands for the decimal that it prints as, so `0.1` is one tenth. Text that does not
/// parse is reported by whatever validates it, such as the builder of a problem.
#[derive(Clone, Debug)]
pub struct Measure(Given);

#[derive(Clone, Debug)]
enum Given {
    Finite(Expr),
    Infinite { negative: bool },
    Malformed(String),
}

impl Measure {
    /// Its value.
    ///
    /// # Errors
    ///
    /// It is infinite, or its text did not parse.
    pub fn finite(self) -> Result<Expr, ModelError> {
        match self.0 {
            Given::Finite(value) => Ok(value),
            Given::Infinite { .. } => Err(ModelError::new(ModelFault::Value, "must be finite")),
            Given::Malformed(cause) => Err(ModelError::new(ModelFault::Value, cause)),
        }
    }

    fn range_end(self, lower: bool) -> Result<Option<Expr>, ModelError> {
        match self.0 {
            Given::Infinite { negative } if negative == lower => Ok(None),
            Given::Infinite { .. } => Err(ModelError::new(
                ModelFault::Value,
                "a range runs from -inf or a number to a number or inf",
            )),
            _ => self.finite().map(Some),
        }
    }
}

/// Converts a list, naming the entry that is at fault.
pub fn finite_list(
    measures: impl IntoIterator<Item = impl Into<Measure>>,
) -> Result<Vec<Expr>, ModelError> {
    let entries = measures.into_iter().enumerate();
    entries
        .map(|(index, measure)| measure.into().finite().under(index))
        .collect()
}

impl From<Expr> for Measure {
    fn from(value: Expr) -> Self {
        Self(Given::Finite(value))
    }
}

impl From<&Expr> for Measure {
    fn from(value: &Expr) -> Self {
        value.clone().into()
    }
}

impl From<Rational> for Measure {
    fn from(value: Rational) -> Self {
        Expr::constant(value).into()
    }
}

macro_rules! measure_from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Measure {
            fn from(value: $integer) -> Self {
                Rational::from_integer(value.into()).into()
            }
        }
    )*};
}
measure_from_integer!(i32, i64, u32, u64, usize);

impl From<f64> for Measure {
    fn from(value: f64) -> Self {
        if value.is_nan() {
            return Self(Given::Malformed("NaN is not a number".to_owned()));
        }
        format!("{value:e}").into()
    }
}

impl From<&str> for Measure {
    fn from(text: &str) -> Self {
        let word = text.trim();
        let unsigned = word.strip_prefix(['+', '-', '−']).unwrap_or(word);
        if ["inf", "infinity", "∞"]
            .iter()
            .any(|name| unsigned.eq_ignore_ascii_case(name))
        {
            return Self(Given::Infinite {
                negative: word.starts_with(['-', '−']),
            });
        }
        match text.parse::<Expr>() {
            Ok(value) => value.into(),
            Err(error) => Self(Given::Malformed(error.to_string())),
        }
    }
}

impl From<String> for Measure {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

/// A condition: a [`Formula`], or text such as `"a.x + 1 <= b.x"`.
#[derive(Clone, Debug)]
pub struct Condition(Result<Formula, String>);

impl Condition {
    /// Its formula.
    ///
    /// # Errors
    ///
    /// Its text did not parse.
    pub fn formula(self) -> Result<Formula, ModelError> {
        self.0
            .map_err(|cause| ModelError::new(ModelFault::Value, cause))
    }
}

impl From<Formula> for Condition {
    fn from(formula: Formula) -> Self {
        Self(Ok(formula))
    }
}

impl From<&str> for Condition {
    fn from(text: &str) -> Self {
        Self(text.parse::<Formula>().map_err(|error| error.to_string()))
    }
}

impl From<String> for Condition {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

/// The values from `lower` to `upper`, both included. A missing end is infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Range {
    /// `None` is minus infinity.
    pub lower: Option<Expr>,
    /// `None` is infinity.
    pub upper: Option<Expr>,
}

impl Range {
    /// Refuses an end that is malformed, or infinite on the wrong side.
    pub fn new(lower: Measure, upper: Measure) -> Result<Self, ModelError> {
        Ok(Self {
            lower: lower.range_end(true).under(0)?,
            upper: upper.range_end(false).under(1)?,
        })
    }

    /// Holds the whole range.
    pub fn enclosure(&self) -> Interval {
        let lower = self
            .lower
            .as_ref()
            .map_or(f64::NEG_INFINITY, |end| end.enclosure().lo());
        let upper = self
            .upper
            .as_ref()
            .map_or(f64::INFINITY, |end| end.enclosure().hi());
        Interval::new(lower, upper)
    }

    /// The only value of the range, if both ends are written alike.
    pub fn single(&self) -> Option<&Expr> {
        self.lower.as_ref().filter(|_| self.lower == self.upper)
    }
}

/// Views in doubles of an expression that has no variable.
pub trait Constant {
    /// Holds the exact value. Compute it once: it is not cheap.
    fn enclosure(&self) -> Interval;

    /// A double near the exact value, fit to propose and to draw.
    fn approximate(&self) -> f64 {
        self.enclosure().mid()
    }
}

impl Constant for Expr {
    fn enclosure(&self) -> Interval {
        match self.as_rational() {
            Some(value) => value.enclosure(),
            None => self.enclose::<f64>(()).unwrap_or(Interval::ENTIRE),
        }
    }
}

impl Constant for Rational {
    fn enclosure(&self) -> Interval {
        Interval::from_rational(self, ())
    }
}
