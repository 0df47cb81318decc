//! Arranges the frames of a layout on a page, with a heading, a legend and the violations.

use geost_check::Violation;
use geost_collide::{Aabb, Point};
use geost_model::{InspectProblem, Problem};
use svg::node::element::Element;

use super::canvas::{
    ALARM, Build, Canvas, FAINT_INK, INK, LETTER_WIDTH, MARGIN, circle, figure, group, px,
    shortened, text,
};
use super::plan::PlanView;
use super::scene::{Figure, Scene, colour};

use super::space::SpaceView;
use super::view::View;
use crate::tuning::{MOST_COLUMNS, MOST_FRAMES, MOST_LEGEND_ENTRIES, MOST_VIOLATIONS_LISTED};

const WIDTH: f64 = 840.0;
const NARROWEST: f64 = 480.0;
const TALLEST_FRAME: f64 = 600.0;

struct Viewport<'v> {
    view: &'v dyn View,
    interval: Option<[f64; 2]>,
    caption: String,
}

pub(super) fn draw(scene: &Scene<'_>) -> String {
    let mut canvas = Canvas::new(WIDTH);
    if scene.container.is_some() || !scene.figures.is_empty() {
        draw_frames(scene, &mut canvas);
    } else {
        canvas.line(&scene.heading, 15.0, INK);
    }
    finish(
        canvas,
        scene.problem,
        std::slice::from_ref(scene),
        scene.violations,
    )
}

