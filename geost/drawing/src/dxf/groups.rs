//! Brings any DXF file into the one form that `dxfscan` takes, and refuses a damaged one.
//!
//! That parser reads binary DXF of release 13 on. It takes a file that is cut short for a whole
//! one, and does not tell paper space from model space.

use std::borrow::Cow;

use dxfbin::{BinarySink, Converter, ValueType, value_type_of};
use dxfscan::{BinaryReader, GroupValue};

use crate::error::{DrawingError, Outcome};
use crate::limits::refuse_entities;
use crate::notes::Notes;

const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

pub(super) fn normalise(bytes: &[u8], notes: &mut Notes) -> Outcome<Vec<u8>> {
    let binary = match bytes.strip_prefix(SENTINEL) {
        Some([0, 0, ..] | [0xe7, 3, ..]) => Cow::Borrowed(bytes),
        Some(narrow) => widened(narrow).ok_or_else(cut_short)?.into(),
        None => from_text(bytes)?.into(),
    };
    sift(&binary, notes)
}

fn cut_short() -> DrawingError {
    DrawingError::damaged("the file is cut short: it ends in the middle of a section")
}

/// Release 12 has group codes of one byte.
fn widened(mut rest: &[u8]) -> Option<Vec<u8>> {
    let mut wide = SENTINEL.to_vec();
    while !rest.is_empty() && !wide.ends_with(b"\0\0EOF\0") {
        let code;
        (code, rest) = match rest {
            [255, low, high, rest @ ..] => (u16::from_le_bytes([*low, *high]), rest),
            _ => (rest[0].into(), &rest[1..]),
        };
        let length = match value_type_of(code) {
            ValueType::String => rest.iter().position(|&byte| byte == 0)? + 1,
            ValueType::Boolean => 1,
            ValueType::Int16 => 2,
            ValueType::Int32 => 4,
            ValueType::Int64 | ValueType::Double => 8,
            ValueType::BinaryChunk => usize::from(*rest.first()?) + 1,
        };
        wide.extend(code.to_le_bytes());
        wide.extend(rest.split_off(..length)?);
    }
    Some(wide)
}

fn from_text(bytes: &[u8]) -> Outcome<Vec<u8>> {
    let text = match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding
            .decode_with_bom_removal(bytes)
            .0
            .into_owned()
            .into_bytes()
            .into(),
        None => Cow::Borrowed(bytes),
    };
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines = (1..).zip(text.trim_ascii_end().split(|&byte| byte == line_end));
    let mut sink = BinarySink::new(Vec::with_capacity(text.len()));
    let (mut converter, mut pair, mut has_begun) = (Converter::new(), Vec::new(), false);
    while let Some((number, line)) = lines.find(|(_, line)| !line.trim_ascii().is_empty()) {
        let code = str::from_utf8(line.trim_ascii())
            .ok()
            .and_then(|code| code.parse::<i16>().ok());
        let Some(code) = code else {
            return Err(DrawingError::damaged(match has_begun {
                true => format!("line {number}: expected a DXF group code; the file is damaged"),
                false => "this is neither DXF nor SVG".to_owned(),
            }));
        };
        has_begun = true;
        let (_, value) = lines.next().ok_or_else(cut_short)?;
        let Some(value) = tidy(code, value) else {
            continue;
        };
        pair.clear();
        pair.extend([line, b"\n", &value, b"\n"].into_iter().flatten());
        if value.contains(&0) || converter.feed(&pair, &mut sink).is_err() {
            let value: String = String::from_utf8_lossy(&value).chars().take(40).collect();
            let cause = format!(
                "line {}: `{value}` is no value for the group code {code}",
                number + 1
            );
            return Err(if lines.next().is_some() {
                DrawingError::damaged(cause)
            } else {
                cut_short()
            });
        }
        if code == 0 && *value == *b"EOF" {
            break;
        }
    }
    Ok(sink.into_inner())
}

