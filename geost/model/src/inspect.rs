//! What problems and objects are made of, for the crates that compute with them.
//!
//! These are traits so that a crate can offer [`Problem`] and [`Object`] to its users without them.

use std::borrow::Cow;

use geost_expr::{Expr, Formula, normal_name};
use geost_interval::Rational;
use geost_shape::{AXIS_NAMES, InspectShape, Range, Shape};

use crate::{
    CheckError, CopyOf, Item, Layout, Load, Object, Objective, Placement, Portion, Problem,
    Rotation, TimeWindow, Unknown, Variable,
};

/// The parts of a [`Problem`]. An *item* is one copy of an object, known by its index; a method
/// that takes an index panics if there is no such item or object, as a slice does.
pub trait InspectProblem {
    /// The unknowns, in the order given.
    fn unknowns(&self) -> &[Unknown];

    /// Missing only with stock, or when every object is pinned or has a bounded `within`.
    fn container(&self) -> Option<&Shape>;

    /// Every copy of every object, the copies of one object side by side.
    fn items(&self) -> &[Item];

    /// Least distance between two objects: a constant, not negative.
    fn clearance(&self) -> &Expr;

    /// Least distance from an object to the container's wall: a constant, not negative.
    fn margin(&self) -> &Expr;

    /// A rule that names an object left out is waived.
    fn rules(&self) -> &[Formula];

    /// What is to be made best, if anything.
    fn objective(&self) -> Option<&Objective>;

    /// Whether layouts are ranked: by an objective, or else by the cost of their stock.
    fn has_objective(&self) -> bool;

    /// The containers of a layout that hold something, in order. Without stock there are none.
    ///
    /// # Errors
    ///
    /// A placement's container, or the stock of that container, is not known.
    fn loads(&self, layout: &Layout) -> Result<Vec<Load>, CheckError>;

    /// Some of the copies in one container, with the same clearance and margin, and no rules.
    fn portion(&self, portion: Portion) -> Problem;

    /// The same problem, with those mirror images listed too that differ only in their position.
    fn with_every_image(&self) -> Cow<'_, Problem>;

    /// The object that an item is a copy of.
    fn object_of(&self, item: usize) -> &Object;

    /// The position of the object with this name.
    fn object_index(&self, name: &str) -> Option<usize>;

    /// The position of the unknown with this name.
    fn unknown_index(&self, name: &str) -> Option<usize>;

    /// The items that are the copies of an object.
    fn items_of(&self, object: usize) -> std::ops::Range<usize>;

    /// The item that a placement speaks of.
    fn item_named(&self, name: &str, copy: usize) -> Option<usize>;

    /// `name`, or `name[copy]` when there are several.
    fn item_label(&self, item: usize) -> String;

    /// Whether a layout may leave this item out.
    fn is_optional(&self, item: usize) -> bool;

    /// Whether a larger objective is better.
    fn maximizes(&self) -> bool;

    /// The objective as a quantity to minimise, when it is an expression.
    fn cost(&self) -> Option<Expr>;

    /// What a name stands for. `Some` for every name in the rules and the objective.
    fn variable(&self, name: &str) -> Option<Variable>;

    /// The container at these values of the unknowns. Its measures may come out negative or
    /// undefined, and its outline may cross itself: no layout is valid there.
    fn container_at(&self, unknowns: &[Rational]) -> Option<Shape>;

    /// The name of an item, for a result.
    fn copy_of(&self, item: usize) -> CopyOf;

    /// An item at `position`, not turned.
    fn placement_of(&self, item: usize, position: Vec<Rational>) -> Placement;

    /// An item at `position`, in one of its [`shapes`](InspectObject::shapes) and listed
    /// orientations. A free angle is left to the caller. `None` if `to_rational` has no value for the listed angle.
    fn placement_in_form(
        &self,
        item: usize,
        position: Vec<Rational>,
        shape: usize,
        orientation: usize,
        to_rational: impl FnOnce(&Expr) -> Option<Rational>,
    ) -> Option<Placement>;
}

impl InspectProblem for Problem {
    #[inline]
    fn unknowns(&self) -> &[Unknown] {
        &self.unknowns
    }

