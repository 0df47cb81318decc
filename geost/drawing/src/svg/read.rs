//! Walks the elements of an SVG file, with each `use` expanded.

use std::collections::HashMap;
use std::sync::Arc;

use roxmltree::{Node, NodeId};
use svgtypes::LengthListParser;

use super::style::{Style, Styles};
use super::viewport::{Measured, pixels};
use super::{shapes, xml};
use crate::entity::{Entity, Form, Sketch};
use crate::error::{DrawingError, Outcome};
use crate::geometry::{Affine, Point};
use crate::limits::{refuse_depth, refuse_entities};
use crate::notes::Notes;
use crate::options::Options;
use crate::pen::{Colour, Pen};
use crate::text::Text;

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
pub(super) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// The height of a capital, as a share of the font's size.
pub(super) const CAPITAL: f64 = 0.7;

pub(crate) fn read(bytes: &[u8], options: &Options, notes: &mut Notes) -> Outcome<Sketch> {
    let text = xml::decode(bytes);
    let document = xml::parse(&text)?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(DrawingError::damaged("this is XML, but not SVG"));
    }
    let scope = Scope {
        map: Affine::IDENTITY,
        viewport: Point::ZERO,
        style: Style::INITIAL,
        layer: "0",
        depth: 0,
    };
    let (map, viewport) = scope.measured(root).page(options, notes)?;
    let named = document
        .descendants()
        .rev()
        .filter_map(|node| Some((node.attribute("id")?, node)));
    let mut reader = Reader {
        ids: named.collect(),
        styles: Styles::new(&document),
        options,
        notes,
        pens: HashMap::new(),
        entities: Vec::new(),
    };
    refuse_entities(reader.weigh(root, 0, &mut HashMap::new())?)?;
    reader.visit(
        root,
        Scope {
            map,
            viewport,
            ..scope
        },
        None,
    )?;
    Ok(Sketch {
        entities: reader.entities,
        to_file: Affine::scale(map.x.x.recip(), map.y.y.recip()),
    })
}

/// What an element hands down.
#[derive(Clone, Copy)]
struct Scope<'d> {
    map: Affine,
    viewport: Point,
    style: Style<'d>,
    layer: &'d str,
    depth: usize,
}

impl Scope<'_> {
    fn measured<'d, 'i>(&self, node: Node<'d, 'i>) -> Measured<'d, 'i> {
        let (viewport, font_size) = (self.viewport, self.style.font_size);
        Measured {
            node,
            viewport,
            font_size,
        }
    }
}

struct Reader<'r, 'd, 'i> {
    ids: HashMap<&'d str, Node<'d, 'i>>,
    styles: Styles<'d>,
    options: &'r Options,
    notes: &'r mut Notes,
    pens: HashMap<(&'d str, [u8; 3]), Arc<Pen>>,
    entities: Vec<Entity>,
}

fn is_ours(node: &Node) -> bool {
    node.is_element() && node.tag_name().namespace().is_none_or(|space| space == SVG)
}

/// Inkscape marks its layers. Illustrator and CorelDRAW save theirs as named groups at the top.
fn layer_name<'d>(node: Node<'d, '_>, depth: usize) -> Option<&'d str> {
    let is_marked = node.attribute((INKSCAPE, "groupmode")) == Some("layer");
    let name = node
        .attribute((INKSCAPE, "label"))
        .or(node.attribute("data-name"))
        .or(node.attribute("id"));
    name.filter(|_| node.has_tag_name("g") && (is_marked || depth == 1))
}

