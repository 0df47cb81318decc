//! What all copies of one object share.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use geost_expr::Expr;
use geost_forbid::numbers::{Vector, constant, exact, least, norm};
use geost_forbid::{IntervalShape, PreparedShape, RotationRange, Sdf, Side};
use geost_interval::{Interval, Round, Scalar};
use geost_model::{InspectObject, Object, Rotation};
use geost_shape::{InspectShape, Shape, ShapeKind, decimal};
use geost_sweep::Grid;

use super::{Coarse, Form, form_count};
use crate::tuning;

type ShapeAndPivot<T> = (Arc<PreparedShape<T>>, Vec<Expr>);

#[derive(Debug)]
pub(crate) struct Kind<T: Scalar> {
    dimensions: usize,
    precision: T::Precision,
    centred: bool,
    variants: Vec<OnceLock<ShapeAndPivot<T>>>,
    forms: Vec<OnceLock<Form<T>>>,
    /// Empty if there is one form.
    twins: Vec<usize>,
    /// The listed angles, if any.
    angles: Vec<Interval<T>>,
    shared: OnceLock<Box<Coarse<T>>>,
    pub grid: Option<Grid<T>>,
    /// Rounded down; `None` if it is always present.
    pub duration: Option<T>,
    pub pinned: bool,
}

impl<T: Scalar> Kind<T> {
    pub(super) fn new(
        object: &Object,
        dimensions: usize,
        may_centre: bool,
        precision: T::Precision,
    ) -> Self {
        let unconfined = object.pinned_at().is_none()
            && object.position_ranges().is_empty()
            && object.grid_step().is_none();
        let count = form_count(object);
        let mut kind = Self {
            dimensions,
            precision,
            centred: may_centre
                && unconfined
                && (count > 1 || *object.rotation() == Rotation::Free),
            variants: object.shapes().iter().map(|_| OnceLock::new()).collect(),
            forms: (0..count).map(|_| OnceLock::new()).collect(),
            twins: Vec::new(),
            angles: match object.rotation() {
                Rotation::Angles(angles) => angles
                    .iter()
                    .map(|angle| constant(angle, precision))
                    .collect(),
                _ => Vec::new(),
            },
            shared: OnceLock::new(),
            grid: object
                .grid_step()
                .and_then(|step| Grid::new(step, precision)),
            duration: object
                .presence()
                .map(|stay| least(&constant(&stay.duration, precision))),
            pinned: object.is_pinned(),
        };
        let mut firsts = HashMap::new();
        let twin = |form| {
            kind.signature(object, form)
                .map_or(form, |key| *firsts.entry(key).or_insert(form))
        };
        kind.twins = (0..count).filter(|_| count > 1).map(twin).collect();
        kind
    }

    pub(super) fn twin(&self, form: usize) -> usize {
        self.twins.get(form).copied().unwrap_or(form)
    }

    /// The listed angle of a form, as rules see it. The form itself is not built for this.
    pub fn angle(&self, form: usize) -> Interval<T> {
        let rank = form.checked_rem(self.angles.len());
        rank.map_or_else(
            || exact(0.0, self.precision),
            |rank| self.angles[rank].clone(),
        )
    }

    /// Equal for two forms of a symmetric variant that lay equal measures along each axis.
    fn signature(&self, object: &Object, form: usize) -> Option<(usize, Vec<Expr>)> {
        let variant = form / object.rotation().listed();
        let shape = Some(&object.shapes()[variant]).filter(|shape| shape.holes().is_empty())?;
        let marking = |axis: usize| {
            (0..self.dimensions)
                .map(|k| Expr::from(i32::from(k == axis)))
                .collect()
        };
        let measures: Vec<Expr> = match shape.kind() {
            ShapeKind::Ball { .. } => return Some((variant, Vec::new())),
            ShapeKind::Box { size } if self.centred => size.clone(),
            ShapeKind::Ellipsoid { radii } => radii.clone(),
            ShapeKind::Capsule { .. } => marking(0),
            ShapeKind::Cylinder { .. } => marking(2),
            ShapeKind::Box { .. }
            | ShapeKind::Polygon { .. }
            | ShapeKind::Formula { .. }
            | ShapeKind::Union { .. } => return None,
        };
        let source = self.orientation(object, form).0?.alignment()?;
        Some((
            variant,
            (0..self.dimensions)
                .map(|axis| measures[source(axis).0].clone())
                .collect(),
        ))
    }

