//! `geost-interval`.

use geost_interval::{
    Elementary, InstructionPath, Interval, IntervalBox, IntervalError, Overlap, Round, Scalar,
    slices,
};

use super::{Outcome, number};

fn span(lo: f64, hi: f64) -> Interval {
    Interval::new(lo, hi)
}

#[test]
fn making_and_printing() -> Outcome {
    let tenth: Interval = "0.1".parse()?;
    assert_eq!(tenth, Interval::from_rational(&number("0.1"), ()));
    assert_eq!(tenth.lo().next_up(), tenth.hi());
    assert_eq!(Interval::parse("[1, 2]", ())?, span(1.0, 2.0));
    assert_eq!(format!("{:.2}", Interval::PI), "[3.14, 3.15]");
    assert_eq!(Interval::pi(()), Interval::PI);
    assert_eq!(Interval::from(1.0), Interval::ONE);
    assert_eq!(
        Interval::at_least(0.0).hull(&Interval::at_most(0.0)),
        Interval::ENTIRE
    );
    assert_eq!(
        (
            Interval::EMPTY.bounds(),
            Interval::<f64>::empty(()).non_empty()
        ),
        (None, None)
    );
    assert_eq!(Interval::try_new(2.0, 1.0), Err(IntervalError::Reversed));
    assert_eq!(
        Interval::try_new(f64::NAN, 1.0),
        Err(IntervalError::NanBound)
    );
    assert_eq!("one".parse::<Interval>(), Err(IntervalError::Syntax));
    Ok(())
}

#[test]
fn arithmetic_forward_and_back() {
    let (x, y) = (span(1.0, 2.0), span(4.0, 9.0));
    assert_eq!(
        [x + y, y - x, x * y],
        [span(5.0, 11.0), span(2.0, 8.0), span(4.0, 18.0)]
    );
    assert_eq!(
        [y / x, -x, 2.0 * x],
        [span(2.0, 9.0), span(-2.0, -1.0), span(2.0, 4.0)]
    );
    assert_eq!([y.sqrt(), x.powi(3)], [span(2.0, 3.0), span(1.0, 8.0)]);
    assert_eq!(
        [x.recip(), x.mul_add(&x, &x)],
        [span(0.5, 1.0), span(2.0, 6.0)]
    );
    assert_eq!(
        [x.mid(), x.rad(), x.width(), x.mag(), x.mig()],
        [1.5, 0.5, 1.0, 2.0, 1.0]
    );
    assert_eq!(y.sqr_rev(&span(-1.0, 5.0)), span(2.0, 3.0));
    assert_eq!(y.mul_rev(&x, &Interval::ENTIRE), span(2.0, 9.0));
    assert!(x.is_subset(&x.exp().ln()) && Interval::PI.sin().contains_zero());
    assert!(x.is_disjoint(&y) && x.precedes(&y) && x.intersection(&y).is_empty());
    assert_eq!(x.bisect(), Some((span(1.0, 1.5), span(1.5, 2.0))));
    assert_eq!([x, y].iter().sum::<Interval>(), x + y);
}

#[test]
fn exhaustive_enums() {
    use Overlap::*;
    let meet = |overlap| match overlap {
        BothEmpty | FirstEmpty | SecondEmpty | Before | After => false,
        Meets | Overlaps | Starts | ContainedBy | Finishes | Equals => true,
        FinishedBy | Contains | StartedBy | OverlappedBy | MetBy => true,
    };
    assert!(meet(span(0.0, 1.0).overlap(&span(1.0, 2.0))));
    let sign = |round| match round {
        Round::Down => -1,
        Round::Up => 1,
    };
    assert_eq!(sign(Round::Down.opposite()), 1);
    assert!(InstructionPath::best() >= InstructionPath::Portable);
}

#[test]
fn code_for_any_scalar() {
    fn e<T: Scalar>(precision: T::Precision) -> Interval<T> {
        let bound = |round| T::one_at(precision).apply(Elementary::Exp, round);
        Interval::new(bound(Round::Down), bound(Round::Up))
    }
    assert!(e::<f64>(()).to_f64().contains(&std::f64::consts::E));
    assert_eq!(0.5.to_rational(), Some(number("0.5")));
    #[cfg(feature = "mpfr")]
    assert!(e::<geost_interval::Mpfr>(128).to_f64().is_subset(&e(())));
}

#[test]
fn boxes_and_slices() -> Outcome {
    let sides = [span(0.0, 1.0), span(0.0, 4.0)];
    let domain = IntervalBox::new(sides);
    assert_eq!((domain.dimension(), domain.widest_side()), (2, Some(1)));
    assert!(domain.contains(&domain.mid()) && domain.is_subset(&IntervalBox::entire(2, ())));
    let (low, high) = domain.bisect(1).ok_or("too thin")?;
    assert_eq!((low[1], low.hull(&high)), (span(0.0, 2.0), domain));

    let mut output = [Interval::ZERO; 2];
    slices::add(&sides, &sides, &mut output)?;
    assert_eq!(output[1], span(0.0, 8.0));
    let slices::LengthMismatch {
        operand, output, ..
    } = slices::sqr(&sides[..1], &mut output).unwrap_err();
    assert_eq!((operand, output), (1, 2));
    Ok(())
}
