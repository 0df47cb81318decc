//! On `f64`, a call with a warm scratch allocates nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use geost_inner_inflate::{FormulaInflater, Scratch};
use geost_interval::Interval;

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from `System.alloc` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn calls_allocate_nothing() {
    let texts = [
        "(x - 0.1)^2 + (y - 0.2)^2 >= 2",
        "(0.8*x + 0.6*y)^2 / 16 + (0.8*y - 0.6*x)^2 >= 1",
        "x * y > 1 and (sqrt(x) / y < 2 or max(abs(x), floor(y)) != 1)",
        "sin(x) + exp(y) * atan2(x, y) <= hypot(x, 1) - ln(y) + x^3 + y^1.5",
    ];
    let methods = [
        FormulaInflater::forbidden,
        FormulaInflater::allowed,
        FormulaInflater::forbidden_grown,
        FormulaInflater::allowed_grown,
    ];
    for text in texts {
        let inflater = FormulaInflater::new(&text.parse().unwrap(), &["x", "y"], ()).unwrap();
        let mut scratch = Scratch::default();
        let mut allocations_of_a_round = || {
            let (before, mut boxes) = (ALLOCATIONS.get(), 0);
            for step in 0..100 {
                let anchor =
                    [step / 10, step % 10].map(|k| Interval::point(f64::from(k) / 3.1 - 1.0));
                for method in methods {
                    let mut area = [Interval::new(-4.0, 4.0); 2];
                    boxes += u32::from(method(&inflater, &anchor, &mut area, &mut scratch));
                }
            }
            assert!(boxes >= 190, "{text}: {boxes} boxes");
            ALLOCATIONS.get() - before
        };
        assert!(allocations_of_a_round() > 0, "the scratch has to grow");
        assert_eq!(allocations_of_a_round(), 0, "{text}");
    }
}
