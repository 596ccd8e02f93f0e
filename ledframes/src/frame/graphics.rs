//! Frames as embedded-graphics draw targets.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::pixelcolor::{BinaryColor, Rgb888};
use embedded_graphics_core::prelude::*;

use super::{Frame, Mono, Packed, Rgb, Width};
use crate::Color;
use crate::polar::Polar;
use crate::tile::{ShiftOrder, Wall};

fn draw<F: Frame, C: PixelColor>(
    frame: &mut F,
    pixels: impl IntoIterator<Item = Pixel<C>>,
    convert: impl Fn(C) -> F::Pixel,
) {
    for Pixel(point, color) in pixels {
        // A cast would wrap far points back into the frame where `usize` has 16 bits.
        if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into()) {
            frame.set(x, y, convert(color));
        }
    }
}

/// Makes a draw target of a one-colour frame that has `fill`.
macro_rules! one_colour_target {
    ([$($generics:tt)*] $frame:ty $(where $width:ty: Packed)?) => {
        /// Needs the feature `graphics`.
        impl<$($generics)*> OriginDimensions for $frame $(where $width: Packed)? {
            fn size(&self) -> Size {
                Size::new(Self::WIDTH as u32, Self::HEIGHT as u32)
            }
        }

        /// Needs the feature `graphics`.
        impl<$($generics)*> DrawTarget for $frame $(where $width: Packed)? {
            type Color = BinaryColor;
            type Error = Infallible;

            fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
            where
                I: IntoIterator<Item = Pixel<BinaryColor>>,
            {
                draw(self, pixels, BinaryColor::is_on);
                Ok(())
            }

            fn clear(&mut self, color: BinaryColor) -> Result<(), Infallible> {
                self.fill(color.is_on());
                Ok(())
            }
        }
    };
}

one_colour_target!([const W: usize, const H: usize] Mono<W, H> where Width<W>: Packed);
one_colour_target!([const STEPS: usize, const RINGS: usize] Polar<STEPS, RINGS> where Width<RINGS>: Packed);
one_colour_target!([] ShiftOrder);
one_colour_target!([const COLUMNS: usize, const ROWS: usize] Wall<'_, COLUMNS, ROWS>);

/// Needs the feature `graphics`.
impl<const W: usize, const H: usize> OriginDimensions for Rgb<W, H> {
    fn size(&self) -> Size {
        Size::new(W as u32, H as u32)
    }
}

/// Needs the feature `graphics`.
impl<const W: usize, const H: usize> DrawTarget for Rgb<W, H> {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<Rgb888>>,
    {
        draw(self, pixels, color);
        Ok(())
    }

    fn clear(&mut self, all: Rgb888) -> Result<(), Infallible> {
        self.fill(color(all));
        Ok(())
    }
}

fn color(color: Rgb888) -> Color {
    Color::new(color.r(), color.g(), color.b())
}
