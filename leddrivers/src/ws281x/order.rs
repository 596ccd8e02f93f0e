//! The order in which a part takes its colours.
//!
//! ```
//! use leddrivers::ws281x::order::{Four, Order};
//! use leddrivers::ws281x::part::{Reordered, Sk6812};
//! use ledframes::color::Rgbw;
//!
//! type WhiteFirst = Four<'W', 'R', 'G', 'B'>;
//! type Led = Reordered<Sk6812, WhiteFirst>;
//!
//! assert_eq!(WhiteFirst::bytes(Rgbw::new(1, 2, 3, 4)), [4, 1, 2, 3]);
//! ```
//!
//! An order that lacks a colour does not compile:
//!
//! ```compile_fail,E0080
//! use leddrivers::ws281x::order::{Order, Three};
//!
//! Three::<'R', 'G', 'G'>::bytes(ledframes::Color::new(1, 2, 3));
//! ```

use ledframes::Color;
use ledframes::color::Rgbw;

/// An order of colours: [`Three`] or [`Four`].
pub trait Order {
    /// What one LED shows.
    type Color: Copy + Default;
    /// The bytes that one LED takes.
    const CHANNELS: usize;

    /// A colour's bytes as they are sent. Those past [`CHANNELS`](Self::CHANNELS) are not.
    fn bytes(color: Self::Color) -> [u8; 4];
}

/// Any order of `'R'`, `'G'` and `'B'`.
#[derive(Clone, Copy, Debug)]
pub struct Three<const A: char, const B: char, const C: char>;

/// Any order of `'R'`, `'G'`, `'B'` and `'W'`.
#[derive(Clone, Copy, Debug)]
pub struct Four<const A: char, const B: char, const C: char, const D: char>;

/// Red, green, blue.
pub type Rgb = Three<'R', 'G', 'B'>;
/// Red, blue, green.
pub type Rbg = Three<'R', 'B', 'G'>;
/// Green, red, blue, as most parts have it.
pub type Grb = Three<'G', 'R', 'B'>;
/// Green, blue, red.
pub type Gbr = Three<'G', 'B', 'R'>;
/// Blue, red, green.
pub type Brg = Three<'B', 'R', 'G'>;
/// Blue, green, red.
pub type Bgr = Three<'B', 'G', 'R'>;
/// Green, red, blue, white, as the SK6812 has it.
pub type Grbw = Four<'G', 'R', 'B', 'W'>;

const fn flag(letter: char) -> u8 {
    match letter {
        'R' => 1,
        'G' => 2,
        'B' => 4,
        'W' => 8,
        _ => 0,
    }
}

impl<const A: char, const B: char, const C: char> Order for Three<A, B, C> {
    type Color = Color;
    const CHANNELS: usize = 3;

    #[inline(always)]
    fn bytes(color: Color) -> [u8; 4] {
        Four::<A, B, C, 'W'>::bytes(color.into())
    }
}

impl<const A: char, const B: char, const C: char, const D: char> Order for Four<A, B, C, D> {
    type Color = Rgbw;
    const CHANNELS: usize = 4;

    #[inline(always)]
    fn bytes(color: Rgbw) -> [u8; 4] {
        const {
            assert!(
                flag(A) | flag(B) | flag(C) | flag(D) == 0b1111,
                "a colour order has each of 'R', 'G' and 'B' once, and with four colours also 'W'"
            );
        }
        let pick = |letter| match letter {
            'R' => color.r,
            'G' => color.g,
            'B' => color.b,
            _ => color.w,
        };
        [pick(A), pick(B), pick(C), pick(D)]
    }
}
