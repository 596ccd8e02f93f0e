//! Gamma and brightness, in integers. Neither turns a lit LED dark, except brightness 0.
//!
//! ```
//! use ledframes::Color;
//! use ledframes::light::{Brightness, Curve, Gamma};
//!
//! const NIGHT: Curve<256> = Curve::new(Gamma::DEFAULT).dimmed(Brightness(64));
//!
//! assert_eq!(NIGHT.color(Color::new(255, 128, 1)), Color::new(64, 14, 1));
//! ```

use core::fmt;

use crate::Color;

/// The exponent that turns even steps of level into even steps of brightness to the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Gamma(u8);

impl Gamma {
    /// 1.0: light is proportional to level.
    pub const LINEAR: Self = Self(10);
    /// 2.2, which shows sRGB pictures as a monitor does.
    pub const DEFAULT: Self = Self(22);

    /// 28 is a gamma of 2.8. It goes from 1.0 to 4.0. See [`checked!`](crate::checked).
    pub const fn from_tenths(tenths: u8) -> Result<Self, GammaError> {
        match tenths {
            10..=40 => Ok(Self(tenths)),
            _ => Err(GammaError { tenths }),
        }
    }

    /// `full × (level / top) ^ gamma`, rounded.
    pub(crate) const fn share(self, level: usize, top: usize, full: u16) -> u16 {
        const SHIFT: u32 = 30;
        const fn power(base: u64, mut exponent: u8) -> u64 {
            let mut product = 1 << SHIFT;
            while exponent > 0 {
                product = (product * base) >> SHIFT;
                exponent -= 1;
            }
            product
        }

        let fraction = ((level as u64) << SHIFT) / top as u64;
        let (mut tenth_root, mut bit) = (0, 1 << (SHIFT - 1));
        while bit > 0 {
            if power(tenth_root | bit, 10) <= fraction {
                tenth_root |= bit;
            }
            bit >>= 1;
        }
        ((power(tenth_root, self.0) * full as u64 + (1 << (SHIFT - 1))) >> SHIFT) as u16
    }
}

/// A gamma outside 1.0 to 4.0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct GammaError {
    /// That gamma, in tenths.
    pub tenths: u8,
}

impl GammaError {
    /// The error without its value, which a compile error cannot hold.
    pub const fn reason(&self) -> &'static str {
        "a gamma must be from 1.0 to 4.0"
    }
}

impl fmt::Display for GammaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}, not {}.{}",
            self.reason(),
            self.tenths / 10,
            self.tenths % 10
        )
    }
}

impl core::error::Error for GammaError {}

/// A share of full light, from 0 (off) to 255 (unchanged).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Brightness(pub u8);

impl Brightness {
    /// No light.
    pub const OFF: Self = Self(0);
    /// Undimmed.
    pub const FULL: Self = Self(255);

    /// Dims one value, with one multiplication. It rounds up, so what was lit stays lit.
    pub const fn scale(self, light: u8) -> u8 {
        ((light as u16 * self.0 as u16 + 255) >> 8) as u8
    }

    /// Dims a colour.
    pub const fn color(self, Color { r, g, b }: Color) -> Color {
        Color::new(self.scale(r), self.scale(g), self.scale(b))
    }
}

/// A table from `LEVELS` input levels to light from 0 to 255. It takes `LEVELS` bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Curve<const LEVELS: usize>([u8; LEVELS]);

impl<const LEVELS: usize> Curve<LEVELS> {
    /// A gamma curve in which level 1 shines. With up to 64 levels, dim ones are also raised until
    /// all differ; with more, that would flatten the curve.
    ///
    /// Make it a `const`: the arithmetic is slow on a small chip.
    pub const fn new(gamma: Gamma) -> Self {
        let mut table = [0; LEVELS];
        let mut level = 1;
        while level < LEVELS {
            let least = if LEVELS <= 64 { level as u8 } else { 1 };
            let light = gamma.share(level, LEVELS - 1, 255) as u8;
            table[level] = if light < least { least } else { light };
            level += 1;
        }
        Self::from_table(table)
    }

    /// A curve of your own, such as a measured one.
    pub const fn from_table(table: [u8; LEVELS]) -> Self {
        const { assert!(matches!(LEVELS, 2..=256), "a curve has 2 to 256 levels") };
        Self(table)
    }

    /// This curve with the dimming built in, so that it costs nothing for each pixel.
    #[must_use]
    pub const fn dimmed(mut self, brightness: Brightness) -> Self {
        let mut level = 0;
        while level < LEVELS {
            self.0[level] = brightness.scale(self.0[level]);
            level += 1;
        }
        self
    }

    /// The light of a level. Levels past the last count as the last.
    #[inline]
    pub const fn light(&self, level: u8) -> u8 {
        match level as usize {
            level if level < LEVELS => self.0[level],
            _ => self.0[LEVELS - 1],
        }
    }

    /// The light of each of a colour's three levels.
    #[inline]
    pub const fn color(&self, Color { r, g, b }: Color) -> Color {
        Color::new(self.light(r), self.light(g), self.light(b))
    }
}
