//! The font and the text renderer.

use std::collections::HashMap;

use ledframes::text::{Glyph, Text, latin2};
use ledframes::{Color, Mono, Rgb};

#[test]
fn every_byte_is_the_character_that_the_encoding_standard_gives() {
    for byte in 0..=u8::MAX {
        let bytes = [byte];
        let (text, _) = encoding_rs::ISO_8859_2.decode_without_bom_handling(&bytes);
        let character = text.chars().next().unwrap();
        assert_eq!(latin2::to_char(byte), character);
        assert_eq!(latin2::from_char(character), Some(byte));
    }
    assert_eq!(latin2::from_char('à'), None);
}

#[test]
fn every_printable_character_has_a_shape_of_its_own() {
    let mut seen = HashMap::from([(Glyph::REPLACEMENT.columns(), '\u{FFFD}')]);
    // The no-break space and the soft hyphen are meant to look like their plain forms.
    for byte in (0x20..0x7F).chain(0xA1..=0xFF).filter(|&byte| byte != 0xAD) {
        let character = latin2::to_char(byte);
        let twin = seen.insert(Glyph::from_char(character).columns(), character);
        assert_eq!(twin, None, "{character} has a twin");
    }
}

#[test]
fn czech_and_german_have_glyphs_and_the_euro_a_visible_replacement() {
    assert!("Žluťoučký kůň Größe".chars().all(Glyph::exists));
    for lacking in ['€', '\n', '\u{7F}', '\u{85}', '😀'] {
        assert!(!Glyph::exists(lacking));
    }
    assert!("€".columns().eq([0xFE, 0xAA, 0xD6, 0xAA, 0xFE, 0]));
}

#[test]
fn columns_have_the_top_in_bit_7_and_a_gap_last() {
    let expected = [0xFE, 2, 2, 2, 2, 0, 0x80, 0x80, 0xFE, 0x80, 0x80, 0];
    assert!("LT".columns().eq(expected));
    assert!((0..12).map(|x| b"LT".column(x)).eq(expected));
    assert_eq!("LT".column(usize::MAX), 0);
    assert_eq!(["", "ž", "žž"].map(Text::width), [0, 5, 11]);
}

#[test]
fn drawing_is_clipped_on_every_side() {
    let mut frame = Mono::<5, 3>::new();
    "TLT".draw(&mut frame, -2, -4, true);
    assert_eq!(frame, Mono::from_art(&["#...#", "#...#", "#...#"]));

    let mut frame = Mono::<5, 3>::new();
    for far in [isize::MIN, isize::MAX] {
        "TLT".draw(&mut frame, far, 0, true);
        "TLT".draw(&mut frame, 0, far, true);
    }
    assert_eq!(frame, Mono::new());
}

#[test]
fn ink_has_any_colour_and_the_background_stays() {
    let (ink, paper) = (Color::new(255, 0, 0), Color::new(0, 0, 9));
    let mut frame = Rgb::<6, 8>::new();
    frame.fill(paper);
    "L".draw(&mut frame, 0, 0, ink);
    assert_eq!([frame.get(0, 0), frame.get(1, 0)], [ink, paper]);
}

#[test]
fn numbers_and_byte_strings_are_text_too() {
    fn look(text: &(impl Text + ?Sized)) -> (Vec<u8>, usize, u8) {
        (text.columns().collect(), text.width(), text.column(7))
    }
    let number = ledframes::text::Number::new(-125).with_decimals(1);
    assert_eq!(
        [look(&number), look(b"-12.5")],
        [look("-12.5"), look("-12.5")]
    );
}
