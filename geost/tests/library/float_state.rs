//! A host's rounding mode or flush-to-zero changes no answer, on any thread.

use geost::{CheckOptions, Layout, Problem, PruneOptions, SolveOptions, Status, Verdict, file};
use geost_interval::float_state::{self, in_each_other_state};

/// Its solutions are all subnormal in the product, which flush-to-zero would make 0.
const TINY: &str = "rules = ['x*y >= 1e-320']\nunknowns = { x = [0, 2e-160], y = [0, 2e-160] }";

fn options() -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.max_steps, options.threads) = (Some(20), Some(2));
    options.time_limit = std::time::Duration::MAX;
    options
}

#[test]
fn solving_and_pruning_give_the_same_answers() {
    let answers = || {
        let problem: Problem = TINY.parse().unwrap();
        let watcher = |_: &_| assert_eq!(float_state::check(), Ok(()));
        let solution = geost::solve_watched(&problem, &options(), watcher).unwrap();
        assert_ne!(solution.status, Status::Infeasible);
        let mut pruned = geost::prune(&problem, &PruneOptions::default()).unwrap();
        assert!(!pruned.infeasible);
        pruned.stats.seconds = 0.0;
        (solution.layout, file::pruned_json(&pruned))
    };
    let expected = answers();
    in_each_other_state(|| {
        let before = float_state::check();
        assert_eq!(answers(), expected);
        assert_eq!(float_state::check(), before);
    });
}

#[test]
fn a_pool_in_another_state_checks_as_any_other() {
    let problem: Problem = "container = { shape = 'box', size = [99, 9] }
        object = [{ name = 'egg', shape = 'formula', inside = '1e-320*(x^4 + y^4) <= 1e-320', bounds = [[-2, 2], [-2, 2]], count = 2 },
            { name = 'oval', shape = 'ellipsoid', radii = [0.7, 0.3], count = 300, rotate = 'free' }]"
        .parse()
        .unwrap();
    let ovals = (0..300).map(|copy| {
        format!(
            "oval,{copy},{}.1,{}.3,{copy}\n",
            6 + copy / 4,
            1 + copy % 4 * 2
        )
    });
    let layout: Layout = format!(
        "object,copy,x,y,angle\negg,0,2,2,\negg,1,3.5,2,\n{}",
        String::from_iter(ovals)
    )
    .parse()
    .unwrap();
    let report = || {
        let report = geost::check(&problem, &layout, &CheckOptions::default()).unwrap();
        assert_eq!(report.verdict, Verdict::Invalid);
        file::report_json(&problem, &report)
    };
    let expected = report();
    in_each_other_state(|| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(3)
            .build()
            .unwrap();
        if cfg!(target_os = "linux") {
            assert!(pool.install(float_state::check).is_err());
        }
        assert_eq!(pool.install(report), expected);
    });
}

#[test]
fn inflaters_and_sweeps_give_the_same_boxes() {
    use geost_inner_inflate::{FormulaInflater, Interval, Scratch};
    let anchor = [Interval::point(1e-160); 2];
    let start = [Interval::new(0.0, 3e-160); 2];
    let boxes = || {
        let rule: geost::Formula = "x*y/3 >= 1e-320".parse().unwrap();
        let (mut area, mut domains) = (start, start);
        let inflater = FormulaInflater::new(&rule, &["x", "y"], ()).unwrap();
        assert!(inflater.forbidden(&anchor, &mut area, &mut Scratch::default()));
        let mut system = geost_sweep::formula::System::new(&[rule], &["x", "y"], ()).unwrap();
        assert_ne!(system.prune(&mut domains), geost_sweep::Outcome::Empty);
        [area, domains]
    };
    let mut results = Vec::new();
    in_each_other_state(|| results.push(boxes()));
    assert_eq!(results, vec![boxes(); results.len()]);
}
