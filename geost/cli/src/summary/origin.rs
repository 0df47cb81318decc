//! What was found in drawings and parts lists.

use geost::file::{FileSummary, Origin, printable, short_length};

use super::numbers::counted;
use super::table::Table;

/// More parts of one drawing than this are only counted.
const PARTS: usize = 40;

pub fn origin(origin: &Origin) -> String {
    let file = |file: &FileSummary| {
        let mut table = Table::default();
        for part in file.parts.iter().take(PARTS) {
            let size = format!(
                "{} {}",
                part.size.map(short_length).join(" × "),
                origin.unit
            );
            let copies = if part.copies > 1 {
                format!("drawn {} times", part.copies)
            } else {
                String::new()
            };
            table.row([part.name.clone(), size, counted(part.holes, "hole"), copies]);
        }
        if file.parts.len() > PARTS {
            table.row([format!(
                "and {} more, none larger",
                file.parts.len() - PARTS
            )]);
        }
        file.notes.iter().for_each(|note| table.row([note]));
        let parts = match file.parts.iter().map(|part| part.copies).sum() {
            0 => String::new(),
            count => format!(" {}", counted(count, "part")),
        };
        format!("{}:{parts}\n{}", printable(&file.file), table.render("  "))
    };
    origin.files.iter().map(file).collect()
}
