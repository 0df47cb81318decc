//! The properties that say whether and how an element is drawn, from attributes and from CSS.

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::Paint;

use crate::error::Outcome;
use crate::limits::Budget;

#[derive(Clone, Copy)]
pub(super) struct Style<'d> {
    fill: &'d str,
    stroke: &'d str,
    colour: &'d str,
    pub is_visible: bool,
    pub font_size: f64,
    /// 0 for the start of a text, 1 for its middle and 2 for its end.
    pub anchor: i16,
    /// These are not inherited.
    pub is_displayed: bool,
    pub is_clipped: bool,
    /// By CSS or by a `transform-origin`, neither of which is followed.
    pub is_moved: bool,
}

pub(super) struct Styles<'d> {
    sheet: StyleSheet<'d>,
    budget: Budget,
}

impl<'d> Style<'d> {
    pub(super) const INITIAL: Self = Self {
        fill: "black",
        stroke: "none",
        colour: "black",
        is_visible: true,
        font_size: 16.0,
        anchor: 0,
        is_displayed: true,
        is_clipped: false,
        is_moved: false,
    };

    fn set(&mut self, name: &str, value: &'d str, inherited_size: f64) {
        match (name, value.trim()) {
            (_, "inherit") => {}
            ("fill", paint) => self.fill = paint,
            ("stroke", paint) => self.stroke = paint,
            ("color", colour) => self.colour = colour,
            ("visibility", word) => self.is_visible = word == "visible",
            ("display", word) => self.is_displayed = word != "none",
            ("opacity", amount) => self.is_displayed &= amount.parse() != Ok(0.0_f64),
            ("clip-path" | "mask", word) => self.is_clipped |= word != "none",
            ("transform-origin", place) => self.is_moved |= !matches!(place, "0 0" | "0px 0px"),
            ("text-anchor", word) => {
                self.anchor = i16::from(word == "middle") + 2 * i16::from(word == "end")
            }
            ("font-size", size) => {
                let pixels = |size| super::viewport::pixels(size, inherited_size, inherited_size);
                self.font_size = size.parse().map_or(self.font_size, pixels);
            }
            _ => {}
        }
    }

    /// The colour of its line, or else of its fill. `None` if it has neither.
    pub(super) fn ink(&self) -> Option<[u8; 3]> {
        let paint = [self.stroke, self.fill]
            .into_iter()
            .find(|paint| *paint != "none")?;
        let paint = if paint == "currentColor" {
            self.colour
        } else {
            paint
        };
        Some(match Paint::from_str(paint) {
            Ok(Paint::Color(colour)) => [colour.red, colour.green, colour.blue],
            _ => [0; 3],
        })
    }

    /// Such a shape is closed to the eye, even if its path is not.
    pub(super) fn is_only_filled(&self) -> bool {
        self.stroke == "none"
    }
}

impl<'d> Styles<'d> {
    pub(super) fn new(document: &'d Document) -> Self {
        let mut sheet = StyleSheet::new();
        for style in document
            .descendants()
            .filter(|node| node.has_tag_name("style"))
        {
            // Parsed apart, since `parse_more` sorts all the rules each time.
            let texts = style
                .children()
                .filter_map(|child| child.text().filter(|_| child.is_text()));
            sheet
                .rules
                .extend(texts.flat_map(|text| StyleSheet::parse(text).rules));
        }
        sheet
            .rules
            .sort_by_cached_key(|rule| rule.selector.specificity());
        let budget = Budget::default();
        Self { sheet, budget }
    }

    pub(super) fn of(&self, node: Node<'d, '_>, inherited: &Style<'d>) -> Outcome<Style<'d>> {
        let mut style = Style {
            is_displayed: true,
            is_clipped: false,
            is_moved: false,
            ..*inherited
        };
        for attribute in node
            .attributes()
            .filter(|attribute| attribute.namespace().is_none())
        {
            style.set(attribute.name(), attribute.value(), inherited.font_size);
        }
        let element = Element(node, &self.budget);
        let rules = self
            .sheet
            .rules
            .iter()
            .filter(|rule| rule.selector.matches(&element));
        let own = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let mut declarations: Vec<_> = rules
            .flat_map(|rule| rule.declarations.iter().copied())
            .chain(own)
            .collect();
        declarations.sort_by_key(|declaration| declaration.important);
        self.budget
            .spend(self.sheet.rules.len() + declarations.len())?;
        declarations
            .iter()
            .for_each(|one| style.set(one.name, one.value, inherited.font_size));
        style.is_moved |= declarations
            .iter()
            .any(|one| one.name == "transform" && one.value.trim() != "none");
        Ok(style)
    }
}

/// Selectors backtrack, so each step up the tree is paid for.
struct Element<'e, 'i>(Node<'e, 'i>, &'e Budget);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.1.spend(1).ok()?;
        Some(Self(self.0.parent_element()?, self.1))
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.1.spend(1).ok()?;
        Some(Self(self.0.prev_sibling_element()?, self.1))
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.has_tag_name(name)
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0
            .attribute(name)
            .is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
