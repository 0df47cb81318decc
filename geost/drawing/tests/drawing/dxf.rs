use std::f64::consts::PI;

use geost_drawing::{Contour, CutFile, Options, Pose, Unit};

use crate::{assert_notes, assert_part, assert_refused, dxf, dxf_with, read};

const PLATE: &str = "0=LWPOLYLINE 70=1 10=0 20=0 10=100 20=0 10=100 20=50 10=0 20=50";

/// A slot of loose pieces in no order, one of them twice, with a line across it and a mirrored hole.
pub const SLOT: &str = "0=LINE 10=0 20=20 11=60 21=20  0=ARC 10=60 20=10 40=10 50=270 51=90
    0=LINE 10=60 20=0 11=0 21=0  0=ARC 10=0 20=10 40=10 50=90 51=270  0=LINE 10=0 20=0 11=60 21=0
    0=LINE 10=0 20=0 11=0 21=20  0=CIRCLE 10=-50 20=10 40=2 230=-1  0=TEXT 10=20 20=5 40=3 1=A7";

#[test]
fn loose_pieces_make_a_part_with_its_engraving() {
    let drawing = read(&dxf(SLOT));
    assert_part(&drawing.parts[0], 1, 1, 1200.0 + 96.0 * PI);
    assert_eq!(
        drawing.parts[0].holes,
        [Contour::Circle {
            centre: [60.0, 10.0],
            radius: 2.0
        }]
    );
    assert_notes(&drawing, &["drawn twice (1)", "kept lines", "kept texts"]);
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = dxf(SLOT);
    let mut binary = Vec::new();
    dxfbin::convert_all(clean.as_bytes(), &mut dxfbin::BinarySink::new(&mut binary)).unwrap();
    let wide = format!("\u{feff}{clean}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let texts = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        format!("\u{feff}999\nnote\n{clean}\u{1a}"),
        clean.replace("70\n4", " 70\n 4.0"),
    ];
    for bytes in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([binary, wide])
    {
        let drawing = geost_drawing::read(&bytes, &Options::default()).unwrap();
        assert_eq!(drawing.parts[0].outline, read(&clean).parts[0].outline);
        assert_eq!(drawing.notes, read(&clean).notes);
    }
}

#[test]
fn blocks_are_nested_arrayed_turned_and_stretched() {
    let blocks = format!(
        "0=SECTION 2=HEADER 9=$INSUNITS 70=5 0=ENDSEC 0=SECTION 2=BLOCKS
         0=BLOCK 2=hole 10=1 20=1 0=CIRCLE 10=1 20=1 40=1 0=ENDBLK
         0=BLOCK 2=plate {PLATE} 0=INSERT 2=HOLE 10=10 20=10 41=2 70=3 71=2 44=10 45=10 0=ENDBLK 0=ENDSEC"
    );
    let drawing = read(&dxf_with(
        &blocks,
        "0=INSERT 2=plate  0=INSERT 2=plate 10=300 50=33  0=INSERT 2=plate 20=200 41=-1",
    ));
    let mut parts = drawing.parts;
    parts.sort_by_key(|part| part.copies.len());
    let area = 100.0 * (5000.0 - 12.0 * PI);
    assert_part(&parts[0], 1, 6, area);
    assert_part(&parts[1], 2, 6, area);
}

#[test]
fn what_is_left_out_is_named() {
    let layers = "0=SECTION 2=TABLES 0=TABLE 2=LAYER 0=LAYER 2=ice 70=1 62=1 0=LAYER 2=dark 62=-1 0=ENDTAB 0=ENDSEC";
    let ring = "10=50 20=25 40=5";
    let drawing = read(&dxf_with(layers, &format!(
        "0=POLYLINE 70=1 0=VERTEX 10=0 20=0 0=VERTEX 10=100 20=0 0=VERTEX 10=100 20=50 0=VERTEX 10=0 20=50
         0=CIRCLE 8=ice {ring} 0=CIRCLE 8=dark {ring} 0=CIRCLE 67=1 {ring} 0=CIRCLE 8=Engrave {ring} 0=CIRCLE 6=CENTER2 {ring}
         0=HATCH 0=MULTILEADER 0=TEXT 10=900 20=0 1=note"
    )));
    assert_part(&drawing.parts[0], 1, 0, 5000.0);
    assert_notes(
        &drawing,
        &[
            "no unit",
            "`ice`",
            "`dark`",
            "paper space",
            "`Engrave`",
            "dashed",
            "HATCH",
            "MULTILEADER",
            "texts that lie within no part",
        ],
    );
}

#[test]
fn a_border_is_no_part() {
    let border = "0=LWPOLYLINE 70=1 10=-9 20=-9 10=411 20=-9 10=411 20=288 10=-9 20=288";
    let drawing = read(&dxf(&format!("{border} {PLATE} 0=CIRCLE 10=50 20=25 40=5")));
    assert_part(&drawing.parts[0], 1, 1, 5000.0 - 25.0 * PI);
    assert_notes(&drawing, &["as a border"]);
}

