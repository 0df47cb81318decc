//! Numbers as spreadsheets write them.

use std::borrow::Cow;

/// Which decimal marks a sheet shows beyond doubt.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
    /// Spreadsheets separate with semicolons where the comma is the decimal mark.
    semicolons: bool,
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(text: &str) -> &str {
    text.trim_start_matches(['+', '-', '−'])
}

/// The mark of a number such as `1,5`, and whether it could instead set off thousands.
pub(super) fn mark_of(text: &str) -> Option<(char, bool)> {
    let number = unsigned(text);
    let (whole, rest) = number.split_once(['.', ','])?;
    let (fraction, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
    let could_group = (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && rest.len() == 3
        && is_digits(rest);
    let is_number = (whole.is_empty() || is_digits(whole))
        && is_digits(fraction)
        && is_digits(unsigned(exponent));
    is_number.then(|| (char::from(number.as_bytes()[whole.len()]), could_group))
}

pub(super) fn ambiguous(text: &str) -> String {
    let (whole, fraction) = (text.replace(['.', ','], ""), text.replace(',', "."));
    format!(
        "`{text}` may have a decimal mark or a thousands separator; write {whole} or {fraction}0"
    )
}

impl Marks {
    pub(super) fn new(separator: u8) -> Self {
        Self {
            point: false,
            comma: false,
            semicolons: separator == b';',
        }
    }

    pub(super) fn observe(&mut self, text: &str) {
        match mark_of(text) {
            Some(('.', false)) => self.point = true,
            Some((_, false)) => self.comma = true,
            _ => {}
        }
    }

    /// The number or expression in a cell, with a decimal point, or why it is in doubt.
    pub(super) fn read(self, text: Cow<'_, str>) -> Result<Cow<'_, str>, String> {
        let is_only_comma = !self.point && (self.comma || self.semicolons);
        match mark_of(&text) {
            Some((',', true)) if !is_only_comma => Err(ambiguous(&text)),
            Some(('.', true)) if self.comma || is_only_comma => Err(ambiguous(&text)),
            Some((',', _)) => Ok(text.replace(',', ".").into()),
            Some(_) => Ok(text),
            None => disguise(&text).map_or(Ok(text), |cause| Err(cause.to_owned())),
        }
    }
}

/// Recognises what is not a number, though it might even parse as an expression.
fn disguise(text: &str) -> Option<&'static str> {
    let groups = |marks: &[char]| {
        let mut groups = unsigned(text).split(marks);
        groups
            .try_fold(0, |count, group| is_digits(group).then_some(count + 1))
            .unwrap_or(0)
    };
    let is_decimal = |side: &str| is_digits(side) || mark_of(side).is_some();
    let is_range = unsigned(text)
        .split_once(['-', '–'])
        .is_some_and(|(low, high)| is_decimal(low.trim()) && is_decimal(high.trim()));
    if is_range || groups(&['-', '/']) > 2 {
        Some("this looks like a date or a range; give a number, or a range as [lower, upper]")
    } else if groups(&['.', ',', ' ', '\'', '’', '\u{a0}', '\u{202f}']) > 1 {
        Some("this looks like a date, or a number with a thousands separator; give a plain number")
    } else if text.starts_with('#')
        || ["n/a", "na", "-", "null"]
            .iter()
            .any(|mark| mark.eq_ignore_ascii_case(text))
    {
        Some("this marks an error or a missing value; give a number, or leave the cell empty")
    } else if text.starts_with('=') {
        Some("this is a spreadsheet formula; save its value instead")
    } else {
        None
    }
}
