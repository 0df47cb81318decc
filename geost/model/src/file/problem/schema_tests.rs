//! Holds the JSON Schema to the reader.

use std::collections::BTreeSet;

use geost_shape::limits;
use serde_json::Value;

use super::{KEYS, OPTION_KEYS, gather, object, shape, stock};
use crate::file::PROBLEM_SCHEMA;

fn schema() -> Value {
    serde_json::from_str(PROBLEM_SCHEMA).unwrap()
}

fn keys(table: &Value) -> BTreeSet<&str> {
    table["properties"]
        .as_object()
        .unwrap()
        .keys()
        .map(String::as_str)
        .collect()
}

fn words(list: &Value) -> BTreeSet<&str> {
    list["enum"]
        .as_array()
        .unwrap()
        .iter()
        .map(|word| word.as_str().unwrap())
        .collect()
}

fn set<'a>(lists: &[&[&'a str]]) -> BTreeSet<&'a str> {
    lists.concat().into_iter().collect()
}

#[test]
fn each_table_has_the_keys_that_the_reader_takes() {
    let schema = schema();
    let definitions = &schema["definitions"];
    assert_eq!(keys(&schema), set(&[KEYS, OPTION_KEYS]));
    assert_eq!(
        keys(&definitions["from"]),
        set(&[gather::FROM_KEYS, OPTION_KEYS])
    );
    assert_eq!(
        keys(&definitions["drawing"]),
        set(&[&["file"], OPTION_KEYS])
    );
    assert_eq!(keys(&definitions["shapeKeys"]), set(&[shape::KEYS]));
    assert_eq!(keys(&definitions["shape"]), set(&[shape::KEYS]));
    assert_eq!(
        keys(&definitions["part"]),
        set(&[shape::KEYS, shape::PART_KEYS])
    );
    assert_eq!(
        keys(&definitions["object"]),
        set(&[shape::KEYS, object::KEYS, &["file"], OPTION_KEYS])
    );
    assert_eq!(
        keys(&definitions["stock"]),
        set(&[shape::KEYS, stock::KEYS, &["file"], OPTION_KEYS])
    );
    assert_eq!(
        schema["properties"]["dimensions"]["maximum"],
        limits::DIMENSIONS
    );
    assert_eq!(
        definitions["object"]["properties"]["count"]["maximum"],
        limits::OBJECTS
    );
}

#[test]
fn each_shape_has_the_names_and_measures_that_the_reader_takes() {
    let schema = schema();
    let shapes = &schema["definitions"]["shapeKeys"];
    assert_eq!(
        words(&shapes["properties"]["shape"]),
        set(&shape::KINDS.map(|kind| kind.names))
    );
    let measures = set(&shape::KINDS.map(|kind| kind.measures));
    for (index, kind) in shape::KINDS.iter().enumerate() {
        let rule = &shapes["allOf"][index];
        assert_eq!(
            words(&rule["if"]["properties"]["shape"]),
            set(&[kind.names])
        );
        let foreign = words(&rule["then"]["propertyNames"]["not"]);
        assert_eq!(&measures - &foreign, set(&[kind.measures]));
    }
}
