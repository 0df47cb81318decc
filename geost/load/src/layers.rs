//! Blocks that are stacks of one layer: cylinders in staggered rows, or boxes in a pallet pattern.

use std::sync::Arc;

use crate::block::{Block, Build, Layer};
use crate::cargo::{Cargo, Form, Placed, Size, other_axes};
use crate::grids::ladder;
use crate::pallet::Pallet;
use crate::rows::Rows;
use crate::tuning;

/// Stacks of a layer of this size and count, of up to `rungs` heights.
fn stacks(
    cargo: &Cargo,
    (kind, axis): (usize, usize),
    (layer, size, count): (Layer, Size, u64),
    rungs: usize,
) -> impl Iterator<Item = Block> {
    let copies = u64::from(cargo.kinds[kind].count);
    let most = ((cargo.room[axis] / size[axis]) as u64).min(copies.div_ceil(count));
    ladder(most as u32, rungs).into_iter().map(move |layers| {
        let (mut size, layer) = (size, layer.clone());
        size[axis] *= layers as i32;
        let count = copies.min(count * u64::from(layers)) as u32;
        Block::of_one_kind(size, kind, count, Build::Stack { layer, axis })
    })
}

/// About `limit` blocks of cylinders, over the whole room and over parts of it.
pub fn cylinder_blocks(cargo: &Cargo, limit: usize) -> Vec<Block> {
    let cylinders = cargo
        .forms()
        .filter_map(|(kind, form, Form { size, round })| {
            (cargo.kinds[kind].count > 2).then_some((kind, form, size, round?))
        });
    let rungs = (limit as f64 / (2 * cylinders.clone().count().max(1)) as f64).cbrt() as usize;
    let mut blocks = Vec::new();
    for (kind, form, size, axis) in cylinders {
        let [first, second] = other_axes(axis);
        for axes in [[first, second], [second, first]] {
            let sides = axes.map(|axis| cargo.room[axis]);
            let copies = u64::from(cargo.kinds[kind].count);
            for rows in staggered_rows(size[first], sides, axes, (copies, rungs)) {
                let mut size = size;
                [size[axes[0]], size[axes[1]]] = rows.sides();
                let layer = (Layer::Rows { form, rows }, size, rows.count());
                blocks.extend(stacks(cargo, (kind, axis), layer, rungs));
            }
        }
    }
    blocks
}

/// The fullest rows in a rectangle, and in smaller ones that hexagonal rows just fill.
fn staggered_rows(
    diameter: i32,
    [width, depth]: [i32; 2],
    axes: [usize; 2],
    (copies, rungs): (u64, usize),
) -> Vec<Rows> {
    let rise = (f64::from(diameter) * 0.75_f64.sqrt()) as i32 + 2;
    let lengths = |side: i32, step: i32, most: u64| {
        let steps = ladder(most.min(((side - diameter) / step) as u64) as u32, rungs);
        (steps
            .into_iter()
            .map(move |steps| diameter + steps as i32 * step))
        .chain([side])
    };
    let mut found = Vec::new();
    for width in lengths(width, (diameter + 1) / 2, 2 * copies) {
        for depth in lengths(depth, rise, copies.div_ceil((width / diameter) as u64)) {
            found.extend(Rows::fullest(diameter, [width, depth], axes));
        }
    }
    found
}

/// The search for the fullest layer of one kind of box, across the whole room.
pub struct PalletLayer {
    kind: usize,
    axis: usize,
    /// The form that lies as the pallet's box does, and the one that is turned.
    forms: [usize; 2],
    pub pallet: Pallet,
}

impl PalletLayer {
    /// The layers that there are enough copies for, the kinds of most value first.
    pub fn all(cargo: &Cargo) -> Vec<Self> {
        let mut wanted = Vec::new();
        for (kind, form, Form { size, round }) in cargo.forms() {
            for axis in (0..3).filter(|_| round.is_none()) {
                let [first, second] = other_axes(axis);
                let area = |size: Size| f64::from(size[first]) * f64::from(size[second]);
                let copies = f64::from(cargo.kinds[kind].count);
                if size[first] <= size[second]
                    || copies * area(size) < tuning::LEAST_COVER * area(cargo.room)
                {
                    continue;
                }
                let mut turned = size;
                turned.swap(first, second);
                let mut forms = cargo.kinds[kind].forms_within(cargo.room);
                let turned = forms.find(|(_, form)| form.size == turned);
                wanted.extend(turned.map(|(turned, _)| (kind, axis, [form, turned])));
            }
        }
        let value = |kind: usize| cargo.kinds[kind].value * f64::from(cargo.kinds[kind].count);
        wanted.sort_by(|a, b| value(b.0).total_cmp(&value(a.0)));
        let layers = wanted.into_iter().filter_map(|(kind, axis, forms)| {
            let face = |size: Size| other_axes(axis).map(|side| size[side]);
            let boxes = &cargo.kinds[kind];
            let pallet = Pallet::new(
                face(cargo.room),
                face(boxes.forms[forms[0]].size),
                boxes.count,
            )?;
            Some(Self {
                kind,
                axis,
                forms,
                pallet,
            })
        });
        layers.take(tuning::MOST_PALLETS).collect()
    }

    /// Stacks of the fullest layer so far.
    pub fn blocks(&self, cargo: &Cargo) -> impl Iterator<Item = Block> {
        let ([first, second], kind) = (other_axes(self.axis), self.kind);
        let mut size = [0; 3];
        let place = |(corner, is_turned): ([i32; 2], bool)| {
            let (form, mut at) = (self.forms[usize::from(is_turned)], [0; 3]);
            [at[first], at[second]] = corner;
            let sides = cargo.kinds[kind].forms[form].size;
            size = std::array::from_fn(|axis| size[axis].max(at[axis] + sides[axis]));
            Placed { kind, form, at }
        };
        let parts: Arc<[Placed]> = self.pallet.boxes().into_iter().map(place).collect();
        let count = parts.len() as u64;
        stacks(
            cargo,
            (kind, self.axis),
            (Layer::Listed(parts), size, count),
            tuning::PALLET_HEIGHTS,
        )
    }
}
