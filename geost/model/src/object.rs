//! What is to be placed, and the freedom that it has.

use geost_expr::Expr;
use geost_interval::Rational;
use geost_shape::{
    AxisTurn, Deferred, Measure, ModelError, ModelFault, Range, Shape, Under, finite_list,
};

/// A part, or several identical copies of one.
///
/// ```
/// use geost_model::Object;
/// use geost_shape::Shape;
///
/// let gaskets = Object::new("gasket", Shape::ellipsoid([2.0, 1.5])).count(12).rotate_freely();
/// let pillar = Object::new("pillar", Shape::ball(0.4)).at([3, 3]);
/// ```
#[derive(Clone, Debug)]
pub struct Object {
    pub(crate) name: String,
    /// The variants and then, once the problem is built, the mirror images.
    pub(crate) shapes: Vec<Shape>,
    /// The variant that each of those images is of.
    pub(crate) images: Vec<usize>,
    pub(crate) mirror: bool,
    pub(crate) has_variants: bool,
    pub(crate) count: usize,
    pub(crate) value: Expr,
    pub(crate) at: Option<Vec<Expr>>,
    pub(crate) within: Vec<Range>,
    pub(crate) grid: Option<Rational>,
    /// The same step, with any names that count for nothing in it.
    pub(crate) typed_grid: Option<Expr>,
    pub(crate) rotation: Rotation,
    pub(crate) presence: Option<TimeWindow>,
    pub(crate) deferred: Deferred,
}

/// The orientations that an object may take.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rotation {
    /// It does not turn.
    None,
    /// 2D, in degrees, at least one. Rational unless the object is pinned.
    Angles(Vec<Expr>),
    /// 2D. The angle is any real number, so a rule may hold it to `[-10, 10]`.
    Free,
    /// 3D, at least one.
    Turns(Vec<AxisTurn>),
}

/// Two objects conflict only while the open spans `(start, start + duration)` meet.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TimeWindow {
    /// When it may appear.
    pub start: Range,
    /// A positive constant.
    pub duration: Expr,
}

impl Rotation {
    /// How many orientations are listed; free rotation counts as one.
    pub fn listed(&self) -> usize {
        match self {
            Self::None | Self::Free => 1,
            Self::Angles(angles) => angles.len(),
            Self::Turns(turns) => turns.len(),
        }
    }
}

impl Object {
    /// One copy of `shape`, free to move and not to turn.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self {
            has_variants: false,
            ..Self::with_variants(name, [shape])
        }
    }

    /// An object for which the solver picks one of several shapes.
    pub fn with_variants(name: impl Into<String>, shapes: impl IntoIterator<Item = Shape>) -> Self {
        Self {
            name: name.into(),
            shapes: shapes.into_iter().collect(),
            images: Vec::new(),
            mirror: false,
            has_variants: true,
            count: 1,
            value: Expr::from(1),
            at: None,
            within: Vec::new(),
            grid: None,
            typed_grid: None,
            rotation: Rotation::None,
            presence: None,
            deferred: Deferred::default(),
        }
    }

    /// The name that rules and placements use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of copies.
    pub fn copies(&self) -> usize {
        self.count
    }

    /// Whether it was pinned with [`at`](Self::at).
    pub fn is_pinned(&self) -> bool {
        self.at.is_some()
    }

    /// Sets the number of identical copies.
    #[must_use]
    pub fn count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Sets the worth of each copy, for [`maximize_placed`](crate::ProblemBuilder::maximize_placed).
    #[must_use]
    pub fn value(mut self, value: impl Into<Measure>) -> Self {
        let value = self.deferred.keep(value.into().finite().under("value"));
        Self {
            value: value.unwrap_or(self.value),
            ..self
        }
    }

    /// Pins it: an obstacle, which may stick out of the container and overlap other pinned objects.
    #[must_use]
    pub fn at(mut self, position: impl IntoIterator<Item = impl Into<Measure>>) -> Self {
        Self {
            at: self.deferred.keep(finite_list(position).under("at")),
            ..self
        }
    }

    /// Keeps its position in a box, given as one `[lower, upper]` a dimension.
    #[must_use]
    pub fn within(mut self, ranges: impl IntoIterator<Item = [impl Into<Measure>; 2]>) -> Self {
        let ranges = ranges
            .into_iter()
            .enumerate()
            .map(|(axis, [lower, upper])| {
                Range::new(lower.into(), upper.into()).under_entry("within", axis)
            });
        Self {
            within: self.deferred.keep(ranges.collect()).unwrap_or_default(),
            ..self
        }
    }

    /// Makes each coordinate of its position a whole multiple of `step`.
    #[must_use]
    pub fn grid(mut self, step: impl Into<Measure>) -> Self {
        let typed = step.into().finite();
        let typed_grid = typed.as_ref().ok().cloned();
        let step = typed.and_then(|step| {
            let cause = "must be a decimal or a fraction, or no position could be written down";
            step.without_idle_terms()
                .as_rational()
                .cloned()
                .ok_or_else(|| ModelError::new(ModelFault::Value, cause))
        });
        Self {
            grid: self.deferred.keep(step.under("grid")),
            typed_grid,
            ..self
        }
    }

    /// Fixes its angle, in degrees counter-clockwise (2D).
    #[must_use]
    pub fn angle(mut self, degrees: impl Into<Measure>) -> Self {
        let angle = self.deferred.keep(degrees.into().finite().under("angle"));
        Self {
            rotation: Rotation::Angles(angle.into_iter().collect()),
            ..self
        }
    }

    /// Lets it take any of these angles, in degrees counter-clockwise (2D).
    #[must_use]
    pub fn rotate(mut self, degrees: impl IntoIterator<Item = impl Into<Measure>>) -> Self {
        let angles = self.deferred.keep(finite_list(degrees).under("rotate"));
        Self {
            rotation: Rotation::Angles(angles.unwrap_or_default()),
            ..self
        }
    }

    /// Lets it take any angle (2D).
    #[must_use]
    pub fn rotate_freely(self) -> Self {
        Self {
            rotation: Rotation::Free,
            ..self
        }
    }

    /// Lets it take any of the 24 axis-aligned turns (3D).
    #[must_use]
    pub fn rotate_axes(self) -> Self {
        Self {
            rotation: Rotation::Turns(AxisTurn::all().collect()),
            ..self
        }
    }

    /// Lets it take the four quarter turns about z (3D).
    #[must_use]
    pub fn rotate_upright(self) -> Self {
        let turns = AxisTurn::all().filter(|turn| turn.source(2) == (2, false));
        Self {
            rotation: Rotation::Turns(turns.collect()),
            ..self
        }
    }

    /// Lets it be flipped (2D): x becomes −x in its own frame, before the turn.
    #[must_use]
    pub fn mirror(self) -> Self {
        Self {
            mirror: true,
            ..self
        }
    }

    /// Fixes its turn (3D).
    #[must_use]
    pub fn turned(self, turn: AxisTurn) -> Self {
        Self {
            rotation: Rotation::Turns(vec![turn]),
            ..self
        }
    }

    /// Makes it present only for `duration`, from a start in `[earliest, latest]`.
    #[must_use]
    pub fn present(
        mut self,
        [earliest, latest]: [impl Into<Measure>; 2],
        duration: impl Into<Measure>,
    ) -> Self {
        let presence = Range::new(earliest.into(), latest.into())
            .under("start")
            .and_then(|start| {
                Ok(TimeWindow {
                    start,
                    duration: duration.into().finite().under("duration")?,
                })
            });
        Self {
            presence: self.deferred.keep(presence),
            ..self
        }
    }
}
