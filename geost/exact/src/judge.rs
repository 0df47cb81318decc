//! Whether two solids keep a distance, by their structure and by closed forms.
//!
//! The container takes part as its own outside, so this is the only geometric question.

use super::motion::Motion;
use super::number::Undecided;
use super::pair::{Clash, Outcome, Pair};
use super::solid::{Kind, Solid};
use super::{cells, convex, layers, planar};

impl Pair<'_> {
    fn boxes_are_apart(self) -> bool {
        let clearance = self.clearance.enclosure().hi();
        let apart = |own: &Solid, other: &Solid, motion: &Motion| {
            let mut offsets = own
                .bounds
                .iter()
                .zip(motion.bounds(&other.bounds))
                .map(|(a, b)| *a - b);
            offsets.any(|offset| offset.lo() >= clearance || offset.hi() <= -clearance)
        };
        apart(self.first, self.second, self.to_first)
            || (!self.to_first.turn.keeps_axes() && apart(self.second, self.first, self.to_second))
    }

    /// Uses closed forms alone.
    pub fn by_closed_forms(self) -> Outcome {
        self.part_by_part(&|pair| pair.whole())
    }

    /// Subdivides what closed forms leave open.
    pub fn by_any_means(self, precision: Option<u32>) -> Outcome {
        self.part_by_part(&|pair| {
            pair.whole()
                .or_else(|_| pair.effort.on_half(|| cells::judge(pair, precision)))
        })
    }

    fn part_by_part(self, judge: &dyn Fn(Pair<'_>) -> Outcome) -> Outcome {
        if self.boxes_are_apart() {
            return Ok(None);
        }
        self.effort.spend(1)?;
        match (&self.first.kind, &self.second.kind) {
            (Kind::Any(parts), _) => self.worst(
                parts
                    .iter()
                    .map(|first| Pair { first, ..self }.part_by_part(judge)),
            ),
            (_, Kind::Any(_)) => self.swapped(|pair| pair.part_by_part(judge)),
            _ => judge(self),
        }
    }

    /// For solids that are not unions.
    fn whole(self) -> Outcome {
        if let Some(outcome) = convex::judge(self) {
            return outcome;
        }
        self.against_all_of_space()
            .or_else(|_| self.member_by_member())
            .or_else(|_| self.swapped(Self::member_by_member))
            .or_else(|_| planar::judge(self))
            .or_else(|_| layers::judge(self))
            .or_else(|_| self.swapped(layers::judge))
    }

    fn against_all_of_space(self) -> Outcome {
        let fills = |solid: &Solid| solid.as_constant() == Some(true);
        let is_solid = |solid: &Solid| {
            fills(solid)
                || (solid.as_leaf().is_some()
                    && solid.bounds.iter().all(|range| range.is_bounded()))
        };
        let point = if fills(self.first) && is_solid(self.second) {
            self.to_first.bounds(&self.second.bounds)
        } else if fills(self.second) && is_solid(self.first) {
            self.first.bounds.clone()
        } else {
            return Err(Undecided);
        };
        self.clash(|| Clash {
            amount: f64::INFINITY,
            point: point.iter().map(|range| range.mid()).collect(),
        })
    }

    /// An intersection is clear of whatever one member is clear of. A member that holds all the
    /// surroundings of the second solid changes nothing, so if just one does not, it decides.
    fn member_by_member(self) -> Outcome {
        let Kind::All(members) = &self.first.kind else {
            return Err(Undecided);
        };
        // One boundary serves better than the many cases of a nested plane solid.
        if self.first.is_planar && members.iter().any(|member| member.as_leaf().is_none()) {
            return Err(Undecided);
        }
        let with = |first| Pair {
            first,
            measure: false,
            ..self
        };
        let mut verdicts = Vec::new();
        for member in members
            .iter()
            .filter(|member| !with(member.complement()).boxes_are_apart())
        {
            match with(member).by_closed_forms() {
                Ok(None) => return Ok(None),
                verdict => verdicts.push((verdict.is_ok(), member)),
            }
        }
        verdicts.sort_by_key(|&(clashes, _)| clashes);
        let mut deciding = None;
        for &(clashes, member) in &verdicts {
            let is_idle = matches!(with(member.complement()).by_closed_forms(), Ok(None));
            if !is_idle && (!clashes || deciding.replace(member).is_some()) {
                return Err(Undecided);
            }
        }
        let first = deciding.or(members.first()).ok_or(Undecided)?;
        Pair { first, ..self }.by_closed_forms()
    }
}
