//! The functions and relations of the language.

use std::cmp::Ordering;

macro_rules! operators {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident $name:literal $meaning:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum $kind {
            $(#[doc = $meaning] $variant,)*
        }

        impl $kind {
            /// Every operator of this kind.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The operator's name, in lower case.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

operators! {
    /// A function of one real. Domains are those of IEEE 1788; angles are in radians.
    UnaryOp {
        Neg "neg" "`-x`.",
        Sqr "sqr" "`x^2`.",
        Sqrt "sqrt" "The square root, for `x >= 0`.",
        Recip "recip" "`1/x`, for `x != 0`.",
        Abs "abs" "The absolute value.",
        Sign "sign" "-1, 0 or 1.",
        Floor "floor" "The greatest integer that is at most `x`.",
        Ceil "ceil" "The least integer that is at least `x`.",
        Exp "exp" "`e^x`.",
        Exp2 "exp2" "`2^x`.",
        Exp10 "exp10" "`10^x`.",
        Ln "ln" "The natural logarithm, for `x > 0`.",
        Log2 "log2" "The logarithm to base 2, for `x > 0`.",
        Log10 "log10" "The logarithm to base 10, for `x > 0`.",
        Sin "sin" "The sine.",
        Cos "cos" "The cosine.",
        Tan "tan" "The tangent, where the cosine is not 0.",
        Asin "asin" "The inverse sine, for `-1 <= x <= 1`.",
        Acos "acos" "The inverse cosine, for `-1 <= x <= 1`.",
        Atan "atan" "The inverse tangent.",
        Sinh "sinh" "The hyperbolic sine.",
        Cosh "cosh" "The hyperbolic cosine.",
        Tanh "tanh" "The hyperbolic tangent.",
        Asinh "asinh" "The inverse hyperbolic sine.",
        Acosh "acosh" "The inverse hyperbolic cosine, for `x >= 1`.",
        Atanh "atanh" "The inverse hyperbolic tangent, for `-1 < x < 1`.",
    }
}

operators! {
    /// A function of two reals `a` and `b`. Domains are those of IEEE 1788.
    BinaryOp {
        Add "add" "`a + b`.",
        Sub "sub" "`a - b`.",
        Mul "mul" "`a * b`.",
        Div "div" "`a / b`, for `b != 0`.",
        Pow "powr" "The real power `a^b`, for `a > 0`, and for `a == 0` when `b > 0`.",
        Min "min" "The lesser operand.",
        Max "max" "The greater operand.",
        Atan2 "atan2" "The angle of the point `(b, a)` in `(-pi, pi]`, except at the origin.",
        Hypot "hypot" "`sqrt(a^2 + b^2)`.",
    }
}

impl UnaryOp {
    /// Whether the function is defined for every real.
    pub fn is_total(self) -> bool {
        use UnaryOp::*;
        !matches!(
            self,
            Sqrt | Recip | Ln | Log2 | Log10 | Tan | Asin | Acos | Acosh | Atanh
        )
    }
}

impl BinaryOp {
    /// Whether the function is defined for every pair of reals.
    pub fn is_total(self) -> bool {
        !matches!(self, Self::Div | Self::Pow | Self::Atan2)
    }
}

/// A comparison of two reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `==`
    Eq,
    /// `!=`
    Ne,
    /// `>=`
    Ge,
    /// `>`
    Gt,
}

impl Relation {
    /// Every relation.
    pub const ALL: &[Self] = &[Self::Lt, Self::Le, Self::Eq, Self::Ne, Self::Ge, Self::Gt];

    /// The relation that holds between two reals exactly when this one does not.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Lt => Self::Ge,
            Self::Le => Self::Gt,
            Self::Eq => Self::Ne,
            Self::Ne => Self::Eq,
            Self::Ge => Self::Lt,
            Self::Gt => Self::Le,
        }
    }

    /// The relation that says the same with the sides exchanged.
    #[must_use]
    pub fn mirrored(self) -> Self {
        match self {
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Ge => Self::Le,
            Self::Gt => Self::Lt,
            Self::Eq | Self::Ne => self,
        }
    }

    /// Whether the relation holds when the left side compares to the right side as `ordering`.
    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::Lt => ordering.is_lt(),
            Self::Le => ordering.is_le(),
            Self::Eq => ordering.is_eq(),
            Self::Ne => ordering.is_ne(),
            Self::Ge => ordering.is_ge(),
            Self::Gt => ordering.is_gt(),
        }
    }

    /// How the relation is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Ge => ">=",
            Self::Gt => ">",
        }
    }
}
