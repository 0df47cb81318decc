use super::{assert_refused, meaning, read, with_parts};
use crate::file::order::Order;

const SHEET: &str = "container = { shape = 'box', size = [9, 9] }\n";

#[track_caller]
fn assert_same(problem: &str, parts: &str, objects: &str) {
    let listed =
        with_parts(problem, parts.as_bytes()).unwrap_or_else(|error| panic!("{parts}\n{error}"));
    assert_eq!(
        meaning(&listed),
        read(&format!("{problem}object = [{objects}]")),
        "{parts}"
    );
}

#[test]
fn a_list_means_the_same_however_a_spreadsheet_saved_it() {
    let objects = "{ name = 'lid', shape = 'ball', radius = 1.5, count = 2 }, { name = 'tab', shape = 'box', size = [0.25, 3] }";
    for parts in [
        "name,shape,radius,width,height,count,Notes\nlid,ball,1.5,,,2,rush\ntab,box,,0.25,3,\n",
        "name;shape;radius;width;height;count\r\nlid;ball;1,5;;;2\r\ntab;box;;0,25;3;",
        "name\tshape\tradius\twidth\theight\tcount\rlid\tball\t1,500\t\t\t2\rtab\tbox\t\t0,25\t3\r",
        "\u{feff}Cutting list, \"May\nName\n\n,,\nNAME, Shape ,Radius,Width,Height,Count,\n\nlid, Disc ,15e-1,,,2.0,\n,,,,,,\n# next\ntab,BOX,,.25,3\n\n",
        "sep=;\n;name;diameter;size;count;# remark\n;lid;3;;2;\"two\nlines\"\n;tab;;0,25 x 3;;\n",
        "\"name\",\"radius\",\"size\",\"count\"\n\"lid\" ,\"1,5\",\"\",\"2\"\n\"tab\",,\"[0.25, 3]\",\n",
    ] {
        assert_same(SHEET, parts, objects);
    }
}

#[test]
fn every_object_key_is_a_column() {
    assert_same(
        SHEET,
        "name;shape;radii;rotate;value;grid;within;start;duration;at;angle;points;holes;inside;bounds;variants\n\
         a;ellipse;2 1;free;2,5;1/3;[[0, 5], [0, inf]];[0, 4];2\n\
         ;polygon;;;;;;1;2;-1 × 2;30;[[0, 0], [4, 0], [0, 4]];[{ shape = 'ball', radius = 0.5, offset = [1, 1] }]\n\
         '=c;formula;;0, 90;;;;;;;;;;max(x, y) <= 0;[[-1, 1], [-1, 1]]\n\
         1,5;;;0,90,180;;;;;;;;;;;;\"[{\"\"shape\"\": \"\"ball\"\", \"\"radius\"\": 1}]\"",
        "{ name = 'a', shape = 'ellipse', radii = [2, 1], rotate = 'free', value = 2.5, grid = '1/3', within = [[0, 5], [0, inf]], start = [0, 4], duration = 2 },
         { shape = 'polygon', start = 1, duration = 2, at = [-1, 2], angle = 30, points = [[0, 0], [4, 0], [0, 4]], holes = [{ shape = 'ball', radius = 0.5, offset = [1, 1] }] },
         { name = '=c', shape = 'formula', rotate = [0, 90], inside = 'max(x, y) <= 0', bounds = [[-1, 1], [-1, 1]] },
         { name = '1,5', rotate = [0, 90, 180], variants = [{ shape = 'ball', radius = 1 }] }",
    );
}

#[test]
fn height_serves_boxes_and_cylinders() {
    assert_same(
        "container = { shape = 'ball', radius = 9 }\n",
        "shape,depth,height,width,radius,rotate\nbox,3,2,1,,axes\ncylinder,,4,,5,",
        "{ shape = 'box', size = [1, 2, 3], rotate = 'axes' }, { shape = 'cylinder', radius = 5, height = 4 }",
    );
}

