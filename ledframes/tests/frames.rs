//! Frame buffers and their views.

use ledframes::{Color, Mono, Rgb};

#[test]
fn rows_are_packed_with_the_left_pixel_in_the_top_bit() {
    let frame = Mono::<10, 2>::from_art(&["", "#.#......#"]);
    assert_eq!(frame.row(1), [0b1010_0000, 0b0100_0000]);
    assert_eq!(size_of::<Mono<1, 1>>(), 1);
    assert_eq!(size_of::<Mono<512, 3>>(), 192);
}

#[test]
fn pixels_outside_are_clipped_and_dark() {
    let (mut mono, mut rgb) = (Mono::<3, 2>::new(), Rgb::<3, 2>::new());
    for (x, y) in [(3, 0), (0, 2), (usize::MAX, usize::MAX)] {
        mono.set(x, y, true);
        rgb.set(x, y, Color::new(1, 2, 3));
        assert_eq!((mono.get(x, y), rgb.get(x, y)), (false, Color::default()));
    }
    assert_eq!((mono, rgb), (Mono::new(), Rgb::new()));
}

#[test]
fn a_filled_frame_equals_one_drawn_pixel_by_pixel() {
    let mut frame = Mono::<9, 1>::new();
    frame.fill(true);
    assert_eq!(frame, Mono::from_art(&["#########"]));
    frame.set(8, 0, false);
    assert_eq!(frame.to_string(), "########.\n");
    frame.fill(false);
    assert_eq!(frame, Mono::new());
}

#[test]
fn colour_bytes_are_in_reading_order() {
    let frame = Rgb::<2, 2>::from_fn(|x, y| Color::new(x as u8, y as u8, 9));
    assert_eq!(frame.as_bytes(), [0, 0, 9, 1, 0, 9, 0, 1, 9, 1, 1, 9]);
    assert_eq!(frame.pixels().nth(1), Some(Color::new(1, 0, 9)));
}

#[cfg(feature = "graphics")]
#[test]
fn embedded_graphics_draws_and_is_clipped() {
    use embedded_graphics::pixelcolor::{BinaryColor, Rgb888};
    use embedded_graphics::prelude::*;
    use embedded_graphics::primitives::{Line, PrimitiveStyle};

    let line = Line::new(Point::new(-2, -2), Point::new(9, 9));
    let mut mono = Mono::<4, 3>::new();
    let Ok(()) = line
        .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1))
        .draw(&mut mono);
    assert_eq!(mono, Mono::from_art(&["#", ".#", "..#"]));
    assert_eq!(mono.size(), Size::new(4, 3));

    let mut polar = ledframes::polar::Polar::<3, 2>::new();
    let Ok(()) = Pixel(Point::new(2, 0), BinaryColor::On).draw(&mut polar);
    assert_eq!(polar.to_string(), "..#\n...\n");

    let mut rgb = Rgb::<2, 2>::new();
    let Ok(()) = rgb.clear(Rgb888::BLUE);
    let Ok(()) = line
        .into_styled(PrimitiveStyle::with_stroke(Rgb888::new(1, 2, 3), 1))
        .draw(&mut rgb);
    assert_eq!(rgb.to_string(), "010203 0000ff\n0000ff 010203\n");
}

#[cfg(feature = "bitvec")]
#[test]
fn bit_views_cover_the_pixels_and_nothing_else() {
    let mut mono = Mono::<10, 2>::new();
    mono.bit_rows_mut().next().unwrap().fill(true);
    assert_eq!(mono, Mono::from_art(&["##########"]));
    assert!(mono.bit_rows().map(|row| row.count_zeros()).eq([0, 10]));

    let mut rgb = Rgb::<2, 1>::new();
    rgb.as_bits_mut().set(32, true);
    assert_eq!((rgb.get(1, 0).g, rgb.as_bits().len()), (0x80, 48));
}
