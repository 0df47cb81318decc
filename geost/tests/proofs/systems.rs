//! Plain systems of unknowns and rules.

use geost::Status;

use crate::support::{number, proof, solve};

fn system(unknowns: &str, rules: &str, objective: &str) -> String {
    format!("unknowns = {{ {unknowns} }}\nrules = [{rules}]\n{objective}")
}

#[test]
fn verdicts_are_right() {
    let plane = "x = [-inf, inf], y = [-inf, inf]";
    let cases = [
        (
            "x = [0.3, 0.3]",
            "'x == 0.1 + 0.2', 'x <= 0.3'",
            Status::Placed,
        ),
        ("x = [0.3, 0.3]", "'x > 0.1 + 0.2'", Status::Infeasible),
        (plane, "'x + y == 1.7', 'x - y == 0.35'", Status::Placed),
        (
            plane,
            "'x^2 + y^2 == 25', 'x * y == 12', 'x > y', 'y > 0'",
            Status::Placed,
        ),
        (
            plane,
            "'x^2 + y^2 <= 1', 'x + y >= 1.42'",
            Status::Infeasible,
        ),
        (plane, "'x >= 1e30', 'y * x <= -1e40'", Status::Placed),
        ("x = [0, 9]", "'x^2 == 2'", Status::Unknown),
        (
            "x = [-9, 9]",
            "'sqrt(x) <= -1 or ln(x) >= 3'",
            Status::Infeasible,
        ),
    ];
    for (unknowns, rules, expected) in cases {
        assert_eq!(
            solve(&system(unknowns, rules, ""), &proof(50_000)).status,
            expected,
            "{rules}"
        );
    }
}

#[test]
fn optima_are_enclosed() {
    let square = "x = [-5, 5], y = [-5, 5]";
    let cases = [
        (
            "x = [0, 4], y = [0, 2]",
            "'x^2 + y^2 >= 2', 'x^2 + (y - 2)^2 >= 2'",
            "x",
            "1",
        ),
        ("x = [-10, 10]", "'0.99 * x >= 0'", "x", "0"),
        (square, "", "100 * (y - x^2)^2 + (1 - x)^2", "0"),
        (
            square,
            "",
            "4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4",
            "-1.03162845348987",
        ),
        (square, "'x^2 + y^2 <= 1'", "x + y", "-1.41421356237309"),
        (
            "x = [0, inf], y = [0, inf]",
            "'x * y >= 3'",
            "x + 3 * y",
            "6",
        ),
    ];
    for (unknowns, rules, cost, optimum) in cases {
        let solution = solve(
            &system(unknowns, rules, &format!("minimize = '{cost}'")),
            &proof(500_000),
        );
        assert_eq!(solution.status, Status::Optimal, "{cost}");
        let (optimum, digits) = (number(optimum), number("1e-13"));
        assert!(
            solution.bound.unwrap() <= &optimum + &digits
                && solution.objective.unwrap() >= optimum - digits,
            "{cost}"
        );
    }
}

#[test]
fn a_box_that_cannot_be_decided_holds_the_bound_down() {
    let solution = solve(
        &system("x = [-9, 9]", "'x^2 == 2 or x >= 5'", "minimize = 'x'"),
        &proof(50_000),
    );
    assert_eq!(solution.status, Status::Placed);
    assert!((number("5")..number("5.00001")).contains(&solution.objective.unwrap()));
    let bound = solution.bound.unwrap();
    assert!(
        number("-1.41422") < bound && bound < number("-1.414213562373095"),
        "{bound}"
    );
}

#[test]
fn an_objective_without_a_floor_has_no_bound() {
    let solution = solve(
        &system("x = [-inf, 0]", "", "minimize = 'x'"),
        &proof(4_000),
    );
    assert_eq!((solution.status, solution.bound), (Status::Placed, None));
}
