//! JSON text with exact numbers, laid out so that it reads and diffs well.

use geost_interval::Rational;
use geost_model::file::json_string;
use geost_shape::decimal::exact_text;

/// A number with all its digits, or a string such as `"1/3"` when they never end.
pub(super) fn exact(value: &Rational) -> String {
    let text = exact_text(value);
    if text.contains('/') {
        json_string(&text)
    } else {
        text
    }
}

pub(super) fn float(value: f64) -> Option<String> {
    value.is_finite().then(|| format!("{value:?}"))
}

/// A list on one line.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// A list at the top level of a result, with one item a line.
pub(super) fn lines(items: impl IntoIterator<Item = String>) -> String {
    let mut text = String::from("[");
    for item in items {
        text += if text.len() == 1 { "\n    " } else { ",\n    " };
        text += &item;
    }
    let closing = if text.len() == 1 { "]" } else { "\n  ]" };
    text + closing
}

/// The members of an object, in order.
#[derive(Default)]
pub(super) struct Members(Vec<String>);

impl Members {
    /// Adds a member, unless its value is `None`.
    pub(super) fn with(mut self, key: &str, value: impl Into<Option<String>>) -> Self {
        self.0.extend(
            value
                .into()
                .map(|value| format!("{}: {value}", json_string(key))),
        );
        self
    }

    pub(super) fn on_one_line(self) -> String {
        if self.0.is_empty() {
            "{}".to_owned()
        } else {
            format!("{{ {} }}", self.0.join(", "))
        }
    }

    pub(super) fn into_document(self) -> String {
        format!("{{\n  {}\n}}\n", self.0.join(",\n  "))
    }
}
