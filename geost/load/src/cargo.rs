//! What is to be loaded, and where it went.

/// A length or a coordinate on each axis.
pub type Size = [i32; 3];

/// No more of a room's side is used than this, so that sums of lengths do not overflow.
pub const LONGEST: i32 = 1 << 29;

/// The parts and the room for them.
#[derive(Clone, Debug)]
pub struct Cargo {
    /// The room spans 0 to this.
    pub room: Size,
    /// The parts.
    pub kinds: Vec<Kind>,
    /// Where nothing may go. They may overlap, and stick out of the room.
    pub obstacles: Vec<Cuboid>,
}

/// Like parts.
#[derive(Clone, Debug)]
pub struct Kind {
    /// Each copy takes one of these.
    pub forms: Vec<Form>,
    /// How many copies there are.
    pub count: u32,
    /// The worth of one. A kind that is worth nothing is left out.
    pub value: f64,
}

/// One way for a part to lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Form {
    /// The sides of its bounding box. A form with a side that is not positive is never used.
    pub size: Size,
    /// The axis along which it is a cylinder, if it is one. Its other two sides are then equal.
    pub round: Option<usize>,
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cuboid {
    /// Its least corner.
    pub low: Size,
    /// Its greatest corner.
    pub high: Size,
}

/// One loaded part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    /// An index into [`Cargo::kinds`].
    pub kind: usize,
    /// An index into [`Kind::forms`].
    pub form: usize,
    /// The least corner of its bounding box.
    pub at: Size,
}

pub(crate) fn volume(size: Size) -> f64 {
    size.map(f64::from).iter().product()
}

#[inline]
pub(crate) fn fits(size: Size, room: Size) -> bool {
    (size[0] <= room[0]) & (size[1] <= room[1]) & (size[2] <= room[2])
}

#[inline]
pub(crate) fn other_axes(axis: usize) -> [usize; 2] {
    [[1, 2], [0, 2], [0, 1]][axis]
}

impl Form {
    /// A box of this size.
    pub fn cuboid(size: Size) -> Self {
        Self { size, round: None }
    }

    /// The room that it takes from other parts, however they lie.
    pub fn volume(&self) -> f64 {
        let share = self.round.map_or(1.0, |_| std::f64::consts::FRAC_PI_4);
        share * volume(self.size)
    }
}

impl Kind {
    /// The forms that fit the room, with their indices.
    pub(crate) fn forms_within(&self, room: Size) -> impl Iterator<Item = (usize, Form)> + Clone {
        let is_wanted = self.count > 0 && self.value > 0.0;
        (self.forms.iter().copied().enumerate())
            .filter(move |(_, form)| is_wanted && fits([1; 3], form.size) && fits(form.size, room))
    }

    /// The volume of its least form that fits the room.
    pub(crate) fn volume_within(&self, room: Size) -> Option<f64> {
        let volumes = self.forms_within(room).map(|(_, form)| form.volume());
        volumes.min_by(f64::total_cmp)
    }
}

impl Cargo {
    /// Holds the room to its limits and the obstacles to the room, and takes ovals for boxes.
    pub(crate) fn make_sense(&mut self) {
        self.room = self.room.map(|side| side.clamp(0, LONGEST));
        for Cuboid { low, high } in &mut self.obstacles {
            for corner in [low, high] {
                *corner = std::array::from_fn(|axis| corner[axis].clamp(0, self.room[axis]));
            }
        }
        self.obstacles
            .retain(|obstacle| fits([1; 3], obstacle.size()));
        for Form { size, round } in self.kinds.iter_mut().flat_map(|kind| &mut kind.forms) {
            *round = round.filter(|&axis| axis < 3 && size[(axis + 1) % 3] == size[(axis + 2) % 3]);
        }
    }

    pub(crate) fn may_all_fit(&self) -> bool {
        let needed = |kind: &Kind| Some(f64::from(kind.count) * kind.volume_within(self.room)?);
        let needed: Option<f64> = self
            .kinds
            .iter()
            .filter(|kind| kind.count > 0)
            .map(needed)
            .sum();
        needed
            .is_some_and(|needed| needed <= volume(self.room) * (1.0 + crate::tuning::VALUE_NOISE))
    }
    /// Every form that fits the room, after the indices of its kind and of itself.
    pub(crate) fn forms(&self) -> impl Iterator<Item = (usize, usize, Form)> + Clone {
        self.kinds.iter().enumerate().flat_map(|(index, kind)| {
            (kind.forms_within(self.room)).map(move |(rank, form)| (index, rank, form))
        })
    }

    /// Takes the kinds by value for volume until `share` of the room is full. Returns the value
    /// taken, and the value for volume of the last kind: Dantzig's bound and its critical item.
    pub(crate) fn relaxation(&self, share: f64) -> (f64, f64) {
        let sized = |kind| Some((kind, Kind::volume_within(kind, self.room)?));
        let mut kinds: Vec<_> = self.kinds.iter().filter_map(sized).collect();
        kinds.sort_by(|a, b| (b.0.value / b.1).total_cmp(&(a.0.value / a.1)));
        let (mut free, mut value, mut critical) = (share * volume(self.room), 0.0, 1.0);
        for &(kind, volume) in &kinds {
            let copies = f64::from(kind.count).min(free / volume);
            (free, critical) = (free - copies * volume, kind.value / volume);
            value += copies * kind.value;
            if copies < f64::from(kind.count) {
                break;
            }
        }
        if let Some((first, _)) = kinds.first()
            && kinds.iter().all(|(kind, _)| kind.value == first.value)
        {
            value = (value / first.value + 1e-6).floor() * first.value;
        }
        (value, critical)
    }
}

impl Cuboid {
    #[inline]
    pub(crate) fn at(low: Size, size: Size) -> Self {
        let high = std::array::from_fn(|axis| low[axis] + size[axis]);
        Self { low, high }
    }

    #[inline]
    pub(crate) fn size(&self) -> Size {
        std::array::from_fn(|axis| self.high[axis] - self.low[axis])
    }

    /// Whether the interiors meet.
    #[inline]
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        (0..3).fold(true, |all, axis| {
            all & (self.low[axis] < other.high[axis]) & (other.low[axis] < self.high[axis])
        })
    }

    /// Whether they overlap or touch.
    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        fits(self.low, other.high) & fits(other.low, self.high)
    }

    #[inline]
    pub(crate) fn holds(&self, other: &Self) -> bool {
        fits(self.low, other.low) & fits(other.high, self.high)
    }
}
