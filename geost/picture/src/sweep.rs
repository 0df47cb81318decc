//! Forbidden boxes and the strips that they remove, after Figure 1 of the paper.

use geost_propagate::{Pruned, Trace, TraceKind};
use svg::node::element::Element;

use super::canvas::{
    ALARM, Build, Canvas, Colour, FAINT_INK, INK, MARGIN, figure, group, path, px, rectangle,
    shortened, text,
};
use crate::tuning::MOST_PANELS;

const WIDTH: f64 = 840.0;
/// Room for the figures on the axes.
const GUTTER: [f64; 2] = [64.0, 40.0];

pub(super) fn draw(pruned: &Pruned) -> String {
    let mut canvas = Canvas::new(WIDTH);
    if pruned.infeasible {
        canvas.line(
            &format!(
                "Infeasible: {}",
                pruned.message.as_deref().unwrap_or("a domain is empty")
            ),
            13.0,
            ALARM,
        );
    }
    let mut traces: Vec<&Trace> = pruned
        .traces
        .iter()
        .filter(|trace| !trace.before.is_empty())
        .collect();
    if traces.iter().any(|trace| !trace.boxes.is_empty()) {
        traces.retain(|trace| !trace.boxes.is_empty());
    } else {
        canvas.line(
            "The sweep found no forbidden box at the ends of these domains.",
            13.0,
            INK,
        );
    }
    let lines = path("M0 7L7 0M-1 1L1 -1M6 8L8 6".to_owned())
        .with("stroke", INK)
        .with("stroke-width", 0.7)
        .with("stroke-opacity", 0.6);
    let hatching = Element::new("pattern")
        .with("patternUnits", "userSpaceOnUse")
        .placed(&[("width", 7.0), ("height", 7.0)]);
    let hatching = format!("url({})", canvas.define(hatching.holding(lines)));

    let shown = &traces[..traces.len().min(MOST_PANELS)];
    let mut constraints: Vec<&str> = Vec::new();
    let columns = shown.len().clamp(1, 2);
    let room = (WIDTH - MARGIN) / columns as f64 - MARGIN;
    for row in shown.chunks(columns) {
        let mut tallest: f64 = 0.0;
        for (column, trace) in row.iter().enumerate() {
            let panel = Panel::new(trace, room - GUTTER[0]);
            let shift = format!(
                "translate({} {})",
                px(MARGIN + column as f64 * (room + MARGIN) + GUTTER[0]),
                px(canvas.top + 6.0)
            );
            canvas.add(
                panel
                    .draw(&hatching, &mut constraints)
                    .with("transform", shift),
            );
            tallest = tallest.max(panel.size[1]);
        }
        canvas.top += tallest + GUTTER[1] + MARGIN;
    }
    let forbidden = constraints.iter().take(10).enumerate();
    let forbidden =
        forbidden.map(|(index, words)| (Colour::nth(index).hex(), format!("forbidden by {words}")));
    canvas.legend(forbidden.chain([
        (hatching, "removed".to_owned()),
        ("#fff".to_owned(), "left".to_owned()),
    ]));
    if let Some(more @ 1..) = traces.len().checked_sub(MOST_PANELS) {
        canvas.line(
            &format!("{more} more groups of variables are not shown."),
            12.0,
            FAINT_INK,
        );
    }
    canvas.finish()
}

/// The first two variables of one group.
struct Panel<'t> {
    trace: &'t Trace,
    window: [[f64; 2]; 2],
    size: [f64; 2],
}

impl<'t> Panel<'t> {
    fn new(trace: &'t Trace, width: f64) -> Self {
        let window = [0, 1].map(|axis| window(trace, axis));
        let aspect = (window[1][1] - window[1][0]) / (window[0][1] - window[0][0]);
        let size = match trace.before.len() {
            1 => [width, 48.0],
            _ => {
                let aspect = if aspect.is_nan() {
                    1.0
                } else {
                    aspect.clamp(0.3, 1.2)
                };
                let width = width.min(480.0 / aspect);
                [width, width * aspect]
            }
        };
        Self {
            trace,
            window,
            size,
        }
    }

    fn to_page(&self, axis: usize, value: f64) -> f64 {
        let [lower, upper] = self.window[axis];
        let fraction = ((value - lower) / (upper - lower)).clamp(0.0, 1.0);
        self.size[axis] * if axis == 0 { fraction } else { 1.0 - fraction }
    }

