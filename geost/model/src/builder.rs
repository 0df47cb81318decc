//! Assembles a problem.

use geost_interval::float_state;
use geost_shape::{Condition, Deferred, Measure, ModelError, ModelFault, Range, Shape, Under};

use super::extension::{PlacementConstraint, Poses};
use super::object::Object;
use super::problem::{Objective, Problem, Unknown};
use super::stock::Stock;
use super::validate::{self, Draft};

/// Collects the parts of a [`Problem`]. Faults are kept until [`build`](Self::build).
///
/// ```
/// use geost_model::{Object, Problem};
/// use geost_shape::Shape;
///
/// let problem = Problem::builder()
///     .unknown("side", 1, 20)
///     .container(Shape::cuboid(["side", "side"]))
///     .object(Object::new("tank", Shape::ball(1.5)))
///     .object(Object::new("pump", Shape::ellipsoid([1.0, 0.6])).rotate_freely())
///     .rule("(pump.x - tank.x)^2 + (pump.y - tank.y)^2 <= 3^2")
///     .clearance(0.05)
///     .minimize("side")
///     .build()?;
/// assert_eq!(problem.dimensions(), 2);
/// # Ok::<(), geost_shape::ModelError>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct ProblemBuilder {
    draft: Draft,
    constraints: Vec<Box<dyn PlacementConstraint>>,
    deferred: Deferred,
}

impl std::fmt::Debug for ProblemBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ProblemBuilder")
            .field("objects", &self.draft.objects)
            .finish_non_exhaustive()
    }
}

impl Problem {
    /// Starts an empty problem.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }
}

impl ProblemBuilder {
    /// Sets the number of dimensions. Without it, the shapes and positions tell, or it is 2.
    pub fn dimensions(mut self, dimensions: usize) -> Self {
        self.draft.dimensions = Some(dimensions);
        self
    }

    /// Declares a quantity for the solver to choose. Either end may be infinite.
    pub fn unknown(
        mut self,
        name: impl Into<String>,
        lower: impl Into<Measure>,
        upper: impl Into<Measure>,
    ) -> Self {
        let name = name.into();
        let range = Range::new(lower.into(), upper.into())
            .under(name.as_str())
            .under("unknowns");
        let range = self.deferred.keep(range).unwrap_or_default();
        self.draft.unknowns.push(Unknown { name, range });
        self
    }

    /// Sets the shape that objects must stay in. Its measures may hold unknowns.
    pub fn container(mut self, shape: Shape) -> Self {
        self.draft.container = Some(shape);
        self
    }

    /// Adds a kind of container to choose from, in place of one [`container`](Self::container).
    ///
    /// Without an objective, the summed cost of the containers used is minimised.
    pub fn stock(mut self, stock: Stock) -> Self {
        self.draft.stock.push(stock);
        self
    }

    /// Adds an object.
    pub fn object(self, object: Object) -> Self {
        self.objects([object])
    }

    /// Adds several objects.
    pub fn objects(mut self, objects: impl IntoIterator<Item = Object>) -> Self {
        self.draft.objects.extend(objects);
        self
    }

    /// Sets the least distance between two objects.
    pub fn clearance(mut self, distance: impl Into<Measure>) -> Self {
        self.draft.clearance = self
            .deferred
            .keep(distance.into().finite().under("clearance"));
        self
    }

    /// Sets the least distance from an object to the container's wall.
    pub fn margin(mut self, distance: impl Into<Measure>) -> Self {
        self.draft.margin = self.deferred.keep(distance.into().finite().under("margin"));
        self
    }

    /// Adds a rule over unknowns and objects' `.x`, `.y`, `.z`, `.angle` and `.start`.
    pub fn rule(mut self, rule: impl Into<Condition>) -> Self {
        let rule = rule
            .into()
            .formula()
            .under_entry("rules", self.draft.rules.len());
        self.draft.rules.extend(self.deferred.keep(rule));
        self
    }

    /// Adds a constraint of the caller's own.
    pub fn constraint(mut self, constraint: impl PlacementConstraint + 'static) -> Self {
        self.constraints.push(Box::new(constraint));
        self
    }

    /// Asks for the layout with the least value of `objective`.
    pub fn minimize(mut self, objective: impl Into<Measure>) -> Self {
        let objective = self
            .deferred
            .keep(objective.into().finite().under("minimize"));
        self.aim(objective.map(Objective::Minimize))
    }

    /// Asks for the layout with the greatest value of `objective`.
    pub fn maximize(mut self, objective: impl Into<Measure>) -> Self {
        let objective = self
            .deferred
            .keep(objective.into().finite().under("maximize"));
        self.aim(objective.map(Objective::Maximize))
    }

    /// Makes every object that is not pinned optional, and asks for the greatest summed value.
    pub fn maximize_placed(self) -> Self {
        self.aim(Some(Objective::MaximizePlaced))
    }

    fn aim(mut self, objective: Option<Objective>) -> Self {
        if self.draft.objective.is_some() {
            let error =
                ModelError::new(ModelFault::Conflict, "a problem has one objective at most");
            self.deferred.keep::<()>(Err(error.under("maximize")));
        }
        self.draft.objective = objective;
        self
    }

    /// Validates the whole.
    ///
    /// # Errors
    ///
    /// The first fault found, with its place.
    pub fn build(self) -> Result<Problem, ModelError> {
        float_state::with_default(|| self.validated())
    }

    fn validated(self) -> Result<Problem, ModelError> {
        self.deferred.raise()?;
        let mut problem = validate::assemble(self.draft)?;
        for constraint in self.constraints {
            let rules = float_state::preserving(|| constraint.rules(&Poses::of(&problem)));
            problem.rules.extend(rules);
        }
        validate::require_compatible(&problem)?;
        validate::settle_names(&mut problem)?;
        validate::drop_idle_terms(&mut problem);
        validate::list_images(&mut problem);
        Ok(problem)
    }
}
