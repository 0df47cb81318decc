//! A layout as cut files.

use std::collections::HashMap;

use geost_collide::{Blueprint, Outline};
use geost_drawing::{Artwork, Contour, CutFile, Pose};
use geost_expr::Expr;
use geost_model::file::Origin;
use geost_model::{CheckError, InspectObject, InspectProblem, Layout, Placement, Problem};
use geost_shape::{Constant, InspectShape, Shape, ShapeKind};

/// Why there are no cut files.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CutError {
    /// The problem is not in the plane.
    #[error("a cut file needs a problem in 2 dimensions, but this one has {0}")]
    Dimensions(usize),
    /// The layout does not belong to the problem.
    #[error(transparent)]
    Layout(#[from] CheckError),
}

/// One cut file for each container that the layout uses, in its order. It does not check the layout.
///
/// A part from a drawing is written as its own entities, and any other with true arcs. Pinned
/// objects are obstacles, and are drawn with the sheet.
///
/// ```
/// use geost::file::{Source, cut_files};
///
/// let job = Source::from_bytes("job.toml", b"
///     container = { shape = 'box', size = [40, 20] }
///     object = [{ name = 'lid', shape = 'ball', radius = 10 }]
/// ")?.job()?;
/// let layout = "object,x,y\nlid,10,10".parse()?;
/// assert!(cut_files(&job.problem, &job.origin, &layout)?[0].to_dxf().contains("CIRCLE"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The problem is not in the plane, or the layout is not one of it.
pub fn cut_files(
    problem: &Problem,
    origin: &Origin,
    layout: &Layout,
) -> Result<Vec<CutFile>, CutError> {
    if problem.dimensions() != 2 {
        return Err(CutError::Dimensions(problem.dimensions()));
    }
    let mut cutter = Cutter {
        problem,
        origin,
        layout,
        plain: HashMap::new(),
    };
    if problem.stock().is_empty() {
        let values: Option<Vec<_>> = problem
            .unknown_names()
            .map(|name| layout.unknown(name).cloned())
            .collect();
        let container = values.and_then(|values| problem.container_at(&values));
        return Ok(vec![cutter.sheet(
            0,
            container.as_ref(),
            (0..layout.placements.len()).collect(),
        )?]);
    }
    let loads = problem.loads(layout)?.into_iter();
    loads
        .map(|load| {
            cutter.sheet(
                load.stock,
                Some(problem.stock()[load.stock].shape()),
                load.placements,
            )
        })
        .collect()
}

struct Cutter<'c> {
    problem: &'c Problem,
    origin: &'c Origin,
    layout: &'c Layout,
    /// For what came from no drawing, by object and variant.
    plain: HashMap<(usize, usize), Artwork>,
}

impl Cutter<'_> {
    fn sheet(
        &mut self,
        stock: usize,
        shape: Option<&Shape>,
        placements: Vec<usize>,
    ) -> Result<CutFile, CutError> {
        let mut file = CutFile::new(self.origin.unit);
        if let Some(sheet) = self
            .origin
            .sheet(stock)
            .cloned()
            .or_else(|| shape.map(artwork))
        {
            file.outline(&sheet, Pose::default());
        }
        let mut parts = placements
            .into_iter()
            .map(|index| self.part(index))
            .collect::<Result<Vec<_>, _>>()?;
        // A part in a hole must be cut before the hole, whose slug would fall with it.
        parts.sort_by(|a, b| a.0.area().total_cmp(&b.0.area()));
        for (part, placement, is_pinned) in parts {
            let pose = Pose {
                position: [0, 1].map(|axis| {
                    placement
                        .position
                        .get(axis)
                        .map_or(0.0, Constant::approximate)
                }),
                degrees: self.degrees(&placement),
                mirrored: placement.mirrored,
            };
            match is_pinned {
                true => file.outline(&part, pose),
                false => file.place(&part, pose, &placement.object),
            }
        }
        Ok(file)
    }

    /// A layout need not state an angle that the problem fixes.
    fn degrees(&self, placement: &Placement) -> f64 {
        let object = self
            .problem
            .object_index(&placement.object)
            .map(|index| &self.problem.objects()[index]);
        match (&placement.angle, object.map(InspectObject::rotation)) {
            (_, Some(geost_model::Rotation::Angles(angles))) if angles.len() == 1 => {
                angles[0].approximate()
            }
            (Some(degrees), _) => degrees.approximate(),
            (None, _) => 0.0,
        }
    }

    fn part(&mut self, index: usize) -> Result<(Artwork, Placement, bool), CheckError> {
        let placement = &self.layout.placements[index];
        let refusal = || CheckError::Placement {
            index,
            cause: format!(
                "the problem has no such object or variant as `{}`",
                placement.object
            ),
        };
        let number = self
            .problem
            .object_index(&placement.object)
            .ok_or_else(refusal)?;
        let (object, variant) = (
            &self.problem.objects()[number],
            placement.variant.unwrap_or(0),
        );
        let shape = object.variants().get(variant).ok_or_else(refusal)?;
        let drawn = self.origin.part(number, placement.copy);
        let part = drawn.unwrap_or_else(|| {
            self.plain
                .entry((number, variant))
                .or_insert_with(|| artwork(shape))
        });
        Ok((part.clone(), placement.clone(), object.is_pinned()))
    }
}

