//! Pixels in an order that looks random.

use crate::Frame;

/// Eight bits that look unrelated to `value`.
pub(super) const fn scatter(value: u16) -> u8 {
    let mixed = value.wrapping_mul(0x9E37);
    ((mixed ^ mixed >> 7).wrapping_mul(0x6D2B) >> 8) as u8
}

/// Every number below a count exactly once, in an order that looks random. It keeps no list.
///
/// ```
/// use ledframes::{Mono, animation::Dissolve};
///
/// let mut frame = Mono::<4, 2>::from_art(&["####", "####"]);
/// let mut dissolve = Dissolve::new(4 * 2);
/// while dissolve.darken(&mut frame, 3) {}
/// assert_eq!(frame, Mono::new());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dissolve {
    count: u16,
    left: u16,
    state: u16,
}

impl Dissolve {
    /// For so many pixels.
    pub const fn new(count: u16) -> Self {
        Self {
            count,
            left: count,
            state: 0,
        }
    }

    /// Turns the next `pixels` of a frame off, and says whether any are left.
    pub fn darken<F: Frame>(&mut self, frame: &mut F, pixels: usize) -> bool {
        for place in self.by_ref().take(pixels) {
            let (place, width) = (usize::from(place), F::WIDTH.max(1));
            frame.set(place % width, place / width, F::Pixel::default());
        }
        self.left > 0
    }
}

impl Iterator for Dissolve {
    type Item = u16;

    /// Counts through the next power of two, shuffled by steps that are each one-to-one.
    fn next(&mut self) -> Option<u16> {
        self.left = self.left.checked_sub(1)?;
        let unused = self.count.wrapping_sub(1).leading_zeros();
        let (mask, half) = (u16::MAX.unbounded_shr(unused), (17 - unused) / 2);
        loop {
            self.state = self.state.wrapping_add(1);
            let round = |value: u16, odd: u16| {
                let spread = value.wrapping_mul(odd) & mask;
                spread ^ spread >> half.max(1)
            };
            let place = round(round(self.state, 0x9E37), 0x6D2B);
            if place < self.count {
                return Some(place);
            }
        }
    }
}
