//! The layer and colour of an entity, by which a cutter picks its power or its tool.

/// The layer of a cut file that holds the sheet's outline.
pub(crate) const SHEET_LAYER: &str = "GEOST_SHEET";

/// The layer of a cut file that holds the names of the parts.
pub(crate) const LABEL_LAYER: &str = "GEOST_LABELS";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Colour {
    /// From AutoCAD's palette.
    Index(u8),
    Rgb([u8; 3]),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pen {
    pub layer: String,
    pub layer_colour: Colour,
    /// `None` is the layer's.
    pub colour: Option<Colour>,
    pub is_dashed: bool,
}

impl Pen {
    pub(crate) fn on(layer: &str, layer_colour: Colour) -> Self {
        Self {
            layer: layer.to_owned(),
            layer_colour,
            colour: None,
            is_dashed: false,
        }
    }
}

impl Colour {
    /// Black on paper, white on a screen.
    pub(crate) const PLAIN: Self = Self::Index(7);

    pub(crate) fn rgb(self) -> [u8; 3] {
        match self {
            Self::Rgb(rgb) => rgb,
            Self::Index(index @ 1..=6) => hue(f64::from(index - 1) * 60.0, 1.0, 255.0),
            Self::Index(0 | 7) => [0; 3],
            Self::Index(8) => [128; 3],
            Self::Index(9) => [192; 3],
            Self::Index(index @ 250..) => {
                [[51, 80, 105, 130, 190, 255][usize::from(index - 250)]; 3]
            }
            Self::Index(index) => {
                let value = [255.0, 204.0, 153.0, 127.0, 76.0][usize::from(index % 10 / 2)];
                let saturation = if index % 2 == 0 { 1.0 } else { 0.5 };
                hue(f64::from(index / 10 - 1) * 15.0, saturation, value)
            }
        }
    }

    /// The nearest of the palette.
    pub(crate) fn index(self) -> u8 {
        let Self::Index(index) = self else {
            let gap = |index: &u8| {
                let channels = Self::Index(*index).rgb().into_iter().zip(self.rgb());
                (channels.map(|(ours, theirs)| u32::from(ours.abs_diff(theirs)).pow(2)))
                    .sum::<u32>()
            };
            return (1..=255).min_by_key(gap).unwrap_or(7);
        };
        index
    }
}

fn hue(degrees: f64, saturation: f64, value: f64) -> [u8; 3] {
    [5.0, 3.0, 1.0].map(|offset| {
        let sector = (offset + degrees / 60.0) % 6.0;
        (value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
    })
}
