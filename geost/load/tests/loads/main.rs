//! Loads, judged pair by pair in whole numbers.

use geost_load::{Cargo, Cuboid, Form, Kind, LONGEST, Loader, Placed, Size};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn cases(usual: u64) -> u64 {
    if std::env::var_os("GEOST_FULL").is_some() {
        30 * usual
    } else {
        usual
    }
}

fn overlap(a: &Cuboid, b: &Cuboid) -> bool {
    (0..3).all(|axis| a.low[axis].max(b.low[axis]) < a.high[axis].min(b.high[axis]))
}

fn assert_valid(cargo: &Cargo, load: &[Placed]) {
    let form = |part: &Placed| cargo.kinds[part.kind].forms[part.form];
    let cuboid = |part: &Placed| Cuboid {
        low: part.at,
        high: std::array::from_fn(|axis| part.at[axis] + form(part).size[axis]),
    };
    for (index, kind) in cargo.kinds.iter().enumerate() {
        assert!(load.iter().filter(|part| part.kind == index).count() <= kind.count as usize);
    }
    for (index, part) in load.iter().enumerate() {
        let own = cuboid(part);
        assert!(
            (0..3).all(|axis| own.low[axis] >= 0 && own.high[axis] <= cargo.room[axis]),
            "{part:?} {cargo:?}"
        );
        assert!(
            !cargo
                .obstacles
                .iter()
                .any(|obstacle| overlap(obstacle, &own))
        );
        for other in load[..index]
            .iter()
            .filter(|other| overlap(&cuboid(other), &own))
        {
            let along = form(part).round.filter(|_| form(part) == form(other));
            let along = along.unwrap_or_else(|| panic!("{part:?} meets {other:?} in {cargo:?}"));
            let across = (0..3).filter(|&axis| axis != along);
            let square: i64 = across
                .map(|axis| i64::from(part.at[axis] - other.at[axis]).pow(2))
                .sum();
            assert!(
                square >= i64::from(form(part).size[(along + 1) % 3]).pow(2),
                "{cargo:?}"
            );
        }
    }
}

fn loaded(cargo: &Cargo, steps: u64) -> Vec<Placed> {
    let mut loader = Loader::new(cargo.clone(), 1);
    while loader.advance(1, &|| false) && loader.steps() < steps {}
    assert_valid(cargo, loader.load());
    let value: f64 = loader
        .load()
        .iter()
        .map(|part| cargo.kinds[part.kind].value)
        .sum();
    assert!((value - loader.value()).abs() <= 1e-9 * value);
    loader.load().to_vec()
}

fn one_kind(room: Size, forms: Vec<Form>) -> Cargo {
    let kinds = vec![Kind {
        forms,
        count: 10_000,
        value: 1.0,
    }];
    Cargo {
        room,
        kinds,
        obstacles: Vec::new(),
    }
}

fn pallet([length, width, long, short]: [i32; 4]) -> Cargo {
    one_kind(
        [length, width, 1],
        [[long, short, 1], [short, long, 1]]
            .map(Form::cuboid)
            .into(),
    )
}

fn random_cargo(random: &mut Xoshiro256PlusPlus) -> Cargo {
    let (unit, is_flat) = (
        [1, 7, 1_000_003][random.random_range(0..3)],
        random.random_bool(0.4),
    );
    let size = |random: &mut Xoshiro256PlusPlus, least: i32, most: i32| -> Size {
        std::array::from_fn(|axis| {
            if is_flat && axis == 2 {
                1
            } else {
                random.random_range(least * unit..most * unit)
            }
        })
    };
    let kind = |random: &mut Xoshiro256PlusPlus| {
        let [x, y, z] = size(random, 4, 16);
        let mut forms: Vec<_> = match random.random_bool(0.25) {
            true => [([x, x, z], 2), ([z, x, x], 0)]
                .map(|(size, axis)| Form {
                    size,
                    round: Some(axis),
                })
                .into(),
            false => [[x, y, z], [y, x, z], [z, y, x], [x, z, y]]
                .map(Form::cuboid)
                .into(),
        };
        forms.truncate(random.random_range(1..5));
        Kind {
            forms,
            count: [0, 1, 3, 20, 150][random.random_range(0..5)],
            value: random.random_range(0..5).into(),
        }
    };
    let obstacle = |random: &mut Xoshiro256PlusPlus| {
        let (at, sides) = (size(random, 0, 50), size(random, 1, 8));
        Cuboid {
            low: std::array::from_fn(|axis| at[axis] - sides[axis]),
            high: at,
        }
    };
    Cargo {
        room: size(random, 10, 60),
        kinds: (0..random.random_range(1..12))
            .map(|_| kind(random))
            .collect(),
        obstacles: (0..random.random_range(-3..4))
            .map(|_| obstacle(random))
            .collect(),
    }
}

#[test]
fn any_cargo_gets_a_valid_load() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let parts: usize = (0..cases(80))
        .map(|_| loaded(&random_cargo(&mut random), 6).len())
        .sum();
    assert!(parts > 1000);
}

#[test]
fn pallets_hold_the_published_counts() {
    // The last two need L-shaped pieces (Lins, Lins and Morabito, 2003).
    for (sizes, count, steps) in [
        ([22, 16, 5, 3], 23, 10),
        ([86, 52, 9, 5], 98, 40),
        ([43, 26, 7, 3], 53, 150),
        ([87, 47, 7, 6], 97, 150),
    ] {
        assert_eq!(loaded(&pallet(sizes), steps).len(), count, "{sizes:?}");
    }
}

#[test]
fn any_pallet_gets_a_valid_pattern_no_worse_than_a_grid() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    for _ in 0..cases(40) {
        let sizes = [20..70, 20..50, 6..14, 3..6].map(|range| random.random_range(range));
        let [length, width, long, short] = sizes;
        let grid = (length / long * (width / short)).max(length / short * (width / long));
        assert!(loaded(&pallet(sizes), 8).len() >= grid as usize);
    }
}

#[test]
fn discs_lie_in_square_hexagonal_or_mixed_rows() {
    let disc = vec![Form {
        size: [1000, 1000, 1],
        round: Some(2),
    }];
    // Ten by ten holds 105 in staggered rows alone, and 106 when some of the rows are square.
    for (room, count) in [
        ([4000, 4000], 16),
        ([4500, 3601], 16),
        ([10_000, 10_000], 106),
    ] {
        assert_eq!(
            loaded(&one_kind([room[0], room[1], 1], disc.clone()), 1).len(),
            count
        );
    }
}

#[test]
fn senseless_measures_load_nothing_wrong() {
    let forms = [[0, 1, 1], [-5, 2, 2], [i32::MAX; 3], [LONGEST / 2; 3]].map(Form::cuboid);
    assert_eq!(loaded(&one_kind([i32::MAX; 3], forms.into()), 2).len(), 8);
    assert!(loaded(&one_kind([-1, 5, 5], forms.into()), 2).is_empty());
    let oval = Form {
        size: [2, 3, 1],
        round: Some(2),
    };
    assert_eq!(loaded(&one_kind([6, 6, 1], vec![oval]), 2).len(), 6);
}
