//! The RS-485 bus of 16×16 RGB modules: one master, up to 31 modules, no replies.
//!
//! | Byte | Class |
//! | --- | --- |
//! | `cc0aaaaa` | start: command `cc`, 1 to 3, and the receiver |
//! | `000ddddd` | data |
//! | `001aaaaa` | stop, with the sender |
//!
//! | Message | Start | Data |
//! | --- | --- | --- |
//! | [`SetPixel`](Message::SetPixel) | `0xC0` + receiver | row, column, red, green, blue |
//! | [`Load`](Message::Load) | `0x40` + receiver | check, row, column, 1 to 32 × (red, green, blue) |
//! | [`Show`](Message::Show) | `0x80` | check |
//!
//! `SetPixel` is the documented protocol. `Load` and `Show` are our extension, which original
//! modules lack. Their check is the CRC-16/MCRF4XX of all the message's other bytes, start and stop
//! included, sent as four data bytes of four bits each, high bits first.
//!
//! ```
//! use ledproto::Encode;
//! use ledproto::panel::{Address, Color, Message, Position};
//!
//! let message = Message::SetPixel {
//!     to: Address::new(3)?,
//!     from: Address::MASTER,
//!     at: Position::new(5, 2)?,
//!     color: Color::new(7, 26, 22)?,
//! };
//! assert!(message.bytes().eq([0xC3, 0x02, 0x05, 0x07, 0x1A, 0x16, 0x20]));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

mod decoder;
mod message;
mod picture;

pub use decoder::{Decoder, Error};
pub use message::{Address, Command, Message, Run};
pub(crate) use picture::Levels;
pub use picture::{Color, Picture, Position};

/// The bus's speed, with 8 data bits, no parity and one stop bit.
pub const BAUD: u32 = 76_800;

/// A module's width and height in LEDs.
pub const SIZE: usize = 16;

/// The bit that marks a stop byte.
const STOP: u8 = 0x20;

/// The bits of any byte that carry data or an address.
const FIELD: u8 = 0x1F;
