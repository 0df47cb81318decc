//! Names the likely cause of a syntax error.

use std::ops::Range;

use crate::file::error::{Fault, FileFault, Span, boundary};

/// A parser's complaint about `span`, explained where the text there shows a common slip.
pub(super) fn syntax_fault(text: &str, span: Range<usize>, syntax: &str, message: &str) -> Fault {
    let (before, rest) = text.split_at(boundary(text, span.start));
    let cause = match hint(before, rest) {
        Some(hint) => format!("not valid {syntax}: {hint}"),
        None => format!("not valid {syntax}: {message}"),
    };
    Span::from(span).fault(FileFault::Syntax, cause)
}

fn hint(before: &str, rest: &str) -> Option<&'static str> {
    let is_digit = |character: char| character.is_ascii_digit();

    let word = before
        .rsplit(|character: char| !character.is_ascii_alphabetic())
        .next()?
        .to_owned()
        + &rest.chars().take(3).collect::<String>();
    let line = rest.split('\n').next()?;
    if is_at_decimal_comma(before, rest) {
        Some(
            "this looks like a decimal comma or a thousands separator; write 1.5 for 1,5 and 1500 for 1,500",
        )
    } else if word.eq_ignore_ascii_case("nan") {
        Some("NaN is not a number")
    } else if word.eq_ignore_ascii_case("inf") {
        Some("write infinity in quotes, as \"inf\" or \"-inf\"")
    } else if rest.starts_with(['“', '”', '„', '‘', '’']) {
        Some("these are typographic quotes; use straight ones")
    } else if rest
        .strip_prefix('.')
        .is_some_and(|rest| rest.starts_with(is_digit))
        && !before.ends_with(char::is_alphanumeric)
    {
        Some("a number needs a digit before its point, as in 0.5")
    } else if rest.starts_with(['−', '–']) {
        Some("this is a typographic minus; use a hyphen")
    } else if line
        .chars()
        .take(20)
        .any(|character| matches!(character, '\u{a0}' | '\u{202f}' | '\u{200b}'))
    {
        Some("there is a no-break or zero-width space here; use a plain one")
    } else {
        None
    }
}

/// A parser stops at the comma, just after it, or in an inline table after the digits too.
fn is_at_decimal_comma(before: &str, rest: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    if rest
        .strip_prefix(',')
        .is_some_and(|fraction| fraction.starts_with(is_digit))
    {
        return before.ends_with(is_digit);
    }
    let Some((whole, fraction)) = before.rsplit_once(',') else {
        return false;
    };
    let is_lone_value = whole
        .trim_end_matches(is_digit)
        .trim_end_matches([' ', '-'])
        .ends_with('=');
    whole.ends_with(is_digit)
        && match fraction.trim_end() {
            "" => fraction.is_empty() && rest.starts_with(is_digit),
            digits => is_lone_value && digits.chars().all(is_digit),
        }
}

/// Refuses `[1,5, 2,5]`, which is well formed but hardly means four numbers.
pub(super) fn refuse_decimal_commas(list: &str, span: Span) -> Result<(), Fault> {
    let inner = list.trim_start_matches('[').trim_end_matches(']').trim();
    let plain = |byte: u8| byte.is_ascii_digit() || matches!(byte, b',' | b' ' | b'-');
    if list.starts_with("[[") || !inner.bytes().all(plain) {
        return Ok(());
    }
    let commas = |group: &str| group.matches(',').count();
    let groups = || inner.trim_end_matches(',').split(", ");
    let looks_decimal = |group: &str| commas(group) == 1 && !group.contains(",-");
    if groups().count() > 1
        && groups().any(looks_decimal)
        && groups().all(|group| commas(group) <= 1)
    {
        let cause = "some commas here look like decimal commas; write 1.5 for 1,5, or else put a space after every comma";
        return Err(span.fault(FileFault::Value, cause));
    }
    Ok(())
}
