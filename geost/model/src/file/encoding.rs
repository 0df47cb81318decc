//! Turns the bytes of a file into text with LF line ends.

use super::error::{Fault, FileError, FileFault, Span};

/// How UTF-16 or UTF-32 is laid out.
#[derive(Clone, Copy)]
struct Wide {
    unit_bytes: usize,
    big_endian: bool,
}

pub(super) fn decode(file: &str, bytes: Vec<u8>) -> Result<String, FileError> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let cause = "this is a workbook or an archive, not text; save the sheet as CSV UTF-8";
        return Err(Fault::of_whole_file(FileFault::Encoding, cause).in_file(file, ""));
    }
    let decoded = match Wide::detect(&bytes) {
        Some(wide) => wide.decode(&bytes),
        None => String::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let cause = format!(
                "the byte 0x{:02X} is not UTF-8: the file seems to be in a legacy code page, such \
                 as Windows-1252; save it with the encoding UTF-8",
                rest[0]
            );
            (String::from_utf8_lossy(valid).into_owned(), cause)
        }),
    };
    let (readable, cause) = match decoded.map(tidy) {
        Ok(text) => match text.split_once('\0') {
            None => return Ok(text),
            Some((readable, _)) => (
                readable.to_owned(),
                "a NUL byte: this is not text".to_owned(),
            ),
        },
        Err((readable, cause)) => (tidy(readable), cause),
    };
    let span = Span::from(readable.len()..readable.len() + 1);
    Err(span
        .fault(FileFault::Encoding, cause)
        .in_file(file, &(readable + "?")))
}

/// Whether it is text of one byte a letter that is not UTF-8.
pub(super) fn is_legacy(bytes: &[u8]) -> bool {
    let is_marked = encoding_rs::Encoding::for_bom(bytes).is_some();
    !is_marked && !bytes.contains(&0) && str::from_utf8(bytes).is_err()
}

/// Drops byte-order marks and the end-of-file mark of DOS, and unifies line ends.
fn tidy(text: String) -> String {
    let trimmed = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    if trimmed.len() == text.len() && !text.contains('\r') {
        return text;
    }
    trimmed.replace("\r\n", "\n").replace('\r', "\n")
}

impl Wide {
    /// Goes by the byte-order mark, or else by the zero bytes that any ASCII character leaves.
    fn detect(bytes: &[u8]) -> Option<Self> {
        let (unit_bytes, big_endian) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => (2, true),
            _ => return None,
        };
        Some(Self {
            unit_bytes,
            big_endian,
        })
    }

    /// The text, or as much of it as could be read and why no more.
    fn decode(self, bytes: &[u8]) -> Result<String, (String, String)> {
        let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        let units = bytes.chunks_exact(self.unit_bytes).map(|unit| {
            if self.big_endian {
                unit.iter().fold(0, append)
            } else {
                unit.iter().rfold(0, append)
            }
        });
        let mut text = String::new();
        let keep = |character: Option<char>| character.map(|character| text.push(character));
        let read = match self.unit_bytes {
            2 => char::decode_utf16(units.map(|unit| unit as u16))
                .map(Result::ok)
                .try_for_each(keep),
            _ => units.map(char::from_u32).try_for_each(keep),
        };
        if read.is_some() && bytes.len().is_multiple_of(self.unit_bytes) {
            return Ok(text);
        }
        let bits = 8 * self.unit_bytes;
        Err((
            text,
            format!("the file starts as UTF-{bits}, but is damaged or cut short here"),
        ))
    }
}
