//! The `file` module.

use std::borrow::Cow;
use std::io::ErrorKind;

use geost::file::{self, FileError, FileFault, Location, Source};
use geost::{CheckOptions, Layout, ModelFault, Problem, limits};

use super::{CANS, Outcome};
use crate::fixture;

#[test]
fn every_way_to_a_source() -> Outcome {
    let (problem, lists) = Source::open(fixture("order.toml"))?.problem_and_parts_lists()?;
    assert_eq!(problem.objects().len(), 3);
    assert_eq!(lists, [fixture("order-parts.csv")]);
    let piped = Source::from_reader("pipe", std::fs::File::open(fixture("order.toml"))?)?;
    assert!(piped.problem().is_err());
    let problem = piped.in_folder(fixture("")).problem()?;
    assert_eq!(problem.objects()[1].name(), "strap");
    assert_eq!(file::read_problem(fixture("space.json"))?.dimensions(), 3);
    assert_eq!(file::read_layout(fixture("times.csv"))?.unknowns.len(), 1);

    let cans: Problem = CANS.parse()?;
    let layout = Source::from_bytes("sheet", b"object;copy;x;y\ncan;1;0,5;1")?.layout()?;
    let (csv, tsv) = (
        file::layout_csv(&cans, &layout),
        file::layout_tsv(&cans, &layout),
    );
    assert_eq!(csv, "object,copy,x,y\ncan,1,0.5,1\n");
    assert_eq!(tsv, csv.replace(',', "\t"));
    assert_eq!(csv.parse::<Layout>()?, layout);
    Ok(())
}

#[test]
fn an_error_names_its_place() -> Outcome {
    let error: FileError = "\nclearence = 1".parse::<Problem>().unwrap_err();
    assert!(error.to_string().starts_with("<problem>:2:1: unknown key"));
    let FileError {
        fault,
        file,
        location,
        cause,
        ..
    } = error;
    assert_eq!((fault, file.as_str()), (FileFault::Key, "<problem>"));
    assert!(cause.ends_with("did you mean `clearance`?"));
    let Location {
        line,
        column,
        excerpt,
        marked,
        ..
    } = *location.ok_or("no place")?;
    assert_eq!((line, column, &excerpt[marked]), (2, 1, "clearence"));

    let source = Source::from_bytes("jars.csv", b"object,x,y\ncan,1,1\njar,3,1")?;
    let refusal = geost::check(&CANS.parse()?, &source.layout()?, &CheckOptions::default());
    let error: FileError = source.locate(&refusal.unwrap_err());
    assert_eq!(error.fault, FileFault::Mismatch);
    assert_eq!(error.location.map(|place| place.line), Some(3));
    Ok(())
}

#[test]
fn each_kind_of_fault() {
    let [open, close] = ["[", "]"].map(|bracket| bracket.repeat(limits::FILE_NESTING + 1));
    let deep = format!(r#"{{"rules": {open}{close}}}"#);
    let negative = CANS.replace("radius = 1", "radius = -1");
    for (bytes, fault) in [
        (&b"name = '\xe4'"[..], FileFault::Encoding),
        (b"margin = = 1", FileFault::Syntax),
        (b"margin = true", FileFault::Value),
        (deep.as_bytes(), FileFault::Limit),
        (negative.as_bytes(), FileFault::Model(ModelFault::Value)),
    ] {
        let read = Source::from_bytes("text", bytes).and_then(|source| source.problem());
        assert_eq!(read.unwrap_err().fault, fault);
    }
    let missing = Source::open(fixture("missing.toml")).unwrap_err();
    assert_eq!(missing.fault, FileFault::Unreadable(ErrorKind::NotFound));
}

#[test]
fn constants_and_escapes() -> Outcome {
    assert!((1usize..).contains(&file::FORMAT));
    let schema: serde_json::Value = serde_json::from_str(file::PROBLEM_SCHEMA)?;
    assert!(schema["properties"]["container"].is_object());
    assert!(matches!(file::printable("Öl"), Cow::Borrowed("Öl")));
    assert!(!file::printable("a\u{1b}b").contains('\u{1b}'));
    Ok(())
}
