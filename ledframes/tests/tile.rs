//! The tile's shift order against its description, and walls of tiles.

use ledframes::Mono;
use ledframes::layout::{Layout, Packing};
use ledframes::tile::{ShiftOrder, Wall};

/// The columns in the order of the buffer.
const COLUMNS: [usize; 25] = [
    0, 5, 10, 15, 20, 1, 6, 11, 16, 21, 2, 7, 12, 17, 22, 3, 8, 13, 18, 23, 4, 9, 14, 19, 24,
];

fn only(offset: usize, value: u8) -> ShiftOrder {
    let mut bytes = [0; 50];
    bytes[offset] = value;
    ShiftOrder(bytes)
}

fn pixel(x: usize, y: usize) -> Mono<25, 14> {
    let mut frame = Mono::new();
    frame.set(x, y, true);
    frame
}

#[test]
fn documented_vectors() {
    for (x, y, offset, value) in [
        (0, 0, 0, 0x01),
        (5, 0, 2, 0x01),
        (1, 0, 10, 0x01),
        (7, 9, 23, 0x04),
        (24, 13, 49, 0x40),
    ] {
        assert_eq!(ShiftOrder::from_frame(&pixel(x, y)), only(offset, value));
    }
}

#[test]
fn each_pixel_has_its_own_bit_in_both_directions() {
    for (place, x) in COLUMNS.into_iter().enumerate() {
        for y in 0..14 {
            let expected = only(2 * place + y / 7, 1 << (y % 7));
            let mut drawn = ShiftOrder::new();
            drawn.set(x, y, true);
            assert_eq!(drawn, expected);
            assert_eq!(ShiftOrder::from_frame(&pixel(x, y)), expected);
            assert_eq!(expected.to_frame(), pixel(x, y));
        }
    }
}

#[test]
fn bit_seven_is_neither_read_nor_written() {
    assert_eq!(ShiftOrder([0x80; 50]).to_frame(), Mono::new());
    let (mut frame, mut filled) = (Mono::<25, 14>::new(), ShiftOrder::new());
    frame.fill(true);
    filled.fill(true);
    assert_eq!(
        [ShiftOrder::from_frame(&frame).0, filled.0],
        [[0x7F; 50]; 2]
    );
}

#[test]
fn art_is_transformed_at_compile_time_as_at_run_time() {
    const ART: &[&str] = &["#.█ ▒#", "", "  #########################.#"];
    const PICTURE: ShiftOrder = ShiftOrder::from_art(ART);
    assert_eq!(PICTURE.to_frame(), Mono::from_art(ART));
}

#[test]
fn another_display_packs_with_the_first_led_in_bit_seven() {
    let layout = Layout::<5, 2>::rows().serpentine();
    let frame = Mono::<5, 2>::from_art(&["#...#", "##..."]);
    let packing = Packing::msb_first::<8>();
    let bytes: [u8; 2] = layout.pack(&frame, packing);
    assert_eq!(bytes, [0b1000_1000, 0b1100_0000]);

    let mut back = Mono::<5, 2>::new();
    layout.unpack(&bytes, packing, &mut back);
    assert_eq!(back, frame);
}

#[test]
fn turning_tiles_does_not_change_their_order_in_the_chain() {
    for (turned, picture) in [(false, only(10, 0x01)), (true, only(39, 0x40))] {
        let mut wall =
            Wall::<2, 2>::new(Layout::rows().serpentine()).with_upside_down([[turned; 2]; 2]);
        for (x, y) in [(1, 14), (50, 0), (0, 28), (usize::MAX, usize::MAX)] {
            wall.set(x, y, true);
        }
        let dark = ShiftOrder::new();
        assert!(wall.pictures().eq(&[dark, dark, dark, picture]));
        assert!(wall.get(1, 14) && !wall.get(1, 15) && !wall.get(50, 0));
    }
}

#[cfg(feature = "graphics")]
#[test]
fn a_line_drawn_on_a_wall_crosses_its_tiles() {
    use embedded_graphics::pixelcolor::BinaryColor;
    use embedded_graphics::prelude::*;
    use embedded_graphics::primitives::{Line, PrimitiveStyle};

    let mut wall = Wall::<2, 1>::new(Layout::rows().reversed());
    assert_eq!(wall.size(), Size::new(50, 14));
    let line = Line::new(Point::new(24, 13), Point::new(25, 13));
    let Ok(()) =
        (line.into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, 1))).draw(&mut wall);
    assert!(wall.pictures().eq(&[only(1, 0x40), only(49, 0x40)]));
}