    /// The turn of a form, unless it is free, and its angle as rules see it.
    fn orientation(&self, object: &Object, form: usize) -> (Option<RotationRange<T>>, Interval<T>) {
        let (rank, zero) = (
            form % object.rotation().listed(),
            exact(0.0, self.precision),
        );
        match object.rotation() {
            Rotation::None => (Some(RotationRange::none(self.precision)), zero),
            Rotation::Free => (None, zero),
            Rotation::Turns(turns) => {
                (Some(RotationRange::axes(turns[rank], self.precision)), zero)
            }
            Rotation::Angles(angles) => {
                let angle = self.angle(form);
                let turn = match angles[rank].as_rational() {
                    Some(degrees) => RotationRange::by(degrees, self.precision),
                    None => RotationRange::over(&angle),
                };
                (Some(turn), angle)
            }
        }
    }

    fn variant(&self, object: &Object, variant: usize) -> &ShapeAndPivot<T> {
        self.variants[variant].get_or_init(|| {
            let shape = &object.shapes()[variant];
            let pivot = if self.centred {
                self.choose_pivot(shape)
            } else {
                Vec::new()
            };
            let solid = self.solid(shape, &pivot);
            (
                Arc::new(PreparedShape::new(
                    solid,
                    Side::Inside,
                    true,
                    self.dimensions,
                    self.precision,
                )),
                pivot,
            )
        })
    }

    fn solid(&self, shape: &Shape, pivot: &[Expr]) -> IntervalShape<T> {
        let shift = |axis| {
            pivot.get(axis).map_or(exact(0.0, self.precision), |at| {
                -constant(at, self.precision)
            })
        };
        let offset: Vector<T> = (0..self.dimensions).map(shift).collect();
        // Validation has refused every measure that could make this fail.
        IntervalShape::of_object(shape, &offset).unwrap_or(IntervalShape::Union(Vec::new()))
    }

    /// The centre of a symmetric shape, or else the centre of a large inscribed ball.
    fn choose_pivot(&self, shape: &Shape) -> Vec<Expr> {
        match shape.kind() {
            ShapeKind::Box { size } => return size.iter().map(|side| side / 2).collect(),
            ShapeKind::Polygon { .. } | ShapeKind::Formula { .. } | ShapeKind::Union { .. } => {}
            ShapeKind::Ball { .. }
            | ShapeKind::Ellipsoid { .. }
            | ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. } => return Vec::new(),
        }
        let sdf = Sdf::of(
            &self.solid(shape, &[]),
            Side::Inside,
            self.dimensions,
            self.precision,
        );
        let Some(largest) = sdf.seeds().first() else {
            return Vec::new();
        };
        if sdf.depth(&vec![0.0; self.dimensions]) >= tuning::DEEP_ORIGIN * largest.radius {
            return Vec::new();
        }
        let digits = 3
            + (norm(&largest.centre) / largest.radius)
                .log10()
                .clamp(0.0, 12.0) as u32;
        let short = |&at: &f64| {
            let at = if at.abs() < tuning::PIVOT_SNAP * largest.radius {
                0.0
            } else {
                at
            };
            Some(Expr::constant(decimal::round(
                &decimal::shortest(at)?,
                digits,
                Round::Down,
            )))
        };
        largest
            .centre
            .iter()
            .map(short)
            .collect::<Option<_>>()
            .unwrap_or_default()
    }

    pub(super) fn pivot(&self, object: &Object, form: usize) -> &[Expr] {
        if self.centred {
            &self.variant(object, form / object.rotation().listed()).1
        } else {
            &[]
        }
    }

    #[inline]
    pub(super) fn form(&self, object: &Object, form: usize) -> &Form<T> {
        self.forms[form].get_or_init(|| {
            let geometry = self
                .variant(object, form / object.rotation().listed())
                .0
                .clone();
            let (turn, angle) = self.orientation(object, form);
            Form::new(geometry, turn, angle)
        })
    }

    /// What holds of every form.
    pub(super) fn shared(&self, object: &Object) -> &Coarse<T> {
        self.shared.get_or_init(|| {
            let geometries =
                (0..self.variants.len()).map(|variant| &*self.variant(object, variant).0);
            let at_any_angle =
                Coarse::common(&geometries.map(Coarse::at_any_angle).collect::<Vec<_>>());
            if self.forms.len() > tuning::MOST_COMPARED_FORMS {
                return Box::new(at_any_angle);
            }
            let each: Vec<_> = (0..self.forms.len())
                .map(|form| self.form(object, form).coarse.clone())
                .collect();
            let common = Coarse::common(&each);
            Box::new(Coarse {
                core: common.core.or(at_any_angle.core),
                ..common
            })
        })
    }
}
