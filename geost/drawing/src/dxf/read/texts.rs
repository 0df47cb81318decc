//! `TEXT`, `MTEXT` and attributes.

use dxfscan::entity::{Attrib, MText};

use super::Reader;
use crate::dxf::forms::flat;
use crate::dxf::lettering;
use crate::entity::Form;
use crate::geometry::{Affine, Point};
use crate::text::{Layout, Text};

impl Reader<'_, '_> {
    fn font(&self, name: &[u8]) -> Option<(String, String)> {
        let style = self.file.style_by_name(name)?;
        Some((self.decode(name), self.decode(style.primary_font_file)))
    }

    pub(super) fn line(&self, text: &dxfscan::entity::Text) -> Form {
        let (coded, heading) = (
            self.decode(text.value),
            Point::bearing(text.rotation) * text.height,
        );
        let sign = |flag: i16| {
            if text.text_generation_flags & flag == 0 {
                1.0
            } else {
                -1.0
            }
        };
        let is_aligned = (text.h_justify, text.v_justify) != (0, 0);
        Form::Text(Box::new(Text {
            plain: lettering::plain_line(&coded),
            coded: Some(coded),
            anchor: flat(if is_aligned {
                text.second_alignment_point
            } else {
                text.insertion_point
            }),
            start: flat(text.insertion_point),
            along: heading
                * (sign(2)
                    * if text.width_factor > 0.0 {
                        text.width_factor
                    } else {
                        1.0
                    }),
            up: heading.left() * sign(4),
            layout: Layout::Line {
                across: text.h_justify,
                upright: text.v_justify,
            },
            style: self.font(text.style_name),
        }))
    }

    pub(super) fn paragraph(&self, text: &MText, frame: &Affine) -> Form {
        let coded = self.decode(&[&text.extended_text.concat(), text.text].concat());
        let heading = match flat(text.x_axis_direction).unit() {
            Point::ZERO => frame.vector(Point::bearing(text.rotation_angle)),
            heading => heading,
        };
        Form::Text(Box::new(Text {
            plain: lettering::plain_paragraph(&coded),
            coded: Some(coded),
            anchor: flat(text.insertion_point),
            start: flat(text.insertion_point),
            along: heading * text.height,
            up: heading.left() * (text.height * frame.hand()),
            layout: Layout::Paragraph {
                attachment: text.attachment_point.clamp(1, 9),
                width: if text.height > 0.0 {
                    text.reference_rect_width / text.height
                } else {
                    0.0
                },
            },
            style: self.font(text.style_name),
        }))
    }
}

pub(super) fn as_text<'d>(attribute: &Attrib<'d>) -> dxfscan::entity::Text<'d> {
    dxfscan::entity::Text {
        value: attribute.value,
        insertion_point: attribute.location,
        second_alignment_point: attribute.second_alignment_point,
        height: attribute.height,
        rotation: attribute.rotation,
        width_factor: attribute.width_factor,
        style_name: attribute.style_name,
        h_justify: attribute.h_justify,
        v_justify: attribute.v_justify,
        text_generation_flags: attribute.text_generation_flags,
        ..Default::default()
    }
}
