//! A solid prepared for contact queries, and the contacts of two.

use geost_collide::Vec2;

use crate::field::{Field, LANES};
use crate::polygon::{self, Side};
use crate::probes::{self, Disc, Probes};
use crate::rect::Rect;

#[derive(Debug)]
pub struct Shape {
    pub field: Field,
    probes: Probes,
    pub hull: Vec<Disc>,
    /// The least area of a hole that it could lie in.
    pub bulk: f64,
    /// The area of its largest hole, and itself with no holes.
    pub filled: Option<(f64, Box<Shape>)>,
}

/// A place where two solids overlap, or nearly do.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    /// Negative while they are apart.
    pub depth: f64,
    /// The direction in which moving the first deepens it.
    pub normal: Vec2,
    pub point: Vec2,
}

/// A shape at a position and a turn.
#[derive(Clone, Copy)]
pub struct Posed<'s> {
    pub shape: &'s Shape,
    pub at: Vec2,
    pub turn: Vec2,
}

impl Shape {
    /// A part, with distances that are exact up to `band`.
    pub fn part(sides: Vec<Side>, area: f64, band: f64) -> Self {
        let mut discs = probes::on_boundary(&sides);
        probes::add_inner(&sides, area, &mut discs);
        Self {
            probes: Probes::new(discs),
            hull: polygon::hull(&sides),
            bulk: 0.0,
            filled: None,
            field: Field::new(sides, band, false),
        }
    }

    /// All that lies outside a container, whose sides have been reversed.
    pub fn wall(sides: Vec<Side>, band: f64) -> Self {
        Self {
            probes: Probes::new(probes::on_boundary(&sides)),
            hull: Vec::new(),
            bulk: 0.0,
            filled: None,
            field: Field::new(sides, band, true),
        }
    }

    /// The shape that `other` meets. Holes that cannot take it are filled, or two frames that cross
    /// would feel nothing of how far they do.
    #[inline]
    fn facing(&self, other: &Self) -> &Self {
        match &self.filled {
            Some((hole, filled)) if other.bulk > *hole => filled,
            _ => self,
        }
    }

    /// Its bounds about its origin, once turned.
    #[inline]
    pub fn bounds(&self, turn: Vec2) -> Rect {
        Rect::around(self.hull.iter().map(|&(at, pad)| (at.turned(turn), pad)))
    }
}

impl Posed<'_> {
    /// Appends the contacts of two shapes that should be `gap` apart: all that are within `slack` of
    /// touching, and some that are further off. Returns the work done.
    #[inline]
    pub fn contacts(
        &self,
        other: &Posed<'_>,
        gap: f64,
        slack: f64,
        contacts: &mut Vec<Contact>,
    ) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the one feature that the function is compiled for.
            return unsafe { self.contacts_in_wide_registers(other, gap, slack, contacts) };
        }
        // SAFETY: it asks nothing of the processor.
        unsafe { self.probe_each_other::<false>(other, gap, slack, contacts) }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn contacts_in_wide_registers(
        &self,
        other: &Posed<'_>,
        gap: f64,
        slack: f64,
        contacts: &mut Vec<Contact>,
    ) -> u64 {
        // SAFETY: this function runs only with AVX2.
        unsafe { self.probe_each_other::<true>(other, gap, slack, contacts) }
    }

    /// # Safety
    ///
    /// With `WIDE`, the processor must have AVX2.
    #[inline(always)]
    unsafe fn probe_each_other<const WIDE: bool>(
        &self,
        other: &Posed<'_>,
        gap: f64,
        slack: f64,
        contacts: &mut Vec<Contact>,
    ) -> u64 {
        let (before, mut packets) = (contacts.len(), 0);
        for (prober, target, sign) in [(self, other, -1.0), (other, self, 1.0)] {
            let turn = prober.turn.unturned(target.turn);
            let shift = (prober.at - target.at).unturned(target.turn);
            let (probes, field) = (
                &prober.shape.facing(target.shape).probes,
                &target.shape.facing(prober.shape).field,
            );
            let view = field.view(turn, shift, gap + slack);
            for (root, leaves) in probes.leaves.chunks(LANES).enumerate() {
                let mut open = match probes.roots.get(root) {
                    // SAFETY: the caller vouches for the processor.
                    Some(packet) => unsafe { field.sieve::<WIDE>(&view, packet) }.0,
                    None => (1 << leaves.len()) - 1,
                };
                packets += 1 + u64::from(open.count_ones());
                while let Some(leaf) = take_bit(&mut open) {
                    // SAFETY: as above.
                    let (mut hits, cells) = unsafe { field.sieve::<WIDE>(&view, &leaves[leaf]) };
                    while let Some(lane) = take_bit(&mut hits) {
                        let (centre, radius) = probes.discs[(root * LANES + leaf) * LANES + lane];
                        let point = centre.turned(turn) + shift;
                        let (distance, outward) = field.distance(point, cells[lane]);
                        contacts.push(Contact {
                            depth: radius + gap - distance,
                            normal: outward.turned(target.turn) * sign,
                            point: point.turned(target.turn) + target.at,
                        });
                    }
                }
            }
        }
        20 + 8 * packets + 20 * (contacts.len() - before) as u64
    }

    /// Whether two sides cross by more than `depth`, as those of thin parts can between the probes.
    pub fn crosses(&self, other: &Posed<'_>, depth: f64) -> bool {
        let (turn, shift) = (
            self.turn.unturned(other.turn),
            (self.at - other.at).unturned(other.turn),
        );
        let field = &other.shape.field;
        let straddles = |along: Vec2, ends: [Vec2; 2]| {
            let [first, second] = ends.map(|end| along.cross(end));
            first.min(second) < -depth && first.max(second) > depth
        };
        self.shape.field.sides.iter().any(|side| {
            let (from, along) = (side.from.turned(turn) + shift, side.along.turned(turn));
            let to = from + along * side.length;
            field.floor(field.cell_at((from + to) * 0.5)) < 0.5 * side.length
                && field.sides.iter().any(|known| {
                    straddles(known.along, [from - known.from, to - known.from])
                        && straddles(along, [known.from - from, known.to() - from])
                })
        })
    }
}

/// Clears the lowest bit of a packet's, and gives its lane.
#[inline(always)]
fn take_bit(bits: &mut u32) -> Option<usize> {
    let lane = (*bits != 0).then_some(bits.trailing_zeros() as usize % LANES);
    *bits &= bits.wrapping_sub(1);
    lane
}
