//! Packings whose optimum is known in closed form, and the published records where they are at hand.

use geost::{PruningRule, Status};

use crate::support::{discs_in_square, effort, number, proof, solve, without};

const FAMILIES: [&str; 4] = [
    "discs-in-square",
    "discs-in-circle",
    "growing-discs-in-circle",
    "spheres-in-cube",
];

fn family(name: &str, count: usize, size: &str) -> String {
    let container = match name {
        "discs-in-square" => format!("shape = 'box', size = [{size}, {size}]"),
        "spheres-in-cube" => format!("shape = 'box', size = [{size}, {size}, {size}]"),
        _ => format!("shape = 'ball', radius = {size}"),
    };
    let objects = match name {
        "growing-discs-in-circle" => (1..=count)
            .map(|radius| format!("{{ shape = 'ball', radius = {radius} }},"))
            .collect(),
        _ => format!("{{ shape = 'ball', radius = 1, count = {count} }}"),
    };
    format!("container = {{ {container} }}\nobject = [{objects}]\n")
}

fn least(name: &str, count: usize) -> String {
    family(name, count, "'s'") + "minimize = 's'\nunknowns = { s = [0, inf] }"
}

/// Proved optima, each with the family and the count.
fn optima() -> [(&'static str, usize, f64); 8] {
    let (root_2, root_3) = (2f64.sqrt(), 3f64.sqrt());
    [
        ("discs-in-square", 2, 2.0 + root_2),
        ("discs-in-square", 3, 2.0 + (root_2 + 6f64.sqrt()) / 2.0),
        ("discs-in-square", 5, 2.0 + 2.0 * root_2),
        ("discs-in-circle", 3, 1.0 + 2.0 / root_3),
        ("discs-in-circle", 4, 1.0 + root_2),
        ("growing-discs-in-circle", 4, 7.0),
        ("spheres-in-cube", 2, 2.0 + 2.0 / root_3),
        ("spheres-in-cube", 4, 2.0 + root_2),
    ]
}

#[test]
fn no_verdict_depends_on_a_rule() {
    let each_rule = PruningRule::ALL
        .iter()
        .flat_map(|&rule| [vec![rule], vec![rule, PruningRule::DiscOutlines]]);
    for disabled in each_rule.chain([Vec::new()]) {
        for (name, count, optimum) in optima() {
            for (factor, expected) in [(0.97, Status::Infeasible), (1.001, Status::Placed)] {
                let text = family(name, count, &(optimum * factor).to_string());
                assert_eq!(
                    solve(&text, &without(&disabled, proof(1_000_000))).status,
                    expected,
                    "{disabled:?}\n{text}"
                );
            }
        }
    }
}

#[test]
fn the_proof_alone_closes_in_on_an_optimum() {
    for (name, count, optimum) in optima() {
        let mut options = proof(1_000_000);
        options.gap = 1e-4;
        let solution = solve(&least(name, count), &options);
        assert_eq!(solution.status, Status::Optimal, "{count} {name}");
        assert!(
            solution.bound.unwrap() <= number(&(optimum + 1e-14).to_string()),
            "{count} {name}"
        );
    }
}

#[test]
fn a_hair_decides_among_many_discs() {
    let side = 4.0 + 2f64.sqrt() + 6f64.sqrt();
    assert_eq!(
        solve(&discs_in_square(15, side - 1e-8), &proof(100_000)).status,
        Status::Infeasible
    );
    assert_eq!(
        solve(&discs_in_square(15, side + 1e-8), &proof(100_000)).status,
        Status::Placed
    );
    assert_eq!(
        solve(&discs_in_square(16, 8.0), &proof(100_000)).status,
        Status::Placed
    );
}

#[test]
fn a_fit_at_irrational_positions_is_unknown() {
    for disabled in [&[][..], &[PruningRule::DiscOutlines]] {
        let solution = solve(
            &family("discs-in-circle", 7, "3"),
            &without(disabled, proof(3_000)),
        );
        assert_eq!(solution.status, Status::Unknown);
    }
}

#[test]
fn threads_share_a_tree_and_lose_nothing() {
    for (side, expected) in [(7.0, Status::Infeasible), (7.0226, Status::Placed)] {
        let mut options = proof(0);
        (options.max_steps, options.threads) = (None, Some(3));
        assert_eq!(solve(&discs_in_square(11, side), &options).status, expected);
    }
}

#[test]
fn no_bound_passes_a_record() {
    for name in FAMILIES {
        let path = format!(
            "{}/../xtask/suites/records/{name}.tsv",
            env!("CARGO_MANIFEST_DIR")
        );
        // A packaged crate has no records beside it.
        let Ok(table) = std::fs::read_to_string(path) else {
            return;
        };
        let records = table
            .lines()
            .filter_map(|line| line.split_once('\t'))
            .filter_map(|(count, size)| Some((count.parse().ok()?, size)));
        for (count, record) in records
            .filter(|&(count, _)| count <= 20 || count % 50 == 0 && count <= 200)
            .step_by(effort(4, 1))
        {
            // Some records are cut off after eight decimals.
            let record = number(record) + number("2e-8");
            let nodes = if count > 12 {
                8
            } else if name == "spheres-in-cube" {
                100
            } else {
                600
            };
            let bound = solve(&least(name, count), &proof(nodes)).bound.unwrap();
            assert!(
                bound <= record && bound > &record * number("0.7"),
                "{count} {name}: {bound}"
            );
            let fit = solve(
                &family(name, count, &geost::exact_text(&record)),
                &proof(nodes),
            );
            assert_ne!(fit.status, Status::Infeasible, "{count} {name}");
        }
    }
}
