use geost_shape::limits::{FILE_BYTES, TOML_SECTION_BYTES};

use crate::file::{FileError, FileFault, Source};
use crate::{Layout, Problem};

#[track_caller]
fn assert_past_limit<T>(outcome: Result<T, FileError>) {
    let error = outcome.err().expect("a refusal");
    assert!(error.cause.contains("limit"), "{error}");
    assert!(error.to_string().len() < 300);
    assert!(
        error
            .location
            .is_none_or(|location| location.excerpt.len() < 300)
    );
}

#[test]
fn a_problem_past_a_limit_is_refused() {
    let many = |text: &str| text.repeat(100_000);
    let ball = "container = { shape = 'ball', radius = 9 }\n[[object]]\nshape = 'ball'\nradius = 1";
    for text in [
        format!("{ball}\ncount = 1000000000000"),
        format!("{ball}\ncount = 1e100"),
        format!("dimensions = 1000000000\n{ball}"),
        format!(
            "container = {{ shape = 'box', size = [{}] }}",
            "1,".repeat(1000)
        ),
        "margin = 1e999999999".to_owned(),
        "margin = '1e-999999999'".to_owned(),
        r#"{"margin": 1e999999999999999999999}"#.to_owned(),
        format!("margin = 0.{}", many("1")),
        format!("rules = {}", many("[")),
        format!("rules = {}", many("{a=")),
        format!("{}a = 1", many("a.")),
        format!("[{}a]", many("a.")),
        format!(
            "a = {}1{}",
            format!("{{{}a=", "a.".repeat(70)).repeat(60),
            "}".repeat(60)
        ),
        format!("rules = '{}'", many("(")),
        format!("{{\"rules\": {}{}}}", many("["), many("]")),
        format!("#{}", " ".repeat(TOML_SECTION_BYTES)),
        many("[[object]]\n").repeat(11),
    ] {
        assert_past_limit(text.parse::<Problem>());
    }
}

#[test]
fn a_layout_past_a_limit_is_refused() {
    for text in [
        "[".repeat(100_000) + &"]".repeat(100_000),
        r#"{"unknowns": {"x": 1e999999999}}"#.to_owned(),
        r#"{"unknowns": {"x": "1/1e999999999"}}"#.to_owned(),
        format!("object,position\na,{}", "[".repeat(100_000)),
        format!("object,x\n{}", ",".repeat(1_100_000)),
    ] {
        assert_past_limit(text.parse::<Layout>());
    }
}

#[test]
fn a_file_too_large_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(FILE_BYTES as u64 + 1).unwrap();
    assert_eq!(
        Source::open(file.path()).unwrap_err().fault,
        FileFault::Limit
    );
}