#[test]
fn three_decimals_are_read_where_the_sheet_settles_them() {
    for parts in [
        "name,radius\na,1.312",
        "name;radius\na;1,312",
        "name;radius;value\na;1.312;1.0",
    ] {
        assert_same(
            SHEET,
            parts,
            "{ name = 'a', shape = 'ball', radius = 1.312 }",
        );
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    for (parts, marked, cause) in [
        ("name,radius\na,1,5", "1,5", "decimal comma"),
        ("name,radius,count\na,1,5,", "1,5", "decimal comma"),
        (
            "name,radius\na,\"1,500\"",
            "\"1,500\"",
            "thousands separator",
        ),
        ("name\tradius\na\t1,500", "1,500", "thousands separator"),
        ("name;radius\na;1.500", "1.500", "thousands separator"),
        (
            "name;radius\na;1,500\nb;2.5",
            "1,500",
            "thousands separator",
        ),
        ("name;radius\na;1.200,5", "1.200,5", "thousands separator"),
        (
            "name;radius;count\na;0,5;1,000",
            "1,000",
            "thousands separator",
        ),
        ("name;radius;rotate\na;1;0,90", "0,90", "two numbers or one"),
        ("name,radius\na,2024-01-05", "2024-01-05", "date"),
        ("name,radius\na,1/5/2024", "1/5/2024", "date"),
        ("radius,start,duration\n1,10-20,1", "10-20", "range"),
        ("name,radius\na,1\nTotal,1", "Total", "row of totals"),
        (
            "name,shape,radius\na,ball,1\nSumme,,1",
            "Summe,,1",
            "`shape` is missing",
        ),
        (
            "Length (in),Width\n24,12",
            "12",
            "`length` states its unit (in), but `width` does not; head it `width (in)` or `width (mm)`",
        ),
        ("name,radius\na,n/a", "n/a", "missing value"),
        ("name,radius\na,=B1*2", "=B1*2", "formula"),
        ("name,radius\n\"a,1\nb,2", "\"", "not closed"),
        ("name,radius\na,1,x", "x", "no column name"),
        ("name,radius,Radius\na,1,1", "Radius", "twice"),
        (
            "name,radius,quantiy\na,1,1",
            "quantiy",
            "did you mean `count`?",
        ),
        ("shape,radius,width\nball,1,2", "2", "only a box"),
        ("shape,width\nbox,2", "box,2", "`height`"),
        ("radius,height\n1,2", "1,2", "`shape` is missing"),
        (
            "name,radius\n\n\nok,1\nbad,-3",
            "-3",
            "bad.radius: must not be negative",
        ),
        ("name,width,height\na,1,0", "0", "must be positive"),
    ] {
        assert_refused(with_parts(SHEET, parts.as_bytes()), marked, cause);
    }
}

#[test]
fn a_fault_is_reported_in_the_file_that_holds_it() {
    let own = "[[object]]\nname = 'a'\nshape = 'ball'\nradius = 1";
    let error = with_parts(&format!("{SHEET}{own}"), b"Title\nname,radius\nb,1\na,1").unwrap_err();
    assert!(
        error
            .to_string()
            .contains("parts.csv:4:1: a.name: two objects"),
        "{error}"
    );
}

const SIDES: &str = "{ name = 'side', shape = 'box', size = [609.6, 600.075], count = 3 }";

#[test]
fn a_list_is_read_as_a_shop_keeps_it() {
    for parts in [
        "Part,Qty,Length,Width,Material\nside,3,609.6,600.075,oak\nTotal,3",
        "Item,Part No.,Quantity,Length (in),Width [in],Weight\n1,side,3 pcs,24,23 5/8,9",
        "Label;Qty.;Length;Width (mm)\nside;1;2';23-5/8\"\nside;2;60,96 cm;1' 11⅝\"",
        "Part,Qty,Length\",Width\"\nside,3,24,23 5/8",
        "Part,Qty,Length (mm),Width\nside,3,609.6,600.075",
        "Part,Qty,Length (in),Width\nside,3,24,1' 11 5/8",
        "name,count,size\nside,3,24 x 23 5/8 in",
    ] {
        assert_same(SHEET, parts, SIDES);
    }
}

#[test]
fn an_ods_workbook_is_read_as_its_sheet() {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<table:table-cell office:value-type='float' office:value='{text}'/>"),
        Err(_) => format!(
            "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        ),
    };
    let rows = [
        ["Part", "Qty", "Length", "Width"],
        ["side", "3", "24 in", "600.0750000000001"],
    ];
    let rows = rows.map(|row| {
        format!(
            "<table:table-row>{}</table:table-row>",
            row.map(cell).concat()
        )
    });
    let content = format!(
        "<office:document-content><table:table table:name='Parts'>{}</table:table></office:document-content>",
        rows.concat()
    );
    assert_holds_sides(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", content.as_str()),
    ]);
}