    #[inline]
    fn container(&self) -> Option<&Shape> {
        self.container.as_ref()
    }

    #[inline]
    fn items(&self) -> &[Item] {
        &self.items
    }

    #[inline]
    fn clearance(&self) -> &Expr {
        &self.clearance
    }

    #[inline]
    fn margin(&self) -> &Expr {
        &self.margin
    }

    #[inline]
    fn rules(&self) -> &[Formula] {
        &self.rules
    }

    #[inline]
    fn objective(&self) -> Option<&Objective> {
        self.objective.as_ref()
    }

    fn has_objective(&self) -> bool {
        self.objective.is_some() || !self.stock.is_empty()
    }

    fn loads(&self, layout: &Layout) -> Result<Vec<Load>, CheckError> {
        crate::stock::loads(&self.stock, layout)
    }

    fn portion(&self, portion: Portion) -> Problem {
        portion.of(self)
    }

    fn with_every_image(&self) -> Cow<'_, Problem> {
        let mut problem = Cow::Borrowed(self);
        for index in (0..self.objects.len()).filter(|&index| self.objects[index].mirror) {
            problem.to_mut().objects[index].list_images(true);
        }
        problem
    }

    #[inline]
    fn object_of(&self, item: usize) -> &Object {
        &self.objects[self.items[item].object]
    }

    #[inline]
    fn object_index(&self, name: &str) -> Option<usize> {
        self.index.objects.get(normal_name(name).as_ref()).copied()
    }

    #[inline]
    fn unknown_index(&self, name: &str) -> Option<usize> {
        self.index.unknowns.get(normal_name(name).as_ref()).copied()
    }

    fn items_of(&self, object: usize) -> std::ops::Range<usize> {
        let first = self.index.first_items[object];
        first..first + self.objects[object].count
    }

    #[inline]
    fn item_named(&self, name: &str, copy: usize) -> Option<usize> {
        self.items_of(self.object_index(name)?).nth(copy)
    }

    fn item_label(&self, item: usize) -> String {
        let object = self.object_of(item);
        match object.count {
            1 => object.name.clone(),
            _ => format!("{}[{}]", object.name, self.items[item].copy),
        }
    }

    fn is_optional(&self, item: usize) -> bool {
        matches!(self.objective, Some(Objective::MaximizePlaced))
            && !self.object_of(item).is_pinned()
    }

    fn maximizes(&self) -> bool {
        matches!(
            self.objective,
            Some(Objective::Maximize(_) | Objective::MaximizePlaced)
        )
    }

    fn cost(&self) -> Option<Expr> {
        match self.objective.as_ref()? {
            Objective::Minimize(expression) => Some(expression.clone()),
            Objective::Maximize(expression) => Some(-expression.clone()),
            Objective::MaximizePlaced => None,
        }
    }

    #[inline]
    fn variable(&self, name: &str) -> Option<Variable> {
        self.resolve(name).ok()
    }

    fn container_at(&self, unknowns: &[Rational]) -> Option<Shape> {
        let value = |name: &str| {
            Some(Expr::constant(
                unknowns.get(self.unknown_index(name)?)?.clone(),
            ))
        };
        let value_unless_axis = |name: &str| {
            if AXIS_NAMES[..self.dimensions.min(3)].contains(&name) {
                None
            } else {
                value(name)
            }
        };
        let container = self.container.as_ref()?;
        Some(
            container.map_measures(&|measure| measure.substitute(value), &|inside| {
                inside.substitute(value_unless_axis).without_idle_terms()
            }),
        )
    }

    fn copy_of(&self, item: usize) -> CopyOf {
        let object = self.object_of(item);
        CopyOf {
            object: object.name.clone(),
            copy: self.items[item].copy,
            one_of_several: object.count > 1,
        }
    }

    #[inline]
    fn placement_of(&self, item: usize, position: Vec<Rational>) -> Placement {
        Placement::new(self.object_of(item).name(), self.items[item].copy, position)
    }

    fn placement_in_form(
        &self,
        item: usize,
        position: Vec<Rational>,
        shape: usize,
        orientation: usize,
        to_rational: impl FnOnce(&Expr) -> Option<Rational>,
    ) -> Option<Placement> {
        let object = self.object_of(item);
        let mut placement = self.placement_of(item, position);
        let (variant, mirrored) = object.variant_of(shape);
        placement.variant = object.has_variants().then_some(variant);
        placement.mirrored = mirrored;
        match object.rotation() {
            Rotation::None | Rotation::Free => {}
            Rotation::Angles(angles) => placement.angle = Some(to_rational(&angles[orientation])?),
            Rotation::Turns(turns) => placement = placement.turned(turns[orientation]),
        }
        Some(placement)
    }
}

