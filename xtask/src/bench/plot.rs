//! Plots with a logarithmic y axis.

use svg::Document;
use svg::node::element::{Circle, Line, Polyline, Rectangle, Text};
use xtask::row::Point;

const COLOURS: [&str; 8] = [
    "#2f7ab8", "#e08a1e", "#34995e", "#8a62c2", "#c9475a", "#23a3a3", "#8c6a48", "#66727f",
];
const SIZE: [f64; 2] = [880.0, 340.0];
/// The plotted area: left, right, bottom, top.
const AREA: [f64; 4] = [70.0, 540.0, 295.0, 35.0];

/// An axis from one round value to another.
struct Axis {
    ticks: Vec<f64>,
    logarithmic: bool,
    pixels: [f64; 2],
}

impl Axis {
    fn new(
        values: impl Iterator<Item = f64> + Clone,
        always_logarithmic: bool,
        pixels: [f64; 2],
    ) -> Self {
        let least = values.clone().fold(f64::INFINITY, f64::min);
        let greatest = values.fold(f64::NEG_INFINITY, f64::max);
        let logarithmic = always_logarithmic || (least > 0.0 && greatest > 50.0 * least);
        let [least, greatest] =
            [least, greatest].map(|value| if logarithmic { value.log10() } else { value });
        let steps = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0].into_iter();
        let step = steps
            .chain([(greatest - least) / 8.0])
            .find(|step| greatest - least <= 8.0 * step)
            .unwrap_or(1.0);
        let first = (least / step).floor() as i32;
        let ticks = (first..=((greatest / step).ceil() as i32).max(first + 1))
            .map(|tick| f64::from(tick) * step);
        Self {
            ticks: ticks.collect(),
            logarithmic,
            pixels,
        }
    }

    fn tick_at(&self, tick: f64) -> f64 {
        let fraction = (tick - self.ticks[0]) / (self.ticks[self.ticks.len() - 1] - self.ticks[0]);
        (self.pixels[0] + fraction * (self.pixels[1] - self.pixels[0])).round()
    }

    fn at(&self, value: f64) -> f64 {
        self.tick_at(if self.logarithmic {
            value.log10()
        } else {
            value
        })
    }

    fn label(&self, tick: f64) -> String {
        match self.logarithmic {
            true if (-3.0..=5.0).contains(&tick) => 10_f64.powi(tick as i32).to_string(),
            true => format!("1e{tick}"),
            false => format!("{tick:.0}"),
        }
    }
}

/// `None` when there are too few points to be worth a plot.
pub fn draw(title: &str, points: &[&Point]) -> Option<String> {
    let points: Vec<&Point> = points
        .iter()
        .copied()
        .filter(|point| point.y > 0.0 && point.y.is_finite())
        .collect();
    let sample = points.get(1)?;
    let [left, right, bottom, top] = AREA;
    let across = Axis::new(points.iter().map(|point| point.x), false, [left, right]);
    let upward = Axis::new(points.iter().map(|point| point.y), true, [bottom, top]);
    let text = |words: &str, x: f64, y: f64, anchor: &str| {
        Text::new(words)
            .set("x", x)
            .set("y", y)
            .set("text-anchor", anchor)
    };
    let rule = |[x1, y1, x2, y2]: [f64; 4]| {
        Line::new()
            .set("x1", x1)
            .set("y1", y1)
            .set("x2", x2)
            .set("y2", y2)
            .set("stroke", "#dde1e6")
    };

    let mut plot = Document::new()
        .set("width", SIZE[0])
        .set("height", SIZE[1])
        .set("font-family", "DejaVu Sans, Verdana, sans-serif")
        .set("font-size", 12)
        .add(
            Rectangle::new()
                .set("width", SIZE[0])
                .set("height", SIZE[1])
                .set("fill", "#fff"),
        )
        .add(text(title, left, 20.0, "start").set("font-size", 14))
        .add(text(
            &sample.x_label,
            left.midpoint(right),
            bottom + 36.0,
            "middle",
        ))
        .add(
            text(&sample.y_label, -bottom.midpoint(top), 16.0, "middle")
                .set("transform", "rotate(-90)"),
        );
    for &tick in &across.ticks {
        let x = across.tick_at(tick);
        plot = plot.add(rule([x, top, x, bottom])).add(text(
            &across.label(tick),
            x,
            bottom + 17.0,
            "middle",
        ));
    }
    for &tick in &upward.ticks {
        let y = upward.tick_at(tick);
        plot = plot.add(rule([left, y, right, y])).add(text(
            &upward.label(tick),
            left - 6.0,
            y + 4.0,
            "end",
        ));
    }
    let mut names: Vec<&str> = points.iter().map(|point| point.series.as_str()).collect();
    names.sort_unstable();
    names.dedup();
    for (index, (name, colour)) in names
        .into_iter()
        .zip(COLOURS.into_iter().cycle())
        .enumerate()
    {
        let members = points.iter().filter(|point| point.series == name);
        let mut line: Vec<(f64, f64)> = members
            .map(|point| (across.at(point.x), upward.at(point.y)))
            .collect();
        line.sort_by(|a, b| a.0.total_cmp(&b.0));
        let dot = |(x, y): (f64, f64)| {
            Circle::new()
                .set("cx", x)
                .set("cy", y)
                .set("r", 3)
                .set("fill", colour)
        };
        let key = top + 8.0 + 18.0 * index as f64;
        let joined = Polyline::new()
            .set("points", line.clone())
            .set("fill", "none")
            .set("stroke", colour)
            .set("stroke-opacity", 0.4);
        plot = line
            .into_iter()
            .map(dot)
            .fold(plot.add(joined), Document::add);
        plot = plot
            .add(dot((right + 18.0, key)))
            .add(text(name, right + 27.0, key + 4.0, "start"));
    }
    Some(format!("{plot}\n"))
}
