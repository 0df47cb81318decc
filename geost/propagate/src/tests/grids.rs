//! Small problems on a grid, against enumeration.

use std::collections::HashSet;

use geost_interval::{Interval, Rational};
use proptest::prelude::*;

use super::{FILTERS, fixed, parse, propagated, seeded};
use crate::prune::{PruneOptions, prune};
use crate::{Bounds, Network, Presence};

const BOARD: [i32; 2] = [4, 3];
const TILES: [&[[i32; 2]]; 5] = [
    &[[0, 0]],
    &[[0, 0], [1, 0]],
    &[[0, 0], [1, 0], [0, 1]],
    &[[0, 0], [1, 0], [2, 0], [1, 1]],
    &[[0, 0], [1, 0], [0, 1], [1, 1]],
];

/// A piece made of cells a tenth wide, so that no grid point but 0 is a double.
#[derive(Clone, Debug)]
struct Piece {
    variants: Vec<usize>,
    quarters: Vec<i32>,
    /// The latest start of a stay of 2.
    latest: Option<i32>,
    within_x: [i32; 2],
}

#[derive(Clone, Copy, Debug)]
struct Choice {
    form: usize,
    at: [i32; 2],
    start: i32,
}

impl Piece {
    fn text(&self, name: usize) -> String {
        let cell = |[x, y]: &[i32; 2]| {
            format!("{{shape='box', size=[0.1, 0.1], offset=['{x}/10', '{y}/10']}}")
        };
        let tile = |&tile: &usize| {
            format!(
                "{{shape='union', parts=[{}]}}",
                TILES[tile].iter().map(cell).collect::<Vec<_>>().join(",")
            )
        };
        format!(
            "{{name='p{name}', grid=0.1, variants=[{}], rotate={:?}, within=[['{}/10', '{}/10'], [-1, 1]]{}}}",
            self.variants.iter().map(tile).collect::<Vec<_>>().join(","),
            self.quarters
                .iter()
                .map(|quarters| 90 * quarters)
                .collect::<Vec<_>>(),
            self.within_x[0],
            self.within_x[1],
            self.latest.map_or(String::new(), |latest| format!(
                ", start=[0, {latest}], duration=2"
            )),
        )
    }

    fn quarters(&self, choice: &Choice) -> i32 {
        self.quarters[choice.form % self.quarters.len()]
    }

    fn cells(&self, choice: &Choice) -> HashSet<[i32; 2]> {
        let turned =
            |&cell: &[i32; 2]| (0..self.quarters(choice)).fold(cell, |[x, y], _| [-y - 1, x]);
        let tile = TILES[self.variants[choice.form / self.quarters.len()]];
        tile.iter()
            .map(turned)
            .map(|[x, y]| [x + choice.at[0], y + choice.at[1]])
            .collect()
    }

    fn choices(&self) -> Vec<(Choice, HashSet<[i32; 2]>)> {
        let mut choices = Vec::new();
        for form in 0..self.variants.len() * self.quarters.len() {
            for at in (self.within_x[0]..=self.within_x[1])
                .flat_map(|x| (0..=BOARD[1]).map(move |y| [x, y]))
            {
                choices.extend((0..=self.latest.unwrap_or(0)).map(|start| Choice {
                    form,
                    at,
                    start,
                }));
            }
        }
        let on_board = |cell: &[i32; 2]| (0..2).all(|k| (0..BOARD[k]).contains(&cell[k]));
        choices
            .into_iter()
            .map(|choice| (choice, self.cells(&choice)))
            .filter(|(_, cells)| cells.iter().all(on_board))
            .collect()
    }
}

fn piece() -> impl Strategy<Value = Piece> {
    let (variants, quarters) = (
        prop::collection::vec(0..TILES.len(), 1..=2),
        prop::sample::subsequence(vec![0, 1, 2, 3], 1..=2),
    );
    (
        variants,
        quarters,
        prop::option::weighted(0.4, 0..3),
        0..3,
        0..3,
    )
        .prop_map(|(variants, quarters, latest, from, more)| Piece {
            variants,
            quarters,
            latest,
            within_x: [from, from + more],
        })
}

const RULES: [&str; 4] = [
    "",
    "'p0.x + 0.1 <= p1.x'",
    "'p0.angle >= 90 or p2.y >= p1.y + 0.1'",
    "'p1.x + p2.y == 0.3'",
];

fn obeys(rule: usize, pieces: &[Piece], [first, second, third]: [&Choice; 3]) -> bool {
    match rule {
        0 => true,
        1 => first.at[0] < second.at[0],
        2 => pieces[0].quarters(first) >= 1 || third.at[1] > second.at[1],
        _ => second.at[0] + third.at[1] == 3,
    }
}

