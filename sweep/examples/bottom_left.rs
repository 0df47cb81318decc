//! Fills a tray with discs, each at the first position that the earlier ones leave free.

use geost_sweep::{Free, Inflater, Interval, Sweeper};

/// Forbids the centres nearer than `reach` to `centre`.
struct Neighbour {
    centre: [f64; 2],
    reach: f64,
}

impl Neighbour {
    fn forbids(&self, sides: &[Interval]) -> bool {
        let squared = (sides[0] - self.centre[0]).sqr() + (sides[1] - self.centre[1]).sqr();
        squared.hi() < Interval::point(self.reach).sqr().lo()
    }
}

impl Inflater for Neighbour {
    /// Halves a square around the anchor until intervals prove it forbidden.
    fn inflate(&mut self, anchor: &[Interval], area: &mut [Interval]) -> bool {
        if !self.forbids(anchor) {
            return false;
        }
        let square = |half: f64| {
            [0, 1].map(|axis| (anchor[axis] + Interval::new(-half, half)).intersection(&area[axis]))
        };
        let mut squares = (0..60).map(|halvings| square(self.reach / 2f64.powi(halvings)));
        let forbidden = squares
            .find(|square| self.forbids(square))
            .unwrap_or([anchor[0], anchor[1]]);
        area.copy_from_slice(&forbidden);
        true
    }
}

fn main() {
    let tray = [12.0, 6.0];
    let mut sweeper = Sweeper::default();
    sweeper.settings.floor = 1e-4;
    let mut placed: Vec<([f64; 2], f64)> = Vec::new();
    for radius in [2.0, 1.5, 1.5, 1.0, 1.0, 1.0, 2.5, 0.5, 0.5] {
        let domain = tray.map(|side| Interval::new(radius, side - radius));
        let mut neighbours: Vec<_> = placed
            .iter()
            .map(|&(centre, other)| Neighbour {
                centre,
                reach: radius + other,
            })
            .collect();
        match sweeper.first_free(&domain, 0, &mut neighbours, &mut ()) {
            Free::At(point) => {
                let centre = [point[0].lo(), point[1].lo()];
                println!("radius {radius} at ({:.3}, {:.3})", centre[0], centre[1]);
                placed.push((centre, radius));
            }
            Free::Nowhere | Free::Stopped => println!("radius {radius}: no room"),
        }
    }
}
