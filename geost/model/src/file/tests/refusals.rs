use super::assert_refused;
use crate::Problem;
use crate::file::FileFault;

const BOX: &str = "container = { shape = 'box', size = [9, 9] }\n";

#[test]
fn a_bad_object_is_refused_at_its_fault() {
    for (keys, marked, cause) in [
        (
            "shape = 'ball'\nraduis = 1",
            "raduis",
            "did you mean `radius`?",
        ),
        (
            "shape = 'ball'\nradius = 1\nqty = 2",
            "qty",
            "did you mean `count`?",
        ),
        ("shape = 'elipse'", "'elipse'", "did you mean `ellipse`?"),
        ("radius = 1", "[[object]]", "`shape` is missing"),
        (
            "shape = 'ball'",
            "[[object]]",
            "needs `radius` or `diameter`",
        ),
        (
            "shape = 'ball'\nradius = 1\nRadius = 2",
            "Radius",
            "given twice",
        ),
        (
            "shape = 'ball'\nradius = 1\ndiameter = 2",
            "diameter",
            "not both",
        ),
        (
            "shape = 'ball'\nradius = 1\nsize = [1, 1]",
            "size",
            "has no `size`",
        ),
        (
            "shape = 'ball'\nradius = 1\noffset = [1, 1]",
            "offset",
            "unknown key",
        ),
        (
            "shape = 'ball'\nradius = 1\nclearance = 1",
            "clearance",
            "above the first [table]",
        ),
        ("shape = 'ball'\nradius = nan", "nan", "NaN"),
        ("shape = 'ball'\nradius = '-NaN'", "'-NaN'", "NaN"),
        ("shape = 'ball'\nradius = inf", "inf", "finite"),
        ("shape = 'ball'\nradius = true", "true", "expected a number"),
        ("shape = 'ball'\nradius = 2024-01-02", "2024-01-02", "date"),
        (
            "shape = 'ball'\ndiameter = -2",
            "-2",
            "object1.diameter: must not be negative",
        ),
        (
            "shape = 'ball'\nradius = 'sqr(2) + sqirt(2)'",
            "sqirt",
            "unknown function",
        ),
        (
            "shape = 'ball'\nradius = 1\ncount = 2.5",
            "2.5",
            "whole number",
        ),
        (
            "shape = 'ball'\nradius = 1\ncount = -1",
            "-1",
            "whole number",
        ),
        (
            "shape = 'ball'\nradius = 1\nstart = 3",
            "3",
            "needs a `duration`",
        ),
        (
            "shape = 'ball'\nradius = 1\nduration = 3",
            "3",
            "needs a `start`",
        ),
        (
            "shape = 'ball'\nradius = 1\nangle = 3\nrotate = 'free'",
            "angle",
            "not both",
        ),
        (
            "shape = 'ball'\nradius = 1\nrotate = 90",
            "90",
            "a list of degrees",
        ),
        (
            "shape = 'ball'\nradius = 1\nwithin = [[0, 1], [2]]",
            "[2]",
            "[lower, upper]",
        ),
        (
            "shape = 'ball'\nradius = 1\nwithin = []",
            "[]",
            "[lower, upper]",
        ),
        (
            "shape = 'ball'\nradius = 1\nrotation = [[1]]",
            "[[1]]",
            "24 axis-aligned turns",
        ),
        (
            "shape = 'ball'\nvariants = []",
            "shape",
            "inside each variant",
        ),
        (
            "shape = 'box'\nsize = [1, 2, 3]",
            "[1, 2, 3]",
            "mixed dimensions",
        ),
        (
            "shape = 'box'\nsize = [1, 0]",
            "0",
            "size[1]: must be positive",
        ),
        (
            "shape = 'box'\nsize = [2, 2]\nholes = [{ shape = 'ball', radius = -7 }]",
            "-7",
            "holes[0].radius",
        ),
    ] {
        assert_refused(
            format!("{BOX}[[object]]\n{keys}").parse::<Problem>(),
            marked,
            cause,
        );
    }
}

