//! The reasons for which a box holds no layout.

use std::io::Read;

use geost_interval::Interval;
use smallvec::SmallVec;

use super::Ranges;
use super::polygons::{self, Poses};
use crate::number::{Dyadic, Enclosure};
use crate::question::Question;
use crate::stream::{Stop, Stream};

/// A *feature* of an item is its core, numbered 0, or one of its corners, numbered from 1.
#[derive(Debug)]
pub enum Reason {
    Rule(usize),
    Cost,
    Volume,
    Wall {
        item: usize,
        feature: usize,
        direction: SmallVec<[i64; 3]>,
    },
    Cell(usize),
    Order(usize),
    Cores(usize, usize),
    Overlap(usize, usize),
    Near {
        item: usize,
        feature: usize,
        polygon: usize,
    },
}

impl Reason {
    pub fn read(stream: &mut Stream<impl Read>, dimensions: usize) -> Result<Self, Stop> {
        Ok(match stream.byte()? {
            0 => Self::Rule(stream.index()?),
            1 => Self::Cost,
            2 => Self::Volume,
            3 => Self::Wall {
                item: stream.index()?,
                feature: stream.index()?,
                direction: (0..dimensions)
                    .map(|_| stream.integer())
                    .collect::<Result<_, _>>()?,
            },
            4 => Self::Cell(stream.index()?),
            5 => Self::Order(stream.index()?),
            6 => Self::Cores(stream.index()?, stream.index()?),
            7 => Self::Overlap(stream.index()?, stream.index()?),
            8 => Self::Near {
                item: stream.index()?,
                feature: stream.index()?,
                polygon: stream.index()?,
            },
            _ => return Err("there is no such reason".into()),
        })
    }

    pub fn refute(&self, node: &Ranges<'_>) -> Result<(), Stop> {
        match self.holds(node) {
            Some(true) => Ok(()),
            Some(false) => Err(format!("{self:?} does not rule out the whole of its box").into()),
            None => Err(format!("{self:?} does not apply to this problem").into()),
        }
    }

    fn holds(&self, node: &Ranges<'_>) -> Option<bool> {
        let question = node.question;
        let pair = |first: usize, second: usize| {
            (first != second).then_some((poses(node, first)?, poses(node, second)?))
        };
        Some(match *self {
            Self::Rule(rule) => question.rules.get(rule)?.as_ref()?.fails_on(&node.ranges),
            Self::Cost => {
                let (cost, below) = question.cost.as_ref()?;
                cost.on(&node.ranges).is_none_or(|cost| cost.lo >= below.hi)
            }
            Self::Volume => is_too_full(question, &node.ranges)?,
            Self::Wall {
                item,
                feature,
                ref direction,
            } => passes_wall(node, &poses(node, item)?, feature, direction)?,
            Self::Cell(item) => {
                let grid = node.items.get(item)?.grid.as_ref()?;
                let ([first, last], position) = (node.of_item(item)[0], &node.of_item(item)[2..]);
                (first as usize..=last as usize).all(|cell| grid.misses(cell, position))
            }
            Self::Order(item) => {
                let has_grid = node
                    .items
                    .get(item)
                    .filter(|item| item.precedes)?
                    .grid
                    .is_some();
                let (own, next) = (node.of_item(item), node.of_item(item + 1));
                if has_grid {
                    own[0][0] >= next[0][1]
                } else {
                    own[2][0] > next[2][1]
                }
            }
            Self::Cores(first, second) => {
                let (first, second) = pair(first, second)?;
                let offsets = first.position.iter().zip(second.position);
                let squared: Enclosure = offsets
                    .map(|(&own, &other)| {
                        (Enclosure::between(own) - Enclosure::between(other)).power(2)
                    })
                    .sum();
                squared.is_below((first.part.core + second.part.core + question.clearance).power(2))
            }
            Self::Overlap(first, second) => {
                let (first, second) = pair(first, second)?;
                polygons::no_edge_separates(&first, &second)?
                    && polygons::no_edge_separates(&second, &first)?
            }
            Self::Near {
                item,
                feature,
                polygon,
            } => {
                let (item, polygon) = pair(item, polygon)?;
                let radius = if feature == 0 {
                    item.part.core
                } else {
                    Enclosure::ZERO
                };
                polygons::is_near(
                    &item,
                    feature,
                    &polygon,
                    (radius + question.clearance).to_interval().lo(),
                )?
            }
        })
    }
}

fn poses<'n>(node: &'n Ranges<'_>, index: usize) -> Option<Poses<'n>> {
    let item = node.items.get(index)?;
    let ranges = node.of_item(index);
    let [first, last] = ranges[1];
    let degrees = match item.listed_angles() {
        Some(listed) => listed
            .get(first as usize..=last as usize)?
            .iter()
            .copied()
            .reduce(|hull, angle| hull.hull(&angle))?,
        None => Interval::new(first, last),
    };
    Some(Poses {
        part: item.part,
        position: &ranges[2..],
        degrees,
    })
}

/// Whether a feature, with the margin around it, always reaches farther along `direction` than the
/// container does.
fn passes_wall(
    node: &Ranges<'_>,
    item: &Poses<'_>,
    feature: usize,
    direction: &[i64],
) -> Option<bool> {
    let container = node.question.container.as_ref()?;
    let Some(halves) = container.halves(&node.ranges) else {
        return Some(true);
    };
    let along = || direction.iter().map(|&part| Enclosure::point(part as f64));
    let length = along()
        .map(|part| part.power(2))
        .sum::<Enclosure>()
        .sqrt()?;
    let wall = match container.is_round {
        true => halves[0] * length,
        false => along()
            .zip(&halves)
            .map(|(part, &half)| part.abs() * half)
            .sum(),
    };
    let pivot: Enclosure = along()
        .zip(item.position)
        .map(|(part, &range)| part * Enclosure::between(range))
        .sum();
    let beyond_pivot = match feature {
        0 => item.part.core * length,
        _ => Enclosure::of_interval(polygons::reach_of_corner(item, feature, direction)?)?,
    };
    Some(wall.is_below(pivot + beyond_pivot + node.question.margin * length))
}

fn is_too_full(question: &Question, ranges: &[[f64; 2]]) -> Option<bool> {
    let container = question.container.as_ref()?;
    let Some(halves) = container.halves(ranges) else {
        return Some(true);
    };
    let (two, pi) = (
        Enclosure::point(2.0),
        Enclosure::of_interval(Interval::pi(()))?,
    );
    let dimensions = question.dimensions as u32;
    // The unit ball has 2π/d times the volume of the one in d - 2 dimensions.
    let first = Enclosure::point(f64::from(1 + dimensions % 2));
    let unit_ball = (2..=dimensions)
        .rev()
        .step_by(2)
        .try_fold(first, |volume, own| {
            (volume * two * pi).over(Enclosure::point(own.into()))
        })?;
    let room = match container.is_round {
        true => unit_ball * halves[0].abs().power(dimensions),
        false => halves.iter().fold(Enclosure::point(1.0), |volume, half| {
            volume * half.abs() * two
        }),
    };
    let volumes = question.parts.iter().flatten().map(|part| {
        let volume = part.polygon.as_ref().map_or_else(
            || unit_ball * part.core.power(dimensions),
            |polygon| polygon.area,
        );
        volume * Enclosure::point(part.required as f64)
    });
    let needed: Enclosure = volumes.sum();
    Some(needed.lo > Dyadic::ZERO && room.is_below(needed))
}
