//! Placements, domains, time, rules and objectives.

use geost_check::{Report, Verdict, ViolationKind as Kind};
use geost_model::{CheckError, Layout};

use super::{number, patient, problem};

const ROOM: &str = "container = { shape = 'box', size = [10, 10] }";

fn judge(text: &str, layout: &str) -> Result<Report, CheckError> {
    let layout: Layout = layout.replace('\'', "\"").parse().unwrap();
    geost_check::check(&problem(text), &layout, &patient())
}

fn kinds(text: &str, layout: &str) -> Vec<Kind> {
    let report = judge(text, layout).unwrap();
    assert_eq!(report.undecided, []);
    assert_eq!(
        report.verdict == Verdict::Valid,
        report.violations.is_empty()
    );
    report
        .violations
        .iter()
        .map(|violation| violation.kind)
        .collect()
}

/// A unit disc named `a` with further keys, placed with further keys.
fn one(keys: &str, placement: &str) -> Vec<Kind> {
    kinds(
        &format!("{ROOM}\nobject = [{{ name = 'a', shape = 'ball', radius = 1, {keys} }}]"),
        &format!("[{{'object': 'a', {placement}}}]"),
    )
}

#[test]
fn a_layout_of_another_problem_is_an_error() {
    let text =
        format!("{ROOM}\nobject = [{{ name = 'tank', shape = 'ball', radius = 1, count = 2 }}]");
    let tank = "{'object': 'tank', 'position': [1, 1]}";
    for (layout, cause) in [
        (
            "[{'object': 'tnak', 'position': [1, 1]}]",
            "did you mean `tank`",
        ),
        (
            "[{'object': 'tank', 'copy': 2, 'position': [1, 1]}]",
            "no copy 2",
        ),
        (
            "[{'object': 'tank', 'position': [1, 1, 1]}]",
            "3 coordinates",
        ),
        (&format!("[{tank}, {tank}]"), "already placed"),
        ("{'placements': [], 'unknowns': {'side': 1}}", "`side`"),
    ] {
        let message = judge(&text, layout).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(kinds(&text, &format!("[{tank}]")), [Kind::Missing]);
}

#[test]
fn domains_are_exact() {
    for (keys, allowed, refused) in [
        (
            "within = [[1, 'sqrt(2)'], [1, 9]]",
            "[1.41421356237309504880, 1]",
            "[1.41421356237309504881, 1]",
        ),
        ("grid = 0.1", "[1.3, 2.7]", "[1.3, 2.70000000000000000001]"),
        ("at = [0.3, 0]", "[0.3, 0]", "[0.30000000000000000001, 0]"),
        (
            "rotate = [-90, 45]",
            "[1, 1], 'angle': 630",
            "[1, 1], 'angle': 90",
        ),
        ("rotate = [30, 60]", "[1, 1], 'angle': 30", "[1, 1]"),
        ("count = 1", "[1, 1], 'angle': 360", "[1, 1], 'angle': 1"),
        ("count = 1", "[1, 1], 'variant': 0", "[1, 1], 'variant': 1"),
        (
            "start = [0, 0.3], duration = 1",
            "[1, 1], 'start': 0.3",
            "[1, 1], 'start': 0.31",
        ),
    ] {
        assert_eq!(one(keys, &format!("'position': {allowed}")), [], "{keys}");
        assert_eq!(
            one(keys, &format!("'position': {refused}")),
            [Kind::Domain],
            "{keys}"
        );
    }
}

#[test]
fn only_the_axis_turns_are_allowed_in_space() {
    let text = "container = { shape = 'box', size = [2, 1, 1] }\nobject = [{ name = 'a', shape = 'box', size = [1, 2, 1], rotate = 'axes' }]";
    let turned = |rows: &str| {
        kinds(
            text,
            &format!("[{{'object': 'a', 'position': [2, 0, 0], 'rotation': {rows}}}]"),
        )
    };
    assert_eq!(turned("[[0, -1, 0], [1, 0, 0], [0, 0, 1]]"), []);
    assert_eq!(
        turned("[[1, 0, 0], [0, 1, 0], [0, 0, 1]]"),
        [Kind::Container]
    );
    assert_eq!(
        turned("[[0, -1, 0], [1, 0, 0], [0, 0, -1]]"),
        [Kind::Domain]
    );
}

#[test]
fn pinned_objects_bind_only_the_others() {
    let text = format!(
        "{ROOM}\nobject = [{{ shape = 'ball', radius = 2, at = [0, 0] }}, {{ name = 'a', shape = 'ball', radius = 1 }}, {{ shape = 'ball', radius = 2, at = [1, 0] }}]"
    );
    assert_eq!(kinds(&text, "[{'object': 'a', 'position': [1, 3]}]"), []);
    assert_eq!(
        kinds(&text, "[{'object': 'a', 'position': [1, 1]}]"),
        [Kind::Overlap; 2]
    );
}

#[test]
fn objects_conflict_only_while_both_are_present() {
    let text = format!(
        "{ROOM}\nobject = [{{ name = 'a', shape = 'ball', radius = 1, start = 0.1, duration = 0.2 }}, {{ name = 'b', shape = 'ball', radius = 1, start = [0, 9], duration = 1 }}]"
    );
    let layout = |start: &str| {
        format!(
            "[{{'object': 'a', 'position': [1, 1]}}, {{'object': 'b', 'position': [1, 1]{start}}}]"
        )
    };
    assert_eq!(kinds(&text, &layout(", 'start': 0.3")), []);
    assert_eq!(
        kinds(&text, &layout(", 'start': 0.29999999999999999999")),
        [Kind::Overlap]
    );
    assert!(
        judge(&text, &layout(""))
            .unwrap_err()
            .to_string()
            .contains("needs a `start`")
    );
}

#[test]
fn rules_see_listed_angles_and_are_waived_for_what_is_left_out() {
    let text = format!(
        "maximize = 'placed'\nrules = ['a.angle < 0', 'a.x + 2.5 <= b.x']\n{ROOM}\nobject = [{{ name = 'a', shape = 'ball', radius = 1, rotate = [-90, 0], value = 0.1 }}, {{ name = 'b', shape = 'ball', radius = 1, value = 0.2 }}]"
    );
    let a = "{'object': 'a', 'position': [1, 1], 'angle': 270}";
    assert_eq!(kinds(&text, &format!("[{a}]")), []);
    let report = judge(
        &text,
        &format!("[{a}, {{'object': 'b', 'position': [3.25, 1]}}]"),
    )
    .unwrap();
    assert_eq!(
        (report.violations[0].kind, report.violations[0].amount),
        (Kind::Rule(1), Some(0.25))
    );
    assert_eq!(report.objective, Some(number("0.3")));
}

#[test]
fn unknowns_must_give_a_container_and_an_objective() {
    let text = "minimize = 'sqrt(s + 1)'\nunknowns = { s = [-5, 5] }\ncontainer = { shape = 'ball', radius = 's' }\nobject = [{ name = 'a', shape = 'ball', radius = 1 }]";
    let layout = |value: &str| {
        format!(
            "{{'unknowns': {{'s': {value}}}, 'placements': [{{'object': 'a', 'position': [0, 0]}}]}}"
        )
    };
    assert_eq!(kinds(text, &layout("1")), []);
    assert_eq!(kinds(text, &layout("6")), [Kind::Domain]);
    assert_eq!(kinds(text, &layout("-1")), [Kind::Container]);
    assert_eq!(kinds(text, &layout("-2")), [Kind::Domain, Kind::Container]);
    let objective = judge(text, &layout("1")).unwrap().objective.unwrap();
    assert!(&objective * &objective > number(2) && objective < number("1.41421356237309505"));
    assert!(matches!(judge(text, "[]"), Err(CheckError::Unknown { .. })));

    let bow = "unknowns = { s = [-9, 9] }\ncontainer = { shape = 'polygon', points = [[-4, -4], [4, -4], [4, 's'], [-4, 4]] }\nobject = [{ name = 'a', shape = 'ball', radius = 0.1 }]";
    assert_eq!(kinds(bow, &layout("4")), []);
    assert!(
        judge(bow, &layout("-8")).unwrap().violations[0]
            .message
            .contains("the outline")
    );
}

#[test]
fn an_interrupted_check_proves_nothing() {
    let problem = problem(&format!(
        "{ROOM}\nobject = [{{ name = 'a', shape = 'ball', radius = 1 }}]"
    ));
    let options = patient();
    options.interrupt.raise();
    let layout = Layout::new([super::place("a", 0, &[0.0, 0.0], 0.0)]);
    assert_eq!(
        geost_check::check(&problem, &layout, &options)
            .unwrap()
            .verdict,
        Verdict::Unknown
    );
}

#[test]
fn a_precision_that_cannot_be_had_is_an_error() {
    let mut options = patient();
    options.precision = Some(if cfg!(feature = "mpfr") { 0 } else { 100 });
    let outcome = geost_check::check(
        &problem("unknowns = { s = [1, 1] }"),
        &Layout::default(),
        &options,
    );
    assert!(matches!(outcome, Err(CheckError::Precision(_))));
}

#[test]
fn a_near_decimal_stands_for_an_irrational_pin() {
    let keys = "at = ['sqrt(2)', 2], start = [0, 1], duration = 1";
    let at = |position: &str| one(keys, &format!("'position': [{position}], 'start': 1"));
    assert_eq!(at("1.4142135623730951, 2"), []);
    assert_eq!(at("1.41421, 2"), [Kind::Domain]);
    let far = |x: &str| {
        one(
            "at = ['1e15 + sqrt(2)', 2]",
            &format!("'position': [{x}, 2]"),
        )
    };
    assert_eq!(far("1000000000000001.4142136"), []);
    assert_eq!(far("1000000000000001.5"), [Kind::Domain]);
    assert_eq!(at("1.4142135623730951, 2.0000000000000001"), [Kind::Domain]);
}

#[test]
fn intervals_pass_no_rule_that_is_false_or_undefined() {
    for (rule, expected) in [
        ("sin(u) < u and (u > 1 or u != 0.2)", Verdict::Valid),
        ("u >= 0.1", Verdict::Valid),
        ("u > 0.1", Verdict::Invalid),
        ("u != 0.1", Verdict::Invalid),
        ("u + 1e-30 <= 0.1", Verdict::Invalid),
        ("sqrt(u - 0.1 - 1e-30) < 1", Verdict::Invalid),
        ("atan((u - 0.1)^-2) > -1", Verdict::Invalid),
    ] {
        let problem = problem(&format!("rules = ['{rule}']\nunknowns.u = [0.1, 0.1]"));
        assert_eq!(super::checked(&problem, []).verdict, expected, "{rule}");
    }
}
