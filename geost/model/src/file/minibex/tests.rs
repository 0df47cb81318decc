//! Minibex, judged against the same problems in TOML.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Problem;
use crate::file::tests::{assert_refused, meaning, read};
use crate::file::{FileError, Source};

const TOUR: &str = "
/* Uses every block. */ Constants
  n = 3; h = 1./(n + 1); wide in [-oo, 1.e1];
  m[2][2] = ((1, 2); (3, 4));
Variables
  x[n] in wide, y[2] in ([0, 2*pi]; <1, .5>); z;
function norm(v[2])  // a comment
  square = v'*v;
  return sqrt(square);
end
Minimize norm(y) - z
CONSTRAINTS
  for i = 2:n; step = x(i) - x(i-1); step >= i*h; end
  m*y = (z; 0.1);
  (norm(x(2:3)) in [1, 2]);
  integer(z)
end";

fn minibex(text: &str) -> Result<Problem, FileError> {
    Source::from_bytes("system.bch", text.as_bytes())?.problem()
}

#[test]
fn every_block_means_what_the_same_problem_does_in_toml() {
    let expected = read(
        "minimize = 'sqrt(`y(1)`^2 + `y(2)`^2) - z'
        rules = ['`x(2)` - `x(1)` >= 0.5', '`x(3)` - `x(2)` >= 0.75',
            '`y(1)` + 2*`y(2)` == z', '3*`y(1)` + 4*`y(2)` == 0.1',
            'sqrt(`x(2)`^2 + `x(3)`^2) >= 1', 'sqrt(`x(2)`^2 + `x(3)`^2) <= 2', 'floor(z) == z']
        [unknowns]
        'x(1)' = [-inf, 10]
        'x(2)' = [-inf, 10]
        'x(3)' = [-inf, 10]
        'y(1)' = [0, '2*pi']
        'y(2)' = [0.5, 1.5]
        z = [-inf, inf]",
    );
    assert_eq!(meaning(&minibex(TOUR).unwrap()), expected);
    assert_eq!(
        meaning(&minibex(&TOUR.replace('\n', "\r")).unwrap()),
        expected
    );
    assert_eq!(read(TOUR), expected, "known by its first word");
}

#[test]
fn expressions_read_as_in_ibex() {
    let cases = [
        ("-a^2 + 2^3^2", "-(a^2) + 64"),
        ("a*-b/2 - a^-2", "a*(-b)/2 - a^(-2)"),
        ("0.1 + 0.2 + #3FF8000000000000", "1.8"),
        ("m(2,1) + m[0][1] + m(2)(3) + m(:,3)'*(1;1)", "21"),
        (
            "sum(i=1:3, m(1,i)*a^i) + sum(i=1:0, b)",
            "a + 2*a^2 + 3*a^3",
        ),
        ("(a;b)*(b;1)", "a*b + b"),
        ("trace(m*m')", "91"),
        ("cross((1;0;0), (0;a;b))(2)", "-b"),
        ("max(a, b, 1) + atan2(a, b)", "max(a, b, 1) + atan2(a, b)"),
        ("chi(0, a, b) + 2*chi(3, a, b)", "a + 2*b"),
        ("inf([1,2]) + mid([1,2]) + sup(-[1,2])", "1.5"),
        ("f(b, a)", "b - 2*a"),
        ("diff(f(a, b), a, b)*(1;10)", "-19"),
    ];
    for (typed, meant) in cases {
        let text = format!(
            "constants m[2][3] = ((1,2,3); (4,5,6)); variables a, b;
            function f(a, b) return a - 2*b; end minimize {typed};"
        );
        let same =
            format!("minimize = '{meant}'\nunknowns = {{ a = [-inf, inf], b = [-inf, inf] }}");
        assert_eq!(meaning(&minibex(&text).unwrap()), read(&same), "{typed}");
    }
}

#[test]
fn a_variable_may_be_named_as_one_of_our_constants() {
    let problem = minibex("variables PI, m[1][2], n[2][2]; minimize PI").unwrap();
    let names: Vec<_> = problem.unknown_names().take(5).collect();
    assert_eq!(names, ["PI'", "m(1)", "m(2)", "n(1,1)", "n(1,2)"]);
}

#[test]
fn what_is_wrong_or_unsupported_is_refused_by_name_and_place() {
    let cases = [
        ("y[2][2][3];", "3", "arrays of matrices"),
        ("y in [2, 1];", "[2, 1]", "above the upper end"),
        ("y in [0, x(1)];", "[0, x(1)]", "x(1)"),
        ("y in [oo, 1];", "oo", "from -oo"),
        ("y[0];", "0", "at least 1"),
        ("y[999999];", "y", "limit"),
        ("x;", "x", "already declared"),
        ("parameters p;", "parameters", "not supported"),
        ("minimize x(3)", "3", "from 1 to 2"),
        ("minimize x(1.5)", "1.5", "whole number"),
        ("minimize x", "x", "a column of 2"),
        ("minimize saw(x(1))", "saw(x(1))", "`saw` is not supported"),
        (
            "minimize chi(1, 2, ln(x(1)))",
            "chi(1, 2, ln(x(1)))",
            "undefined",
        ),
        ("minimize x(1)*[1,2]", "[1,2]", "declare a variable"),
        ("minimize x(1)^-2*3", "^-2", "add brackets"),
        ("minimize x + 1", "1", "a column of 2 and a scalar"),
        ("constraints x(1) = 0;", "", "the file ends"),
        ("constraints x(1) = 0 x(2) = 0; end", "x", "expected `;`"),
        ("constraints y = 0; end", "y", "`y` is not declared"),
        (
            "constraints for i=1:2000000000; end end",
            "2000000000",
            "limit",
        ),
        ("/* open", "/*", "no `*/`"),
    ];
    for (text, marked, cause) in cases {
        assert_refused(minibex(&format!("variables x[2];\n{text}")), marked, cause);
    }
    for deep in ["(", "-", "x("]
        .map(|opening| opening.repeat(9999))
        .into_iter()
        .chain([format!("x{}", "'".repeat(9999))])
    {
        let error = minibex(&format!("variables x; minimize {deep}")).unwrap_err();
        assert!(error.cause.contains("nested deeper"), "{error}");
    }
}

#[test]
fn a_damaged_file_is_read_or_refused_at_a_place() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..2000 {
        let mut bytes = TOUR.as_bytes().to_vec();
        for _ in 0..2 {
            let [to, from] = [(); 2].map(|()| random.random_range(0..bytes.len()));
            bytes[to] = bytes[from];
        }
        if let Err(error) = minibex(std::str::from_utf8(&bytes).unwrap()) {
            assert!(error.location.is_some(), "{error}");
        }
    }
}