/// Holes that stand clear are written as they are. Seams, notches and formulas need a boundary.
fn artwork(shape: &Shape) -> Artwork {
    let holes = shape.holes().iter();
    let holes = holes
        .map(|hole| simple(&hole.shape, &hole.offset).filter(|_| hole.shape.holes().is_empty()));
    let all: Option<Vec<_>> = [simple(shape, &[])].into_iter().chain(holes).collect();
    if let Some([only]) = all.as_deref() {
        return only.clone();
    }
    let Some(boundary) = boundary(shape) else {
        return Artwork::default();
    };
    let contour = |edges: &Vec<usize>| {
        let edges = edges.iter().map(|&index| &boundary.edges[index]);
        Artwork::of_contours([Contour::Polygon(
            edges
                .map(|edge| [edge.from.x, edge.from.y, edge.bulge])
                .collect(),
        )])
    };
    let mut traced: Vec<_> = boundary.loops().iter().map(contour).collect();
    traced.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let sum = |all: &[Artwork]| all.iter().map(Artwork::area).sum::<f64>();
    let is_same = |all: &Vec<Artwork>| {
        all.len() == traced.len() && (sum(all) - sum(&traced)).abs() <= 1e-3 * sum(all)
    };
    Artwork::of_all(all.filter(is_same).as_ref().unwrap_or(&traced))
}

fn boundary(shape: &Shape) -> Option<Outline> {
    let mut measures = Vec::new();
    let blueprint = Blueprint::new(shape, &[Expr::from(0), Expr::from(0)], &mut measures)?;
    let values: Vec<_> = measures.iter().map(Constant::approximate).collect();
    Some(blueprint.build(&values, &[], 1.0).outline())
}

/// The shape without its holes, if one entity draws it.
fn simple(shape: &Shape, offset: &[Expr]) -> Option<Artwork> {
    let pair = |all: &[Expr]| [0, 1].map(|axis| all.get(axis).map_or(0.0, Constant::approximate));
    let centre @ [left, low] = pair(offset);
    let corners = match shape.kind() {
        ShapeKind::Ball { radius } => {
            return Some(Artwork::of_ellipse(centre, [radius.approximate(); 2]));
        }
        ShapeKind::Ellipsoid { radii } => return Some(Artwork::of_ellipse(centre, pair(radii))),
        ShapeKind::Box { size } => {
            let [x, y] = pair(size);
            vec![[0.0, 0.0, 0.0], [x, 0.0, 0.0], [x, y, 0.0], [0.0, y, 0.0]]
        }
        ShapeKind::Capsule { radius, length } => {
            let (x, y) = (length.approximate() / 2.0, radius.approximate());
            vec![[-x, -y, 0.0], [x, -y, 1.0], [x, y, 0.0], [-x, y, 1.0]]
        }
        ShapeKind::Polygon { corners } => (corners
            .iter()
            .map(|at| [&at.x, &at.y, &at.bulge].map(Constant::approximate)))
        .collect(),
        ShapeKind::Cylinder { .. } | ShapeKind::Formula { .. } | ShapeKind::Union { .. } => {
            return None;
        }
    };
    let moved = corners
        .into_iter()
        .map(|[x, y, bulge]| [left + x, low + y, bulge]);
    Some(Artwork::of_contours([Contour::Polygon(moved.collect())]))
}