impl<'d, 'i> Reader<'_, 'd, 'i> {
    /// What a `use` refers to, if that is in this file.
    fn target(&self, node: Node) -> Option<Node<'d, 'i>> {
        let reference = node.attribute((XLINK, "href")).or(node.attribute("href"));
        let id = reference
            .filter(|_| node.has_tag_name("use"))?
            .trim()
            .strip_prefix('#')?;
        self.ids.get(id).copied()
    }

    /// How much an element expands to, found before any is expanded. One that is being weighed
    /// has `None`.
    fn weigh(
        &self,
        node: Node,
        depth: usize,
        known: &mut HashMap<NodeId, Option<usize>>,
    ) -> Outcome<usize> {
        /// About the bytes of one point in a path.
        const POINT_BYTES: usize = 16;
        refuse_depth(depth)?;
        let id = node.attribute("id");
        if let Some(weight) = id.and_then(|_| known.get(&node.id())) {
            let cause = || format!("the element `{}` includes itself", id.unwrap_or_default());
            return weight.ok_or_else(|| DrawingError::damaged(cause()));
        }
        known.extend(id.map(|_| (node.id(), None)));
        let values = node
            .attributes()
            .filter(|one| one.name() != "href")
            .map(|one| one.value().len());
        let texts = node
            .children()
            .filter_map(|child| child.text().filter(|_| child.is_text()));
        let mut weight = 1
            + (values.chain(texts.map(str::len)).sum::<usize>() + node.children().count())
                / POINT_BYTES;
        for child in node.children().filter(is_ours).chain(self.target(node)) {
            weight = weight.saturating_add(self.weigh(child, depth + 1, known)?);
        }
        known.extend(id.map(|_| (node.id(), Some(weight))));
        Ok(weight)
    }

    /// `user` is the `use` that led here.
    fn visit(
        &mut self,
        node: Node<'d, 'i>,
        mut scope: Scope<'d>,
        user: Option<Measured>,
    ) -> Outcome<()> {
        refuse_depth(scope.depth)?;
        let name = node.tag_name().name();
        let is_container =
            matches!(name, "svg" | "g" | "a" | "switch") || (name == "symbol" && user.is_some());
        if matches!(name, "image" | "foreignObject" | "flowRoot") {
            self.notes.tally(&format!("ignored <{name}> elements"), 1);
        }
        if !(is_container || matches!(name, "use" | "text") || shapes::NAMES.contains(&name)) {
            return Ok(());
        }
        let layer = layer_name(node, scope.depth);
        scope.layer = layer.unwrap_or(scope.layer);
        scope.style = self.styles.of(node, &scope.style)?;
        if !scope.style.is_displayed && !layer.is_some_and(|layer| self.options.names(layer)) {
            let what = layer.map_or("hidden elements".to_owned(), |layer| {
                format!("the hidden layer `{layer}`")
            });
            self.notes.tally(&format!("ignored {what}"), 1);
            return Ok(());
        }
        self.notes.tally(
            "ignored clipping paths and masks, and kept all that they hide",
            scope.style.is_clipped.into(),
        );
        self.notes.tally(
            "ignored transforms in CSS and `transform-origin`, so check sizes and places",
            scope.style.is_moved.into(),
        );
        let element = scope.measured(node);
        scope.map = scope.map * element.transform()?;
        scope.depth += 1;
        match name {
            "use" => self.follow(&element, scope),
            "text" => self.text(node, scope),
            _ if is_container => self.children(&element, scope, user),
            _ => {
                let forms = shapes::forms(&element, scope.style.is_only_filled())?;
                self.draw(forms, &scope);
                Ok(())
            }
        }
    }

    fn follow(&mut self, element: &Measured, mut scope: Scope<'d>) -> Outcome<()> {
        let Some(target) = self.target(element.node) else {
            self.notes.tally(
                "ignored <use> elements that refer to nothing, or to another file",
                1,
            );
            return Ok(());
        };
        scope.map = scope.map * Affine::shift(element.point("x", "y")?);
        self.visit(target, scope, Some(*element))
    }

    fn children(
        &mut self,
        element: &Measured<'d, 'i>,
        mut scope: Scope<'d>,
        user: Option<Measured>,
    ) -> Outcome<()> {
        let (node, name) = (element.node, element.node.tag_name().name());
        if matches!(name, "svg" | "symbol") && scope.depth > 1 {
            let side = |name, whole| {
                let given = user.map(|user| user.length(name)).transpose()?.flatten();
                Ok(given.or(element.length(name)?).unwrap_or(whole))
            };
            let size = Point::new(
                side("width", scope.viewport.x)?,
                side("height", scope.viewport.y)?,
            );
            let view;
            (view, scope.viewport) = element.view(size)?;
            scope.map = scope.map * Affine::shift(element.point("x", "y")?) * view;
        }
        let children = node
            .children()
            .filter(|child| is_ours(child) && !child.has_attribute("requiredExtensions"));
        let is_drawn =
            |child: &Node| !matches!(child.tag_name().name(), "title" | "desc" | "metadata");
        let count = if name == "switch" { 1 } else { usize::MAX };
        children
            .filter(is_drawn)
            .take(count)
            .try_for_each(|child| self.visit(child, scope, None))
    }

    /// A line for the text, and another for each span that has a place of its own.
    fn text(&mut self, node: Node<'d, 'i>, scope: Scope<'d>) -> Outcome<()> {
        let mut lines = Vec::<(Point, Scope, String)>::new();
        for inner in node.descendants() {
            let first = |name| {
                let length = LengthListParser::from(inner.attribute(name)?)
                    .next()?
                    .ok()?;
                Some(pixels(length, scope.viewport.x, scope.style.font_size))
            };
            let last = lines.last().map_or(Point::ZERO, |line| line.0);
            if inner == node || first("x").or(first("y")).is_some() {
                let style = if inner == node {
                    scope.style
                } else {
                    self.styles.of(inner, &scope.style)?
                };
                let at = Point::new(
                    first("x").unwrap_or(last.x),
                    first("y").unwrap_or(last.y) + first("dy").unwrap_or(0.0),
                );
                lines.push((at, Scope { style, ..scope }, String::new()));
            } else if let (true, Some(line)) = (inner.is_text(), lines.last_mut()) {
                line.2 += inner.text().unwrap_or_default();
            }
        }
        for (at, scope, words) in lines.iter().filter(|line| !line.2.trim().is_empty()) {
            let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
            let mut text = Text::line(
                &words,
                *at,
                CAPITAL * scope.style.font_size,
                scope.style.anchor,
            );
            text.up = -text.up;
            self.draw(vec![Form::Text(Box::new(text))], scope);
        }
        Ok(())
    }

    fn draw(&mut self, forms: Vec<Form>, scope: &Scope<'d>) {
        let Some(ink) = scope.style.ink().filter(|_| scope.style.is_visible) else {
            return self.notes.tally("ignored hidden elements", 1);
        };
        let pen = self.pens.entry((scope.layer, ink)).or_insert_with(|| {
            let colour = (ink != [0; 3]).then_some(Colour::Rgb(ink));
            Arc::new(Pen {
                colour,
                ..Pen::on(scope.layer, Colour::PLAIN)
            })
        });
        self.entities.extend(forms.iter().map(|form| Entity {
            form: form.mapped(&scope.map),
            pen: pen.clone(),
        }));
    }
}
