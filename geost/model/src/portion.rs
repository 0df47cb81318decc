//! Some copies of a problem's objects in one container, as a problem of its own.

use geost_expr::Expr;
use geost_shape::Shape;

use crate::problem::{Item, NameIndex, Objective, Problem, Unknown};

/// What [`InspectProblem::portion`](crate::InspectProblem::portion) makes a problem of. Nothing is
/// validated again, so the caller vouches for the container and the values.
#[derive(Clone, Debug)]
pub struct Portion {
    /// Every part and hole has its offset in full.
    pub container: Shape,
    /// What the container and the objective may name.
    pub unknowns: Vec<Unknown>,
    /// What is to be made best, if anything.
    pub objective: Option<Objective>,
    /// For each object that takes part: its index, its number of copies, and the value of one.
    pub objects: Vec<(usize, usize, Expr)>,
}

impl Portion {
    pub(crate) fn of(self, whole: &Problem) -> Problem {
        let (mut index, mut items, mut objects) = (NameIndex::default(), Vec::new(), Vec::new());
        for (position, unknown) in self.unknowns.iter().enumerate() {
            index.unknowns.insert(unknown.name.clone(), position);
        }
        for (object, (source, count, value)) in self.objects.into_iter().enumerate() {
            let mut own = whole.objects[source].clone();
            (own.count, own.value) = (count, value);
            index.objects.insert(own.name.clone(), object);
            index.first_items.push(items.len());
            items.extend((0..count).map(|copy| Item { object, copy }));
            objects.push(own);
        }
        Problem {
            dimensions: whole.dimensions,
            unknowns: self.unknowns,
            container: Some(self.container),
            stock: Vec::new(),
            objects,
            items,
            clearance: whole.clearance.clone(),
            margin: whole.margin.clone(),
            rules: Vec::new(),
            objective: self.objective,
            index,
        }
    }
}