/// The parts of an [`Object`].
pub trait InspectObject {
    /// The shapes for a search to pick from: the variants, and then the mirror images that add
    /// something. An index into them is not a placement's `variant`.
    fn shapes(&self) -> &[Shape];

    /// One shape, or the variants, as the problem states them.
    fn variants(&self) -> &[Shape];

    /// Whether it may be flipped.
    fn may_mirror(&self) -> bool;

    /// The variant that one of the [`shapes`](Self::shapes) stands for, and whether it is mirrored.
    fn variant_of(&self, shape: usize) -> (usize, bool);

    /// Which of the [`shapes`](Self::shapes) a placement has. `None` if there is no such variant,
    /// or if it is a mirror image that is not listed.
    fn shape_index(&self, placement: &Placement) -> Option<usize>;

    /// A variant or, in 2D, its mirror image, whether or not that is allowed.
    fn shape(&self, variant: usize, mirrored: bool) -> Option<Cow<'_, Shape>>;

    /// Whether placements name their variant.
    fn has_variants(&self) -> bool;

    /// The worth of each copy: a constant, not negative.
    fn worth(&self) -> &Expr;

    /// A pinned object has one shape and one orientation, and neither `within` nor `grid`. It is
    /// held against neither the container nor other pinned objects, and is never optional.
    fn pinned_at(&self) -> Option<&[Expr]>;

    /// Limits on its position: none, or one range a dimension.
    fn position_ranges(&self) -> &[Range];

    /// Each coordinate of its position is a whole multiple of this, which is positive.
    fn grid_step(&self) -> Option<&Rational>;

    /// The orientations that it may take.
    fn rotation(&self) -> &Rotation;

    /// `None` is always present.
    fn presence(&self) -> Option<&TimeWindow>;
}

impl InspectObject for Object {
    #[inline]
    fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    #[inline]
    fn variants(&self) -> &[Shape] {
        &self.shapes[..self.shapes.len() - self.images.len()]
    }

    #[inline]
    fn may_mirror(&self) -> bool {
        self.mirror
    }

    fn variant_of(&self, shape: usize) -> (usize, bool) {
        match shape.checked_sub(self.variants().len()) {
            Some(image) => (self.images[image], true),
            None => (shape, false),
        }
    }

    fn shape_index(&self, placement: &Placement) -> Option<usize> {
        let (variant, count) = (placement.variant.unwrap_or(0), self.variants().len());
        if placement.mirrored {
            Some(count + self.images.binary_search(&variant).ok()?)
        } else {
            (variant < count).then_some(variant)
        }
    }

    fn shape(&self, variant: usize, mirrored: bool) -> Option<Cow<'_, Shape>> {
        let shape = self.variants().get(variant)?;
        Some(if mirrored {
            Cow::Owned(crate::mirror::image(shape))
        } else {
            Cow::Borrowed(shape)
        })
    }

    #[inline]
    fn has_variants(&self) -> bool {
        self.has_variants
    }

    #[inline]
    fn worth(&self) -> &Expr {
        &self.value
    }

    #[inline]
    fn pinned_at(&self) -> Option<&[Expr]> {
        self.at.as_deref()
    }

    #[inline]
    fn position_ranges(&self) -> &[Range] {
        &self.within
    }

    #[inline]
    fn grid_step(&self) -> Option<&Rational> {
        self.grid.as_ref()
    }

    #[inline]
    fn rotation(&self) -> &Rotation {
        &self.rotation
    }

    #[inline]
    fn presence(&self) -> Option<&TimeWindow> {
        self.presence.as_ref()
    }
}
