//! The steps of a certificate, as bytes. `docs/certificates.md` gives the format.

/// The first byte of a step.
#[derive(Clone, Copy)]
pub(crate) enum Tag {
    End = 0,
    Enter = 1,
    Keep = 2,
    Close = 3,
    Split = 4,
    Raise = 5,
    Lower = 6,
    Refute = 7,
    Place = 8,
    Discs = 9,
    Occupy = 10,
    Halve = 11,
    Count = 12,
    Cut = 13,
    Widen = 14,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Steps(pub Vec<u8>);

impl Steps {
    #[inline]
    pub fn tag(&mut self, tag: Tag) -> &mut Self {
        self.0.push(tag as u8);
        self
    }

    /// LEB128.
    #[inline]
    pub fn natural(&mut self, mut value: u64) -> &mut Self {
        while value > 127 {
            self.0.push(value as u8 | 128);
            value >>= 7;
        }
        self.0.push(value as u8);
        self
    }

    #[inline]
    pub fn index(&mut self, value: usize) -> &mut Self {
        self.natural(value as u64)
    }

    pub fn flag(&mut self, value: bool) -> &mut Self {
        self.natural(value.into())
    }

    /// Whole numbers, held in doubles.
    #[inline]
    pub fn integers(&mut self, values: &[f64]) -> &mut Self {
        for &value in values {
            self.natural((value.abs() as u64) << 1 | u64::from(value < 0.0));
        }
        self
    }

    pub fn real(&mut self, value: f64) -> &mut Self {
        self.0.extend(value.to_le_bytes());
        self
    }
}

/// What was done at one node.
#[derive(Default)]
pub(crate) struct Record {
    pub steps: Steps,
    /// The step that splits it, without the numbers of its parts.
    pub split: Steps,
    /// The steps that were taken on each part at once.
    pub parts: [Steps; 2],
}
