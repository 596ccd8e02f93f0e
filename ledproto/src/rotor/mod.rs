//! The turning arm of a propeller display. It shares its line with the [`stator`](crate::stator),
//! and each decoder passes over the other's frames.
//!
//! A request is `RRR`, a type, data as lower-case hex, and `k`.
//!
//! | [`Message`] | Type | Data |
//! | --- | --- | --- |
//! | `Text` | `T` | 720 bytes |
//! | `Picture` | `O` | 720 bytes |
//! | `Animation` | `A` | a count of 1 to 120, a speed, and 6 bytes for each character |
//! | `Clock` | `H` | hour, minute, second |
//! | `Ping` | `!` | |
//!
//! Only the ping's type is documented. The other four are ours, and [`Types`] changes them.
//!
//! ```
//! use ledproto::rotor::{Decoder, Message, PICTURE_LEN, Time};
//! use ledproto::{Decode, Encode};
//!
//! let message = Message::Clock(Time::new(12, 34, 56)?);
//! assert!(message.bytes().eq(*b"RRRH0c2238k"));
//!
//! let mut picture = [0; PICTURE_LEN];
//! let mut decoder = Decoder::new(&mut picture);
//! assert_eq!(decoder.feed(&mut &b"SSS!sRRRH0C2238k"[..]), Some(Ok(message)));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```
//!
//! [`Decoder`] streams a picture into your buffer. Where an interrupt reads that buffer, use the
//! [`Parser`] inside it, which hands you each byte to store.

mod decoder;
mod error;
mod message;
mod parser;
mod reply;
mod types;

pub use crate::propeller::{BAUD, PAUSE_MS};
pub use decoder::Decoder;
pub use error::Error;
pub use message::{Animation, Message, Time};
pub use parser::{Event, Found, Parser};
pub use reply::{Reply, ReplyDecoder, ReplyError};
pub use types::{Kind, Types, TypesError};

/// Steps in a turn. Step 0 is the arm pointing right, and they count counter-clockwise.
pub const STEPS: usize = 180;

/// LEDs on the arm. A step's first byte has the outermost in bit 7.
pub const LEDS: usize = 32;

/// Bytes in a picture.
pub const PICTURE_LEN: usize = STEPS * LEDS / 8;

const END: u8 = b'k';
const PING: u8 = b'!';
