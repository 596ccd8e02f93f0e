//! The daisy chain of 25×14 modules, in 8-bit hex or 9-bit binary.
//!
//! A message is an ASCII control character, its [`Command`]. If it has data, then that follows,
//! with a check value and ETX. The check is the CRC-16/MCRF4XX of command and data, high byte first.
//!
//! | [`Mode`] | A command | A byte of data or check |
//! | --- | --- | --- |
//! | `Hex` | itself | two hex digits, high first |
//! | `NineBit` | has the ninth bit set | has it clear |
//!
//! The two modes, ETB and EM are documented. All other commands are ours.
//!
//! ```
//! use ledproto::tile::{Address, Decoder, Message, Mode, Selection};
//! use ledproto::{Decode, Encode};
//!
//! let select = Message::Select(Selection::One(Address::new(3)?));
//! let bytes: Vec<u8> = select.coded(Mode::Hex).bytes().collect();
//! assert_eq!(bytes, b"\x100357B2\x03");
//!
//! let mut decoder = Decoder::new();
//! assert_eq!(decoder.feed(&mut &bytes[..]), Some(Ok(select)));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```
//!
//! As bytes, a 9-bit character is two, low first. A UART that has nine bits takes
//! [`Coded::characters`], and gives to [`Decoder::push_character`].

mod character;
mod decoder;
mod encoder;
mod error;
mod message;
mod reply;
mod status;

pub use character::{Character, Mode, Unpacker};
pub use decoder::Decoder;
pub use encoder::Coded;
pub use error::{Error, Fault};
pub use message::{Address, Brightness, Command, Icons, Message, Selection};
pub use reply::{Reply, ReplyDecoder};
pub use status::{Errors, Events, State, Status};

/// The line's usual speed. A controller sends two stop bits, and a module one.
pub const BAUD: u32 = 38_400;

/// The bytes of a picture, which are in shift order.
pub const PICTURE_LEN: usize = 50;

/// Ends a message that has data.
const ETX: u8 = 0x03;
