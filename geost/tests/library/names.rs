//! What a problem names is what was typed, however an accent is encoded.

use geost::{CheckOptions, Layout, Problem, SolveOptions, Status, Strategy, Verdict, exact_text};

const TWO_BOXES: &str = "maximize = 'placed'
    container = { shape = 'box', size = [2, 1] }
    object = [{ name = 'a', shape = 'box', size = [1, 1] }, { name = 'b', shape = 'box', size = [1, 1], value = 5 }]";

fn problem(text: &str) -> Problem {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(text: &str) -> String {
    text.parse::<Problem>().unwrap_err().to_string()
}

fn options(strategy: Strategy) -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.max_steps, options.strategy) = (Some(200), strategy);
    options
}

fn verdict(problem: &Problem, layout: &str) -> Verdict {
    let report = geost::check(problem, &layout.parse().unwrap(), &CheckOptions::default());
    report.unwrap().verdict
}

#[test]
fn a_rule_is_waived_by_an_object_whose_term_counts_for_nothing() {
    for rule in [
        "0*a.x + b.x >= 100",
        "b.x + a.y*(2 - 2) >= 100",
        "a.x^0*b.x >= 100",
        "a.x - a.x + b.x >= 100",
        "0*sin(a.x) + 0*a[0].X == b.x - 100",
        "b.x >= 100 and (true or a.x > 0)",
        "0*a.x >= 1",
    ] {
        let problem = problem(&format!("rules = ['{rule}']\n{TWO_BOXES}"));
        assert_eq!(
            verdict(&problem, "object,x,y\nb,0,0"),
            Verdict::Valid,
            "{rule}"
        );
        assert_eq!(
            verdict(&problem, "object,x,y\nb,0,0\na,1,0"),
            Verdict::Invalid,
            "{rule}"
        );
        for strategy in [Strategy::Both, Strategy::Proof, Strategy::Layout] {
            let solution = geost::solve(&problem, &options(strategy)).unwrap();
            assert_eq!(
                exact_text(&solution.objective.unwrap()),
                "5",
                "{rule} {strategy:?}"
            );
            assert!(strategy == Strategy::Layout || solution.status == Status::Optimal);
        }
    }
}

#[test]
fn a_misspelt_name_under_a_zero_is_refused() {
    for text in [
        "rules = ['0*typo + u >= 0']",
        "minimize = 'u + typo^0'",
        "clearance = '0*typo'",
        "container = { shape = 'ball', radius = 'u + 0*typo' }",
        "object = [{ shape = 'ball', radius = '1 + 0*typo', at = [0, 0] }]",
        "object = [{ shape = 'ball', radius = 1, at = [0, '0*typo'] }]",
        "object = [{ shape = 'ball', radius = 1, within = [[0, 1], [0, 'typo^0']] }]",
        "object = [{ shape = 'formula', inside = 'x + 0*typo <= 1', bounds = [[0, 2], [0, 2]], at = [0, 0] }]",
    ] {
        let cause = refusal(&format!("unknowns = {{ u = [1, 2] }}\n{text}"));
        assert!(cause.contains("`typo`"), "{cause}");
    }
    let negative = "unknowns = { u = [1, 2] }\ncontainer = { shape = 'ball', radius = '0*u - 1' }";
    assert!(refusal(negative).contains("negative"));
}

/// 0.1.0 read each of these as the problem without the idle term, and stored that fingerprint.
#[test]
fn a_checkpoint_is_trusted_only_if_an_idle_term_changes_nothing() {
    use geost_model::fingerprint::of;
    let same = |idle: &str, lean: &str| {
        of(&problem(&format!("rules = ['{idle}']\n{TWO_BOXES}")))
            == of(&problem(&format!("rules = ['{lean}']\n{TWO_BOXES}")))
    };
    assert!(same("0*b.y + b.x >= 1", "b.x >= 1"));
    assert!(!same("0*a.x + b.x >= 1", "b.x >= 1"));
}

#[test]
fn accents_meet_however_they_are_encoded() {
    let (composed, combining) = ("\u{e9}", "e\u{301}");
    for (own, other) in [(composed, combining), (combining, composed)] {
        let problem = problem(&format!(
            "minimize = 'l{other}'
            rules = ['caf{other}.x >= 2', 'caf{own}.x + l{own} >= caf{other}.y']
            unknowns = {{ 'l{own}' = [0, 9] }}
            container = {{ shape = 'box', size = ['l{other}', 2] }}
            object = [{{ name = 'caf{own}', shape = 'ball', radius = 1 }}]"
        ));
        let sheet = format!("object,x,y,unknowns.l{other}\ncaf{other},2,1,3");
        assert_eq!(verdict(&problem, &sheet), Verdict::Valid);
        for start in [None, Some(sheet.parse::<Layout>().unwrap())] {
            let mut options = options(Strategy::Both);
            options.start = start;
            let solution = geost::solve(&problem, &options).unwrap();
            assert_eq!(solution.status, Status::Optimal);
            let layout = solution.layout.unwrap();
            assert_eq!(layout.placements[0].object, format!("caf{own}"));
            assert!(layout.unknowns.keys().eq([&format!("l{own}")]));
        }
        let twice = format!("object,x,y,unknowns.l{other},unknowns.l{own}\ncaf{own},2,1,3,4");
        assert!(geost::check(&problem, &twice.parse().unwrap(), &CheckOptions::default()).is_err());
    }
    let ball = "shape = 'ball', radius = 1, at = [0, 0]";
    let objects =
        format!("object = [{{ name = '{composed}', {ball} }}, {{ name = '{combining}', {ball} }}]");
    assert!(refusal(&objects).contains("two objects"));
    let unknowns = format!("unknowns = {{ '{composed}' = [0, 1], '{combining}' = [0, 1] }}");
    assert!(refusal(&unknowns).contains("twice"));
}
