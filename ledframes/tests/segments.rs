//! Seven-segment digits, drawn as they look.

use ledframes::segments::{self, Align, Content, Error, Number, Segments, Wiring};

fn art<const N: usize>(content: impl Content, align: Align) -> [String; 3] {
    let digits = segments::render::<N>(content, align).unwrap();
    [" a  ", "fgb ", "edch"].map(|row| {
        let mark = |digit: Segments, name: u8| match name {
            b'a'..=b'h' if digit.0 >> (name - b'a') & 1 == 1 => {
                b"_||_||_."[usize::from(name - b'a')]
            }
            _ => b' ',
        };
        let marks = digits
            .iter()
            .flat_map(|&digit| row.bytes().map(move |name| mark(digit, name)));
        String::from_utf8(marks.collect()).unwrap()
    })
}

#[test]
fn the_figures_look_like_figures() {
    assert_eq!(
        art::<16>("0123456789AbCdEF", Align::Left),
        [
            " _       _   _       _   _   _   _   _   _       _       _   _  ",
            "| |   |  _|  _| |_| |_  |_    | |_| |_| |_| |_  |    _| |_  |_  ",
            "|_|   | |_   _|   |  _| |_|   | |_|  _| | | |_| |_  |_| |_  |   ",
        ]
    );
    let hex = segments::render::<16>("0123456789ABCDEF", Align::Left).unwrap();
    assert!((0..16).map(Segments::hex).eq(hex));
}

#[test]
fn the_letters_and_signs_look_like_themselves() {
    assert_eq!(
        art::<16>("GHhJLnoPqrtUuy-°", Align::Left),
        [
            " _                           _   _                           _  ",
            "|   |_| |_    | |    _   _  |_| |_|  _  |_  | |     |_|  _  |_| ",
            "|_| | | | | |_| |_  | | |_| |     | |   |_  |_| |_|  _|         ",
        ]
    );
}

#[test]
fn points_join_the_digit_before_them_if_they_can() {
    assert_eq!(art::<5>(".1..1,", Align::Center)[2], "   .  |.   .  |.    ");
    assert_eq!(segments::width("12:34"), Ok(4));
}

#[test]
fn numbers_agree_with_the_standard_library() {
    for value in (-1100..1100).chain([i32::MIN, i32::MAX]) {
        let text = |number: Number| String::from_utf8(number.ascii().collect()).unwrap();
        let number = Number::new(value);
        assert_eq!(text(number), format!("{value}"));
        assert_eq!(
            text(number.with_decimals(2)),
            format!("{:.2}", f64::from(value) / 100.0)
        );
        assert_eq!(
            text(number.with_figures(3).with_plus()),
            format!("{value:+04}")
        );
        assert_eq!(text(Number::hex(value as u32)), format!("{value:X}"));
    }
    assert_eq!(art::<4>(-12, Align::Right), art::<4>(" -12", Align::Left));
    assert_eq!(
        art::<10>(u32::MAX, Align::Left),
        art::<10>("4294967295", Align::Left)
    );
}

#[test]
fn what_cannot_be_shown_leaves_the_digits_alone() {
    let mut digits = [Segments(1); 3];
    assert_eq!(
        segments::draw(1234, Align::Left, &mut digits),
        Err(Error::TooLong { needed: 4, room: 3 })
    );
    for character in ['W', 'k', '€', '\n', 'Ā'] {
        let text = format!("1{character}");
        assert_eq!(
            segments::draw(&*text, Align::Left, &mut digits),
            Err(Error::Character(character))
        );
    }
    assert_eq!(digits, [Segments(1); 3]);
}

#[test]
fn a_wiring_moves_each_segment_to_its_output() {
    let outputs = [3, 0, 7, 1, 6, 2, 5, 4];
    let wiring = Wiring::new(outputs).unwrap();
    assert!(
        (0..8)
            .map(|segment| wiring.outputs(Segments(1 << segment)))
            .eq(outputs.map(|output| 1 << output))
    );
    assert_eq!(wiring.outputs(Segments(0b1001_0101)), 0b1101_1000);
    for inverted in [wiring.active_low(), wiring.active_low().active_low()] {
        assert!(
            (0..=255)
                .map(Segments)
                .all(|lit| inverted.outputs(lit) == !wiring.outputs(lit))
        );
    }
    assert!((0..=255).all(|lit| Wiring::IN_ORDER.outputs(Segments(lit)) == lit));
    assert_eq!(Wiring::new([0, 1, 2, 3, 4, 5, 6, 6]).unwrap_err().output, 6);
    assert_eq!(Wiring::new([8; 8]).unwrap_err().output, 8);
}
