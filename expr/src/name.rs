//! When two names are the same.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// The form in which names are compared: Unicode's NFC. Names are kept and printed as typed.
///
/// ```
/// # use geost_expr::normal_name;
/// assert_eq!(normal_name("cafe\u{301}"), normal_name("caf\u{e9}"));
/// ```
pub fn normal_name(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        name.into()
    } else {
        name.nfc().collect()
    }
}
