//! A sheet with parts on it, and where the next one is free to go.

use crate::body::Body;
use crate::catalogue::Catalogue;
use crate::nofit::NoFit;
use crate::point::{Point, Rect, point, rect};
use crate::sheet::Sheet;

/// A form at a position, on the sheet or within a group that moves as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    /// One of [`Catalogue::forms`].
    pub form: usize,
    /// The lower left corner of its bounding box.
    pub at: Point,
}

impl Placed {
    pub(crate) fn moved(self, by: Point) -> Self {
        Self {
            at: self.at + by,
            ..self
        }
    }
}

/// A body in one cell of the grid.
#[derive(Debug)]
struct Entry<'c> {
    bounds: Rect,
    body: &'c Body,
    at: Point,
    next: Option<u32>,
}

/// A uniform grid whose columns are made as they are reached. Its last ones take all beyond them.
#[derive(Debug)]
struct Grid<'c> {
    origin: Point,
    cell: Point,
    last: Point,
    heads: Vec<Option<u32>>,
    entries: Vec<Entry<'c>>,
}

impl<'c> Grid<'c> {
    fn new(catalogue: &Catalogue, sheet: &Sheet) -> Self {
        let (size, count) = (
            catalogue.typical_size,
            (catalogue.copies() + sheet.pinned.len()) as i64,
        );
        let height = sheet.bounds.size().y.max(1);
        let rows = (height / size).clamp(1, 16 + 4 * count.isqrt());
        Self {
            origin: sheet.bounds.low,
            cell: point(size, height / rows + 1),
            last: point(64 + 32 * count / rows, rows - 1),
            heads: Vec::new(),
            entries: Vec::new(),
        }
    }

    fn cell_of(&self, at: Point) -> Point {
        let own = (at - self.origin).highest(Point::default());
        point(own.x / self.cell.x, own.y / self.cell.y).lowest(self.last)
    }

    fn index(&self, x: i64, y: i64) -> usize {
        (x * (self.last.y + 1) + y) as usize
    }

    fn insert(&mut self, body: &'c Body, at: Point) {
        let bounds = body.bounds.moved(at);
        let (low, high) = (self.cell_of(bounds.low), self.cell_of(bounds.high));
        self.heads
            .resize(self.heads.len().max(self.index(high.x + 1, 0)), None);
        for x in low.x..=high.x {
            for y in low.y..=high.y {
                let index = self.index(x, y);
                let next = self.heads[index].replace(self.entries.len() as u32);
                self.entries.push(Entry {
                    bounds,
                    body,
                    at,
                    next,
                });
            }
        }
    }

    /// Visits each body once whose box overlaps `area`.
    fn overlapping(&self, area: Rect, mut visit: impl FnMut(&Entry<'c>)) {
        let inner = rect(area.low + point(1, 1), area.high - point(1, 1));
        let (low, high) = (self.cell_of(inner.low), self.cell_of(inner.high));
        for x in (low.x..=high.x).take_while(|&x| self.index(x, 0) < self.heads.len()) {
            for y in low.y..=high.y {
                let corner = self.origin + point(x * self.cell.x, y * self.cell.y);
                let mut next = self.heads[self.index(x, y)];
                while let Some(entry) = next.map(|index| &self.entries[index as usize]) {
                    let is_first_cell = (x == low.x || entry.bounds.low.x >= corner.x)
                        && (y == low.y || entry.bounds.low.y >= corner.y);
                    if is_first_cell && entry.bounds.meets(inner) {
                        visit(entry);
                    }
                    next = entry.next;
                }
            }
        }
    }
}

/// A sheet that is being filled.
#[derive(Debug)]
pub struct Packing<'c> {
    pub(crate) catalogue: &'c Catalogue,
    pub(crate) sheet: &'c Sheet,
    pub(crate) nofit: &'c mut NoFit,
    pub(crate) placed: Vec<Placed>,
    pub(crate) reach: Point,
    grid: Grid<'c>,
}

impl<'c> Packing<'c> {
    /// An empty sheet. `nofit` keeps the regions that are worked out, for later packings too.
    pub fn new(catalogue: &'c Catalogue, sheet: &'c Sheet, nofit: &'c mut NoFit) -> Self {
        let mut grid = Grid::new(catalogue, sheet);
        sheet
            .pinned
            .iter()
            .for_each(|pinned| grid.insert(&pinned.body, pinned.at));
        Self {
            catalogue,
            sheet,
            nofit,
            placed: Vec::new(),
            reach: sheet.bounds.low,
            grid,
        }
    }

    /// How far the placed parts reach to the right and upward.
    pub fn reach(&self) -> Point {
        self.reach
    }

    /// Places a form, free or not. Panics, as the other methods do, if there is no such form.
    pub fn add(&mut self, placed: Placed) {
        let form = &self.catalogue.forms[placed.form];
        self.grid.insert(&form.body, placed.at);
        self.reach = self.reach.highest(placed.at + form.size);
        self.placed.push(placed);
        self.nofit.work += 10;
    }

    /// The positions of a form within the sheet's box and its own limits.
    pub fn range(&self, form: usize) -> Rect {
        let form = &self.catalogue.forms[form];
        self.sheet.bounds.room_for(form.size).clipped(form.range)
    }

    /// The first shift in `area` at which a group of forms is free.
    pub(crate) fn first_free(&mut self, group: &[Placed], area: Rect) -> Option<Point> {
        let back = |member: &Placed| Point::default() - member.at;
        let area = group.iter().fold(area, |area, member| {
            area.clipped(self.range(member.form).moved(back(member)))
        });
        if area.is_empty() {
            return None;
        }
        self.nofit.begin();
        for member in group {
            let form = &self.catalogue.forms[member.form];
            let swept = rect(
                area.low + form.body.bounds.low,
                area.high + form.body.bounds.high,
            );
            self.nofit.work += 20;
            self.grid.overlapping(swept.moved(member.at), |entry| {
                self.nofit
                    .forbid(entry.body, entry.at - member.at, &form.body, area);
            });
            if let Some(wall) = &self.sheet.wall {
                self.nofit
                    .forbid(&wall.body, wall.at - member.at, form.bare(), area);
            }
        }
        self.nofit.first_free(area)
    }

    /// Whether a form is on the sheet, and clear of all else.
    pub fn is_free(&mut self, placed: Placed) -> bool {
        self.first_free(&[placed], Rect::at(Point::default()))
            .is_some()
    }
}
