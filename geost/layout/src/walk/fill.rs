//! When the most of many equal parts are wanted: as many as fit on a lattice, side by side.

use geost_collide::Vector;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::super::state::State;
use super::lattice::Pattern;
use super::{FITS, Mover};

/// Fewer parts are served well enough by adding one at a time.
const FEWEST: usize = 12;

impl Mover<'_, '_> {
    /// The fullest of a few lattices, if its value is above `floor`.
    pub(super) fn fill(&mut self, floor: f64) -> Option<State> {
        let (scene, mut full) = (self.scene, self.scene.bare_state());
        scene.container.fixed.as_ref()?;
        self.queue(&full, floor)
            .into_iter()
            .for_each(|item| scene.add(&mut full, item));
        let loose = &full.slots[scene.pinned..];
        if loose.len() < FEWEST || !self.are_nearly_equal(loose) {
            return None;
        }
        let mut best = (floor, None);
        for rank in 0..(20_000 / loose.len()).clamp(1, 24) {
            let state = self.fill_once(full.clone(), rank);
            if scene.value(&state) > best.0 {
                best = (scene.value(&state), Some(state));
            }
            if self.relaxer.deadline.has_passed() {
                break;
            }
        }
        best.1
    }

    /// Puts the items on a lattice, and takes out those that are left over or in the way.
    fn fill_once(&mut self, mut state: State, rank: usize) -> State {
        let scene = self.scene;
        let forms = scene.kinds[state.slots[scene.pinned].kind].forms.clone();
        let form = self.random.random_range(forms.clone());
        for slot in &mut state.slots[scene.pinned..] {
            if scene.kinds[slot.kind].forms == forms {
                slot.form = form;
            }
        }
        let points = self.touching_points(&state, rank);
        let count = state.slots.len().min(scene.pinned + points.len());
        state.slots.truncate(count);
        state.values.truncate(scene.offset(count));
        for (slot, point) in (scene.pinned..count).zip(points) {
            let pose = &mut state.values[scene.pose(slot)];
            pose[..scene.dimensions].copy_from_slice(&point);
            scene.snap(&state.slots[slot], pose, 0.5);
        }
        let burdens = self.relaxer.field.burdens(&state);
        for slot in (scene.pinned..count)
            .rev()
            .filter(|&slot| burdens[slot] > FITS * FITS)
        {
            scene.remove(&mut state, slot);
        }
        state
    }

    /// The points in the container of a lattice at which copies of the first loose item touch.
    /// The first two lattices start in a corner, and later ones anywhere.
    fn touching_points(&mut self, state: &State, rank: usize) -> Vec<Vector> {
        let (scene, dimensions) = (self.scene, self.scene.dimensions);
        let count = state.slots.len() - scene.pinned;
        let patterns: &[Pattern] = match (dimensions, scene.is_all_balls) {
            (1, _) => &[Pattern::Square],
            (3, true) => &[Pattern::Chequered, Pattern::Layered],
            (_, true) => &[Pattern::Chequered, Pattern::Chequered, Pattern::Square],
            (3, false) => &[Pattern::Square, Pattern::Columns, Pattern::Chequered],
            _ => &[Pattern::Square, Pattern::Chequered],
        };
        let pattern = *patterns
            .get(rank)
            .or(patterns.choose(self.random))
            .unwrap_or(&Pattern::Square);
        let mut axes: Vec<_> = (0..dimensions).collect();
        axes.shuffle(self.random);
        let spans = &scene.forms[state.slots[scene.pinned].form].spans;
        let (mut firsts, mut pitches, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for (axis, &along) in axes.iter().enumerate() {
            let width = spans[along][1] - spans[along][0] + scene.clearance;
            let pitch = pattern.pitch(axis, dimensions) * width;
            let [low, high] = self.room(state, scene.pinned, along);
            let is_shifted = rank > 1 && self.random.random_bool(0.7);
            let first = low
                + if is_shifted {
                    pitch * self.random.random::<f64>()
                } else {
                    0.0
                };
            rows.push(((high - first) / pitch + 1.0 + FITS).clamp(1.0, 2.0 * count as f64) as i64);
            firsts.push(first);
            pitches.push(pitch);
        }
        let half_width = spans
            .iter()
            .map(|[low, high]| 0.5 * (high - low))
            .fold(f64::MAX, f64::min);
        let is_too_many =
            rows.iter().map(|&rows| rows as f64).product::<f64>() > 1e4 + 30.0 * count as f64;
        let Some(vessel) = self.relaxer.field.vessel().filter(|_| !is_too_many) else {
            return Vec::new();
        };
        let place = |indices: &[i64]| {
            let mut point = Vector::from_elem(0.0, dimensions);
            for (axis, &along) in axes.iter().enumerate() {
                point[along] = firsts[axis] + pitches[axis] * indices[axis] as f64;
            }
            point
        };
        (pattern.points(&rows).map(|indices| place(&indices)))
            .filter(|point| vessel.depth(point) >= half_width + scene.margin - FITS)
            .take(count)
            .collect()
    }
}
