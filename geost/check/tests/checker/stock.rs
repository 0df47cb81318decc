//! Layouts over several containers, and mirrored parts.

use geost_check::{Report, Verdict, ViolationKind};
use geost_model::file::layout_csv;
use geost_model::{CheckError, Layout};

use crate::{number, patient, problem};

const RACK: &str = "
    stock = [
        { name = 'sheet', shape = 'box', size = [4, 2], count = 2, cost = 4.5 },
        { name = 'round', shape = 'ball', radius = 1, count = inf, cost = 2 },
    ]
    object = [{ name = 'can', shape = 'ball', radius = 1, count = 3 }]";

fn judged(text: &str, rows: &str) -> Result<Report, CheckError> {
    geost_check::check(&problem(text), &rows.parse().unwrap(), &patient())
}

fn on_rack(rows: &str) -> Result<Report, CheckError> {
    judged(RACK, &format!("object,copy,x,y,container,stock\n{rows}"))
}

fn kinds(report: &Report) -> Vec<ViolationKind> {
    report.violations.iter().map(|fault| fault.kind).collect()
}

#[test]
fn parts_meet_only_within_a_container_and_each_container_is_paid_once() {
    let apart = on_rack("can,0,1,1,0,sheet\ncan,1,1,1,1,sheet\ncan,2,3,1,0,sheet").unwrap();
    assert_eq!(apart.verdict, Verdict::Valid);
    assert_eq!(apart.objective, Some(number(9)));
    let together = on_rack("can,0,1,1,0,sheet\ncan,1,1,1,1,sheet\ncan,2,2.9,1,1,sheet").unwrap();
    assert_eq!(kinds(&together), [ViolationKind::Overlap]);
    assert!(together.violations[0].message.starts_with("in container 1"));
}

#[test]
fn each_container_has_its_own_shape_and_an_unused_number_costs_nothing() {
    let valid = on_rack("can,0,1,1,1,sheet\ncan,1,3,1,1,\ncan,2,0,0,5,round").unwrap();
    assert_eq!(valid.verdict, Verdict::Valid);
    assert_eq!(valid.objective, Some(number(6.5)));
    let outside = on_rack("can,0,1,1,0,sheet\ncan,1,3,1,0,sheet\ncan,2,1,1,1,round").unwrap();
    assert_eq!(kinds(&outside), [ViolationKind::Container]);
}

#[test]
fn no_more_stock_is_used_than_there_is() {
    let report = on_rack("can,0,1,1,0,sheet\ncan,1,1,1,1,sheet\ncan,2,1,1,2,sheet").unwrap();
    assert_eq!(kinds(&report), [ViolationKind::Domain]);
}

#[test]
fn a_container_in_doubt_is_refused() {
    for (rows, cause) in [
        ("can,0,1,1,0,shet", "did you mean `sheet`"),
        ("can,0,1,1,0,", "names no `stock`"),
        ("can,0,1,1,0,sheet\ncan,1,1,1,3,", "no container 3"),
        ("can,0,1,1,1,sheet\ncan,1,1,1,,", "needs a `container`"),
    ] {
        let error = on_rack(rows).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let two_names = "object,x,y,container,stock\na,1,1,0,sheet\nb,1,1,0,round";
    assert!(two_names.parse::<Layout>().is_err());
}

#[test]
fn a_sheet_keeps_containers_and_hands() {
    let rows =
        "object,copy,x,y,mirrored,container,stock\ncan,0,1,1,true,1,round\ncan,1,3,1,,0,sheet\n";
    assert_eq!(layout_csv(&problem(RACK), &rows.parse().unwrap()), rows);
}

/// Each shape holds the point (1, 0.5) and not (2, 1.5), and lies to the right of x = 0.
#[test]
fn a_part_is_mirrored_and_then_turned() {
    for shape in [
        "shape = 'box', size = [3, 1]",
        "shape = 'polygon', points = [[0, 0], [3, 0, 0.1], [0, 2]]",
        "shape = 'polygon', points = [[0, 0], [3, 0], [3, 2, -0.9], [1.2, 2], [0, 2]]",
        "shape = 'formula', inside = 'x + y <= 3', bounds = [[0, 3], [0, 2]]",
        "shape = 'union', parts = [{ shape = 'ball', radius = 0.6, offset = [1, 0.5] }]",
        "shape = 'box', size = [3, 2], holes = [{ shape = 'box', size = [1, 0.6], offset = [1.5, 1.2] }]",
    ] {
        let verdict = |[x, y]: [f64; 2], mirror: bool| {
            let text = format!(
                "container = {{ shape = 'ball', radius = 9 }}
                object = [{{ name = 'a', {shape}, rotate = [90], mirror = {mirror} }},
                          {{ shape = 'ball', radius = 0.05, at = [{x}, {y}] }}]"
            );
            kinds(&judged(&text, "object,x,y,angle,mirrored\na,0,0,90,TRUE").unwrap())
        };
        // (x, y) lands at (−y, −x). Turning first would put it at (y, x).
        assert_eq!(
            verdict([-0.5, -1.0], true),
            [ViolationKind::Overlap],
            "{shape}"
        );
        for clear in [[-1.5, -2.0], [0.5, 1.0], [-0.5, 1.0]] {
            assert_eq!(verdict(clear, true), [], "{shape}");
        }
        assert_eq!(verdict([5.0, 5.0], false), [ViolationKind::Domain]);
    }
}
