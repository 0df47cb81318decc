//! How far may the two joints of an arm stray, with its tip still on the target?

use geost_inner_inflate::{FormulaInflater, Interval, Scratch};

const JOINTS: [&str; 2] = ["shoulder", "elbow"];
const ON_TARGET: &str = "(3*cos(shoulder) + 2*cos(shoulder + elbow) - 2.8)^2 \
                       + (3*sin(shoulder) + 2*sin(shoulder + elbow) - 3.4)^2 <= 0.25^2";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let inflater = FormulaInflater::new(&ON_TARGET.parse()?, &JOINTS, ())?;
    let design = [0.5, 1.0].map(Interval::point);
    let mut angles = [Interval::new(-3.0, 3.0); 2];
    if !inflater.allowed_grown(&design, &mut angles, &mut Scratch::default()) {
        return Err("the design itself is not proved to be on the target".into());
    }
    for (joint, range) in JOINTS.iter().zip(angles) {
        // An inner box is printed in full: fewer digits could round it outward.
        println!("{joint}: from {} to {} rad", range.lo(), range.hi());
    }
    Ok(())
}