/// Every container in a frame of its own, all at one scale.
pub(super) fn draw_stock(
    problem: &Problem,
    scenes: &[Scene<'_>],
    violations: &[Violation],
) -> String {
    let mut canvas = Canvas::new(WIDTH);
    let is_spatial = problem.dimensions() == 3;
    let extents: Vec<_> = scenes.iter().map(Scene::extent).collect();
    let largest = (extents.iter()).fold(Point::default(), |all, own| all.zip(own.size(), f64::max));
    let columns = columns(
        scenes.len().max(1),
        Aabb::new(Point::default(), largest),
        is_spatial,
    );
    let width = (WIDTH - MARGIN) / columns as f64 - MARGIN;
    for (row, extents) in scenes.chunks(columns).zip(extents.chunks(columns)) {
        let mut tallest: f64 = 0.0;
        for (column, (scene, &extent)) in row.iter().zip(extents).enumerate() {
            let view: Box<dyn View> = if is_spatial {
                let room =
                    [width, TALLEST_FRAME].map(|side| side * extent.diagonal() / largest.length());
                Box::new(SpaceView::new(scene, extent, room, false, &mut canvas))
            } else {
                let scale = (width / largest.x).min(TALLEST_FRAME / largest.y);
                let room = [0, 1].map(|axis| scale * extent.size()[axis]);
                Box::new(PlanView::new(scene, extent, room, &mut canvas))
            };
            let frame = Viewport {
                view: &*view,
                interval: None,
                caption: shortened(&scene.heading, (width / (12.0 * LETTER_WIDTH)) as usize),
            };
            frame.add_to(
                &mut canvas,
                scene,
                MARGIN + column as f64 * (width + MARGIN),
            );
            tallest = tallest.max(frame.height());
        }
        canvas.top += tallest + MARGIN * 0.75;
    }
    finish(canvas, problem, scenes, violations)
}

/// Adds the legend and the violations.
fn finish(
    mut canvas: Canvas,
    problem: &Problem,
    scenes: &[Scene<'_>],
    violations: &[Violation],
) -> String {
    if problem.dimensions() > 3 {
        canvas.line(
            &format!(
                "The shadow of {} dimensions on the first two.",
                problem.dimensions()
            ),
            12.0,
            FAINT_INK,
        );
    }
    if problem.objects().len() <= MOST_LEGEND_ENTRIES {
        let mut placed = vec![0; problem.objects().len()];
        (scenes.iter().flat_map(|scene| &scene.figures))
            .for_each(|figure| placed[problem.items()[figure.item].object] += 1);
        canvas.legend(problem.objects().iter().zip(placed).enumerate().map(
            |(index, (object, placed))| {
                let words = match (placed, object.copies()) {
                    (1, 1) => object.name().to_owned(),
                    (placed, count) if placed == count => format!("{} × {count}", object.name()),
                    (placed, count) => format!("{}: {placed} of {count}", object.name()),
                };
                (colour(problem, index).hex(), words)
            },
        ));
    }
    for violation in violations.iter().take(MOST_VIOLATIONS_LISTED) {
        canvas.line(&violation.message, 12.0, ALARM);
    }
    if let Some(more @ 1..) = violations.len().checked_sub(MOST_VIOLATIONS_LISTED) {
        canvas.line(&format!("and {more} more"), 12.0, ALARM);
    }
    canvas.finish()
}

fn draw_frames(scene: &Scene<'_>, canvas: &mut Canvas) {
    let (extent, intervals) = (scene.extent(), scene.intervals());
    let is_spatial = scene.problem.dimensions() == 3;
    let count = if intervals.is_empty() {
        1 + usize::from(is_spatial)
    } else {
        intervals.len().min(MOST_FRAMES)
    };
    let columns = columns(count, extent, is_spatial);
    let room = [(WIDTH - MARGIN) / columns as f64 - MARGIN, TALLEST_FRAME];

    let views: Vec<(Box<dyn View>, &str)> = if is_spatial {
        let sides = [(false, "from the front"), (true, "from behind")];
        let view = |(behind, caption)| {
            (
                Box::new(SpaceView::new(scene, extent, room, behind, canvas)) as Box<dyn View>,
                caption,
            )
        };
        sides
            .into_iter()
            .take(if intervals.is_empty() { 2 } else { 1 })
            .map(view)
            .collect()
    } else {
        vec![(Box::new(PlanView::new(scene, extent, room, canvas)), "")]
    };
    let frames: Vec<Viewport<'_>> = if intervals.is_empty() {
        views
            .iter()
            .map(|(view, caption)| Viewport {
                view: &**view,
                interval: None,
                caption: (*caption).to_owned(),
            })
            .collect()
    } else {
        let frame = |&[from, to]: &[f64; 2]| Viewport {
            view: &*views[0].0,
            interval: Some([from, to]),
            caption: format!("time {} to {}", figure(from), figure(to)),
        };
        intervals.iter().take(MOST_FRAMES).map(frame).collect()
    };

    let [width, _] = views[0].0.size();
    let used = columns as f64 * (width + MARGIN) + MARGIN;
    canvas.width = used.max(if scene.violations.is_empty() {
        NARROWEST
    } else {
        WIDTH
    });
    if !scene.heading.is_empty() {
        canvas.line(&scene.heading, 15.0, INK);
        canvas.top += 4.0;
    }
    for row in frames.chunks(columns) {
        for (column, frame) in row.iter().enumerate() {
            frame.add_to(canvas, scene, MARGIN + column as f64 * (width + MARGIN));
        }
        canvas.top += row[0].height() + MARGIN * 0.75;
    }
    if let Some(more @ 1..) = intervals.len().checked_sub(MOST_FRAMES) {
        canvas.line(
            &format!("{more} later intervals are not shown."),
            12.0,
            FAINT_INK,
        );
    }
}

/// The number of columns that makes the page about half as tall as it is wide.
fn columns(frames: usize, extent: Aabb, is_spatial: bool) -> usize {
    let aspect = if is_spatial {
        1.0
    } else {
        extent.size().y / extent.size().x
    };
    ((2.0 * frames as f64 * aspect).sqrt().ceil() as usize).clamp(1, frames.min(MOST_COLUMNS))
}

impl Viewport<'_> {
    fn caption_height(&self) -> f64 {
        if self.caption.is_empty() { 0.0 } else { 20.0 }
    }

    fn height(&self) -> f64 {
        self.caption_height() + self.view.size()[1]
    }

    /// Puts it in the row that begins at the top of what is free of the canvas.
    fn add_to(&self, canvas: &mut Canvas, scene: &Scene<'_>, left: f64) {
        if !self.caption.is_empty() {
            canvas
                .add(text([left, canvas.top + 12.0], 12.0, &self.caption).with("fill", FAINT_INK));
        }
        let top = canvas.top + self.caption_height();
        let shift = format!("translate({} {})", px(left), px(top));
        canvas.add(self.draw(scene).with("transform", shift));
    }

    fn draw(&self, scene: &Scene<'_>) -> Element {
        let is_present = |figure: &&Figure| match (self.interval, figure.span) {
            (Some([from, to]), Some([start, end])) => (start..end).contains(&from.midpoint(to)),
            _ => true,
        };
        let figures: Vec<&Figure> = scene.figures.iter().filter(is_present).collect();
        let is_shown = |copy: &geost_model::CopyOf| {
            let item = scene.problem.item_named(&copy.object, copy.copy);
            item.is_some_and(|item| {
                figures
                    .binary_search_by_key(&item, |figure| figure.item)
                    .is_ok()
            })
        };
        let mut marks = group()
            .with("fill", "none")
            .with("stroke", ALARM)
            .with("stroke-width", 2.5);
        for violation in scene
            .violations
            .iter()
            .filter(|violation| violation.objects.iter().all(is_shown))
        {
            if let Some(point) = &violation.point {
                marks = marks.holding(circle(self.view.project(Point::of(point)), 7.0));
            }
        }
        group().holding(self.view.draw(&figures)).holding(marks)
    }
}
