//! The good lattices of one kind: the densest of each family, and the one that suits the sheet best.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::Random;
use crate::catalogue::Catalogue;
use crate::cell::{Cell, Join};
use crate::lattice::{Fit, Lattice};
use crate::nofit::NoFit;
use crate::point::{Point, Rect, point, rect};
use crate::sheet::Sheet;
use crate::tuning;

#[derive(Clone, Debug)]
struct Entry {
    cell: Cell,
    lattice: Lattice,
    /// How it does on the sheet.
    merit: (usize, i64),
}

impl Entry {
    fn is_related(&self, other: &Self) -> bool {
        let family = |cell: &Cell| {
            let partner = cell.partner.map(|(form, _)| form);
            let forms = [
                cell.form.min(partner.unwrap_or(cell.form)),
                cell.form.max(partner.unwrap_or(0)),
            ];
            (
                forms,
                partner.is_some(),
                cell.is_transposed,
                cell.is_staggered,
            )
        };
        family(&self.cell) == family(&other.cell)
    }

    fn is_as_good_as(&self, other: &Self) -> bool {
        self.merit >= other.merit && self.lattice.area() <= other.lattice.area()
    }
}

#[derive(Clone, Debug)]
pub struct Pool {
    kind: usize,
    /// In order of merit.
    entries: Vec<Entry>,
}

/// The part of a window that `copies` of a kind can reach.
pub fn reachable(catalogue: &Catalogue, kind: usize, window: Rect, copies: usize) -> Rect {
    let forms = &catalogue.forms[catalogue.kinds[kind].forms.clone()];
    let side = forms
        .iter()
        .map(|form| form.size.x.max(form.size.y))
        .max()
        .unwrap_or(0)
        + catalogue.gap()
        + 1;
    let height = window.size().y.min(side * (copies as i64 + 1));
    let length = side * (2 + copies as i64 / (height / side).max(1));
    rect(
        window.low,
        window.high.lowest(window.low + point(length, height)),
    )
}

impl Pool {
    /// The plain lattices: each form alone, and with its half turn where their boxes line up.
    pub fn new(kind: usize, catalogue: &Catalogue, sheet: &Sheet, nofit: &mut NoFit) -> Self {
        let mut pool = Self {
            kind,
            entries: Vec::new(),
        };
        for form in catalogue.kinds[kind]
            .forms
            .clone()
            .take(tuning::MOST_OPENING_FORMS)
        {
            let other = catalogue.half_turn(form);
            let joins = [
                Join::Beside { height: None },
                Join::Beside { height: Some(0) },
                Join::Above {
                    from: Point::default(),
                },
            ];
            let pairs = joins
                .into_iter()
                .filter(|_| other != form)
                .map(|join| Some((other, join)));
            for partner in (other >= form).then_some(None).into_iter().chain(pairs) {
                for [is_transposed, is_staggered] in
                    [[false, false], [false, true], [true, false], [true, true]]
                {
                    let cell = Cell {
                        is_transposed,
                        form,
                        partner,
                        pitch: Point::default(),
                        is_staggered,
                    };
                    pool.consider(cell, catalogue, sheet, nofit);
                }
            }
        }
        pool
    }

    /// Rates the lattices on another sheet.
    pub fn move_to(&mut self, catalogue: &Catalogue, sheet: &Sheet, nofit: &mut NoFit) {
        for entry in &mut self.entries {
            entry.merit = merit(&entry.lattice, self.kind, catalogue, sheet, nofit);
        }
        self.entries
            .sort_by_key(|entry| std::cmp::Reverse(entry.merit));
    }

    /// Tries one more cell: a new one, or a good one changed a little.
    pub fn explore(
        &mut self,
        catalogue: &Catalogue,
        sheet: &Sheet,
        nofit: &mut NoFit,
        random: &mut Random,
    ) {
        let known = random
            .random_bool(0.5)
            .then(|| self.draw_entry(random))
            .flatten();
        let cell = match known {
            Some(entry) => nudged(entry.cell, &entry.lattice, catalogue, random),
            None => self.random_cell(catalogue, nofit, random),
        };
        self.consider(cell, catalogue, sheet, nofit);
    }

    fn random_cell(&self, catalogue: &Catalogue, nofit: &mut NoFit, random: &mut Random) -> Cell {
        let forms = catalogue.kinds[self.kind].forms.clone();
        let (form, is_transposed) = (random.random_range(forms.clone()), random.random());
        let other = match random.random_bool(0.75) {
            true => catalogue.half_turn(form),
            false => random.random_range(forms),
        };
        let [own, moving] = [form, other].map(|form| catalogue.body(form, is_transposed));
        let size = own.bounds.size();
        let mut between = |low: i64, high: i64| random.random_range(low..=high);
        let mut pitch = point(between(-size.x, size.x), between(size.y / 2, 2 * size.y));
        let mut from = point(
            between(-moving.bounds.size().x, size.x),
            between(-size.y / 2, size.y / 2),
        );
        if random.random_bool(0.6) {
            from.x = nofit
                .corners(own, moving)
                .choose(random)
                .copied()
                .unwrap_or(0);
        }
        let join = match random.random_range(0..8) {
            0 => None,
            1 => Some(Join::Beside {
                height: Some(size.y - moving.bounds.size().y),
            }),
            2 | 3 => Some(Join::Beside { height: None }),
            _ => Some(Join::Above { from }),
        };
        pitch.x *= i64::from(random.random_bool(0.25));
        pitch.y *= i64::from(
            random.random_bool(if matches!(join, Some(Join::Above { .. })) {
                0.1
            } else {
                0.6
            }),
        );
        Cell {
            is_transposed,
            form,
            partner: join.map(|join| (other, join)),
            pitch,
            is_staggered: random.random_bool(0.7),
        }
    }

