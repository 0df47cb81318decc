//! The boxes of a paving, or their shadow on the first two axes.

use std::fmt::Write;

use geost_expr::Interval;
use geost_system::Paving;
use svg::node::element::Element;

use super::canvas::{
    Build, Canvas, Colour, FAINT_INK, INK, MARGIN, figure, group, path, px, rectangle, shortened,
    text,
};

const WIDTH: f64 = 680.0;
/// The most pixels along a side of a panel.
const SIDE: f64 = 560.0;
/// Room for the figures on the axes.
const GUTTER: [f64; 2] = [84.0, 40.0];
const UNDECIDED: &str = "#e08a1e";
/// An inner box gets an outline if it has so many pixels each way.
const OUTLINED: f64 = 3.0;
const MOST_PANELS: usize = 12;

pub(super) fn draw(paving: &Paving) -> String {
    let mut canvas = Canvas::new(WIDTH);
    let (inner, undecided) = (figure(paving.inner_volume), figure(paving.undecided_volume));
    let heading = format!(
        "{}: inner volume {inner}, undecided {undecided}",
        paving.status
    );
    canvas.line(&heading, 15.0, INK);
    canvas.top += 8.0;
    let place = paving
        .axes()
        .iter()
        .position(|axis| axis.is_label() && axis.name() == "container");
    let container = |sides: &[Interval]| place.map(|index| sides[index].lo() as usize);
    let all = || paving.inner().chain(paving.undecided());
    let containers: std::collections::BTreeSet<_> = all().map(container).collect();
    let is_shadow = paving.axes().len() > 2 + usize::from(place.is_some());
    for &number in containers.iter().take(MOST_PANELS) {
        if let Some(number) = number {
            canvas.line(&format!("container {number}"), 12.0, FAINT_INK);
        }
        let is_here = |sides: &&[Interval]| container(sides) == number;
        let panel = Panel::around(all().filter(is_here));
        let (inner, undecided) = (
            paving.inner().filter(is_here),
            paving.undecided().filter(is_here),
        );
        let shift = format!("translate({} {})", px(GUTTER[0]), px(canvas.top));
        let drawn = panel
            .draw(inner, undecided, is_shadow)
            .holding(panel.frame(paving));
        canvas.add(drawn.with("transform", shift));
        canvas.top += panel.size[1] + GUTTER[1] + MARGIN / 2.0;
    }
    canvas.legend([
        (
            Colour::nth(0).hex(),
            format!("inner: {} boxes", paving.inner().len()),
        ),
        (
            UNDECIDED.to_owned(),
            format!("undecided: {} boxes", paving.undecided().len()),
        ),
        ("#fff".to_owned(), "no solution".to_owned()),
    ]);
    if is_shadow {
        let hidden: Vec<_> = paving.axes()[2..].iter().map(|axis| axis.name()).collect();
        canvas.line(
            &format!("Projected along {}.", hidden.join(", ")),
            12.0,
            FAINT_INK,
        );
    }
    if let Some(more @ 1..) = containers.len().checked_sub(MOST_PANELS) {
        canvas.line(
            &format!("{more} more containers are not shown."),
            12.0,
            FAINT_INK,
        );
    }
    canvas.finish()
}

struct Panel {
    window: [[f64; 2]; 2],
    /// In whole pixels.
    size: [f64; 2],
}

