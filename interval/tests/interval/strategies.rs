//! Seeded inputs, weighted toward where functions are hard.

use std::f64::consts::FRAC_PI_2;

use geost_interval::Interval;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases: cases * 8,
        max_global_rejects: 1 << 20,
        rng_seed: RngSeed::Fixed(754),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn finite() -> impl Strategy<Value = f64> {
    let landmark = prop_oneof![
        prop::sample::select(vec![
            0.0,
            1.0,
            1.0,
            0.25,
            20.0,
            709.782712893384,
            745.1332191019412,
            1074.0,
            f64::MAX
        ]),
        (0..40).prop_map(|eighths| f64::from(eighths) / 8.0),
        (0..40).prop_map(f64::from),
        (0..12).prop_map(|turns| f64::from(turns) * FRAC_PI_2),
        (-1074..1024).prop_map(|exponent| f64::from(exponent).exp2()),
        (-30..30).prop_map(|exponent| format!("1e{exponent}").parse().unwrap()),
    ];
    let nudged = (landmark, prop_oneof![Just(0i64), -3..=3i64]).prop_map(|(value, floats)| {
        f64::from_bits(value.to_bits().saturating_add_signed(floats)).min(f64::MAX)
    });
    let magnitude = prop_oneof![
        3 => nudged,
        2 => 0.0..4.0,
        2 => (1.0..2.0f64, -62..62).prop_map(|(digits, exponent)| digits * 2f64.powi(exponent)),
        1 => 0.0..1100.0,
        1 => (0..=f64::MAX.to_bits()).prop_map(f64::from_bits),
    ];
    (magnitude, any::<bool>()).prop_map(|(value, negative)| if negative { -value } else { value })
}

pub fn extended() -> impl Strategy<Value = f64> {
    prop_oneof![20 => finite(), 1 => Just(f64::INFINITY), 1 => Just(f64::NEG_INFINITY)]
}

pub fn interval() -> impl Strategy<Value = Interval> {
    prop_oneof![
        20 => (extended(), extended()).prop_map(|(a, b)| Interval::new(a.min(b), a.max(b))),
        10 => member_and_interval().prop_map(|(_, interval)| interval),
        1 => Just(Interval::EMPTY),
    ]
}

pub fn member_and_interval() -> impl Strategy<Value = (f64, Interval)> {
    let reach = || prop_oneof![Just(0.0), 0.0..4.0, extended().prop_map(f64::abs)];
    (finite(), reach(), reach())
        .prop_map(|(member, down, up)| (member, Interval::new(member - down, member + up)))
}