#[test]
fn a_bad_setting_is_refused_at_its_fault() {
    for (text, marked, cause) in [
        ("format = 2\nnovelty = 1", "2", "reads format 1, not 2"),
        ("minimise = 'x'", "minimise", "did you mean `minimize`?"),
        ("minimize = 'x'\nmaximize = 'x'", "maximize", "not both"),
        (
            "maximize = 'placed'\nunknowns.placed = [0, 1]",
            "'placed'",
            "rename the unknown",
        ),
        ("unknowns.x = [2, 1]", "[2, 1]", "above the upper end"),
        (
            "[unknowns]\nx = [0, 1]\nrules = ['x > 0']",
            "rules",
            "above the first [table]",
        ),
        (
            "rules = ['1 < 2', 'wide > 1']\nunknowns.width = [0, 1]",
            "'wide > 1'",
            "did you mean `width`?",
        ),
        ("rules = ['''\n1 < $''']", "$", "unexpected character"),
        (
            "rules = [\"1 <\\t$\"]",
            "\"1 <\\t$\"",
            "unexpected character",
        ),
        ("objects = 'parts.csv'", "'parts.csv'", "read from a file"),
        (r#"{"margin": 1, "margin": 2}"#, "\"margin\"", "given twice"),
        (r#"{"margin": NaN}"#, "N", "NaN"),
        (r#"{"margin": 1,}"#, "}", "trailing comma"),
        (
            r#"{"rules": ["\ud83d"]}"#,
            r#""\ud83d""#,
            "half of a Unicode character",
        ),
        (r#"{"rules": [""#, "", "ends before"),
    ] {
        assert_refused(text.parse::<Problem>(), marked, cause);
    }
}

#[test]
fn a_decimal_comma_is_named_wherever_it_stands() {
    for text in [
        "margin = 1,5",
        "margin = '1,5'",
        "rules = ['x < 1,5']",
        "container = { shape = 'ball', radius = 1,5 }",
        "container = { shape = 'box', size = [1,5, 2,5] }",
        "container = { shape = 'polygon', points = [[0, 0], [1,5, 0], [0, 1]] }",
        r#"{"margin": 1,5}"#,
        r#"{"unknowns": {"x": [0, 1,5]}}"#,
    ] {
        let error = text.parse::<Problem>().unwrap_err();
        assert!(error.cause.contains("decimal comma"), "{text}: {error}");
    }
}

#[test]
fn an_error_counts_characters_and_shows_no_control_sequence() {
    let error = "{\r\n\"rules\": \"ü\", \"\\u001b[2J\u{9b}\": 1}"
        .parse::<Problem>()
        .unwrap_err();
    assert_eq!(error.fault, FileFault::Key);
    assert!(
        error
            .to_string()
            .starts_with(r"<problem>:2:15: unknown key `\u{1b}[2J\u{9b}`"),
        "{error}"
    );
    assert!(!error.location.unwrap().excerpt.contains(char::is_control));
}

#[test]
fn what_toml_refuses_is_refused() {
    let read = |number: &str| format!("unknowns.x = [{number}, inf]").parse::<crate::Problem>();
    for number in [
        "1_0-3", "1_0+3", "1_0*3", "1_0/3", "1_0^2", "1_0pi", "1_0(3)", "1_0.5-3", "0x", "0b1_2",
        "01", "1_",
    ] {
        assert_eq!(
            read(number).unwrap_err().fault,
            crate::file::FileFault::Syntax,
            "{number}"
        );
    }
    for number in [
        "1_0",
        "-0",
        "+1_0.2_5e-0_3",
        "1E5",
        "0xf_F",
        "0o7",
        "0b1_0",
        "-inf",
    ] {
        assert!(read(number).is_ok(), "{number}");
    }
    // A long file is parsed in pieces, each of which is TOML.
    let ball = "shape = 'ball', radius = 1, at = [0, 0]";
    let (remark, table) = ("#".repeat(70_000), ball.replacen(", ", "\n", 2));
    let text = |first: &str| format!("{first}\n{remark}\n[[object]]\nname = 'b'\n{table}");
    assert!(
        text(&format!("object = [{{ {ball} }}]"))
            .parse::<crate::Problem>()
            .is_err()
    );
    assert!(
        text(&format!("[[ object ]]\n{table}"))
            .parse::<crate::Problem>()
            .is_ok()
    );
}

#[test]
fn a_name_that_counts_for_nothing_in_a_measure_need_only_exist() {
    let read = |measure: &str, idle: &str| {
        let text = measure.replace('@', idle);
        format!(
            "unknowns.w = [1, 2]
            container = {{ shape = 'box', size = [9, 9] }}
            {text}"
        )
        .parse::<crate::Problem>()
        .map(|problem| crate::fingerprint::of(&problem))
    };
    let part = |keys: &str| format!("object = [{{ name = 'a', {keys} }}]");
    let ball = |keys: &str| part(&format!("shape = 'ball', radius = 1, {keys}"));
    for measure in [
        part("shape = 'ball', radius = '1@'"),
        part("shape = 'box', size = [1, '2@']"),
        part("shape = 'formula', inside = 'x@ <= 1', bounds = [[0, '2@'], [0, 2]]"),
        ball("at = [0, '1@']"),
        ball("within = [[0, '1@'], [0, 1]]"),
        ball("grid = '1@'"),
        ball("rotate = [0, '90@']"),
        ball("start = [0, '1@'], duration = '1@'"),
        format!("maximize = 'placed'\n{}", ball("value = '2@'")),
        format!("clearance = '1@'\nmargin = '1@'\n{}", ball("count = 1")),
        format!("unknowns.v = [0, '1@']\n{}", ball("count = 1")),
    ] {
        let plain = read(&measure, "").unwrap();
        for idle in [" + 0*w", " + 0*sin(a.x)", " + (w^0 - 1)"] {
            assert_eq!(read(&measure, idle).unwrap(), plain, "{measure} {idle}");
        }
        for (wrong, name) in [(" + 0*(w + zz)", "`zz`"), (" + 0*b.x", "`b.x`")] {
            let cause = read(&measure, wrong).unwrap_err().to_string();
            assert!(cause.contains(name), "{cause}");
        }
        // It is defined only for some `w`, so it is no constant.
        assert!(read(&measure, " + 0*sqrt(w)").is_err(), "{measure}");
    }
}
