use super::{PLANE, meaning, read};
use crate::file::{FileFault, Source};

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars()
            .flat_map(|character| u32::from(character).to_le_bytes())
            .collect(),
        text.chars()
            .flat_map(|character| u32::from(character).to_be_bytes())
            .collect(),
    ]
}

#[test]
fn every_encoding_and_line_end_gives_the_same_problem() {
    let expected = read(PLANE);
    for (mark, line_end) in ["", "\u{feff}"]
        .into_iter()
        .flat_map(|mark| ["\n", "\r\n", "\r"].map(|end| (mark, end)))
    {
        for bytes in encodings(&format!("{mark}{}", PLANE.replace('\n', line_end))) {
            assert_eq!(
                meaning(
                    &Source::from_bytes("job", &bytes)
                        .unwrap()
                        .problem()
                        .unwrap()
                ),
                expected
            );
        }
    }
}

#[test]
fn what_is_not_unicode_is_refused_with_its_cause() {
    let cases: [(&[u8], _, _); 5] = [
        (
            b"# a\r\nname = 'gr\xf6\xdfe'",
            Some((2, 11)),
            "legacy code page",
        ),
        (b"\xff\xfea\0\n\0b", Some((2, 1)), "UTF-16"),
        (b"\xff\xfea\0\0\xd8a\0", Some((1, 2)), "UTF-16"),
        (b"abc\0", Some((1, 4)), "not text"),
        (b"PK\x03\x04", None, "workbook"),
    ];
    for (bytes, place, cause) in cases {
        let error = Source::from_bytes("job", bytes).unwrap_err();
        assert_eq!(error.fault, FileFault::Encoding);
        assert!(error.cause.contains(cause), "{error}");
        assert_eq!(
            error
                .location
                .map(|location| (location.line, location.column)),
            place
        );
    }
}
