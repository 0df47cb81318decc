//! Three-valued answers.

/// What is proved about a formula at a point, or on a whole box.
///
/// A point where a comparison is undefined does not satisfy it. So `False` for a formula does not
/// make its negation `True`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Truth {
    /// No point satisfies it.
    False,
    /// Neither of the others was proved.
    Unknown,
    /// Every point satisfies it.
    True,
}

impl From<bool> for Truth {
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}
