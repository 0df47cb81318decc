//! A shape and a placement constraint of one's own: rounded tiles whose weight must balance.

use geost::{
    CustomShape, Expr, Formula, Measure, Object, PlacementConstraint, Poses, Problem, Shape,
    SolveOptions, exact_text,
};

/// The tile `|x/a|^4 + |y/b|^4 <= 1`.
struct RoundedTile {
    half_sides: [i32; 2],
}

impl CustomShape for RoundedTile {
    fn bounds(&self) -> Vec<[Measure; 2]> {
        self.half_sides
            .map(|half| [(-half).into(), half.into()])
            .to_vec()
    }

    fn contains(&self, point: &[Expr]) -> Formula {
        let [x, y] = [0, 1].map(|axis| (&point[axis] / self.half_sides[axis]).powi(4));
        (x + y).le(1)
    }
}

/// The mean position of all objects lies within a tenth of the origin on each axis.
struct Balanced;

impl PlacementConstraint for Balanced {
    fn rules(&self, poses: &Poses<'_>) -> Vec<Formula> {
        let count = poses.all().fold(Expr::from(0), |count, _| count + 1);
        let along = |axis: usize| {
            let sum = poses
                .all()
                .fold(Expr::from(0), |sum, pose| sum + &pose.position()[axis]);
            ((sum / &count).abs() * 10).le(1)
        };
        vec![along(0), along(1)]
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let tile = Shape::custom(&RoundedTile { half_sides: [3, 2] });
    let problem = Problem::builder()
        .container(Shape::ball(8))
        .object(Object::new("tile", tile).count(5).rotate_freely())
        .constraint(Balanced)
        .build()?;

    let solution = geost::solve(&problem, &SolveOptions::default())?;
    let layout = solution.layout.ok_or("no layout was found")?;
    for placement in &layout.placements {
        let position: Vec<String> = placement.position.iter().map(exact_text).collect();
        println!(
            "{}[{}] at ({})",
            placement.object,
            placement.copy,
            position.join(", ")
        );
    }
    Ok(())
}
