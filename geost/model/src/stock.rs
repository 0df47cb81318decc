//! The containers to choose from, and which parts of a layout are in which.

use std::collections::BTreeMap;

use geost_expr::normal_name;
use geost_interval::Rational;
use geost_shape::{Deferred, Measure, ModelError, ModelFault, Shape, Under, suggestion};

use crate::layout::{CheckError, Layout};

/// One kind of container on the rack: a sheet, an offcut, a crate.
///
/// ```
/// use geost_model::Stock;
/// use geost_shape::Shape;
///
/// let sheets = Stock::new("sheet", Shape::cuboid([2440, 1220])).unlimited().cost(45);
/// let offcut = Stock::new("offcut", Shape::ball(155)).cost(0);
/// assert_eq!((sheets.available(), offcut.available()), (None, Some(1)));
/// ```
#[derive(Clone, Debug)]
pub struct Stock {
    pub(crate) name: String,
    pub(crate) shape: Shape,
    pub(crate) count: Option<usize>,
    pub(crate) cost: Rational,
    pub(crate) deferred: Deferred,
}

impl Stock {
    /// One container of `shape`, at a cost of 1.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self {
            name: name.into(),
            shape,
            count: Some(1),
            cost: Rational::from_integer(1.into()),
            deferred: Deferred::default(),
        }
    }

    /// Sets how many there are.
    #[must_use]
    pub fn count(self, count: usize) -> Self {
        let count = Some(count);
        Self { count, ..self }
    }

    /// Lets a layout use any number.
    #[must_use]
    pub fn unlimited(self) -> Self {
        let count = None;
        Self { count, ..self }
    }

    /// Sets what it costs to use one: a decimal or a fraction, not negative.
    #[must_use]
    pub fn cost(mut self, cost: impl Into<Measure>) -> Self {
        let cost = cost.into().finite().and_then(|cost| {
            let refusal = || ModelError::new(ModelFault::Value, "must be a decimal or a fraction");
            cost.as_rational().cloned().ok_or_else(refusal)
        });
        let cost = self.deferred.keep(cost.under("cost")).unwrap_or_default();
        Self { cost, ..self }
    }

    /// The name that layouts use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The shape of each.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// How many there are. `None` is any number.
    pub fn available(&self) -> Option<usize> {
        self.count
    }

    /// What it costs to use one.
    pub fn unit_cost(&self) -> &Rational {
        &self.cost
    }
}

/// A container of a layout that holds something.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Load {
    /// Its number in the layout.
    pub container: usize,
    /// An index into the problem's stock.
    pub stock: usize,
    /// Indices into the layout's placements.
    pub placements: Vec<usize>,
}

/// A layout need not say what leaves no doubt: its only container, or the only kind of stock.
pub(crate) fn loads(stock: &[Stock], layout: &Layout) -> Result<Vec<Load>, CheckError> {
    let mut loads = BTreeMap::<usize, Load>::new();
    let has_one = layout.containers.len() <= 1
        && (layout.placements.iter()).all(|placement| placement.container.unwrap_or(0) == 0);
    for (index, placement) in layout.placements.iter().enumerate() {
        let refusal = |cause| CheckError::Placement { index, cause };
        let container = match placement.container {
            None | Some(0) if stock.is_empty() => continue,
            Some(_) if stock.is_empty() => {
                let cause = "it names a `container`, but the problem has no stock";
                return Err(refusal(cause.to_owned()));
            }
            Some(container) => container,
            None if has_one => 0,
            None => return Err(refusal("it needs a `container`".to_owned())),
        };
        if let Some(load) = loads.get_mut(&container) {
            load.placements.push(index);
        } else {
            let load = Load {
                container,
                stock: kind_of(stock, layout, container).map_err(refusal)?,
                placements: vec![index],
            };
            loads.insert(container, load);
        }
    }
    Ok(loads.into_values().collect())
}

fn kind_of(stock: &[Stock], layout: &Layout, container: usize) -> Result<usize, String> {
    let name = match (layout.containers.get(container), layout.containers.len()) {
        (Some(listed), _) if !listed.stock.is_empty() => &listed.stock,
        (Some(_), _) | (None, 0) if stock.len() == 1 => return Ok(0),
        (Some(_), _) | (None, 0) => {
            return Err(format!(
                "the layout names no `stock` for container {container}"
            ));
        }
        (None, count) => {
            return Err(format!(
                "there is no container {container}: the layout lists {count}, counted from 0"
            ));
        }
    };
    let found = stock
        .iter()
        .position(|kind| normal_name(&kind.name) == normal_name(name));
    found.ok_or_else(|| {
        let hint = suggestion(name, stock.iter().map(Stock::name));
        format!("the problem has no stock named `{name}`{hint}")
    })
}