impl Panel {
    fn around<'b>(boxes: impl Iterator<Item = &'b [Interval]> + Clone) -> Self {
        let window = [0, 1].map(|axis| window(boxes.clone().filter_map(|sides| sides.get(axis))));
        let [width, height] = window.map(|[lower, upper]| upper - lower);
        let aspect = match boxes.clone().next() {
            Some([_]) => 0.08,
            _ => (height / width).clamp(0.15, 3.0),
        };
        let size = [SIDE / aspect.max(1.0), SIDE * aspect.min(1.0)].map(f64::round);
        Self { window, size }
    }

    /// The pixels from and to which a box reaches, across and down.
    fn extent(&self, sides: &[Interval]) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| {
            let [lower, upper] = self.window[axis];
            let share = |value: f64| ((value - lower) / (upper - lower)).clamp(0.0, 1.0);
            let side = sides.get(axis).unwrap_or(&Interval::ENTIRE);
            let (from, to) = (share(side.lo()), share(side.hi()));
            [[from, to], [1.0 - to, 1.0 - from]][axis].map(|share| share * self.size[axis])
        })
    }

    /// Every pixel that a box touches, as runs. Its length so does not grow with the boxes.
    fn cover<'b>(&self, boxes: impl Iterator<Item = &'b [Interval]>) -> Element {
        let [columns, rows] = self.size.map(|pixels| pixels as usize);
        // Summed over all that is above and to the left, these count the boxes on a pixel.
        let mut corners = vec![vec![0_i64; columns + 1]; rows + 1];
        for sides in boxes {
            let pixels = |[from, to]: [f64; 2], count: usize| {
                let first = (from as usize).min(count - 1);
                [first, (to.ceil() as usize).clamp(first + 1, count)]
            };
            let [across, down] = self.extent(sides);
            let ([left, right], [top, bottom]) = (pixels(across, columns), pixels(down, rows));
            for (row, sign) in [(top, 1), (bottom, -1)] {
                corners[row][left] += sign;
                corners[row][right] -= sign;
            }
        }
        let (mut data, mut above) = (String::new(), vec![0; columns + 1]);
        for (row, corners) in corners.iter().enumerate() {
            let (mut count, mut start) = (0, 0);
            for (column, (sum, corner)) in above.iter_mut().zip(corners).enumerate() {
                *sum += corner;
                match (count, count + *sum) {
                    (0, _) => start = column,
                    (_, 0) => _ = write!(data, "M{start} {row}H{column}v1H{start}Z"),
                    _ => {}
                }
                count += *sum;
            }
        }
        path(data).with("shape-rendering", "crispEdges")
    }

    fn draw<'b>(
        &self,
        inner: impl Iterator<Item = &'b [Interval]> + Clone,
        undecided: impl Iterator<Item = &'b [Interval]>,
        is_shadow: bool,
    ) -> Element {
        let filled = self.cover(inner.clone()).with("fill", Colour::nth(0).hex());
        let doubtful = self.cover(undecided).with("fill", UNDECIDED);
        // One inner box above a point puts it in the shadow, whatever else is there.
        if is_shadow {
            return group().holding(doubtful).holding(filled);
        }
        let mut data = String::new();
        for [[left, right], [top, bottom]] in inner.map(|sides| self.extent(sides)) {
            if (right - left).min(bottom - top) >= OUTLINED {
                let [left, right, top, bottom] = [left, right, top, bottom].map(px);
                _ = write!(data, "M{left} {top}H{right}V{bottom}H{left}Z");
            }
        }
        let outlines = path(data)
            .with("fill", "none")
            .with("stroke", INK)
            .with("stroke-width", 0.3);
        group().holding(filled).holding(outlines).holding(doubtful)
    }

    /// The border, with the name and the ends of each axis.
    fn frame(&self, paving: &Paving) -> Element {
        let [width, height] = self.size;
        let border = rectangle([0.0; 2], self.size)
            .with("fill", "none")
            .with("stroke", FAINT_INK);
        let places = [
            (
                "middle",
                [
                    [0.0, height + 16.0],
                    [width, height + 16.0],
                    [width / 2.0, height + 20.0],
                ],
            ),
            (
                "end",
                [[-6.0, height], [-6.0, 9.0], [-6.0, height / 2.0 + 4.0]],
            ),
        ];
        let mut frame = group().holding(border);
        for ((axis, ends), (anchor, [low, high, middle])) in
            paving.axes().iter().zip(self.window).zip(places)
        {
            let marks = group()
                .holding(text(low, 11.0, &figure(ends[0])))
                .holding(text(high, 11.0, &figure(ends[1])))
                .holding(text(middle, 13.0, &shortened(axis.name(), 9)));
            frame = frame.holding(marks.with("text-anchor", anchor));
        }
        frame
    }
}

/// A stretch with round ends that holds every moderate end of the sides.
fn window<'b>(sides: impl Iterator<Item = &'b Interval>) -> [f64; 2] {
    let ends = sides
        .flat_map(|side| [side.lo(), side.hi()])
        .filter(|end| end.abs() < 1e150);
    let hull = ends.fold(Interval::EMPTY, |hull, end| {
        hull.hull(&Interval::point(end))
    });
    let hull = hull.non_empty().unwrap_or(Interval::ZERO);
    if hull.width() <= (1e-12 * hull.mag()).max(1e-150) {
        let reach = hull.mag().max(1.0);
        return [hull.lo() - reach, hull.hi() + reach];
    }
    let unit = 10_f64.powf((hull.width() / 4.0).log10().floor());
    // A hair beyond a round number is not worth another unit.
    [
        (hull.lo() / unit + 0.01).floor() * unit,
        (hull.hi() / unit - 0.01).ceil() * unit,
    ]
}
