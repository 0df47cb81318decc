//! Lays a block of one lattice on the sheet, and blocks of others in the borders that it leaves.

use crate::lattice::{Fit, Lattice};
use crate::packing::{Packing, Placed};
use crate::point::{FAR, Point, Rect, point, rect};
use crate::pool::{Pool, reachable};

/// The choices for a block.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// With none, the one that does best in the room that there is.
    pub lattice: Option<Lattice>,
    /// Its shift from the best origin in a corner, in shares of its two vectors.
    pub phase: [f64; 2],
    /// How much of the room's length and height is left to the borders, in sizes of the part.
    pub trim: [f64; 2],
    /// The share of the copies that it may take.
    pub share: f64,
    /// Whether the top border and the right one get a block.
    pub borders: [bool; 2],
    /// Whether the top border has the corner between them.
    pub is_top_whole: bool,
    /// Whether each line is shifted along itself to the first free position, as a round wall asks.
    pub slides: bool,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            lattice: None,
            phase: [0.0; 2],
            trim: [0.0; 2],
            share: 1.0,
            borders: [true; 2],
            is_top_whole: false,
            slides: false,
        }
    }
}

impl Plan {
    /// Places up to `copies` to the right of all other parts. Returns how many.
    pub fn lay(&self, packing: &mut Packing<'_>, pool: &Pool, kind: usize, copies: usize) -> usize {
        let (catalogue, first) = (packing.catalogue, packing.placed.len());
        let mut room = packing.sheet.bounds;
        if first > 0 {
            room.low.x = packing.reach.x + catalogue.gap();
        }
        let wanted = (self.share * copies as f64).round() as usize;
        let size = reachable(catalogue, kind, room, copies).size();
        let side = catalogue.kinds[kind].bulk.sqrt();
        let cut = |trim: f64, low: i64, length: i64| {
            if trim > 0.0 {
                low + length - (trim * side) as i64
            } else {
                FAR
            }
        };
        let corner = point(
            cut(self.trim[0], room.low.x, size.x),
            cut(self.trim[1], room.low.y, size.y),
        );
        self.lay_block(
            packing,
            pool,
            kind,
            rect(room.low, room.high.lowest(corner)),
            wanted,
        );

        let ends = packing.placed[first..]
            .iter()
            .map(|placed| placed.at + catalogue.forms[placed.form].size);
        let Some(end) = ends.reduce(Point::highest) else {
            return 0;
        };
        let mut top = rect(point(room.low.x, end.y + catalogue.gap()), room.high);
        let mut right = rect(point(end.x + catalogue.gap(), room.low.y), room.high);
        match self.is_top_whole {
            true => right.high.y = end.y,
            false => top.high.x = end.x,
        }
        for (border, _) in [top, right]
            .into_iter()
            .zip(self.borders)
            .filter(|(_, is_laid)| *is_laid)
        {
            let left = copies - (packing.placed.len() - first);
            Self::default().lay_block(packing, pool, kind, border, left);
        }
        packing.placed.len() - first
    }

    fn lay_block(
        &self,
        packing: &mut Packing<'_>,
        pool: &Pool,
        kind: usize,
        room: Rect,
        wanted: usize,
    ) {
        if wanted == 0 || room.is_empty() {
            return;
        }
        let (catalogue, work) = (packing.catalogue, &mut packing.nofit.work);
        let task = (reachable(catalogue, kind, room, wanted), wanted);
        let chosen = match &self.lattice {
            Some(lattice) => lattice
                .best_fit(catalogue, task, None, work)
                .map(|fit| (lattice, fit)),
            None => pool.best_fit(catalogue, task, work),
        };
        let Some((
            lattice,
            Fit {
                mut origin, end, ..
            },
        )) = chosen.filter(|(_, fit)| fit.count > 0)
        else {
            return;
        };
        for (vector, share) in [lattice.along, lattice.across].into_iter().zip(self.phase) {
            origin = origin
                + point(
                    (share * vector.x as f64) as i64,
                    (share * vector.y as f64) as i64,
                );
        }
        let mut window = task.0;
        window.high.x = window
            .high
            .x
            .min(end + lattice.along.x.abs() + lattice.across.x.abs());
        if !packing.sheet.is_plain() {
            // Walls take sites away, so the copies may reach farther.
            window = reachable(catalogue, kind, room, 4 * wanted + 16);
        }
        if self.slides && lattice.along.x * lattice.along.y == 0 {
            return slide_lines(packing, lattice, origin, window, wanted);
        }
        let slack = slack(packing, lattice, origin, window);
        window.low.x -= slack;
        origin.x -= slack;
        let mut sites: Vec<_> = lattice.sites(catalogue, origin, window).collect();
        packing.nofit.work += 8 * sites.len() as u64;
        sites.sort_unstable_by_key(|site| {
            (
                site.at.x + catalogue.forms[site.form].size.x,
                site.at.y,
                site.form,
            )
        });
        let free: Vec<_> = sites
            .into_iter()
            .filter(|&site| packing.is_free(site))
            .take(wanted)
            .collect();
        free.into_iter().for_each(|site| packing.add(site));
    }
}

/// How far the left of a block can slide into the ragged front of what is there.
fn slack(packing: &mut Packing<'_>, lattice: &Lattice, origin: Point, window: Rect) -> i64 {
    let catalogue = packing.catalogue;
    if packing.placed.is_empty() {
        return 0;
    }
    let width = lattice
        .cluster
        .iter()
        .map(|member| catalogue.forms[member.form].size.x)
        .max()
        .unwrap_or(0);
    let front = rect(
        window.low,
        window.high.lowest(point(window.low.x + 2 * width, FAR)),
    );
    let sites: Vec<_> = lattice.sites(catalogue, origin, front).collect();
    let shifts = rect(point(-width, 0), Point::default());
    packing
        .first_free(&sites, shifts)
        .map_or(0, |shift| -shift.x)
}

fn slide_lines(
    packing: &mut Packing<'_>,
    lattice: &Lattice,
    origin: Point,
    window: Rect,
    wanted: usize,
) {
    let (catalogue, goal) = (packing.catalogue, packing.placed.len() + wanted);
    let rooms = lattice.cluster.iter().map(|member| {
        window
            .room_for(catalogue.forms[member.form].size)
            .moved(Point::default() - member.at)
    });
    let room = rooms.fold(Rect::ALL, Rect::clipped);
    for line in lattice.lines(room.moved(Point::default() - origin)) {
        let through = origin + lattice.across * line;
        let mut rest = room.clipped(match lattice.along.x {
            0 => rect(point(through.x, -FAR), point(through.x, FAR)),
            _ => rect(point(-FAR, through.y), point(FAR, through.y)),
        });
        while !rest.is_empty() && packing.placed.len() + lattice.cluster.len() <= goal {
            let stretch = rect(rest.low, rest.high.lowest(rest.low + lattice.along));
            let found = packing.first_free(&lattice.cluster, stretch);
            let members = found.into_iter().flat_map(|shift| {
                lattice
                    .cluster
                    .iter()
                    .map(move |member| member.moved(shift))
            });
            members.for_each(|member: Placed| packing.add(member));
            rest.low = found.unwrap_or(rest.low) + lattice.along;
        }
    }
}
