//! From bytes to a tree, within limits, and with no reference followed.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};
use roxmltree::{Document, Error, ParsingOptions};

use crate::error::{DrawingError, Outcome};
use crate::limits::{ENTITIES, EXPANSION_BYTES};

pub(crate) fn is_xml(bytes: &[u8]) -> bool {
    bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
}

/// By its byte-order mark, or as UTF-8, or else in the encoding that it declares.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let (None, Ok(text)) = (Encoding::for_bom(bytes), str::from_utf8(bytes)) {
        return text.into();
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = head
        .split_once("encoding=")
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    let declared = declared.filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8);
    declared.unwrap_or(WINDOWS_1252).decode(bytes).0
}

pub(super) fn parse(text: &str) -> Outcome<Document<'_>> {
    refuse_expansion(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: ENTITIES as u32,
        entity_resolver: None,
    };
    let text = text.trim_start().trim_end_matches(['\0', '\u{1a}']);
    Document::parse_with_options(text, options).map_err(|error| match error {
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode => {
            DrawingError::damaged("the file is cut short: it ends before its elements are closed")
        }
        Error::NodesLimitReached => DrawingError::limit(format!(
            "the file has more than the limit of {ENTITIES} elements"
        )),
        _ => DrawingError::damaged(format!("not valid XML: {error}")),
    })
}

/// Illustrator declares entities for its namespaces and styles, so plain ones must be read.
fn refuse_expansion(text: &str) -> Outcome<()> {
    const DECLARATIONS: usize = 10_000;
    let (mut longest, mut count) = (0, 0);
    for (at, _) in text.match_indices("<!ENTITY") {
        let rest = &text[at..];
        let Some(quote) = rest.find(['"', '\'']) else {
            break;
        };
        let value = rest[quote + 1..]
            .split(&rest[quote..=quote])
            .next()
            .unwrap_or_default();
        (longest, count) = (longest.max(value.len()), count + 1);
        if value.split('&').skip(1).any(|name| !name.starts_with('#')) || count > DECLARATIONS {
            return Err(DrawingError::limit(
                "refused an entity expansion: the file's XML entities refer to each other, or are too many",
            ));
        }
    }
    if longest
        .max(count / 10)
        .saturating_mul(text.matches('&').count())
        > EXPANSION_BYTES
    {
        return Err(DrawingError::limit(format!(
            "refused an entity expansion: the file's XML entities may pass the limit of {} MiB",
            EXPANSION_BYTES >> 20
        )));
    }
    Ok(())
}
