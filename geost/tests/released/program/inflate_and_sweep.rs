//! `geost-inner-inflate` and `geost-sweep`.

use geost_inner_inflate::operator::{self, BinaryOp, Operand, UnaryOp, Undefined};
use geost_inner_inflate::{BuildError, CompileError, FormulaInflater, Scratch};
use geost_sweep::formula::{FormulaConstraint, System, SystemError};
use geost_sweep::{
    Axis, Fixpoint, Free, Grid, Group, Inflater, Interval, Method, Observer, Outcome as Swept,
    Pick, Settings, Sweeper, WorkingArea,
};

use super::{Outcome, number};

fn span(lo: f64, hi: f64) -> Interval {
    Interval::new(lo, hi)
}

/// Forbids a closed box.
struct Obstacle([Interval; 2]);

impl Inflater for Obstacle {
    fn inflate(&mut self, anchor: &[Interval], area: &mut [Interval]) -> bool {
        let is_inside = (0..2).all(|axis| anchor[axis].is_subset(&self.0[axis]));
        if is_inside {
            (0..2).for_each(|axis| area[axis] = area[axis].intersection(&self.0[axis]));
        }
        is_inside
    }

    fn members(&self) -> usize {
        1
    }

    fn propose(&mut self, first_source: usize, work: &mut WorkingArea) {
        assert!(work.anchor()[0].is_subset(&work.area()[0]) && !work.is_satisfied());
        work.attempt(first_source, |anchor, area| self.inflate(anchor, area));
    }
}

/// Neither spans the height of [`domain`] alone.
fn obstacles() -> [Obstacle; 2] {
    [
        Obstacle([span(0.0, 3.0), span(0.0, 1.0)]),
        Obstacle([span(0.0, 2.25), span(0.5, 2.0)]),
    ]
}

fn domain() -> [Interval; 2] {
    [span(0.0, 10.0), span(0.0, 2.0)]
}

#[derive(Default)]
struct Log {
    sources: Vec<usize>,
    strips: usize,
    groups: Vec<usize>,
}

impl Observer for Log {
    fn forbidden(&mut self, source: usize, _: &[Interval]) {
        self.sources.push(source);
    }

    fn removed(&mut self, _: usize, _: &[Interval]) {
        self.strips += 1;
    }

    fn entered(&mut self, group: usize) {
        self.groups.push(group);
    }

    fn should_stop(&mut self) -> bool {
        false
    }
}

#[test]
fn an_inflater_of_ones_own() {
    for (method, pick) in [
        (Method::Strips, Pick::First),
        (Method::Frontier, Pick::Largest),
    ] {
        let mut settings = Settings::default();
        (settings.method, settings.pick) = (method, pick);
        (settings.floor, settings.relative_floor) = (1e-9, 0.0);
        (settings.max_steps, settings.max_rounds) = (1_000u64, 10u32);
        let (mut sweeper, mut log, mut domain) = (Sweeper::new(settings), Log::default(), domain());
        let lower = match sweeper.prune_min(&mut domain, 0, &mut obstacles(), &mut log) {
            Swept::Narrowed => Some(domain[0].lo()),
            Swept::Unchanged | Swept::Empty => None,
        };
        assert_eq!(lower, Some(2.25));
        assert!(log.sources.contains(&0) && log.sources.contains(&1) && log.strips > 0);
        assert!(sweeper.steps() > 0 && !sweeper.was_cut_short() && sweeper.settings == settings);
        let upper = sweeper.prune_max(&mut domain, 0, &mut obstacles(), &mut ());
        assert_eq!(upper, Swept::Unchanged);
    }
}

#[test]
fn grids_closures_and_groups() -> Outcome {
    let halves = Grid::new(&number("0.5"), ()).ok_or("no step")?;
    assert_eq!(halves.snap(&span(0.1, 1.2)), span(0.5, 1.0));
    let mut sweeper = Sweeper::default();
    sweeper.set_axes([Axis::Grid(halves.clone()), Axis::Grid(halves)]);
    let first = match sweeper.first_free(&domain(), 0, &mut obstacles(), &mut ()) {
        Free::At(point) => point.to_vec(),
        Free::Nowhere | Free::Stopped => Vec::new(),
    };
    assert_eq!(first, [2.5, 1.5].map(Interval::point));

    sweeper.set_axes([Axis::Continuous, Axis::Held]);
    let mut everything: Box<dyn Inflater> = Box::new(|_: &[Interval], _: &mut [Interval]| true);
    assert_eq!(
        sweeper.prune(&mut domain(), &mut everything, &mut ()),
        Swept::Empty
    );

    let mut fixpoint = Fixpoint::new(vec![Group::new([0, 1], [], obstacles())]);
    assert_eq!(fixpoint.groups()[0].variables(), [0, 1]);
    let (mut log, mut domain) = (Log::default(), domain());
    fixpoint.run(&mut Sweeper::default(), &mut domain, &mut log);
    assert_eq!((domain[0].lo(), log.groups[0]), (2.25, 0));
    Ok(())
}

