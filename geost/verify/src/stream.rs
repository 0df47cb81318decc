//! The bytes of a certificate, as numbers.

use std::borrow::Cow;
use std::io::{self, BufReader, Bytes, Read};

/// Why a replay ends without a proof.
#[derive(Debug)]
pub enum Stop {
    Refused(Cow<'static, str>),
    OutOfTime,
    Unreadable(io::Error),
}

impl From<&'static str> for Stop {
    fn from(cause: &'static str) -> Self {
        Self::Refused(cause.into())
    }
}

impl From<String> for Stop {
    fn from(cause: String) -> Self {
        Self::Refused(cause.into())
    }
}

#[inline]
pub fn require(holds: bool, otherwise: &'static str) -> Result<(), Stop> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

/// Whole coordinates are at most this, so that no product of two passes 128 bits.
pub const SPAN: i64 = 1 << 48;

pub struct Stream<R>(Bytes<BufReader<R>>);

impl<R: Read> Stream<R> {
    pub fn new(reader: R) -> Self {
        Self(BufReader::with_capacity(1 << 16, reader).bytes())
    }

    #[inline]
    pub fn byte(&mut self) -> Result<u8, Stop> {
        self.0
            .next()
            .ok_or("the certificate is cut short")?
            .map_err(Stop::Unreadable)
    }

    pub fn is_at_end(&mut self) -> bool {
        self.0.next().is_none()
    }

    pub fn line(&mut self) -> Result<String, Stop> {
        const LONGEST: usize = 20_000;
        let mut line = String::new();
        loop {
            match self.byte()? {
                b'\n' => return Ok(line),
                byte => line.push(byte.into()),
            }
            require(line.len() <= LONGEST, "a line is too long")?;
        }
    }

    /// LEB128.
    #[inline]
    pub fn natural(&mut self) -> Result<u64, Stop> {
        let mut value = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 127) << shift;
            if byte < 128 {
                return Ok(value);
            }
        }
        Err("a number is too long".into())
    }

    #[inline]
    pub fn index(&mut self) -> Result<usize, Stop> {
        self.at_most(1 << 30)
    }

    #[inline]
    pub fn at_most(&mut self, most: usize) -> Result<usize, Stop> {
        let value = usize::try_from(self.natural()?).ok();
        Ok(value
            .filter(|&value| value <= most)
            .ok_or("a count or an index is out of range")?)
    }

    pub fn flag(&mut self) -> Result<bool, Stop> {
        Ok(self.at_most(1)? == 1)
    }

    /// The sign is the lowest bit. The magnitude is at most [`SPAN`].
    #[inline]
    pub fn integer(&mut self) -> Result<i64, Stop> {
        let folded = self.natural()?;
        let magnitude = (folded >> 1) as i64;
        require(magnitude <= SPAN, "a coordinate is too large")?;
        Ok(if folded & 1 == 1 {
            -magnitude
        } else {
            magnitude
        })
    }

    #[inline]
    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Stop> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.byte()?;
        }
        Ok(bytes)
    }

    pub fn real(&mut self) -> Result<f64, Stop> {
        let value = f64::from_le_bytes(self.bytes()?);
        require(value.is_finite(), "a number is not finite")?;
        Ok(value)
    }
}