fn holds(bounds: &Bounds, numerator: i32, denominator: i32) -> bool {
    let value = Rational::new(numerator.into(), denominator.into());
    bounds.lower.as_ref().is_some_and(|lower| *lower <= value)
        && bounds.upper.as_ref().is_some_and(|upper| value <= *upper)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn prune_keeps_every_solution_and_fixed_layouts_are_judged_exactly(
        pieces in prop::collection::vec(piece(), 3), rule in 0..RULES.len(), filter in 0..3_usize,
    ) {
        let objects: Vec<_> = pieces.iter().enumerate().map(|(name, piece)| piece.text(name)).collect();
        let problem = parse(&format!("rules=[{}]\ncontainer={{shape='box', size=[0.4, 0.3]}}\nobject=[{}]", RULES[rule], objects.join(",")));
        let pruned = prune(&problem, &PruneOptions { filter: FILTERS[filter], ..PruneOptions::default() }).unwrap();
        let network = Network::new(&problem, ());
        let all: Vec<_> = pieces.iter().map(Piece::choices).collect();
        let layouts = all[0].iter().flat_map(|a| all[1].iter().map(move |b| (a, b))).flat_map(|(a, b)| all[2].iter().map(move |c| [a, b, c]));
        let mut needed = HashSet::new();
        for (rank, layout) in layouts.enumerate() {
            let apart = |a: usize, b: usize| {
                let timed = pieces[a].latest.is_some() && pieces[b].latest.is_some();
                timed && (layout[a].0.start - layout[b].0.start).abs() >= 2 || layout[a].1.is_disjoint(&layout[b].1)
            };
            let valid = apart(0, 1) && apart(0, 2) && apart(1, 2) && obeys(rule, &pieces, layout.map(|(choice, _)| choice));
            if valid {
                needed.extend(layout.iter().enumerate().map(|(item, (choice, _))| (item, choice.form, choice.at, choice.start)));
            }
            if rank % 37 == 0 && rank < 2000 {
                let mut domains = fixed(&network, 0, &[]);
                for (item, (choice, _)) in layout.iter().enumerate() {
                    let tenths = choice.at.map(|at| Interval::from_rational(&Rational::new(at.into(), 10.into()), ()));
                    let pose = tenths.into_iter().chain([Interval::point(f64::from(choice.start))]);
                    domains.ranges[network.pose(item)].iter_mut().zip(pose).for_each(|(range, at)| *range = at);
                    network.keep_form(&mut domains, item, choice.form);
                }
                prop_assert_eq!(propagated(&network, domains, FILTERS[filter]).is_some(), valid, "{:?}", layout);
            }
        }
        prop_assert!(needed.is_empty() || !pruned.infeasible);
        for (item, form, at, start) in needed {
            let (domain, listed) = (&pruned.domains[item], &pieces[item].quarters);
            prop_assert!((0..2).all(|k| holds(&domain.position[k], at[k], 10)));
            prop_assert!(domain.start.iter().all(|bounds| holds(bounds, start, 1)));
            prop_assert!(holds(domain.angle.as_ref().unwrap(), 90 * listed[form % listed.len()], 1));
            prop_assert!(domain.variants.as_ref().unwrap().contains(&(form / listed.len())));
        }
    }
}

#[test]
fn a_split_gives_each_grid_point_to_one_half() {
    let problem =
        parse("object=[{shape='ball', radius=1, grid=0.1, within=[[-0.75, 1.3], [0, 0]]}]");
    let network: Network<'_> = Network::new(&problem, ());
    let (mut open, mut points) = (vec![network.root().ranges[0]], Vec::new());
    while let Some(range) = open.pop() {
        match network.grid_split(0, &range) {
            Some([low, high]) => open.extend([high, low]),
            None => points.push((10.0 * range.mid()).round() as i32),
        }
    }
    assert_eq!(points, (-7..=13).collect::<Vec<_>>());
}

#[test]
fn an_undecided_item_narrows_nothing_and_a_rule_on_an_absent_one_is_waived() {
    let problem = parse(
        "maximize='placed'\nrules=['a.x >= 3', 'b.x <= a.x - 2.5', 'c.x >= 9 and b.x >= 2']\n\
         container={shape='box', size=[4, 1]}\nobject=[{name='a', shape='box', size=[1, 1]}, \
         {name='b', shape='box', size=[1, 1]}, {name='c', shape='box', size=[5, 1]}]",
    );
    let network = Network::new(&problem, ());
    for filter in FILTERS {
        let x_of_b = |presence| {
            let mut domains = network.root();
            domains.presence[0] = presence;
            let left = propagated(&network, domains, filter).unwrap();
            assert_eq!(left.presence[1..], [Presence::Undecided, Presence::Absent]);
            left.ranges[network.position(1).start]
        };
        assert_eq!(x_of_b(Presence::Undecided), Interval::new(0.0, 3.0));
        assert_eq!(x_of_b(Presence::Absent), Interval::new(0.0, 3.0));
        assert!(x_of_b(Presence::Present).contains(&0.5) && x_of_b(Presence::Present).hi() < 0.6);
    }
}