#[test]
fn an_xlsx_workbook_is_read_as_its_sheet() {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, target: &str| {
        format!(
            "<Relationships><Relationship Id='r1' Type='{KINDS}/{kind}' Target='{target}'/></Relationships>"
        )
    };
    let to_book = link("officeDocument", "xl/workbook.xml");
    let to_sheet = link("worksheet", "worksheets/sheet1.xml");
    let book = format!(
        "<workbook xmlns:r='{KINDS}'><sheets><sheet name='Parts' sheetId='1' r:id='r1'/></sheets></workbook>"
    );
    let strings =
        ["Part", "Qty", "Length", "Width", "side"].map(|text| format!("<si><t>{text}</t></si>"));
    let strings = format!("<sst>{}</sst>", strings.concat());
    let sheet = "<worksheet><sheetData>\
        <row r='2'><c r='B2' t='s'><v>0</v></c><c r='C2' t='s'><v>1</v></c>\
        <c r='D2' t='s'><v>2</v></c><c r='E2' t='s'><v>3</v></c></row>\
        <row r='3'><c r='B3' t='s'><v>4</v></c><c r='C3'><f>1+2</f><v>3</v></c>\
        <c r='D3' t='inlineStr'><is><t>24 in</t></is></c><c r='E3'><v>600.0750000000001</v></c></row>\
        </sheetData></worksheet>";
    assert_holds_sides(&[
        ("_rels/.rels", to_book.as_str()),
        ("xl/workbook.xml", book.as_str()),
        ("xl/_rels/workbook.xml.rels", to_sheet.as_str()),
        ("xl/sharedStrings.xml", strings.as_str()),
        ("xl/worksheets/sheet1.xml", sheet),
    ]);
}

/// The archive of these files is read as `SIDES`, and its first half is refused.
#[track_caller]
fn assert_holds_sides(files: &[(&str, &str)]) {
    use std::io::{Cursor, Write};

    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for &(name, text) in files {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    let bytes = archive.finish().unwrap().into_inner();
    assert_eq!(
        meaning(&with_parts(SHEET, &bytes).unwrap()),
        read(&format!("{SHEET}object = [{SIDES}]"))
    );
    let error = with_parts(SHEET, &bytes[..bytes.len() / 2]).unwrap_err();
    assert!(error.cause.contains("cut short"), "{error}");
}

/// The notes on the list `parts`.
fn notes(parts: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("parts.csv");
    std::fs::write(&path, parts).unwrap();
    let order = Order {
        files: vec![path.display().to_string()],
        ..Order::default()
    };
    let files = order.import().unwrap().origin.files;
    let notes: Vec<_> = files.into_iter().flat_map(|file| file.notes).collect();
    notes.join("\n")
}

#[test]
fn a_size_has_mixed_fractions_only_with_a_unit() {
    let bare = "name,size\na,23 5/8 x 12";
    assert_same(
        "container = { shape = 'ball', radius = 99 }\n",
        bare,
        "{ name = 'a', shape = 'box', size = [23, '5/8', 12] }",
    );
    assert!(notes(bare).contains("three numbers (1)"));
    let stated = "name,count,Size (in)\nside,3,24 x 23 5/8";
    assert_same(SHEET, stated, SIDES);
    assert_eq!(notes(stated), "");
}

#[test]
fn a_title_is_not_taken_for_the_header() {
    assert_same(
        SHEET,
        "Job,Part,Qty,L,W\nradius\n2",
        "{ shape = 'ball', radius = 2 }",
    );
    for parts in [
        "Name\nPart;Qty;L;W\nside;3;609,6;600,075",
        "Size\nPart,Qty,L,W\nside,3,609.6,600.075",
    ] {
        assert_same(SHEET, parts, SIDES);
    }
}
