//! A page of SVG: elements, text, colours and a legend.

use svg::Node;
use svg::node::element::Element;

pub(super) const INK: &str = "#26323f";
pub(super) const FAINT_INK: &str = "#66727f";
pub(super) const ALARM: &str = "#d21f26";
pub(super) const FLOOR: &str = "#f4f1ea";
pub(super) const MARGIN: f64 = 20.0;

/// About how wide a letter is, in units of the font's size.
pub(super) const LETTER_WIDTH: f64 = 0.62;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colour([u8; 3]);

impl Colour {
    pub(super) const OBSTACLE: Self = Self([150, 156, 163]);
    pub(super) const WALL: Self = Self([214, 208, 194]);
    pub(super) const VIOLATING: Self = Self([240, 98, 90]);

    /// No entry is red, which is kept for violations.
    pub(super) fn nth(index: usize) -> Self {
        const PALETTE: [[u8; 3]; 10] = [
            [116, 173, 219],
            [245, 185, 104],
            [130, 199, 154],
            [185, 160, 220],
            [240, 220, 120],
            [112, 203, 203],
            [226, 166, 200],
            [190, 204, 116],
            [200, 166, 136],
            [150, 164, 226],
        ];
        Self(PALETTE[index % PALETTE.len()])
    }

    pub(super) fn lit(self, brightness: f64) -> Self {
        Self(
            self.0
                .map(|channel| (f64::from(channel) * brightness) as u8),
        )
    }

    pub(super) fn hex(self) -> String {
        let [red, green, blue] = self.0;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

/// A length on the page, to a hundredth of a pixel.
pub(super) fn px(value: f64) -> String {
    let value = if value.is_nan() {
        0.0
    } else {
        value.clamp(-1e9, 1e9)
    };
    ((value * 100.0).round() / 100.0 + 0.0).to_string()
}

/// A measure of the problem, to six digits.
pub(super) fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// Path data of a closed polygon.
pub(super) fn closed_path(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let points: Vec<_> = points
        .into_iter()
        .map(|[x, y]| format!("{} {}", px(x), px(y)))
        .collect();
    format!("M{}Z", points.join(" "))
}

/// Chained construction for any element.
pub(super) trait Build: Sized {
    fn with(self, name: &str, value: impl Into<svg::node::Value>) -> Self;
    fn holding(self, child: impl Into<Box<dyn Node>>) -> Self;

    fn placed(self, lengths: &[(&str, f64)]) -> Self {
        lengths.iter().fold(self, |element, &(name, length)| {
            element.with(name, px(length))
        })
    }
}

impl Build for Element {
    fn with(mut self, name: &str, value: impl Into<svg::node::Value>) -> Self {
        self.assign(name, value);
        self
    }

    fn holding(mut self, child: impl Into<Box<dyn Node>>) -> Self {
        self.append(child);
        self
    }
}

pub(super) fn group() -> Element {
    Element::new("g")
}

pub(super) fn path(data: String) -> Element {
    Element::new("path").with("d", data)
}

pub(super) fn circle([x, y]: [f64; 2], radius: f64) -> Element {
    Element::new("circle").placed(&[("cx", x), ("cy", y), ("r", radius)])
}

pub(super) fn rectangle([x, y]: [f64; 2], [width, height]: [f64; 2]) -> Element {
    Element::new("rect").placed(&[("x", x), ("y", y), ("width", width), ("height", height)])
}

/// Text content. The library escapes markup; XML has no way at all to hold a control character.
fn content(text: &str) -> svg::node::Text {
    let is_barred = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    svg::node::Text::new(text.replace(is_barred, "\u{fffd}"))
}

pub(super) fn text([x, y]: [f64; 2], size: f64, words: &str) -> Element {
    Element::new("text")
        .placed(&[("x", x), ("y", y), ("font-size", size)])
        .holding(content(words))
}

pub(super) fn tooltip(words: &str) -> Element {
    Element::new("title").holding(content(words))
}

/// `words`, cut to about `letters`.
pub(super) fn shortened(words: &str, letters: usize) -> String {
    match words.char_indices().nth(letters) {
        Some((end, _)) => format!("{}…", &words[..end]),
        None => words.to_owned(),
    }
}

/// A page of fixed width that grows downward.
pub(super) struct Canvas {
    pub width: f64,
    /// Where the next block goes.
    pub top: f64,
    definitions: Element,
    defined: usize,
    body: Element,
}

impl Canvas {
    pub(super) fn new(width: f64) -> Self {
        let body = group()
            .with("font-family", "DejaVu Sans, Verdana, sans-serif")
            .with("fill", INK);
        Self {
            width,
            top: MARGIN,
            definitions: Element::new("defs"),
            defined: 0,
            body,
        }
    }

    pub(super) fn add(&mut self, element: Element) {
        self.body.append(element);
    }

    /// Keeps an element for later use, and returns the reference to it.
    pub(super) fn define(&mut self, element: Element) -> String {
        self.defined += 1;
        self.definitions
            .append(element.with("id", format!("d{}", self.defined)));
        format!("#d{}", self.defined)
    }

    /// Adds one line of text across the page.
    pub(super) fn line(&mut self, words: &str, size: f64, colour: &str) {
        let letters = (self.width - 2.0 * MARGIN) / (size * 0.55);
        let line = text(
            [MARGIN, self.top + size],
            size,
            &shortened(words, letters as usize),
        );
        self.add(line.with("fill", colour));
        self.top += size * 1.5;
    }

    /// Adds swatches, each a fill and what it stands for, in as many rows as they need.
    pub(super) fn legend(&mut self, entries: impl IntoIterator<Item = (String, String)>) {
        const SIZE: f64 = 12.0;
        let mut left = MARGIN;
        for (fill, words) in entries {
            let words = shortened(&words, 60);
            let width = SIZE * (3.0 + LETTER_WIDTH * words.chars().count() as f64);
            if left > MARGIN && left + width > self.width {
                (left, self.top) = (MARGIN, self.top + SIZE * 1.7);
            }
            let swatch = rectangle([left, self.top], [SIZE; 2]).with("fill", fill);
            self.add(swatch.with("stroke", INK).with("stroke-width", 0.6));
            self.add(text(
                [left + SIZE * 1.5, self.top + SIZE * 0.88],
                SIZE,
                &words,
            ));
            left += width;
        }
        if left > MARGIN {
            self.top += SIZE * 1.7;
        }
    }

    pub(super) fn finish(self) -> String {
        let size = [self.width, self.top + MARGIN / 2.0].map(f64::ceil);
        let document = svg::Document::new()
            .set("width", size[0])
            .set("height", size[1])
            .set("viewBox", (0, 0, size[0], size[1]))
            .add(self.definitions)
            .add(rectangle([0.0; 2], size).with("fill", "#fff"))
            .add(self.body);
        format!("{document}\n")
    }
}
