//! The incumbent takes only certified layouts, and only ever improves.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use geost_check::{Budget, Incumbent, Offer, Pace};
use geost_expr::parse_decimal;
use geost_model::{Layout, Object, Placement, Problem};
use geost_shape::Shape;

fn coin_to_the_right() -> Problem {
    Problem::builder()
        .container(Shape::cuboid([10, 2]))
        .object(Object::new("coin", Shape::ball(1)))
        .maximize("coin.x")
        .build()
        .unwrap()
}

#[test]
fn only_valid_and_better_layouts_are_kept() {
    let number = |text| parse_decimal(text).unwrap();
    let (problem, calls) = (coin_to_the_right(), AtomicUsize::new(0));
    let watcher = |_: &Incumbent<'_>| {
        calls.fetch_add(1, Ordering::Relaxed);
    };
    let budget = Budget {
        time_limit: Duration::from_secs(3600),
        ..Budget::default()
    };
    let incumbent = Incumbent::new(&problem, budget, &watcher);
    let offer = |x| {
        incumbent.offer(Layout::new([Placement::new(
            "coin",
            0,
            [x, "1"].map(number),
        )]))
    };
    assert!(matches!(offer("5"), Offer::Best));
    assert!(matches!(offer("5"), Offer::Valid));
    assert!(matches!(
        offer("9.00000000000000000001"),
        Offer::Refused(Some(_))
    ));
    assert_eq!(incumbent.best().unwrap().cost, -number("5"));

    incumbent.raise_bound(&-number("9"));
    incumbent.raise_bound(&-number("10"));
    assert_eq!(incumbent.bound(), Some(-number("9")));
    assert!(!incumbent.is_settled());
    assert!(matches!(offer("9"), Offer::Best));
    assert!(incumbent.is_settled());
    assert_eq!(calls.load(Ordering::Relaxed), 2);
}

#[test]
fn slices_add_up_to_the_work_limit() {
    let problem = coin_to_the_right();
    for limit in [1, 8, 1000, 20_000] {
        let budget = Budget {
            max_steps: Some(limit),
            ..Budget::default()
        };
        let mut pace = Pace::new(&budget);
        let incumbent = Incumbent::new(&problem, budget, &|_| {});
        let mut work = 0;
        while !pace.is_spent() {
            work += pace.slice(&incumbent, 0.5, 3).work.unwrap();
            pace.lengthen();
        }
        assert_eq!(work, 3 * limit);
    }
}
