//! The header, tables, blocks and objects that CAD programs demand of a DXF file.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use crate::geometry::{Bounds, Point};
use crate::unit::Unit;

/// The handles that are referred to before they are written.
pub(super) const MODEL_SPACE: u32 = 1;
const PAPER_SPACE: u32 = 2;
const ROOT: u32 = 3;
const GROUPS: u32 = 4;
const PLOT_STYLES: u32 = 5;
const NORMAL: u32 = 6;

/// Text of group codes and values.
pub(super) struct Groups {
    pub text: String,
    last_handle: u32,
}

/// What the entities refer to, by the upper case of its name.
#[derive(Default)]
pub(super) struct Tables {
    /// Names, with the indices of their colours.
    pub layers: BTreeMap<String, (String, u8)>,
    /// Names, with their font files.
    pub styles: BTreeMap<String, (String, String)>,
}

impl Groups {
    pub(super) fn new() -> Self {
        let (text, last_handle) = (String::new(), NORMAL);
        Self { text, last_handle }
    }

    pub(super) fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        _ = writeln!(self.text, "{code:>3}\n{value}");
        self
    }

    /// To 15 digits, which hides the noise of turning.
    pub(super) fn number(&mut self, code: u16, number: f64) -> &mut Self {
        let number = if number.abs() < 1e-12 {
            0.0
        } else {
            crate::notes::significant(number, 15)
        };
        self.put(
            code,
            format_args!("{number}{}", if number.fract() == 0.0 { ".0" } else { "" }),
        )
    }

    pub(super) fn flat(&mut self, code: u16, point: Point) -> &mut Self {
        self.number(code, point.x).number(code + 10, point.y)
    }

    pub(super) fn point(&mut self, code: u16, point: Point) -> &mut Self {
        self.flat(code, point).put(code + 20, "0.0")
    }

    fn handle(&mut self, code: u16, handle: u32) -> &mut Self {
        self.put(code, format_args!("{handle:X}"))
    }

    fn fixed(&mut self, kind: &str, handle: u32, owner: u32) -> &mut Self {
        self.put(0, kind).handle(5, handle).handle(330, owner)
    }

    pub(super) fn record(&mut self, kind: &str, owner: u32) -> &mut Self {
        self.last_handle += 1;
        self.fixed(kind, self.last_handle, owner)
    }

    fn section(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        fill(self.put(0, "SECTION").put(2, name));
        self.put(0, "ENDSEC");
    }

    /// `fill` gets the table's handle.
    fn table(&mut self, name: &str, count: usize, fill: impl FnOnce(&mut Self, u32)) {
        self.last_handle += 1;
        let handle = self.last_handle;
        self.put(0, "TABLE")
            .put(2, name)
            .handle(5, handle)
            .put(330, 0);
        fill(self.put(100, "AcDbSymbolTable").put(70, count), handle);
        self.put(0, "ENDTAB");
    }

    fn entry(&mut self, class: &str, name: &str) -> &mut Self {
        self.put(100, "AcDbSymbolTableRecord")
            .put(100, format_args!("AcDb{class}TableRecord"));
        self.put(2, name).put(70, 0)
    }

    /// The whole file, of which these are the entities.
    pub(super) fn into_file(
        mut self,
        tables: &Tables,
        bounds: Bounds,
        unit: Unit,
        has_rgb: bool,
    ) -> String {
        let entities = std::mem::take(&mut self.text);
        self.section("CLASSES", |_| {});
        self.section("TABLES", |file| file.tables(tables, bounds));
        self.section("BLOCKS", Self::blocks);
        self.section("ENTITIES", |file| file.text += &entities);
        self.section("OBJECTS", Self::objects);
        self.put(0, "EOF");
        let body = std::mem::take(&mut self.text);
        let version = if has_rgb || !body.is_ascii() {
            "AC1021"
        } else {
            "AC1015"
        };
        self.section("HEADER", |file| file.header(version, bounds, unit));
        self.text + &body
    }

    fn header(&mut self, version: &str, bounds: Bounds, unit: Unit) {
        let (code, is_metric) = match unit {
            Unit::Inch => (1, 0),
            Unit::Foot => (2, 0),
            Unit::Millimetre => (4, 1),
            Unit::Centimetre => (5, 1),
            Unit::Metre => (6, 1),
            Unit::Point | Unit::Pixel => (0, 0),
        };
        let seed = self.last_handle + 1;
        self.put(9, "$ACADVER").put(1, version);
        self.put(9, "$DWGCODEPAGE").put(3, "ANSI_1252");
        self.put(9, "$EXTMIN").point(10, bounds.low);
        self.put(9, "$EXTMAX").point(10, bounds.high);
        self.put(9, "$HANDSEED").handle(5, seed);
        self.put(9, "$MEASUREMENT").put(70, is_metric);
        self.put(9, "$INSUNITS").put(70, code);
    }

    fn tables(&mut self, tables: &Tables, bounds: Bounds) {
        self.table("VPORT", 1, |file, table| {
            file.record("VPORT", table).entry("Viewport", "*Active");
            file.flat(10, Point::ZERO).flat(11, Point::new(1.0, 1.0));
            file.flat(12, bounds.centre())
                .number(40, bounds.diagonal())
                .number(41, 1.5);
        });
        self.table("LTYPE", 4, |file, table| {
            file.line_types(table, bounds.diagonal() / 500.0)
        });
        self.table("LAYER", tables.layers.len(), |file, table| {
            for (name, colour) in tables.layers.values() {
                file.record("LAYER", table)
                    .entry("Layer", name)
                    .put(62, colour);
                file.put(6, "Continuous").put(370, -3).handle(390, NORMAL);
            }
        });
        self.table("STYLE", tables.styles.len(), |file, table| {
            for (name, font) in tables.styles.values() {
                file.record("STYLE", table)
                    .entry("TextStyle", name)
                    .number(40, 0.0);
                file.number(41, 1.0)
                    .number(50, 0.0)
                    .put(71, 0)
                    .number(42, 2.5)
                    .put(3, font)
                    .put(4, "");
            }
        });
        self.table("VIEW", 0, |_, _| {});
        self.table("UCS", 0, |_, _| {});
        self.table("APPID", 1, |file, table| {
            _ = file.record("APPID", table).entry("RegApp", "ACAD")
        });
        self.table("DIMSTYLE", 0, |file, _| {
            _ = file.put(100, "AcDbDimStyleTable")
        });
        self.table("BLOCK_RECORD", 2, |file, table| {
            for (handle, name) in SPACES {
                file.fixed("BLOCK_RECORD", handle, table)
                    .put(100, "AcDbSymbolTableRecord");
                file.put(100, "AcDbBlockTableRecord").put(2, name);
            }
        });
    }

    fn line_types(&mut self, table: u32, gap: f64) {
        for name in ["ByBlock", "ByLayer", "Continuous", "DASHED"] {
            self.record("LTYPE", table)
                .entry("Linetype", name)
                .put(3, "")
                .put(72, 65);
            let dashes = if name == "DASHED" {
                &[2.0 * gap, -gap][..]
            } else {
                &[]
            };
            self.put(73, dashes.len())
                .number(40, dashes.iter().map(|dash| dash.abs()).sum());
            dashes
                .iter()
                .for_each(|dash| _ = self.number(49, *dash).put(74, 0));
        }
    }

    fn blocks(&mut self) {
        for (owner, name) in SPACES {
            self.record("BLOCK", owner)
                .put(100, "AcDbEntity")
                .put(8, 0)
                .put(100, "AcDbBlockBegin");
            self.put(2, name)
                .put(70, 0)
                .point(10, Point::ZERO)
                .put(3, name)
                .put(1, "");
            self.record("ENDBLK", owner)
                .put(100, "AcDbEntity")
                .put(8, 0)
                .put(100, "AcDbBlockEnd");
        }
    }

    fn objects(&mut self) {
        const CLASS: &str = "AcDbDictionary";
        self.fixed("DICTIONARY", ROOT, 0)
            .put(100, CLASS)
            .put(281, 1);
        self.put(3, "ACAD_GROUP").handle(350, GROUPS);
        self.put(3, "ACAD_PLOTSTYLENAME").handle(350, PLOT_STYLES);
        self.fixed("DICTIONARY", GROUPS, ROOT)
            .put(100, CLASS)
            .put(281, 1);
        self.fixed("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT)
            .put(100, CLASS)
            .put(281, 1);
        self.put(3, "Normal").handle(350, NORMAL);
        self.put(100, "AcDbDictionaryWithDefault")
            .handle(340, NORMAL);
        self.fixed("ACDBPLACEHOLDER", NORMAL, PLOT_STYLES);
    }
}

const SPACES: [(u32, &str); 2] = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];
