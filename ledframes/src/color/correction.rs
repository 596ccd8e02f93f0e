//! White balance.

use crate::Color;
use crate::light::Brightness;

/// Dims red, green and blue apart, so that white looks white. What was lit stays lit.
///
/// It holds the levels that give white. Apply it to light, which is after gamma.
///
/// ```
/// use ledframes::{Color, color::Correction};
///
/// const WARM: Correction = Correction::TYPICAL_STRIP.then(Correction(Color::new(255, 200, 128)));
///
/// assert_eq!(WARM.color(Color::new(255, 255, 255)), Color::new(255, 138, 120));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Correction(pub Color);

impl Correction {
    /// Changes nothing.
    pub const NONE: Self = Self(Color::new(255, 255, 255));
    /// A start for 5050 LEDs, whose green and blue outshine their red.
    pub const TYPICAL_STRIP: Self = Self(Color::new(255, 176, 240));

    /// Both corrections in one.
    #[must_use]
    pub const fn then(self, other: Self) -> Self {
        Self(other.color(self.0))
    }

    /// A corrected colour.
    #[inline]
    pub const fn color(self, Color { r, g, b }: Color) -> Color {
        Color::new(
            Brightness(self.0.r).scale(r),
            Brightness(self.0.g).scale(g),
            Brightness(self.0.b).scale(b),
        )
    }
}
