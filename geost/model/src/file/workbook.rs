//! The sheets of an xlsx or ods workbook, as the text of CSV. `calamine` parses it.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, Ods, Reader, SheetVisible, Xlsx};
use geost_shape::limits::{FILE_BYTES, FILE_VALUES};

use super::error::{Fault, FileFault};

/// The cells that are not empty, by row and column.
type Cells = BTreeMap<(u32, u32), String>;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// The name and the text of each sheet that is shown and holds something. A row keeps its number.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<(String, String)>, Fault> {
    if !bytes.starts_with(b"PK") {
        let cause =
            "this is an old xls workbook, or one with a password; save it as xlsx, ods or CSV";
        return Err(Fault::of_whole_file(FileFault::Encoding, cause));
    }
    // The parser is other people's, and promises no freedom from panics.
    let sheets = catch_unwind(|| {
        if is_ods(bytes)? {
            ods(bytes)
        } else {
            xlsx(bytes)
        }
    });
    let sheets = sheets.unwrap_or_else(|_| Err(damaged("it could not be parsed")))?;
    let filled = sheets.into_iter().filter(|(_, cells)| !cells.is_empty());
    filled
        .map(|(name, cells)| Ok((name, csv(&cells)?)))
        .collect()
}

fn damaged(cause: impl std::fmt::Display) -> Fault {
    let cause = format!("this is no xlsx or ods workbook, or it is damaged or cut short: {cause}");
    Fault::of_whole_file(FileFault::Syntax, cause)
}

fn too_large() -> Fault {
    let cause = format!(
        "the workbook unpacks to more than the limit of {} MiB or {FILE_VALUES} cells",
        FILE_BYTES >> 20
    );
    Fault::of_whole_file(FileFault::Limit, cause)
}

/// Unpacks it once to no purpose but to learn its size, which its own directory may misstate.
fn is_ods(bytes: &[u8]) -> Result<bool, Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = FILE_BYTES as u64;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        room.checked_sub(entry.size()).ok_or_else(too_large)?;
        let size = io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(archive.index_for_name("content.xml").is_some())
}

fn shown(sheets: &[calamine::Sheet]) -> Vec<String> {
    let is_shown = |sheet: &&calamine::Sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
    };
    sheets
        .iter()
        .filter(is_shown)
        .map(|sheet| sheet.name.clone())
        .collect()
}

/// Cell by cell, since one stray cell far away would make a table of them all huge.
fn xlsx(bytes: &[u8]) -> Result<Vec<(String, Cells)>, Fault> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut size) = (Vec::new(), 0);
    for name in shown(book.sheets_metadata()) {
        let (mut reader, mut cells) = (
            book.worksheet_cells_reader(&name).map_err(damaged)?,
            Cells::new(),
        );
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            keep(
                cell.get_position(),
                &cell.get_value().clone().into(),
                &mut cells,
                &mut size,
            )?;
        }
        sheets.push((name, cells));
    }
    Ok(sheets)
}

fn ods(bytes: &[u8]) -> Result<Vec<(String, Cells)>, Fault> {
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut size) = (Vec::new(), 0);
    for name in shown(book.sheets_metadata()) {
        let (range, mut cells) = (book.worksheet_range(&name).map_err(damaged)?, Cells::new());
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            keep(
                (top + row as u32, left + column as u32),
                value,
                &mut cells,
                &mut size,
            )?;
        }
        sheets.push((name, cells));
    }
    Ok(sheets)
}

fn keep(place: (u32, u32), value: &Data, cells: &mut Cells, size: &mut usize) -> Result<(), Fault> {
    let text = match value {
        Data::Float(number) => decimal(*number),
        Data::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string().replace(char::is_control, " "),
    };
    *size += text.len() + FILE_BYTES / FILE_VALUES;
    cells.extend((!text.trim().is_empty()).then_some((place, text)));
    if *size > FILE_BYTES {
        Err(too_large())
    } else {
        Ok(())
    }
}

/// As a spreadsheet shows it, to 15 digits, and never with three decimals that might be thousands.
fn decimal(number: f64) -> String {
    let text = format!("{number:.14e}")
        .parse()
        .unwrap_or(number)
        .to_string();
    let has_three = text
        .split_once('.')
        .is_some_and(|(_, decimals)| decimals.len() == 3);
    text + if has_three { "0" } else { "" }
}

fn csv(cells: &Cells) -> Result<String, Fault> {
    let (mut text, mut at) = (String::new(), (0, 0));
    for (&(row, column), cell) in cells {
        let (rows, columns) = (
            (row - at.0) as usize,
            (column - if row > at.0 { 0 } else { at.1 }) as usize,
        );
        if text.len() + rows + columns > FILE_BYTES {
            return Err(too_large());
        }
        text.extend(["\n".repeat(rows), "\t".repeat(columns)]);
        match cell.contains('"') {
            true => text += &format!("\"{}\"", cell.replace('"', "\"\"")),
            false => text += cell,
        }
        at = (row, column);
    }
    Ok(text)
}
