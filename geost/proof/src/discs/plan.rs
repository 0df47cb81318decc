//! Discs in a rectangle or a circle, on a lattice, with their symmetries broken.

use std::ops::Range;

use geost_interval::Interval;

use super::outline::{Outline, Point, SPAN};
use super::state::DiscState;
use crate::cells::Cells;
use crate::rule::{PruningRule, Rules};
use crate::steps::{Steps, Tag};
use crate::symmetry::AxisMap;
use crate::tuning;

/// A state has one bit a slot.
pub(crate) const MOST_SLOTS: usize = 64;

/// A container about the origin.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wall {
    /// Half the width and half the height.
    Rectangle([f64; 2]),
    Circle(f64),
}

/// Equal discs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Batch {
    pub radius: f64,
    pub count: usize,
}

/// Room for one disc: a certain one, or one that may occupy a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub radius: f64,
    pub batch: usize,
    /// Whether its x is at least that of the slot before it.
    pub follows: bool,
}

/// The slots that are the cells of one batch.
#[derive(Debug)]
pub(crate) struct Tiling {
    pub slots: Range<usize>,
    pub mask: u64,
    pub needed: u32,
    /// The cells, counted within the tiling, in the order in which they are decided.
    pub order: Vec<usize>,
    pub images: Vec<Vec<usize>>,
}

/// How some equal discs were given their slots.
#[derive(Debug)]
enum Group {
    Anchor {
        is_on_wall: bool,
    },
    Row {
        count: usize,
        is_ordered: bool,
        mirrored: [bool; 2],
    },
    /// The tiling with this index, and its cells along each axis.
    Tiling(usize, [usize; 2]),
}

/// All lengths are whole numbers of a unit: radii rounded down, and the wall up.
#[derive(Debug)]
pub(crate) struct Plan {
    /// Units in one length of the problem: a power of two.
    pub scale: f64,
    pub wall: Wall,
    pub slots: Vec<Slot>,
    pub tilings: Vec<Tiling>,
    /// Each with its first slot.
    groups: Vec<(usize, Group)>,
    /// `None` if some disc is too large for the container.
    pub root: Option<DiscState>,
}

impl Wall {
    /// Half the sides of the box around the centres of discs of `radius`.
    pub(super) fn reach(self, radius: f64) -> Point {
        match self {
            Self::Rectangle(halves) => halves.map(|half| half - radius),
            Self::Circle(own) => [own - radius; 2],
        }
    }
}

impl Plan {
    /// The largest discs come first. `None` if the question is out of this method's range.
    pub fn new(wall: Wall, batches: &[Batch], rules: Rules) -> Option<Self> {
        let extent = wall.reach(0.0).into_iter().fold(0.0, f64::max);
        let mut discs_left: usize = batches.iter().map(|batch| batch.count).sum();
        if !(1e-150..1e150).contains(&extent) || discs_left > MOST_SLOTS {
            return None;
        }
        let scale = 2f64.powi((SPAN / 2.0 / extent).log2() as i32 - 1);
        let wall = match wall {
            Wall::Rectangle(halves) => Wall::Rectangle(halves.map(|half| (half * scale).ceil())),
            Wall::Circle(radius) => Wall::Circle((radius * scale).ceil()),
        };
        let mut plan = Self {
            scale,
            wall,
            slots: Vec::new(),
            tilings: Vec::new(),
            groups: Vec::new(),
            root: None,
        };
        let mut root = DiscState::default();
        let mut maps = if rules.allow(PruningRule::ContainerSymmetry) {
            AxisMap::all(2)
        } else {
            Vec::new()
        };
        for (batch, &Batch { radius, mut count }) in batches.iter().enumerate() {
            let slot = Slot {
                radius: (radius * scale).floor(),
                batch,
                follows: false,
            };
            let reach = wall.reach(slot.radius);
            if reach.iter().any(|half| *half < 0.0) {
                return Some(plan);
            }
            discs_left -= count;
            if let Wall::Rectangle([width, height]) = wall {
                maps.retain(|map| width == height || map.in_plane().0 % 180 == 0);
            } else if batch == 0 && !maps.is_empty() {
                // A turn brings any one disc onto the x axis. Among equal discs, take the outermost:
                // moving it straight out to the wall brings it nearer to none.
                let nearest = if batches.len() == 1 { reach[0] } else { 0.0 };
                plan.groups.push((
                    0,
                    Group::Anchor {
                        is_on_wall: batches.len() == 1,
                    },
                ));
                plan.add(
                    &mut root,
                    slot,
                    Outline::rectangle([nearest, 0.0], [reach[0], 0.0]),
                    true,
                );
                maps.retain(|map| map.in_plane() == (0, true));
                count -= 1;
            }
            let room = MOST_SLOTS - plan.slots.len() - discs_left;
            match cells_for(slot.radius, reach, count, room, rules) {
                Some(cells) => plan.add_tiling(&mut root, slot, &cells, count, &maps),
                None => plan.add_row(&mut root, slot, count, &maps, rules),
            }
            if count > 0 {
                maps.clear();
            }
        }
        root.unsettled = root.alive;
        Some(Self {
            root: Some(root),
            ..plan
        })
    }

