//! What the pictures hold.

use geost::{CheckOptions, Layout, Problem, PruneOptions, picture};

fn drawn(problem: &str, layout: &str) -> String {
    let (problem, layout): (Problem, Layout) = (problem.parse().unwrap(), layout.parse().unwrap());
    let report = geost::check(&problem, &layout, &CheckOptions::default()).unwrap();
    let picture = picture::layout(&problem, &layout, &report.violations);
    assert!(
        !picture.contains("NaN") && !picture.contains("inf"),
        "{picture}"
    );
    picture
}

const NO_PLACEMENTS: &str = r#"{"placements": []}"#;

#[test]
fn a_disc_is_drawn_where_it_is_with_y_upward() {
    let picture = drawn(
        r#"container = { shape = "box", size = [8, 4] }
           object = [{ shape = "ball", radius = 1, at = [2, 1] }]"#,
        NO_PLACEMENTS,
    );
    assert!(
        picture.contains(r#"cx="200" cy="300""#) && picture.contains(r#"r="100""#),
        "{picture}"
    );
}

#[test]
fn arcs_stay_arcs() {
    let picture = drawn(
        r#"container = { shape = "box", size = [8, 4] }
           object = [{ shape = "polygon", points = [[-1, 0], [1, 0, 1]], at = [2, 1] }]"#,
        NO_PLACEMENTS,
    );
    assert!(
        picture.contains("M0 0L200 0A99.98 99.98 0 0 1 0 0Z"),
        "{picture}"
    );
}

#[test]
fn names_stay_text() {
    let picture = drawn(
        r#"container = { shape = "box", size = [8, 4] }
           object = [{ name = "<script>&\u001b", shape = "ball", radius = 1, at = [2, 1] }]"#,
        NO_PLACEMENTS,
    );
    assert!(picture.contains("&lt;script&gt;&amp;\u{fffd}"), "{picture}");
    assert!(!picture.contains("<script") && !picture.contains('\u{1b}'));
}

#[test]
fn only_a_violation_is_drawn_in_red() {
    let problem = r#"container = { shape = "box", size = [8, 4] }
                     object = [{ name = "a", shape = "ball", radius = 1, count = 2 }]"#;
    let is_marked = |x: f64| {
        drawn(problem, &format!("object,copy,x,y\na,0,1,1\na,1,{x},1")).contains("#f0625a")
    };
    assert!(is_marked(2.9) && !is_marked(3.0));
}

#[test]
fn each_interval_of_time_has_a_frame() {
    let picture = drawn(
        r#"container = { shape = "box", size = [8, 4] }
           object = [{ name = "a", shape = "ball", radius = 1, count = 3, start = [0, 9], duration = 0.2 }]"#,
        "object,copy,x,y,start\na,0,1,1,0.1\na,1,1,1,0.3\na,2,4,1,0.4",
    );
    let captions: Vec<_> = picture
        .split(['>', '<'])
        .filter(|text| text.starts_with("time "))
        .collect();
    assert_eq!(
        captions,
        [
            "time 0.1 to 0.3",
            "time 0.3 to 0.4",
            "time 0.4 to 0.5",
            "time 0.5 to 0.6"
        ]
    );
}

#[test]
fn in_space_the_nearer_object_is_painted_later() {
    let picture = drawn(
        r#"container = { shape = "box", size = [9, 9, 9] }
           object = [{ name = "bead", shape = "ball", radius = 0.5, at = [1, 3, 4] },
                     { name = "wall", shape = "box", size = [9, 1, 9], at = [0, 4, 0] }]"#,
        NO_PLACEMENTS,
    );
    let painted: Vec<_> = picture
        .split("<title>")
        .skip(1)
        .map(|rest| &rest.trim()[..4])
        .collect();
    assert_eq!(painted, ["wall", "bead", "bead", "wall"]);
}

#[test]
fn any_number_of_dimensions_is_drawn() {
    for size in ["[8]", "[8, 4, 4, 4]"] {
        let at = size.replace(['8', '4'], "2");
        let problem = format!(
            "container = {{ shape = 'box', size = {size} }}\nobject = [{{ name = 'bead', shape = 'ball', radius = 1, at = {at} }}]"
        );
        assert!(drawn(&problem, NO_PLACEMENTS).contains("<title>"));
    }
}

#[test]
fn a_sweep_shows_its_forbidden_boxes_and_strips() {
    let problem: Problem = r#"rules = ["x^2 + y^2 >= 2", "x^2 + (y - 2)^2 >= 2"]
                              unknowns = { x = [0, inf], y = [0, 2] }"#
        .parse()
        .unwrap();
    let mut options = PruneOptions::default();
    options.trace = true;
    let picture = picture::sweep(&geost::prune(&problem, &options).unwrap());
    assert_eq!(picture.matches("forbidden by").count(), 2, "{picture}");
    assert!(picture.matches("<rect").count() > 8 && !picture.contains("NaN"));
}
