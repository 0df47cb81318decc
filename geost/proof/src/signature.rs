//! Pieces of the text by which a checkpoint recognises its tree.
//!
//! The text is what the types of 0.1.0 printed under `Debug`. Its words stay when the types are
//! renamed: if one changes, every stored tree starts again.

pub(super) fn list<T>(items: &[T], write: impl Fn(&T) -> String) -> String {
    let items: Vec<_> = items.iter().map(write).collect();
    format!("[{}]", items.join(", "))
}

pub(super) fn option<T>(item: &Option<T>, write: impl Fn(&T) -> String) -> String {
    match item {
        Some(item) => format!("Some({})", write(item)),
        None => "None".to_owned(),
    }
}