    /// The step of a certificate that restates the problem as these discs.
    pub fn write(&self, steps: &mut Steps) {
        steps.tag(Tag::Discs).integers(&[self.scale.log2().round()]);
        match self.wall {
            Wall::Rectangle(halves) => steps.flag(false).integers(&halves),
            Wall::Circle(radius) => steps.flag(true).integers(&[radius]),
        };
        steps.index(self.groups.len());
        for &(first, ref group) in &self.groups {
            let radius = [self.slots[first].radius];
            let (slots, order) = match *group {
                Group::Anchor { is_on_wall } => {
                    steps.index(0).integers(&radius).index(1).flag(is_on_wall);
                    (1, &[][..])
                }
                Group::Row {
                    count,
                    is_ordered,
                    mirrored: [x, y],
                } => {
                    steps
                        .index(1)
                        .integers(&radius)
                        .index(count)
                        .flag(is_ordered)
                        .flag(x)
                        .flag(y);
                    (count, &[][..])
                }
                Group::Tiling(tiling, [columns, rows]) => {
                    let Tiling {
                        needed, ref order, ..
                    } = self.tilings[tiling];
                    steps
                        .index(2)
                        .integers(&radius)
                        .natural(needed.into())
                        .index(columns)
                        .index(rows);
                    (order.len(), &order[..])
                }
            };
            for outline in self
                .root
                .iter()
                .flat_map(|root| &root.outlines[first..first + slots])
            {
                steps.integers(&outline.low).integers(&outline.high);
            }
            order
                .iter()
                .fold(&mut *steps, |steps, &cell| steps.index(cell));
        }
    }

    fn add(&mut self, root: &mut DiscState, slot: Slot, outline: Outline, present: bool) {
        root.alive |= 1 << self.slots.len();
        root.present |= u64::from(present) << self.slots.len();
        root.outlines.push(outline);
        self.slots.push(slot);
    }

    fn add_tiling(
        &mut self,
        root: &mut DiscState,
        slot: Slot,
        cells: &Cells,
        count: usize,
        maps: &[AxisMap],
    ) {
        let (first, before) = (self.slots.len(), root.alive);
        for cell in (0..cells.len()).map(|index| cells.cell(index)) {
            self.add(
                root,
                slot,
                Outline::rectangle([cell[0].lo(), cell[1].lo()], [cell[0].hi(), cell[1].hi()]),
                false,
            );
        }
        let mut order: Vec<usize> = (0..cells.len()).collect();
        // Central cells have the most neighbours, so deciding them first prunes soonest.
        order.sort_by_key(|index| {
            let [x, y] = root.outlines[first + index].centre();
            (x.hypot(y) / SPAN * 1e6) as u32
        });
        self.groups.push((
            first,
            Group::Tiling(self.tilings.len(), [cells.counts()[0], cells.counts()[1]]),
        ));
        self.tilings.push(Tiling {
            slots: first..self.slots.len(),
            mask: root.alive & !before,
            needed: count as u32,
            order,
            images: maps.iter().filter_map(|map| cells.images(map)).collect(),
        });
    }

    /// Discs in the order of their x. Mirrors keep the first at the left, and low.
    fn add_row(
        &mut self,
        root: &mut DiscState,
        slot: Slot,
        count: usize,
        maps: &[AxisMap],
        rules: Rules,
    ) {
        let reach = self.wall.reach(slot.radius);
        let is_mirrored = |degrees| maps.iter().any(|map| map.in_plane() == (degrees, true));
        let (is_ordered, mirrored) = (
            rules.allow(PruningRule::CopyOrder),
            [180, 0].map(is_mirrored),
        );
        self.groups.extend((count > 0).then_some((
            self.slots.len(),
            Group::Row {
                count,
                is_ordered,
                mirrored,
            },
        )));
        for copy in 0..count {
            let high = [0, 1].map(|axis| {
                if copy == 0 && mirrored[axis] {
                    0.0
                } else {
                    reach[axis]
                }
            });
            let slot = Slot {
                follows: copy > 0 && is_ordered,
                ..slot
            };
            self.add(
                root,
                slot,
                Outline::rectangle(reach.map(|half| -half), high),
                true,
            );
        }
    }
}

/// Cells that cannot hold two discs, if they are few enough to beat a plain order.
fn cells_for(radius: f64, reach: Point, count: usize, room: usize, rules: Rules) -> Option<Cells> {
    if count < 3 || !rules.allow(PruningRule::Cells) || !rules.allow(PruningRule::CopyOrder) {
        return None;
    }
    let is_small = |cell: &[Interval]| {
        Interval::point(cell[0].width())
            .hypot(&Interval::point(cell[1].width()))
            .hi()
            < 2.0 * radius
    };
    Cells::fit(
        &reach.map(|half| Interval::new(-half, half)),
        &[1.0; 2],
        room.min(tuning::CELLS_A_DISC * count),
        is_small,
    )
}