    fn consider(&mut self, cell: Cell, catalogue: &Catalogue, sheet: &Sheet, nofit: &mut NoFit) {
        let Some(lattice) = cell.lattice(catalogue, nofit) else {
            return;
        };
        // Single forms are kept however loose, since they suit narrow borders.
        let densest = self
            .entries
            .iter()
            .map(|entry| entry.lattice.area())
            .fold(f64::MAX, f64::min);
        if cell.partner.is_some() && lattice.area() > tuning::LOOSEST_LATTICE * densest {
            return;
        }
        let merit = merit(&lattice, self.kind, catalogue, sheet, nofit);
        let new = Entry {
            cell,
            lattice,
            merit,
        };
        if self.entries.iter().any(|old| {
            old.lattice == new.lattice || old.is_related(&new) && old.is_as_good_as(&new)
        }) {
            return;
        }
        self.entries
            .retain(|old| !(old.is_related(&new) && new.is_as_good_as(old)));
        let rank = self.entries.partition_point(|old| {
            (old.merit, -old.lattice.area()) >= (merit, -new.lattice.area())
        });
        self.entries.insert(rank, new.clone());
        // A family keeps its first and its last, which is its densest.
        let family: Vec<_> = (0..self.entries.len())
            .filter(|&rank| self.entries[rank].is_related(&new))
            .collect();
        if family.len() > tuning::MOST_IN_FAMILY {
            self.entries.remove(family[family.len() - 2]);
        }
        self.entries.truncate(tuning::MOST_LATTICES);
    }

    /// Mostly one of the best on the sheet, or one of the densest.
    fn draw_entry(&self, random: &mut Random) -> Option<&Entry> {
        let by_density = random.random_bool(0.4);
        let draws = 1 << random.random_range(0..6);
        let ranks = (0..draws)
            .filter(|_| !self.entries.is_empty())
            .map(|_| random.random_range(0..self.entries.len()));
        let rank = ranks.min_by_key(|&rank| {
            if by_density {
                self.entries[rank].lattice.area().to_bits()
            } else {
                rank as u64
            }
        })?;
        Some(&self.entries[rank])
    }

    pub fn draw(&self, random: &mut Random) -> Option<Lattice> {
        self.draw_entry(random).map(|entry| entry.lattice.clone())
    }

    /// The lattice that puts most of the wanted parts into a window, in the least length.
    pub fn best_fit(
        &self,
        catalogue: &Catalogue,
        task: (Rect, usize),
        work: &mut u64,
    ) -> Option<(&Lattice, Fit)> {
        self.entries.iter().fold(None, |best, entry| {
            let fit = entry
                .lattice
                .best_fit(catalogue, task, best.map(|(_, fit)| fit), work);
            fit.map(|fit| (&entry.lattice, fit)).or(best)
        })
    }
}

fn merit(
    lattice: &Lattice,
    kind: usize,
    catalogue: &Catalogue,
    sheet: &Sheet,
    nofit: &mut NoFit,
) -> (usize, i64) {
    let copies = catalogue.kinds[kind].copies;
    let window = reachable(catalogue, kind, sheet.bounds, copies);
    lattice
        .best_fit(catalogue, (window, copies), None, &mut nofit.work)
        .map_or((0, 0), |fit| fit.merit())
}

fn nudged(mut cell: Cell, lattice: &Lattice, catalogue: &Catalogue, random: &mut Random) -> Cell {
    let size = catalogue.forms[cell.form].size;
    let scale = size.x.max(size.y) as f64 * 0.3 * 1e-4_f64.powf(random.random::<f64>().powi(2));
    let step = (scale * random.random_range(-1.0..1.0)) as i64;
    let seen = |at: Point| {
        if cell.is_transposed {
            at.transposed()
        } else {
            at
        }
    };
    let partner = seen(lattice.cluster[lattice.cluster.len() - 1].at);
    match (random.random_range(0..8), &mut cell.partner) {
        (0, _) => cell.is_staggered ^= true,
        (1, _) => cell.pitch = point(cell.pitch.x + step, 0),
        (2, _) => cell.pitch.y = 0,
        (3 | 4, Some((_, join))) => {
            *join = Join::Above {
                from: partner + point(step, -2 * step.abs()),
            };
            cell.pitch.y = 0;
        }
        (5, Some((_, join))) => {
            *join = Join::Beside {
                height: Some(partner.y + step),
            }
        }
        _ => cell.pitch.y = seen(lattice.along).y + step,
    }
    cell
}