#[test]
fn an_open_outline_is_refused_with_the_join_that_closes_it() {
    let open = dxf(
        "0=LWPOLYLINE 10=0.25 20=0 10=100 20=0 10=100 20=50 10=0 20=50 10=0 20=0  0=CIRCLE 10=9 20=9 40=1",
    );
    assert_refused(&open, "open at (0, 0), with a gap of 0.25 mm; --join 0.26");
    let mut options = Options::default();
    options.join = Some(0.26);
    let drawing = geost_drawing::read(open.as_bytes(), &options).unwrap();
    assert_part(&drawing.parts[0], 1, 1, 5000.0 - PI);
}

#[test]
fn only_a_tiny_loop_is_forgiven() {
    let slip = "0=LWPOLYLINE 70=1 10=0 20=0 10=100.01 20=0 10=100 20=-0.01 10=100 20=50 10=0 20=50";
    assert_part(&read(&dxf(slip)).parts[0], 1, 0, 5000.0);
    assert_refused(
        &dxf("0=LWPOLYLINE 70=1 10=0 20=0 10=10 20=10 10=10 20=0 10=0 20=10"),
        "crosses itself at (5, 5)",
    );
}

#[test]
fn a_closed_spline_passes_through_its_fit_points() {
    let points = (0..48).map(|step| f64::from(step) * PI / 24.0);
    let points: String = points
        .map(|angle| format!(" 11={} 21={}", 10.0 * angle.cos(), 10.0 * angle.sin()))
        .collect();
    assert_part(
        &read(&dxf(&format!("0=SPLINE 70=1 71=3 {points}"))).parts[0],
        1,
        0,
        100.0 * PI,
    );
}

fn cut_file(part: &geost_drawing::Artwork) -> String {
    let mut sheet = CutFile::new(Unit::Millimetre);
    sheet.place(part, Pose::default(), "");
    sheet.to_dxf()
}

#[test]
fn each_copy_keeps_its_own_layers() {
    let drawing = read(&dxf(&format!(
        "{PLATE} 0=CIRCLE 8=A 10=20 20=25 40=5 0=CIRCLE 8=B 10=70 20=25 40=9
         0=LWPOLYLINE 70=1 10=200 20=0 10=300 20=0 10=300 20=50 10=200 20=50
         0=CIRCLE 8=B 10=220 20=25 40=5 0=CIRCLE 8=A 10=270 20=25 40=9"
    )));
    assert_part(&drawing.parts[0], 2, 2, 5000.0 - 106.0 * PI);
    let mut options = Options::default();
    options.layers = vec!["A".to_owned()];
    for (copy, radius) in drawing.parts[0].copies.iter().zip([5.0, 9.0]) {
        let again = geost_drawing::read(cut_file(copy).as_bytes(), &options).unwrap();
        assert_part(&again.parts[0], 1, 0, PI * radius * radius);
    }
}

#[test]
fn a_periodic_spline_is_cut_as_a_clamped_one() {
    let knots: String = (0..9).map(|knot| format!(" 40={knot}")).collect();
    let drawing = read(&dxf(&format!(
        "0=SPLINE 70=3 71=2 {knots} 10=0 20=0 10=60 20=0 10=60 20=60 10=0 20=60 10=0 20=0 10=60 20=0"
    )));
    assert_part(&drawing.parts[0], 1, 0, 3000.0);
    let file = cut_file(&drawing.parts[0].copies[0]);
    assert_part(&read(&file).parts[0], 1, 0, 3000.0);
    let lines = file.lines().map(str::trim);
    let lines: Vec<_> = lines
        .skip_while(|line| *line != "AcDbSpline")
        .skip(1)
        .collect();
    let knots = lines.chunks(2).filter(|group| group[0] == "40");
    let knots: Vec<f64> = knots
        .take(4)
        .map(|group| group[1].parse().unwrap())
        .collect();
    assert_eq!(knots, [0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn a_pocket_is_no_hole() {
    let drawing = read(&dxf(&format!(
        "{PLATE} 0=CIRCLE 8=POCKET_3mm 10=50 20=25 40=20 0=CIRCLE 10=50 20=25 40=5"
    )));
    assert_eq!(drawing.parts.len(), 1);
    assert_part(&drawing.parts[0], 1, 1, 5000.0 - 25.0 * PI);
    assert_notes(&drawing, &["`POCKET_3mm` for engraving"]);
}

#[test]
fn a_near_copy_on_another_layer_is_a_part_of_its_own() {
    for (layer, right, parts) in [("A", "300.0001", 1), ("B", "300", 1), ("B", "300.0001", 2)] {
        let drawing = read(&dxf(&format!(
            "0=LWPOLYLINE 8=A 70=1 10=0 20=0 10=100 20=0 10=100 20=50 10=0 20=50
             0=LWPOLYLINE 8={layer} 70=1 10=200 20=0 10={right} 20=0 10={right} 20=50 10=200 20=50"
        )));
        assert_eq!(drawing.parts.len(), parts, "{layer} {right}");
    }
}
