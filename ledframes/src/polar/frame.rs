//! The one-colour polar frame.

use core::fmt::{self, Write};

use crate::{Frame, Mono, Packed, Width};

/// A turn of `STEPS` steps on `RINGS` LEDs, at one bit each. A step takes whole bytes, with the
/// outermost LED in bit 7 of the first.
///
/// It prints as ASCII art: a line for each ring, with step 0 at the left.
#[derive(Clone, PartialEq, Eq, Default)]
pub struct Polar<const STEPS: usize, const RINGS: usize>(Mono<RINGS, STEPS>)
where
    Width<RINGS>: Packed;

impl<const STEPS: usize, const RINGS: usize> Polar<STEPS, RINGS>
where
    Width<RINGS>: Packed,
{
    const STEP_LEN: usize = RINGS.div_ceil(8);

    /// A dark frame.
    pub const fn new() -> Self {
        Self(Mono::new())
    }

    /// A frame that is lit where `lit` says so for step and ring.
    pub fn from_fn(mut lit: impl FnMut(usize, usize) -> bool) -> Self {
        Self(Mono::from_fn(|ring, step| lit(step, ring)))
    }

    /// A frame from art as [`Mono::from_art`] takes it, with a string for each ring.
    pub fn from_art(art: &[&str]) -> Self {
        let mut frame = Self::new();
        crate::frame::draw_art(art, &mut frame);
        frame
    }

    /// Whether an LED is lit in a step. Outside the frame none is.
    pub fn get(&self, step: usize, ring: usize) -> bool {
        self.0.get(ring, step)
    }

    /// Sets an LED in a step. One outside the frame is clipped.
    pub fn set(&mut self, step: usize, ring: usize, lit: bool) {
        self.0.set(ring, step, lit);
    }

    /// Sets every LED in every step.
    pub fn fill(&mut self, lit: bool) {
        self.0.fill(lit);
    }

    /// The bytes of one step. Past the last, and for `None`, they are dark.
    #[inline]
    pub fn step(&self, step: impl Into<Option<usize>>) -> <Width<RINGS> as Packed>::Row {
        let row = step.into().and_then(|step| self.0.rows.get(step));
        row.copied().unwrap_or(Width::<RINGS>::DARK)
    }

    /// All bytes, step after step.
    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        self.0.rows.iter().flat_map(AsRef::as_ref).copied()
    }

    /// One of [`bytes`](Self::bytes), or dark past the end.
    #[inline]
    pub fn byte(&self, at: usize) -> u8 {
        let step = self.0.row(at / Self::STEP_LEN);
        step.get(at % Self::STEP_LEN).copied().unwrap_or(0)
    }

    /// Sets one of [`bytes`](Self::bytes), as they arrive from a line. Bits with no LED are clipped.
    #[inline]
    pub fn set_byte(&mut self, at: usize, byte: u8) {
        let (step, place) = (at / Self::STEP_LEN, at % Self::STEP_LEN);
        let spare = match place + 1 == Self::STEP_LEN {
            true => 8 * Self::STEP_LEN - RINGS,
            false => 0,
        };
        if let Some(slot) = (self.0.rows.get_mut(step)).and_then(|row| row.as_mut().get_mut(place))
        {
            *slot = byte & 0xFF << spare;
        }
    }
}

impl<const STEPS: usize, const RINGS: usize> Frame for Polar<STEPS, RINGS>
where
    Width<RINGS>: Packed,
{
    type Pixel = bool;
    const WIDTH: usize = STEPS;
    const HEIGHT: usize = RINGS;

    crate::frame::own_methods!();
}

impl<const STEPS: usize, const RINGS: usize> fmt::Display for Polar<STEPS, RINGS>
where
    Width<RINGS>: Packed,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..RINGS).try_for_each(|ring| {
            let marks = (0..STEPS).map(|step| if self.get(step, ring) { '#' } else { '.' });
            marks.chain(['\n']).try_for_each(|mark| f.write_char(mark))
        })
    }
}

impl<const STEPS: usize, const RINGS: usize> fmt::Debug for Polar<STEPS, RINGS>
where
    Width<RINGS>: Packed,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