#[test]
fn formulas_inflate_and_sweep() -> Outcome {
    let (formula, names) = ("x^2 + y^2 >= 18".parse()?, ["x", "y"]);
    let inflater = FormulaInflater::new(&formula, &names, ())?;
    assert_eq!((inflater.dimension(), inflater.tape().dimension()), (2, 2));
    let (near, far) = ([Interval::point(1.0); 2], [Interval::point(5.0); 2]);
    let (mut scratch, whole) = (Scratch::default(), [span(0.0, 10.0); 2]);
    let [mut low, mut high] = [whole; 2];
    assert!(inflater.forbidden(&near, &mut low, &mut scratch) && low[0].hi() < 3.0);
    assert!(inflater.allowed(&far, &mut high, &mut scratch) && high[0] == span(3.0, 10.0));
    assert!(!inflater.forbidden_grown(&far, &mut { whole }, &mut scratch));
    assert!(!inflater.allowed_grown(&near, &mut { whole }, &mut scratch));

    let mut constraints = (
        FormulaConstraint::from(inflater),
        FormulaConstraint::new(&formula, &names, ())?.with_growth(),
    );
    let outcome = Sweeper::default().prune(&mut [span(0.0, 2.0); 2], &mut constraints, &mut ());
    assert_eq!(outcome, Swept::Empty);
    let mut system = System::new(&[formula], &names, ())?;
    system.sweeper.settings.floor = 1e-3;
    let mut domain = [span(0.0, 10.0), span(0.0, 3.0)];
    assert_eq!(system.prune(&mut domain), Swept::Narrowed);
    assert!(span(2.9, 3.0).contains(&domain[0].lo()) && system.groups().len() == 1);
    Ok(())
}

#[test]
fn single_operators() {
    let (anchor, area, target) = (Interval::ONE, span(-9.0, 9.0), span(0.0, 4.0));
    let (x, one) = (Operand::new(&anchor, &area), Operand::held(&anchor));
    let square = operator::unary(UnaryOp::Sqr, x, &target, Undefined::Reject);
    assert_eq!(square, Some(span(-2.0, 2.0)));
    assert_eq!(operator::pown(x, 2, &target, Undefined::Reject), square);
    let sum = operator::binary(BinaryOp::Add, x, one, &target, Undefined::Reject);
    assert_eq!(sum, Some([span(-1.0, 3.0), anchor]));
    let fused = operator::fma(x, one, one, &target);
    assert_eq!(fused, Some([span(-1.0, 3.0), anchor, anchor]));
    for undefined in [Undefined::Accept, Undefined::Reject] {
        let lo = match undefined {
            Undefined::Accept => -9.0,
            Undefined::Reject => 0.0,
        };
        let root = operator::unary(UnaryOp::Sqrt, x, &target, undefined);
        assert_eq!(root, Some(span(lo, 9.0)));
    }
}

#[test]
fn errors_convert_upward() -> Outcome {
    let formulas = ["x <= y".parse()?];
    let unknown = CompileError::UnknownVariable("y".into());
    let error = FormulaInflater::<f64>::new(&formulas[0], &["x"], ()).unwrap_err();
    assert_eq!(error, BuildError::from(unknown.clone()));
    assert_eq!(
        SystemError::from(error),
        SystemError::Formula(BuildError::Compile(unknown))
    );
    let refusal = |names: &[&str]| System::<f64>::new(&formulas, names, ()).unwrap_err();
    assert_eq!(refusal(&["x"]), SystemError::UnknownVariable("y".into()));
    assert_eq!(
        refusal(&["x", "y", "x"]),
        SystemError::RepeatedVariable("x".into())
    );
    Ok(())
}