    fn block(&self, sides: &[[f64; 2]]) -> Element {
        let span = |axis: usize| {
            let ends = sides
                .get(axis)
                .unwrap_or(&self.window[axis])
                .map(|end| self.to_page(axis, end));
            // A single value, as on a grid, must still show.
            (ends[0].min(ends[1]), (ends[1] - ends[0]).abs().max(0.6))
        };
        let ((x, width), (y, height)) = (span(0), span(1));
        rectangle([x, y], [width, height])
    }

    fn draw(&self, hatching: &str, constraints: &mut Vec<&'t str>) -> Element {
        let trace = self.trace;
        let mut boxes = group()
            .with("stroke", INK)
            .with("stroke-width", 0.4)
            .with("fill-opacity", 0.8);
        let mut strips = group().with("fill", hatching);
        for step in &trace.boxes {
            if let TraceKind::Forbidden(index) = step.kind {
                let words = trace
                    .constraints
                    .get(index)
                    .map_or("a constraint", String::as_str);
                let rank = constraints
                    .iter()
                    .position(|known| *known == words)
                    .unwrap_or_else(|| {
                        constraints.push(words);
                        constraints.len() - 1
                    });
                boxes = boxes.holding(
                    self.block(&step.sides)
                        .with("fill", Colour::nth(rank).hex()),
                );
            } else if (2..step.sides.len()).all(|axis| {
                trace
                    .after
                    .as_ref()
                    .is_none_or(|after| covers(step.sides[axis], after[axis]))
            }) {
                strips = strips.holding(self.block(&step.sides));
            }
        }
        let border = |sides: &[[f64; 2]], width: f64| {
            self.block(sides)
                .with("fill", "none")
                .with("stroke", INK)
                .with("stroke-width", width)
        };
        let panel = group()
            .holding(boxes)
            .holding(strips)
            .holding(border(&trace.before, 1.0));
        let panel = trace
            .after
            .iter()
            .fold(panel, |panel, after| panel.holding(border(after, 2.2)));
        (0..trace.before.len().min(2)).fold(panel, |panel, axis| panel.holding(self.axis(axis)))
    }

    /// The name of an axis, and the ends of its domain: the new ones first, the old where there is room.
    fn axis(&self, axis: usize) -> Element {
        let [width, height] = self.size;
        let name = shortened(self.trace.axes.get(axis).map_or("", String::as_str), 24);
        let mut marks = match axis {
            0 => group().with("text-anchor", "middle").holding(text(
                [width / 2.0, height + 34.0],
                13.0,
                &name,
            )),
            _ => {
                let upright = text([-height / 2.0, 12.0 - GUTTER[0]], 13.0, &name)
                    .with("transform", "rotate(-90)");
                group()
                    .with("text-anchor", "end")
                    .holding(upright.with("text-anchor", "middle"))
            }
        };
        let mut taken: Vec<f64> = Vec::new();
        for value in self
            .trace
            .after
            .iter()
            .flat_map(|after| after[axis])
            .chain(self.trace.before[axis])
        {
            let at = self.to_page(axis, value);
            if taken
                .iter()
                .all(|other| (at - other).abs() > [52.0, 13.0][axis])
            {
                taken.push(at);
                marks = marks.holding(text(
                    [[at, height + 16.0], [-5.0, at + 4.0]][axis],
                    11.0,
                    &figure(value),
                ));
            }
        }
        marks
    }
}

fn covers(outer: [f64; 2], inner: [f64; 2]) -> bool {
    outer[0] <= inner[0] && inner[1] <= outer[1]
}

/// A finite, non-empty stretch of an axis that shows everything finite on it.
fn window(trace: &Trace, axis: usize) -> [f64; 2] {
    let Some(&[lower, upper]) = trace.before.get(axis) else {
        return [0.0, 1.0];
    };
    let is_moderate = |end: &f64| end.abs() < 1e150;
    if is_moderate(&lower) && is_moderate(&upper) && lower < upper {
        return [lower, upper];
    }
    let ends = trace
        .after
        .iter()
        .flat_map(|after| after[axis])
        .chain([lower, upper])
        .filter(is_moderate);
    let (least, greatest) = ends
        .fold(None, |span: Option<(f64, f64)>, end| {
            Some(span.map_or((end, end), |(a, b)| (a.min(end), b.max(end))))
        })
        .unwrap_or_default();
    let padding = if greatest > least {
        (greatest - least) / 3.0
    } else {
        least.abs().max(1.0)
    };
    [least - padding, greatest + padding]
}