/// A value as the converter wants it, or `None` if nothing reads it.
fn tidy(code: i16, value: &[u8]) -> Option<Cow<'_, [u8]>> {
    let code = u16::try_from(code).ok().filter(|&code| code < 999)?;
    let trimmed = value.trim_ascii();
    let whole = |wrap: fn(i64) -> i64| {
        let number = str::from_utf8(trimmed)
            .ok()
            .and_then(|text| text.parse::<f64>().ok());
        number.map_or(trimmed.into(), |number| {
            wrap(number as i64).to_string().into_bytes().into()
        })
    };
    Some(match value_type_of(code) {
        ValueType::BinaryChunk | ValueType::Int64 => return None,
        ValueType::String if code == 0 => trimmed.strip_suffix(b"\x1a").unwrap_or(trimmed).into(),
        ValueType::String if matches!(code, 1 | 3) => value.into(),
        // Some exporters write a whole number as 1.0, and some a decimal comma.
        ValueType::Int16 | ValueType::Boolean => whole(|number| (number as i16).into()),
        ValueType::Int32 => whole(|number| (number as i32).into()),
        ValueType::Double if trimmed.contains(&b',') => trimmed
            .iter()
            .map(|&byte| if byte == b',' { b'.' } else { byte })
            .collect(),
        ValueType::String | ValueType::Double => trimmed.into(),
    })
}

/// The groups from one of code 0 up to the next.
#[derive(Default)]
struct Record<'b> {
    kind: &'b [u8],
    /// Without any embedded object, whose codes would pass for the entity's.
    bytes: &'b [u8],
    name: &'b [u8],
    is_on_paper: bool,
    is_finite: bool,
}

fn for_each_record<'b>(
    binary: &'b [u8],
    mut visit: impl FnMut(Record<'b>) -> Outcome<()>,
) -> Outcome<()> {
    let mut reader = BinaryReader::new(binary).map_err(|_| cut_short())?;
    let (mut record, mut start, mut is_embedded) = (Record::default(), 0, false);
    while record.kind != b"EOF" {
        let at = reader.pos();
        let Some((code, value)) = reader.next_pair().map_err(|_| cut_short())? else {
            break;
        };
        match (code, value) {
            (0, GroupValue::String(kind)) => {
                visit(std::mem::take(&mut record))?;
                (record.kind, record.is_finite, start, is_embedded) = (kind, true, at, false);
            }
            (2, GroupValue::String(name)) if record.name.is_empty() => record.name = name,
            (67, GroupValue::Int16(1)) => record.is_on_paper = true,
            (101, _) => is_embedded = true,
            (_, GroupValue::Double(number)) => record.is_finite &= number.is_finite(),
            _ => {}
        }
        if !is_embedded && !record.kind.is_empty() {
            record.bytes = &binary[start..reader.pos()];
        }
    }
    visit(record)
}

fn sift(binary: &[u8], notes: &mut Notes) -> Outcome<Vec<u8>> {
    let mut sifted = Vec::with_capacity(binary.len());
    sifted.extend(SENTINEL);
    let (mut section, mut has_entities, mut count) = (None, false, 0);
    let (mut is_in_sequence, mut is_skipped) = (false, false);
    for_each_record(binary, |record| {
        let follows = matches!(record.kind, b"VERTEX" | b"ATTRIB" | b"SEQEND");
        if is_in_sequence && !follows {
            // Without this, the parser would skip all up to the next end of a sequence.
            sifted.extend(b"\0\0SEQEND\0");
        }
        if !follows {
            is_skipped = record.is_on_paper && section == Some(&b"ENTITIES"[..]);
            notes.tally("ignored entities in paper space", is_skipped.into());
        }
        is_in_sequence =
            !is_skipped && matches!(record.kind, b"POLYLINE" | b"INSERT" | b"VERTEX" | b"ATTRIB");
        match record.kind {
            b"SECTION" => section = Some(record.name),
            b"ENDSEC" | b"EOF" => section = None,
            _ => {}
        }
        has_entities |= section == Some(b"ENTITIES");
        if matches!(section, Some(b"ENTITIES" | b"BLOCKS")) && !record.is_finite {
            let kind = String::from_utf8_lossy(record.kind);
            return Err(DrawingError::damaged(format!(
                "a number of a {kind} is infinite or no number"
            )));
        }
        sifted.extend(if is_skipped { &[] } else { record.bytes });
        count += 1;
        refuse_entities(count)
    })?;
    match (section, has_entities) {
        (Some(_), _) => Err(cut_short()),
        (None, false) => Err(DrawingError::damaged(
            "the file has no ENTITIES section; it is cut short, or is not DXF",
        )),
        (None, true) => Ok(sifted),
    }
}
