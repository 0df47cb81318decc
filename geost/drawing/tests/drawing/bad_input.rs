use geost_drawing::{CutFile, Options, Pose, Unit};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::dxf::SLOT;
use crate::svg::SHAPES;
use crate::{assert_refused, dxf, dxf_with, svg};

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for (file, spare) in [(dxf(SLOT), "\n0\nEOF\n".len()), (svg(SHAPES[0].0), 0)] {
        for length in 0..file.len() - spare {
            assert!(
                geost_drawing::read(&file.as_bytes()[..length], &Options::default()).is_err(),
                "{}",
                &file[..length]
            );
        }
    }
}

#[test]
fn what_would_grow_without_end_is_refused() {
    let blocks = |blocks: &str| {
        dxf_with(
            &format!("0=SECTION 2=BLOCKS {blocks} 0=ENDSEC"),
            "0=INSERT 2=a",
        )
    };
    assert_refused(
        &blocks("0=BLOCK 2=a 0=INSERT 2=b 0=ENDBLK 0=BLOCK 2=b 0=INSERT 2=a 0=ENDBLK"),
        "`a` includes itself",
    );
    assert_refused(
        &blocks("0=BLOCK 2=a 0=INSERT 2=b 70=30000 71=30000 0=ENDBLK 0=BLOCK 2=b 0=POINT 0=ENDBLK"),
        "limit",
    );
    assert_refused(
        &svg("<g id='a'><use href='#a'/></g>"),
        "`a` includes itself",
    );
    let doubling = (1..40).map(|n| {
        format!(
            "<g id='g{n}'><use href='#g{0}'/><use href='#g{0}'/></g>",
            n - 1
        )
    });
    assert_refused(
        &svg(&format!(
            "<circle id='g0' r='1'/>{}",
            doubling.collect::<String>()
        )),
        "limit",
    );
    assert_refused(
        &svg(&("<g>".repeat(100_000) + &"</g>".repeat(100_000))),
        "limit",
    );
    assert_refused(
        &format!(
            "<!DOCTYPE svg [<!ENTITY a 'x'><!ENTITY b '&a;&a;'>]>{}",
            svg("&b;")
        ),
        "entity expansion",
    );
    assert_refused(
        &format!(
            "<!DOCTYPE svg [<!ENTITY a SYSTEM 'other.txt'>]>{}",
            svg("&a;")
        ),
        "not valid XML",
    );
}

const NUMBERS: [&str; 12] = [
    "0", "-1", "1", "2", "10", "20", "60", "1e-9", "1e11", "1e308", "nan", "x",
];

/// Each run of digits may become another number.
fn mutated(file: &str, changes: &[(Index, &str)]) -> String {
    let pieces = file
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let mut pieces: Vec<_> = pieces.map(|piece| str::from_utf8(piece).unwrap()).collect();
    let numbers: Vec<_> = (0..pieces.len())
        .filter(|&at| pieces[at].parse::<u64>().is_ok())
        .collect();
    changes
        .iter()
        .for_each(|(place, number)| pieces[*place.get(&numbers)] = number);
    pieces.concat()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: if std::env::var_os("GEOST_FULL").is_some() { 20_000 } else { 300 },
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_number_brings_a_panic(sample in 0..10_usize, changes in prop::collection::vec((any::<Index>(), select(&NUMBERS[..])), 1..4)) {
        let curves = "0=SPLINE 71=2 10=0 20=0 10=30 20=9 10=9 20=30 10=0 20=0 0=ELLIPSE 10=12 20=12 11=2 40=0.5";
        let file = SHAPES.get(sample).map_or_else(|| dxf([SLOT, curves][sample % 2]), |(element, _)| svg(element));
        match geost_drawing::read(mutated(&file, &changes).as_bytes(), &Options::default()) {
            // These bare words are what is left of a panic while parsing.
            Err(error) => prop_assert_ne!(error.cause, "the file is damaged"),
            Ok(drawing) => {
                let mut sheet = CutFile::new(Unit::Inch);
                drawing.parts.iter().for_each(|part| sheet.place(&part.copies[0], Pose::default(), "part"));
                prop_assert!(!(sheet.to_dxf() + &sheet.to_svg()).contains("NaN"));
            }
        }
    }
}
